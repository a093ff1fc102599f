import type { Recipe } from '../../numeric/kernels/ranked';
import { cholesky, solveUpper, vectorOf, type Cholesky } from '../../numeric/linear-algebra';
import { addScaled, dot, highestFirst, scaleToLength, total } from '../../numeric/vectors';
import { restartsOf } from './lineage';

/** Noise of its own for each trial, so that rounding and mixtures of other trials do no harm. */
const OWN_NOISE = 1e-4;

/**
 * Exact weights can be large and cancel each other, which they would no longer do on other trials of
 * the same ranks. This ridge keeps them small.
 */
const RIDGE = 0.2;

/** A score that is further than this many errors from its forecast is not luck alone. */
const MOST_SURPRISE = 3;

/** Under a model, a gain past this many errors may have been foreseen by the search, so it stays. */
const MOST_GAIN_IN_MODEL = 2;

/** The first trials of a search, in run order. */
export interface Trials {
  readonly correlations: readonly Float64Array[];
  /** Whether those come from a model, which may miss what the search could foresee. */
  readonly isModelled?: boolean;
  /** What the search ranked them by. */
  readonly scores: Float64Array;
  /** Their estimates, in standard errors. */
  readonly deviates: Float64Array;
}

/**
 * How each trial was made from those before it. A regression on them splits it into what they
 * foretold and what is new, and with no skill the new part is fresh noise however the trial was
 * chosen. The weights go to ranks, so a replay builds on its own best trials where the search did.
 * What the weights miss of the forecast stays as it was, as the offset.
 */
export function recipesOf({ correlations, isModelled, scores, deviates }: Trials): Recipe[] {
  const exact = factorWith(correlations, OWN_NOISE);
  const ridge = factorWith(correlations, RIDGE);
  const observed = exact.whiten(deviates);
  const surprises = observed.map((each) => Math.min(Math.max(each, -MOST_SURPRISE), MOST_SURPRISE));
  if (!isModelled) removeSharedGain(surprises, exact);
  const missedByModel = (k: number) =>
    isModelled && k > 0 ? exact.lower[k][k] * Math.max(0, observed[k] - MOST_GAIN_IN_MODEL) : 0;
  const luck = vectorOf(scores.length, (k) => dot(exact.lower[k], surprises));
  const tops = restartsOf(correlations, scores);
  const places = highestFirst(scores).sort((j, k) => tops[j] - tops[k]);

  let varianceOfSum = 0;
  return correlations.map((row, k) => {
    const { weights, unexplained } = regress(ridge, k, varianceOfSum);
    varianceOfSum += 1 + 2 * total(row.subarray(0, k));
    return {
      weights: Float64Array.from(
        places.filter((j) => j < k),
        (j) => weights[j],
      ),
      offset: dot(exact.lower[k], surprises, k) - dot(weights, luck) + missedByModel(k),
      spread: Math.sqrt(Math.max(0, unexplained)),
      top: tops[k],
    };
  });
}

function factorWith(correlations: readonly Float64Array[], ridge: number): Cholesky {
  const widened = correlations.map((row, k) => row.with(k, 1 + ridge));
  return cholesky(widened, undefined, 0);
}

/** Luck helps as often as it hurts, so what all the changes gain alike is not luck. */
function removeSharedGain(surprises: Float64Array, { lower }: Cholesky): void {
  const changes = surprises.map((_, k) => (k === 0 ? 0 : lower[k][k]));
  scaleToLength(changes, 1);
  addScaled(surprises, changes, -dot(surprises, changes));
}

/**
 * Trial k on those before it. What the ridge takes from the part that they share is given back in
 * equal weights, or an edge that they share would be left in the offset and count as luck.
 */
function regress({ lower }: Cholesky, k: number, varianceOfSum: number) {
  const weights = solveUpper(lower.slice(0, k), lower[k]);
  const left = lower[k][k] ** 2 - RIDGE * (1 + dot(weights, weights));
  const covarianceWithSum = RIDGE * total(weights);
  const each = covarianceWithSum / Math.max(1, varianceOfSum);
  return {
    weights: weights.map((weight) => weight + each),
    unexplained: left - each * (2 * covarianceWithSum - each * varianceOfSum),
  };
}
