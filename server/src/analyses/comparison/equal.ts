import {
  allEqual,
  contrastsOf,
  contrastStatistic,
  contrastStatisticOfFigures,
  equalityStatisticOfFigures,
  equalityTest,
  type Contrasts,
} from '../../inference/comparison/equality';
import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import type { ErrorOptions } from '../../inference/estimates';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatFixed, formatPValue, listNames } from '../../base/format';
import type { Matrix } from '../../numeric/linear-algebra';
import { defineAnalysis } from '../analysis';
import { needsReturns, normalErrorsOnly } from '../figure-errors';
import { IMPLIED_ERRORS, LAG, LEVEL } from '../parameters';
import { checkCount, checkWidth } from '../argument-checks';
import { checkSeriesCount } from '../series-count';
import { annualiser, Summary, type Dataset } from '../values';
import { FIELDS, TEST_FIELDS } from '../wording';
import { comparable, shortSample, UNKNOWN_CORRELATION } from './difference';

const MOST_SERIES = 500;

/** With fewer rows than this for each series, their covariance is too rough for the test. */
const ROWS_FOR_EACH_SERIES = 10;

export const equal = defineAnalysis({
  name: 'equal',
  topic: 'comparison',
  question: 'Are all the Sharpe ratios the same?',
  documentation:
    'One test of every difference at once. It takes at most 500 series, needs more rows than ' +
    'series, and refuses series that are combinations of others.',
  source: 'Pav, "Notes on the Sharpe ratio"',
  example: 'show equal(load("results/assets.csv"))',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'Two or more strategies.' },
    contrasts: {
      type: 'matrix',
      optional: true,
      atLeast: -1e6,
      atMost: 1e6,
      doc:
        'Rows of weights whose sums of Sharpe ratios are tested. `[[1, -0.5, -0.5]]` compares ' +
        'the first with the average of two others.',
    },
    null: {
      type: 'numbers',
      optional: true,
      atLeast: -1e6,
      atMost: 1e6,
      doc: 'Each contrast under the null, in place of zero.',
    },
    method: {
      type: 'string',
      choices: ['chi_square', 'f'],
      optional: true,
      doc: 'The form that gives `p_value`. F by default with robust errors.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
    level: LEVEL,
  },
  returns: 'result',
  fields: {
    statistic: "The chi-square form of Wald's test.",
    df: "The chi-square form of Wald's test.",
    p_value: TEST_FIELDS.p_value,
    chi_square_p_value: "The chi-square form of Wald's test.",
    f_statistic: 'The F form of the test. Null for summary figures.',
    df2: 'The F form of the test. Null for summary figures.',
    f_p_value: 'The F form of the test. Null for summary figures.',
    significant: TEST_FIELDS.significant,
    level: FIELDS.level,
    errors: FIELDS.errors,
    observations: FIELDS.observations,
  },
  run({ data: given, level, ...options }) {
    const { data, cautions: leftOut } = comparable(given);
    const count = data.names.length;
    const figures = data instanceof Summary;
    checkSeriesCount(
      'A test of equality',
      count,
      2,
      figures && !options.contrasts ? Infinity : MOST_SERIES,
    );
    const contrasts = givenContrasts(given, data, options);
    if (figures && options.method === 'f') throw needsReturns('The F form', 'method');
    const { statistic, observations, errors, cautions } = figures
      ? fromFigures(data, contrasts, options)
      : fromReturns(data, contrasts ?? allEqual(count), options);
    const test = equalityTest(statistic, contrasts?.rows.length ?? count - 1, observations);
    const byF = (options.method ?? (errors === 'robust' ? 'f' : 'chi_square')) === 'f';
    const pValue = byF ? test.fPValue : test.chiSquarePValue;
    const significant = pValue < 1 - level;
    const shown = byF
      ? `F(${test.df}, ${test.df2}) = ${formatFixed(test.f)}`
      : `χ²(${test.df}) = ${formatFixed(statistic, 1)}`;
    const finding = contrasts
      ? `${significant ? 'do not fit' : 'are not shown to depart from'} the null of the ${counted(test.df, 'contrast')}`
      : significant
        ? 'are not all the same'
        : 'are not shown to differ';
    return {
      conclusion: `The ${formatCount(count)} Sharpe ratios ${finding}: ${shown}; ${formatPValue(pValue)}.`,
      statistic,
      df: test.df,
      p_value: pValue,
      chi_square_p_value: test.chiSquarePValue,
      f_statistic: figures ? null : test.f,
      df2: figures ? null : test.df2,
      f_p_value: figures ? null : test.fPValue,
      significant,
      level,
      errors,
      observations,
      method: `${byF ? 'F' : 'Chi-square'} test of ${contrasts ? 'contrasts of' : 'equal'} Sharpe ratios, with ${errors} errors`,
      assumptions: [
        ERROR_ASSUMPTIONS[errors],
        ...(figures ? ['Every pair has one correlation.'] : []),
      ],
      cautions: [...leftOut, ...cautions, ...shortSample(observations)],
    };
  },
});

function givenContrasts(
  given: Dataset | Summary,
  usable: Dataset | Summary,
  { contrasts, null: values }: { contrasts?: Matrix; null?: readonly number[] },
): Contrasts | null {
  if (!contrasts) {
    if (values) throw new InputError('null applies only with contrasts.', 'null');
    return null;
  }
  checkWidth(contrasts, given.names.length, 'series', 'contrasts');
  const leftOut = given.names.filter((name) => !usable.names.includes(name));
  if (leftOut.length > 0) {
    throw new InputError(
      `Leave out ${listNames(leftOut)}: a series that is constant, or repeats another, cannot be in a contrast.`,
      'data',
    );
  }
  if (values) checkCount(values, contrasts.length, 'contrast', 'null');
  return contrastsOf(
    contrasts,
    contrasts.map((_, row) => (values?.[row] ?? 0) / annualiser(given)),
  );
}

function fromReturns(
  data: Dataset,
  contrasts: Contrasts,
  { errors = 'robust', lag }: Partial<ErrorOptions>,
) {
  const { columns, names, rowCount } = data;
  const size = `${counted(rowCount, 'complete row')} for ${formatCount(names.length)} series`;
  if (rowCount <= names.length + 1) {
    throw new InputError(
      `There are only ${size}, too few to estimate their covariance. Use fewer series, or posthoc.`,
      'data',
    );
  }
  const cautions =
    rowCount < ROWS_FOR_EACH_SERIES * names.length
      ? [`With only ${size}, the test may find differences too readily.`]
      : [];
  return {
    statistic: contrastStatistic(columns, contrasts, { errors, lag, names }),
    observations: rowCount,
    errors,
    cautions,
  };
}

function fromFigures(
  { sharpes, observations, correlation }: Summary,
  contrasts: Contrasts | null,
  options: Partial<ErrorOptions>,
) {
  return {
    errors: normalErrorsOnly(options),
    statistic: contrasts
      ? contrastStatisticOfFigures(sharpes, observations, correlation ?? 0, contrasts)
      : equalityStatisticOfFigures(sharpes, observations, correlation ?? 0),
    observations,
    cautions: correlation === null ? [UNKNOWN_CORRELATION] : [],
  };
}
