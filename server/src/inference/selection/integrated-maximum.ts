import { thresholdWeights } from '../../numeric/kernels/thresholds';
import { normalSf } from '../../numeric/normal';
import { dot } from '../../numeric/vectors';
import type { MaximumSf } from './maximum';

/** A draw costs p² steps, so fewer variables get more draws. */
const STEPS = 100_000;
const [FEWEST_DRAWS, MOST_DRAWS] = [128, 4096];

/** Thresholds are counted on a grid of this many points to a unit, from −REACH to REACH. */
const GRAIN = 32;
const REACH = 8;
const LAST = 2 * REACH * GRAIN;

const SAME_FROM = 1 - 1e-9;

/**
 * P(M > x) = Σ P(Z_j > x, and Z_j is the largest). Given the part of the others that Z_j does not
 * explain, it is the largest exactly when it passes some threshold, so only thresholds are
 * simulated. The tail is then smooth, and as precise far out as near the middle.
 */
export function integratedMaximum(correlation: readonly Float64Array[], seed: number): MaximumSf {
  const distinct = [...correlation.keys()].filter((j) =>
    correlation[j].every((value, k) => k >= j || value < SAME_FROM),
  );
  if (distinct.length === 1) return normalSf;
  const factor = unitFactor(distinct.map((j) => distinct.map((k) => correlation[j][k])));
  const draws = Math.min(
    Math.max(Math.round(STEPS / factor.length ** 2), FEWEST_DRAWS),
    MOST_DRAWS,
  );
  const weights = thresholdWeights(factor, { grain: GRAIN, reach: REACH }, seed, draws);

  // With `below` the weight up to each point, and `beyond` the chance from thresholds past it.
  const below = weights.slice();
  const beyond = new Float64Array(LAST + 1);
  for (let i = 1; i <= LAST; i++) below[i] += below[i - 1];
  for (let i = LAST; i > 0; i--) {
    beyond[i - 1] = beyond[i] + (weights[i] > 0 ? weights[i] * normalSf(i / GRAIN - REACH) : 0);
  }
  const total = below[0] + beyond[0];
  return (x) => {
    const i = Math.min(Math.max(Math.floor((x + REACH) * GRAIN), 0), LAST);
    const tail = below[i] * normalSf(x) + beyond[i];
    // The total is one only on average. This makes it so, and barely touches a small tail.
    return tail / (1 + ((total - 1) * tail) / total);
  };
}

/** Rows of a Cholesky factor, each of length one. The matrix may be singular. */
function unitFactor(matrix: readonly (readonly number[])[]): Float64Array[] {
  const rows: Float64Array[] = [];
  matrix.forEach((values, j) => {
    const row = new Float64Array(matrix.length);
    for (let k = 0; k < j; k++) {
      if (rows[k][k] > 1e-6) row[k] = (values[k] - dot(row, rows[k])) / rows[k][k];
    }
    const explained = dot(row, row);
    row[j] = Math.sqrt(Math.max(1 - explained, 0));
    rows.push(explained > 1 ? row.map((value) => value / Math.sqrt(explained)) : row);
  });
  return rows;
}
