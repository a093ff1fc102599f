import type { Baskets } from '../../inference/portfolio/sample';
import { InputError } from '../../base/errors';
import { counted, formatCount, listNames } from '../../base/format';
import { unitVector } from '../../numeric/vectors';
import { alignByDate, completeRows, type CompleteRows } from '../align';
import { checkWidth } from '../argument-checks';
import { resolveNames } from '../data/names';
import type { Dataset } from '../values';

/** Names of assets, or rows of weights with one entry for each asset. */
export type Portfolios = readonly string[] | readonly (readonly number[])[];

export function portfoliosParameter(doc: string) {
  return { type: ['names', 'matrix'], optional: true, doc } as const;
}

export const DATA = {
  type: 'data',
  positional: true,
  doc: "The assets' excess returns.",
} as const;

export const HEDGE = portfoliosParameter(
  'The portfolio must be uncorrelated with these: names of assets, or rows of weights.',
);

export const WITHIN = portfoliosParameter(
  'The portfolio may hold only these: names of assets, or rows of weights that define baskets.',
);

export const RISK = {
  type: 'number',
  optional: true,
  above: 0,
  doc: 'Scales the weights to this annual volatility.',
} as const;

/** As `completeRows`, but names the series whose gaps leave too few rows for a portfolio. */
export function sharedRows(data: Dataset, ...others: Dataset[]): CompleteRows {
  const complete = completeRows(data, ...others);
  const [kept, needed] = [complete.parts[0].rowCount, data.series.length + 3];
  if (kept >= needed || data.rowCount < needed) return complete;
  const counts = alignByDate([data, ...others])
    .flatMap(({ series }) => series)
    .map(({ name, values }) => ({ name, gaps: values.filter(Number.isNaN).length }))
    .filter(({ gaps }) => gaps > 0)
    .sort((a, b) => b.gaps - a.gaps);
  throw new InputError(
    `Gaps leave ${counted(kept, 'row')} on which every series has a value, and ${formatCount(needed)} are needed. The most are in ${listNames(counts.map(({ name }) => name))}.`,
  );
}

export function isNames(given: Portfolios): given is readonly string[] {
  return typeof given[0] === 'string';
}

export function basketsOf(data: Dataset, given: Portfolios, parameter: string): Baskets {
  const assets = data.names;
  if (isNames(given)) {
    const names = resolveNames(data.with({ others: [] }), given);
    return { names, rows: names.map((name) => unitVector(assets.length, assets.indexOf(name))) };
  }
  checkWidth(given, assets.length, 'asset', parameter);
  const empty = given.findIndex((row) => row.every((weight) => weight === 0));
  if (empty >= 0) throw new InputError(`Row ${empty + 1} of ${parameter} is all zero.`, parameter);
  return { rows: given, names: given.map((_, row) => `row ${row + 1} of ${parameter}`) };
}
