import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chiSquareSf } from '../../server/src/numeric/chi-square';
import { fisherSf } from '../../server/src/numeric/fisher';
import { normalCdf, normalLogSf, normalQuantile, normalSf } from '../../server/src/numeric/normal';
import { createRandom } from '../../server/src/numeric/random';
import { findIncreasingRoot, findRoot } from '../../server/src/numeric/roots';
import { studentQuantile, studentSf } from '../../server/src/numeric/student';
import { truncatedNormalLogSf, truncatedNormalSf } from '../../server/src/numeric/truncated-normal';
import { expectClose, expectRate } from '../support/assertions';
import { readReference } from '../support/reference';

/** Doubles below this have too few digits for a relative comparison. */
const SUBNORMAL = 1e-307;

describe('against mpmath', () => {
  test('normal tails and quantiles', () => {
    const { normalLogTail, normalQuantile: quantiles } = readReference('distributions');
    for (const { x, sf, logSf } of normalLogTail) {
      expectClose([normalSf(x), normalLogSf(x)], [sf, logSf], 1e-8, SUBNORMAL);
    }
    for (const { p, x } of quantiles) expectClose(normalQuantile(p), x, 1e-8);
  });

  test('truncated normal', () => {
    for (const { x, a, b, cdf, sf, logCdf, logSf } of readReference('distributions')
      .truncatedNormal) {
      // The lower tail is the upper one of the mirror image.
      const actual = [truncatedNormalSf, truncatedNormalLogSf].flatMap((f) => [
        f(-x, -b, -a),
        f(x, a, b),
      ]);
      expectClose(actual, [cdf, sf, logCdf, logSf], 1e-8, SUBNORMAL);
    }
  });
});

test('the truncated normal is the plain ratio in the body, and exponential far out', () => {
  const ratio = (normalCdf(2) - normalCdf(0.3)) / (normalCdf(2) - normalCdf(-1));
  expectClose(truncatedNormalSf(0.3, -1, 2), ratio, 1e-12);
  expectClose(truncatedNormalLogSf(2 ** 20 + 2 ** -20, 2 ** 20, Infinity), -1, 1e-9);
});

test('the two sides of a truncated normal sum to one', () => {
  const gap = fc.double({ min: 1e-9, max: 50, noNaN: true });
  fc.assert(
    fc.property(fc.double({ min: -200, max: 200, noNaN: true }), gap, gap, (x, below, above) => {
      const [a, b] = [x - below, x + above];
      expectClose(truncatedNormalSf(-x, -b, -a) + truncatedNormalSf(x, a, b), 1, 1e-10);
    }),
    { seed: 1 },
  );
});

test('t, chi-square and F match their closed forms', () => {
  expectClose(studentSf(3, 1), 0.5 - Math.atan(3) / Math.PI, 1e-12);
  expectClose(studentSf(studentQuantile(0.975, 7.5), 7.5), 0.025, 1e-10);
  expectClose(chiSquareSf(200, 2), Math.exp(-100), 1e-10);
  expectClose(fisherSf(50, 2, 30), (1 + 100 / 30) ** -15, 1e-10);
  expectClose(fisherSf(studentQuantile(0.975, 12) ** 2, 1, 12), 0.05, 1e-10);
});

test('root finding converges, and says when there is no root', () => {
  expectClose(
    findRoot((x) => x ** 3 - 2, 0, 5),
    Math.cbrt(2),
    1e-12,
  );
  expectClose(
    findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1),
    0.3,
    1e-12,
  );
  expectClose(
    findIncreasingRoot((x) => normalCdf(x + 1e4) - 0.5, 0, 1),
    -1e4,
    1e-12,
  );
  expect(findIncreasingRoot(() => 1, 0, 1)).toBe(-Infinity);
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow('No solution');
});

test('random draws repeat from a seed, differ by stream and have normal tails', () => {
  expect(createRandom(0).normal()).toBe(createRandom(0).normal());
  expect(createRandom(0, 1).normal()).not.toBe(createRandom(0).normal());
  const random = createRandom(1);
  const draws = Array.from({ length: 200_000 }, () => random.normal());
  expectRate(draws.filter((x) => x > 2).length, draws.length, normalSf(2));
});
