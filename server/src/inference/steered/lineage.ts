import { indexOfMax } from '../../numeric/vectors';
import { LONGEST_STEP, type Distance } from './distances';
import { leadersOf } from './leaders';

/** For each trial, the earlier one that is most like it. The first trial is its own. */
export function parentsOf(count: number, distance: Distance): number[] {
  return Array.from({ length: count }, (_, k) => {
    let [nearest, least] = [0, Infinity];
    for (let j = 0; j < k; j++) {
      const gap = distance(j, k);
      if (gap <= least) [nearest, least] = [j, gap];
    }
    return nearest;
  });
}

/**
 * For each trial, the one at which the search last started again: a new idea that it took up, never
 * to go back. A search that takes up new ideas only when they lead has not started again.
 */
export function restartsOf(correlations: readonly Float64Array[], scores: Float64Array) {
  const parents = parentsOf(scores.length, (j, k) => -correlations[k][j]);
  const isNew = (k: number) => 1 - correlations[k][parents[k]] > LONGEST_STEP;
  const isStart = (start: number) =>
    isNew(start) &&
    parents[start + 1] === start &&
    !isNew(start + 1) &&
    parents.every((parent, k) => k < start || parent >= start || isNew(k));
  const starts = [...scores.keys()].filter(isStart);
  const leaders = leadersOf(scores);
  const tops = new Int32Array(scores.length);
  if (starts.some((start) => scores[start] < scores[leaders[start]]))
    for (const start of starts) tops.fill(start, start);
  return tops;
}

/**
 * Where the order is lost, the best guess at each trial's correlation with the one that it came from:
 * the links of the tree that joins all the trials most closely, by Prim's method.
 */
export function linksOf(correlations: readonly Float64Array[]): Float64Array {
  const closest = correlations[0].with(0, -Infinity);
  return new Float64Array(closest.length - 1).map(() => {
    const joined = indexOfMax(closest);
    const link = closest[joined];
    closest[joined] = -Infinity;
    correlations[joined].forEach((correlation, k) => {
      if (closest[k] > -Infinity) closest[k] = Math.max(closest[k], correlation);
    });
    return link;
  });
}
