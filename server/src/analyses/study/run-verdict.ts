import { counted, formatDate } from '../../base/format';
import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import { describeEvidence, unseenEvidence, type Evidence } from '../monitor/evidence';
import type { Verdict } from '../selection/verdict';
import { annualiser, Dataset, type Summary } from '../values';
import { isOneFile } from './history';
import type { Member, Study } from './study';

/** What the rows say that a run has gained since it was first recorded. */
export type Unseen = Evidence & {
  /** The first of them. Null in a file with no dates. */
  readonly from: string | null;
  /** The Sharpe ratio of the rows before them. */
  readonly expected: number | null;
  /** How many trials reach these rows. The evidence of an edge allows for them all. */
  readonly runs: number;
};

/** The verdict on a file that has a history. Unseen rows can make it `significant`. */
export type RunVerdict = Verdict & {
  readonly history: { readonly run: number; readonly runs: number; readonly set_aside: number };
  readonly unseen: Unseen | null;
};

export function isRunVerdict(verdict: Verdict | null): verdict is RunVerdict {
  return verdict !== null && 'history' in verdict;
}

/** The unseen rows of a verdict, if they alone show an edge. */
export function confirmingRowsOf(verdict: Verdict): Unseen | null {
  return isRunVerdict(verdict) && verdict.unseen && verdict.unseen.lower > 0
    ? verdict.unseen
    : null;
}

function firstRowAfter(dates: Float64Array | null, time: number): number {
  return dates ? dates.findIndex((date) => date > time) : time + 1;
}

/** A trial that was run on these rows had its chance on them, whether or not it was run before. */
function trialsReaching(data: Dataset, time: number): number {
  const from = firstRowAfter(data.dates, time);
  return data.columns.filter((values) => !values.subarray(from).every(Number.isNaN)).length;
}

function unseenOf(member: Member, column: number, data: Dataset): Unseen | null {
  const { backtest, level, history } = member;
  const seenUntil = history!.seenUntil[column];
  const { values } = backtest.series[column];
  const from = firstRowAfter(backtest.dates, seenUntil);
  if (from < 0 || from >= values.length) return null;
  const seen = momentsOf(values.subarray(0, from));
  const expected = sharpeObstacle(seen) ? null : (annualiser(backtest) * seen.mean) / seen.sd;
  const runs = Math.max(1, trialsReaching(data, seenUntil));
  const options = { periodsPerYear: backtest.periodsPerYear, level, expected };
  const rows = values.subarray(from);
  const edge = unseenEvidence(rows, { ...options, runs });
  // Falling short is a claim about this run alone, however many were tried.
  const own = runs > 1 ? unseenEvidence(rows, options) : edge;
  if (!edge || !own) return null;
  return {
    ...edge,
    state: own.state === 'broken' ? 'broken' : edge.state,
    upper: own.upper,
    from: backtest.dates && formatDate(backtest.dates[from]),
    expected,
    runs,
  };
}

/** "On the 252 unseen rows from 2024-01-02 it is confirmed: …". */
function describeUnseen(unseen: Unseen, { level, periods_per_year }: Verdict): string {
  const { from, expected, runs } = unseen;
  const where = from === null ? 'On its new rows alone' : `On its new rows alone, from ${from},`;
  const evidence = describeEvidence(unseen, { periodsPerYear: periods_per_year, level, expected });
  const allowance = runs > 1 ? ` That allows for ${counted(runs, 'run')} on those rows.` : '';
  return `${where} it ${evidence}${allowance}`;
}

/** Adds to the verdict on one series of a member, by its index there, what its history says. */
export function withHistoryOf(
  verdict: Verdict,
  study: Study,
  member: Member,
  column: number,
  data: Dataset | Summary,
): Verdict | RunVerdict {
  const { setAside } = study;
  const aside =
    setAside > 0 ? [`${counted(setAside, 'run is', 'runs are')} set aside and not counted.`] : [];
  const { history } = member;
  if (!history && setAside === 0) return verdict;
  if (!history) return { ...verdict, conclusion: [verdict.conclusion, ...aside].join(' ') };

  const unseen = data instanceof Dataset && column >= 0 ? unseenOf(member, column, data) : null;
  const isConfirmed = unseen !== null && unseen.lower > 0;
  const isSubject = isOneFile(study) && member.backtest.series.length <= 1;
  const ofSearch =
    isSubject && verdict.name === member.label && verdict.conclusion.startsWith(`${verdict.name} `)
      ? `It${verdict.conclusion.slice(verdict.name.length)}`
      : verdict.conclusion;
  const ofUnseen = unseen ? [describeUnseen(unseen, verdict)] : [];
  const sentences =
    isConfirmed && !verdict.significant
      ? [
          `${isSubject ? 'It' : verdict.name} passes on unseen dates, though the backtest before them may be luck.`,
          ...ofUnseen,
        ]
      : [ofSearch, ...ofUnseen];
  const place = isOneFile(study) ? [`Run ${history.run} of this file.`] : [];
  return {
    ...verdict,
    conclusion: [...place, ...sentences, ...aside].join(' '),
    significant: verdict.significant || isConfirmed,
    history: { run: history.run, runs: history.runs, set_aside: setAside },
    unseen,
  };
}
