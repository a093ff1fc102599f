import { describe, expect, it } from 'vitest';
import { aimAfter, isAimed, layoutOf } from '../../../server/src/inference/steered/aiming';
import { combine } from '../../../server/src/numeric/linear-algebra';
import { createRandom } from '../../../server/src/numeric/random';
import { average, dot, scaleToLength, unitVector } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

type Trials = readonly Float64Array[];

const { normal } = createRandom(1);

function unit(values: Float64Array): Float64Array {
  scaleToLength(values, 1);
  return values;
}

const distanceIn = (trials: Trials) => (j: number, k: number) => 1 - dot(trials[j], trials[k]);
const scoresOf = (trials: Trials, noise: Float64Array) =>
  Float64Array.from(trials, (trial) => dot(trial, noise));

it('is the score of the contrast that the later trials make, against the spread of the others', () => {
  const noise = Float64Array.from({ length: 12 }, normal);
  const survey = Array.from({ length: 8 }, () => unit(noise.map(normal)));
  const aimed = unit(noise.slice());
  const usual = survey.map((a) => average(survey.filter((b) => b !== a).map((b) => dot(a, b))));
  const nearness = survey.map((trial, j) => dot(trial, aimed) - usual[j]);
  const weights = nearness.map((each) => each - average(nearness));
  const contrast = combine(survey, weights);
  const scores = scoresOf(survey, noise);
  const variance = (average(scores.map((score) => (score - average(scores)) ** 2)) * 8) / 7;
  const error = Math.hypot(...contrast) * Math.sqrt(variance / (1 - average(usual)));
  const { evidence, gain } = aimAfter(scores, layoutOf(9, distanceIn([...survey, aimed])));
  expectClose(evidence, dot(contrast, noise) / error);
  expectClose(gain, (dot(contrast, noise) * dot(weights, nearness)) / dot(contrast, contrast));
});

describe('six ideas and then variants', () => {
  const NOISE = Float64Array.of(0.2, -0.9, 1.9, -0.4, 0.5, -1.1, 0.3, -0.2, 1.5, 0.1, -0.6, 2.9);
  const ideas = Array.from({ length: 6 }, (_, idea) => unitVector(12, idea));
  function isAimedWith(variedIdeas: readonly number[], size: number, mayBeGrid: boolean) {
    const variants = variedIdeas.map((idea, k) => unit(ideas[idea].with(6 + k, size)));
    const trials = [...ideas, ...variants];
    return isAimed(scoresOf(trials, NOISE), distanceIn(trials), mayBeGrid);
  }

  it('are aimed when most vary the best idea, unless they may be the rows of a grid', () => {
    expect(isAimedWith([2, 2, 2, 0, 2, 4], 1, false)).toBe(true);
    expect(isAimedWith([2, 2, 2, 0, 2, 4], 1, true)).toBe(false);
  });

  it.each([0.3, 1.2])('are aimed in any order when all vary the best idea by %f', (size) => {
    expect(isAimedWith([2, 2, 2, 2, 2, 2], size, true)).toBe(true);
  });

  it.each([
    ['each idea alike', [0, 1, 2, 3, 4, 5]],
    ['an idea that did not stand out', [0, 0, 0, 0, 0, 0]],
  ])('are not aimed when they vary %s, though one of them wins', (_, varied) => {
    expect(isAimedWith(varied, 3, false)).toBe(false);
  });

  it('are not aimed when an idea still leads', () => {
    const trials = [...ideas, ...[7, 10, 1].map((other) => unit(ideas[2].with(other, 0.5)))];
    expect(isAimed(scoresOf(trials, NOISE), distanceIn(trials), false)).toBe(false);
  });
});

it('finds no aim among unrelated trials, whatever their scores', () => {
  const trials = Array.from({ length: 12 }, () => unit(Float64Array.from({ length: 500 }, normal)));
  // The scores that chance likenesses to the last trial would make look aimed at.
  const scores = scoresOf(trials, trials[11]).map((score) => 30 * score);
  expect(isAimed(scores, distanceIn(trials), false)).toBe(false);
});
