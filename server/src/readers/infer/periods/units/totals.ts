import type { Kind } from '../../../backtest';
import { differences, toReturns } from '../../../build/convert';
import { lowerMedian } from '../../../support/arrays';
import { profileOf } from '../../../support/profile';
import { SCORING } from '../../../thresholds/scoring';
import { SHAPES, VOLATILITY } from '../../../thresholds/series';
import { listFields, tagged } from '../../field';
import { mostly, sumOf } from '../../tally';
import { holding, SD_PER_SIZE, type Series, type SeriesList, volatilityOf } from '../series';
import { scoreOf, type Units } from './changes';

/** Whether a total's steps grow with `base` plus the total, which those of a plain sum do not. */
function compounds({ values, profile }: Series, base: number): boolean {
  const stepAt = (row: number) => Math.abs(values[row + 1] - values[row]);
  const rows = [...values.keys()].filter(stepAt);
  const returns = sumOf(rows, (row) => stepAt(row) / (base + values[row]));
  const logBase = sumOf(rows, (row) => Math.log(base + values[row])) / rows.length;
  // The two sides are the likelihoods of the steps, as Laplace variables of each sort.
  return profile.min > -base && Math.log(returns) + logBase < Math.log(sumOf(rows, stepAt));
}

/** Whether a total looks summed, and taking it as compounded would move its Sharpe ratio much. */
function mayBeSummed(field: Series, base: number): boolean {
  const levels = field.values.map((total) => base + total);
  const [a, b] = [toReturns(levels, 'equity'), differences(levels)].map(profileOf).map(scoreOf);
  return Math.abs(a - b) > SCORING.material && !compounds(field, base);
}

/** Running totals of returns compound. Those of profits add up, as do any that fall past everything. */
export function ofTotals(fields: SeriesList, perYear: number | null, setting?: Kind): Units {
  // The steps of a compounded total grow with it.
  const stepOf = ({ profile }: Series) =>
    profile.step / (1 + Math.max(0, profile.mean) / SHAPES.largestPercent);
  const step = lowerMedian(fields.map(stepOf).filter(Boolean));
  const lowest = fields.reduce((least, { profile }) => Math.min(least, profile.min), 0);
  const volatility = volatilityOf(step / SD_PER_SIZE, perYear);
  const sayPercent = fields.some((field) => field.saysPercent);
  const isStated = setting === 'percent' || (sayPercent && volatility > VOLATILITY.notable);
  const isLarge = step > SHAPES.largestFraction || (lowest < -1 && volatility > VOLATILITY.high);
  const scale = (isStated || isLarge) && !fields[0].hasPercentSigns ? 100 : 1;
  const areReturns = sayPercent || fields.some(holding('returns'));
  const isTooLarge =
    lowest < -100 || volatility > VOLATILITY.absurd * Math.max(100, fields[0].size);
  const takesLargeSteps =
    isLarge || mostly(fields, (one) => one.profile.step > SHAPES.largestFraction);
  const areProfits = () =>
    fields.some((field) => field.holds('pnl', 'profit') || field.isMarked('Currency')) ||
    (takesLargeSteps && !mostly(fields, (field) => compounds(field, isLarge ? 100 : 1)));
  const inMoney = setting === 'pnl' || (areReturns ? isTooLarge : areProfits());
  const adds = lowest <= -scale || setting === 'returns';
  const of: Units['of'] = (field) => {
    if (inMoney) return { kind: 'pnl', prepare: differences };
    const inLogs = setting === 'log' || (field.holds('returns') && field.name.has('log'));
    const steps = (totals: Float64Array) => differences(totals).map((step) => step / scale);
    if (inLogs || adds) return { kind: inLogs ? 'log' : 'returns', prepare: steps };
    return { kind: 'equity', prepare: (totals) => totals.map((total) => 1 + total / scale) };
  };
  const reading = inMoney
    ? 'a running total of profit'
    : `the ${adds ? 'sum of the returns' : 'compounded return'} since the start${scale === 100 ? ', in percent' : ''}`;
  const note = `${listFields(fields)}: read as ${reading}.`;
  const units = { kind: inMoney ? 'pnl' : 'equity', of, note } as const;
  if (setting) return units;
  if (!fields.some(tagged('cumulative', 'equity', 'balance', 'pnl'))) {
    const message = `The values of ${listFields(fields)} wander like a running total, and were read as ${reading}. Set "kind" to "equity" if that is right, or to "returns" or "pnl" if each row stands alone.`;
    return { ...units, doubt: [message, 'equity', inMoney ? 'pnl' : 'returns'] };
  }
  const isSummed = (one: Series) => of(one).kind === 'equity' && mayBeSummed(one, scale);
  const message = `${note} Its steps look more like those of a sum of returns, which has another Sharpe ratio. Set "kind" to "returns" for a sum, or to "equity".`;
  return mostly(fields, isSummed) ? { ...units, doubt: [message, 'equity', 'returns'] } : units;
}
