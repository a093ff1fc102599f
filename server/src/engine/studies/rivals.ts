import { labelsOf } from '../../analyses/data/run-names';
import { filesOfRun, type Member } from '../../analyses/study/study';
import { groupBy } from '../../base/collections';
import { DAY } from '../../base/time';
import type { Kin } from './neighbours';
import {
  areWindowsCountedIn,
  durationIn,
  grossAmong,
  indicesAmong,
  marketsIn,
  runPartOf,
} from './path-words';
import { endsAsNamed, withoutCopies, withoutExcerpts } from './runs';

/** A rival has this share of its dates within those of the longest run. */
const LEAST_OVERLAP = 0.7;
/** It also covers this share of them, unless it starts with that run and may be unfinished. */
const LEAST_COVER = 0.25;

/** Trades begin after a backtest does, and end before it. */
const LENGTH_TOLERANCE = 0.25;

/** A file that covers no more than this, on the day in its name, is the log of a session. */
const LONGEST_SESSION = 2 * DAY;

export interface Span {
  readonly from: number;
  readonly to: number;
}

export function spanOf({ backtest: { dates } }: Member): Span | null {
  return dates && dates.length > 0 ? { from: dates[0], to: dates[dates.length - 1] } : null;
}

export const durationOf = (span: Span | null) => (span ? span.to - span.from : -1);

/** Whether each run's name gives a market, and not all the same one. */
export function spansMarkets(runs: readonly Member[]): boolean {
  const markets = labelsOf(runs).map((label) => marketsIn(label).join());
  return markets.every((market) => market !== '') && new Set(markets).size > 1;
}

/** A market may have been listed for far less time than the others. */
function overlaps(longest: Span, span: Span, areMarkets: boolean): boolean {
  const shared = Math.min(longest.to, span.to) - Math.max(longest.from, span.from);
  return (
    shared >= LEAST_OVERLAP * durationOf(span) &&
    (areMarkets || shared >= LEAST_COVER * durationOf(longest) || span.from === longest.from)
  );
}

/** Runs on other dates are windows or logs. Runs with no dates go with the most that have some. */
function byDates(runs: readonly Member[]): Member[][] {
  const groups: { span: Span; runs: Member[] }[] = [];
  const undated: Member[] = [];
  const areMarkets = spansMarkets(runs);
  for (const run of runs.toSorted((a, b) => durationOf(spanOf(b)) - durationOf(spanOf(a)))) {
    const span = spanOf(run);
    if (span === null) undated.push(run);
    else if (!groups.find((group) => overlaps(group.span, span, areMarkets))?.runs.push(run))
      groups.push({ span, runs: [run] });
  }
  const [largest = [], ...others] = groups
    .map((group) => group.runs)
    .sort((a, b) => b.length - a.length);
  return [[...largest, ...undated], ...others];
}

/** As in trades_30d.csv, if it does last about thirty days. */
function namedLengthOf(run: Member): number | null {
  const named = durationIn(run.path);
  const lasts = Math.max(...filesOfRun(run).map((file) => durationOf(spanOf(file))));
  return named !== null && Math.abs(lasts / named - 1) <= LENGTH_TOLERANCE ? named : null;
}

/** Runs that are named for their different lengths are one rule on more or fewer dates. */
function byNamedLength(runs: Member[]): Member[][] {
  const groups = groupBy(runs, namedLengthOf);
  const lengths = [...groups.keys()].filter((length) => length !== null);
  // Look-backs near the length of the backtest fit it by chance, but not if they are far apart.
  const areFarApart = Math.max(...lengths) >= 2 * Math.min(...lengths);
  return areFarApart ? [...groups.values()] : [runs];
}

/** Names each run's family: the runs that it reaches through files of one form. */
function familiesOf(runs: readonly Member[], alike: Kin['alike']): (run: Member) => string {
  const parents = new Map(
    runs.flatMap((run) => filesOfRun(run).map(({ path }) => [path, run.path])),
  );
  const rootOf = (file: string): string => {
    const parent = parents.get(file) ?? file;
    if (parent !== file) parents.set(file, rootOf(parent));
    return parents.get(file) ?? file;
  };
  for (const [first, ...others] of alike)
    for (const other of others) parents.set(rootOf(other), rootOf(first));
  return ({ path }) => rootOf(path);
}

/** Sorts runs into sets of rivals: like parts of runs, of one form, on overlapping dates. */
export function rivalSetsOf(runs: readonly Member[], alike: Kin['alike']): Member[][] {
  const familyOf = familiesOf(runs, alike);
  const files = runs.map(({ path }) => path);
  const [gross, indices] = [grossAmong(files), indicesAmong(files)];
  const areWindowsCounted = areWindowsCountedIn(files);
  const keyOf = (run: Member) => {
    const span = spanOf(run);
    const coverage = {
      end: span && span.to,
      rows: run.backtest.series[0]?.values.length ?? 0,
      areWindowsCounted,
    };
    const isSession = span !== null && durationOf(span) <= LONGEST_SESSION && endsAsNamed(run);
    const part = isSession || indices.has(run.path) ? null : runPartOf(run.path, coverage);
    return `${familyOf(run)} ${gross.has(run.path)} ${part ?? run.path}`;
  };
  const inOrder = runs.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return [...groupBy(inOrder, keyOf).values()]
    .map(withoutExcerpts)
    .flatMap(byNamedLength)
    .flatMap(byDates)
    .map(withoutCopies);
}
