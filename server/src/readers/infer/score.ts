import { InputError } from '../../base/errors';
import type { Reading, TableRequest, Weighed } from '../backtest';
import { asking } from '../build/question';
import { SCORING } from '../thresholds/scoring';
import { isWanted } from '../wanted';
import { type Candidate, declined, pro } from './candidate';
import { sumOf } from './tally';

type Entry = Weighed & { readonly candidate: Candidate };

function weigh(candidate: Candidate, { options }: TableRequest): Entry {
  const setting = pro('setting', options.rows === candidate.rows, '"rows" says so');
  const evidence = [setting, ...candidate.evidence].flatMap((item) => item ?? []);
  const score = sumOf(evidence, ({ weight }) => weight);
  return { candidate, rows: candidate.rows, reading: candidate.reading, score, evidence };
}

function explained(result: Reading, entries: readonly Entry[], winner?: Entry): Reading {
  const weighed = ({ candidate, ...rest }: Entry): Weighed => rest;
  const explanation = {
    chosen: winner ? weighed(winner) : null,
    rejected: entries.filter((entry) => entry !== winner).map(weighed),
    columns: winner?.candidate.columns ?? [],
  };
  if (result.status === 'read') return { ...result, backtest: { ...result.backtest, explanation } };
  return result.status === 'declined' ? { ...result, explanation } : result;
}

/** The one place where readings are compared. No winner is an answer too: silence, or a question. */
export function choose(candidates: readonly Candidate[], request: TableRequest, format: string) {
  const entries = candidates.map((each) => weigh(each, request)).sort((a, b) => b.score - a.score);
  const [best] = entries;
  const { rows } = request.options;
  if (rows && best.rows !== rows)
    throw new InputError(`"rows" is "${rows}", but the table lacks the columns for that.`, 'rows');
  const least = isWanted(request) ? SCORING.enoughWhenAsked : SCORING.enough;
  // With no evidence at all, a silent candidate still knows best why there is nothing to read.
  if (best.score < least && !(best.candidate.isSilent && best.evidence.length === 0)) {
    const reason = 'The table does not look like a backtest. To read it all the same, set "kind".';
    return explained(declined(reason), entries);
  }
  const tied = entries.filter(({ score }) => best.score - score < SCORING.lead);
  const rivals = tied.filter(
    (entry) =>
      !entry.candidate.isSilent && entry === tied.find((first) => first.rows === entry.rows),
  );
  if (rivals.length > 1) {
    const message = `Is each row ${rivals.map(({ reading }) => reading).join(', or ')}? The file fits either. Set "rows".`;
    const settings = rivals.map(({ rows }) => ({ rows }));
    return explained(asking(format, { message, settings }), entries);
  }
  const winner = tied.find((entry) => entry.candidate.isSilent && entry.rows !== best.rows) ?? best;
  return explained(winner.candidate.build(), entries, winner);
}
