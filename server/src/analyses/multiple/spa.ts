import { indexOfMax } from '../../numeric/vectors';
import { resampleScores } from '../../inference/multiple/scores';
import { superiorityPValue } from '../../inference/multiple/superiority';
import { counted, formatFixed, formatPValue } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { perPeriod, TEST_FIELDS } from '../wording';
import {
  CONTENDERS,
  prepareResampling,
  RESAMPLING,
  RESAMPLING_FIELDS,
  SCORE_NAMES,
} from './resampling';

const METHODS = {
  spa: {
    title: "Hansen's test of superior predictive ability",
    centring: 'consistent',
    by: 'sharpe',
  },
  reality_check: { title: "White's Reality Check", centring: 'upper', by: 'mean' },
} as const;

export const spa = defineAnalysis({
  name: 'spa',
  topic: 'multiple',
  question: 'Does any strategy beat zero, or a benchmark?',
  documentation:
    'Resamples blocks of rows to see how good the best trial looks when none has skill. ' +
    'Hopeless trials weaken the Reality Check, so SPA sets them aside. Series times draws ' +
    'may be at most 40 million, as in `stepdown`.',
  example: 'show spa(load("results/sweep.csv"))',
  parameters: {
    ...CONTENDERS,
    method: {
      type: 'string',
      choices: ['spa', 'reality_check'],
      default: 'spa',
      doc: "Hansen's test or White's.",
    },
    by: {
      type: 'string',
      choices: ['sharpe', 't', 'mean'],
      optional: true,
      doc: 'What ranks the trials. By default `"sharpe"`, or `"mean"` for the Reality Check.',
    },
    level: LEVEL,
    ...RESAMPLING,
  },
  returns: 'result',
  highlights: { name: 'Ranks first', trials: 'Out of', p_value: 'p-value' },
  fields: {
    name: 'The trial that ranks first.',
    sharpe: 'Its Sharpe ratio, net of any benchmark.',
    p_value: 'The consistent p-value for SPA, and the upper one for the Reality Check.',
    lower_p_value: 'Takes every losing trial as a true loser. Too hopeful to act on.',
    consistent_p_value: 'Takes only clear losers as true losers.',
    upper_p_value: 'Takes every trial to break even.',
    significant: TEST_FIELDS.significant,
    level: 'The confidence level.',
    ...RESAMPLING_FIELDS,
  },
  run(args) {
    const { title, centring, by: usual } = METHODS[args.method];
    const by = args.by ?? usual;
    const { names, columns, sharpes, plan, shared } = prepareResampling(args, by === 't');
    const scores = resampleScores(columns, names, by, plan);
    const pValues = {
      lower: superiorityPValue(scores, 'lower'),
      consistent: superiorityPValue(scores, 'consistent'),
      upper: superiorityPValue(scores, 'upper'),
    };
    const best = indexOfMax(scores.observed);
    const significant = pValues[centring] < 1 - args.level;
    const target = args.benchmark?.names[0] ?? 'zero';
    const answer = significant
      ? `At least one trial beats ${target}`
      : `No trial is shown to beat ${target}`;
    const ratio = args.benchmark ? 'information ratio' : 'Sharpe';
    return {
      conclusion: `${answer}. The best of ${counted(names.length, 'trial')} is ${names[best]}: ${ratio} ${formatFixed(sharpes[best])}${perPeriod(args.data)}; ${formatPValue(pValues[centring])} after selection.`,
      name: names[best],
      sharpe: sharpes[best],
      p_value: pValues[centring],
      lower_p_value: pValues.lower,
      consistent_p_value: pValues.consistent,
      upper_p_value: pValues.upper,
      significant,
      level: args.level,
      method: `${title} on ${SCORE_NAMES[by]}, by stationary bootstrap`,
      ...shared,
    };
  },
  selects: (result) => [result.name],
});
