import { isAnnual, sharpesIn } from '../analyses/data/sharpes';
import { counted, formatFixed } from '../base/format';
import type { Backtest, ReportedSharpe } from '../readers/backtest';
import type { Finding, ReadingRule } from './rule';

/** Rounding and small differences of calendar stay under one of these. */
const LEAST_GAP = 0.2;
const LEAST_SHARE = 0.1;

/** An optimisation repeats the same difference in every run. */
const MOST_FINDINGS = 3;

interface Difference {
  readonly reported: ReportedSharpe;
  readonly ours: number;
}

function isFar({ reported, ours }: Difference): boolean {
  return Math.abs(reported.value - ours) > Math.max(LEAST_GAP, LEAST_SHARE * Math.abs(ours));
}

/** The best strategy first, since its figure is the one that will be quoted. */
function differencesIn(backtest: Backtest): Difference[] {
  if (backtest.reported.length === 0 || !isAnnual(backtest)) return [];
  const sharpes = new Map(sharpesIn(backtest).map(({ name, sharpe }) => [name, sharpe]));
  return backtest.reported
    .filter(({ series }) => sharpes.has(series))
    .map((reported) => ({ reported, ours: sharpes.get(reported.series)! }))
    .filter(isFar)
    .sort((a, b) => b.ours - a.ours);
}

function findingOf({ reported, ours }: Difference): Finding {
  const { tool, series, value, convention, range } = reported;
  return {
    range,
    message:
      `The Sharpe ratio that ${tool} reports is not the usual annual one. ${convention} ` +
      `For ${series} it reports ${formatFixed(value)}; recomputed from this file it is ${formatFixed(ours)}.`,
  };
}

export const reportedSharpe: ReadingRule = {
  code: 'reported-sharpe',
  scope: 'reading',
  severity: 'information',
  summary: "The backtesting tool's own Sharpe ratio is far from that of its returns.",
  documentation: {
    when:
      `The two annual figures differ by more than ${LEAST_GAP} and more than ` +
      `${LEAST_SHARE * 100}%. The best ${MOST_FINDINGS} such strategies are marked.`,
    why:
      "Tools define it differently. freqtrade's figure grows with the number of trades, " +
      "TradingView's is monthly, and LEAN subtracts an interest rate that is not in the file. " +
      'The tests hold only for the mean return over its standard deviation.',
    remedy:
      'Compare strategies by the recomputed figure, and set `risk_free` if that is the ' +
      'difference. Closed trades miss the swings of open positions, so export the daily equity ' +
      'where you can.',
  },
  check(backtest) {
    const differences = differencesIn(backtest);
    const findings = differences.slice(0, MOST_FINDINGS).map(findingOf);
    const rest = differences.length - findings.length;
    if (rest === 0) return findings;
    const last = findings.pop()!;
    const more = ` The figures also differ for ${counted(rest, 'other strategy', 'other strategies')}.`;
    return [...findings, { ...last, message: last.message + more }];
  },
};
