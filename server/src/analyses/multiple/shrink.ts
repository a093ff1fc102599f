import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import { shapeVariance } from '../../inference/errors/influence';
import type { ErrorModel } from '../../inference/estimates';
import { averageCorrelation } from '../../inference/correlation';
import { descendingOrder } from '../../inference/multiple/scores';
import { empiricalBayes, jamesStein } from '../../inference/multiple/shrinkage';
import { formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { normalErrorsOnly } from '../figure-errors';
import { IMPLIED_ERRORS, LAG } from '../parameters';
import { checkSeriesCount } from '../series-count';
import { FIELDS, perPeriod, unitCautions } from '../wording';
import { usableTrials } from '../usable-trials';
import { annualiser, Summary, type Dataset } from '../values';
import { unseenTrials } from './resampling';

/** James and Stein gain only from three free dimensions, and fitting the centre uses one. */
const METHODS = {
  empirical_bayes: { title: 'Empirical-Bayes shrinkage', fit: empiricalBayes, dimensions: 1 },
  james_stein: { title: 'Positive-part James–Stein shrinkage', fit: jamesStein, dimensions: 3 },
} as const;

/** Above this the trials share so much luck that the caution is worth its place. */
const MUCH_CORRELATION = 0.3;

interface Options {
  readonly errors?: ErrorModel;
  readonly lag?: number;
}

export const shrink = defineAnalysis({
  name: 'shrink',
  topic: 'multiple',
  question: 'What is each Sharpe ratio once luck is discounted?',
  documentation:
    'Pulls every Sharpe ratio toward the average, by as much of their spread as luck ' +
    'explains. Luck that all trials share stays in the average: `toward: 0` discounts that ' +
    'too.',
  example: 'show shrink(load("results/noise.csv"), toward: 0)',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'Every trial.' },
    method: {
      type: 'string',
      choices: ['empirical_bayes', 'james_stein'],
      default: 'empirical_bayes',
      doc: '`"empirical_bayes"` shrinks noisier series more, and `"james_stein"` all alike.',
    },
    toward: {
      type: 'number',
      optional: true,
      doc: 'A Sharpe ratio to use in place of the average.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
  },
  returns: 'result',
  highlights: {
    sharpe: 'Sharpe ratio as observed',
    shrunk: 'After shrinking',
    centre: 'Pulled toward',
  },
  fields: {
    name: 'The trial with the highest shrunk Sharpe ratio.',
    sharpe: FIELDS.sharpe,
    shrunk: 'The same after shrinking.',
    shrinkage: 'The share of its distance from `centre` that was taken off.',
    centre: 'The Sharpe ratio that all are pulled toward.',
    spread: 'The estimated standard deviation of the true ones.',
    rows: 'Best first: `name`, `sharpe`, `shrunk` and `shrinkage`.',
    trials: 'How many series there are.',
    periods_per_year: FIELDS.periods_per_year,
  },
  run(args) {
    const { toward } = args;
    const { data, cautions } = usableTrials(args.data);
    const { names } = data;
    const { title, fit, dimensions } = METHODS[args.method];
    checkSeriesCount(title, names.length, dimensions + (toward === undefined ? 1 : 0));
    const scale = annualiser(data);
    const { sharpes, variances, correlation, assumption } =
      data instanceof Summary ? fromFigures(data, args) : fromReturns(data, args);
    // Luck that the trials share moves their average, and not their distances from it.
    const own = toward === undefined ? Math.max(1 - correlation, Number.EPSILON) : 1;
    const noise = variances.map((variance) => variance * own);
    const { centre, kept, spread } = fit(
      sharpes,
      noise,
      toward === undefined ? undefined : toward / scale,
    );
    const rows = descendingOrder(sharpes)
      .map((j) => ({
        name: names[j],
        sharpe: sharpes[j] * scale,
        shrunk: (centre + kept[j] * (sharpes[j] - centre)) * scale,
        shrinkage: 1 - kept[j],
      }))
      .sort((a, b) => b.shrunk - a.shrunk);
    const [best] = rows;
    const target = `${toward === undefined ? 'the average of ' : ''}${formatFixed(centre * scale)}`;
    const sharesLuck = toward === undefined && correlation > MUCH_CORRELATION;
    return {
      conclusion: `${best.name} shrinks from a Sharpe ratio of ${formatFixed(best.sharpe)} to ${formatFixed(best.shrunk)}${perPeriod(data)}: luck explains ${formatPercent(best.shrinkage, 0)} of its distance from ${target}.`,
      ...best,
      centre: centre * scale,
      spread: spread * scale,
      rows,
      trials: names.length,
      periods_per_year: data.periodsPerYear,
      method: title,
      assumptions: [
        assumption,
        'The true Sharpe ratios scatter about the centre as normal draws do, and every pair of trials has one correlation.',
      ],
      cautions: [
        ...unitCautions(data),
        ...cautions,
        ...(sharesLuck
          ? [
              `The trials have an average correlation of ${formatFixed(correlation)}, so their average may itself be luck. \`toward: 0\` discounts that too.`,
            ]
          : []),
        ...unseenTrials(args.data),
      ],
    };
  },
  selects: (result) => (result.trials > 1 ? [result.name] : []),
});

function fromReturns({ columns, names }: Dataset, { errors = 'robust', lag }: Options) {
  const { sharpes, standardErrors } = estimateSharpes(columns, { errors, lag, names });
  return {
    sharpes,
    variances: standardErrors.map((error) => error * error),
    correlation: columns.length > 1 ? averageCorrelation(columns) : 0,
    assumption: ERROR_ASSUMPTIONS[errors],
  };
}

function fromFigures({ sharpes, observations, correlation }: Summary, options: Options) {
  normalErrorsOnly(options);
  return {
    sharpes,
    variances: sharpes.map((sharpe) => shapeVariance(sharpe) / observations),
    correlation: correlation ?? 0,
    assumption:
      ERROR_ASSUMPTIONS.normal + (correlation === null ? ' The trials are uncorrelated.' : ''),
  };
}
