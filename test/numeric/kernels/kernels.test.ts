import { describe, expect, it, vi } from 'vitest';
import type { Kernels } from '../../../server/src/numeric/kernels/kernels';
import { simulateMaxima } from '../../../server/src/numeric/kernels/maxima';
import { firstNormals } from '../../../server/src/numeric/kernels/normals';
import { createPlainKernels } from '../../../server/src/numeric/kernels/plain';
import { innerProducts } from '../../../server/src/numeric/kernels/products';
import { highestByRecipes } from '../../../server/src/numeric/kernels/ranked';
import { createSimdKernels } from '../../../server/src/numeric/kernels/runtime';
import { thresholdWeights } from '../../../server/src/numeric/kernels/thresholds';
import { normalCdf } from '../../../server/src/numeric/normal';
import { createRandom } from '../../../server/src/numeric/random';
import { expectClose, expectRate } from '../../support/assertions';

const random = createRandom(1);
const vectors = (count: number, length: number) =>
  Array.from({ length: count }, () => Float64Array.from({ length }, () => random.normal()));
const literalDot = (a: Float64Array, b: Float64Array) => a.reduce((s, x, i) => s + x * b[i], 0);

function loadingsOf(columns: Float64Array[]) {
  const fill = (index: number, out: Float64Array) => {
    const length = Math.sqrt(literalDot(columns[index], columns[index]));
    out.set(columns[index].map((value) => value / length));
  };
  return { count: columns.length, rowCount: columns[0].length, fill };
}

describe('inner products', () => {
  it.each([
    [1, 1, 1],
    [5, 3, 7],
    [131, 2, 257],
    [3, 129, 512],
  ])('of %i by %i vectors of length %i match a literal sum', (rows, columns, length) => {
    const [left, right] = [vectors(rows, length), vectors(columns, length)];
    const products = innerProducts(left, right, createSimdKernels());
    const literal = left.map((a) => right.map((b) => literalDot(a, b)));
    expectClose(products, literal, 0, 1e-11);
    expect(innerProducts(left, right, createPlainKernels())).toEqual(products);
  });

  it('are the same when symmetry halves the work', () => {
    const all = vectors(133, 9);
    expect(innerProducts(all, all)).toEqual(innerProducts(all, [...all]));
  });
});

describe('scores made by recipes', () => {
  it('have the same bits with and without SIMD', () => {
    const recipes = vectors(11, 11).map((row, k) => ({
      weights: row.slice(0, k).map((weight) => weight / k),
      offset: row[k],
      spread: 0.5,
      top: k - (k % 4),
    }));
    const highestBy = (kernels: Kernels) =>
      highestByRecipes(recipes, 50, createRandom(2).normal, kernels);
    const highest = highestBy(createSimdKernels());
    expect(highestBy(createPlainKernels())).toEqual(highest);
    expect(new Set(highest).size).toBe(50);
  });
});

describe('the first normals of a seed', () => {
  it('have the bits of its generator, with and without SIMD', () => {
    const { normal } = createRandom(5);
    const drawn = Float64Array.from({ length: 50_000 }, normal);
    for (const kernels of [createSimdKernels(), createPlainKernels()])
      expect(firstNormals(5, drawn.length, kernels).every((x, i) => x === drawn[i])).toBe(true);
  });
});

describe('threshold weights', () => {
  it('have the same bits with and without SIMD, and count each variable once', () => {
    const factor = [
      [1, 0, 0],
      [0.6, 0.8, 0],
      [0, -0.6, 0.8],
    ].map((row) => Float64Array.from(row));
    const weightsBy = (kernels: Kernels) =>
      thresholdWeights(factor, { grain: 4, reach: 2 }, 1, 200, kernels);
    const weights = weightsBy(createSimdKernels());
    expect(weightsBy(createPlainKernels())).toEqual(weights);
    expectClose(
      weights.reduce((a, b) => a + b),
      3,
      1e-12,
    );
  });
});

describe('simulated maxima', () => {
  it('have the same bits with and without SIMD, and change with the seed', () => {
    const loadings = loadingsOf(vectors(7, 45));
    const maxima = simulateMaxima(loadings, 1, 1024, createSimdKernels());
    expect(simulateMaxima(loadings, 1, 1024, createPlainKernels())).toEqual(maxima);
    expect(simulateMaxima(loadings, 2)).not.toEqual(maxima);
  });

  it('reuse earlier work only where the series are the same, and give the same bits', () => {
    const all = vectors(71, 100);
    const fillsFor = (columns: Float64Array[]) => {
      const afresh = loadingsOf(columns);
      const fill = vi.fn(afresh.fill);
      const resumed = simulateMaxima({ ...afresh, fill, sources: columns }, 1);
      expect(resumed).toEqual(simulateMaxima(afresh, 1));
      return fill.mock.calls.length;
    };
    expect(fillsFor(all.slice(0, 65))).toBe(65);
    expect(fillsFor(all.slice(0, 70))).toBe(6);
    expect(fillsFor(all.slice(0, 70).with(69, all[70]))).toBe(6);
    expect(fillsFor(all.slice(0, 64).with(35, all[70]))).toBe(32);
    expect(fillsFor(all.slice(0, 3))).toBe(3);
  });

  it('follow the law of independent normals, as closely as independent draws would', () => {
    const [count, cut, seeds] = [50, 3.2, 40];
    const tail = 1 - normalCdf(cut) ** count;
    let [total, chiSquare] = [0, 0];
    for (let seed = 0; seed < seeds; seed++) {
      const maxima = simulateMaxima(loadingsOf(vectors(count, 400)), seed);
      const hits = maxima.filter((value) => value > cut).length;
      total += hits;
      chiSquare += (hits - 2048 * tail) ** 2 / (2048 * tail * (1 - tail));
    }
    expectRate(total, seeds * 2048, tail);
    // The 99.9% point of a chi-square with 40 degrees of freedom.
    expect(chiSquare).toBeLessThan(73.4);
  });

  it('of copies of one column are one normal, negative half the time', () => {
    const [column] = vectors(1, 100);
    const maxima = simulateMaxima(loadingsOf([column, column, column, column, column]), 1);
    expect(maxima.filter((value) => value < 0).length).toBe(1024);
    expectRate(maxima.filter((value) => value > 1.96).length, 1024, 0.05);
  });
});
