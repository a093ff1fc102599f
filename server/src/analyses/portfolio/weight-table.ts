import { brittenJones } from '../../inference/portfolio/britten-jones';
import type { SamplingErrors } from '../../inference/portfolio/errors';
import type { WithGradient } from '../../inference/portfolio/gradient';
import type { Sample } from '../../inference/portfolio/sample';
import { asPValue } from '../../inference/single/sampling';
import { InputError, LimitError } from '../../base/errors';
import { formatCount } from '../../base/format';
import { studentQuantile, studentSf } from '../../numeric/student';

const MAX_WEIGHTS = 5000;

export type WeightRow = {
  readonly name: string;
  readonly weight: number;
  readonly se: number;
  readonly lower: number;
  readonly upper: number;
  readonly wald: number;
  readonly p_value: number;
};

interface Measured {
  readonly value: number;
  readonly se: number;
  readonly df: number;
}

/** "stocks" for the intercept, and "stocks:signal" for the weight on a feature. */
export function weightNames(assets: readonly string[], features: readonly string[]): string[] {
  if (assets.length * features.length > MAX_WEIGHTS) {
    throw new LimitError(
      `markowitz gives up to ${formatCount(MAX_WEIGHTS)} weights, and ${formatCount(assets.length)} assets on ${formatCount(features.length)} features need more.`,
      'features',
    );
  }
  const names = features.flatMap((feature, k) =>
    assets.map((asset) => (k === 0 && feature === 'intercept' ? asset : `${asset}:${feature}`)),
  );
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name))
      throw new InputError(`Two weights would be called ${name}. Rename a series.`);
    seen.add(name);
  }
  return names;
}

export function measure(
  errors: SamplingErrors,
  index: number,
  { value }: WithGradient,
  subject: string,
): Measured {
  const { variance, degreesOfFreedom } = errors.variance(index, subject);
  return { value, se: Math.sqrt(variance), df: degreesOfFreedom };
}

/** Whether a weight is zero does not depend on scale, and is best tested before any rescaling. */
export function weightRow(name: string, shown: Measured, level: number, tested = shown): WeightRow {
  const margin = shown.se * studentQuantile((1 + level) / 2, shown.df);
  const wald = tested.se > 0 ? tested.value / tested.se : 0;
  return {
    name,
    weight: shown.value,
    se: shown.se,
    lower: shown.value - margin,
    upper: shown.value + margin,
    wald,
    p_value: asPValue(2 * studentSf(Math.abs(wald), tested.df)),
  };
}

export function brittenJonesRows(sample: Sample, level: number): WeightRow[] {
  const { coefficients, standardErrors, degreesOfFreedom: df } = brittenJones(sample);
  return Array.from(coefficients, (value, j) =>
    weightRow(sample.names[j + 1], { value, se: standardErrors[j], df }, level),
  );
}
