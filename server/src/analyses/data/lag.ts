import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { defineAnalysis } from '../analysis';

export const lag = defineAnalysis({
  name: 'lag',
  topic: 'data',
  question: 'Delay series, so that each date holds an earlier value.',
  documentation:
    'Lag a feature before using it to predict returns, so that each period sees only what was known before it.',
  example: 'show lag(load("results/factors.csv"), 1)',
  parameters: {
    data: { type: 'data', positional: true, doc: 'The series to delay.' },
    periods: { type: 'integer', positional: true, default: 1, atLeast: 0, doc: 'How many rows.' },
  },
  returns: 'data',
  fields: {},
  run({ data, periods }) {
    const rows = data.rowCount;
    if (periods >= rows) {
      throw new InputError(`That leaves nothing of ${counted(rows, 'row')}.`, 'periods');
    }
    return data.mapValues((values) => {
      const delayed = new Float64Array(rows).fill(NaN, 0, periods);
      delayed.set(values.subarray(0, rows - periods), periods);
      return delayed;
    });
  },
});
