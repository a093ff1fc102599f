import { sumOffsets } from '../../numeric/passes';
import { lowerMedian } from './arrays';

/** What one pass over a column shows. Gaps are passed over. */
export interface Profile {
  readonly count: number;
  /** The rows of the first and last value, or -1. */
  readonly firstRow: number;
  readonly lastRow: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly sd: number;
  /** The root mean square of the change from one value to the next. */
  readonly step: number;
  /** One minus the autocorrelation: near 1 for returns, near 0 for prices. */
  readonly roughness: number;
}

const SAMPLED_VALUES = 63;
/** The stride is rounded down, so a sample can be nearly twice as long. */
const sampled = new Float64Array(2 * SAMPLED_VALUES);

const profiles = new WeakMap<Float64Array, Profile>();
const sums = new Float64Array(7);

function measure(values: Float64Array): Profile {
  const firstRow = values.findIndex((value) => !Number.isNaN(value));
  const origin = firstRow < 0 ? 0 : values[firstRow];
  sumOffsets(sums, values, origin);
  const [count, lastRow, min, max, sum, squares, steps] = sums;
  const spread = Math.max(0, squares - (sum * sum) / Math.max(1, count));
  const degrees = Math.max(1, count - 1);
  return {
    count,
    firstRow,
    lastRow,
    min: Math.min(min, origin),
    max: Math.max(max, origin),
    mean: origin + sum / Math.max(1, count),
    sd: Math.sqrt(spread / degrees),
    step: Math.sqrt(steps / degrees),
    roughness: spread > 0 ? steps / (2 * spread) : 1,
  };
}

/** Several stages ask, and columns are never written to, so the answer is kept. */
export function profileOf(values: Float64Array): Profile {
  let profile = profiles.get(values);
  if (!profile) profiles.set(values, (profile = measure(values)));
  return profile;
}

/** The median size of a sample of the values other than zero, which no outlier moves. */
export function typicalSize(values: Float64Array): number {
  const stride = Math.max(1, Math.floor(values.length / SAMPLED_VALUES));
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const size = Math.abs(values[row]);
    if (!(size > 0)) continue;
    sampled[count++] = size;
    row += stride - 1;
  }
  return lowerMedian(sampled.subarray(0, count));
}

/** Constant but for the last digits of single-precision arithmetic. */
export function isConstant({ min, max }: Profile): boolean {
  return max - min <= Math.max(1e-6 * Math.abs(max), 1e-15);
}

export function isWhole(values: Float64Array): boolean {
  return values.every((value) => Number.isInteger(value) || Number.isNaN(value));
}

export function areEqual(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let row = 0; row < a.length; row++) {
    if (a[row] !== b[row] && !(Number.isNaN(a[row]) && Number.isNaN(b[row]))) return false;
  }
  return true;
}
