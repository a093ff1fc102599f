import { InputError } from '../../base/errors';
import type { OpenedFile } from '../opened-file';
import { dataOf } from '../from-backtest';
import type { Location } from '../study/study';
import { Summary, type Dataset } from '../values';
import { declaredShares, joinRuns, renamed } from './join-runs';
import { othersOf, runNamesOf, trialsOf, type Column } from './run-names';
import { withOrderOf } from './run-order';

export function fileNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

/**
 * Several files as one sweep, joined by date. `isSweep` names a lone file's series as in a sweep,
 * so that names do not change when a glob comes to match a second file.
 */
export function joinFiles(
  files: readonly OpenedFile[],
  isSweep = files.length > 1,
): Dataset | Summary {
  if (!isSweep) return dataOf(files[0].backtest, files[0].declaredTrials, files[0].search);
  const names = runNamesOf(files);
  const declared = declaredShares(files);
  const parts = files.map((file, index) => {
    try {
      return renamed(dataOf(file.backtest, declared[index], file.search), names[index]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${fileNameOf(file.path)}: ${error.message}`);
    }
  });
  const tables = parts.filter((part) => part instanceof Summary);
  if (tables.length > 0 && tables.length < parts.length) {
    throw new InputError(
      `${fileNameOf(files[parts.indexOf(tables[0])].path)} is a table of trials, so it cannot be joined with files of returns.`,
    );
  }
  const differs = ({ observations, periodsPerYear }: Summary) =>
    observations !== tables[0].observations || periodsPerYear !== tables[0].periodsPerYear;
  if (tables.some(differs))
    throw new InputError('The tables cover backtests of different lengths or frequencies.');
  const { data } = joinRuns(parts, files);
  const placed = parts.map((part, index) => ({ data: part, place: files[index].place }));
  return data.with({ search: withOrderOf(placed, data.search) });
}

function* columnsByName(files: readonly OpenedFile[], isSweep: boolean) {
  const names = isSweep ? runNamesOf(files) : null;
  for (const [part, columnsOf] of [
    ['trials', trialsOf],
    ['others', othersOf],
  ] as const) {
    for (const [index, file] of files.entries()) {
      let position = 0;
      for (const column of columnsOf(file))
        yield { name: names?.[index][part][position++] ?? column.name, path: file.path, column };
    }
  }
}

/** Finds where a series of `joinFiles` is named, looking no further into a long table than it must. */
export function seriesLocator(
  files: readonly OpenedFile[],
  isSweep = files.length > 1,
): (name: string) => Location | undefined {
  const unseen = columnsByName(files, isSweep);
  const seen = new Map<string, { path: string; column: Column }>();
  return (name) => {
    for (let next; !seen.has(name) && (next = unseen.next().value);)
      if (!seen.has(next.name)) seen.set(next.name, next);
    const found = seen.get(name);
    return found && { path: found.path, range: found.column.range };
  };
}
