import { InputError } from '../base/errors';
import type { FileInfo } from '../engine/file-system';
import type { Watched } from '../engine/history/arrival';
import { PATIENCE, startsWith } from '../engine/history/completeness';
import { MOST_RECORDED_BYTES, TOO_LARGE } from '../engine/history/format';
import type { Recording } from '../engine/history/record';
import { DISK } from './disk';

/** Results wait in memory while earlier ones are recorded. Past this, a file is read later. */
const MOST_WAITING_BYTES = 256 * 2 ** 20;
const MOST_OLD_WAITING = 32;
/** Files that changed last are looked at every time, and the others in turn for this long. */
const SWEEP_MILLISECONDS = 1;
const RECENT_FILES = 16;

/** Bytes that a file held, from one time until another. */
interface Version {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly since: number;
  /** When it was last seen unchanged. */
  until: number;
  fate: Watched['fate'];
  /** It is offered once it has stood this long. */
  patience: number;
}

interface Followed {
  stamp: string | null;
  /** The latest version, until it is recorded or turned down. */
  version: Version | null;
  /** It has been refused for its size. */
  isTooLarge?: boolean;
}

export type Offer = (
  file: string,
  bytes: Uint8Array,
  watched: Watched,
) => Promise<Recording | null>;

const isReady = ({ fate, since, until, patience }: Version) =>
  fate !== 'standing' || until - since >= patience;

/** Null if the file changed meanwhile. */
export function readUnchanged(file: string, { size, stamp }: FileInfo): Uint8Array | null {
  const bytes = new Uint8Array(size);
  const count = DISK.readAt(file, bytes, 0);
  return DISK.stat(file)?.stamp === stamp ? bytes.subarray(0, count) : null;
}

/** A file that is locked or has just gone gives null too, and the next look tries again. */
function tryToRead(file: string, info: FileInfo): Uint8Array | null {
  try {
    return readUnchanged(file, info);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/**
 * Catches each version of some files as it appears, and offers them for recording one at a time, in
 * order. Catching is quick and recording is not, so a run that is soon overwritten still counts.
 */
export class Follower {
  private readonly followed = new Map<string, Followed>();
  private readonly waiting: Version[] = [];
  private recent: string[] = [];
  private turn: Iterator<string> = this.followed.keys();

  constructor(
    /** Must not reject. It gives null for a result that could not be recorded. */
    private readonly offer: Offer,
    /** Hears of a new result that will not be offered. */
    private readonly refuse: (file: string, reason: string) => void,
  ) {}

  get isIdle(): boolean {
    return this.followed.size === 0 && this.isSettled;
  }

  get isSettled(): boolean {
    return this.waiting.length === 0;
  }

  get hasReady(): boolean {
    return this.waiting.some(isReady);
  }

  /** Follows just these files from now on. They need not exist. */
  follow(files: Iterable<string>): void {
    const wanted = new Set(files);
    for (const [file, { version }] of this.followed) {
      if (wanted.has(file)) continue;
      this.followed.delete(file);
      // What became of it will never be known, so it counts only if it has stood long enough.
      if (version?.fate === 'standing') version.fate = 'continued';
    }
    for (const file of wanted)
      if (!this.followed.has(file)) this.followed.set(file, { stamp: null, version: null });
  }

  /** Looks for changes, within about a millisecond unless there is one to read. */
  look(): void {
    const settling = this.waiting.filter((version) => !isReady(version)).map(({ file }) => file);
    for (const file of new Set([...this.recent, ...settling])) this.lookAt(file);
    const started = performance.now();
    for (let left = this.followed.size; left > 0; left--) {
      let next = this.turn.next();
      if (next.done) next = (this.turn = this.followed.keys()).next();
      this.lookAt(next.value);
      if (performance.now() - started > SWEEP_MILLISECONDS) break;
    }
  }

  /** Offers the oldest version that is ready, if any is. Calls must not overlap. */
  async offerNext(): Promise<void> {
    const version = this.waiting.find(isReady);
    if (!version) return;
    const { file, bytes, since, until, fate } = version;
    const recording = await this.offer(file, bytes, { stoodFor: until - since, fate });
    if (recording?.state === 'waiting') version.patience = recording.milliseconds;
    else this.drop(version);
  }

  private lookAt(file: string): void {
    const followed = this.followed.get(file);
    const info = followed && DISK.stat(file);
    // A file that is empty or gone is between two versions, and the next tells what became of the last.
    if (!followed || info?.type !== 'file' || info.size === 0) return;
    if (info.stamp !== followed.stamp) this.capture(file, info, followed);
    else if (followed.version) followed.version.until = Date.now();
  }

  private capture(file: string, info: FileInfo, followed: Followed): void {
    const now = Date.now();
    // Only a file that was there before we looked can have stood for longer than we have seen.
    const since = followed.stamp === null ? Math.min(now, info.modified ?? now) : now;
    const isFresh = now - since < PATIENCE.short;
    if (info.size > MOST_RECORDED_BYTES) {
      if (isFresh && !followed.isTooLarge) this.refuse(file, TOO_LARGE);
      Object.assign(followed, { stamp: info.stamp, isTooLarge: followed.isTooLarge || isFresh });
      return;
    }
    const bytes = this.hasRoom(isFresh) ? tryToRead(file, info) : null;
    if (bytes === null) return;
    if (followed.version) this.supersede(followed.version, bytes);
    const patience = PATIENCE.usual;
    followed.stamp = info.stamp;
    followed.version = { file, bytes, since, until: now, fate: 'standing', patience };
    this.waiting.push(followed.version);
    if (isFresh)
      this.recent = [file, ...this.recent.filter((each) => each !== file)].slice(0, RECENT_FILES);
  }

  /** Files that have long stood still can be read later, and must not hold up a new result. */
  private hasRoom(isFresh: boolean): boolean {
    const ready = this.waiting.filter(isReady);
    const bytes = ready.reduce((sum, version) => sum + version.bytes.length, 0);
    return isFresh
      ? bytes < MOST_WAITING_BYTES
      : ready.length < MOST_OLD_WAITING && bytes < MOST_WAITING_BYTES / 16;
  }

  private supersede(version: Version, next: Uint8Array): void {
    const isContinued = startsWith(next, version.bytes);
    version.fate = isContinued ? 'continued' : 'replaced';
    if (isContinued && version.until - version.since < version.patience) this.drop(version);
  }

  private drop(version: Version): void {
    const index = this.waiting.indexOf(version);
    if (index >= 0) this.waiting.splice(index, 1);
    const followed = this.followed.get(version.file);
    if (followed?.version === version) followed.version = null;
  }
}
