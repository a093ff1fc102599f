import {
  vechLength,
  withCholeskyConstraints,
  zeroMeanRows,
  type CholeskyConstraints,
} from '../../inference/portfolio/cholesky-constraints';
import { reducedRankCoefficient } from '../../inference/portfolio/reduced-rank';
import {
  checkedSpan,
  checkLength,
  type Baskets,
  type Moments,
  type Sample,
} from '../../inference/portfolio/sample';
import { markowitzCoefficient, type Coefficient } from '../../inference/portfolio/weights';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { identity } from '../../numeric/linear-algebra';
import type { Arguments } from '../parameters';
import type { Dataset } from '../values';
import { checkCount, checkSymmetric, checkWidth, refuse } from '../argument-checks';
import { basketsOf, HEDGE, portfoliosParameter, WITHIN, type Portfolios } from './inputs';
import type { Universe } from './universe';

export const CONSTRAINT_PARAMETERS = {
  hedge: HEDGE,
  within: WITHIN,
  rank: {
    type: 'integer',
    optional: true,
    atLeast: 2,
    doc: 'Keeps this many components of the second moment Θ. The constant and each feature count as one.',
  },
  zero_mean: portfoliosParameter(
    'Assets, or rows of weights, that are known to have no mean and not to depend on the features.',
  ),
  cholesky: {
    type: 'matrix',
    optional: true,
    doc: 'Linear constraints on the lower Cholesky factor of Θ, listed by column.',
  },
  cholesky_equals: {
    type: 'numbers',
    optional: true,
    doc: 'The value of each constraint. Zero by default.',
  },
  cholesky_at_most: {
    type: 'number',
    optional: true,
    doc: 'An upper bound on a single constraint, in place of a value.',
  },
  cholesky_weighting: {
    type: 'matrix',
    optional: true,
    doc: 'The metric in which the factor is moved least. The identity by default.',
  },
} as const;

type ConstraintArguments = Arguments<typeof CONSTRAINT_PARAMETERS> & { readonly data: Dataset };

export interface Estimator {
  readonly coefficient: Coefficient;
  whitening(): Float64Array[];
  /** How many baskets it could hold, how many of them freely, and how many weights follow the means. */
  readonly assets: number;
  readonly freeAssets: number;
  readonly parameters: number;
  readonly descriptions: string[];
  readonly assumptions: string[];
  readonly cautions: string[];
}

export function estimatorOf(
  sample: Sample,
  universe: Universe,
  args: ConstraintArguments,
): Estimator {
  const expand = (given: Portfolios | undefined, parameter: string) =>
    given && universe.expand(basketsOf(args.data, given, parameter));
  const zeroMean = expand(args.zero_mean, 'zero_mean');
  const onFactor = choleskyConstraintsOf(sample, args, zeroMean);
  if (args.rank !== undefined) return reducedRank(sample, args.rank, args);

  const within =
    expand(args.within, 'within') ??
    universe.expand({ rows: identity(args.data.series.length), names: args.data.names });
  const hedge = expand(args.hedge, 'hedge');
  // The Cholesky factor is that of all the columns, whether or not they are held.
  if (onFactor) checkedSpan(sample);
  const { whitening, cautions } = checkedSpan(sample, within);
  const estimate = (moments: Moments) => markowitzCoefficient(moments, { within, hedge });
  const freeAssets = within.rows.length - (hedge?.rows.length ?? 0);
  const knownMeans = args.within || hedge ? 0 : (zeroMean?.rows.length ?? 0);
  return {
    coefficient: onFactor ? withCholeskyConstraints(sample, onFactor, estimate) : estimate(sample),
    whitening,
    assets: within.rows.length,
    freeAssets,
    parameters: (freeAssets - knownMeans) * sample.features,
    descriptions: [
      args.within && `within ${counted(within.rows.length, 'basket')}`,
      hedge && counted(hedge.rows.length, 'hedge'),
      onFactor && `${counted(onFactor.rows.length, 'constraint')} on the Cholesky factor`,
    ].filter((text) => text !== undefined),
    assumptions: onFactor ? ['The constraints on the Cholesky factor are true.'] : [],
    cautions,
  };
}

const LEAST_FEATURE_SHARE = 0.9;
const CLEAR_GAP_ERRORS = 3;

function reducedRank(sample: Sample, rank: number, args: ConstraintArguments): Estimator {
  refuse(args, ['hedge', 'within', 'zero_mean', 'cholesky'], 'cannot be combined with rank');
  checkLength(sample, sample.names);
  const coefficient = reducedRankCoefficient(sample, rank);
  if (coefficient.featureShare < LEAST_FEATURE_SHARE) {
    throw new InputError(
      'At this rank the components that are dropped hold the constant or a feature, so the weights would mean nothing. Use a higher rank, or returns in decimals and features of size one or more.',
      'rank',
    );
  }
  const freeAssets = rank - sample.features;
  return {
    coefficient,
    whitening: () => coefficient.whitening,
    assets: sample.theta.length - sample.features,
    freeAssets,
    parameters: freeAssets * sample.features,
    descriptions: [`rank ${rank}`],
    assumptions: ['The last component kept is clearly larger than the first one dropped.'],
    // The log of a ratio of two eigenvalues has a standard error of about 2/√n.
    cautions:
      coefficient.nextRatio > Math.exp((-2 * CLEAR_GAP_ERRORS) / Math.sqrt(sample.observations))
        ? [
            `Components ${rank} and ${rank + 1} are too close to tell apart, so the weights are unstable and their errors rough. Try another rank.`,
          ]
        : [],
  };
}

function choleskyConstraintsOf(
  sample: Sample,
  args: ConstraintArguments,
  zeroMean: Baskets | undefined,
): CholeskyConstraints | undefined {
  const { cholesky: given = [], cholesky_at_most: bound, cholesky_weighting: weighting } = args;
  if (!args.cholesky) {
    refuse(args, ['cholesky_equals', 'cholesky_at_most'], 'applies only with cholesky');
  }
  if (!args.cholesky && !zeroMean) {
    refuse(args, ['cholesky_weighting'], 'applies only with cholesky or zero_mean');
    return undefined;
  }
  const entries = vechLength(sample.theta.length);
  if (args.cholesky) checkWidth(given, entries, 'entry of the factor’s triangle', 'cholesky');
  if (weighting) checkSymmetric(weighting, entries, 'cholesky_weighting');
  const rows = [...given, ...(zeroMean ? zeroMeanRows(sample, zeroMean.rows) : [])];
  if (bound !== undefined) {
    if (rows.length > 1 || args.cholesky_equals) {
      throw new InputError('An upper bound must be the only constraint.', 'cholesky_at_most');
    }
    return { rows, targets: [bound], weighting, inequality: true };
  }
  if (args.cholesky_equals) {
    checkCount(args.cholesky_equals, given.length, 'row of cholesky', 'cholesky_equals');
  }
  return { rows, targets: rows.map((_, row) => args.cholesky_equals?.[row] ?? 0), weighting };
}
