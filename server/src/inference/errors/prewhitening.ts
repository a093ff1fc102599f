import { sumProducts, sumWindows, writeWhitened } from '../../numeric/passes';

const MAX_AUTOCORRELATION = 0.97;
const MIN_AUTOCORRELATION = -0.7;

/** Slow dependence counts not at all up to this many standard errors, and in full one later. */
const SLOW_DEPENDENCE_FROM = 1.5;

/** How many times longer the second horizon of slow dependence is. */
export const SLOWER = 3;

/** How serial dependence changes the variance of a series' mean. */
export interface SerialDependence {
  /** At lag one, corrected for its bias. */
  readonly autocorrelation: number;
  /** The long-run variance over the plain one. */
  readonly ratio: number;
  /** The sampling variance of log(ratio). */
  readonly uncertainty: number;
  /** What the residuals suggest multiplying the variance by, for dependence over about √n lags. */
  readonly slowRatio: number;
  /** The same over `SLOWER` times as many lags. One series alone says little about it. */
  readonly slowerRatio: number;
  /** The part of `slowRatio` that `ratio` includes. */
  readonly slowAllowance: number;
  /** The Euclidean length of the AR(1) residuals. */
  readonly residualLength: number;
}

const NO_DEPENDENCE = {
  autocorrelation: 0,
  ratio: 1,
  uncertainty: 0,
  slowRatio: 1,
  slowerRatio: 1,
  slowAllowance: 1,
  residualLength: 0,
};

/**
 * An AR(1) fit, widened where its residuals still show slow dependence. Always allowing for long
 * lags would cost most of the degrees of freedom, and returns seldom need it.
 * `series` has mean zero and no gaps, and is left prewhitened.
 */
export function fitSerialDependence(series: Float64Array): SerialDependence {
  const n = series.length;
  const squares = sumProducts(series, series);
  if (!(squares > 0)) return NO_DEPENDENCE;
  const sample = sumProducts(series.subarray(1), series) / squares;
  // A negative figure narrows the error, so a short sample is not trusted with much of one.
  const least = Math.max(MIN_AUTOCORRELATION, -n / 100);
  const phi = Math.min(Math.max(sample + (1 + 4 * sample) / n, least), MAX_AUTOCORRELATION);
  const residualSquares = writeWhitened(series, series, phi);

  const width = Math.round(Math.sqrt(n));
  const slowRatio = squaredSums(series, width) / residualSquares;
  const belief = beliefIn(evidenceOfSlowRatio(slowRatio, slowUncertainty(n)));
  const slowAllowance = slowRatio ** belief;
  const fastUncertainty = 4 / (n * (1 - phi * phi));
  // The ratio is convex in φ, so noise in φ would raise it on average.
  const fastRatio = (1 + phi) / (1 - phi) / (1 + 2 / n);
  return {
    autocorrelation: phi,
    ratio: fastRatio * slowAllowance,
    uncertainty: fastUncertainty + belief * slowUncertainty(n),
    slowRatio,
    slowerRatio:
      2 * SLOWER * width > n ? slowRatio : squaredSums(series, SLOWER * width) / residualSquares,
    slowAllowance,
    residualLength: Math.sqrt(residualSquares),
  };
}

/** The sampling variance of log(slowRatio) in a series of this length. */
export function slowUncertainty(observations: number): number {
  return 4 / (3 * Math.sqrt(observations));
}

/** How many standard errors a variance ratio is above one. */
export function evidenceOfSlowRatio(ratio: number, uncertainty: number): number {
  return ratio > 0 ? Math.log(ratio) / Math.sqrt(uncertainty) : -Infinity;
}

/** From 0, where chance would explain the evidence, to 1 a standard error later. */
export function beliefIn(evidence: number): number {
  return Math.min(Math.max(evidence - SLOW_DEPENDENCE_FROM, 0), 1);
}

/** The squares of sums of `width` neighbours, scaled to equal the plain squares if independent. */
function squaredSums(series: Float64Array, width: number): number {
  return sumWindows(series, width) / (width * (1 - width / series.length));
}

/** Moves the values that are not NaN to the front, and returns that part. */
export function closeGaps(series: Float64Array): Float64Array {
  let count = 0;
  for (let row = 0; row < series.length; row++) {
    if (!Number.isNaN(series[row])) series[count++] = series[row];
  }
  return series.subarray(0, count);
}
