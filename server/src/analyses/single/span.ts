import { InputError } from '../../base/errors';
import { counted } from '../../base/format';

const MOST_PERIODS = 1e12;

export const YEARS = { type: 'number', optional: true, above: 0, atMost: 1000 } as const;

export const PERIODS = {
  type: 'integer',
  optional: true,
  atLeast: 1,
  atMost: MOST_PERIODS,
  doc: 'The span in periods, in place of `years`.',
} as const;

interface Span {
  readonly years?: number;
  readonly periods?: number;
}

/** The whole number of periods that `years:` or `periods:` asks for, if either is given. */
export function periodsIn(
  { years, periods }: Span,
  periodsPerYear: number | null,
  fewest: number,
  countName = 'periods',
): number | undefined {
  if (years === undefined && periods === undefined) return undefined;
  if (years !== undefined && periods !== undefined) {
    throw new InputError(`Give years or ${countName}, not both.`, countName);
  }
  if (years !== undefined && periodsPerYear === null) {
    throw new InputError(
      'The data does not say how many periods make a year. Give periods, or load it with periods_per_year.',
      'years',
    );
  }
  const count = periods ?? Math.round(years! * periodsPerYear!);
  const parameter = periods === undefined ? 'years' : countName;
  if (count < fewest) {
    throw new InputError(
      `That span holds ${counted(count, 'period')}, and this needs ${fewest}.`,
      parameter,
    );
  }
  if (count > MOST_PERIODS) throw new InputError('That span holds too many periods.', parameter);
  return count;
}

export function yearsIn(periods: number, periodsPerYear: number | null): number | null {
  return periodsPerYear === null ? null : periods / periodsPerYear;
}
