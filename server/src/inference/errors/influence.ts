import { writeInfluence, writeScaled } from '../../numeric/passes';
import type { Moments } from './moments';

/** Writes z = (x − mean) / sd, with the sd over n, and 0 in gaps. */
export function fillStandardised(values: Float64Array, moments: Moments, out: Float64Array): void {
  writeScaled(out, values, moments.mean, 1 / populationSd(moments));
}

/**
 * Writes ψ = z − (ζ/2)(z² − 1), whose mean is the Sharpe ratio's error to first order, and `gap`
 * in gaps. Every moment is over n.
 */
export function fillInfluence(
  values: Float64Array,
  moments: Moments,
  out: Float64Array,
  gap = 0,
): void {
  writeInfluence(out, values, moments.mean, 1 / populationSd(moments), 0, 1, gap);
}

/** Writes `factor` times the AR(1) residuals of ψ, stepping over gaps. */
export function fillResiduals(
  values: Float64Array,
  moments: Moments,
  phi: number,
  factor: number,
  out: Float64Array,
): void {
  writeInfluence(out, values, moments.mean, 1 / populationSd(moments), phi, factor, 0);
}

/** n times the variance of a Sharpe ratio, for independent returns of this shape (Mertens). */
export function shapeVariance(sharpe: number, skew = 0, kurtosis = 3): number {
  return 1 - skew * sharpe + ((kurtosis - 1) / 4) * sharpe * sharpe;
}

function populationSd({ sd, count }: Moments): number {
  return sd * Math.sqrt((count - 1) / count);
}
