import { roomOfTop } from '../../inference/selection/polyhedron';
import { InputError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { GROUP_FIELDS, GROUP_PARAMETERS, testGroup } from './group';
import { CONDITIONAL_INFERENCE } from './wording';

export const top = defineAnalysis({
  name: 'top',
  topic: 'selection',
  question: 'Is a portfolio of the best few luck?',
  documentation:
    'Holds the `k` best trials, scaled to the same volatility, and tests the portfolio given ' +
    'that choice. It is weak when the last one chosen barely beats the next, as is usual in ' +
    'a fine sweep.',
  source: CONDITIONAL_INFERENCE,
  example: 'show top(load("results/assets.csv"), 2)',
  parameters: {
    data: {
      type: 'data',
      positional: true,
      namedInAdvance: true,
      doc: 'Every trial.',
    },
    k: { type: 'integer', positional: true, atLeast: 1, doc: 'How many to hold.' },
    ...GROUP_PARAMETERS,
  },
  returns: 'result',
  fields: GROUP_FIELDS,
  selects: ({ names, trials }: ReturnType<typeof testGroup>) => (trials > 1 ? names : []),
  run({ data, k, ...options }) {
    function sizeOf({ length }: readonly number[]): number {
      if (k <= length) return k;
      throw new InputError(`Cannot pick ${formatCount(k)} of ${counted(length, 'trial')}.`, 'k');
    }
    return testGroup(data, { sizeOf, roomOf: roomOfTop }, options);
  },
});
