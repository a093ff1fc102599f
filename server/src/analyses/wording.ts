import type { Alternative } from '../inference/single/sampling';
import { counted, formatCount, formatFixed, formatPercent } from '../base/format';
import { Summary, type Dataset } from './values';

export const NOTES = 'Pav, "Notes on the Sharpe ratio"';

export const NAMED_IN_ADVANCE = 'The strategy was chosen before these returns were seen.';

const SIDES: Record<Alternative, string> = {
  greater: 'above',
  less: 'below',
  two_sided: 'different from',
};

/** Below this no error model can be relied on to see the shape of the returns. */
export const FEW_OBSERVATIONS = 36;

/** Fields that mean the same in many results. */
export const FIELDS = {
  name: 'The strategy.',
  sharpe: 'Its annual Sharpe ratio.',
  level: 'The confidence level.',
  errors: 'The error model used.',
  observations: 'How many rows of returns it rests on.',
  periods_per_year: 'Periods in a year. Where it is null, figures are per period.',
};

export const TEST_FIELDS = {
  se: 'The standard error of `sharpe`.',
  lower: 'The two-sided interval of `sharpe`.',
  upper: 'The two-sided interval of `sharpe`.',
  p_value: 'The chance of so extreme a result under the null hypothesis.',
  significant: 'Whether `p_value` is below 1 − `level`.',
};

/** A Sharpe ratio per period above this is more likely an annual one, typed without its year. */
const MOST_UNLABELLED_SHARPE = 0.5;

export function describeNull(value: number): string {
  return value === 0 ? 'zero' : formatFixed(value);
}

/** "is significantly above zero" or "is not shown to be above zero". */
export function describeTest(
  significant: boolean,
  alternative: Alternative,
  value: number,
): string {
  return `is ${significant ? 'significantly' : 'not shown to be'} ${SIDES[alternative]} ${describeNull(value)}`;
}

/** "95% interval 0.12 to 1.40". */
export function describeInterval(level: number, lower: number, upper: number): string {
  return `${formatPercent(level)} interval ${formatFixed(lower)} to ${formatFixed(upper)}`;
}

/** "2.5 years", or "630 periods" where a year is unknown. */
export function describeSpan(periods: number, periodsPerYear: number | null): string {
  if (periodsPerYear === null) return counted(Math.ceil(periods), 'period');
  const years = periods / periodsPerYear;
  const figure =
    years >= 1000 ? formatCount(years) : String(Number(years.toPrecision(years < 10 ? 2 : 3)));
  return `${figure} ${figure === '1' ? 'year' : 'years'}`;
}

/** Follows a Sharpe ratio that is not annual. */
export function perPeriod(data: { readonly periodsPerYear: number | null }): string {
  return data.periodsPerYear === null ? ' per period' : '';
}

/** Annual figures read as per period make any evidence look overwhelming. */
export function unitCautions(...sides: (Dataset | Summary)[]): string[] {
  const looksAnnual = (data: Dataset | Summary) =>
    data instanceof Summary &&
    data.periodsPerYear === null &&
    data.sharpes.some((sharpe) => Math.abs(sharpe) > MOST_UNLABELLED_SHARPE);
  return sides.some(looksAnnual)
    ? [
        'The summary has no periods_per_year, so its Sharpe ratios count as per period. If they are annual, the errors here are far too small.',
      ]
    : [];
}

/** Reasons to doubt a result that treats one strategy as the only one tried. */
export function cautionsFor(data: Dataset | Summary, observations: number): string[] {
  const cautions = unitCautions(data);
  if (observations < FEW_OBSERVATIONS) {
    cautions.push(
      `${counted(observations, 'observation')} cannot show how skewed the returns are, so the error may be too small.`,
    );
  }
  if (data.declaredTrials !== null && data.declaredTrials > 1) {
    cautions.push(
      `The settings declare ${counted(data.declaredTrials, 'trial')}, and these figures do not allow for choosing among them. Use best.`,
    );
  }
  return cautions;
}
