import { checkpoint } from '../../base/cancellation';
import { apply, matrixOf } from '../../numeric/linear-algebra';
import { addScaled, centred, dot, median } from '../../numeric/vectors';
import { Traces, type Gradient } from './gradient';
import type { Sample } from './sample';

/** How the returns' law scales each part of the variance. Independent normal returns have 1, 1, 0. */
export interface ReturnLaw {
  /** The part that comes from the means. */
  readonly mean: number;
  /** The part that comes from the covariance. */
  readonly covariance: number;
  /** The part that comes from all variances rising and falling together. */
  readonly scale: number;
}

/** Theorem 3.6 of the Markowitz paper. */
export function ellipticalLaw(kurtosisFactor: number): ReturnLaw {
  return { mean: 1, covariance: kurtosisFactor, scale: kurtosisFactor - 1 };
}

/** Lemma 3.13, with constant means and Ψᵢⱼ = σᵢ·σⱼ·ρ^|i − j| rescaled to a trace of n. */
export function matrixNormalLaw(autocorrelation: number, volatilities: Float64Array): ReturnLaw {
  const n = volatilities.length;
  const meanVariance = dot(volatilities, volatilities) / n;
  const variances = volatilities.map((volatility) => volatility ** 2 / meanVariance);
  return {
    mean: decayingSum(variances.map(Math.sqrt), autocorrelation) / n,
    covariance: decayingSum(variances, autocorrelation ** 2) / n,
    scale: 0,
  };
}

/** Σᵢⱼ valuesᵢ · valuesⱼ · decay^|i − j|. */
function decayingSum(values: Float64Array, decay: number): number {
  let [sum, earlier] = [0, 0];
  for (const value of values) {
    sum += value * (value + 2 * earlier);
    earlier = decay * (earlier + value);
  }
  return sum;
}

/** κ: the median kurtosis of the columns, over three. */
export function kurtosisFactorOf(columns: readonly Float64Array[]): number {
  const kurtoses = columns.map((values) => {
    const squares = centred(values).map((deviation) => deviation ** 2);
    return (values.length * dot(squares, squares)) / squares.reduce((a, b) => a + b) ** 2;
  });
  return median(kurtoses.filter(Number.isFinite)) / 3;
}

/** Gives the two uncorrelated parts of n times the covariance of figures i and j. */
export function parametricCovariance(
  { theta }: Sample,
  gradients: readonly Gradient[],
  law: ReturnLaw,
): (i: number, j: number) => { fromMean: number; fromCovariance: number } {
  const mean = theta[0];
  const covariance = matrixOf(mean.length, mean.length, (i, j) => theta[i][j] - mean[i] * mean[j]);
  const traces = new Traces(gradients, covariance);
  // 2·G·μ: the figure's slope on a row's deviation from the mean.
  const slopes = gradients.map((gradient) => {
    checkpoint();
    const slope = new Float64Array(mean.length);
    for (const { weight, left, right } of gradient) {
      addScaled(slope, left, weight * dot(right, mean));
      addScaled(slope, right, weight * dot(left, mean));
    }
    return slope;
  });
  const risks = slopes.map((slope) => apply(covariance, slope));
  return (i, j) => {
    checkpoint();
    const [g, h] = [gradients[i], gradients[j]];
    return {
      fromMean: law.mean * dot(slopes[i], risks[j]),
      fromCovariance:
        2 * law.covariance * traces.double(g, h) + law.scale * traces.single(g) * traces.single(h),
    };
  };
}
