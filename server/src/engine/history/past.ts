import type { MemberHistory } from '../../analyses/study/study';
import { trialCountOf, type Backtest, type ReadOptions } from '../../readers/backtest';
import type { Job } from '../job';
import { runsOfFile } from './gone';
import { endOf, newTrialsIn, originalOf, type Lineage } from './lineage';
import { historyCacheOf, reachOf, type Run } from './runs';
import { isSetAside } from './store';

/** A result that a file has held, cut down to the trials that no other member stands for. */
export interface HeldResult {
  readonly id: string;
  readonly number: number;
  readonly backtest: Backtest;
  /** The indices that those trials had in the whole result. */
  readonly columns: readonly number[];
}

/** What a file's recorded runs add to the result that it holds now. */
export interface FileHistory {
  /** In the order in which their trials were first run. The present one is among them, whole. */
  readonly results: readonly HeldResult[];
  /** Trials of runs that have shrunk or are damaged. They count, but have no returns. */
  readonly countedOnly: number;
  readonly history: MemberHistory;
}

type Entry = Pick<Run, 'id' | 'number' | 'recorded' | 'record' | 'backtest'>;
type ReadEntry = Entry & { readonly backtest: Backtest };

function keeping(backtest: Backtest, columns: readonly number[]): Backtest {
  if (columns.length === trialCountOf(backtest)) return backtest;
  const kept = new Set(columns);
  const isKept = (_: unknown, column: number) => kept.has(column);
  const { series, trialTable } = backtest;
  return {
    ...backtest,
    series: series.filter(isKept),
    trialTable: trialTable && { ...trialTable, rows: trialTable.rows.filter(isKept), pruned: 0 },
  };
}

function resultsOf(read: readonly ReadEntry[], { steps, trials }: Lineage, present: number) {
  const inPresent = new Set(steps[present].trials);
  // Trials are numbered as they first appear, so the map fills in that order.
  const columnsByRun = new Map<number, number[]>();
  for (const [index, { lastRun, column }] of trials.entries()) {
    const run = inPresent.has(index) ? present : lastRun;
    if (!columnsByRun.get(run)?.push(column)) columnsByRun.set(run, [column]);
  }
  if (!columnsByRun.has(present)) columnsByRun.set(present, []);
  return [...columnsByRun].map(([run, columns]): HeldResult => {
    const { id, number, backtest } = read[run];
    return {
      id,
      number,
      columns,
      backtest: run === present ? backtest : keeping(backtest, columns),
    };
  });
}

/** A trial of an unread run that came back in a later one looks new there, and must count once. */
function countOfUnread(unread: readonly Entry[], read: readonly ReadEntry[], lineage: Lineage) {
  const lost = unread.reduce((sum, { record }) => sum + (record?.new_trials ?? 1), 0);
  const found = read.reduce(
    (sum, { record }, run) =>
      sum + (record ? Math.max(0, newTrialsIn(lineage, run) - record.new_trials) : 0),
    0,
  );
  return Math.max(0, lost - found);
}

/** Dates that any earlier run reached may have steered a trial, even if that run is set aside. */
function seenUntilOf(
  entries: readonly Entry[],
  read: readonly ReadEntry[],
  { steps, trials }: Lineage,
  present: number,
): number[] {
  const { dates, series } = read[present].backtest;
  let furthest = -Infinity;
  const reaches = entries.map((entry) => {
    // A run of unknown dates cannot have seen past its own time.
    const reach = reachOf(entry, dates !== null) ?? (dates ? entry.recorded : Infinity);
    return (furthest = Math.max(furthest, reach));
  });
  return series.map((_, column) => {
    const { firstRun } = trials[steps[present].trials[column]];
    return reaches[read[firstRun].number - 1];
  });
}

/**
 * Null when its history adds nothing. Unsaved text stands in for the result on disk, since an
 * edit is no new run. Throws an `InputError` if a store that may hold its runs cannot be used.
 */
export async function historyOf(
  job: Job,
  file: string,
  backtest: Backtest,
  options: ReadOptions,
): Promise<FileHistory | null> {
  const stored = runsOfFile(job, file);
  if (stored.length === 0) return null;
  const { files, gone, history: access } = job.workspace;
  const { disk } = access!;
  const histories = historyCacheOf(job);
  const id = histories.idOf(gone?.has(file) ? files : disk, file) ?? '';
  if (stored.every((run) => run.id === id)) return null;

  const { runs, reader } = await histories.runsOf(disk, file, options, stored, id);
  const unrecorded = { id, number: runs.length + 1, recorded: Date.now(), record: null };
  const own: ReadEntry = { ...(runs.find((run) => run.id === id) ?? unrecorded), backtest };
  const entries: Entry[] = [...runs];
  entries[own.number - 1] = own;
  const read = entries.filter((entry): entry is ReadEntry => entry.backtest !== null);
  const lineage = reader.trace(read.map((entry) => entry.backtest));
  const present = read.indexOf(own);
  const { number } = read[originalOf(lineage, present)];
  const past = runs.filter((run) => run.id !== id);
  const counted = past.filter((run) => !isSetAside(run));

  const results = resultsOf(read, lineage, present);
  const unread = counted.filter((run) => run.backtest === null);
  const countedOnly = countOfUnread(unread, read, lineage);
  const history: MemberHistory = {
    run: number,
    runs: Math.max(runs.length, number),
    hasRivals: results.length + countedOnly > 1,
    setAside: past.length - counted.length,
    damage: counted.flatMap(({ id, number, fault }) =>
      fault ? `run ${number} (${id}) ${fault}` : [],
    ),
    seenUntil: seenUntilOf(entries, read, lineage, present),
  };
  const hasUnseen = history.seenUntil.some((time) => time < endOf(backtest));
  // A table of trials that has only grown holds its whole history.
  if (!history.hasRivals && !hasUnseen && history.setAside + history.damage.length === 0)
    return null;
  return {
    results: results.map((result) => (result.id === id ? { ...result, number } : result)),
    countedOnly,
    history,
  };
}
