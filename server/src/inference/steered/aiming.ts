import { apply, matrixOf } from '../../numeric/linear-algebra';
import { average, dot, indexOfMax } from '../../numeric/vectors';
import type { Distance } from './distances';

const FEWEST_SURVEYED = 8;
const MOST_AIMED = 8;

/** A trial's distances from unrelated ones vary by less than this share, through chance alone. */
const LEAST_CONTRAST = 0.12;

/**
 * How far the closing trials, among them the winner, lie where the scores of all those before them
 * point, as when they follow a fitted model. In a fixed list it is below a normal deviate.
 */
export function aimOfClosingTrials(scores: Float64Array, distance: Distance): number {
  const count = scores.length;
  const [earliest, winner] = [Math.max(FEWEST_SURVEYED, count - MOST_AIMED), indexOfMax(scores)];
  if (winner < earliest) return 0;
  const distances = matrixOf(count, count, distance);
  let most = 0;
  for (let surveyed = earliest; surveyed <= winner; surveyed++) {
    const rows = distances.map((row) => row.subarray(0, surveyed));
    const aimOf = aimAmong(scores.subarray(0, surveyed), rows.slice(0, surveyed));
    most = Math.max(most, average(rows.slice(surveyed).map(aimOf)));
  }
  return most;
}

/** The scores, weighted by how much nearer a trial is to each than is usual, in standard errors. */
function aimAmong(scores: Float64Array, distances: readonly Float64Array[]) {
  const count = scores.length;
  const usual = Float64Array.from(distances, (row) => (average(row) * count) / (count - 1));
  const deviations = centred(scores);
  // The variance of a contrast follows from those of the differences, which go with the distance.
  const perDistance = dot(deviations, deviations) / (count - 1) / average(usual);
  return (fromTrial: Float64Array) => {
    const weights = centred(usual.map((gap, j) => gap - fromTrial[j]));
    if (Math.sqrt(dot(weights, weights) / count) < LEAST_CONTRAST * average(usual)) return 0;
    const variance = -perDistance * dot(weights, apply(distances, weights));
    return variance > 0 ? dot(weights, scores) / Math.sqrt(variance) : 0;
  };
}

function centred(values: Float64Array): Float64Array {
  const mean = average(values);
  return values.map((value) => value - mean);
}
