// Deleting or renaming a file does not undo its runs.
import path from 'node:path';
import { groupBy, remembered } from '../../base/collections';
import { InputError } from '../../base/errors';
import { Job } from '../job';
import { leadsAway, runFoldersOf, storesAbove, type FoundStore } from './locate';
import { overlaid, type Held } from './overlay';
import { historyCacheOf } from './runs';
import { isSetAside, readCopy, runsIn, type StoredRun } from './store';

/** A path that has runs and no file. */
interface Gone {
  readonly file: string;
  readonly runs: readonly StoredRun[];
}

interface GoneFiles {
  readonly all: readonly Gone[];
  /** By the id of each of their runs. */
  readonly byRun: ReadonlyMap<string, readonly { readonly gone: Gone }[]>;
}

/** A store is found anew by each job. */
const goneByStore = new WeakMap<FoundStore, GoneFiles>();

function goneIn(job: Job, found: FoundStore): GoneFiles {
  const { store, pathFolders } = found;
  const { disk } = store;
  return remembered(goneByStore, found, () => {
    const all = [...pathFolders].flatMap((folder) => {
      const file = historyCacheOf(job).fileOf(store, folder);
      if (file === null || disk.stat(file) !== null || leadsAway(disk, store.root, file)) return [];
      const runs = runsIn(disk, runFoldersOf(job, file));
      return runs.length > 0 ? { file, runs } : [];
    });
    const held = all.flatMap((gone) => gone.runs.map(({ id }) => ({ id, gone })));
    return { all, byRun: groupBy(held, ({ id }) => id) };
  });
}

const goneAbove = (job: Job, file: string) =>
  storesAbove(job, path.dirname(file))
    .map((found) => goneIn(job, found))
    .filter(({ all }) => all.length > 0);

/**
 * The paths that a file was renamed from: those that have gone, and whose last result it holds, or
 * any result after their last. A copy that was taken while they were still being rerun is a rival.
 */
export function formerPathsOf(job: Job, file: string): string[] {
  const stores = goneAbove(job, file);
  if (stores.length === 0) return [];
  const { disk } = job.workspace.history!;
  const presentId = historyCacheOf(job).idOf(disk, file);
  const held: Pick<StoredRun, 'id' | 'recorded'>[] = runsIn(disk, runFoldersOf(job, file));
  if (presentId) held.push({ id: presentId, recorded: disk.stat(file)?.modified ?? 0 });
  const paths = new Set<string>();
  for (const { id, recorded } of held) {
    for (const { gone } of stores.flatMap(({ byRun }) => byRun.get(id) ?? [])) {
      const last = gone.runs.at(-1)!;
      const isTakenOver = recorded > last.recorded || last.id === presentId;
      if (!isTakenOver || paths.has(gone.file)) continue;
      paths.add(gone.file);
      held.push(...gone.runs);
    }
  }
  return [...paths];
}

/** A file's runs, under its present path and its former ones. Throws if a store cannot be used. */
export function runsOfFile(job: Job, file: string): StoredRun[] {
  const folders = [file, ...formerPathsOf(job, file)].flatMap((each) => runFoldersOf(job, each));
  return folders.length > 0 ? runsIn(job.workspace.history!.disk, folders) : [];
}

/** The last of its runs that counts and can be read. It is unpacked only if a study reaches it. */
function lastHeldBy(job: Job, { runs }: Gone): Held | null {
  const { disk } = job.workspace.history!;
  // A file whose runs are all set aside is still found, so that its study can say so.
  const counted = runs.every(isSetAside) ? runs : runs.filter((run) => !isSetAside(run));
  const kept = counted.filter((run) => run.copies.length > 0).reverse();
  if (kept.length === 0) return null;
  let copy: Uint8Array | null = null;
  function content() {
    for (const run of kept) copy ??= readCopy(disk, run);
    return (copy ??= new Uint8Array());
  }
  const info = {
    type: 'file',
    stamp: kept[0].id,
    modified: kept[0].recorded,
    get size() {
      return content().length;
    },
  } as const;
  return { info, content };
}

/** The job, seeing the files that have gone from the stores above a file as they last were. */
export async function withGoneFiles(job: Job, file: string): Promise<Job> {
  const held = new Map<string, Held>();
  try {
    for (const gone of goneAbove(job, file).flatMap(({ all }) => all)) {
      const last = (await job.settingsFor(gone.file)).history && lastHeldBy(job, gone);
      if (last) held.set(gone.file, last);
    }
  } catch (error) {
    // A store that cannot be used is reported on the files that it concerns.
    if (!(error instanceof InputError)) throw error;
  }
  if (held.size === 0) return job;
  const { workspace, caches, settingsUsed } = job;
  const files = overlaid(workspace.files, held);
  return new Job({ ...workspace, files, gone: new Set(held.keys()) }, caches, settingsUsed);
}
