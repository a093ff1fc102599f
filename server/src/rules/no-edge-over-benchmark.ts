import type { BenchmarkTest, Verdict } from '../analyses/selection/verdict';
import { perPeriod } from '../analyses/wording';
import { formatFixed, formatPValue } from '../base/format';
import type { StudyRule } from './rule';

function messageFor(verdict: Verdict, benchmark: BenchmarkTest): string {
  const { name, sharpe, trials, periods_per_year } = verdict;
  const unit = perPeriod({ periodsPerYear: periods_per_year });
  const opening = `${name} is above zero, but holding ${benchmark.name} may explain all of that.`;
  if (benchmark.se === 0) return `${opening} Its returns are those of ${benchmark.name}, scaled.`;
  return (
    `${opening} Its Sharpe ratio is ${formatFixed(sharpe)}${unit}, and that of ${benchmark.name} is ${formatFixed(benchmark.benchmark_sharpe)}. ` +
    `With its exposure (beta ${formatFixed(benchmark.beta)}) taken out: Sharpe ${formatFixed(benchmark.sharpe)} ± ${formatFixed(benchmark.se)}; ` +
    `${formatPValue(benchmark.p_value)}${trials > 1 ? ' after selection' : ''}.`
  );
}

export const noEdgeOverBenchmark: StudyRule = {
  code: 'no-edge-over-benchmark',
  scope: 'study',
  severity: 'warning',
  summary: 'The winner passes against zero, but not against its exposure to the benchmark.',
  documentation: {
    when:
      'The winner passes, but what is left after regressing it on the benchmark does not, ' +
      'after selection. The benchmark is `benchmark_file`, or else the first column named in ' +
      '`benchmarks` or called something like "Buy & Hold".',
    why:
      'A strategy that is mostly long earns what the market earns. In a rising market, even ' +
      'coin flips can have a true Sharpe ratio above zero.',
    remedy:
      'Compare it with simply holding less of the benchmark. `best(d).benchmark` has the ' +
      'figures, and `attribution` takes several factors. If you want only the return of the ' +
      'market, turn the rule off.',
  },
  check({ verdict, locate }) {
    if (!verdict?.significant || !verdict.benchmark || verdict.benchmark.significant) return [];
    return [{ message: messageFor(verdict, verdict.benchmark), location: locate(verdict.name) }];
  },
};
