import { InputError } from '../../base/errors';
import { formatPercent, listNames } from '../../base/format';
import type { Kind, OtherColumn, Problem } from '../backtest';
import { toReturns } from './convert';
import { doubt } from '../support/problems';
import { profileOf } from '../support/profile';
import { RATES } from '../thresholds/calendar';
import { nameOf } from '../words';

export interface RiskFree {
  readonly note: string;
  readonly problems: readonly Problem[];
  subtractFrom(returns: Float64Array): Float64Array;
}

type RateColumn = Pick<OtherColumn, 'name' | 'range' | 'values'>;

const UNDATED =
  '"risk_free" is an annual rate, and the file has no dates to spread it over. Set "periods_per_year".';

function refuse(message: string): never {
  throw new InputError(message, 'risk_free');
}

function perPeriod(annual: number, periodsPerYear: number): number {
  return Math.expm1(Math.log1p(annual) / periodsPerYear);
}

function fixedRate(annual: number, periodsPerYear: number | null): RiskFree {
  if (!(annual > -1 && annual < 1))
    refuse(`"risk_free" is an annual fraction: write 0.05 for 5%, not ${annual}.`);
  if (periodsPerYear === null) refuse(UNDATED);
  const rate = perPeriod(annual, periodsPerYear);
  return {
    note: `Returns are net of a risk-free rate of ${formatPercent(annual)} a year.`,
    problems: [],
    subtractFrom: (returns) => returns.map((value) => value - rate),
  };
}

interface Rates {
  readonly rates: Float64Array;
  /** Completes "read as …". */
  readonly manner: string;
  readonly isDoubtful: boolean;
}

/** A column may hold the rate for each period, an annual rate, or a deposit's value. */
function ratesOf(name: string, values: Float64Array, periodsPerYear: number | null): Rates {
  const { mean } = profileOf(values);
  const asStored = { rates: values, manner: 'the rate for each period', isDoubtful: false };
  if (periodsPerYear === null) return asStored;
  const implied = mean * periodsPerYear;
  const saysAnnual = nameOf(name).has('annual', 'yield');
  const isDoubtful = !saysAnnual && periodsPerYear > 1 && implied > RATES.high && implied < 1;
  if (!saysAnnual && implied <= RATES.highest) return { ...asStored, isDoubtful };

  const growth = toReturns(values, 'equity');
  const { min, max } = profileOf(growth);
  const accrues = min > -RATES.depositDip && max > 0 && max < RATES.highest / periodsPerYear;
  if (!saysAnnual && mean > RATES.leastDeposit && accrues)
    return { rates: growth, manner: 'the value of a deposit', isDoubtful: false };
  const scale = mean > RATES.highest ? 100 : 1;
  return {
    rates: values.map((annual) => perPeriod(annual / scale, periodsPerYear)),
    manner: `an annual rate${scale === 100 ? ' in percent' : ''}`,
    isDoubtful,
  };
}

function rateColumn(
  name: string,
  columns: readonly RateColumn[],
  periodsPerYear: number | null,
): RiskFree {
  const column = columns.find((candidate) => candidate.name === name);
  if (!column?.values || profileOf(column.values).count === 0) {
    const names = columns.filter(({ values }) => values).map((other) => other.name);
    refuse(`"risk_free" names ${name}, but the columns of numbers are ${listNames(names, 8)}.`);
  }
  const { rates, manner, isDoubtful } = ratesOf(name, column.values, periodsPerYear);
  const annual = (1 + profileOf(rates).mean) ** (periodsPerYear ?? 0) - 1;
  const reading =
    manner + (periodsPerYear ? `, which comes to ${formatPercent(annual, 1)} a year` : '');
  const message =
    `${name} may be an annual rate or the rate for each period. It was read as ${reading}. ` +
    'If that is wrong, put "annual" in the name of an annual rate, or give "risk_free" as a number.';
  return {
    note: `Returns are net of the risk-free rate in ${name}, read as ${reading}.`,
    problems: isDoubtful ? [doubt(message, column.range)] : [],
    subtractFrom: (returns) => returns.map((value, row) => value - rates[row]),
  };
}

/** Null when nothing is to be subtracted. Throws an `InputError` for a setting that cannot apply. */
export function riskFreeOf(
  setting: number | string | undefined,
  kind: Kind,
  columns: readonly RateColumn[],
  periodsPerYear: number | null,
): RiskFree | null {
  if (setting === undefined || setting === 0) return null;
  if (kind === 'pnl')
    refuse('A risk-free rate cannot be taken from profits in money. Set "capital" too.');
  return typeof setting === 'number'
    ? fixedRate(setting, periodsPerYear)
    : rateColumn(setting, columns, periodsPerYear);
}
