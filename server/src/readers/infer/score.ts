import { groupBy } from '../../base/collections';
import { InputError } from '../../base/errors';
import type { ColumnRole, Evidence, Reading, RowKind, TableRequest, Weighed } from '../backtest';
import { asking, declined } from '../build/question';
import { SCORING } from '../thresholds/scoring';
import { isWanted } from '../wanted';
import { type Field, type Fields, listFields } from './field';
import { present, sumOf } from './tally';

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

const RANKS = 'the trials are ranked by it';
const UNLIKE = 'The table does not look like a backtest. To read it all the same, set "kind".';

/** Whether a clue holds, or the fields that it holds of, whose names stand for `{}` in its text. */
type Finding = Field | Fields | boolean | null | undefined;

/** Evidence for a reading, and against it. Null where the clue does not hold. */
export const [pro, con] = [1, -1].map(
  (sign) => (strength: keyof typeof WEIGHTS, finding: Finding, text: string) => {
    const found = present([finding].flat());
    if (found.length === 0) return null;
    const named = text.replace('{}', () => listFields(found as Fields));
    return { weight: sign * WEIGHTS[strength], text: named } satisfies Evidence;
  },
);

/** One way to read a table. */
export interface Candidate {
  readonly rows: RowKind;
  /** Completes "Each row is …". */
  readonly reading: string;
  readonly evidence: readonly (Evidence | null)[];
  /** The columns that `build` puts neither in `series` nor in `others`. The first `result` ranks the rows. */
  readonly columns?: Partial<Record<ColumnRole['role'], readonly (Field | undefined)[]>>;
  /** It leads to no verdict and no diagnostic, so a tie with it is not worth a question. */
  readonly isSilent?: boolean;
  /** Called for the winner only. It may still decline, or throw an `InputError` for a setting. */
  build(): Reading;
}

type Entry = Weighed & { readonly candidate: Candidate };

/** A reading under which the table holds nothing to judge. */
export function silent(rows: RowKind, reading: string, sign: Evidence | null, reason: string) {
  return { rows, reading, evidence: [sign], isSilent: true, build: () => declined(reason) };
}

function rolesIn({ columns = {} }: Candidate): ColumnRole[] {
  const reasonOf = (field: Field) => (field === columns.result?.[0] ? RANKS : undefined);
  return (Object.keys(columns) as ColumnRole['role'][]).flatMap((role) =>
    present(columns[role]!).map((field) => ({ name: field.title, role, reason: reasonOf(field) })),
  );
}

function explained(result: Reading, entries: readonly Entry[], winner?: Entry): Reading {
  const plain = ({ candidate, ...weighed }: Entry): Weighed => weighed;
  const rejected = entries.filter((entry) => entry !== winner).map(plain);
  const columns = winner ? rolesIn(winner.candidate) : [];
  const explanation = { chosen: winner ? plain(winner) : null, rejected, columns };
  if (result.status === 'read') return { ...result, backtest: { ...result.backtest, explanation } };
  return result.status === 'declined' ? { ...result, explanation } : result;
}

/** The one place where readings are compared. No winner is an answer too: silence, or a question. */
export function choose(candidates: readonly Candidate[], request: TableRequest, format: string) {
  const { rows } = request.options;
  const entries = candidates.map((candidate): Entry => {
    const setting = pro('setting', rows === candidate.rows, '"rows" says so');
    const evidence = present([setting, ...candidate.evidence]);
    const score = sumOf(evidence, ({ weight }) => weight);
    return { candidate, rows: candidate.rows, reading: candidate.reading, score, evidence };
  });
  const [best] = entries.sort((a, b) => b.score - a.score);
  if (rows && best.rows !== rows)
    throw new InputError(`"rows" is "${rows}", but the table lacks the columns for that.`, 'rows');
  const least = isWanted(request) ? SCORING.enoughWhenAsked : SCORING.enough;
  // With no evidence at all, a silent candidate still knows best why there is nothing to read.
  if (best.score < least && !(best.candidate.isSilent && best.evidence.length === 0))
    return explained(declined(UNLIKE), entries);
  const tied = entries.filter(({ score }) => best.score - score < SCORING.lead);
  const firsts = [...groupBy(tied, (entry) => entry.rows).values()].map(([first]) => first);
  const rivals = firsts.filter(({ candidate }) => !candidate.isSilent);
  const winner = tied.find((one) => one.candidate.isSilent && one.rows !== best.rows) ?? best;
  if (rivals.length < 2) return explained(winner.candidate.build(), entries, winner);
  const message = `Is each row ${rivals.map(({ reading }) => reading).join(', or ')}? The file fits either. Set "rows".`;
  return explained(asking(format, message, ...rivals.map(({ rows }) => ({ rows }))), entries);
}
