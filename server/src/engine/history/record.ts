import path from 'node:path';
import { DAY } from '../../base/time';
import { trialCountOf, type Backtest } from '../../readers/backtest';
import { portablePath } from '../file-system';
import type { Job } from '../job';
import { DEFAULT_HISTORY_MEGABYTES, SETTINGS_FILE } from '../settings/fields';
import type { FileSettings } from '../settings/lookup';
import { Arrival, type Watched } from './arrival';
import { commitAround } from './commit';
import { PATIENCE, stopsInsideRow } from './completeness';
import { figuresOf } from './figures';
import { runIdOf } from './format';
import { runsOfFile } from './gone';
import { newTrialsIn, originalOf } from './lineage';
import { forgetStores, runFoldersOf, storeToWrite, writeAccess } from './locate';
import { historyCacheOf, readContent, type Run } from './runs';
import { readRecord, type Store, type StoredRun } from './store';
import { StoreWriter } from './writer';

/** Other processes add copies too, so a running total is trusted only this long. */
const REMEASURE_MILLISECONDS = 10_000;

/** What a result file held at one time. */
export interface Snapshot {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** The user named this very file, so it is read even if it is ignored or unlikely. */
  readonly isNamed: boolean;
  readonly origin: Watched | Committed;
}

interface Committed {
  readonly commit: string;
  readonly time: number;
}

export type Recording =
  | {
      readonly state: 'recorded' | 'known';
      readonly id: string;
      readonly number: number;
      /** It is the first run that its `.sharpe-lens` folder holds. */
      readonly isStoreNew?: boolean;
      /** A sentence on why it may be unfinished after all. */
      readonly caution?: string | null;
    }
  /** Offer it again once it has stood this long. */
  | { readonly state: 'waiting'; readonly milliseconds: number }
  | { readonly state: 'unfinished' | 'skipped'; readonly reason: string };

const skipped = (reason: string): Recording => ({ state: 'skipped', reason });
const unfinished = (reason: string): Recording => ({ state: 'unfinished', reason });

async function backtestIn(
  { file, bytes, isNamed }: Snapshot,
  settings: FileSettings,
): Promise<Backtest | Recording> {
  const reading = await readContent(file, bytes, settings.reading, isNamed);
  if (reading.status === 'declined') return skipped(reading.reason);
  if (reading.status === 'failed') return unfinished(reading.reason);
  if (reading.backtest.purpose === 'market') return skipped('It holds market prices.');
  if (trialCountOf(reading.backtest) === 0) return skipped('It holds no trial.');
  if (stopsInsideRow(path.basename(file), bytes))
    return unfinished('Its last row is cut short. If it is whole, end it with a line break.');
  return reading.backtest;
}

/** Null when the result can be taken as finished. */
function doubtAbout(arrival: Arrival, { stoodFor, fate, isAsked }: Watched): Recording | null {
  const whole = arrival.whole();
  if (whole) return unfinished(`It is only the first part of run ${whole.number}.`);
  const patience = Math.min(arrival.patience(), isAsked ? PATIENCE.unfamiliar : Infinity);
  if (stoodFor >= patience) return null;
  if (fate === 'standing') return { state: 'waiting', milliseconds: patience };
  // A program that starts on its next result has finished the last.
  const wasFinished = fate === 'replaced' && (stoodFor >= PATIENCE.usual || !arrival.isFarShort());
  return wasFinished ? null : unfinished('It was still being written.');
}

/** After the run before it, even within a millisecond or when the clock was set back. */
function nextTime(runs: readonly Run[]): number {
  const now = Date.now();
  const last = runs.at(-1)?.recorded ?? -Infinity;
  return last >= now && last < now + DAY ? last + 1 : now;
}

function keepWithinBudget(
  job: Job,
  store: Store,
  writer: StoreWriter,
  added: number,
  budget: number,
) {
  const { copySizes } = historyCacheOf(job);
  const known = copySizes.get(store.folder);
  const isWithin =
    known && known.bytes + added <= budget && Date.now() - known.measured < REMEASURE_MILLISECONDS;
  copySizes.set(
    store.folder,
    isWithin
      ? { ...known, bytes: known.bytes + added }
      : { bytes: writer.shrinkTo(budget), measured: Date.now() },
  );
}

