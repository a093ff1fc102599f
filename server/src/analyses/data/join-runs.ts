import { originalsByFigure, originalsOf } from '../../inference/identity';
import type { Series } from '../../readers/backtest';
import type { OpenedFile } from '../opened-file';
import { commonKind } from '../search';
import { Dataset, Summary } from '../values';
import { joinDatasets } from './join';
import { trialsOf, type RunNames } from './run-names';

/** The data of several files as one, with each trial once. */
export interface JoinedRuns {
  readonly data: Dataset | Summary;
  /** For each trial that was set aside as a repeat, the name of the one that was kept. */
  readonly originals: ReadonlyMap<string, string>;
}

export function renamed(data: Dataset | Summary, names: RunNames): Dataset | Summary {
  if (data instanceof Summary) {
    const known = data.search.parameters;
    const parameters =
      known && new Map(data.names.map((old, j) => [names.trials[j], known.get(old) ?? {}]));
    return data.with({ names: names.trials, search: { ...data.search, parameters } });
  }
  const rename = (columns: readonly Series[], to: readonly string[]) =>
    columns.map(({ values }, column) => ({ name: to[column], values }));
  return data.with({
    series: rename(data.series, names.trials),
    others: rename(data.others, names.others),
  });
}

/** Each file's declared count, such that they add up: the first takes what an entry declares beyond all its files. */
export function declaredShares(files: readonly OpenedFile[]): (number | null)[] {
  const heldUnder = new Map<string | undefined, number>();
  for (const file of files)
    heldUnder.set(file.declaredBy, (heldUnder.get(file.declaredBy) ?? 0) + trialsOf(file).length);
  return files.map((file) => {
    const { declaredTrials, declaredBy } = file;
    if (declaredTrials === null || declaredBy === undefined) return declaredTrials;
    const held = heldUnder.get(declaredBy);
    heldUnder.delete(declaredBy);
    return held === undefined ? null : declaredTrials - held + trialsOf(file).length;
  });
}

/** Trials that a file's settings declare, or that were pruned, beyond those that it holds. */
export function unseenIn({ declaredTrials, names }: Dataset | Summary): number {
  return Math.max(0, (declaredTrials ?? 0) - names.length);
}

/** The parts, one for each file, are all returns or all figures, and no two trials share a name. */
export function joinRuns(
  parts: readonly (Dataset | Summary)[],
  files: readonly OpenedFile[],
): JoinedRuns {
  if (parts.length === 1) return { data: parts[0], originals: new Map() };
  const { data, originals } = parts.every((part) => part instanceof Summary)
    ? joinFigures(parts, files)
    : joinReturns(parts.filter((part) => part instanceof Dataset));
  // Declared counts add up.
  const unseen = parts.reduce((sum, part) => sum + unseenIn(part), 0);
  const searches = parts.map(({ search }) => search);
  const search = {
    ...data.search,
    kind: commonKind(searches.map(({ kind }) => kind)),
    steering: searches.find(({ steering }) => steering !== null)?.steering ?? null,
  };
  const declaredTrials = unseen > 0 ? data.names.length + unseen : null;
  return { data: data.with({ declaredTrials, search }), originals };
}

function repeatsIn(names: readonly string[], firsts: readonly number[]): Map<string, string> {
  return new Map(names.flatMap((name, j) => (firsts[j] === j ? [] : [[name, names[firsts[j]]]])));
}

function joinReturns(parts: readonly Dataset[]): JoinedRuns {
  const all = joinDatasets(parts);
  const { series } = all;
  const firsts = originalsOf(all.columns, all.kind === 'pnl' ? 'money' : 'returns');
  return {
    data: all.with({
      series: series.filter((_, j) => firsts[j] === j),
      others: [...all.others, ...series.filter((_, j) => firsts[j] !== j)],
    }),
    originals: repeatsIn(all.names, firsts),
  };
}

function joinFigures(parts: readonly Summary[], files: readonly OpenedFile[]): JoinedRuns {
  const names = parts.flatMap((part) => part.names);
  const sharpes = Float64Array.from(parts.flatMap((part) => [...part.sharpes]));
  const firsts = originalsByFigure(
    files.map(({ backtest }, index) => {
      const { rows } = backtest.trialTable!;
      // The summaries of many runs give one name, so there the file's label stands in.
      const [{ sharpe, parameters }] = rows;
      return rows.length > 1 ? rows : [{ name: parts[index].names[0], sharpe, parameters }];
    }),
  );
  const isKept = (_: unknown, j: number) => firsts[j] === j;
  const parameters = new Map(
    parts.flatMap((part) =>
      part.names.map((name) => [name, part.search.parameters?.get(name) ?? {}]),
    ),
  );
  return {
    data: parts[0].with({
      names: names.filter(isKept),
      sharpes: sharpes.filter(isKept),
      search: { ...parts[0].search, parameters },
    }),
    originals: repeatsIn(names, firsts),
  };
}
