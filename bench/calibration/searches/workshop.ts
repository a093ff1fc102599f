import type { Random } from '../../../server/src/numeric/random';
import { dot } from '../../../server/src/numeric/vectors';

export type Position = Float64Array;

export interface Trial {
  readonly returns: Float64Array;
  /** Its t-statistic, had the market's variance been known. All that a search sees. */
  readonly score: number;
  readonly parameters: readonly number[];
}

const PERSISTENCE = 0.9;

/** One Gaussian market, the means to make signals for it, and the record of what was tried. */
export class Workshop {
  readonly trials: Trial[] = [];
  /** The starting idea, as a signal. */
  readonly idea: Float64Array;
  readonly market: Float64Array;

  /** `edge` is the true t-statistic of the starting idea. */
  constructor(
    readonly random: Random,
    readonly days: number,
    readonly edge: number,
  ) {
    this.idea = this.signal();
    this.market = this.idea.map((x) => random.normal() + (edge * Math.sign(x)) / Math.sqrt(days));
  }

  /** A slow series of variance one that knows nothing of the market. */
  signal(): Float64Array {
    const fresh = Math.sqrt(1 - PERSISTENCE ** 2);
    const values = new Float64Array(this.days);
    for (let day = 0, value = this.random.normal(); day < this.days; day++) {
      values[day] = value = PERSISTENCE * value + fresh * this.random.normal();
    }
    return values;
  }

  signals(count: number): Float64Array[] {
    return Array.from({ length: count }, () => this.signal());
  }

  /** The returns of unrelated assets, which share the edge equally. */
  assets(count: number): Float64Array[] {
    const mean = this.edge / Math.sqrt(count * this.days);
    return Array.from({ length: count }, () =>
      new Float64Array(this.days).map(() => mean + this.random.normal()),
    );
  }

  /** Backtests a position, records it and gives its score. */
  try(position: Position, parameters: readonly number[] = []): number {
    const returns = new Float64Array(this.days);
    for (let day = 0; day < this.days; day++) returns[day] = position[day] * this.market[day];
    return this.record(returns, Math.sqrt(dot(position, position)), parameters);
  }

  /** `spread` is the standard deviation of the returns' sum. */
  record(returns: Float64Array, spread: number, parameters: readonly number[] = []): number {
    let total = 0;
    for (const value of returns) total += value;
    const score = total / Math.max(spread, 1e-9);
    this.trials.push({ returns, score, parameters });
    return score;
  }

  keepIfBetter<State>(
    runs: number,
    start: State,
    propose: (state: State) => State,
    score: (state: State) => number,
  ): void {
    let [state, best] = [start, score(start)];
    while (this.trials.length < runs) {
      const candidate = propose(state);
      const result = score(candidate);
      if (result > best) [state, best] = [candidate, result];
    }
  }
}

export type SearchMethod = (shop: Workshop) => void;

export function signOf(signal: Float64Array): Position {
  const position = new Float64Array(signal.length);
  for (let day = 0; day < signal.length; day++) position[day] = Math.sign(signal[day]);
  return position;
}

export function plus(signal: Float64Array, other: Float64Array, weight: number): Float64Array {
  const sum = new Float64Array(signal.length);
  for (let day = 0; day < signal.length; day++) sum[day] = signal[day] + weight * other[day];
  return sum;
}

/** Flat wherever the filter is at or above its limit. */
export function filtered(position: Position, filter: Float64Array, limit: number): Position {
  const kept = position.slice();
  for (let day = 0; day < kept.length; day++) if (filter[day] >= limit) kept[day] = 0;
  return kept;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
