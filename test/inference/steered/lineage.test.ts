import { expect, it } from 'vitest';
import { restartsOf } from '../../../server/src/inference/steered/lineage';

/** Ideas one after another, each with its first score and its count of trials. */
function restartsIn(ideas: readonly (readonly [score: number, trials: number])[]) {
  const owners = ideas.flatMap(([, trials], idea) => Array<number>(trials).fill(idea));
  const correlations = owners.map((own, k) =>
    Float64Array.from(owners, (other, j) => (j === k ? 1 : own === other ? 0.9 : 0)),
  );
  return new Set(
    restartsOf(
      correlations,
      Float64Array.from(owners, (idea) => ideas[idea][0]),
    ),
  );
}

const SCORES = [2, -1, 0.5, 1, -0.5, 1.5];

it('ranks each idea afresh when all got as many trials', () => {
  expect(restartsIn(SCORES.map((score) => [score, 3]))).toEqual(new Set([0, 3, 6, 9, 12, 15]));
});

it('ranks them together when those that started well got more', () => {
  expect(restartsIn(SCORES.map((score) => [score, 4 + 2 * score]))).toEqual(new Set([0]));
});
