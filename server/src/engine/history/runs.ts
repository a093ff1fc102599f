import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { checkpoint } from '../../base/cancellation';
import { readBacktest } from '../../readers';
import {
  trialCountOf,
  type Backtest,
  type Reading,
  type ReadOptions,
} from '../../readers/backtest';
import type { FileSystem } from '../file-system';
import type { Caches, Job } from '../job';
import { MOST_RECORDED_BYTES, runIdOf, type RunRecord } from './format';
import { endOf, rowCountOf, traceLineage, type Lineage, type Step } from './lineage';
import { contentOf, isSetAside, readCopy, readRecord, type Store, type StoredRun } from './store';

/** Of one file's runs. The older ones past this count by their figures, as if they had shrunk. */
const MOST_VALUES_READ = 2 ** 24;
/** What a row of a table of trials weighs, in values. */
const VALUES_PER_TRIAL = 50;
const BYTES_PER_RUN = 1024;
const MOST_IDS_KEPT = 20_000;

export const DAMAGED_RECORD = 'has a damaged record';

interface Contents {
  /** Null when it is damaged. */
  readonly record: RunRecord | null;
  /** Under today's settings. Null when it is set aside, has shrunk, or cannot be read. */
  readonly backtest: Backtest | null;
  /** What is wrong with it. Completes "Run 3 …". */
  readonly fault: string | null;
}

export interface Run extends StoredRun, Contents {
  /** From 1, in the order of recording. Setting a run aside renumbers none. */
  readonly number: number;
}

/** The last date of a run, or else its last row. Null where that is not known. */
export function reachOf(
  { backtest, record }: Pick<Run, 'backtest' | 'record'>,
  isDated: boolean,
): number | null {
  if (backtest && !backtest.trialTable && (backtest.dates !== null) === isDated)
    return endOf(backtest);
  if (isDated) return record?.to ? Date.parse(record.to) : null;
  return record?.rows ? record.rows - 1 : null;
}

/** As the editor and `load` do it: a file that does not look like a backtest gets a second try. */
export async function readContent(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions,
  insist: boolean,
): Promise<Reading> {
  const request = { bytes, name: path.basename(file), options };
  const reading = await readBacktest({ ...request, insist: false });
  return insist && reading.status === 'declined' ? readBacktest({ ...request, insist }) : reading;
}

const valuesIn = (trials: number, rows: number | null) => trials * ((rows ?? 0) + VALUES_PER_TRIAL);

/** Without what only the file on disk needs, and sharing its dates with the run before. */
function lightened(backtest: Backtest, neighbour: Backtest | null): Backtest {
  const [own, other] = [backtest.dates, neighbour?.dates];
  const isShared = own && own.length === other?.length && own.every((date, i) => date === other[i]);
  return {
    ...backtest,
    dates: isShared ? other : own,
    others: backtest.others.filter(({ role }) => role === 'benchmark'),
    problems: [],
    layout: null,
  };
}

/** The runs of one file as read under one set of options. A run never changes, so it is read once. */
class RunReader {
  private readonly records = new Map<string, RunRecord>();
  private readonly copies = new Map<string, Omit<Contents, 'record'>>();
  private steps: readonly Step[] = [];
  private latest: Backtest | null = null;
  private valueCount = 0;

  constructor(
    private readonly file: string,
    readonly options: ReadOptions,
  ) {}

  get byteLength(): number {
    return BYTES_PER_RUN * (1 + this.records.size) + 8 * this.valueCount;
  }

  /** Reads every run but the copy of `presentId`, whose result the caller has. */
  async read(disk: FileSystem, stored: readonly StoredRun[], presentId?: string): Promise<Run[]> {
    const runs: Run[] = [];
    this.valueCount = 0;
    for (const [index, run] of [...stored.entries()].reverse()) {
      const record = this.records.get(run.id) ?? readRecord(disk, run);
      if (record) this.records.set(run.id, record);
      const isWanted =
        run.id !== presentId &&
        !isSetAside(run) &&
        run.copies.length > 0 &&
        this.valueCount + valuesIn(record?.trials ?? 1, record?.rows ?? 0) <= MOST_VALUES_READ;
      if (!isWanted && run.id !== presentId) this.copies.delete(run.id);
      const copy = isWanted ? (this.copies.get(run.id) ?? (await this.readCopy(disk, run))) : null;
      const backtest = copy?.backtest ?? null;
      if (backtest) this.valueCount += valuesIn(trialCountOf(backtest), rowCountOf(backtest));
      const fault = copy?.fault ?? (record ? null : DAMAGED_RECORD);
      runs.push({ ...run, number: index + 1, record, backtest, fault });
    }
    return runs.reverse();
  }

