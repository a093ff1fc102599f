import { WorkOnLists } from '../../base/collections';
import { innerProducts } from '../../numeric/kernels/products';
import { writeFolded } from '../../numeric/passes';
import { createRandom, DEFAULT_SEED } from '../../numeric/random';
import { momentsOf } from '../errors/moments';

/** How unlike two trials are, by their places in the run order. It is one where they share nothing. */
export type Distance = (j: number, k: number) => number;

/** A trial that is further than this from every earlier one is a new idea, and no change to one. */
export const LONGEST_STEP = 0.5;

/**
 * The variance of a sum of scores whose weights add up to zero, if that of the difference between any
 * two scores is their distance.
 */
export function spreadOfContrast(weights: Float64Array, distance: Distance): number {
  let spread = 0;
  for (let k = 1; k < weights.length; k++) {
    for (let j = 0; j < k; j++) spread -= weights[j] * weights[k] * distance(j, k);
  }
  return spread;
}

/** So many sums keep a distance to within about a tenth of itself. Few trials can afford more. */
const SKETCH = { length: 256, lengthForFew: 2048, few: 64 };

const sketches = new WeakMap<Float64Array, Float64Array>();

/** Only a study's first trials are compared, and a new run leaves those as they were. */
const measured = new WorkOnLists<Distance>();

/** About one minus the correlation, from short sketches of the returns, in one pass over them. */
export function distanceOfReturns(columns: readonly Float64Array[]): Distance {
  return measured.on(columns, () => measure(columns));
}

function measure(columns: readonly Float64Array[]): Distance {
  const random = createRandom(DEFAULT_SEED);
  const signs = columns[0].map(() => (random.uniform() < 0.5 ? -1 : 1));
  const length = columns.length <= SKETCH.few ? SKETCH.lengthForFew : SKETCH.length;
  const all = columns.map((values) => sketchOf(values, signs, Math.min(length, signs.length)));
  const products = innerProducts(all, all);
  return (j, k) => Math.max(0, (products[j][j] + products[k][k]) / 2 - products[j][k]);
}

function sketchOf(values: Float64Array, signs: Float64Array, length: number): Float64Array {
  let sketch = sketches.get(values);
  if (sketch?.length === length) return sketch;
  sketches.set(values, (sketch = new Float64Array(length)));
  const { mean, sd, count } = momentsOf(values);
  writeFolded(sketch, values, signs, mean, 1 / (sd * Math.sqrt(count - 1)));
  return sketch;
}
