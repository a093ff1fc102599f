import { autocorrelation } from '../../server/src/rules/autocorrelation';
import { longSpells } from '../../server/src/rules/long-spells';
import { shortHistory } from '../../server/src/rules/short-history';
import { skewedReturns } from '../../server/src/rules/skewed-returns';
import * as markets from './markets';
import { LEVEL, passingSweeps, type Setting } from './passes';
import { analyseAlone, backtestOf } from './rule-cases';

export interface VerdictCase {
  readonly label: string;
  readonly sweep: markets.Sweep;
}

/** In standard errors, so that a case is as hard at any length. */
export function withSharpes(sweep: markets.Sweep, errorsOf: (trial: number) => number) {
  return markets.withMeans(sweep, (trial, rows) => errorsOf(trial) / Math.sqrt(rows));
}

export const TARGET_CASES: readonly VerdictCase[] = [
  { label: 'Gaussian', sweep: markets.gaussian },
  { label: 't(4)', sweep: markets.studentT4 },
  { label: 'Skew +2', sweep: markets.positiveSkew },
  { label: 'Skew −2', sweep: markets.negativeSkew },
  { label: 'Volatility clustering', sweep: markets.clustered },
  { label: 'AR(1) at +0.2', sweep: markets.autoregressive(0.2) },
  { label: 'AR(1) at −0.2', sweep: markets.autoregressive(-0.2) },
  { label: 'Positions held for weeks', sweep: markets.heldPositions },
  { label: 'Mostly zero', sweep: markets.mostlyZero },
  { label: 'Unequal spans', sweep: markets.unequalSpans },
  { label: 'Crossover sweep', sweep: markets.crossovers },
];

export const CORRELATED: VerdictCase = {
  label: 'Correlated at 0.9',
  sweep: markets.correlated(0.9),
};

export const HALF_LOSING: VerdictCase = {
  label: 'Correlated at 0.9, half losing',
  sweep: withSharpes(markets.correlated(0.9), (trial) => -3 * (trial % 2)),
};

export const FURTHER_CASES: readonly VerdictCase[] = [
  CORRELATED,
  HALF_LOSING,
  {
    label: 'Independent, half losing',
    sweep: withSharpes(markets.gaussian, (trial) => -3 * (trial % 2)),
  },
  { label: 'Rare crashes', sweep: markets.rareCrashes },
  { label: 'Wandering mean', sweep: markets.wanderingMean },
];

const DOUBTS = [shortHistory, skewedReturns, autocorrelation, longSpells];

/** How many sweeps pass, and how many of those get no warning that puts the verdict in doubt. */
export function countUnwarned(setting: Setting, sweeps: number) {
  let [passed, unwarned] = [0, 0];
  for (const data of passingSweeps(setting, sweeps)) {
    passed++;
    const file = analyseAlone(backtestOf(data.columns, 252), LEVEL, null);
    if (file.verdict?.significant && DOUBTS.every((rule) => rule.check(file).length === 0))
      unwarned++;
  }
  return { passed, unwarned };
}
