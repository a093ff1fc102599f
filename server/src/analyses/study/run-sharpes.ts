import { roundingOf } from '../../inference/identity';
import { trialCountOf } from '../../readers/backtest';
import { isAnnual, sharpesIn } from '../data/sharpes';
import { filesOfRun, type Member } from './study';

/** The annual Sharpe ratios of a run of one trial: that of its returns, and those that it states. */
export function sharpesOfRun(run: Member): number[] {
  return filesOfRun(run)
    .filter(({ backtest }) => trialCountOf(backtest) === 1 && isAnnual(backtest))
    .flatMap(({ backtest }) => sharpesIn(backtest).map(({ sharpe }) => sharpe));
}

/** One for each distinct run: what its summary states, as a table would, or else that of its returns. */
export function statedSharpesOf(runs: readonly Member[]): number[] {
  return [...new Set(runs.flatMap((run) => sharpesOfRun(run).slice(-1)))];
}

/** Tools differ by this share on one Sharpe ratio, as they count the first row or divide by n − 1. */
const CONVENTIONS = 0.002;
/** Enough that two trials seldom agree by chance, and few enough for a curve rounded to cents. */
const COMPARED_DIGITS = 5;
/** A rounded figure fits some run by chance, but not nearly every one of several. */
const LISTED = { share: 0.9, fewest: 3 };

/** Whether a table that states this figure may mean a run with that Sharpe ratio. */
export function mayState(figure: number, sharpe: number): boolean {
  return Math.abs(sharpe - figure) <= CONVENTIONS * Math.abs(figure) + roundingOf(figure);
}

/** How many of the Sharpe ratios have a figure of their own that may mean them. */
export function countStated(sharpes: readonly number[], figures: readonly number[]): number {
  const ascending = Float64Array.from(figures).sort();
  let [row, count] = [0, 0];
  for (const sharpe of Float64Array.from(sharpes).sort()) {
    while (ascending[row] < sharpe && !mayState(ascending[row], sharpe)) row++;
    if (row < ascending.length && mayState(ascending[row], sharpe))
      [row, count] = [row + 1, count + 1];
  }
  return count;
}

/** How many runs of returns are also a row of one of the tables. */
export function countListedRuns(members: readonly Member[]): number {
  const runs = members.filter(({ backtest }) => backtest.trialTable === null);
  if (runs.length === 0) return 0;
  const figures = members.flatMap(({ backtest }) =>
    (backtest.trialTable?.rows ?? []).map(({ sharpe }) => sharpe),
  );
  if (figures.length === 0) return 0;
  const keyOf = (sharpe: number) => sharpe.toPrecision(COMPARED_DIGITS);
  const rows = new Set(figures.map(keyOf));
  // A row stands for one run, however many repeat it.
  const exact = runs.filter((run) =>
    sharpesOfRun(run).some((each) => rows.delete(keyOf(each))),
  ).length;
  const distinct = statedSharpesOf(runs);
  const rounded = countStated(distinct, figures);
  const fewer = Math.min(distinct.length, figures.length);
  const isListing = rounded >= Math.max(LISTED.fewest, LISTED.share * fewer);
  return isListing ? Math.max(exact, rounded) : exact;
}
