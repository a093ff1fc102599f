import { describe, expect, it } from 'vitest';
import { maximumInverseSf } from '../../../server/src/inference/selection/maximum';
import { hasBlend } from '../../../server/src/inference/steered/blending';
import { blendedMaximum, jumpIn } from '../../../server/src/inference/steered/jumps';
import { createRandom } from '../../../server/src/numeric/random';
import { dot, scaleToLength, unitVector } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

const NOISE = Float64Array.of(0.2, 1.6, -0.7, 1.1, -1.3, 0.4, 1.4, -0.1);
const IDEAS = Array.from(NOISE, (_, j) => unitVector(NOISE.length, j));

function blendOf(...parts: number[]): Float64Array {
  const blend = NOISE.map((_, j) => Number(parts.includes(j)));
  scaleToLength(blend, 1);
  return blend;
}

function hasBlendAmong(trials: readonly Float64Array[], lead = 0) {
  const scores = Float64Array.from(trials, (trial) => dot(trial, NOISE));
  scores[scores.length - 1] += lead;
  return hasBlend(scores, (j, k) => 1 - dot(trials[j], trials[k]));
}

it('finds a blend of the best trials', () => {
  expect(hasBlendAmong([...IDEAS, blendOf(1, 6), blendOf(1, 3, 6)])).toBe(true);
});

it('passes over a winning blend that did not choose the best', () => {
  expect(hasBlendAmong([...IDEAS, blendOf(...NOISE.keys())], 9)).toBe(false);
  expect(hasBlendAmong([...IDEAS, blendOf(0, 1, 2)], 9)).toBe(false);
});

describe('a jump in a table', () => {
  // The best three of these blend to 4.1 / √3.
  const BEST = 2.367;
  const close = Array.from(NOISE, (score) => 2 + score / 5);

  it('is a blend where it is about what the best scores before it would give', () => {
    expect(jumpIn(Float64Array.of(...NOISE, 2.1, 2.3))).toEqual({
      parts: 8,
      isBlend: true,
      beyond: 0,
    });
    expect(jumpIn(Float64Array.of(...NOISE, 2.1, 3))?.beyond).toBeCloseTo(3 - BEST, 3);
  });

  it('gathers gains where the scores before it are close', () => {
    expect(jumpIn(Float64Array.of(...close, 2.8))).toMatchObject({ parts: 8, isBlend: false });
  });

  it.each([
    ['is higher than any blend', [...NOISE, 3]],
    ['is higher than all the gains', [...close, 3.2]],
    ['falls back', [...NOISE, 2.1, 0.3, -0.5]],
    ['goes on from a climb', [...NOISE.toSorted(), 2.1]],
  ])('is neither if it %s', (_, scores) => {
    expect(jumpIn(Float64Array.from(scores))).toBeNull();
  });
});

it.each([8, 20, 100])('reaches as far as the best blend of %i unrelated trials', (parts) => {
  const { normal } = createRandom(1);
  const ends = Float64Array.from({ length: 4000 }, () => {
    const ranked = Array.from({ length: parts }, normal).sort((a, b) => b - a);
    let sum = 0;
    return Math.max(...ranked.map((score, k) => (sum += score) / Math.sqrt(k + 1)));
  }).sort();
  const maximum = blendedMaximum({ parts, isBlend: true, beyond: 0 });
  const reach = [0.5, 0.05].map((chance) => maximumInverseSf(maximum, chance));
  expectClose(reach, [ends[2000], ends[3800]], 0, 0.15);
});
