import { describe, expect, it } from 'vitest';
import { LimitError } from '../../server/src/base/errors';
import { fisherSf } from '../../server/src/numeric/fisher';
import {
  noncentralFCdf,
  noncentralFLogPdf,
  noncentralFSf,
  noncentralityForSf,
  noncentralityMle,
} from '../../server/src/numeric/noncentral-f';
import { expectClose } from '../support/assertions';
import { readReference } from '../support/reference';

const density = (...at: Parameters<typeof noncentralFLogPdf>) => Math.exp(noncentralFLogPdf(...at));

const POINTS = [
  [2, 2, 5, 1],
  [0.3, 1, 10, 1e-12],
  [10.4, 5, 1099, 40],
  [30, 200, 2320, 6000],
  [3e5, 3, 100, 1e6],
] as const;

describe('the non-central F distribution', () => {
  it('matches mpmath in both tails and in density', () => {
    for (const { f, df1, df2, ncp, cdf, sf, pdf } of readReference('distributions').noncentralF) {
      const values = [noncentralFCdf, noncentralFSf, density].map((g) => g(f, df1, df2, ncp));
      expectClose(values, [cdf, sf, pdf], 1e-9);
    }
  });

  it('is the central F at zero', () => {
    expectClose(noncentralFSf(30, 5, 1099, 0), fisherSf(30, 5, 1099), 1e-12);
  });

  it.each(POINTS)('has tails that sum to one and a density that is their slope', (f, ...shape) => {
    expectClose(noncentralFCdf(f, ...shape) + noncentralFSf(f, ...shape), 1, 1e-9);
    const h = f * 1e-5;
    const slope = (noncentralFCdf(f + h, ...shape) - noncentralFCdf(f - h, ...shape)) / (2 * h);
    expectClose(density(f, ...shape), slope, 1e-5);
  });

  it.each(POINTS.slice(2))('inverts for the non-centrality', (f, df1, df2, ncp) => {
    expectClose(noncentralityForSf(f, df1, df2, noncentralFSf(f, df1, df2, ncp)), ncp, 1e-8);
  });

  it('cuts the non-centrality at zero', () => {
    expect(noncentralityForSf(0.5, 4, 50, 0.025)).toBe(0);
    expect(noncentralityMle(0.99, 4, 50)).toBe(0);
  });

  it.each([1.01, 3, 80])('finds the most likely non-centrality of F = %d', (f) => {
    const best = noncentralityMle(f, 4, 50);
    for (const factor of [0.999, 1.001]) {
      expect(noncentralFLogPdf(f, 4, 50, best * factor)).toBeLessThan(
        noncentralFLogPdf(f, 4, 50, best),
      );
    }
  });

  it('refuses a non-centrality that it cannot sum', () => {
    expect(() => noncentralFSf(1, 2, 3, 1e12)).toThrow(LimitError);
  });
});
