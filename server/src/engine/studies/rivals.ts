import { labelsOf } from '../../analyses/data/run-names';
import { filesOfRun, type Member } from '../../analyses/study/study';
import { groupBy } from '../../base/collections';
import { DAY } from '../../base/time';
import type { Kin } from './neighbours';
import { byPart, withoutBenchmarks } from './parts';
import { durationsIn, marketsIn, nameKeysOf } from './path-words';
import { endsAsNamed, inPathOrder, lengthOf, withoutCopies, withoutExcerpts } from './runs';

/** A rival has this share of its dates within those of the longest run. */
const LEAST_OVERLAP = 0.7;
/** It also covers this share of them, unless it starts with another and may be unfinished. */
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

/** Runs on the dates of the longest of them. */
interface Contemporaries {
  readonly longest: Span;
  readonly starts: Set<number>;
  readonly runs: Member[];
}

/** A market may have been listed for far less time than the others. */
function belongs(run: Member, { longest, starts }: Contemporaries, areMarkets: boolean): boolean {
  const span = spanOf(run)!;
  const shared = Math.min(longest.to, span.to) - Math.max(longest.from, span.from);
  if (shared < LEAST_OVERLAP * durationOf(span)) return false;
  // A backtest reaches past its first and last trades, by about the gap between two.
  const rows = lengthOf(run);
  const covered = (shared * (rows + 1)) / Math.max(1, rows - 1);
  return areMarkets || starts.has(span.from) || covered >= LEAST_COVER * durationOf(longest);
}

/** Runs on other dates are windows or logs. Runs with no dates go with the most that have some. */
function byDates(runs: readonly Member[]): Member[][] {
  const groups: Contemporaries[] = [];
  const areMarkets = spansMarkets(runs);
  const longestFirst = runs
    .filter(spanOf)
    .sort((a, b) => durationOf(spanOf(b)) - durationOf(spanOf(a)));
  for (const run of longestFirst) {
    let group = groups.find((each) => belongs(run, each, areMarkets));
    if (!group) groups.push((group = { longest: spanOf(run)!, starts: new Set(), runs: [] }));
    group.starts.add(spanOf(run)!.from);
    group.runs.push(run);
  }
  const [largest = [], ...others] = groups
    .map((group) => group.runs)
    .sort((a, b) => b.length - a.length);
  return [[...largest, ...runs.filter((run) => !spanOf(run))], ...others];
}

/** As in trades_30d.csv, if it does last about thirty days. */
function namedLengthOf(run: Member): number | null {
  const lasts = Math.max(...filesOfRun(run).map((file) => durationOf(spanOf(file))));
  const fits = (named: number) => Math.abs(lasts / named - 1) <= LENGTH_TOLERANCE;
  return durationsIn(run.path).find(fits) ?? null;
}

/** Runs that are named for their different lengths are one rule on more or fewer dates. */
function byNamedLength(runs: Member[]): Member[][] {
  const groups = groupBy(runs, namedLengthOf);
  const lengths = [...groups.keys()].filter((length) => length !== null);
  // Look-backs near the length of the backtest fit it by chance, but not if they are far apart.
  const areFarApart = Math.max(...lengths) >= 2 * Math.min(...lengths);
  return areFarApart ? [...groups.values()] : [runs];
}

function bySession(runs: Member[]): Member[][] {
  const isSession = (run: Member) =>
    spanOf(run) !== null && durationOf(spanOf(run)) <= LONGEST_SESSION && endsAsNamed(run);
  return [...groupBy(runs, (run) => isSession(run) && run).values()];
}

/** The runs that reach one another through files of one form. */
function familiesOf(runs: readonly Member[], alike: Kin['alike']): Member[][] {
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
  return [...groupBy(runs, ({ path }) => rootOf(path)).values()];
}

/** Files that look like a study's, and are not its rivals. */
export interface KeptApart {
  readonly first: string;
  readonly count: number;
  /** Completes "because …". */
  readonly why: string;
}

export interface Rivals {
  readonly runs: Member[];
  readonly keptApart: readonly KeptApart[];
}

const OTHER_DATES = 'they cover different dates';

/** Each splits a set of runs, for a reason. */
const SIEVES: [split: (runs: Member[]) => Member[][], why: string][] = [
  [withoutBenchmarks, 'a benchmark, a leg or a total is no rival'],
  [byPart, 'the names mark different parts of a run, such as folds, samples or costs'],
  [bySession, OTHER_DATES],
  [(runs) => byNamedLength(withoutExcerpts(runs)).flatMap(byDates), OTHER_DATES],
];

function sifted(rivals: Rivals, [split, why]: (typeof SIEVES)[number]): Rivals[] {
  const sets = rivals.runs.length > 1 ? split(rivals.runs) : [rivals.runs];
  const total = sets.reduce((sum, runs) => sum + runs.length, 0);
  return sets.map((runs, index) => {
    const other = sets[index === 0 ? 1 : 0];
    const apart = other ? [{ first: other[0].path, count: total - runs.length, why }] : [];
    return { runs, keptApart: [...rivals.keptApart, ...apart] };
  });
}

/** Sorts runs into sets of rivals: like parts of runs, of one form, on overlapping dates. */
export function rivalsAmong(runs: readonly Member[], alike: Kin['alike']): Rivals[] {
  return SIEVES.reduce(
    (sets, sieve) => sets.flatMap((rivals) => sifted(rivals, sieve)),
    familiesOf(runs.toSorted(inPathOrder), alike).map((runs): Rivals => ({ runs, keptApart: [] })),
  ).map(({ runs, keptApart }) => ({ runs: withoutCopies(runs), keptApart }));
}

/** Files of a run's name that were never taken for its kin. */
export function unlikeNamesakesOf({ path: file }: Member, { unlike }: Kin): KeptApart[] {
  const files = unlike.filter((other) => nameKeysOf(other)[0] === nameKeysOf(file)[0]);
  const why = 'they hold different kinds of data';
  return files.length > 0 ? [{ first: files[0], count: files.length, why }] : [];
}
