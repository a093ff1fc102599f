// Simulated files for the rules study and its quick test. Returns have a volatility near one.
import { analyse } from '../../server/src/engine/studies/analyse';
import { alone } from '../../server/src/engine/studies/member';
import type { Backtest } from '../../server/src/readers/backtest';
import { autocorrelation } from '../../server/src/rules/autocorrelation';
import { implausibleSharpe } from '../../server/src/rules/implausible-sharpe';
import { longSpells } from '../../server/src/rules/long-spells';
import { noClearWinner } from '../../server/src/rules/no-clear-winner';
import { performanceDecay } from '../../server/src/rules/performance-decay';
import { shortHistory } from '../../server/src/rules/short-history';
import { skewedReturns } from '../../server/src/rules/skewed-returns';
import {
  autoregressive,
  clustered,
  correlated,
  fastRandom,
  gaussian,
  negativeSkew,
  rareCrashes,
  studentT4,
  withMeans,
  type Sweep,
} from './markets';

export const CHECKED_RULES = [
  shortHistory,
  longSpells,
  autocorrelation,
  skewedReturns,
  implausibleSharpe,
  performanceDecay,
  noClearWinner,
];

export interface RuleCase {
  readonly label: string;
  readonly periodsPerYear: number;
  readonly rows: number;
  readonly trials: number;
  readonly sweep: Sweep;
}

/** A backtest as a study of one. */
export function analyseAlone(
  backtest: Backtest,
  level = 0.95,
  declaredTrials: number | null = null,
) {
  const file = { path: 'sweep.csv', version: '', search: 'auto' } as const;
  return analyse(alone({ ...file, backtest, level, declaredTrials }));
}

/** A file as a reader would give it, with the series s0, s1 and so on named in that order. */
export function backtestOf(
  columns: readonly Float64Array[],
  periodsPerYear: number | null,
): Backtest {
  return {
    format: 'CSV',
    purpose: 'backtest',
    kind: 'returns',
    unit: periodsPerYear === 12 ? 'month' : periodsPerYear === 252 ? 'day' : 'period',
    dates: null,
    periodsPerYear,
    series: columns.map((values, character) => ({
      name: `s${character}`,
      values,
      range: { start: { line: 0, character }, end: { line: 0, character: character + 1 } },
    })),
    others: [],
    trialTable: null,
    reported: [],
    notes: [],
    problems: [],
    layout: null,
  };
}

/** In how many of `files` files each rule fires, and in how many any of them warns. */
export function countFindings(ruleCase: RuleCase, files: number) {
  const { sweep, rows, trials, periodsPerYear } = ruleCase;
  const random = fastRandom(1, [...CLEAN_CASES, ...FAULTY_CASES].indexOf(ruleCase));
  const fired = new Map(CHECKED_RULES.map(({ code }) => [code, 0]));
  let warned = 0;
  for (let count = 0; count < files; count++) {
    const file = analyseAlone(backtestOf(sweep(random, rows, trials), periodsPerYear));
    if (file.obstacle) throw new Error(file.obstacle);
    const firing = CHECKED_RULES.filter((rule) => rule.check(file).length > 0);
    for (const { code } of firing) fired.set(code, fired.get(code)! + 1);
    if (firing.some(({ severity }) => severity === 'warning')) warned++;
  }
  return { fired, warned };
}

/** Starts at zero. */
function runningTotals(values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length + 1);
  values.forEach((value, row) => (totals[row + 1] = totals[row] + value));
  return totals;
}

/** Trend following that works: a drift that wanders for months, and crossovers of two averages. */
function trendFollowers(periodsPerYear: number, trend: number): Sweep {
  const longest = periodsPerYear;
  const drifts = autoregressive(Math.exp(-2.5 / periodsPerYear));
  return (random, rows, trials) => {
    const [drift] = drifts(random, longest + rows, 1);
    const returns = drift.map((value) => trend * value + random.normal());
    const totals = runningTotals(runningTotals(returns).subarray(1));
    const since = (day: number, span: number) => (totals[day] - totals[day - span]) / span;
    return Array.from({ length: trials }, (_, trial) => {
      const fast = Math.ceil((longest * (1 + (trial % 4))) / 24);
      const slow = Math.ceil(longest * (0.25 + (0.75 * trial) / trials));
      return returns.subarray(longest).map((change, row) => {
        const day = longest + row;
        return since(day, fast) > since(day, slow) ? change : -change;
      });
    });
  };
}

