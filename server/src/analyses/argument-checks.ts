// Checks between the arguments of one call, which their declared types cannot express.
import { InputError } from '../base/errors';
import { counted, formatCount } from '../base/format';
import type { Matrix, Vector } from '../numeric/linear-algebra';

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
