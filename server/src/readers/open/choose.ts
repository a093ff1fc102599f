import { listNames } from '../../base/format';
import {
  FILE_START,
  trialCountOf,
  type Backtest,
  type Problem,
  type Reading,
  type ReadOptions,
} from '../backtest';
import { TRADE_LISTS } from '../thresholds/records';
import { SHAPES } from '../thresholds/series';

/** One of the tables of a file. */
export interface Candidate {
  readonly label: string;
  /** The setting that picks it, where there is one. */
  readonly setting?: ReadOptions;
  read(insist: boolean): Reading;
}

interface Choice extends Candidate {
  readonly backtest: Backtest;
}

export function withNotes(reading: Reading, notes: readonly string[]): Reading {
  if (reading.status !== 'read' || notes.length === 0) return reading;
  const { backtest } = reading;
  return { status: 'read', backtest: { ...backtest, notes: [...backtest.notes, ...notes] } };
}

/** What a table can be, the most telling first. */
const SORTS = [
  'returns',
  'trades',
  'trials',
  'one run',
  'a few trades',
  'no Sharpe ratio',
  'a few values',
  'other',
] as const;

function sortOf({ purpose, trialTable, unit, series }: Backtest): (typeof SORTS)[number] {
  if (trialTable?.sharpeColumn === null) return 'no Sharpe ratio';
  if (trialTable) return trialTable.rowCount > 1 ? 'trials' : 'one run';
  if (purpose === 'market' || series.length === 0) return 'other';
  // Reports list each year's return, or the latest trades, beside figures that say more.
  const { length } = series[0].values;
  if (length < SHAPES.fewValues)
    return unit === 'trade' && 2 * length > SHAPES.fewValues ? 'a few trades' : 'a few values';
  return unit === 'trade' ? 'trades' : 'returns';
}

const rankOf = (backtest: Backtest) => SORTS.indexOf(sortOf(backtest));

/** The figures of a single run, which reports often repeat in several places. */
const ONE_RUN = SORTS.indexOf('one run');

/**
 * Picks among the tables of one file, and says which others could have been read.
 * Weak signs count only when no table shows strong ones.
 */
export function chooseReading(
  candidates: readonly Candidate[],
  insist: boolean,
  advice: string,
): Reading | null {
  if (candidates.length <= 1) return candidates[0]?.read(insist) ?? null;
  let readings: Reading[] = [];
  for (const weakSigns of insist ? [false, true] : [false]) {
    readings = candidates.map(({ read }) => read(weakSigns));
    const choices = readings.flatMap((reading, i) =>
      reading.status === 'read' ? [{ ...candidates[i], backtest: reading.backtest }] : [],
    );
    if (choices.length > 0) return bestOf(choices, advice);
  }
  return readings.find(({ status }) => status === 'failed') ?? readings[0];
}

/** A curve with a point for each trade of a list beside it is only that list's running total. */
function followsTrades(curve: Backtest, others: readonly Choice[]): boolean {
  const lengthOf = ({ series }: Backtest) => series[0]?.values.length ?? NaN;
  const isAsLong = (list: Backtest) =>
    lengthOf(curve) >= TRADE_LISTS.curveShare * lengthOf(list) &&
    lengthOf(curve) <= lengthOf(list) + 1;
  return (
    curve.unit !== 'trade' &&
    others.some(({ backtest }) => backtest.unit === 'trade' && isAsLong(backtest))
  );
}

function bestOf(all: readonly Choice[], advice: string): Reading {
  const choices = all.filter(({ backtest }) => !followsTrades(backtest, all));
  const [best, ...rest] = choices.toSorted(
    (a, b) =>
      rankOf(a.backtest) - rankOf(b.backtest) ||
      trialCountOf(b.backtest) - trialCountOf(a.backtest),
  );
  const { backtest } = best;
  const labelsOf = (others: readonly Choice[]) => listNames(others.map(({ label }) => label));
  const note = `The figures come from ${best.label}${rest.length > 0 ? `, not from ${labelsOf(rest)}` : ''}.`;
  // Tables of the same sort may be further trials, or may hold more trials than the returns do.
  const rivals = rest.filter(
    (other) =>
      (rankOf(other.backtest) < ONE_RUN || sortOf(other.backtest).startsWith('a few')) &&
      (rankOf(other.backtest) === rankOf(backtest) ||
        (rankOf(other.backtest) < ONE_RUN &&
          trialCountOf(other.backtest) > trialCountOf(backtest) + 1)),
  );
  const problem: Problem = {
    code: 'ambiguous-reading',
    message: `Only ${best.label} was read, so any further trials in ${labelsOf(rivals)} are not counted. ${advice}`,
    range: backtest.trialTable?.range ?? backtest.series[0]?.range ?? FILE_START,
    settings: [best, ...rivals.slice(0, 3)].flatMap(({ setting }) => setting ?? []),
  };
  const problems = rivals.length > 0 ? [...backtest.problems, problem] : backtest.problems;
  return withNotes({ status: 'read', backtest: { ...backtest, problems } }, [note]);
}