function caseOf(
  label: string,
  periodsPerYear: number,
  years: number,
  trials: number,
  sweep: Sweep,
  annualSharpe: number,
): RuleCase {
  const rows = Math.round(years * periodsPerYear);
  const mean = annualSharpe / Math.sqrt(periodsPerYear);
  return { label, periodsPerYear, rows, trials, sweep: withMeans(sweep, () => mean) };
}

export const CLEAN_CASES: readonly RuleCase[] = [
  caseOf('One strategy', 252, 10, 1, gaussian, 1.2),
  caseOf('Independent', 252, 5, 20, gaussian, 1.5),
  caseOf('Independent', 252, 1, 200, gaussian, 2),
  caseOf('Correlated at 0.7', 252, 5, 20, correlated(0.7), 1.5),
  caseOf('Trend followers', 252, 10, 12, trendFollowers(252, 0.2), 0),
  caseOf('t(4)', 252, 5, 20, studentT4, 1.5),
  caseOf('t(4), correlated at 0.7', 252, 5, 20, correlated(0.7, studentT4), 1.5),
  caseOf('Clustered volatility', 252, 5, 20, clustered, 1.5),
  caseOf('One strategy', 12, 10, 1, gaussian, 1.2),
  caseOf('Independent', 12, 10, 200, gaussian, 1),
  caseOf('Independent', 12, 5, 50, gaussian, 1.5),
  caseOf('Correlated at 0.7', 12, 10, 50, correlated(0.7), 1),
  caseOf('Trend followers', 12, 20, 12, trendFollowers(12, 0.6), 0),
  caseOf('t(4)', 12, 10, 50, studentT4, 1),
  caseOf('Trend followers', 252, 4, 12, trendFollowers(252, 0.2), 0),
];

const oneSmoothed: Sweep = (random, rows, trials) => [
  ...autoregressive(0.3)(random, rows, 1),
  ...gaussian(random, rows, trials - 1),
];

/** An edge that lasts for this share of the rows. */
function fading(share: number, annualSharpe: number): Sweep {
  const mean = annualSharpe / Math.sqrt(252);
  return (random, rows, trials) =>
    correlated(0.7)(random, rows, trials).map((values) =>
      values.map((value, row) => value + (row < share * rows ? mean : 0)),
    );
}

function faulty(code: string, ruleCase: RuleCase) {
  return { code, ...ruleCase };
}

export const FAULTY_CASES: readonly (RuleCase & { readonly code: string })[] = [
  faulty('short-history', caseOf('Three months', 252, 0.25, 10, gaussian, 6)),
  faulty('short-history', caseOf('Many trials', 12, 4, 300, gaussian, 2)),
  faulty('autocorrelation', caseOf('One trial at AR(1) 0.3', 252, 4, 20, oneSmoothed, 1)),
  faulty('autocorrelation', caseOf('AR(1) at 0.5', 12, 10, 10, autoregressive(0.5), 1)),
  faulty('autocorrelation', caseOf('AR(1) at 0.3', 12, 10, 1, autoregressive(0.3), 1)),
  faulty('skewed-returns', caseOf('Skew −2', 252, 4, 10, negativeSkew, 1)),
  faulty('skewed-returns', caseOf('A crash in one period of 50', 12, 5, 100, rareCrashes, 2)),
  faulty('implausible-sharpe', caseOf('Sharpe 6', 252, 3, 10, gaussian, 6)),
  faulty(
    'performance-decay',
    caseOf('Sharpe 3, then 0 from halfway', 252, 10, 5, fading(0.5, 3), 0),
  ),
  faulty(
    'performance-decay',
    caseOf('Sharpe 2, then 0 from halfway', 252, 10, 5, fading(0.5, 2), 0),
  ),
  faulty(
    'performance-decay',
    caseOf('Sharpe 2, then 0 in the last quarter', 252, 10, 5, fading(0.75, 2), 0),
  ),
  faulty(
    'performance-decay',
    caseOf('Sharpe 1, then 0 from halfway', 252, 10, 5, fading(0.5, 1), 0),
  ),
  faulty('no-clear-winner', caseOf('All have Sharpe 2', 252, 5, 5, correlated(0.7), 2)),
];
