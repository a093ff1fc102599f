import type { Moments } from './moments';

/** Writes z = (x − mean) / sd, with the sd over n, and 0 in gaps. */
export function fillStandardised(values: Float64Array, moments: Moments, out: Float64Array): void {
  const { mean } = moments;
  const scale = 1 / populationSd(moments);
  for (let row = 0; row < values.length; row++) {
    const z = (values[row] - mean) * scale;
    out[row] = Number.isNaN(z) ? 0 : z;
  }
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
  const { mean } = moments;
  const scale = 1 / populationSd(moments);
  const half = (mean * scale) / 2;
  for (let row = 0; row < values.length; row++) {
    const z = (values[row] - mean) * scale;
    // As one expression, V8 would box every value.
    if (Number.isNaN(z)) out[row] = gap;
    else out[row] = z - half * (z * z - 1);
  }
}

/** Writes `factor` times the AR(1) residuals of ψ, stepping over gaps, in one pass for speed. */
export function fillResiduals(
  values: Float64Array,
  moments: Moments,
  phi: number,
  factor: number,
  out: Float64Array,
): void {
  const { mean } = moments;
  const scale = 1 / populationSd(moments);
  const half = (mean * scale) / 2;
  let previous = 0;
  for (let row = 0; row < values.length; row++) {
    const z = (values[row] - mean) * scale;
    if (Number.isNaN(z)) {
      out[row] = 0;
    } else {
      const influence = z - half * (z * z - 1);
      out[row] = factor * (influence - phi * previous);
      previous = influence;
    }
  }
}

/** n times the variance of a Sharpe ratio, for independent returns of this shape (Mertens). */
export function shapeVariance(sharpe: number, skew = 0, kurtosis = 3): number {
  return 1 - skew * sharpe + ((kurtosis - 1) / 4) * sharpe * sharpe;
}

function populationSd({ sd, count }: Moments): number {
  return sd * Math.sqrt((count - 1) / count);
}
