// Section 2.2 and Appendix A of Frahm, "An Intersection–Union Test for the Sharpe Ratio".
import { longRunVariance } from '../errors/long-run';
import { computeMoments } from '../errors/moments';
import type { ErrorOptions } from '../estimates';
import { logVolatilityOf } from './performance';
import type { Estimate } from './sampling';

interface MomentError extends Estimate {
  /** The variance with serial dependence over the variance without. */
  readonly varianceRatio: number;
}

/** The mean and the standard deviation of a series without gaps, each with its error. */
export function momentErrors(values: Float64Array, options: ErrorOptions, name: string) {
  const { count, mean, sd } = computeMoments(values);
  const errorOf = (estimate: number, influence: Float64Array, subject: string): MomentError => {
    const { variance, degreesOfFreedom } = longRunVariance(influence, options, subject);
    return withRatio(estimate, Math.sqrt(variance / count), degreesOfFreedom, influence);
  };
  const spread = sd * Math.sqrt((count - 1) / count);
  const squares = values.map((value) => (value - mean) ** 2 / (2 * spread));
  const ofMean = errorOf(mean, values, `the mean of ${name}`);
  if (options.errors === 'normal') {
    return {
      mean: ofMean,
      sd: { estimate: sd, se: spread / Math.sqrt(2 * count), df: Infinity, varianceRatio: 1 },
    };
  }
  if (options.errors !== 'robust') {
    return { mean: ofMean, sd: errorOf(sd, squares, `the volatility of ${name}`) };
  }
  const log = logVolatilityOf(values);
  return { mean: ofMean, sd: withRatio(sd, sd * log.se, log.df, squares) };
}

function withRatio(estimate: number, se: number, df: number, influence: Float64Array): MomentError {
  const independent = longRunVariance(influence, { errors: 'iid' }).variance / influence.length;
  return { estimate, se, df, varianceRatio: independent > 0 ? se ** 2 / independent : 1 };
}
