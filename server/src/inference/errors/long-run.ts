import type { ErrorOptions, VarianceEstimate } from '../estimates';
import { checkedVariance, checkLag, lagWindow, windowedProducts } from './lag-windows';
import { fitSerialDependence } from './prewhitening';
import { centred, dot, scaleToLength } from '../../numeric/vectors';

export { andrewsBandwidth, defaultLag } from './lag-windows';

/**
 * n times the variance of the mean of any series without gaps, such as an influence function.
 * `normal` and `elliptical` say nothing of such a series, and count as `iid`.
 */
export function longRunVariance(
  series: Float64Array,
  options: ErrorOptions,
  subject = 'the estimate',
): VarianceEstimate {
  const n = series.length;
  checkLag(options, n);
  const deviations = centred(series);
  if (options.errors === 'robust') return robustVariance(deviations);
  const smoothed = lagWindow(options, n, [deviations]).smooth(deviations);
  const variance = checkedVariance(dot(deviations, smoothed) / n, subject, options);
  return { variance, degreesOfFreedom: Infinity };
}

/** Rows of n times the covariance of the means. With `box` it may not be positive definite. */
export function longRunCovariance(
  series: readonly Float64Array[],
  options: ErrorOptions,
): Float64Array[] {
  const n = series[0].length;
  checkLag(options, n);
  const deviations = series.map(centred);
  if (options.errors === 'robust') {
    for (const values of deviations) {
      scaleToLength(values, Math.sqrt(n * robustVariance(values).variance));
    }
  }
  const products = windowedProducts(deviations, lagWindow(options, n, deviations));
  return products.map((row) => row.map((product) => product / n));
}

/** Leaves `deviations` prewhitened. */
function robustVariance(deviations: Float64Array): VarianceEstimate {
  const freedom = deviations.length - 1;
  const plain = dot(deviations, deviations) / freedom;
  const { ratio, uncertainty } = fitSerialDependence(deviations);
  // Satterthwaite: the log of a chi-square with ν degrees of freedom has variance about 2/ν.
  return {
    variance: plain * ratio,
    degreesOfFreedom: Math.max(1, 2 / (uncertainty + 2 / freedom)),
  };
}
