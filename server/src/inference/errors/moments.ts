import { checkpoint } from '../../base/cancellation';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { sumPowers } from '../../numeric/passes';

export const MIN_OBSERVATIONS = 3;

/** Spread below this share of the mean is rounding error. */
const CONSTANT_BELOW = 1e-13;

export interface Moments {
  /** Observations, without gaps. */
  readonly count: number;
  readonly mean: number;
  /** With n − 1. Zero for a constant series, whose skew and kurtosis are then 0 and 3. */
  readonly sd: number;
  /** From central moments over n. */
  readonly skew: number;
  /** From central moments over n. Raw: 3 for normal returns. */
  readonly kurtosis: number;
}

const known = new WeakMap<Float64Array, Moments>();

/** Skips NaN. The answer is remembered, so `values` must never be written to afterwards. */
export function momentsOf(values: Float64Array): Moments {
  let moments = known.get(values);
  if (!moments) known.set(values, (moments = computeMoments(values)));
  return moments;
}

const sums = new Float64Array(7);

/** As `momentsOf`, for a buffer that is reused. */
export function computeMoments(values: Float64Array): Moments {
  checkpoint();
  sumPowers(sums, values);
  const [count, mean, unit, first, second, third, fourth] = sums;
  // The deviations of a constant series all equal the rounding error of its mean.
  const variance = second / count - (first / count) ** 2;
  if (!(variance > CONSTANT_BELOW ** 2)) return { count, mean, sd: 0, skew: 0, kurtosis: 3 };
  return {
    count,
    mean,
    sd: unit * Math.sqrt((variance * count) / (count - 1)),
    skew: third / count / variance ** 1.5,
    kurtosis: fourth / count / variance ** 2,
  };
}

/** Why a series has no Sharpe ratio, to follow its name, or null when it has one. */
export function sharpeObstacle({ count, mean, sd }: Moments): string | null {
  if (count < MIN_OBSERVATIONS) {
    return `has ${counted(count, 'observation')}, and a Sharpe ratio with an error needs ${MIN_OBSERVATIONS}`;
  }
  if (!Number.isFinite(mean + sd)) return 'holds values too large to add up';
  return sd === 0 ? 'never changes, so it has no Sharpe ratio' : null;
}

/** The moments of a series that has a Sharpe ratio, or an `InputError` that says why it has none. */
export function usableMoments(values: Float64Array, name: string): Moments {
  const moments = momentsOf(values);
  const obstacle = sharpeObstacle(moments);
  if (obstacle) throw new InputError(`${name} ${obstacle}.`);
  return moments;
}
