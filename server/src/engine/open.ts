import path from 'node:path';
import type { OpenedFile } from '../analyses/opened-file';
import { UnknownName } from '../analyses/data/names';
import { InputError } from '../base/errors';
import type { ReadOptions } from '../readers/backtest';
import { withBenchmarkFile, type Versioned } from './benchmark-file';
import { mayRead } from './file-system';
import { holdsResults } from './file-types';
import { expandGlob, isGlob, refuseOutside } from './glob';
import type { Job } from './job';
import type { FileSettings } from './settings/lookup';
import { inRunOrder } from './studies/order';

export async function openedFile(
  job: Job,
  file: string,
  read: Versioned,
  settings: FileSettings,
): Promise<OpenedFile> {
  const { backtest, version } = await withBenchmarkFile(job, file, read, settings);
  const { trials, trialsEntry, search } = settings;
  return {
    path: file,
    version: `${version} ${trials} ${trialsEntry} ${search}`,
    backtest,
    declaredTrials: trials,
    declaredBy: trialsEntry,
    search,
    hasRateSetting: settings.reading.risk_free !== undefined,
  };
}

/** Reads a file that the user named, with `options` laid over its settings. */
async function openFile(job: Job, file: string, options: ReadOptions = {}): Promise<OpenedFile> {
  const own = await job.settingsFor(file);
  const settings = { ...own, reading: { ...own.reading, ...options } };
  const { reading, version } = await job.caches.readings.read(
    job.workspace.files,
    file,
    settings.reading,
    true,
  );
  if (reading.status === 'read')
    return openedFile(job, file, { backtest: reading.backtest, version }, settings);
  const line =
    reading.status === 'failed' && reading.range.start.line > 0
      ? `, line ${reading.range.start.line + 1}`
      : '';
  throw new InputError(`${path.basename(file)}${line}: ${reading.reason}`);
}

/** The paths that differ from a missing one in the first part that does not exist. */
function nearbyPaths({ workspace }: Job, folder: string, written: string): string[] {
  const parts = written.split('/');
  for (let index = parts.length - 1; index >= 0; index--) {
    const parent = path.resolve(
      folder,
      parts
        .slice(0, index)
        .map((part) => `${part}/`)
        .join(''),
    );
    if (!mayRead(workspace, parent)) break;
    if (workspace.files.stat(parent)?.type !== 'folder') continue;
    return workspace.files.list(parent).map(({ name }) => parts.with(index, name).join('/'));
  }
  return [];
}

function resolvePattern(job: Job, folder: string, pattern: string): string[] {
  const { workspace } = job;
  const exact = path.resolve(folder, pattern);
  refuseOutside(workspace, exact, pattern);
  const info = workspace.files.stat(exact);
  if (info?.type === 'folder') {
    throw new InputError(
      `${pattern} is a folder. To read its files as one sweep, write "${path.posix.join(pattern, '*.csv')}".`,
    );
  }
  if (info) return [exact];
  if (!isGlob(pattern))
    throw new UnknownName(
      `There is no file "${pattern}".`,
      pattern,
      nearbyPaths(job, folder, pattern),
    );
  const files = expandGlob(workspace, folder, pattern, holdsResults);
  if (files.length === 0) throw new InputError(`No result file matches "${pattern}".`);
  for (const file of files) refuseOutside(workspace, file, path.basename(file));
  return files;
}

/** What `load` does with its path, for a script in `folder`. */
export async function openPattern(
  job: Job,
  folder: string,
  pattern: string,
  options: ReadOptions,
): Promise<OpenedFile[]> {
  const opened: OpenedFile[] = [];
  for (const file of resolvePattern(job, folder, pattern))
    opened.push(await openFile(job, file, options));
  const places = new Map(
    inRunOrder(job.workspace.files, opened).map((run) => [run.path, run.place]),
  );
  return opened.map((file) => ({ ...file, place: places.get(file.path) }));
}
