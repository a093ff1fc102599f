import { checkpoint } from '../../../base/cancellation';
import type { Frequency } from '../../build/frequency';
import { spreadRows } from '../../decode/table';
import { ARITHMETIC, CURVES } from '../../thresholds/series';
import { sumOf } from '../tally';
import { inForm, type Link, type Series, type SeriesList } from './series';

const FIRST_LOOK = 12;
const FULL_LOOK = 3000;
/** Past this many pairs of columns, names must do. */
const MOST_PAIRS = 10_000;
/** Rules that set columns against each other look at no more than this many. */
export const MOST_COMPARED = 12;

const WAYS = ['returns', 'log', 'differences'] as const;
const GUESSES = [false, true].flatMap((isAhead) =>
  WAYS.flatMap((as) =>
    (as === 'differences' ? [1] : [1, 100]).map((scale) => ({ as, scale, isAhead })),
  ),
);

type ValueAt = (row: number) => number;

/** The gaps that are not far out, as shares of the total size, and how many rows were compared. */
function gapsOn(rows: readonly number[], actual: ValueAt, expected: ValueAt) {
  const gapAt = (row: number) => actual(row) - expected(row);
  const telling = rows.filter((row) => Number.isFinite(gapAt(row)) && (actual(row) || gapAt(row)));
  const size = sumOf(telling, (row) => Math.abs(actual(row)));
  const kept = telling.filter(
    (row) => Math.abs(gapAt(row)) * telling.length < ARITHMETIC.jump * size,
  );
  // A few large sums among zeros agree with anything, once those sums are passed over.
  const isHollow = 2 * sumOf(kept, (row) => Math.abs(actual(row))) < size;
  const near = isHollow ? [] : kept.map((row) => gapAt(row) / size);
  return { near, error: sumOf(near, Math.abs), count: telling.length };
}

/** The error of `actual` as a share of its size, or Infinity where it is not `expected`. */
function errorOf(length: number, actual: ValueAt, expected: ValueAt): number {
  // Nearly every guess is wrong, and a few rows show that, even with twice the slack.
  const first = gapsOn(spreadRows(length, FIRST_LOOK), actual, expected);
  const isFar = first.error >= 2 * ARITHMETIC.rounding || 2 * first.near.length <= first.count;
  if (isFar && first.count >= ARITHMETIC.fewestRows) return Infinity;
  const { near, error, count } = gapsOn(spreadRows(length, FULL_LOOK), actual, expected);
  const isNear = count >= ARITHMETIC.fewestRows && near.length >= (1 - ARITHMETIC.breaks) * count;
  const isUnbiased = Math.abs(sumOf(near, Number)) < ARITHMETIC.bias;
  return isNear && isUnbiased && error < ARITHMETIC.rounding ? error : Infinity;
}

/** Whether an account's steps are mostly near the `profits`, and less in all: it pays costs that they omit. */
function chargesCosts(profits: Float64Array, stepAt: ValueAt): boolean {
  const rows = spreadRows(profits.length, FULL_LOOK);
  const gapAt = (row: number) => stepAt(row) - profits[row] || 0;
  const earning = rows.filter((row) => profits[row] && stepAt(row));
  const near = earning.filter((row) => 2 * Math.abs(gapAt(row)) < Math.abs(profits[row])).length;
  // Round hundreds were withdrawn, and not paid.
  const gaps = rows.map(gapAt).filter((gap) => Math.round(gap) !== 0);
  const areFlows =
    gaps.length > 0 && gaps.every((gap) => Math.round(gap) % CURVES.leastCapital === 0);
  const follows = near >= ARITHMETIC.fewestRows && 2 * near > earning.length;
  return follows && sumOf(rows, gapAt) < 0 && !areFlows;
}

function linkOf(changes: Series, curve: Series): Link | null {
  const [values, levels] = [changes.values, curve.beside(changes)];
  const [offset, base] = [Number(changes.shape === 'gross'), Number(curve.form === 'totals')];
  const growth = (row: number) => (base + levels[row]) / (base + levels[row - 1]);
  const moves = {
    returns: (row: number) => growth(row) - 1,
    log: (row: number) => Math.log(growth(row)),
    differences: (row: number) => levels[row] - levels[row - 1],
  };
  const exact = GUESSES.reduce<Link | null>((best, guess) => {
    const actual = (row: number) => (values[row - Number(guess.isAhead)] - offset) / guess.scale;
    const error = errorOf(values.length, actual, moves[guess.as]);
    // Small returns and their logarithms are much alike, so the later guess must be far better.
    return 2 * error < (best?.error ?? Infinity) ? { ...guess, changes, curve, error } : best;
  }, null);
  const isAccount = changes.holds('pnl', 'profit') && curve.holds('equity', 'balance');
  if (exact || !isAccount || !chargesCosts(values, moves.differences)) return exact;
  return { as: 'differences', scale: 1, isAhead: false, changes, curve, error: Infinity };
}

