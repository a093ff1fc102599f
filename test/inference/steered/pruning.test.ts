import { expect, it } from 'vitest';
import { maximumInverseSf } from '../../../server/src/inference/selection/maximum';
import { prunedMaximum, pruningOf } from '../../../server/src/inference/steered/pruning';
import { createRandom, type Random } from '../../../server/src/numeric/random';
import { expectClose } from '../../support/assertions';

/** Tries without each of the first parts in turn, and drops it if that raises the score. */
function prune(random: Random, parts: number, tried: number) {
  const scores = Array.from({ length: parts }, random.normal);
  let [sum, held, squaredSteps] = [scores.reduce((a, b) => a + b), parts, 0];
  for (const part of scores.slice(0, tried)) {
    const step = (sum - part) / Math.sqrt(held - 1) - sum / Math.sqrt(held);
    squaredSteps += step ** 2;
    if (step > 0) [sum, held] = [sum - part, held - 1];
  }
  return { end: sum / Math.sqrt(held), stepVariance: squaredSteps / tried };
}

it.each([
  [12, 11],
  [30, 29],
  [100, 99],
  [100, 40],
])('reaches as far as a search that has %i parts and tries without %i', (parts, tried) => {
  const random = createRandom(1);
  const ends = Float64Array.from({ length: 4000 }, () => prune(random, parts, tried).end).sort();
  const maximum = prunedMaximum({ parts, tried });
  const reach = [0.5, 0.05].map((chance) => maximumInverseSf(maximum, chance));
  expectClose(reach, [ends[2000], ends[3800]], 0, 0.15);
});

it('counts the parts from the size of the steps', () => {
  const { stepVariance } = prune(createRandom(1), 2000, 1999);
  expectClose(pruningOf(1999, stepVariance, 1).parts, 2000, 0.2);
});

it('takes the steps to try every part, as far as the margin allows', () => {
  expect(pruningOf(30, 0.05, 2)).toEqual({ parts: 30, tried: 30 });
  expect(pruningOf(30, 0.5, 2).tried).toBeLessThan(6);
  expect(pruningOf(30, 0.005, 2).parts).toBeGreaterThan(130);
});
