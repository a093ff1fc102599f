import { stat } from 'node:fs/promises';
import type { Outcome } from '../engine';
import type { Dependencies } from '../engine/file-system';
import { Cancelled } from '../base/cancellation';
import { messageOf } from '../base/errors';
import { stampOf } from '../host/disk';
import { tellingPaths } from './telling-paths';

const POLL_MILLISECONDS = 500;
/** A large study takes seconds to poll, so the latest jobs' telling paths are polled apart. */
const GLANCE_MILLISECONDS = 100;
const MOST_GLANCED_AT = 8;
/** Polling rests for this many times as long as it works, however many files there are. */
const POLL_REST = 20;
/** Paths that are looked at together. A glance queues behind no more than these. */
const PATHS_AT_ONCE = 64;

/** Work whose result the editor shows, and that is done again whenever what it read changes. */
export interface LiveJob<Value> {
  /** Paths that matter even if the job dies before it can say what it read. */
  readonly files: readonly string[];
  /** How long changes must pause before the job runs again. */
  delay(): number;
  run(signal: AbortSignal): Promise<Outcome<Value>>;
  show(outcome: Outcome<Value>): void;
  /** The result on show is out of date. */
  onStale?(): void;
  /** Something that it read has changed, other than its own `files`. */
  onInputChanged?(): void;
}

interface Entry {
  readonly job: LiveJob<unknown>;
  dependencies: Dependencies;
  telling: string[];
  /** Set from the moment the job is due until its result is shown. */
  pending: AbortController | null;
  timer?: NodeJS.Timeout;
}

/**
 * Keeps jobs up to date. Only what a job looked at is polled, so other files cost nothing, and
 * network drives, lone files and editors without a file watcher all work alike.
 */
export class LiveJobs {
  private readonly entries = new Map<string, Entry>();
  /** The polls that are going on, by their period. */
  private readonly polls = new Set<number>();

  constructor(private readonly openStamps: () => ReadonlyMap<string, { readonly stamp: string }>) {}

  start<Value>(key: string, job: LiveJob<Value>): void {
    this.stop(key);
    const entry: Entry = { job, dependencies: new Map(), telling: [], pending: null };
    this.entries.set(key, entry);
    this.schedule(entry, 0);
    void this.repeat(POLL_MILLISECONDS, () =>
      this.look([...this.entries], ({ dependencies }) => [...dependencies.keys()]),
    );
    void this.repeat(GLANCE_MILLISECONDS, () =>
      this.look([...this.entries].slice(-MOST_GLANCED_AT), ({ telling }) => telling),
    );
  }

  stop(key: string): void {
    const entry = this.entries.get(key);
    clearTimeout(entry?.timer);
    entry?.pending?.abort();
    this.entries.delete(key);
  }

  rerunAll(): void {
    for (const entry of this.entries.values()) this.inputChanged(entry, 0);
  }

  /** A document's text changed. Jobs about other files wait at least `pause` for typing to stop. */
  fileChanged(file: string, pause: number): void {
    for (const entry of this.entries.values()) {
      if (entry.job.files.includes(file)) this.schedule(entry, entry.job.delay());
      else if (entry.dependencies.has(file)) this.inputChanged(entry, pause);
    }
  }

  private inputChanged(entry: Entry, delay: number): void {
    entry.job.onInputChanged?.();
    this.schedule(entry, delay);
  }

  private schedule(entry: Entry, delay: number): void {
    clearTimeout(entry.timer);
    if (entry.pending) entry.pending.abort();
    else entry.job.onStale?.();
    const { signal } = (entry.pending = new AbortController());
    entry.timer = setTimeout(() => void this.run(entry, signal), delay);
  }

  private async run(entry: Entry, signal: AbortSignal): Promise<void> {
    const outcome = await entry.job
      .run(signal)
      .catch(async (error: unknown): Promise<Outcome<unknown>> => {
        const files =
          error instanceof Cancelled ? [] : [...entry.job.files, ...entry.dependencies.keys()];
        return {
          refusal: messageOf(error),
          dependencies: await this.stampsOf(files),
          settingsFiles: [],
        };
      });
    // A newer run has been asked for, and an older result must never replace its.
    if (signal.aborted) return;
    entry.pending = null;
    entry.telling = tellingPaths(entry.job.files, outcome.dependencies, entry.dependencies);
    entry.dependencies = outcome.dependencies;
    entry.job.show(outcome);
  }

  async stampsOf(files: Iterable<string>): Promise<Dependencies> {
    const open = this.openStamps();
    const stamps = [...new Set(files)].map(async (file) => {
      const stamp = open.get(file)?.stamp ?? (await stat(file).then(stampOf, () => null));
      return [file, stamp] as const;
    });
    return new Map(await Promise.all(stamps));
  }

  /** Runs again each job for which one of these paths has changed. */
  private async look(entries: readonly [string, Entry][], pathsOf: (entry: Entry) => string[]) {
    const seen = new Map(entries.map(([, entry]) => [entry, entry.dependencies]));
    const isSettled = ([key, entry]: [string, Entry]) =>
      this.entries.get(key) === entry &&
      entry.pending === null &&
      entry.dependencies === seen.get(entry);
    const paths = [...new Set(entries.filter(isSettled).flatMap(([, entry]) => pathsOf(entry)))];
    for (let at = 0; at < paths.length && entries.some(isSettled); at += PATHS_AT_ONCE) {
      const current = [...(await this.stampsOf(paths.slice(at, at + PATHS_AT_ONCE)))];
      for (const [, entry] of entries.filter(isSettled)) {
        const { dependencies } = entry;
        if (current.some(([file, now]) => dependencies.has(file) && dependencies.get(file) !== now))
          this.inputChanged(entry, 0);
      }
    }
  }

  private async repeat(leastRest: number, look: () => Promise<void>): Promise<void> {
    if (this.polls.has(leastRest)) return;
    this.polls.add(leastRest);
    // One slow look may only have met a busy moment, so the rest follows the quicker of two.
    for (let [earlier, latest] = [0, 0]; this.entries.size > 0;) {
      const earned = POLL_REST * Math.min(earlier, latest);
      const rest = Math.min(10 * leastRest, Math.max(leastRest, earned));
      await new Promise((resolve) => setTimeout(resolve, rest).unref());
      const started = performance.now();
      await look();
      [earlier, latest] = [latest, performance.now() - started];
    }
    this.polls.delete(leastRest);
  }
}
