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

/** A reading under which the table holds nothing to judge. */
export function silent(rows: RowKind, reading: string, sign: Evidence | null, reason: string) {
  return { rows, reading, evidence: [sign], isSilent: true, build: () => declined(reason) };
}

function explained(result: Reading, entries: readonly Weighed[], winner?: Candidate & Weighed) {
  const plain = ({ rows, reading, score, evidence }: Weighed) => ({
    rows,
    reading,
    score,
    evidence,
  });
  const ranking = winner?.columns?.result?.[0]?.title;
  const columns = Object.entries(winner?.columns ?? {}).flatMap(([role, fields]) =>
    present(fields).map(
      ({ title }) =>
        ({ name: title, role, reason: title === ranking ? RANKS : undefined }) as ColumnRole,
    ),
  );
  const rejected = entries.filter((entry) => entry !== winner).map(plain);
  const explanation = { chosen: winner ? plain(winner) : null, rejected, columns };
  if (result.status === 'read') return { ...result, backtest: { ...result.backtest, explanation } };
  return result.status === 'declined' ? { ...result, explanation } : result;
}

/** The one place where readings are compared. No winner is an answer too: silence, or a question. */
export function choose(candidates: readonly Candidate[], request: TableRequest, format: string) {
  const { rows } = request.options;
  const entries = candidates.map((one) => {
    const evidence = present([
      pro('setting', rows === one.rows, '"rows" says so'),
      ...one.evidence,
    ]);
    return { ...one, evidence, score: sumOf(evidence, ({ weight }) => weight) };
  });
  const [best] = entries.sort((a, b) => b.score - a.score);
  if (rows && best.rows !== rows)
    throw new InputError(`"rows" is "${rows}", but the table lacks the columns for that.`, 'rows');
  const least = isWanted(request) ? SCORING.enoughWhenAsked : SCORING.enough;
  // With no evidence at all, a silent candidate still knows best why there is nothing to read.
  if (best.score < least && !(best.isSilent && best.evidence.length === 0))
    return explained(declined(UNLIKE), entries);
  const tied = entries.filter(({ score }) => best.score - score < SCORING.lead);
  const rivals = tied.filter(
    (one) => !one.isSilent && one === tied.find((t) => t.rows === one.rows),
  );
  const winner = tied.find((one) => one.isSilent && one.rows !== best.rows) ?? best;
  if (rivals.length < 2) return explained(winner.build(), entries, winner);
  const message = `Is each row ${rivals.map(({ reading }) => reading).join(', or ')}? The file fits either. Set "rows".`;
  return explained(asking(format, message, ...rivals.map(({ rows }) => ({ rows }))), entries);
}
