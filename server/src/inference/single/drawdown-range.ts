// How deep the worst drawdown of another record of the same length might be. Gains add up.
import { checkpoint } from '../../base/cancellation';
import { createRandom, DEFAULT_SEED } from '../../numeric/random';
import { defaultBlock, stationaryBatches } from '../multiple/stationary-bootstrap';
import { logVolatilityOf, meanOf } from './performance';

const DRAWS = 1000;
/** A longer record is followed in about this many longer steps, which hides very little depth. */
const MOST_STEPS = 4096;

/** Sums of `length` gains each, less their mean. */
function stepsOf(gains: Float64Array, length: number, mean: number): Float64Array {
  const steps = new Float64Array(Math.ceil(gains.length / length));
  gains.forEach((gain, row) => (steps[Math.floor(row / length)] += gain - mean));
  return steps;
}

/** `runs` are pairs: a first step, and the step after the last. */
function depthAlong(runs: Int32Array, steps: Float64Array, drift: number, scale: number): number {
  let depth = 0;
  let deepest = 0;
  for (let run = 0; run < runs.length; run += 2) {
    for (let step = runs[run]; step < runs[run + 1]; step++) {
      depth = Math.max(0, depth - drift - scale * steps[step]);
      deepest = Math.max(deepest, depth);
    }
  }
  return deepest;
}

/**
 * A prediction interval, from block resamples of a series without gaps. The record gives its own
 * mean and volatility only roughly, so each resample draws them from their errors.
 */
export function drawdownRange(gains: Float64Array, tail: number): [number, number] {
  const mean = meanOf(gains);
  const logVolatility = logVolatilityOf(gains);
  const length = Math.ceil(gains.length / MOST_STEPS);
  const steps = stepsOf(gains, length, mean.estimate);
  const random = createRandom(DEFAULT_SEED, 1);
  const plan = { draws: DRAWS, block: defaultBlock(steps.length), seed: DEFAULT_SEED };
  const depths: number[] = [];
  for (const { runs, ends } of stationaryBatches(steps.length, plan)) {
    checkpoint();
    ends.forEach((end, draw) => {
      const scale = Math.exp(logVolatility.se * random.normal());
      const drift = length * (mean.estimate + scale * mean.se * random.normal());
      depths.push(depthAlong(runs.subarray(ends[draw - 1] ?? 0, end), steps, drift, scale));
    });
  }
  depths.sort((a, b) => a - b);
  const outside = Math.max(0, Math.floor(tail * DRAWS) - 1);
  return [depths[outside], depths[DRAWS - 1 - outside]];
}
