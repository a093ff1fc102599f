import type { Kind } from '../backtest';
import { isConstant, profileOf } from '../support/profile';
import { ARITHMETIC } from '../thresholds/series';

/** Hears of a level that no return can be taken from. */
export type OnBadLevel = (row: number) => void;

/** The row at which an account is lost: its first value below zero, or a zero that it stays at. */
export function ruinOf(levels: Float64Array): number {
  const { min } = profileOf(levels);
  if (min > 0) return -1;
  const start = levels.findIndex((level) => level > 0);
  const lastPositive = levels.findLastIndex((level) => level > 0);
  return levels.findIndex(
    (level, row) => start >= 0 && row > start && (level < 0 || (level === 0 && row > lastPositive)),
  );
}

/**
 * A return after a gap spans the gap, so that no gain or loss goes missing. Zeros before the first
 * level mean "not started". A curve ends at its ruin, with the loss of everything.
 */
function returnsOfLevels(levels: Float64Array, onBadLevel?: OnBadLevel): Float64Array {
  const returns = new Float64Array(levels.length).fill(NaN);
  const ruin = ruinOf(levels);
  let previous = NaN;
  for (let row = 0, end = ruin < 0 ? levels.length : ruin; row < end; row++) {
    const level = levels[row];
    if (level > 0) {
      returns[row] = level / previous - 1;
      previous = level;
    } else if (level < 0 || (level === 0 && previous > 0)) {
      onBadLevel?.(row);
    }
  }
  if (ruin >= 0) returns[ruin] = -1;
  return returns;
}

/** Profit as a share of the account's value before it, until the account is lost. */
function returnsOfProfits(profits: Float64Array, capital: number, onBadLevel?: OnBadLevel) {
  let balance = capital;
  return profits.map((profit, row) => {
    if (Number.isNaN(profit)) return NaN;
    if (!(balance > 0)) {
      onBadLevel?.(row);
      return NaN;
    }
    const share = profit / balance;
    balance += profit;
    return share;
  });
}

/** Simple returns, or for `pnl` without a capital the profits as they are. */
export function toReturns(
  values: Float64Array,
  kind: Kind,
  capital?: number,
  onBadLevel?: OnBadLevel,
): Float64Array {
  if (kind === 'equity') return returnsOfLevels(values, onBadLevel);
  if (kind === 'pnl' && capital !== undefined) return returnsOfProfits(values, capital, onBadLevel);
  if (kind === 'percent') return values.map((value) => value / 100);
  if (kind !== 'log') return values;
  return values.map((value, row) => {
    if (Math.expm1(value) !== Infinity) return Math.expm1(value);
    onBadLevel?.(row);
    return NaN;
  });
}

/** The changes of a running total. */
export function differences(totals: Float64Array): Float64Array {
  let previous = NaN;
  return totals.map((total) => {
    const change = total - previous;
    if (!Number.isNaN(total)) previous = total;
    return change;
  });
}

/** The place of the last digit that the levels were written with. */
function resolutionOf(levels: Float64Array): number {
  for (let scale = 1; scale <= 1e10; scale *= 10) {
    const isRounded = (level: number) => !(Math.abs(Math.round(level * scale) / scale - level) > 0);
    if (levels.every(isRounded)) return 1 / scale;
  }
  return 0;
}

/** A deposit's balance, rounded to cents, has returns that vary by that rounding alone. */
export function variesOnlyByRounding(stored: Float64Array, kind: Kind, returns: Float64Array) {
  const profile = profileOf(returns);
  if (isConstant(profile)) return true;
  if (kind !== 'equity') return isConstant(profileOf(stored));
  if (profile.count < ARITHMETIC.fewestRows || (profile.min <= 0 && profile.max >= 0)) return false;
  return profile.max - profile.min <= (2 * resolutionOf(stored)) / profileOf(stored).min;
}
