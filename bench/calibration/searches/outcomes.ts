import { UNKNOWN_SEARCH } from '../../../server/src/analyses/search';
import { contestOf } from '../../../server/src/analyses/selection/contest';
import { procedureFor } from '../../../server/src/analyses/selection/methods';
import { testSettings } from '../../../server/src/analyses/selection/procedure';
import { Dataset, Summary } from '../../../server/src/analyses/values';
import { TRADING_DAYS } from '../../../server/src/base/time';
import { momentsOf } from '../../../server/src/inference/errors/moments';
import { scoreAt } from '../../../server/src/inference/selection/estimate';
import { allowingForStopping } from '../../../server/src/inference/steered/stopping';
import { normalSf } from '../../../server/src/numeric/normal';
import { LEVEL, OPTIONS } from '../passes';
import type { Trial } from './workshop';

const nameOf = (run: number) => `run ${run + 1}`;

/** As a file would be read: a repeat counts once, and a trial that never trades not at all. */
function distinct(trials: readonly Trial[]): Trial[] {
  const seen = new Set([0]);
  return trials.filter(({ score }) => !seen.has(score) && seen.add(score));
}

export function asReturns(trials: readonly Trial[]): Dataset {
  const series = distinct(trials).map(({ returns }, run) => ({
    name: nameOf(run),
    values: returns,
  }));
  return new Dataset({ series, periodsPerYear: TRADING_DAYS });
}

/** One row for each trial, with its parameters where the search has any. */
export function asTable(trials: readonly Trial[]): Summary {
  const rows = distinct(trials);
  const sharpes = Float64Array.from(rows, ({ returns }) => {
    const { mean, sd } = momentsOf(returns);
    return mean / sd;
  });
  const parameters = new Map(
    rows.map((row, run) => [nameOf(run), Object.fromEntries(row.parameters.entries())]),
  );
  const search = { ...UNKNOWN_SEARCH, parameters };
  const days = rows[0].returns.length;
  return new Summary([...parameters.keys()], sharpes, days, TRADING_DAYS, null, null, search);
}

/** A table with no parameters. */
export function asScores(trials: readonly Trial[]): Summary {
  return asTable(trials).with({ search: UNKNOWN_SEARCH });
}

/** What `best` would decide, without the bounds that cost most of its time. */
export function outcomeOf(data: Dataset | Summary) {
  const errors = data instanceof Summary ? 'normal' : 'robust';
  const contest = contestOf(data, { ...OPTIONS, errors });
  const passes = (steering: typeof contest.steering) =>
    procedureFor({ ...contest, steering }, 'hybrid', testSettings(LEVEL)).curve(0) < 1 - LEVEL;
  const passesAsFixed = passes(null);
  const isSteered = contest.steering !== null;
  // A steered p-value is never below the fixed one.
  return {
    isSteered,
    passesAsFixed,
    passes: passesAsFixed && (!isSteered || passes(contest.steering)),
  };
}

/** Of the last trial as the latest run of a file, from the replay's first draws alone. */
export function pValueOfLatest(trials: readonly Trial[]): number {
  const data = asReturns(trials);
  const run = distinct(trials).findIndex(({ score }) => score === trials.at(-1)!.score);
  const search = { ...UNKNOWN_SEARCH, kind: 'steered', current: nameOf(run) } as const;
  const { steering, widened } = contestOf(data.with({ search }), OPTIONS);
  const score = scoreAt(widened, 0);
  return steering ? allowingForStopping(steering.maximum(score), steering.looks) : normalSf(score);
}
