import { dot } from '../vectors';
import { firstNormals } from './normals';
import { fastestKernels } from './runtime';

/** `grain` points to a unit, from −`reach` to `reach`. */
export interface Grid {
  readonly grain: number;
  readonly reach: number;
}

/**
 * For normals with this Cholesky factor of their correlations: how many of them, on average, become
 * the largest on passing each point of the grid. Each draw also serves with its signs reversed.
 */
export function thresholdWeights(
  factor: readonly Float64Array[],
  { grain, reach }: Grid,
  seed: number,
  draws: number,
  kernels = fastestKernels(),
): Float64Array {
  const count = factor.length;
  const normals = firstNormals(seed, count * draws, kernels);
  const points = 2 * reach * grain + 1;
  const leveragesAt = 8 * count ** 2;
  const normalsAt = 2 * leveragesAt;
  const scratchAt = normalsAt + normals.byteLength;
  const talliesAt = scratchAt + 8 * count;
  const memory = kernels.reserve(talliesAt + 8 * (points + 1));

  const matrices = new Float64Array(memory, 0, 2 * count ** 2);
  factor.forEach((row, j) => {
    matrices.set(row, j * count);
    // Z_j > Z_k when Z_j passes its drawn value by (Z_k − Z_j) / (1 − ρ).
    const leverages = factor.map((other) => 1 / Math.max(1 - dot(row, other), 1e-12));
    matrices.set(leverages, (count + j) * count);
  });
  new Float64Array(memory, normalsAt, normals.length).set(normals);
  const tallies = new Float64Array(memory, talliesAt, points + 1).fill(0);

  kernels.tallyThresholds(
    0,
    leveragesAt,
    normalsAt,
    scratchAt,
    talliesAt,
    count,
    draws,
    grain,
    reach,
  );
  return tallies.subarray(0, points).map((tally) => tally / (2 * draws));
}