  /** Spares reading back a run that was just recorded. */
  remember(id: string, backtest: Backtest): Backtest {
    this.latest = lightened(backtest, this.latest);
    this.copies.set(id, { backtest: this.latest, fault: null });
    return this.latest;
  }

  trace(backtests: readonly Backtest[]): Lineage {
    const lineage = traceLineage(backtests, this.steps);
    this.steps = lineage.steps;
    return lineage;
  }

  private async readCopy(disk: FileSystem, run: StoredRun): Promise<Omit<Contents, 'record'>> {
    checkpoint();
    const bytes = readCopy(disk, run);
    if (bytes === null) return { backtest: null, fault: 'has a damaged copy' };
    const reading = await readContent(this.file, bytes, this.options, true);
    if (reading.status === 'read')
      return { backtest: this.remember(run.id, reading.backtest), fault: null };
    const fault = `cannot be read with today's settings (${reading.reason.replace(/\.$/, '')})`;
    this.copies.set(run.id, { backtest: null, fault });
    return { backtest: null, fault };
  }
}

/** What the engine keeps of histories between jobs. */
class HistoryCache {
  /** By store: the size of its copies when last measured, plus those written since. */
  readonly copySizes = new Map<string, { readonly bytes: number; readonly measured: number }>();
  private readonly readers: LRUCache<string, RunReader>;
  private readonly ids = new LRUCache<string, { stamp: string; id: string }>({
    max: MOST_IDS_KEPT,
  });
  private readonly files = new LRUCache<string, string>({ max: MOST_IDS_KEPT });

  constructor(budgetBytes: number) {
    // A history larger than the whole budget is kept alone, or every new run would read it again.
    this.readers = new LRUCache({
      maxSize: budgetBytes,
      sizeCalculation: (reader) => Math.min(reader.byteLength, budgetBytes),
    });
  }

  async runsOf(
    disk: FileSystem,
    file: string,
    options: ReadOptions,
    stored: readonly StoredRun[],
    presentId?: string,
  ): Promise<{ runs: Run[]; reader: RunReader }> {
    const key = JSON.stringify([file, Object.entries(options).sort()]);
    const reader = this.readers.get(key) ?? new RunReader(file, options);
    try {
      return { runs: await reader.read(disk, stored, presentId), reader };
    } finally {
      // Also when cancelled, so that the next job goes on from here.
      this.readers.delete(key);
      this.readers.set(key, reader);
    }
  }

  /** The id that the file on disk has, or would have, as a run. */
  idOf(disk: FileSystem, file: string): string | undefined {
    const info = disk.stat(file);
    if (info?.type !== 'file' || info.size > MOST_RECORDED_BYTES) return undefined;
    if (this.ids.get(file)?.stamp !== info.stamp)
      this.ids.set(file, { stamp: info.stamp, id: runIdOf(contentOf(disk, file, info)) });
    return this.ids.get(file)?.id;
  }

  /** The file whose runs a folder of a store holds. Null if all its records are damaged. */
  fileOf(store: Store, folder: string): string | null {
    const file = this.files.get(folder) ?? store.fileOf(folder);
    if (file !== null) this.files.set(folder, file);
    return file;
  }
}

const byEngine = new WeakMap<Caches, HistoryCache>();

/** Made on first use, so that an engine which meets no history loads none of this code. */
export function historyCacheOf({ caches }: Job): HistoryCache {
  if (!byEngine.has(caches)) byEngine.set(caches, new HistoryCache(caches.historyBytes));
  return byEngine.get(caches)!;
}
