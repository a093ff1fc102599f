import { decayOfWinner } from '../../inference/comparison/decay';
import { estimateAt, unpairedDifference } from '../../inference/comparison/difference';
import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import { pValueOf, samplingOf, type Alternative } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatDate, formatFixed, formatPValue } from '../../base/format';
import { indexOfMax } from '../../numeric/vectors';
import { defineAnalysis } from '../analysis';
import { unseenTrials } from '../multiple/resampling';
import { ALTERNATIVE, ERRORS, LAG, LEVEL, NULL } from '../parameters';
import { distinctTrials } from '../selection/trials';
import { describeTest, FIELDS, perPeriod } from '../wording';
import { annualiser, Dataset, DateValue } from '../values';
import { describeDifference, DIFFERENCE_FIELDS, shortSample, testDifference } from './difference';

const CHANGES: Record<Alternative, string> = { greater: 'fall', less: 'rise', two_sided: 'change' };

export const holdout = defineAnalysis({
  name: 'holdout',
  topic: 'comparison',
  question: 'Does it hold up out of sample?',
  documentation:
    'Picks the best trial on the rows before `from`, and follows it on the rest. Give it the ' +
    'whole sweep, so that it sees the choice.',
  example: 'show holdout(load("results/sweep.csv"), from: 2020-01-01)',
  parameters: {
    data: {
      type: 'data',
      positional: true,
      namedInAdvance: true,
      doc: 'One strategy, or every trial.',
    },
    from: {
      type: ['date', 'number'],
      above: 0,
      below: 1,
      doc: 'The first date out of sample, or the share of rows in sample.',
    },
    errors: ERRORS,
    lag: LAG,
    level: LEVEL,
    null: NULL,
    alternative: ALTERNATIVE,
  },
  returns: 'result',
  highlights: {
    in_sample: 'Sharpe ratio in sample',
    out_of_sample: 'Out of sample',
    out_of_sample_p_value: 'p-value out of sample',
    p_value: 'p-value of the change',
  },
  fields: {
    name: 'The best trial in sample.',
    in_sample: 'Its Sharpe ratio in that part.',
    out_of_sample: 'Its Sharpe ratio in that part.',
    out_of_sample_se: 'The standard error out of sample.',
    out_of_sample_p_value: 'Tests that it is above zero out of sample. Use this one in your tests.',
    difference: '`in_sample` less `out_of_sample`.',
    p_value: 'Tests that its true Sharpe ratio fell, given that it won. A small one is bad news.',
    naive_p_value: 'The p-value that ignores selection.',
    ...DIFFERENCE_FIELDS,
    lower: 'The two-sided interval of the true difference, given that it won.',
    upper: 'The two-sided interval of the true difference, given that it won.',
    trials: 'How many series it was chosen from.',
    observations_in: 'Its number of returns in that part.',
    observations_out: 'Its number of returns in that part.',
    periods_per_year: FIELDS.periods_per_year,
  },
  run(args) {
    const { data, errors, lag, level, alternative } = args;
    const split = firstRowOut(data, args.from);
    const { data: early, cautions } = candidatesBefore(data, split);
    const candidates = early.names;
    const before = estimateSharpes(early.columns, {
      errors,
      lag,
      names: candidates.map((name) => `${name} in sample`),
    });
    const winner = indexOfMax(before.sharpes);
    const { name, values } = data.series[data.names.indexOf(candidates[winner])];
    const after = estimateSharpes([values.subarray(split)], {
      errors,
      lag,
      names: [`${name} out of sample`],
    });
    const later = estimateAt(after, 0);
    const naive = samplingOf(unpairedDifference(estimateAt(before, winner), later));
    const chosen = candidates.length > 1;
    const scale = annualiser(data);
    const test = testDifference(chosen ? decayOfWinner(before, winner, later) : naive, args, scale);
    const pLater = pValueOf(samplingOf(later), 0, 'greater');
    const [inSample, outOfSample] = [before.sharpes[winner] * scale, later.estimate * scale];
    const subject = chosen
      ? `${name}, the best of ${counted(candidates.length, 'trial')} in sample,`
      : name;
    const change =
      args.null === 0
        ? CHANGES[alternative]
        : `${CHANGES[alternative]} against the null of ${formatFixed(args.null)}`;
    return {
      conclusion: `${subject} ${describeTest(pLater < 1 - level, 'greater', 0)} out of sample: Sharpe ${formatFixed(outOfSample)}${perPeriod(data)} (${formatPValue(pLater)}), from ${formatFixed(inSample)} in sample. ${test.significant ? 'There is a' : 'There is no'} significant ${change}${chosen ? ' beyond what selection explains' : ''}: ${describeDifference(test, alternative)}.`,
      name,
      in_sample: inSample,
      out_of_sample: outOfSample,
      out_of_sample_se: later.se * scale,
      out_of_sample_p_value: pLater,
      ...test,
      naive_p_value: pValueOf(naive, args.null / scale, alternative),
      errors,
      trials: candidates.length,
      observations_in: before.observations[winner],
      observations_out: after.observations[0],
      periods_per_year: data.periodsPerYear,
      method: `${chosen ? 'Hybrid test after selection' : 'Unpaired test'} with ${errors} errors`,
      assumptions: [
        ERROR_ASSUMPTIONS[errors],
        'The two periods are independent, and nothing out of sample guided the trials or the split.',
      ],
      cautions: [
        ...cautions,
        ...unseenTrials(data),
        ...shortSample(Math.min(before.observations[winner], after.observations[0])),
      ],
    };
  },
  selects: (result) => (result.trials > 1 ? [result.name] : []),
  selectsOn: (result) => result.observations_in,
});

function firstRowOut({ dates, rowCount }: Dataset, from: DateValue | number): number {
  if (!(from instanceof DateValue)) return Math.round(from * rowCount);
  if (!dates)
    throw new InputError(
      'The data has no dates. Give `from:` as a share of the rows, such as 70%.',
      'from',
    );
  const row = dates.findIndex((date) => date >= from.epochMilliseconds);
  if (row > 0) return row;
  throw new InputError(
    `No row falls ${row < 0 ? 'out of' : 'in'} sample. The data runs from ${formatDate(dates[0])} to ${formatDate(dates.at(-1)!)}.`,
    'from',
  );
}

/** A trial with no Sharpe ratio in sample could not have been picked, nor one over its double. */
function candidatesBefore(data: Dataset, split: number) {
  const series = data.series.map(({ name, values }) => ({
    name,
    values: values.subarray(0, split),
  }));
  const obstacles = series.map(({ values }) => sharpeObstacle(momentsOf(values)));
  if (series.length > 0 && !obstacles.includes(null)) {
    throw new InputError(`${series[0].name} in sample ${obstacles[0]}.`, 'from');
  }
  const { data: early, cautions } = distinctTrials(new Dataset({ series }));
  return {
    data: early,
    cautions: cautions.map((caution) => caution.replace(/\.$/, ' in sample.')),
  };
}
