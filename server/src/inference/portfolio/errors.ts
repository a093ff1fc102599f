import { autocorrelationOf } from '../single/dependence';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatFixed } from '../../base/format';
import { matrixOf } from '../../numeric/linear-algebra';
import { centred, dot } from '../../numeric/vectors';
import { checkedVariance, checkLag, lagWindow, windowedProducts } from '../errors/lag-windows';
import { defaultLag, longRunCovariance, longRunVariance } from '../errors/long-run';
import { ERROR_MODELS, type ErrorOptions, type VarianceEstimate } from '../estimates';
import { vechLength } from './cholesky-constraints';
import { regressionShares, shareOf, type Shares } from './covariance-share';
import { influenceOf, project, type Gradient } from './gradient';
import {
  ellipticalLaw,
  kurtosisFactorOf,
  matrixNormalLaw,
  parametricCovariance,
  type ReturnLaw,
} from './parametric-errors';
import { productsOf, type Sample } from './sample';

export const PORTFOLIO_ERROR_MODELS = [...ERROR_MODELS, 'matrix_normal'] as const;

export interface PortfolioErrorOptions {
  readonly errors: (typeof PORTFOLIO_ERROR_MODELS)[number];
  readonly lag?: number;
  /** For `matrix_normal`. Estimated when absent. */
  readonly autocorrelation?: number;
  /** For `matrix_normal`: each row's volatility, in any unit. */
  readonly volatilities?: Float64Array;
}

/** The sampling errors of some figures, by their place in the list of gradients. */
export interface SamplingErrors {
  /** Completes "with …". */
  readonly description: string;
  readonly cautions: readonly string[];
  /** `subject` names the figure in an error. */
  variance(index: number, subject: string): VarianceEstimate;
  /** Of the first `count` figures. */
  covariance(count: number): Float64Array[];
  /** For the first `count` figures, the share of variance that error in the covariance explains. */
  covarianceShares(count: number): Shares;
}

/** A row that alone decides a weight has a leverage of one. */
const MOST_LEVERAGE = 0.95;

/** `whitening` gives the directions that the fit used, from which each row's leverage follows. */
export function samplingErrors(
  sample: Sample,
  gradients: readonly Gradient[],
  options: PortfolioErrorOptions,
  whitening: () => Float64Array[],
): SamplingErrors {
  const { errors, lag } = options;
  if (errors !== 'matrix_normal') checkLag({ errors, lag }, sample.observations);
  else if (lag !== undefined) {
    throw new InputError('"matrix_normal" errors take autocorrelation, not lag.', 'lag');
  }
  if (errors === 'robust') return robustErrors(sample, gradients, whitening());
  if (errors !== 'normal' && errors !== 'elliptical' && errors !== 'matrix_normal') {
    return windowErrors(sample, gradients, { errors, lag });
  }
  if (sample.features > 1 || !sample.hasConstant) {
    throw new InputError(
      `"${errors}" errors describe returns with a constant mean, so they do not suit features or the floating and mixed models. Use "iid" or "robust".`,
      'errors',
    );
  }
  return parametricErrors(sample, gradients, lawOf(sample, options));
}

function lawOf({ columns, observations }: Sample, options: PortfolioErrorOptions) {
  if (options.errors === 'normal') return { law: ellipticalLaw(1), description: 'normal errors' };
  if (options.errors === 'elliptical') {
    const factor = kurtosisFactorOf(columns.slice(1));
    const description = `elliptical errors (kurtosis factor ${formatFixed(factor)})`;
    return { law: ellipticalLaw(factor), description };
  }
  const rho = options.autocorrelation ?? autocorrelationOf(columns.slice(1)).value;
  return {
    law: matrixNormalLaw(rho, options.volatilities ?? new Float64Array(observations).fill(1)),
    description: `matrix-normal errors (autocorrelation ${formatFixed(rho)})`,
  };
}

