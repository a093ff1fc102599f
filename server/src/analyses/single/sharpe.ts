import { biasFactor } from '../../inference/single/closed-forms';
import { pValueOf } from '../../inference/single/sampling';
import { formatFixed, formatPValue } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { annualiser } from '../values';
import { measureOne, ONE_STRATEGY, TEST_OPTIONS } from './measure';
import {
  cautionsFor,
  describeInterval,
  describeTest,
  FIELDS,
  NOTES,
  perPeriod,
  TEST_FIELDS,
} from '../wording';

export const sharpe = defineAnalysis({
  name: 'sharpe',
  topic: 'single',
  question: "How sure is one strategy's Sharpe ratio?",
  documentation:
    'Gives its standard error, interval and p-value. They hold for a strategy that was named ' +
    'in advance: for the winner of a sweep, use `best`.',
  source: NOTES,
  example: 'show sharpe(load("results/assets.csv")["carry"], null: 0.5)',
  parameters: {
    data: ONE_STRATEGY,
    ...TEST_OPTIONS,
  },
  returns: 'result',
  fields: {
    ...FIELDS,
    ...TEST_FIELDS,
    unbiased: 'The Sharpe ratio less its small-sample bias under normal returns.',
  },
  run({ data, level, alternative, null: nullValue, ...options }) {
    const { name, sampling, observations, ...how } = measureOne(data, options);
    const scale = annualiser(data);
    const [estimate, se] = [sampling.estimate * scale, sampling.se * scale];
    const [lower, upper] = sampling.interval((1 - level) / 2).map((end) => end * scale);
    const pValue = pValueOf(sampling, nullValue / scale, alternative);
    const significant = pValue < 1 - level;
    return {
      conclusion:
        `Taken alone, the Sharpe ratio of ${name} ${describeTest(significant, alternative, nullValue)}. ` +
        `Sharpe ${formatFixed(estimate)} ± ${formatFixed(se)}${perPeriod(data)}; ${formatPValue(pValue)}` +
        `${alternative === 'two_sided' ? '' : ' (one-sided)'}; ${describeInterval(level, lower, upper)}.`,
      name,
      sharpe: estimate,
      se,
      lower,
      upper,
      p_value: pValue,
      significant,
      unbiased: estimate / biasFactor(observations),
      level,
      observations,
      periods_per_year: data.periodsPerYear,
      ...how,
      cautions: cautionsFor(data, observations),
    };
  },
});
