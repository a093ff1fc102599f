import { counted } from '../../../base/format';
import { differences } from '../../build/convert';
import { profileOf, typicalSize } from '../../support/profile';
import { ARITHMETIC } from '../../thresholds/series';
import { sumOf } from '../tally';
import type { Series, SeriesList } from './series';

// Steps of an equity curve that the strategy did not earn.

const totalOf = (values: Float64Array) => values.reduce((sum, value) => sum + (value || 0), 0);

/** The money that a column puts into the curve on each row, if the curve's steps bear that out. */
function flowsIn(steps: Float64Array, stored: Float64Array): Float64Array | null {
  const left = (flows: Float64Array) => totalOf(steps.map((step, row) => (step - flows[row]) ** 2));
  // What goes in and out on most rows is the trading itself, such as the value of the positions.
  const isTrading = (flows: Float64Array) =>
    profileOf(flows).min * profileOf(flows).max < 0 &&
    2 * flows.filter(Boolean).length > flows.length;
  // Withdrawals may be written as positive, and contributions as their running total.
  const [best] = [stored, differences(stored)]
    .flatMap((flows) => [1, -1].map((sign) => flows.map((amount) => sign * amount || 0)))
    .filter((flows) => !isTrading(flows))
    .sort((a, b) => left(a) - left(b));
  return best && left(best) < left(new Float64Array(steps.length)) ? best : null;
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

/** `companions` are columns that were set aside, and `part` is the series of a long table. */
export function breaksOf(curve: Series, companions: SeriesList, part: number) {
  const levels = curve.parts[part];
  const folds = companions.find(({ name }) => name.has('segment'));
  const restarts = new Set(restartsOf(levels, folds?.parts[part]));
  const paidIn = new Map<string, Float64Array>();
  for (const { title, parts } of companions.filter(({ name }) => name.has('flow'))) {
    const flows = flowsIn(differences(levels), parts[part]);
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
  return { note, restarts, adjust };
}
