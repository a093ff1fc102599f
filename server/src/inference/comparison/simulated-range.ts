import { checkpoint } from '../../base/cancellation';
import { symmetricEigen } from '../../numeric/linear-algebra';
import { normalInverseSf, normalSf } from '../../numeric/normal';
import { createRandom } from '../../numeric/random';
import { addScaled } from '../../numeric/vectors';
import type { SharpeEstimates } from '../estimates';
import { distance, raiseToGap, simulatedPValue } from '../multiple/draws';
import { descendingOrder } from '../multiple/scores';
import { normalScore, studentScore } from '../selection/estimate';
import { pairedDifference } from './difference';
import { everyPair, type PairwiseTest } from './pairs';

const RANGE_DRAWS = 4000;

/**
 * The range test for any correlation. Each pair has the error that a paired test gives it, and the
 * largest standardised difference is simulated from the covariance of the Sharpe ratios.
 */
export function simulatedRangeTest(
  estimates: SharpeEstimates,
  names: readonly string[],
  alpha: number,
  seed: number,
): PairwiseTest {
  const differences = everyPair(descendingOrder(estimates.sharpes), (higher, lower) => ({
    higher,
    lower,
    ...pairedDifference(estimates, names, higher, lower),
  }));
  const maxima = largestScores(drawErrors(estimates.covarianceMatrix(), seed));
  // Past the reach of the draws, Bonferroni's bound is the smaller.
  const tails = 2 * differences.length;
  const mostAbove = Math.ceil(alpha * (RANGE_DRAWS + 1) - 1e-9) - 2;
  const simulated = mostAbove < 0 ? Infinity : maxima[RANGE_DRAWS - 1 - mostAbove];
  const critical = Math.min(simulated, normalInverseSf(alpha / tails));
  return {
    pairs: differences.map(({ higher, lower, estimate, se, df }) => ({
      higher,
      lower,
      difference: estimate,
      standardError: se,
      cutoff: studentScore(critical, df) * se,
      score: normalScore(estimate / se, df),
    })),
    pValue: (score) => Math.min(simulatedPValue(maxima, score), tails * normalSf(score)),
  };
}

/** Normal draws for each series. The covariance may be singular, or with box errors indefinite. */
function drawErrors(covariance: readonly Float64Array[], seed: number): Float64Array[] {
  const { values, vectors } = symmetricEigen(covariance);
  const random = createRandom(seed);
  const draws = covariance.map(() => new Float64Array(RANGE_DRAWS));
  const normals = new Float64Array(RANGE_DRAWS);
  values.forEach((variance, k) => {
    if (variance <= 0) return;
    checkpoint();
    for (let draw = 0; draw < RANGE_DRAWS; draw++) normals[draw] = random.normal();
    draws.forEach((errors, j) => addScaled(errors, normals, Math.sqrt(variance) * vectors[k][j]));
  });
  return draws;
}

/** For each draw, the largest difference over its own standard deviation. Ascending. */
function largestScores(draws: readonly Float64Array[]): Float64Array {
  const maxima = new Float64Array(RANGE_DRAWS);
  draws.forEach((errors, i) => {
    checkpoint();
    for (let j = 0; j < i; j++)
      raiseToGap(maxima, errors, draws[j], 1 / distance(errors, draws[j]));
  });
  return maxima.sort();
}
