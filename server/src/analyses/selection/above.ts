import { roomOfThreshold, type Line } from '../../inference/selection/polyhedron';
import { InputError } from '../../base/errors';
import { formatFixed } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { annualiser } from '../values';
import { GROUP_FIELDS, GROUP_PARAMETERS, testGroup } from './group';
import { CONDITIONAL_INFERENCE } from './wording';

export const above = defineAnalysis({
  name: 'above',
  topic: 'selection',
  question: 'Is a portfolio of those that pass a bar luck?',
  documentation:
    'Like `top`, for every trial above `threshold`. It is weak when any trial is close to the threshold.',
  source: CONDITIONAL_INFERENCE,
  example: 'show above(load("results/assets.csv"), 0.5)',
  parameters: {
    data: {
      type: 'data',
      positional: true,
      namedInAdvance: true,
      doc: 'Every trial.',
    },
    threshold: { type: 'number', positional: true, doc: 'The annual Sharpe ratio to beat.' },
    ...GROUP_PARAMETERS,
  },
  returns: 'result',
  fields: GROUP_FIELDS,
  selects: ({ names }: ReturnType<typeof testGroup>) => names,
  run({ data, threshold, ...options }) {
    const scale = annualiser(data);
    function sizeOf(descending: readonly number[]): number {
      const passed = descending.filter((sharpe) => sharpe > threshold / scale).length;
      if (passed > 0) return passed;
      throw new InputError(
        `No Sharpe ratio is above ${formatFixed(threshold)}. The best is ${formatFixed(scale * descending[0])}.`,
        'threshold',
      );
    }
    const roomOf = (line: Line) => roomOfThreshold(line, threshold / scale);
    return testGroup(data, { sizeOf, roomOf }, options);
  },
});
