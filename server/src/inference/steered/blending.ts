import { highestFirst, indexOfMax } from '../../numeric/vectors';
import type { Distance } from './distances';

/** Among fewer trials, a blend that was fixed in advance too often holds the best two. */
const FEWEST_BLENDED_FROM = 5;

/** The correlations that mark a blend. Parts that are more alike gain little by blending. */
const CORRELATION = { mostOfParts: 0.35, leastWithBlend: 0.78, leastOverOthers: 0.2 };

/** Each part costs a pass over those before it, and adds less than they did. */
const MOST_PARTS = 50;

type Correlation = (j: number, k: number) => number;

/**
 * Whether a trial up to the winner is nearly an equal blend of the best few before it, which are
 * unlike each other. `distance` is one minus the correlation.
 */
export function hasBlend(scores: Float64Array, distance: Distance): boolean {
  const correlation: Correlation = (j, k) => 1 - distance(j, k);
  const winner = indexOfMax(scores);
  const order = highestFirst(scores);
  for (let k = FEWEST_BLENDED_FROM; k <= winner; k++) {
    const ranked = order.filter((j) => j < k);
    if (correlation(ranked[0], ranked[1]) > CORRELATION.mostOfParts) continue;
    const [parts, others] = [ranked.slice(0, Math.ceil(k / 2)), ranked.slice(Math.ceil(k / 2))];
    // A blend of all the trials is like the best of them too, but chose nothing.
    const usual = others.reduce((sum, j) => sum + correlation(k, j), 0) / others.length;
    const ofBestTwo = Math.min(correlation(k, ranked[0]), correlation(k, ranked[1]));
    if (ofBestTwo < usual + CORRELATION.leastOverOthers) continue;
    if (highestOfBlends(parts, (j) => correlation(k, j), correlation) >= CORRELATION.leastWithBlend)
      return true;
  }
  return false;
}

/** Of a figure that adds up like a score, over the blends of the first so many parts. */
export function highestOfBlends(
  parts: readonly number[],
  figureOf: (part: number) => number,
  correlation: Correlation,
): number {
  let [sum, variance, highest] = [0, 0, -Infinity];
  parts.slice(0, MOST_PARTS).forEach((part, count) => {
    sum += figureOf(part);
    variance += 1;
    for (let earlier = 0; earlier < count; earlier++)
      variance += 2 * correlation(part, parts[earlier]);
    // Parts that cancel each other leave nothing to score.
    if (variance > 1e-6) highest = Math.max(highest, sum / Math.sqrt(variance));
  });
  return highest;
}
