import { momentsOf } from '../../inference/errors/moments';
import { withoutGaps } from '../../inference/single/dependence';
import { maximumDrawdown } from '../../inference/single/drawdown';
import { drawdownRange } from '../../inference/single/drawdown-range';
import { logVolatilityOf, meanOf, sharpeOf } from '../../inference/single/performance';
import { annualiser } from '../values';
import type { Account } from './account';

/** A shorter record holds too few calm and stormy spells to say how volatile the next may be. */
const YEARS_FOR_VOLATILITY = 4;
const PERIODS_FOR_VOLATILITY = 1000;
/** Fewer returns show too little of the bad ones to resample. */
const PERIODS_FOR_DRAWDOWN = 250;

function growthOf(account: Account, tail: number) {
  const { gains, rows, periods, ruin, data } = account;
  if (ruin !== null)
    return { total_return: -1, annual_return: -1, return_lower: null, return_upper: null };
  const mean = meanOf(withoutGaps(gains));
  const annual = (gain: number) =>
    account.amountOf((gain * (data.periodsPerYear ?? 1) * rows.length) / periods);
  const [lower, upper] = mean.interval(tail).map(annual);
  return {
    total_return: account.amountOf(mean.estimate * rows.length),
    annual_return: annual(mean.estimate),
    return_lower: lower,
    return_upper: upper,
  };
}

function volatilityOf({ data }: Account, returns: Float64Array, tail: number) {
  const scale = annualiser(data);
  const needed = Math.max(
    PERIODS_FOR_VOLATILITY,
    YEARS_FOR_VOLATILITY * (data.periodsPerYear ?? 0),
  );
  const [lower = null, upper = null] =
    returns.length < needed
      ? []
      : logVolatilityOf(returns)
          .interval(tail)
          .map((log) => scale * Math.exp(log));
  return {
    volatility: scale * momentsOf(returns).sd,
    volatility_lower: lower,
    volatility_upper: upper,
  };
}

function worstDrawdownOf(account: Account, tail: number) {
  // Nothing is left to lose, or to regain, after a total loss.
  const gains = account.gains.subarray(0, (account.ruin ?? Infinity) + 1);
  const { depth, peak, trough, recovery } = maximumDrawdown(gains);
  const hasRange = account.ruin === null && account.rows.length >= PERIODS_FOR_DRAWDOWN;
  const [lower = null, upper = null] = hasRange
    ? drawdownRange(withoutGaps(gains), tail).map((each) => account.lossOf(each))
    : [];
  return {
    max_drawdown: account.lossOf(depth),
    drawdown_lower: lower,
    drawdown_upper: upper,
    peak: account.dateOf(peak),
    trough: account.dateOf(trough),
    recovery: account.dateOf(recovery),
    recovered: depth === 0 || recovery !== null,
  };
}

/** The figures that a strategy and its benchmark both get. The returns must have a Sharpe ratio. */
export function figuresOf(account: Account, level: number) {
  const tail = (1 - level) / 2;
  const returns = withoutGaps(account.returns);
  const scale = annualiser(account.data);
  const sharpe = sharpeOf(returns)!;
  const [lower, upper] = sharpe.interval(tail).map((end) => scale * end);
  return {
    name: account.name,
    ...growthOf(account, tail),
    ...volatilityOf(account, returns, tail),
    sharpe: scale * sharpe.estimate,
    lower,
    upper,
    ...worstDrawdownOf(account, tail),
    best_period: returns.reduce((best, value) => Math.max(best, value)),
    worst_period: returns.reduce((worst, value) => Math.min(worst, value)),
    // A day out of the market is no loss.
    winning_share:
      returns.filter((value) => value > 0).length / returns.filter((value) => value !== 0).length,
    observations: returns.length,
  };
}

export type Figures = ReturnType<typeof figuresOf>;
