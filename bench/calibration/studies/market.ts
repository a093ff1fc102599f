import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { best } from '../../../server/src/analyses/selection/best';
import { formatCount } from '../../../server/src/base/format';
import { momentsOf } from '../../../server/src/inference/errors/moments';
import type { Sweep } from '../markets';
import { sweepsOf } from '../passes';
import { coinFlips, hasMarket, keptFilters, MARKET_FILE } from '../real-market';
import { sharesOf } from '../rates';
import { formatShare, markdownTable, type Study } from '../study';

const [SWEEPS, ROWS, TRIALS] = [500, 2520, 20];

const mostlyLong = (days: number) => coinFlips({ long: 0.8, otherwise: 0, days });

/** Gives the first trial this annual Sharpe ratio beyond its exposure, which is 0.4 of the market's risk. */
function withSkill(annualSharpe: number): Sweep {
  return (random, rows, trials) => {
    const columns = mostlyLong(20)(random, rows, trials);
    const gain = (0.4 * momentsOf(columns[0]).sd * annualSharpe) / Math.sqrt(252);
    return columns.with(
      1,
      columns[1].map((value) => value + gain),
    );
  };
}

const CASES: readonly [label: string, sweep: Sweep][] = [
  ['Long 80% of days', mostlyLong(1)],
  ['Long 80% of months', mostlyLong(20)],
  ['Long 80% of half-years', mostlyLong(120)],
  ['Long or short for 120 days', coinFlips({ long: 0.5, otherwise: -1, days: 120 })],
  ['Long, keeping the filters that help', keptFilters({ long: 0.9, otherwise: 0, days: 5 })],
  ['Long 80% of months, one with skill', withSkill(1)],
];

function rowOf([label, sweep]: (typeof CASES)[number], seed: number): string[] {
  const outcomes = Array.from(
    sweepsOf({ sweep, rows: ROWS, trials: TRIALS, seed }, SWEEPS),
    (all) => {
      const [benchmark, ...series] = all.series;
      const verdict = runWithDefaults(best, { data: all.with({ series, benchmark }) });
      return [verdict.significant, verdict.benchmark!.significant];
    },
  );
  return [label, ...sharesOf(outcomes).map(formatShare)];
}

export const study: Study = {
  id: 'market',
  title: 'Coin flips on the real market',
  lacks: hasMarket ? undefined : MARKET_FILE,
  run: () =>
    [
      `How often the best of ${TRIALS} random strategies passes, over ${formatCount(SWEEPS)} ten-year stretches of US ` +
        "stocks since 1926 (Kenneth French's data library). Those that are mostly long are truly above zero, so only " +
        'the benchmark can fail them. The target is at most 8% against the benchmark, and for the ' +
        'long-or-short trials against zero. The last row is power: one trial has a true Sharpe ratio of ' +
        'about 1 beyond its exposure.',
      markdownTable(['Trials', 'Against zero', 'Against the benchmark'], CASES.map(rowOf)),
    ].join('\n\n'),
};
