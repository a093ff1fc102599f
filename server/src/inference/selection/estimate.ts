import { normalInverseSf, normalSf } from '../../numeric/normal';
import { findIncreasingRoot } from '../../numeric/roots';
import { studentQuantile, studentSf } from '../../numeric/student';
import type { Estimate } from '../single/sampling';

/** The one-sided p-value of each null value. It rises with the null. */
export type PValueCurve = ((nullValue: number) => number) & {
  /** A cheaper function of the null, with the sign of the p-value less `p`. */
  readonly over?: (p: number) => (nullValue: number) => number;
};

function over(curve: PValueCurve, p: number): (nullValue: number) => number {
  return curve.over?.(p) ?? ((nullValue) => curve(nullValue) - p);
}

/** The normal deviate with the same tail as the deviate `t` of a t distribution. */
export function normalScore(t: number, df: number): number {
  if (df === Infinity) return t;
  const tail = studentSf(Math.abs(t), df);
  const size = tail > 1e-300 ? normalInverseSf(tail) : Math.sqrt(df * Math.log1p((t * t) / df));
  return Math.sign(t) * size;
}

/** The inverse of `normalScore`. */
export function studentScore(z: number, df: number): number {
  return df === Infinity ? z : -Math.sign(z) * studentQuantile(normalSf(Math.abs(z)), df);
}

/** How far the estimate is above a null value, as a normal deviate. */
export function scoreAt({ estimate, se, df }: Estimate, nullValue: number): number {
  return normalScore((estimate - nullValue) / se, df);
}

/** The test that ignores selection. */
export function plainCurve({ estimate, se, df }: Estimate): PValueCurve {
  return (nullValue) => studentSf((estimate - nullValue) / se, df);
}

/** The test that rejects only where both do. */
export function largerOf(first: PValueCurve, second: PValueCurve): PValueCurve {
  const larger = (a: PValueCurve, b: PValueCurve) => (nullValue: number) =>
    Math.max(a(nullValue), b(nullValue));
  return Object.assign(larger(first, second), {
    over: (p: number) => larger(over(first, p), over(second, p)),
  });
}

/** The lower bound that ignores selection. */
export function plainLowerBound({ estimate, se, df }: Estimate, alpha: number): number {
  return estimate - se * studentScore(normalInverseSf(alpha), df);
}

/** The null value whose p-value is `p`: a lower bound for a small one, a median estimate for ½. */
export function nullWithPValue(curve: PValueCurve, p: number, near: Estimate): number {
  return findIncreasingRoot(over(curve, p), near.estimate, near.se);
}
