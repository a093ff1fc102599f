import ziggurat from '@stdlib/random-base-improved-ziggurat';
import { expect, test } from 'vitest';
import { createRandom } from '../../server/src/numeric/random';

test.each([
  [1, 0],
  [0, 7],
  [2 ** 32 - 1, 2 ** 31],
])('seed %i, stream %i gives the same bits as @stdlib', (seed, stream) => {
  const normal = ziggurat.factory({ seed: [0x5ca1ab1e, seed, stream] });
  const uniform = normal.PRNG as unknown as () => number;
  const mixed = (random: { normal(): number; uniform(): number }) =>
    Float64Array.from({ length: 50_000 }, (_, i) => (i % 7 ? random.normal() : random.uniform()));
  const [ours, theirs] = [mixed(createRandom(seed, stream)), mixed({ normal, uniform })];
  expect(ours.findIndex((value, i) => value !== theirs[i])).toBe(-1);
  // The tail has a method of its own.
  expect(ours.some((value) => Math.abs(value) > 3.5)).toBe(true);
});
