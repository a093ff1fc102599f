import {
  checkConfidenceSetSize,
  confidenceSetPValues,
} from '../../inference/multiple/confidence-set';
import { descendingOrder, resampleScores } from '../../inference/multiple/scores';
import { formatCount, formatPercent, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { checkSeriesCount } from '../series-count';
import { prepareResampling, RESAMPLING, RESAMPLING_FIELDS, SCORE_NAMES } from './resampling';

export const confidenceSet = defineAnalysis({
  name: 'confidence_set',
  topic: 'multiple',
  question: 'Which strategies could be the best?',
  documentation:
    'Drops the worst trial while the rest can be told apart. What is left holds the truly ' +
    'best with probability `level`, though no member need have an edge. It takes at most ' +
    '2,000 series at 1,000 draws.',
  source: 'Hansen, Lunde and Nason, "The Model Confidence Set"',
  example: 'show confidence_set(load("results/sweep.csv"), level: 90%)',
  parameters: {
    data: { type: 'data', positional: true, doc: 'Every trial.' },
    method: {
      type: 'string',
      choices: ['range', 'max'],
      default: 'range',
      doc: '`"range"` compares every pair, and `"max"` each trial with the average of those left.',
    },
    by: {
      type: 'string',
      choices: ['sharpe', 'mean'],
      default: 'sharpe',
      doc: 'What ranks the trials.',
    },
    level: LEVEL,
    ...RESAMPLING,
  },
  returns: 'result',
  highlights: { count: 'Could be the best', trials: 'Out of' },
  fields: {
    names: 'The trials in the set, best first.',
    count: 'How many they are.',
    rows: 'Best first: `name`, `sharpe`, `p_value` and `included`.',
    level: 'The confidence level.',
    ...RESAMPLING_FIELDS,
  },
  run(args) {
    checkConfidenceSetSize(args.data.series.length, args.draws);
    const { names, columns, sharpes, plan, shared } = prepareResampling(
      args,
      args.by === 'mean',
      'differences',
    );
    checkSeriesCount('A confidence set', names.length, 2);
    const scores = resampleScores(columns, names, args.by, plan);
    const pValues = confidenceSetPValues(scores, names, args.method);
    const rows = descendingOrder(scores.observed).map((j) => ({
      name: names[j],
      sharpe: sharpes[j],
      p_value: pValues[j],
      included: pValues[j] >= 1 - args.level,
    }));
    const kept = rows.filter((row) => row.included).map((row) => row.name);
    const trials = `${formatCount(names.length)} trials`;
    const confidence = `at ${formatPercent(args.level)} confidence`;
    return {
      conclusion:
        kept.length === names.length
          ? `Any of the ${trials} could be the best: none is ruled out ${confidence}.`
          : kept.length === 1
            ? `${kept[0]} is the best of ${trials}: every other is ruled out ${confidence}.`
            : `${formatCount(kept.length)} of ${trials} could be the best, ${confidence}: ${listNames(kept)}.`,
      names: kept,
      count: kept.length,
      rows,
      level: args.level,
      method: `Model confidence set on ${SCORE_NAMES[args.by]}, by the ${args.method} statistic and stationary bootstrap`,
      ...shared,
    };
  },
  // A set that leaves nothing out has picked nothing.
  selects: (result) => (result.count < result.trials ? result.names : []),
});
