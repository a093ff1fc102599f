import { backtestOverfitting } from '../../inference/multiple/overfitting';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { checkSeriesCount } from '../series-count';
import { FIELDS, perPeriod } from '../wording';
import { completeTrials } from '../usable-trials';
import { annualiser } from '../values';
import { unseenTrials } from './resampling';

const FEWEST_ROWS_IN_BLOCK = 2;

export const pbo = defineAnalysis({
  name: 'pbo',
  topic: 'multiple',
  question: 'How often does the winner in sample fall behind out of sample?',
  documentation:
    "Cuts the rows into blocks and, for every way to take half of them, ranks that half's " +
    'winner on the other half. It is not a p-value: equally good trials give about 50%, as ' +
    'noise does, and one sample can give anything. Splits times series may be at most 2 ' +
    'billion.',
  source: 'Bailey, Borwein, López de Prado and Zhu, "The Probability of Backtest Overfitting"',
  example: 'show pbo(load("results/noise.csv"))',
  parameters: {
    data: { type: 'data', positional: true, doc: 'Every trial.' },
    blocks: {
      type: 'integer',
      default: 16,
      atLeast: 4,
      atMost: 24,
      doc: 'An even number of blocks.',
    },
  },
  returns: 'result',
  highlights: {
    pbo: { label: 'Probability of overfitting', as: 'percent' },
    in_sample: 'Sharpe ratio in sample',
    out_of_sample: 'Out of sample',
    loss_probability: 'Chance of a loss out of sample',
  },
  fields: {
    pbo: 'The probability of backtest overfitting: the share of splits whose winner is below the median out of sample.',
    loss_probability: 'The share whose winner loses money out of sample.',
    in_sample: "The winner's median Sharpe ratio in that half.",
    out_of_sample: "The winner's median Sharpe ratio in that half.",
    relative_rank: 'Its median rank out of sample, from 0 (worst) to 1 (best).',
    slope:
      "The slope of the winner's Sharpe ratio out of sample against that in sample, or null. " +
      'Often negative with a real edge too.',
    splits: 'How many were used.',
    blocks: 'How many were used.',
    trials: 'How many were used.',
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data, blocks }) {
    if (blocks % 2 !== 0) throw new InputError('The number of blocks must be even.', 'blocks');
    const { data: complete, cautions } = completeTrials(data);
    const { names, columns, rowCount } = complete;
    checkSeriesCount('Ranking the winner', names.length, 2);
    if (rowCount < blocks * FEWEST_ROWS_IN_BLOCK) {
      throw new InputError(
        `${blocks} blocks need at least ${blocks * FEWEST_ROWS_IN_BLOCK} complete rows, and the data has ${rowCount}.`,
        'blocks',
      );
    }
    const found = backtestOverfitting(columns, names, blocks);
    const [before, after] = [found.inSample, found.outOfSample].map(
      (sharpe) => sharpe * annualiser(data),
    );
    return {
      conclusion: `The winner in sample falls below the median out of sample in ${formatPercent(found.probability, 0)} of ${counted(found.splits, 'split')}, where a blind pick would in 50%. Its median Sharpe ratio goes from ${formatFixed(before)} to ${formatFixed(after)}${perPeriod(data)}, and it loses money in ${formatPercent(found.lossProbability, 0)}.`,
      pbo: found.probability,
      loss_probability: found.lossProbability,
      in_sample: before,
      out_of_sample: after,
      relative_rank: found.relativeRank,
      slope: found.slope,
      splits: found.splits,
      blocks,
      trials: names.length,
      observations: rowCount,
      periods_per_year: data.periodsPerYear,
      method: 'Combinatorially symmetric cross-validation',
      assumptions: [
        'The order of the blocks does not matter, and dependence fades within one.',
        'The data holds every trial that was run.',
      ],
      cautions: [...cautions, ...unseenTrials(data)],
    };
  },
});
