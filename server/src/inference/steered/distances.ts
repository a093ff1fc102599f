import { innerProducts } from '../../numeric/kernels/products';
import { writeFolded } from '../../numeric/passes';
import { createRandom, DEFAULT_SEED } from '../../numeric/random';
import { momentsOf } from '../errors/moments';

/** How unlike two trials are, by their places in the run order. Its scale does not matter. */
export type Distance = (j: number, k: number) => number;

/** So many sums keep a distance to within about a tenth of itself. Few trials can afford more. */
const SKETCH = { length: 256, lengthForFew: 2048, few: 64 };

const sketches = new WeakMap<Float64Array, Float64Array>();

/** About one minus the correlation, from short sketches of the returns, in one pass over them. */
export function distanceOfReturns(columns: readonly Float64Array[]): Distance {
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
