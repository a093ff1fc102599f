import type { Baskets } from '../../inference/portfolio/sample';
import { InputError } from '../../base/errors';
import { counted, formatCount, listNames } from '../../base/format';
import type { Matrix, Vector } from '../../numeric/linear-algebra';
import { unitVector } from '../../numeric/vectors';
import { alignByDate, completeRows, type CompleteRows } from '../align';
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

export function checkWidth(rows: Matrix, width: number, each: string, parameter: string): void {
  if (rows[0].length === width) return;
  throw new InputError(
    `Each row of ${parameter} needs ${counted(width, 'number')}, one for each ${each}, and has ${formatCount(rows[0].length)}.`,
    parameter,
  );
}

export function checkCount(values: Vector, count: number, each: string, parameter: string): void {
  if (values.length === count) return;
  throw new InputError(
    `${parameter} needs ${counted(count, 'number')}, one for each ${each}, and has ${formatCount(values.length)}.`,
    parameter,
  );
}

/** Checks a matrix that must be symmetric, since only half of it would be read. */
export function checkSymmetric(rows: Matrix, size: number, parameter: string): void {
  if (rows.length !== size || rows[0].length !== size) {
    throw new InputError(`${parameter} must have ${size} rows of ${size} numbers.`, parameter);
  }
  rows.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      if (Math.abs(row[j] - rows[j][i]) <= 1e-9 * Math.abs(row[j])) continue;
      throw new InputError(
        `${parameter} is not symmetric in rows ${j + 1} and ${i + 1}.`,
        parameter,
      );
    }
  });
}

/** Refuses the first of `options` that was given, where it would have no effect or no meaning. */
export function refuse<A>(args: A, options: readonly (keyof A & string)[], reason: string): void {
  const given = options.find((option) => args[option] !== undefined);
  if (given) throw new InputError(`${given} ${reason}.`, given);
}

export function keyed(names: readonly string[], values: Vector): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}
