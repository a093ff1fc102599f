import { checkpoint } from '../../base/cancellation';
import { innerProducts } from '../../numeric/kernels/products';
import { sumProducts } from '../../numeric/passes';
import { fillInfluence, fillResiduals, fillStandardised, shapeVariance } from './influence';
import { combinedInfluence } from './kernel-model';
import { longRunVariance } from './long-run';
import { nonZeroIndices, type CovarianceModel, type Sample } from './model';
import { momentsOf, type Moments } from './moments';
import { closeGaps, fitSerialDependence, type SerialDependence } from './prewhitening';
import { addScaled, scaleToLength } from '../../numeric/vectors';

const known = new WeakMap<Float64Array, SerialDependence>();

/** Of the influence function of a series' Sharpe ratio, over its own observations. Remembered. */
export function serialDependenceOf(values: Float64Array, buffer?: Float64Array): SerialDependence {
  let fit = known.get(values);
  if (!fit) {
    const moments = momentsOf(values);
    const influence = buffer ?? new Float64Array(values.length);
    fillInfluence(values, moments, influence, NaN);
    fit = fitSerialDependence(moments.count < values.length ? closeGaps(influence) : influence);
    known.set(values, fit);
  }
  return fit;
}

/** By the Edgeworth expansion, a test's error has two thirds of the skew term of Mertens' form. */
const MOST_CREDIT = 2 / 3;

/** The credit is halved where observations over kurtosis is this low. */
const HALF_CREDIT_AT = 15;

/**
 * Mertens' variance, times n. Only part of any fall below the normal variance is credited: a lucky
 * sample also looks positively skewed, the more so when a few periods hold all its risk.
 */
export function cautiousShapeVariance(
  sharpe: number,
  { count, skew, kurtosis }: Pick<Moments, 'count' | 'skew' | 'kurtosis'>,
): number {
  const [observed, normal] = [shapeVariance(sharpe, skew, kurtosis), shapeVariance(sharpe)];
  if (observed >= normal) return observed;
  const credit = (MOST_CREDIT * count) / (count + HALF_CREDIT_AT * kurtosis);
  return normal + credit * (observed - normal);
}

/** The delta method on prewhitened influence functions, with degrees of freedom for the fit. */
export function robustModel(sample: Sample): CovarianceModel {
  const { columns, moments, sharpes, rowCount } = sample;
  const buffer = new Float64Array(rowCount);
  const fits = columns.map((values) => {
    checkpoint();
    return serialDependenceOf(values, buffer);
  });
  const standardErrors = sharpes.map((sharpe, j) =>
    Math.sqrt((cautiousShapeVariance(sharpe, moments[j]) * fits[j].ratio) / moments[j].count),
  );
  // The ζ²/2 in the variance already does the work of Student's n − 1, so only the fit counts.
  const degreesOfFreedom = Float64Array.from(fits, ({ uncertainty }, j) =>
    Math.max(1, Math.min(2 / uncertainty, moments[j].count - 1)),
  );

  function residuals(j: number, out: Float64Array, length: number): Float64Array {
    checkpoint();
    const { autocorrelation, residualLength } = fits[j];
    if (residualLength > 0) {
      fillResiduals(columns[j], moments[j], autocorrelation, length / residualLength, out);
    } else {
      // A series of two values can have no influence at all. Its returns then stand in.
      fillStandardised(columns[j], moments[j], out);
      scaleToLength(out, length);
    }
    return out;
  }

  return {
    standardErrors,
    degreesOfFreedom,
    covarianceWith(weights) {
      const total = new Float64Array(rowCount);
      for (const j of nonZeroIndices(weights)) {
        addScaled(total, residuals(j, buffer, standardErrors[j]), weights[j]);
      }
      return standardErrors.map((error, j) => sumProducts(total, residuals(j, buffer, error)));
    },
    covarianceMatrix() {
      const all = columns.map((_, j) =>
        residuals(j, new Float64Array(rowCount), standardErrors[j]),
      );
      return innerProducts(all, all);
    },
    contrast(weights) {
      const held = nonZeroIndices(weights);
      if (held.length === 0) return { variance: 0, degreesOfFreedom: Infinity };
      if (held.length === 1) {
        const [j] = held;
        const variance = (weights[j] * standardErrors[j]) ** 2;
        return { variance, degreesOfFreedom: degreesOfFreedom[j] };
      }
      // A difference has its own dependence, which the fits to its parts need not show.
      const influence = combinedInfluence(sample, weights).filter((_, row) =>
        held.some((j) => !Number.isNaN(columns[j][row])),
      );
      const longRun = longRunVariance(influence, sample.options);
      const fewest = held.reduce((least, j) => Math.min(least, moments[j].count), Infinity);
      return {
        variance: longRun.variance * influence.length,
        degreesOfFreedom: Math.max(1, (longRun.degreesOfFreedom * fewest) / influence.length),
      };
    },
    fillLoadings: (index, out) => void residuals(index, out, 1),
    loadingSources: columns,
  };
}
