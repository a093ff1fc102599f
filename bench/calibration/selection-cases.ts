import { runWithDefaults } from '../../server/src/analyses/defaults';
import { above } from '../../server/src/analyses/selection/above';
import { best } from '../../server/src/analyses/selection/best';
import { top } from '../../server/src/analyses/selection/top';
import { Summary, type Dataset } from '../../server/src/analyses/values';
import { momentsOf } from '../../server/src/inference/errors/moments';
import { correlated, withMeans } from './markets';
import { sweepsOf } from './passes';

export const [ROWS, TRIALS, CORRELATION] = [250, 10, 0.5];

/** True Sharpe ratios, per period. */
type Truth = (trial: number) => number;

export const TRUTHS: Record<'equal' | 'spread', Truth> = {
  equal: () => 0.1,
  spread: (trial) => -0.1 + (0.3 * trial) / (TRIALS - 1),
};

interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** A result's bounds, and the true annual figure that they are bounds on. */
type Bound = (data: Dataset, annual: (name: string) => number) => [bounds: Bounds, truth: number];

function ofWinner(options: object): Bound {
  return (data, annual) => {
    const verdict = runWithDefaults(best, { data, ...options });
    const { name, direction } = verdict;
    const average = data.names.reduce((sum, each) => sum + annual(each), 0) / TRIALS;
    const isLead = 'by' in options && options.by === 'over_average';
    return [verdict, (direction === 'short' ? -1 : 1) * annual(name) - (isLead ? average : 0)];
  };
}

function ofGroup(pick: (data: Dataset) => Bounds & { names: string[] }): Bound {
  return (data, annual) => {
    const group = pick(data);
    const { names } = group;
    const variance = names.length * (1 + (names.length - 1) * CORRELATION);
    return [group, names.reduce((sum, name) => sum + annual(name), 0) / Math.sqrt(variance)];
  };
}

export const BOUNDS: Record<string, Bound> = {
  'best(d)': ofWinner({}),
  'best(d, method: "conditional")': ofWinner({ method: 'conditional' }),
  'best(d, method: "max")': ofWinner({ method: 'max' }),
  'best(d, method: "bonferroni")': ofWinner({ method: 'bonferroni' }),
  'best(d, method: "subspace")': ofWinner({ method: 'subspace' }),
  'best(d, method: "common_correlation")': ofWinner({ method: 'common_correlation' }),
  'best(d, method: "whitened")': ofWinner({ method: 'whitened' }),
  'best(d, method: "chi_bar_square")': ofWinner({ method: 'chi_bar_square' }),
  'best(d, method: "follmann")': ofWinner({ method: 'follmann' }),
  'best(d, by: "absolute")': ofWinner({ by: 'absolute' }),
  'best(d, by: "over_average")': ofWinner({ by: 'over_average' }),
  'top(d, 3)': ofGroup((data) => runWithDefaults(top, { data, k: 3 })),
  'above(d, -0.5)': ofGroup((data) => runWithDefaults(above, { data, threshold: -0.5 })),
};

/** How many 95% bounds of each side leave the truth out. */
export function countMisses(bound: Bound, truth: Truth, sweeps: number): Bounds {
  const sweep = withMeans(correlated(CORRELATION), truth);
  const annual = (name: string) => Math.sqrt(252) * truth(Number(name.slice(1)));
  const misses = { lower: 0, upper: 0 };
  for (const data of sweepsOf({ sweep, rows: ROWS, trials: TRIALS, seed: 1 }, sweeps)) {
    const [{ lower, upper }, actual] = bound(data, annual);
    if (lower > actual) misses.lower++;
    if (upper < actual) misses.upper++;
  }
  return misses;
}

/** The same trials as a table of their Sharpe ratios. */
export function tableOf({ names, columns, rowCount }: Dataset): Summary {
  const sharpes = Float64Array.from(columns.map(momentsOf), ({ mean, sd }) => mean / sd);
  return new Summary(names, sharpes, rowCount, 252, null);
}
