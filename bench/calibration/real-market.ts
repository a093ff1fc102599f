// Strategies with no skill on stretches of the real stock market.
import { existsSync, readFileSync } from 'node:fs';
import { momentsOf } from '../../server/src/inference/errors/moments';
import type { Random } from '../../server/src/numeric/random';
import type { Sweep } from './markets';

/** Daily excess returns of US stocks since 1926, from Kenneth French's data library. */
export const MARKET_FILE = '../shared/data/factors-daily.csv';

export const hasMarket = existsSync(MARKET_FILE);

let history: Float64Array | undefined;

function marketStretch(random: Random, rows: number): Float64Array {
  history ??= Float64Array.from(
    readFileSync(MARKET_FILE, 'utf8').trim().split('\n').slice(1),
    (line) => Number(line.split(',')[1]),
  );
  const start = random.integer(history.length - rows + 1);
  return history.slice(start, start + rows);
}

export interface Coin {
  /** The chance of being long. */
  readonly long: number;
  /** The position the rest of the time. */
  readonly otherwise: number;
  /** How long a toss holds. */
  readonly days: number;
}

function positionsBy(random: Random, rows: number, coin: Coin): Float64Array {
  const toss = () => (random.uniform() < coin.long ? 1 : coin.otherwise);
  const offset = random.integer(coin.days);
  let position = toss();
  return new Float64Array(rows).map((_, row) =>
    (row + offset) % coin.days === 0 ? (position = toss()) : position,
  );
}

/** The market itself, then the trials. */
export function coinFlips(coin: Coin): Sweep {
  return (random, rows, trials) => {
    const market = marketStretch(random, rows);
    const flips = Array.from({ length: trials }, () =>
      positionsBy(random, rows, coin).map((position, row) => position * market[row]),
    );
    return [market, ...flips];
  };
}

/** The market itself, then a search that adds one random filter at a time and keeps those that help. */
export function keptFilters(coin: Coin): Sweep {
  return (random, rows, trials) => {
    const market = marketStretch(random, rows);
    let leader: Float64Array | null = null;
    const steps = Array.from({ length: trials }, () => {
      const base = leader ?? market;
      const trial = positionsBy(random, rows, coin).map((position, row) => position * base[row]);
      if (!leader || sharpeOf(trial) > sharpeOf(leader)) leader = trial;
      return trial;
    });
    return [market, ...steps];
  };
}

function sharpeOf(values: Float64Array): number {
  const { mean, sd } = momentsOf(values);
  return mean / sd;
}