function parametricErrors(
  sample: Sample,
  gradients: readonly Gradient[],
  { law, description }: { law: ReturnLaw; description: string },
): SamplingErrors {
  const parts = parametricCovariance(sample, gradients, law);
  const total = (i: number, j: number) => {
    const { fromMean, fromCovariance } = parts(i, j);
    return (fromMean + fromCovariance) / sample.observations;
  };
  return {
    description,
    cautions: [],
    variance: (i) => ({ variance: Math.max(0, total(i, i)), degreesOfFreedom: Infinity }),
    covariance: (count) => matrixOf(count, count, total),
    covarianceShares: (count) => ({
      shares: Array.from({ length: count }, (_, i) =>
        shareOf(parts(i, i).fromCovariance / sample.observations, total(i, i)),
      ),
      cautions: [],
    }),
  };
}

/** The paper's estimators: one window for every figure, with the conventions of R's sandwich. */
function windowErrors(
  sample: Sample,
  gradients: readonly Gradient[],
  options: ErrorOptions,
): SamplingErrors {
  const n = sample.observations;
  const influence = influenceOf(gradients, sample.columns);
  const series = (i: number) => centred(influence(gradients[i]));
  const window = lagWindow(options, n, productsOf(sample.columns));
  const divisor = n * (n - spentFreedom(sample, options));
  const first = (count: number) => Array.from({ length: count }, (_, i) => series(i));
  const width = options.errors === 'andrews' ? `bandwidth ${formatFixed(window.lag, 1)}` : null;
  return {
    description: `${options.errors} errors${options.errors === 'iid' ? '' : ` (${width ?? `lag ${window.lag}`})`}`,
    cautions:
      window.lag > n / 10
        ? [
            `The errors' window spans ${formatCount(window.lag)} of ${counted(n, 'row')}, so they are unreliable and often too small. Use "robust" errors or a shorter lag.`,
          ]
        : [],
    variance(i, subject) {
      const values = series(i);
      const variance = dot(values, window.smooth(values)) / divisor;
      return { variance: checkedVariance(variance, subject, options), degreesOfFreedom: Infinity };
    },
    covariance: (count) =>
      windowedProducts(first(count), window).map((row) => row.map((sum) => sum / divisor)),
    covarianceShares: (count) => regressionShares(sample, first(count), window),
  };
}

/** sandwich counts every entry of Θ as fitted, which would use up the sample where Θ is large. */
function spentFreedom({ theta, observations }: Sample, { errors }: ErrorOptions): number {
  if (errors !== 'andrews') return errors === 'iid' ? 1 : 0;
  const entries = vechLength(theta.length);
  return entries <= observations / 10 ? entries : Math.min(theta.length, observations / 2);
}

/** A fit is drawn towards its extreme rows, so their influence is raised to make up for it. */
function robustErrors(
  sample: Sample,
  gradients: readonly Gradient[],
  whitening: readonly Float64Array[],
): SamplingErrors {
  const n = sample.observations;
  const leverages = new Float64Array(n);
  for (const scores of project(whitening, sample.columns)) {
    for (let row = 0; row < n; row++) leverages[row] += scores[row] ** 2 / n;
  }
  const raises = leverages.map((leverage) => (1 - Math.min(leverage, MOST_LEVERAGE)) ** -0.5);
  const influence = influenceOf(gradients, sample.columns);
  const series = (i: number) =>
    centred(influence(gradients[i])).map((value, row) => value * raises[row]);
  const first = (count: number) => Array.from({ length: count }, (_, i) => series(i));
  return {
    description: 'robust errors',
    cautions: [],
    variance(i) {
      const { variance, degreesOfFreedom } = longRunVariance(series(i), { errors: 'robust' });
      return {
        variance: variance / n,
        degreesOfFreedom: Math.min(degreesOfFreedom, n - whitening.length),
      };
    },
    covariance: (count) =>
      longRunCovariance(first(count), { errors: 'robust' }).map((row) => row.map((x) => x / n)),
    covarianceShares: (count) =>
      regressionShares(
        sample,
        gradients.slice(0, count).map((gradient) => centred(influence(gradient))),
        lagWindow({ errors: 'newey_west', lag: defaultLag(n) }, n, []),
      ),
  };
}
