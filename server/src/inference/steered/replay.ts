import { checkpoint } from '../../base/cancellation';
import { climberOf } from '../../numeric/kernels/climb';
import { innerProducts } from '../../numeric/kernels/products';
import { cholesky } from '../../numeric/linear-algebra';
import type { Random } from '../../numeric/random';
import { addScaled, indexOfMax } from '../../numeric/vectors';
import { bestBlend } from './blending';
import type { Course } from './course';

/** Noise of its own for each trial, so that trials which are mixtures of others can be drawn. */
const OWN_NOISE = 1e-7;

/** A trial less like its leader than this cannot be the leader with a part removed. */
const LEAST_AFTER_REMOVAL = 0.5;

/**
 * A search that breeds from several trials gets further than one that follows a single leader. What
 * the moves add to the plain maximum grows by up to this share for it, which was set by simulation.
 */
const BREEDING_MARGIN = 0.15;

const BATCH = 128;

/**
 * Draws of the best score that the course's moves reach on pure noise, when those that help are
 * kept. A move is read both as adding what the trial has and its leader lacks, and as removing what
 * the leader has and the trial lacks. Each draw is the greater, and at least the plain maximum.
 * Where the search blended its best trials, so does the replay.
 */
export function replayOnNoise(course: Course, draws: number, random: Random): Float64Array {
  const correlations = course.correlations.map((row, j) =>
    row.map((value, k) => (j === k ? 1 : value / (1 + OWN_NOISE))),
  );
  const { lower } = cholesky(correlations, undefined, 0);
  const steps = correlations.slice(1).map((row, before) => {
    const leader = course.leaders[before + 1];
    return { trial: before + 1, leader, rho: row[leader] };
  });
  const byAdding = climberOf(
    correlations,
    steps.map(({ rho, ...step }) => ({ ...step, keep: rho, ofTrial: 1, ofLeader: -rho })),
  );
  const byRemoving = climberOf(
    correlations,
    steps
      .filter(({ rho }) => rho >= LEAST_AFTER_REMOVAL)
      .map(({ rho, ...step }) => ({ ...step, keep: 1, ofTrial: rho, ofLeader: -1 })),
  );
  const { blendsFrom } = course;
  const margin = 1 + BREEDING_MARGIN * shareBredElsewhere(course);

  const reached = new Float64Array(draws);
  const normals = Array.from({ length: BATCH }, () => new Float64Array(correlations.length));
  for (let first = 0; first < draws; first += 2 * BATCH) {
    checkpoint();
    for (const row of normals) for (let k = 0; k < row.length; k++) row[k] = random.normal();
    const noises = innerProducts(normals, lower)
      .flatMap((noise) => [noise, opposite(noise)])
      .slice(0, draws - first);
    const [added, removed] = [byAdding(noises), byRemoving(noises)];
    noises.forEach((noise, draw) => {
      const plain = noise[indexOfMax(noise)];
      const gain = Math.max(0, added[draw] - plain, removed[draw] - plain);
      const blended = blendsFrom ? bestBlend(noise.subarray(0, blendsFrom), correlations) : plain;
      reached[first + draw] = Math.max(plain + margin * gain, blended);
    });
  }
  return reached;
}

function opposite(noise: Float64Array): Float64Array {
  const mirrored = new Float64Array(noise.length);
  addScaled(mirrored, noise, -1);
  return mirrored;
}

/** The share of trials that are more like some other earlier trial than like their leader. */
function shareBredElsewhere({ correlations, leaders }: Course): number {
  const elsewhere = correlations.filter((row, k) =>
    row.subarray(0, k).some((correlation) => correlation > row[leaders[k]]),
  );
  return elsewhere.length / correlations.length;
}
