import { formatCount, formatFixed } from '../../base/format';
import { normalCovariance } from '../../inference/comparison/normal-covariance';
import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import type { ErrorOptions } from '../../inference/estimates';
import { defineAnalysis } from '../analysis';
import { normalErrorsOnly } from '../figure-errors';
import { IMPLIED_ERRORS, LAG } from '../parameters';
import { keyed } from '../../base/collections';
import { checkSeriesCount } from '../series-count';
import { annualiser, Summary, type Dataset } from '../values';
import { FIELDS } from '../wording';
import { comparable, shortSample, UNKNOWN_CORRELATION } from './difference';

const MOST_SERIES = 300;

export const covariance = defineAnalysis({
  name: 'covariance',
  topic: 'comparison',
  question: 'How do the errors of the Sharpe ratios move together?',
  documentation:
    'The covariance of the estimated Sharpe ratios, not of the returns, for building a test ' +
    `of your own. It takes at most ${MOST_SERIES} series.`,
  source: 'Pav, "Notes on the Sharpe ratio"',
  example: 'show covariance(load("results/assets.csv")).correlation["stocks"]["credit"]',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'Two or more strategies.' },
    errors: IMPLIED_ERRORS,
    lag: LAG,
  },
  returns: 'result',
  highlights: { average_correlation: 'Average correlation of the errors' },
  fields: {
    sharpes: 'The annual Sharpe ratios, by name.',
    se: 'Their standard errors, by name.',
    covariance: 'Of each pair of them, by one name and then the other.',
    correlation: 'Of each pair of them, by one name and then the other.',
    average_correlation: 'The mean over all pairs.',
    errors: FIELDS.errors,
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data: given, ...options }) {
    const { data, cautions } = comparable(given);
    const { names } = data;
    checkSeriesCount('A covariance matrix', names.length, 2, MOST_SERIES);
    const { sharpes, matrix, errors, observations } = estimated(data, options);
    const scale = annualiser(data);
    const se = matrix.map((row, i) => Math.sqrt(row[i]));
    const correlations = matrix.map((row, i) => row.map((entry, j) => entry / (se[i] * se[j])));
    const total = correlations.reduce((sum, row) => sum + row.reduce((a, b) => a + b) - 1, 0);
    const average = total / (names.length * (names.length - 1));
    const byName = (values: ArrayLike<number>, factor: number) =>
      keyed(
        names,
        Array.from(values, (value) => value * factor),
      );
    const byPair = (rows: readonly Float64Array[], factor: number) =>
      keyed(
        names,
        rows.map((row) => byName(row, factor)),
      );
    return {
      conclusion: `The errors of the ${formatCount(names.length)} Sharpe ratios have an average correlation of ${formatFixed(average)}.`,
      sharpes: byName(sharpes, scale),
      se: byName(se, scale),
      covariance: byPair(matrix, scale ** 2),
      correlation: byPair(correlations, 1),
      average_correlation: average,
      errors,
      observations,
      periods_per_year: data.periodsPerYear,
      method: `Delta method with ${errors} errors`,
      assumptions: [ERROR_ASSUMPTIONS[errors]],
      cautions: [
        ...cautions,
        ...(data instanceof Summary && data.correlation === null ? [UNKNOWN_CORRELATION] : []),
        ...shortSample(observations),
      ],
    };
  },
});

function estimated(data: Dataset | Summary, options: Partial<ErrorOptions>) {
  if (data instanceof Summary) {
    const { sharpes, observations, correlation } = data;
    const matrix = normalCovariance(sharpes, observations, correlation ?? 0);
    return { sharpes, matrix, observations, errors: normalErrorsOnly(options) };
  }
  const { errors = 'robust', lag } = options;
  const estimates = estimateSharpes(data.columns, { errors, lag, names: data.names });
  const matrix = estimates.covarianceMatrix();
  return { sharpes: estimates.sharpes, matrix, observations: data.rowCount, errors };
}