/** Links every column of changes to the curves, running totals and prices that it rebuilds. */
export function linkUp(fields: SeriesList): void {
  const curves = fields.filter(({ form }) => form === 'levels' || form === 'totals');
  if (inForm(fields, 'changes').length * curves.length > MOST_PAIRS) return;
  for (const changes of inForm(fields, 'changes')) {
    checkpoint();
    for (const link of curves.flatMap((curve) => linkOf(changes, curve) ?? []))
      for (const field of [changes, link.curve]) field.links.push(link);
  }
}

/**
 * Whether `total` is the sum of `parts`, or their mean if it is the table's one result. Curves go
 * by their steps, which idle cash does not change.
 */
export function isSumOf(total: Series, parts: SeriesList): boolean {
  const moveOf = (values: Float64Array, row: number) =>
    total.form === 'changes' ? values[row] : values[row] - values[row - 1];
  const columns = parts.map((one) => one.beside(total));
  const fits = (weights: readonly number[]) => {
    const sum = (row: number) =>
      columns.reduce((sum, values, i) => sum + (weights[i] * moveOf(values, row) || 0), 0);
    return errorOf(total.values.length, (row) => moveOf(total.values, row), sum) < Infinity;
  };
  // A short leg may be written as what the sold assets earned.
  const signs = parts.map(({ name }) => (name.has('shortSide') ? -1 : 1));
  const evenly = (weight: number) => fits(parts.map(() => weight));
  return (
    evenly(1) ||
    (signs.includes(-1) && fits(signs)) ||
    (total.isPrincipal && evenly(1 / parts.length))
  );
}

/** Whether `gross` is `net` and the costs. A sweep of strategies that are much alike is not. */
export function differByCosts(gross: Series, net: Series, costs: SeriesList): boolean {
  const gap = (row: number) => gross.beside(net)[row] - net.values[row];
  const paid = (charged: SeriesList) => (row: number) =>
    sumOf(charged, (cost) => Math.abs(cost.beside(net)[row]));
  const guesses = [costs, ...costs.map((cost) => [cost])].map(paid);
  return guesses.some((guess) => errorOf(net.values.length, gap, guess) < Infinity);
}

/** Whether `field` is the return of `market` held long, short or not at all, and not always the same way. */
export function isTimed(field: Series, market: Series): boolean {
  const [own, moves] = [field.values, market.beside(field)];
  const stakeAt = (row: number) => Math.sign(own[row] * moves[row]);
  const stakes = new Set(
    spreadRows(own.length, FULL_LOOK)
      .filter((row) => moves[row])
      .map(stakeAt),
  );
  stakes.delete(NaN);
  const error = errorOf(
    own.length,
    (row) => own[row],
    (row) => stakeAt(row) * moves[row],
  );
  return error < Infinity && stakes.size > 1;
}

/** Whether `field` is never less than `other`, as a return before costs is. */
export function neverTrails(field: Series, other: Series, slack = ARITHMETIC.bias * field.size) {
  const values = other.beside(field);
  return field.values.every((value, row) => !(value < values[row] - slack));
}

/** Whether `peak` is on each row the greater of its last value and `curve`, which sometimes falls. */
export function isPeakOf(peak: Series, curve: Series): boolean {
  const [highs, levels] = [peak.values, curve.beside(peak)];
  const isKept = (high: number, row: number) =>
    !(Math.abs(high - Math.max(highs[row - 1], levels[row])) > ARITHMETIC.bias * peak.profile.step);
  return highs.every(isKept) && highs.some((high, row) => high > levels[row]);
}

/** Whether a Sharpe ratio that the table reports in its last row is that of this column. */
export function yieldsSharpe({ profile }: Series, reported: Series, { periodsPerYear }: Frequency) {
  const sharpe = (profile.mean / profile.sd) * Math.sqrt(periodsPerYear ?? NaN);
  return Math.abs(sharpe / reported.values[reported.profile.lastRow] - 1) < ARITHMETIC.bias;
}
