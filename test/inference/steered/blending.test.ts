import { expect, it } from 'vitest';
import { bestBlend, firstBlend } from '../../../server/src/inference/steered/blending';
import { dot, scaleToLength, unitVector } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

const NOISE = Float64Array.of(0.2, 1.6, -0.7, 1.1, -1.3, 0.4, 1.4, -0.1);
const IDEAS = Array.from(NOISE, (_, j) => unitVector(NOISE.length, j));

function blendOf(...parts: number[]): Float64Array {
  const blend = NOISE.map((_, j) => Number(parts.includes(j)));
  scaleToLength(blend, 1);
  return blend;
}

function firstBlendAmong(trials: readonly Float64Array[], lead = 0) {
  const scores = Float64Array.from(trials, (trial) => dot(trial, NOISE));
  scores[scores.length - 1] += lead;
  return firstBlend(scores, (j, k) => 1 - dot(trials[j], trials[k]));
}

it('finds the first blend of the best trials', () => {
  expect(firstBlendAmong([...IDEAS, blendOf(1, 6), blendOf(1, 3, 6)])).toBe(8);
});

it('passes over a winning blend that did not choose the best', () => {
  expect(firstBlendAmong([...IDEAS, blendOf(...NOISE.keys())], 9)).toBeNull();
  expect(firstBlendAmong([...IDEAS, blendOf(0, 1, 2)], 9)).toBeNull();
});

it('scores the best blend as the blend itself would be scored', () => {
  const trials = IDEAS.map((_, j) => blendOf(j, (j + 3) % NOISE.length));
  const scores = Float64Array.from(trials, (trial) => dot(trial, NOISE));
  const ranked = trials.toSorted((a, b) => dot(b, NOISE) - dot(a, NOISE));
  const literal = ranked.map((_, last) => {
    const blend = NOISE.map((_, j) =>
      ranked.slice(0, last + 1).reduce((sum, trial) => sum + trial[j], 0),
    );
    scaleToLength(blend, 1);
    return dot(blend, NOISE);
  });
  const correlations = trials.map((a) => Float64Array.from(trials, (b) => dot(a, b)));
  expectClose(bestBlend(scores, correlations), Math.max(...literal));
});
