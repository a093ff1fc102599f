import { ontoRows } from '../analyses/data/onto-rows';
import { runWithDefaults } from '../analyses/defaults';
import { best } from '../analyses/selection/best';
import type { Verdict } from '../analyses/selection/verdict';
import { describeFigures } from '../analyses/selection/wording';
import type { Dataset } from '../analyses/values';
import { momentsOf, sharpeObstacle } from '../inference/errors/moments';
import type { Backtest } from '../readers/backtest';
import { riskFreeOf } from '../readers/build/risk-free';
import type { StudyRule } from './rule';
import { winnerOf } from './winner';

/** The trials less the rate in a column, as the `risk_free` setting would read it. */
function netOf(name: string, rowCount: number, backtest: Backtest, data: Dataset): Dataset {
  const { kind, others, dates, periodsPerYear } = backtest;
  const charge = riskFreeOf(name, kind, others, periodsPerYear)!.subtractFrom(
    new Float64Array(rowCount),
  );
  const charges = ontoRows(charge, { dates, periodsPerYear, rowCount }, data);
  // A row with no rate keeps its return, so that only the rate can turn the verdict.
  const net = (values: Float64Array) => values.map((value, row) => value + (charges[row] || 0));
  return data.with({
    series: data.series.map((series) => ({ name: series.name, values: net(series.values) })),
    benchmark: null,
  });
}

/** How the verdict fails on the net returns, to follow "Net of it", or null if it still passes. */
function failureOf(data: Dataset, { name, level, search }: Verdict): string | null {
  if (data.columns.every((values) => sharpeObstacle(momentsOf(values)))) return 'nothing is left.';
  const net = runWithDefaults(best, { data, level, search });
  if (net.significant) return null;
  const leader = net.name === name ? '' : ` ${net.name} leads, with`;
  return `the verdict fails:${leader} ${describeFigures(net)}`;
}

export const riskFreeIgnored: StudyRule = {
  code: 'risk-free-ignored',
  scope: 'study',
  severity: 'warning',
  summary: 'The winner passes only because the risk-free rate was not subtracted.',
  documentation: {
    when: 'The file has a column of rates, `risk_free` is not set, and subtracting them would turn a pass into a fail.',
    why:
      'A rate of 5% adds 0.5 to a Sharpe ratio at a volatility of 10%. It is not subtracted ' +
      'unasked, since many files hold excess returns already.',
    remedy: 'Set `risk_free` to the name of the column, or to 0 if the returns hold no interest.',
  },
  check(study) {
    const { judged, backtest } = study;
    const winner = winnerOf(study);
    if (!winner?.verdict.significant || judged.hasRateSetting || backtest.kind === 'pnl') return [];
    const rate = backtest.others.find(
      ({ role, values }) => role === 'risk-free' && values && momentsOf(values).mean > 0,
    );
    if (!rate?.values) return [];
    const data = netOf(rate.name, rate.values.length, backtest, winner.data);
    const failure = failureOf(data, winner.verdict);
    if (failure === null) return [];
    return [
      {
        location: study.locate(winner.name),
        message:
          `${winner.name} may pass only by earning interest: the risk-free rate in ${rate.name} was not subtracted. ` +
          `Net of it ${failure} If the returns are net of it already, set "risk_free" to 0.`,
        settings: [{ risk_free: rate.name }, { risk_free: 0 }],
      },
    ];
  },
};
