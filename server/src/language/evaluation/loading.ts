import type { OpenedFile } from '../../analyses/opened-file';
import { fileNameOf, seriesLocator } from '../../analyses/data/files';
import { counted } from '../../base/format';
import type { ProblemCode, Range } from '../../readers/backtest';
import type { Origin, ReadingProblem } from '../run';

/** The other codes report what was left out, which the file's own diagnostics cover. */
const FIGURE_CHANGING: readonly ProblemCode[] = [
  'ambiguous-reading',
  'bad-cell',
  'duplicate-dates',
];

/** The first problem of each code, with a count of the rest, since all stand on the one path. */
export function readingProblemsOf(files: readonly OpenedFile[], range: Range): ReadingProblem[] {
  return FIGURE_CHANGING.flatMap((code) => {
    const found = files.flatMap(({ path, backtest }) =>
      backtest.problems
        .filter((problem) => problem.code === code)
        .map((problem) => ({ path, problem })),
    );
    if (found.length === 0) return [];
    const { path, problem } = found[0];
    const otherFiles = new Set(found.map((each) => each.path)).size - 1;
    const rest =
      otherFiles > 0
        ? ` There is more of this in ${counted(otherFiles, 'other file')}.`
        : found.length > 1
          ? ' There is more of this in the file.'
          : '';
    const { line } = problem.range.start;
    const message = `${fileNameOf(path)}${line > 0 ? `, line ${line + 1}` : ''}: ${problem.message}${rest}`;
    return { code, message, range, origin: { path, range: problem.range } };
  });
}

type Locator = (name: string) => Origin | undefined;

const LOCATORS = new WeakMap<object, Locator>();

/** Finds the places once for each loaded value. */
export function originsOf(data: object, files: readonly OpenedFile[], isSweep: boolean): Locator {
  if (!LOCATORS.has(data)) LOCATORS.set(data, seriesLocator(files, isSweep));
  return LOCATORS.get(data)!;
}
