import {
  estimateAt,
  normalDifference,
  scaled,
  unpairedDifference,
} from '../../inference/comparison/difference';
import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import { shapeVariance } from '../../inference/errors/influence';
import type { ErrorOptions } from '../../inference/estimates';
import { samplingOf, type Estimate } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatFixed } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { normalErrorsOnly } from '../figure-errors';
import { ALTERNATIVE, IMPLIED_ERRORS, LAG, LEVEL, NULL } from '../parameters';
import { perPeriod, unitCautions, TEST_FIELDS } from '../wording';
import { annualiser, Dataset, Summary } from '../values';
import {
  CHOSEN_IN_ADVANCE,
  describeDifference,
  DIFFERENCE_FIELDS,
  pairOnSharedRows,
  shortSample,
  testDifference,
  UNKNOWN_CORRELATION,
} from './difference';

type Side = Dataset | Summary;

const SIDE = { type: ['series', 'summary'], positional: true, namedInAdvance: true } as const;

const RELATIONS = { greater: 'higher than', less: 'lower than', two_sided: 'different from' };

export const compare = defineAnalysis({
  name: 'compare',
  topic: 'comparison',
  question: 'Is one Sharpe ratio higher than another?',
  documentation:
    'The paired test uses the rows that both series have. The unpaired test takes them as ' +
    'independent samples, such as two eras. Both strategies must have been named in advance: ' +
    'for the winner of a sweep, use `confidence_set`.',
  source:
    'Pav, "Notes on the Sharpe ratio"; Frahm, "An Intersection-Union Test for the Sharpe Ratio"',
  example:
    'let assets = load("results/assets.csv")\n' + 'show compare(assets["carry"], assets["stocks"])',
  parameters: {
    a: { ...SIDE, doc: 'One of the two strategies.' },
    b: { ...SIDE, doc: 'One of the two strategies.' },
    method: {
      type: 'string',
      choices: ['paired', 'unpaired'],
      optional: true,
      doc: 'By default, paired when the two share at least half of the shorter one.',
    },
    correlation: {
      type: 'number',
      optional: true,
      above: -1,
      below: 1,
      doc: 'Pairs two summary figures for the same periods. By default the one that both state.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
    level: LEVEL,
    null: NULL,
    alternative: ALTERNATIVE,
  },
  returns: 'result',
  highlights: {
    sharpe_a: 'Sharpe ratio of the first',
    sharpe_b: 'Of the second',
    difference: 'Difference',
    lower: 'Difference',
    p_value: 'p-value',
  },
  fields: {
    a: "The strategy's name.",
    b: "The strategy's name.",
    sharpe_a: 'Its Sharpe ratio on the rows that were used.',
    sharpe_b: 'Its Sharpe ratio on the rows that were used.',
    difference: 'The first Sharpe ratio less the second.',
    p_value: TEST_FIELDS.p_value,
    ...DIFFERENCE_FIELDS,
    paired: 'Whether the test was paired.',
    observations_a: 'How many of its returns were used.',
    observations_b: 'How many of its returns were used.',
    periods_per_year: "Periods in a year: the first strategy's where they differ, or null.",
  },
  run(args) {
    const { a, b, alternative } = args;
    checkSides(a, b);
    const { errors, paired, sharpes, difference, observations, periodsPerYear, cautions } =
      a instanceof Dataset && b instanceof Dataset
        ? compareReturns(a, b, args)
        : compareFigures(a, b, args);
    const test = testDifference(samplingOf(difference), args);
    const [first, second] =
      a.names[0] === b.names[0]
        ? [`the first ${a.names[0]}`, 'the second']
        : [a.names[0], b.names[0]];
    const margin = args.null === 0 ? '' : ` plus ${formatFixed(args.null)}`;
    return {
      conclusion: `The Sharpe ratio of ${first} is ${test.significant ? 'significantly' : 'not shown to be'} ${RELATIONS[alternative]} that of ${second}${margin}. Sharpe ${formatFixed(sharpes[0])} against ${formatFixed(sharpes[1])}${perPeriod({ periodsPerYear })}; ${describeDifference(test, alternative)}.`,
      a: a.names[0],
      b: b.names[0],
      sharpe_a: sharpes[0],
      sharpe_b: sharpes[1],
      ...test,
      paired,
      errors,
      observations_a: observations[0],
      observations_b: observations[1],
      periods_per_year: periodsPerYear,
      method:
        paired && errors === 'normal'
          ? 'Jobson-Korkie-Memmel paired test'
          : `${paired ? 'Paired' : 'Unpaired'} test with ${errors} errors`,
      assumptions: [
        ERROR_ASSUMPTIONS[errors],
        CHOSEN_IN_ADVANCE,
        ...(paired ? [] : ['The two samples are independent.']),
      ],
      cautions: [...unitCautions(a, b), ...cautions, ...shortSample(Math.min(...observations))],
    };
  },
});

interface Options extends Partial<ErrorOptions> {
  readonly method?: 'paired' | 'unpaired';
  readonly correlation?: number;
}

function checkSides(a: Side, b: Side): void {
  for (const [parameter, side] of Object.entries({ a, b })) {
    if (side.names.length !== 1) {
      throw new InputError(
        `This holds ${counted(side.names.length, 'strategy', 'strategies')}, and compare needs one on each side.`,
        parameter,
      );
    }
  }
  if ((a.periodsPerYear === null) !== (b.periodsPerYear === null)) {
    throw new InputError(
      'One Sharpe ratio is annual and the other is per period. Give both their periods_per_year.',
      a.periodsPerYear === null ? 'a' : 'b',
    );
  }
}

function compareReturns(
  a: Dataset,
  b: Dataset,
  { method, correlation, errors = 'robust', lag }: Options,
) {
  if (correlation !== undefined) {
    throw new InputError(
      'The correlation is measured from the returns. Give it only with summary figures.',
      'correlation',
    );
  }
  const paired = method ? method === 'paired' : sharedShare(a, b) >= 0.5;
  const options = { errors, lag };
  return {
    errors,
    paired,
    ...(paired ? pairOnSharedRows(a, b, options) : separately(a, b, options)),
  };
}

function compareFigures(a: Side, b: Side, options: Options) {
  const errors = normalErrorsOnly(options);
  const { method } = options;
  const correlation =
    options.correlation ?? (method === 'unpaired' ? undefined : statedCorrelation(a, b));
  const [first, second] = [a, b].map((side) => measureSide(side, { errors }));
  const samePeriods =
    first.observations === second.observations && a.periodsPerYear === b.periodsPerYear;
  if (correlation === undefined) {
    if (method === 'paired')
      throw new InputError('A paired test of summary figures needs `correlation:`.', 'method');
    const cautions = samePeriods && method === undefined ? [UNKNOWN_CORRELATION] : [];
    return { errors, paired: false, ...separately(a, b, { errors }), cautions };
  }
  if (method === 'unpaired')
    throw new InputError('An unpaired test has no use for a correlation.', 'correlation');
  if (!samePeriods) {
    throw new InputError(
      'A correlation needs the same periods on both sides, and these differ in number or length.',
      'correlation',
    );
  }
  const scale = annualiser(a);
  const difference = normalDifference(
    first.estimate,
    second.estimate,
    correlation,
    first.observations,
  );
  return {
    errors,
    paired: true,
    sharpes: [first.estimate * scale, second.estimate * scale],
    difference: scaled(difference, scale),
    observations: [first.observations, second.observations],
    periodsPerYear: a.periodsPerYear,
    cautions: [],
  };
}

/** As when both sides are picked from one summary. */
function statedCorrelation(a: Side, b: Side): number | undefined {
  const [first, second] = [a, b].map((side) => (side instanceof Summary ? side.correlation : null));
  if (first === second) return first ?? undefined;
  throw new InputError(
    'The two sides do not state the same correlation. Give `correlation:` here, or method: "unpaired".',
    first === null ? 'b' : 'a',
  );
}

function separately(a: Side, b: Side, options: ErrorOptions) {
  const measured = [a, b].map((side) => measureSide(side, options));
  const [first, second] = [scaled(measured[0], annualiser(a)), scaled(measured[1], annualiser(b))];
  return {
    sharpes: [first.estimate, second.estimate],
    difference: unpairedDifference(first, second),
    observations: measured.map(({ observations }) => observations),
    periodsPerYear: a.periodsPerYear,
    cautions: overlapInTime(a, b)
      ? [
          'The two overlap in time, and this test takes them as independent. A positive correlation makes it too cautious, and a negative one too bold.',
        ]
      : [],
  };
}

/** Per period, on the series' own observations. */
function measureSide(side: Side, options: ErrorOptions): Estimate & { observations: number } {
  if (side instanceof Summary) {
    const { sharpes, observations } = side;
    const se = Math.sqrt(shapeVariance(sharpes[0]) / observations);
    return { estimate: sharpes[0], se, df: Infinity, observations };
  }
  const estimates = estimateSharpes(side.columns, { ...options, names: side.names });
  return { ...estimateAt(estimates, 0), observations: estimates.observations[0] };
}

/** The dates on which the series has a value, or without dates its row numbers. */
function observedTimes({ dates, columns: [values] }: Dataset): Float64Array {
  return (dates ?? values.map((_, row) => row)).filter((_, row) => !Number.isNaN(values[row]));
}

/** The share of the shorter series' observations that can be matched with the other's. */
function sharedShare(a: Dataset, b: Dataset): number {
  const matchable = a.dates ? b.dates !== null : b.dates === null && a.rowCount === b.rowCount;
  if (!matchable || a.periodsPerYear !== b.periodsPerYear) return 0;
  const [first, second] = [new Set(observedTimes(a)), observedTimes(b)];
  return second.filter((time) => first.has(time)).length / Math.min(first.size, second.length);
}

function overlapInTime(a: Side, b: Side): boolean {
  if (a instanceof Summary || b instanceof Summary || !a.dates || !b.dates) return false;
  const [first, second] = [observedTimes(a), observedTimes(b)];
  return Math.max(first[0], second[0]) < Math.min(first.at(-1)!, second.at(-1)!);
}
