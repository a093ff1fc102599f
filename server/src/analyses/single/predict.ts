import { MIN_OBSERVATIONS, momentsOf } from '../../inference/errors/moments';
import { predictive, predictiveFreedom } from '../../inference/single/projection';
import { formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { IMPLIED_ERRORS, LAG, LEVEL } from '../parameters';
import { annualiser, Summary, type Dataset } from '../values';
import { measureOne, ONE_STRATEGY } from './measure';
import { PERIODS, periodsIn, YEARS, yearsIn } from './span';
import { cautionsFor, describeSpan, FIELDS, perPeriod } from '../wording';

/** Where the later span's mean is more skewed than this, a symmetric interval misses too often. */
const LEAST_SKEW_OF_MEAN = -0.3;

function skewCautions(data: Dataset | Summary, future: number): string[] {
  if (data instanceof Summary) return [];
  const { skew } = momentsOf(data.series[0].values);
  if (skew / Math.sqrt(future) > LEAST_SKEW_OF_MEAN) return [];
  return [
    `With a skew of ${formatFixed(skew, 1)}, so short a span falls outside the interval more often than its level says.`,
  ];
}

export const predict = defineAnalysis({
  name: 'predict',
  topic: 'single',
  question: 'What Sharpe ratio might the coming years show?',
  documentation:
    'An interval for the Sharpe ratio of a later span, allowing for the luck of both the ' +
    'backtest and that span. A live result outside it is a sign of change.',
  source: 'The R package SharpeR, whose figures `method: "walck"` reproduces',
  example: 'show predict(load("results/assets.csv")["carry"], years: 2)',
  parameters: {
    data: ONE_STRATEGY,
    years: {
      ...YEARS,
      positional: true,
      doc: 'The later span. One year by default.',
    },
    periods: PERIODS,
    method: {
      type: 'string',
      choices: ['delta', 'walck'],
      default: 'delta',
      doc: '`"delta"` follows `errors:`, with a t quantile. `"walck"` uses a normal one.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    sharpe: 'Sharpe ratio so far',
    lower: 'Sharpe ratio to come',
    loss_chance: 'Chance of a loss',
  },
  fields: {
    ...FIELDS,
    se: 'The standard error of the prediction.',
    lower: 'The two-sided prediction interval.',
    upper: 'The two-sided prediction interval.',
    loss_chance: 'The chance that the later Sharpe ratio is negative.',
    periods: 'The length of the span.',
    years: 'The length of the span.',
  },
  run({ data, years, periods, level, ...options }) {
    const { periodsPerYear } = data;
    const span = { periods, years: years ?? (periods === undefined ? 1 : undefined) };
    const future = periodsIn(span, periodsPerYear, MIN_OBSERVATIONS)!;
    const { name, sampling, observations, ...how } = measureOne(data, options);
    const df =
      options.method === 'walck' ? Infinity : predictiveFreedom(sampling.df, observations, future);
    const prediction = predictive(sampling, observations, future, df);
    const scale = annualiser(data);
    const [lower, upper] = prediction.interval((1 - level) / 2).map((end) => end * scale);
    const lossChance = prediction.above(0);
    return {
      conclusion:
        `Over a further ${describeSpan(future, periodsPerYear)}, expect ${name} to show a Sharpe ratio between ` +
        `${formatFixed(lower)} and ${formatFixed(upper)}${perPeriod(data)} (${formatPercent(level)} prediction interval). ` +
        `The chance that it is negative is about ${formatPercent(lossChance, 0)}.`,
      name,
      sharpe: sampling.estimate * scale,
      se: prediction.se * scale,
      lower,
      upper,
      loss_chance: lossChance,
      periods: future,
      years: yearsIn(future, periodsPerYear),
      level,
      observations,
      periods_per_year: periodsPerYear,
      ...how,
      assumptions: [...how.assumptions, 'The true Sharpe ratio does not change.'],
      cautions: [...cautionsFor(data, observations), ...skewCautions(data, future)],
    };
  },
});
