import { counted } from '../../../base/format';
import { differences, toReturns } from '../../build/convert';
import { lowerMedian, stepsOf, tabulate } from '../../support/arrays';
import { isWhole, profileOf, typicalSize } from '../../support/profile';
import { ARITHMETIC, CURVES } from '../../thresholds/series';
import { RESULTS } from '../names';
import { sumOf } from '../tally';
import type { Series, SeriesList } from './series';

// Steps of an equity curve that the strategy did not earn.

const EARNED = [...RESULTS, 'profit', 'realised', 'won', 'dividend'] as const;
const OF_MARKET = ['price', 'volume', 'position'] as const;

const totalOf = (values: Float64Array) => values.reduce((sum, value) => sum + (value || 0), 0);

/** Whatever its name, a column of whole sums of money that were not earned may hold deposits. */
export function mayBreakCurves({ name, values, size, profile }: Series): boolean {
  if (name.has('flow', 'segment')) return true;
  const isSum = profile.min >= 0 && size >= CURVES.leastCapital && isWhole(values);
  return isSum && !name.has(...EARNED, ...OF_MARKET, 'notResult', 'foreign');
}

/** The money that a column puts into the curve on each row, if the curve's steps bear that out. */
function flowsIn(levels: Float64Array, stored: Float64Array, isNamed: boolean) {
  const steps = differences(levels);
  const left = (flows?: Float64Array) => {
    let squares = 0;
    for (let row = 0; row < levels.length; row++)
      if (levels[row] > 0) squares += ((steps[row] - (flows?.[row] ?? 0)) / levels[row]) ** 2 || 0;
    return squares;
  };
  // What goes in and out on most rows is the trading itself, such as the value of the positions.
  const isTrading = (flows: Float64Array) =>
    profileOf(flows).min * profileOf(flows).max < 0 &&
    (!isNamed || 2 * flows.filter(Boolean).length > flows.length);
  // Without a name to go by, they must explain most of the steps, or be rare and far from chance.
  const isClear = (flows: Float64Array, share: number) =>
    2 * share > 1 ||
    (flows.filter(Boolean).length < ARITHMETIC.breaks * flows.length &&
      share * flows.length > ARITHMETIC.beyondChance ** 2);
  const whole = left();
  let [best, least]: [Float64Array | null, number] = [null, whole];
  // Withdrawals may be written as positive, and contributions as their running total.
  for (const amounts of [stored, differences(stored)]) {
    for (const sign of isNamed ? [1, -1] : [1]) {
      const flows = tabulate(amounts.length, (row) => sign * amounts[row] || 0);
      const unexplained = left(flows);
      const fits = unexplained < least && (isNamed || isClear(flows, 1 - unexplained / whole));
      if (fits && !isTrading(flows)) [best, least] = [flows, unexplained];
    }
  }
  return best;
}

/** Rows where the curve is set back to its capital: at each new fold, or else exactly and by a jump. */
function restartsOf(levels: Float64Array, folds?: Float64Array): number[] {
  const { firstRow } = profileOf(levels);
  const away = (row: number) => Math.abs(levels[row] - levels[firstRow]);
  const [starts, returns]: number[][] = [[], []];
  for (let row = firstRow + 1; row < levels.length; row++) {
    if (folds && folds[row] - folds[row - 1]) starts.push(row);
    if (away(row) === 0 && away(row - 1) > 0) returns.push(row);
  }
  if (2 * sumOf(starts, away) < sumOf(starts, (row) => away(row - 1))) return starts;
  const usual = returns.length > 0 ? typicalSize(differences(levels)) : 0;
  return returns.filter((row) => away(row - 1) > ARITHMETIC.jump * usual);
}

/** The sum by which a curve leaps at even intervals, as deposits make it do. */
export function recurringLeapOf({ values }: Series): number | undefined {
  const returns = toReturns(values, 'equity');
  const far = ARITHMETIC.jump * typicalSize(returns);
  const rows: number[] = [];
  for (let row = 1; row < returns.length && rows.length < ARITHMETIC.fewestLeaps; row++)
    if (Math.abs(returns[row]) > far) rows.push(row);
  const leaps = Float64Array.from(rows, (row) => values[row] - values[row - 1]);
  const areAlike = (all: Float64Array) =>
    all.every((one) => 2 * Math.abs(one - lowerMedian(all)) < lowerMedian(all));
  const isRegular = areAlike(leaps) && areAlike(stepsOf(Float64Array.from(rows)));
  return rows.length === ARITHMETIC.fewestLeaps && isRegular ? lowerMedian(leaps) : undefined;
}

/** `companions` are the columns that may break it, and `part` is the series of a long table. */
export function breaksOf(curve: Series, companions: SeriesList, part: number) {
  const levels = curve.parts[part];
  const folds = companions.find(({ name }) => name.has('segment'));
  const restarts = new Set(restartsOf(levels, folds?.parts[part]));
  const paidIn = new Map<string, Float64Array>();
  for (const { title, name, parts } of companions.filter((one) => one !== folds)) {
    const flows = flowsIn(levels, parts[part], name.has('flow'));
    // Deposits and their running total are the same money.
    const repeats = (other: Float64Array) => totalOf(other.map((x, row) => x * flows![row])) > 0;
    if (flows && ![...paidIn.values()].some(repeats)) paidIn.set(`the money in ${title}`, flows);
  }
  const [causes, payments] = [[...paidIn.keys()], [...paidIn.values()]];
  if (restarts.size > 0) causes.push(`${counted(restarts.size, 'restart')} from the first capital`);
  if (causes.length === 0) return null;
  const adjust = (returns: Float64Array) =>
    returns.map((value, row) => {
      if (restarts.has(row)) return NaN;
      const flow = sumOf(payments, (flows) => flows[row]);
      return flow === 0 ? value : (1 + value) * (1 - flow / levels[row]) - 1;
    });
  const note = `Taken out of the returns of ${curve.title}: ${causes.join(', and ')}.`;
  return { note, restarts, adjust, hasFlows: payments.length > 0 };
}
