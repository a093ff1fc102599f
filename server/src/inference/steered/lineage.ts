import { indexOfMax } from '../../numeric/vectors';
import { LONGEST_STEP, type Distance } from './distances';
import { leadersOf } from './leaders';
import { correlationOf, ranksOf, tallyOf } from './ranks';

/** A normal deviate. A list that gives many variants to one idea, which then leads, reaches √3 at most. */
const LEAST_PURSUIT = 1.9;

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

/** Whether the ideas that started well got more variants. A fixed list settles their numbers in advance. */
export function pursuesIdeas(scores: Float64Array, parents: readonly number[], distance: Distance) {
  const origins: number[] = [];
  parents.forEach((parent, k) =>
    origins.push(k === 0 || distance(k, parent) > LONGEST_STEP ? k : origins[parent]),
  );
  const [ideas, sizes] = [[...new Set(origins)], tallyOf(origins)];
  const ranked = (values: ArrayLike<number>) => ranksOf(Float64Array.from(ideas, (k) => values[k]));
  const correlation = correlationOf(ranked(scores), ranked(sizes));
  return correlation * Math.sqrt(ideas.length - 1) >= LEAST_PURSUIT;
}

/**
 * For each trial, the one at which the search last started again: a new idea that it took up, never
 * to go back. A search that takes up new ideas only when they lead has not started again,
 * and nor has one that works longer on those that start well.
 */
export function restartsOf(correlations: readonly Float64Array[], scores: Float64Array) {
  const distance: Distance = (j, k) => 1 - correlations[k][j];
  const parents = parentsOf(scores.length, distance);
  const isNew = (k: number) => distance(parents[k], k) > LONGEST_STEP;
  const isStart = (start: number) =>
    isNew(start) &&
    parents[start + 1] === start &&
    !isNew(start + 1) &&
    parents.every((parent, k) => k < start || parent >= start || isNew(k));
  const starts = [...scores.keys()].filter(isStart);
  const leaders = leadersOf(scores);
  const tops = new Int32Array(scores.length);
  const isBlind = starts.some((start) => scores[start] < scores[leaders[start]]);
  if (isBlind && !pursuesIdeas(scores, parents, distance))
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
