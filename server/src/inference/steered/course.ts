import { WorkOnLists } from '../../base/collections';
import { innerProducts } from '../../numeric/kernels/products';
import type { Recipe } from '../../numeric/kernels/ranked';
import { dot, median } from '../../numeric/vectors';
import type { SharpeEstimates } from '../estimates';
import type { MaximumSf } from '../selection/maximum';
import { leadersOf } from './leaders';
import { linksOf } from './lineage';
import { prunedMaximum, pruningOf } from './pruning';
import { recipesOf } from './recipes';

/** Replay costs draws × trials², so only this many trials are replayed in full. */
export const MOST_REPLAYED = 400;

/** This many trials are followed in all, each later one as a step whose noise is new. */
export const MOST_FOLLOWED = 2400;

/** The moves that a search made, up to `MOST_FOLLOWED` trials, which are numbered in run order. */
export interface Course {
  /** Of the first trials, one at least. */
  readonly recipes: readonly Recipe[];
  /** For each trial after the first, its correlation with its leader. */
  readonly steps: Float64Array;
  /** The reach of luckier searches that the data cannot tell from this one. */
  readonly lookalikes: readonly MaximumSf[];
}

/** A search of which only the size of each step from the leader is known. */
export function courseOfSteps(steps: Float64Array, lookalikes: readonly MaximumSf[]): Course {
  const first = { weights: new Float64Array(), offset: 0, spread: 1, top: 0 };
  return { recipes: [first], steps, lookalikes };
}

/** A new run leaves the trials that are replayed in full as they were, once there are so many. */
const kept = {
  correlations: new WorkOnLists<Float64Array[]>(),
  recipes: new WorkOnLists<Recipe[]>(),
};

export function courseOfReturns(
  estimates: SharpeEstimates,
  allScores: Float64Array,
  isInOrder: boolean,
): Course {
  function loadingsOf(k: number, out = new Float64Array(estimates.rowCount)): Float64Array {
    estimates.fillLoadings(k, out);
    return out;
  }
  const scores = allScores.subarray(0, MOST_REPLAYED);
  const sources =
    allScores === estimates.sharpes ? estimates.loadingSources?.slice(0, MOST_REPLAYED) : undefined;
  const correlations = kept.correlations.on(sources, () => {
    const first = Array.from(scores, (_, k) => loadingsOf(k));
    return innerProducts(first, first);
  });
  if (!isInOrder) return courseOfLinks(linksOf(correlations), allScores.length);

  const leaders = leadersOf(allScores.subarray(0, MOST_FOLLOWED));
  const [trial, leader] = [0, 1].map(() => new Float64Array(estimates.rowCount));
  const steps = Float64Array.from(leaders.subarray(1), (leading, before) => {
    const k = before + 1;
    if (k < scores.length) return correlations[k][leading];
    if (k === scores.length || leading !== leaders[before]) loadingsOf(leading, leader);
    return dot(loadingsOf(k, trial), leader);
  });
  const deviates = scores.map((_, k) => estimates.sharpes[k] / estimates.standardErrors[k]);
  const recipes = kept.recipes.on(sources, () => recipesOf({ correlations, scores, deviates }));
  return { recipes, steps, lookalikes: [] };
}

/** With the order lost, nothing shows whether the steps added parts or dropped them. */
function courseOfLinks(links: Float64Array, trials: number): Course {
  if (links.length === 0) return courseOfSteps(links, []);
  const stepVariance = Math.max(Number.EPSILON, 1 - median(links) ** 2);
  return courseOfSteps(links, [prunedMaximum(pruningOf(trials - 1, stepVariance, 1))]);
}
