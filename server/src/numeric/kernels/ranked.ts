import { checkpoint } from '../../base/cancellation';
import { RANKED_DRAWS } from './kernels';
import { fastestKernels } from './runtime';

/** How a score is made from those before it, which stand highest first within each ranking. */
export interface Recipe {
  /** One for each earlier score, by its place. */
  readonly weights: Float64Array;
  readonly offset: number;
  /** The standard deviation of its own noise. */
  readonly spread: number;
  /** The first place of the ranking that it joins: the last ranking, or a new one. */
  readonly top: number;
}

/** Draws of the highest score that the recipes make. Every second one has the opposite noise. */
export function highestByRecipes(
  recipes: readonly Recipe[],
  draws: number,
  normal: () => number,
  kernels = fastestKernels(),
): Float64Array {
  const count = recipes.length;
  const topsAt = 4 * RANKED_DRAWS * count;
  const weightsAt = topsAt + 4 * count;
  const memory = kernels.reserve(weightsAt + 2 * count * (count - 1));
  const scores = new Float32Array(memory, 0, RANKED_DRAWS * count);
  const tops = new Int32Array(memory, topsAt, count);
  recipes.forEach(({ weights, top }, k) => {
    tops[k] = top;
    new Float32Array(memory, weightsAt + 2 * k * (k - 1), k).set(weights);
  });

  const highest = new Float64Array(draws).fill(-Infinity);
  const leadingPlaces = new Set(tops);
  for (let first = 0; first < draws; first += RANKED_DRAWS) {
    checkpoint();
    for (let k = 0; k < count; k++) {
      const { offset, spread } = recipes[k];
      for (let at = k * RANKED_DRAWS; at < (k + 1) * RANKED_DRAWS; at += 2) {
        const noise = spread * normal();
        scores[at] = offset + noise;
        scores[at + 1] = offset - noise;
      }
    }
    kernels.rankScores(weightsAt, topsAt, 0, count);
    for (const top of leadingPlaces) {
      for (let lane = 0; lane < Math.min(RANKED_DRAWS, draws - first); lane++)
        highest[first + lane] = Math.max(highest[first + lane], scores[top * RANKED_DRAWS + lane]);
    }
  }
  return highest;
}
