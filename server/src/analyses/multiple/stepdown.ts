import { descendingOrder, resampleScores } from '../../inference/multiple/scores';
import { stepdownPValues } from '../../inference/multiple/superiority';
import { counted, formatCount, formatPercent, formatPValue, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import {
  CONTENDERS,
  prepareResampling,
  RESAMPLING,
  RESAMPLING_FIELDS,
  SCORE_NAMES,
} from './resampling';

const METHODS = {
  romano_wolf: { title: "Romano and Wolf's stepdown", centring: 'upper' },
  step_spa: { title: 'Stepwise SPA', centring: 'consistent' },
} as const;

export const stepdown = defineAnalysis({
  name: 'stepdown',
  topic: 'multiple',
  question: 'Which strategies beat zero, or a benchmark?',
  documentation:
    'Tests the best trial against the luck of all, the second against the luck of the rest, ' +
    'and so on. The chance of naming even one wrongly is 1 − `level` at most.',
  example: 'show stepdown(load("results/sweep.csv"))',
  parameters: {
    ...CONTENDERS,
    method: {
      type: 'string',
      choices: ['romano_wolf', 'step_spa'],
      default: 'romano_wolf',
      doc: '`"step_spa"` sets clear losers aside, and can find more.',
    },
    by: {
      type: 'string',
      choices: ['sharpe', 't', 'mean'],
      default: 'sharpe',
      doc: 'What ranks the trials.',
    },
    level: LEVEL,
    ...RESAMPLING,
  },
  returns: 'result',
  highlights: {
    count: 'Strategies that pass',
    trials: 'Out of',
    p_value: 'Smallest adjusted p-value',
  },
  fields: {
    names: 'The trials that pass, best first.',
    count: 'How many they are.',
    p_value: 'The smallest adjusted p-value.',
    rows: 'Best first: `name`, `sharpe` net of any benchmark, adjusted `p_value` and `significant`.',
    level: 'The confidence level.',
    ...RESAMPLING_FIELDS,
  },
  run(args) {
    const { title, centring } = METHODS[args.method];
    const { names, columns, sharpes, plan, shared } = prepareResampling(args, args.by === 't');
    const scores = resampleScores(columns, names, args.by, plan);
    const pValues = stepdownPValues(scores, centring);
    const rows = descendingOrder(scores.observed).map((j) => ({
      name: names[j],
      sharpe: sharpes[j],
      p_value: pValues[j],
      significant: pValues[j] < 1 - args.level,
    }));
    const found = rows.filter((row) => row.significant).map((row) => row.name);
    const target = args.benchmark?.names[0] ?? 'zero';
    const trials = counted(names.length, 'trial');
    return {
      conclusion:
        found.length === 0
          ? `No trial is shown to beat ${target}. The best of ${trials} is ${rows[0].name}: adjusted ${formatPValue(rows[0].p_value)}.`
          : `${formatCount(found.length)} of ${trials} ${found.length === 1 ? 'beats' : 'beat'} ${target}, at a familywise error rate of ${formatPercent(1 - args.level)}: ${listNames(found)}.`,
      names: found,
      count: found.length,
      p_value: rows[0].p_value,
      rows,
      level: args.level,
      method: `${title} on ${SCORE_NAMES[args.by]}, by stationary bootstrap`,
      ...shared,
    };
  },
  selects: (result) => result.names,
});
