import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import type { Series } from '../../readers/backtest';
import { defineAnalysis } from '../analysis';
import type { ArgumentTypes } from '../parameters';
import type { Dataset } from '../values';
import { UnknownName } from './names';

function holdingsOf(data: Dataset, weights?: ArgumentTypes['weights']): [Series, number][] {
  const count = data.series.length;
  if (weights === undefined) return data.series.map((series) => [series, 1 / count]);
  if (Array.isArray(weights)) {
    if (weights.length !== count) {
      throw new InputError(
        `The list has ${counted(weights.length, 'weight')} for ${counted(count, 'series', 'series')}.`,
        'weights',
      );
    }
    return data.series.map((series, index) => [series, weights[index]]);
  }
  const byName = new Map([...data.others, ...data.series].map((series) => [series.name, series]));
  return Object.entries(weights).map(([name, weight]) => {
    const series = byName.get(name);
    if (!series) throw new UnknownName(`There is no series "${name}".`, name, byName.keys());
    return [series, weight];
  });
}

export const mix = defineAnalysis({
  name: 'mix',
  topic: 'data',
  question: 'Combine series into one portfolio.',
  documentation:
    'The weighted sum of the returns, rebalanced each period at no cost. Weights may be ' +
    'negative, and need not add up to 1. A gap in a held series is a gap in the mix.',
  example: 'show mix(load("results/assets.csv"), weights: { stocks: 60%, bonds: 40% })',
  parameters: {
    data: { type: 'data', positional: true, doc: 'The series to combine.' },
    weights: {
      type: 'weights',
      optional: true,
      doc: 'A list in order, or a record by name. Equal by default.',
    },
    name: { type: 'string', default: 'mix', doc: 'The name of the new series.' },
  },
  returns: 'data',
  fields: {},
  run({ data, weights, name }) {
    const holdings = holdingsOf(data, weights).filter(([, weight]) => weight !== 0);
    if (holdings.length === 0) throw new InputError('No series has any weight.', 'weights');
    const values = new Float64Array(data.rowCount);
    for (const [series, weight] of holdings) {
      for (let row = 0; row < values.length; row++) values[row] += weight * series.values[row];
    }
    if (values.every(Number.isNaN)) {
      throw new InputError('There is no row on which every series has a value.', 'data');
    }
    return data.with({ series: [{ name, values }], others: [], declaredTrials: null });
  },
});
