import { isSameTrial } from '../../inference/identity';
import type { Range, Series } from '../../readers/backtest';
import { uniqueNamer } from '../../readers/build/finish';
import type { OpenedFile } from '../opened-file';

type Run = Pick<OpenedFile, 'path' | 'backtest'> & { readonly label?: string };

export interface Column {
  readonly name: string;
  readonly range: Range;
}

/** The names that one file's columns go by among those of other files. */
export interface RunNames {
  readonly trials: readonly string[];
  readonly others: readonly string[];
}

/** The part of each path that tells it from the rest: "fast" for runs/fast.csv or runs/fast/pnl.csv. */
export function labelsOf(runs: readonly Run[]): string[] {
  const paths = runs.map(({ path }) =>
    path.replace(/(?<=[^\\/])\.[^.\\/]+(\.gz)?$/i, '').split(/[\\/]/),
  );
  const canDrop = (end: number) =>
    paths.every((parts) => parts.length > 1 && parts.at(end) === paths[0].at(end));
  while (canDrop(0)) for (const parts of paths) parts.shift();
  while (canDrop(-1)) for (const parts of paths) parts.pop();
  const unique = uniqueNamer();
  return paths.map((parts, index) => unique(runs[index].label ?? parts.join('/')));
}

export function trialsOf({ backtest }: Run): readonly Column[] {
  return backtest.trialTable?.rows ?? backtest.series;
}

export function othersOf({ backtest }: Run): (Column & Series)[] {
  return backtest.others.flatMap(({ name, range, values }) =>
    values ? [{ name, range, values }] : [],
  );
}

/** A file with one trial lends it its label. A name that several files use becomes "label/name". */
export function runNamesOf(runs: readonly Run[]): RunNames[] {
  const labels = labelsOf(runs);
  const uses = new Map<string, number>();
  for (const { name } of runs.flatMap(trialsOf)) uses.set(name, (uses.get(name) ?? 0) + 1);
  // A benchmark that every run repeats keeps its plain name.
  const firstCopy = new Map<string, Float64Array>();
  const differing = new Set<string>();
  for (const { name, values } of runs.flatMap(othersOf)) {
    if (!firstCopy.has(name)) firstCopy.set(name, values);
    if (differing.has(name)) continue;
    if (uses.has(name) || !isSameTrial(firstCopy.get(name)!, values)) differing.add(name);
  }
  const unique = uniqueNamer();
  return runs.map((run, index) => {
    const qualified = (name: string, isNeeded: boolean) =>
      isNeeded ? `${labels[index]}/${name}` : name;
    return {
      trials: trialsOf(run).map(({ name }, _, all) =>
        unique(all.length === 1 ? labels[index] : qualified(name, uses.get(name)! > 1)),
      ),
      others: othersOf(run).map(({ name }) => qualified(name, differing.has(name))),
    };
  });
}
