import { InputError } from '../../base/errors';
import { counted, formatFixed } from '../../base/format';
import { defineAnalysis } from '../analysis';
import type { ArgumentTypes } from '../parameters';
import { annualiser, Summary } from '../values';

function namesOf(sharpe: ArgumentTypes['weights'], given?: readonly string[]): readonly string[] {
  if (!Array.isArray(sharpe)) {
    if (given) throw new InputError('The record in `sharpe:` names the trials already.', 'names');
    return Object.keys(sharpe);
  }
  if (!given) return sharpe.map((_, index) => `trial_${index + 1}`);
  if (given.length !== sharpe.length) {
    throw new InputError(
      `The list has ${counted(given.length, 'name')} for ${counted(sharpe.length, 'Sharpe ratio')}.`,
      'names',
    );
  }
  if (new Set(given).size < given.length) throw new InputError('A name repeats.', 'names');
  return given;
}

export const summary = defineAnalysis({
  name: 'summary',
  topic: 'data',
  question: 'Describe strategies known only by their figures.',
  documentation:
    'For Sharpe ratios from a paper or a pitch. Functions then assume independent normal returns.',
  example:
    'show summary(sharpe: { trend: 0.9, carry: 0.6 }, observations: 120, periods_per_year: 12)',
  parameters: {
    sharpe: {
      type: ['numbers', 'weights'],
      atLeast: -1000,
      atMost: 1000,
      doc: 'Annual Sharpe ratios: a number, a list, or a record by name.',
    },
    observations: { type: 'integer', atLeast: 2, doc: 'How many periods each one covers.' },
    periods_per_year: {
      type: 'number',
      above: 0,
      optional: true,
      doc: 'Without it, the Sharpe ratios are per period.',
    },
    correlation: {
      type: 'number',
      above: -1,
      below: 1,
      optional: true,
      doc: 'The correlation common to every pair.',
    },
    names: { type: 'strings', optional: true, doc: 'A name for each in the list.' },
  },
  returns: 'data',
  fields: {},
  run({ sharpe, observations, periods_per_year, correlation, names: given }) {
    const names = namesOf(sharpe, given);
    const least = -1 / (names.length - 1);
    if (correlation !== undefined && correlation <= least) {
      throw new InputError(
        `A correlation common to ${names.length} series must be above ${formatFixed(least, 3)}.`,
        'correlation',
      );
    }
    const periodsPerYear = periods_per_year ?? null;
    const scale = annualiser({ periodsPerYear });
    const sharpes = Float64Array.from(Object.values(sharpe), (annual) => annual / scale);
    return new Summary(names, sharpes, observations, periodsPerYear, correlation ?? null);
  },
});