/** Only the result that a renamed file holds ties it to its former path, until it has a run of its own. */
function keepThroughRenaming(job: Job, { file, bytes }: Snapshot, run: StoredRun): void {
  const access = writeAccess(job);
  const own = runFoldersOf(job, file);
  if (run.records.some((each) => own.includes(path.dirname(each)))) return;
  const record = readRecord(access.disk, run);
  if (record === null) return;
  const store = storeToWrite(job, file);
  new StoreWriter(access, store).add(file, {
    id: run.id,
    recorded: Date.now(),
    content: bytes,
    record: { ...record, path: portablePath(store.root, file) },
  });
  forgetStores(job);
}

async function recordNow(job: Job, snapshot: Snapshot): Promise<Recording> {
  const { file, bytes, origin } = snapshot;
  const access = writeAccess(job);
  const { disk } = access;
  const settings = await job.settingsFor(file);
  if (!settings.history) return skipped(`${SETTINGS_FILE} turns its history off.`);
  if (settings.ignore && !snapshot.isNamed) return skipped(`${SETTINGS_FILE} says to ignore it.`);

  const id = runIdOf(bytes);
  const stored = runsOfFile(job, file);
  const index = stored.findIndex((run) => run.id === id);
  if (index >= 0) {
    keepThroughRenaming(job, snapshot, stored[index]);
    return { state: 'known', id, number: index + 1 };
  }
  const backtest = await backtestIn(snapshot, settings);
  if ('state' in backtest) return backtest;

  const { runs: all, reader } = await historyCacheOf(job).runsOf(
    disk,
    file,
    settings.reading,
    stored,
  );
  const isCommitted = 'commit' in origin;
  const arrival = new Arrival(disk, bytes, backtest, all);
  const doubt = isCommitted ? null : doubtAbout(arrival, origin);
  if (doubt) return doubt;

  const part = isCommitted ? undefined : arrival.firstPart(origin);
  const runs = all.filter((run) => run !== part);
  const readable = runs.filter((run) => run.backtest !== null);
  const lineage = reader.trace([...readable.map((run) => run.backtest!), backtest]);
  const original = readable[originalOf(lineage, readable.length)];
  if (original) return { state: 'known', id: original.id, number: original.number };

  const store = storeToWrite(job, file);
  const writer = new StoreWriter(access, store);
  const recorded = isCommitted ? origin.time : nextTime(all);
  const isStoreNew = disk.stat(store.folder) === null;
  const added = writer.add(file, {
    id,
    recorded,
    content: bytes,
    record: {
      path: portablePath(store.root, file),
      commit: isCommitted ? origin.commit : await commitAround(disk, file),
      ...figuresOf(backtest),
      new_trials: newTrialsIn(lineage, readable.length),
    },
  });
  if (part) writer.mark(store.folderFor(file), part.id, 'part');
  forgetStores(job);
  reader.remember(id, backtest);
  const megabytes = settings.source?.settings.history_megabytes ?? DEFAULT_HISTORY_MEGABYTES;
  keepWithinBudget(job, store, writer, added, megabytes * 2 ** 20);
  const number = runs.filter((run) => run.recorded <= recorded).length + 1;
  return {
    state: 'recorded',
    id,
    number,
    isStoreNew,
    caution: isCommitted ? null : arrival.caution(),
  };
}

/** Adds a result to its file's history, unless it is there already or looks unfinished. */
export async function recordRun(job: Job, snapshot: Snapshot): Promise<Recording> {
  const recording = await recordNow(job, snapshot);
  const { origin } = snapshot;
  // Most unfinished files are finished a moment later, and need no mention.
  const mayYetFinish =
    'fate' in origin &&
    origin.fate === 'standing' &&
    !origin.isAsked &&
    origin.stoodFor < PATIENCE.short;
  return recording.state === 'unfinished' && mayYetFinish
    ? { state: 'waiting', milliseconds: PATIENCE.short }
    : recording;
}
