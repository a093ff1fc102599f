import { setTimeout as sleep } from 'node:timers/promises';
import { setCancellationProbe } from '../../base/cancellation';
import { InputError } from '../../base/errors';
import type { Watched } from '../../engine/history/arrival';
import { PATIENCE } from '../../engine/history/completeness';
import type { Recording } from '../../engine/history/record';
import { Follower } from '../../host/follower';
import { runLine, runObject } from '../../report/outputs/run-line';
import { EXIT } from '../exit-codes';
import { runTask, shownPath } from '../local-engine';
import { cautionAbout, notRecorded, say, type Format } from './output';
import { resultFilesAt } from './targets';

const LOOK_MILLISECONDS = 20;
/** The search for new files rests for this many times as long as it works. */
const SEARCH_REST = 20;

class Watcher {
  private readonly follower = new Follower((...version) => this.offer(...version), notRecorded);
  private targets = new Map<string, boolean>();
  private nextSearch = 0;
  private nextLook = 0;
  private stoppedAt: number | null = null;
  /** Files that were there at the start and have not been offered yet. */
  private readonly old: Set<string>;
  /** Of those, the ones whose study has had its line. */
  private readonly judged = new Set<string>();

  constructor(
    private readonly paths: readonly string[],
    private readonly format: Format,
  ) {
    this.look();
    this.old = new Set(this.targets.keys());
  }

  async run(): Promise<void> {
    // A verdict keeps this thread busy, and a quick script must not slip a run past it meanwhile.
    setCancellationProbe(() => (this.look(), false));
    while (this.stoppedAt === null || !this.follower.isSettled) {
      await this.follower.offerNext();
      await sleep(this.follower.hasReady ? 0 : LOOK_MILLISECONDS);
      this.look();
    }
  }

  /** A result that was written a moment ago is still given its time to settle, and recorded. */
  stop(): void {
    this.search();
    this.follower.look();
    this.stoppedAt ??= performance.now();
  }

  private look(): void {
    const now = performance.now();
    if (now < this.nextLook) return;
    // Set first, since a search by glob reaches a checkpoint too.
    this.nextLook = Infinity;
    if (this.stoppedAt === null && now >= this.nextSearch) this.search();
    this.follower.look();
    if (now - (this.stoppedAt ?? now) > PATIENCE.short) this.follower.follow([]);
    this.nextLook = performance.now() + LOOK_MILLISECONDS / 2;
  }

  private search(): void {
    const started = performance.now();
    try {
      // A file stays followed while it is gone, as between two runs.
      this.targets = new Map([...this.targets, ...resultFilesAt(this.paths)]);
      this.follower.follow(this.targets.keys());
    } catch (error) {
      // A folder can vanish under the search, and the next one will do.
      if (!(error instanceof InputError) || this.nextSearch === 0) throw error;
    }
    this.nextSearch = performance.now() + SEARCH_REST * (performance.now() - started);
  }

  private async offer(file: string, bytes: Uint8Array, origin: Watched): Promise<Recording | null> {
    const snapshot = { file, bytes, isNamed: this.targets.get(file)! };
    try {
      const { value: recording } = await runTask('recordRun', { ...snapshot, origin });
      if (recording.state === 'waiting') return recording;
      const isOld = this.old.delete(file);
      if (!('id' in recording)) {
        const isNotable = snapshot.isNamed || recording.state === 'unfinished';
        if (isNotable && origin.fate === 'standing') notRecorded(file, recording.reason);
      } else if (!(isOld && this.judged.has(file))) {
        const { value: checked } = await runTask('checkSnapshot', snapshot);
        if (isOld) for (const member of checked.study?.files ?? []) this.judged.add(member);
        const shown = { ...checked, path: shownPath(file) };
        if (this.format === 'json') console.log(JSON.stringify(runObject(shown, recording)));
        else say(runLine(shown, recording));
        cautionAbout(file, recording);
      }
      return recording;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notRecorded(file, error.message);
      return null;
    }
  }
}

export async function watch(paths: readonly string[], format: Format): Promise<number> {
  const watcher = new Watcher(paths, format);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => watcher.stop());
  // Nobody is left to read the lines once a reader such as `head` has gone.
  process.stdout.once('error', () => watcher.stop());
  console.error(`Watching ${paths.join(', ')} for new results. Press Ctrl+C to stop.`);
  await watcher.run();
  return EXIT.clean;
}
