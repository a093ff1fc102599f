import { DAY } from '../../base/time';
import { InputError } from '../../base/errors';
import { formatDate } from '../../base/format';
import { defineAnalysis } from '../analysis';

export const window = defineAnalysis({
  name: 'window',
  topic: 'data',
  question: 'Keep a range of dates.',
  documentation:
    'Both ends are included. A `to:` with no time, or at midnight, includes that whole day in UTC.',
  example: 'show window(load("results/sweep.csv"), from: 2016-01-01, to: 2019-12-31)',
  parameters: {
    data: { type: 'data', positional: true, doc: 'Returns with dates.' },
    from: { type: 'date', optional: true, doc: 'The first date to keep.' },
    to: { type: 'date', optional: true, doc: 'The last date to keep.' },
  },
  returns: 'data',
  fields: {},
  run({ data, from, to }) {
    const { dates } = data;
    if (!dates) throw new InputError('The data has no dates to take a window of.', 'data');
    if (!from && !to) throw new InputError('Give `from:`, `to:` or both.');
    const earliest = from?.epochMilliseconds ?? -Infinity;
    const end = to?.epochMilliseconds ?? Infinity;
    const latest = end % DAY === 0 ? end + DAY - 1 : end;
    if (earliest > latest) throw new InputError('`to:` is before `from:`.', 'to');

    const first = dates.findIndex((date) => date >= earliest);
    const last = dates.findLastIndex((date) => date <= latest);
    if (first < 0 || last < first) {
      throw new InputError(
        `No date falls in the window. The data runs from ${formatDate(dates[0])} to ${formatDate(dates.at(-1)!)}.`,
        last < 0 ? 'to' : 'from',
      );
    }
    const cut = (values: Float64Array) => values.subarray(first, last + 1);
    return data.mapValues(cut).with({ dates: cut(dates) });
  },
});
