import { minimumTrackRecord, recordNeeded } from '../../inference/single/projection';
import { formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { IMPLIED_ERRORS, LAG, LEVEL, NULL } from '../parameters';
import { annualiser } from '../values';
import { measureOne, ONE_STRATEGY } from './measure';
import { yearsIn } from './span';
import { cautionsFor, describeNull, describeSpan, FIELDS, perPeriod } from '../wording';

export const trackRecord = defineAnalysis({
  name: 'track_record',
  topic: 'single',
  question: 'How long a record does this Sharpe ratio need?',
  documentation:
    'The length at which the observed Sharpe ratio becomes significantly better than `null`. ' +
    'A fresh record of that length passes only half the time: to plan a test, use `power`.',
  example: 'show track_record(load("results/assets.csv")["carry"], null: 0.5)',
  parameters: {
    data: ONE_STRATEGY,
    method: {
      type: 'string',
      choices: ['delta', 'mertens'],
      default: 'delta',
      doc: '`"delta"` agrees with `sharpe`. `"mertens"` is the usual formula, which ignores autocorrelation.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
    level: LEVEL,
    null: NULL,
  },
  returns: 'result',
  highlights: {
    sharpe: 'Sharpe ratio',
    years: 'Years on record',
    years_needed: 'Years needed',
    observations_needed: 'Returns needed',
  },
  fields: {
    ...FIELDS,
    sufficient: 'Whether the record is long enough already.',
    observations_needed: 'The length needed. Infinite unless `sharpe` is above `null`.',
    years_needed: 'The length needed. Infinite unless `sharpe` is above `null`.',
    years: "The record's length, or null.",
  },
  run({ data, level, null: nullValue, ...options }) {
    const { name, sampling, observations, ...how } = measureOne(data, options);
    const { periodsPerYear } = data;
    const scale = annualiser(data);
    const solve = options.method === 'mertens' ? minimumTrackRecord : recordNeeded;
    const needed = solve(sampling, observations, nullValue / scale, 1 - level);
    const sufficient = observations >= needed;
    const figure = `Sharpe ratio of ${formatFixed(sampling.estimate * scale)}${perPeriod(data)}`;
    const target = describeNull(nullValue);
    return {
      conclusion: Number.isFinite(needed)
        ? `The record of ${name} is ${sufficient ? 'long enough' : 'too short'}. Its ${figure} needs ` +
          `${describeSpan(needed, periodsPerYear)} to be shown above ${target} with ${formatPercent(level)} ` +
          `confidence, and it has ${describeSpan(observations, periodsPerYear)}.`
        : `No length of record would do for ${name}: its ${figure} is not above ${target}.`,
      name,
      sharpe: sampling.estimate * scale,
      sufficient,
      observations_needed: Math.ceil(needed),
      years_needed: yearsIn(needed, periodsPerYear),
      observations,
      years: yearsIn(observations, periodsPerYear),
      level,
      periods_per_year: periodsPerYear,
      ...how,
      cautions: cautionsFor(data, observations),
    };
  },
});
