import type { ColumnRole, Evidence, Reading, RowKind } from '../backtest';
import { Field, type Fields, listFields } from './field';

/** What each sort of evidence counts for. Arithmetic outweighs names, and a setting outweighs all. */
const WEIGHTS = {
  /** Common in such tables, but in others too. */
  hint: 1,
  /** A word in a name, or the look of the numbers. */
  sign: 2,
  /** The layout of the whole table, or several signs that only occur together here. */
  structure: 4,
  /** The file's numbers add up only in this way. */
  arithmetic: 6,
  setting: 100,
} as const;

/** Whether a clue holds, or the fields that it holds of, whose names stand for `{}` in its text. */
export type Finding = Field | Fields | boolean | null | undefined;

const clue =
  (sign: number) =>
  (strength: keyof typeof WEIGHTS, finding: Finding, text: string): Evidence | null => {
    const fields = finding instanceof Field ? [finding] : finding;
    if (!fields || (fields !== true && fields.length === 0)) return null;
    const named = fields === true ? text : text.replace('{}', () => listFields(fields));
    return { weight: sign * WEIGHTS[strength], text: named };
  };

/** Evidence for a reading, and against it. Null where the clue does not hold. */
export const [pro, con] = [clue(1), clue(-1)];

export type Clues = readonly (Evidence | null)[];

/** One way to read a table. */
export interface Candidate {
  readonly rows: RowKind;
  /** Completes "Each row is …". */
  readonly reading: string;
  readonly evidence: Clues;
  /** The roles of the columns that `build` puts neither in `series` nor in `others`. */
  readonly columns?: readonly ColumnRole[];
  /** It leads to no verdict and no diagnostic, so a tie with it is not worth a question. */
  readonly isSilent?: boolean;
  /** Called for the winner only. It may still decline, or throw an `InputError` for a setting. */
  build(): Reading;
}

export const declined = (reason: string): Reading => ({ status: 'declined', reason });

/** A reading under which the table holds nothing to judge. */
export function silent(rows: RowKind, reading: string, evidence: Clues, reason: string): Candidate {
  return { rows, reading, evidence, isSilent: true, build: () => declined(reason) };
}

/** For the explanation. Fields that are missing are passed over. */
export function inRole(
  role: ColumnRole['role'],
  fields: (Field | undefined)[] | Fields,
  reason?: string,
) {
  return fields.flatMap((one): ColumnRole[] => (one ? [{ name: one.title, role, reason }] : []));
}
