import path from 'node:path';
import { remembered } from '../../base/collections';
import { InputError } from '../../base/errors';
import { isInside } from '../file-system';
import { holdsResults } from '../file-types';
import type { Job } from '../job';
import { figuresOf } from './figures';
import type { RunFigures } from './format';
import { formerPathsOf, runsOfFile } from './gone';
import { leadsAway, storesAbove, storesBelow, writeAccess, type FoundStore } from './locate';
import { DAMAGED_RECORD, historyCacheOf, type Run } from './runs';
import { isSetAside, readCopy, readRecord, runsIn, Store, type StoredRun } from './store';
import { StoreWriter } from './writer';

const SHORTEST_ID = 4;

/** The fields are those of the command's JSON, where `path` is relative. */
export interface ListedRun extends Pick<RunFigures, 'sharpe' | 'rows' | 'from' | 'to'> {
  readonly id: string;
  /** Null when every record that could name the file is damaged. */
  readonly path: string | null;
  readonly run: number;
  /** An ISO time. */
  readonly recorded: string;
  readonly commit: string | null;
  readonly trials: number | null;
  /** The file holds this result now. */
  readonly current: boolean;
  readonly set_aside: boolean;
  /** Only its figures are left. */
  readonly shrunk: boolean;
  readonly damage: string | null;
}

/** The runs of one path, in every store that has any. */
interface PathRuns {
  readonly file: string | null;
  /** The path came from a record, and a link on it leads out of the store's root. */
  readonly isAway: boolean;
  readonly stored: readonly StoredRun[];
}

function listed(file: string | null, run: Run, presentId?: string): ListedRun {
  const figures = run.backtest ? figuresOf(run.backtest) : run.record;
  return {
    id: run.id,
    path: file,
    run: run.number,
    recorded: new Date(run.recorded).toISOString(),
    sharpe: figures?.sharpe ?? null,
    commit: run.record?.commit ?? null,
    trials: figures?.trials ?? null,
    rows: figures?.rows ?? null,
    from: figures?.from ?? null,
    to: figures?.to ?? null,
    current: run.id === presentId,
    set_aside: isSetAside(run),
    shrunk: run.copies.length === 0,
    damage: run.fault,
  };
}

function pathRunsIn(job: Job, stores: readonly FoundStore[]): PathRuns[] {
  const found = new Map<string, PathRuns>();
  for (const { store, pathFolders } of stores) {
    const { disk } = store;
    for (const folder of pathFolders) {
      if (!store.hasFolder(folder)) continue;
      const file = historyCacheOf(job).fileOf(store, folder);
      const isAway = file !== null && leadsAway(disk, store.root, file);
      remembered(found, file ?? folder, () =>
        file === null || isAway
          ? { file, isAway, stored: runsIn(disk, [folder]) }
          : pathRunsOf(job, file),
      );
    }
  }
  // The runs of a renamed file are listed under its new path alone.
  for (const { file, isAway } of found.values())
    if (file !== null && !isAway)
      for (const former of formerPathsOf(job, file)) found.delete(former);
  return [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, runs]) => runs);
}

function pathRunsOf(job: Job, file: string): PathRuns {
  return { file, isAway: false, stored: runsOfFile(job, file) };
}

/** For a folder, also those of other files that its stores know. */
function pathRunsAround(job: Job, place: string): PathRuns[] {
  return job.workspace.files.stat(place)?.type === 'file'
    ? [pathRunsOf(job, place)]
    : pathRunsIn(job, [...storesAbove(job, place), ...storesBelow(job, place)]);
}

const liesIn =
  (place: string) =>
  ({ file }: PathRuns) =>
    file === null || isInside(place, file);

/** The files under a folder that have runs in a store at or above it. They need not still exist. */
export async function filesWithRuns(job: Job, folder: string): Promise<string[]> {
  return pathRunsIn(job, storesAbove(job, folder))
    .filter(liesIn(folder))
    .flatMap(({ file, isAway }) => (file && !isAway && holdsResults(file) ? file : []));
}

async function listPath(job: Job, { file, isAway, stored }: PathRuns): Promise<ListedRun[]> {
  if (stored.length === 0) return [];
  const { disk } = job.workspace.history!;
  if (file === null || isAway) {
    return stored.map((run, index) => {
      const record = readRecord(disk, run);
      const fault = record ? null : DAMAGED_RECORD;
      return listed(file, { ...run, number: index + 1, record, backtest: null, fault });
    });
  }
  const histories = historyCacheOf(job);
  const { reading } = await job.settingsFor(file);
  const { runs } = await histories.runsOf(disk, file, reading, stored);
  const presentId = histories.idOf(disk, file);
  return runs.map((run) => listed(file, run, presentId));
}

/** The runs of a file, or of every file under a folder, by path and then oldest first. */
export async function listRuns(job: Job, place: string): Promise<ListedRun[]> {
  const rows: ListedRun[][] = [];
  for (const each of pathRunsAround(job, place).filter(liesIn(place)))
    rows.push(await listPath(job, each));
  return rows.flat();
}

function runsNamed(candidates: readonly PathRuns[], written: string) {
  const start = written.toLowerCase();
  if (start.length < SHORTEST_ID)
    throw new InputError(
      `"${written}" is too short for a run's id. Give ${SHORTEST_ID} characters or more.`,
    );
  const matches = candidates.flatMap(({ file, stored }) =>
    stored.flatMap((run, index) =>
      run.id.startsWith(start) ? { file, run, number: index + 1 } : [],
    ),
  );
  if (matches.length === 0) throw new InputError(`No run has the id "${written}".`);
  if (matches.some(({ run }) => run.id !== matches[0].run.id))
    throw new InputError(`More than one run has an id that starts with "${written}".`);
  return matches;
}

/** Sets runs of the files at `place` aside, or counts them again. An unknown id changes nothing. */
export async function setRunsAside(
  job: Job,
  place: string,
  ids: readonly string[],
  isAside: boolean,
) {
  const access = writeAccess(job);
  const candidates = pathRunsAround(job, place);
  const matches = ids.flatMap((id) => runsNamed(candidates, id));
  for (const { run } of matches) {
    const folder = path.dirname(run.records[0]);
    const store = new Store(access.disk, path.resolve(folder, '../../..'));
    if (isAside) new StoreWriter(access, store).mark(folder, run.id, 'aside');
    else for (const mark of run.asideMarks) access.remove(mark);
  }
  return matches.map(({ file, run, number }) => ({ id: run.id, path: file, run: number }));
}

/** A result file as it was in one of its runs. */
export async function contentOfRun(job: Job, file: string, id: string): Promise<Uint8Array> {
  const [{ run, number }] = runsNamed([pathRunsOf(job, file)], id);
  const content = readCopy(job.workspace.history!.disk, run);
  if (content) return content;
  throw new InputError(
    `Run ${number} ${run.copies.length > 0 ? 'has a damaged copy' : 'has shrunk to its figures'}, so it cannot be opened.`,
  );
}
