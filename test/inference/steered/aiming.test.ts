import { expect, it } from 'vitest';
import { aimOfClosingTrials } from '../../../server/src/inference/steered/aiming';
import { combine } from '../../../server/src/numeric/linear-algebra';
import { createRandom } from '../../../server/src/numeric/random';
import { average, dot, scaleToLength } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

const { normal } = createRandom(1);
const noise = Float64Array.from({ length: 12 }, normal);
const survey = Array.from({ length: 8 }, () => noise.map(normal));
const aimed = noise.slice();
for (const trial of [...survey, aimed]) scaleToLength(trial, 1);

function aimOf(trials: readonly Float64Array[]): number {
  const scores = Float64Array.from(trials, (trial) => dot(trial, noise));
  return aimOfClosingTrials(scores, (j, k) => 1 - dot(trials[j], trials[k]));
}

it('is the score of the contrast that the last trial makes, against the spread of the others', () => {
  const usual = survey.map((a) => average(survey.filter((b) => b !== a).map((b) => dot(a, b))));
  const nearness = survey.map((trial, j) => dot(trial, aimed) - usual[j]);
  const contrast = combine(
    survey,
    nearness.map((each) => each - average(nearness)),
  );
  const scores = survey.map((trial) => dot(trial, noise));
  const variance = (average(scores.map((score) => (score - average(scores)) ** 2)) * 8) / 7;
  const error = Math.hypot(...contrast) * Math.sqrt(variance / (1 - average(usual)));
  expectClose(aimOf([...survey, aimed]), dot(contrast, noise) / error);
});

it('is zero where the winner came early', () => {
  expect(aimOf([aimed, ...survey])).toBe(0);
});

it('is zero among unrelated trials, whatever their scores', () => {
  const trials = Array.from({ length: 12 }, () => Float64Array.from({ length: 500 }, normal));
  for (const trial of trials) scaleToLength(trial, 1);
  const distance = (j: number, k: number) => 1 - dot(trials[j], trials[k]);
  // The scores that chance likenesses to the last trial would make look aimed at.
  const scores = Float64Array.from(trials, (trial) => dot(trial, trials[11]));
  expect(aimOfClosingTrials(scores, distance)).toBe(0);
});
