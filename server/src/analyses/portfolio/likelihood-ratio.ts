import {
  checkTermCount,
  fullMatrix,
  likelihoodRatioTest,
  precisionMatrix,
  weightMatrix,
  type PrecisionConstraint,
} from '../../inference/portfolio/likelihood-ratio';
import { kurtosisFactorOf } from '../../inference/portfolio/parametric-errors';
import { everyAsset, Regression } from '../../inference/portfolio/sample';
import { markowitzCoefficient } from '../../inference/portfolio/weights';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPValue, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL, type Arguments } from '../parameters';
import type { Dataset } from '../values';
import { TEST_FIELDS } from '../wording';
import { fit, returnsOf } from './fitted';
import { keyed } from '../../base/collections';
import { checkCount, checkWidth, refuse } from '../argument-checks';
import { basketsOf, DATA } from './inputs';
import {
  autocorrelationCautions,
  crowdingCautions,
  FIELDS,
  INDEPENDENT_NORMAL,
  MARKOWITZ_PAPER,
} from './wording';

const PARAMETERS = {
  data: DATA,
  zero: { type: 'names', optional: true, doc: 'Assets whose weight is zero under the null.' },
  weights: {
    type: 'weights',
    optional: true,
    doc: 'Weights under the null, in the scale of Σ⁻¹μ: a list, or some by name.',
  },
  combinations: {
    type: 'matrix',
    optional: true,
    doc: 'Rows that combine the weights, such as `[[1, -1, 0]]` for two equal ones.',
  },
  unrelated: {
    type: 'names',
    optional: true,
    doc: 'Assets that are uncorrelated given the rest.',
  },
  matrices: {
    type: 'matrix',
    optional: true,
    doc: 'Stacked matrices A that constrain tr(AΘ⁻¹). The constant comes first, then the assets.',
  },
  equals: {
    type: 'numbers',
    optional: true,
    doc: 'The values of `combinations`, then of `matrices`. Zero by default.',
  },
  level: LEVEL,
} as const;

type TestArguments = Arguments<typeof PARAMETERS>;

export const likelihoodRatio = defineAnalysis({
  name: 'likelihood_ratio',
  topic: 'portfolio',
  question: 'Do the data reject these weights, or these zeros in the precision matrix?',
  documentation:
    'Tests any linear constraints on the Markowitz weights and the precision matrix at once. ' +
    'It is for large samples of normal returns: fat tails make it reject too often, above ' +
    'all for `unrelated`.',
  source: `${MARKOWITZ_PAPER}.`,
  example: 'show likelihood_ratio(load("results/assets.csv"), zero: ["gold", "credit"])',
  parameters: PARAMETERS,
  returns: 'result',
  fields: {
    statistic: 'Minus twice the log of the likelihood ratio.',
    df: 'The number of constraints.',
    p_value: TEST_FIELDS.p_value,
    rows: 'For each constraint: its `name`, `estimate`, value under the `null` and Lagrange `multiplier`.',
    weights: 'The most likely Markowitz weights under the null, by name.',
    means: 'The most likely mean returns per period under the null, by name.',
    iterations: 'How many Newton steps it took.',
    ...FIELDS,
  },
  run(args) {
    const { data, level } = args;
    const constraints = constraintsOf(args);
    const fitted = fit(data);
    const { sample, cautions } = fitted;
    const test = likelihoodRatioTest(sample, constraints);
    const underNull = { features: 1, theta: test.theta };
    const within = everyAsset(sample);
    const [weights] = markowitzCoefficient(underNull, { within }).weights;
    const [free] = markowitzCoefficient(sample, { within }).weights;
    const givenUp = free.map((weight, j) => weight - weights[j]);
    const df = constraints.length;
    return {
      conclusion: `The data ${test.pValue < 1 - level ? 'reject' : 'do not reject'} the ${df === 1 ? 'constraint' : 'constraints'} on ${listNames(constraints.map(({ name }) => name))}: χ² = ${formatFixed(test.statistic)} on ${counted(df, 'degree')} of freedom, ${formatPValue(test.pValue)}.`,
      method: 'Likelihood ratio test, by Newton’s method',
      assumptions: [INDEPENDENT_NORMAL, 'The constraints were chosen before the data were seen.'],
      cautions: [
        ...cautions,
        ...autocorrelationCautions(fitted, returnsOf(fitted, givenUp)),
        ...(args.unrelated || args.matrices ? fatTailCautions(sample.columns.slice(1)) : []),
        ...crowdingCautions(sample.observations, data.series.length, 'the p-value is too small'),
      ],
      statistic: test.statistic,
      df,
      p_value: test.pValue,
      rows: constraints.map(({ name, target }, c) => ({
        name,
        estimate: test.estimates[c],
        null: target,
        multiplier: test.multipliers[c],
      })),
      weights: keyed(data.names, weights),
      means: keyed(data.names, new Regression(underNull).slopes[0]),
      iterations: test.iterations,
      assets: data.series.length,
      level,
      observations: sample.observations,
      periods_per_year: data.periodsPerYear,
    };
  },
});

