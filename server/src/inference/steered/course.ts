import { innerProducts } from '../../numeric/kernels/products';
import { matrixOf } from '../../numeric/linear-algebra';
import { dot, median } from '../../numeric/vectors';
import type { SharpeEstimates } from '../estimates';
import type { MaximumSf } from '../selection/maximum';
import { firstBlend } from './blending';
import type { Distance } from './distances';
import { leadersOf, sortingOf } from './leaders';
import { parameterSpaceOf, type Settings } from './parameter-space';
import { prunedMaximum, pruningOf } from './pruning';

/** Replay costs draws × trials², so only this many trials are replayed in full. */
export const MOST_REPLAYED = 400;

/** This many trials are followed in all, each later one as a step whose noise is new. */
export const MOST_FOLLOWED = 2400;

/** The moves that a search made, up to `MOST_FOLLOWED` trials, which are numbered in run order. */
export interface Course {
  /** Among the scores of the first trials, one at least. */
  readonly correlations: readonly Float64Array[];
  readonly leaders: Int32Array;
  /** For each trial after the first, its correlation with its leader. */
  readonly steps: Float64Array;
  /** The trial at which the search began to blend the best of those before, if it did. */
  readonly blendsFrom?: number | null;
  /** Where correlations are only estimated: the reach of the steps if they drop parts, which adds up more luck. */
  readonly pruned?: MaximumSf;
}

/** A list with the best first was sorted, and the way up is the best guess at how it was run. */
function runOrder(scores: Float64Array) {
  const isReversed = sortingOf(scores) === 'falling';
  const order = Array.from({ length: Math.min(scores.length, MOST_FOLLOWED) }, (_, k) =>
    isReversed ? scores.length - 1 - k : k,
  );
  return { order, leaders: leadersOf(order.map((index) => scores[index])) };
}

export function courseOfReturns(estimates: SharpeEstimates, scores: Float64Array): Course {
  const { order, leaders } = runOrder(scores);
  function loadingsOf(k: number, out = new Float64Array(estimates.rowCount)): Float64Array {
    estimates.fillLoadings(order[k], out);
    return out;
  }
  const first = order.slice(0, MOST_REPLAYED).map((_, k) => loadingsOf(k));
  const correlations = innerProducts(first, first);
  const [trial, leader] = [0, 1].map(() => new Float64Array(estimates.rowCount));
  const steps = Float64Array.from(leaders.subarray(1), (leading, before) => {
    const k = before + 1;
    if (k < first.length) return correlations[k][leading];
    if (k === first.length || leading !== leaders[before]) loadingsOf(leading, leader);
    return dot(loadingsOf(k, trial), leader);
  });
  const firstScores = Float64Array.from(first, (_, k) => scores[order[k]]);
  const blendsFrom = firstBlend(firstScores, (j, k) => 1 - correlations[j][k]);
  return { correlations, leaders, steps, blendsFrom };
}

/**
 * A table has no correlations. They are taken to fall exponentially with the distance between the
 * parameters or, where that explains the scores less well, to be the same at every step.
 * `scores` are in standard errors.
 */
export function courseOfTable(
  scores: Float64Array,
  settingsOf: (trial: number) => Settings,
): Course {
  const { order, leaders } = runOrder(scores);
  // Sorting puts like scores side by side, so steps are then measured from the best trial.
  const last = order.length - 1;
  const origins = sortingOf(scores) ? leaders.map(() => last) : leaders;
  const fitTo = (between: Distance) =>
    fitDecay(
      Array.from(origins.subarray(1), (origin, before) => {
        const trial = origin === last ? before : before + 1;
        return {
          from: scores[order[origin]],
          to: scores[order[trial]],
          size: between(trial, origin),
        };
      }),
    );
  const even = fitTo(() => 1);
  const stepVariance = -Math.expm1(-2 * even.likeliest);
  const pruned = prunedMaximum(
    pruningOf(last, stepVariance, marginFor(last, MARGIN_ERRORS.pruning)),
  );
  const distance = parameterSpaceOf(order.map(settingsOf))?.distance;
  const spatial = distance && fitTo(distance);
  if (!spatial || spatial.likelihood <= even.likelihood) {
    return { correlations: [Float64Array.of(1)], leaders, steps: even.steps, pruned };
  }
  const count = Math.min(order.length, MOST_REPLAYED);
  const correlations = matrixOf(count, count, (j, k) => Math.exp(-spatial.rate * distance(j, k)));
  return { correlations, leaders, steps: spatial.steps, pruned };
}

interface Step {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** From steps that change next to nothing to steps that start afresh, each a fifth above the last. */
const RATES = Array.from({ length: 70 }, (_, place) => 1e-4 * 1.2 ** place);

/** So that a few trials far below the leader, such as fresh starts, do not set every step's size. */
const STRAY = { share: 0.1, spread: 3 };

/** Steps that are taken too small let luck through, so the rate gains this many standard errors. */
const MARGIN_ERRORS = { replay: 3, pruning: 2 };

/** The factor on a rate that is so many of its standard errors. */
function marginFor(steps: number, errors: number): number {
  return Math.exp(errors * Math.sqrt(2 / Math.max(1, steps)));
}

/** Steps with less correlation than this add up less luck again, so the margin stops here. */
const LUCKIEST_STEP = 0.7;

/** A cautious rate, where each score is normal about ρ times its leader's and ρ = e^(−rate · size). */
function fitDecay(steps: readonly Step[]) {
  const density = (error: number, variance: number) =>
    Math.exp((-0.5 * error * error) / variance) / Math.sqrt(variance);
  function likelihoodAt(rate: number): number {
    let sum = 0;
    for (const { from, to, size } of steps) {
      const correlation = Math.exp(-rate * size);
      const near = density(to - correlation * from, Math.max(1 - correlation ** 2, 1e-6));
      const stray = density(to - from, STRAY.spread ** 2);
      sum += Math.log((1 - STRAY.share) * near + STRAY.share * stray + Number.MIN_VALUE);
    }
    return sum;
  }
  const { rate: likeliest, likelihood } = RATES.map((rate) => ({
    rate,
    likelihood: likelihoodAt(rate),
  })).reduce((best, fit) => (fit.likelihood > best.likelihood ? fit : best));
  const raised = likeliest * marginFor(steps.length, MARGIN_ERRORS.replay);
  const luckiest = -Math.log(LUCKIEST_STEP) / (median(steps.map(({ size }) => size)) || 1);
  const rate = Math.max(likeliest, Math.min(raised, luckiest));
  const correlations = Float64Array.from(steps, ({ size }) => Math.exp(-rate * size));
  return { likeliest, rate, likelihood, steps: correlations };
}
