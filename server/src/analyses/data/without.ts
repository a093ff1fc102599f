import { InputError } from '../../base/errors';
import { defineAnalysis } from '../analysis';
import { Dataset } from '../values';
import { pickSeries } from './names';

export const without = defineAnalysis({
  name: 'without',
  topic: 'data',
  question: 'Leave some series out.',
  documentation:
    'Do not leave out trials because they did badly: that hides them from the correction for selection.',
  example: 'show without(load("results/assets.csv"), "gold", "c*").names',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'The series to start from.' },
    names: {
      type: 'names',
      positional: true,
      rest: true,
      doc: 'Names or `*` patterns to leave out.',
    },
  },
  returns: 'data',
  fields: {},
  run({ data, names }) {
    const unwanted = new Set(names);
    const kept = data.names.filter((name) => !unwanted.has(name));
    if (kept.length === 0) throw new InputError('That leaves no series.', 'names');
    const rest = pickSeries(data, kept);
    if (!(rest instanceof Dataset)) return rest;
    const { others, benchmark } = rest;
    return rest.with({
      others: others.filter(({ name }) => !unwanted.has(name)),
      benchmark: benchmark && unwanted.has(benchmark.name) ? null : benchmark,
    });
  },
});