/** At this kurtosis factor a 5% test of a precision entry rejects about 9% of the time. */
const FAT_TAILS_FROM = 1.3;

function fatTailCautions(columns: readonly Float64Array[]): string[] {
  const factor = kurtosisFactorOf(columns);
  return factor < FAT_TAILS_FROM
    ? []
    : [
        `The returns have fat tails, which make a test of the precision matrix reject too often. Its statistic may be about ${formatFixed(factor, 1)} times too large.`,
      ];
}

function constraintsOf(args: TestArguments): PrecisionConstraint[] {
  const { data, zero, weights, unrelated } = args;
  const constraints = [
    ...(zero ? onWeights(data, zero, []) : []),
    ...(weights ? givenWeights(data, weights) : []),
    ...(unrelated ? onPairs(data, unrelated) : []),
    ...general(args),
  ];
  if (constraints.length > 0) return constraints;
  throw new InputError('Say what to test with zero, weights, combinations, unrelated or matrices.');
}

function onWeights(data: Dataset, assets: readonly string[], targets: readonly number[]) {
  const { rows, names } = basketsOf(data, assets, 'weights');
  return rows.map((row, j) => ({
    name: names[j],
    matrix: weightMatrix(row),
    target: targets[j] ?? 0,
  }));
}

function givenWeights(data: Dataset, weights: NonNullable<TestArguments['weights']>) {
  if (Array.isArray(weights)) {
    checkCount(weights, data.series.length, 'asset', 'weights');
    return onWeights(data, data.names, weights);
  }
  return Object.entries(weights).flatMap(([pattern, weight]) =>
    onWeights(data, [pattern], []).map((constraint) => ({ ...constraint, target: weight })),
  );
}

function onPairs(data: Dataset, assets: readonly string[]): PrecisionConstraint[] {
  const { rows, names } = basketsOf(data, assets, 'unrelated');
  if (rows.length < 2) throw new InputError('unrelated needs at least two assets.', 'unrelated');
  checkTermCount((rows.length * (rows.length - 1)) / 2);
  return rows.flatMap((a, i) =>
    rows.slice(0, i).map((b, j) => ({
      name: `${names[j]} with ${names[i]}`,
      matrix: precisionMatrix(a, b),
      target: 0,
    })),
  );
}

function general(args: TestArguments): PrecisionConstraint[] {
  const { data, combinations = [], matrices, equals } = args;
  if (args.combinations) checkWidth(combinations, data.series.length, 'asset', 'combinations');
  const constraints = [
    ...combinations.map((row, c) => ({ name: `combination ${c + 1}`, matrix: weightMatrix(row) })),
    ...(matrices ? stacked(matrices, data.series.length + 1) : []),
  ];
  if (constraints.length === 0) {
    refuse(args, ['equals'], 'applies only with combinations or matrices');
  } else if (equals) {
    checkCount(equals, constraints.length, 'combination or matrix', 'equals');
  }
  return constraints.map((constraint, c) => ({ ...constraint, target: equals?.[c] ?? 0 }));
}

function stacked(rows: readonly (readonly number[])[], size: number) {
  if (rows[0].length !== size || rows.length % size !== 0) {
    throw new InputError(`Each matrix needs ${size} rows of ${size} numbers.`, 'matrices');
  }
  return Array.from({ length: rows.length / size }, (_, c) => {
    const matrix = rows.slice(c * size, (c + 1) * size);
    if (matrix[0][0] !== 0) {
      throw new InputError(
        `The first entry of matrix ${c + 1} must be zero: this test cannot constrain the optimal Sharpe ratio. Use optimal with null for that.`,
        'matrices',
      );
    }
    return { name: `matrix ${c + 1}`, matrix: fullMatrix(matrix) };
  });
}
