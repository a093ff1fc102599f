import { LRUCache } from 'lru-cache';
import { checkpoint } from '../../base/cancellation';
import { WorkOnLists } from '../../base/collections';
import { sumProducts } from '../passes';
import type { Kernels } from './kernels';
import { firstNormals } from './normals';
import { fastestKernels, roundUp } from './runtime';

/** Each draw also serves with its signs reversed. */
export const USUAL_DRAWS = 1024;

/**
 * Draws are windows on one sequence of normals, this far apart, since making n fresh normals for
 * each would cost more than the products. Loadings are close to white noise, so overlapping
 * windows give products that are close to independent.
 */
const STEP = 32;

/** 16-bit integers multiply eight at a time, and 32 bits hold a product of up to 16 deviations. */
const LOADING_SCALE = 32_767;
const NORMAL_SCALE = 4096;

export interface Loadings {
  readonly count: number;
  readonly rowCount: number;
  /** Writes a vector of length one at most. */
  fill(index: number, out: Float64Array): void;
  /** For each vector, an object that always stands for those same values. It lets work be reused. */
  readonly sources?: readonly object[];
}

/** Extremes are kept for runs of this many loadings. */
const BATCH = 32;

/**
 * The peaks of each batch, for the usual draws and a refinement's. An edit or a new run then
 * redoes one batch. The peaks are whole numbers, so this gives the same bits as starting afresh.
 */
const keptBatches = new LRUCache<string, WorkOnLists<Int32Array>>({
  max: 2,
  memoMethod: () => new WorkOnLists(),
});

/**
 * Draws of max_j loadings[j] · g for a standard normal g, in ascending order.
 * `draws` is even, and gives twice as many maxima.
 */
export function simulateMaxima(
  loadings: Loadings,
  seed: number,
  draws = USUAL_DRAWS,
  kernels = fastestKernels(),
): Float64Array {
  const simulate = peakSimulator(loadings, seed, draws, kernels);
  const batches = loadings.sources && keptBatches.memo(`${seed} ${draws} ${loadings.rowCount}`);
  const maxima = new Float64Array(2 * draws).fill(-Infinity);
  for (let first = 0; first < loadings.count; first += BATCH) {
    const end = Math.min(first + BATCH, loadings.count);
    const peaks = () => simulate(first, end);
    raiseTo(maxima, batches?.on(loadings.sources?.slice(first, end), peaks) ?? peaks());
  }
  return maxima.sort();
}

function raiseTo(maxima: Float64Array, peaks: Int32Array): void {
  const unit = LOADING_SCALE * NORMAL_SCALE;
  for (let i = 0; i < maxima.length; i++) maxima[i] = Math.max(maxima[i], peaks[i] / unit);
}

/** Gives the peaks of a run of the loadings, of which it holds four at a time. */
function peakSimulator(
  { rowCount, fill }: Loadings,
  seed: number,
  draws: number,
  kernels: Kernels,
) {
  const length = roundUp(rowCount, 8);
  const pool = normalPool(seed, draws * STEP + length);
  const [highsAt, lowsAt, columnsAt] = [0, 16 * draws, 32 * draws];
  const poolAt = columnsAt + 8 * length;
  const memory = kernels.reserve(poolAt + pool.byteLength);
  const highs = new Int32Array(memory, highsAt, 4 * draws);
  const lows = new Int32Array(memory, lowsAt, 4 * draws);
  const columns = new Int16Array(memory, columnsAt, 4 * length).fill(0);
  new Int16Array(memory, poolAt, pool.length).set(pool);
  const vector = new Float64Array(rowCount);

  return (start: number, end: number): Int32Array => {
    highs.fill(-(2 ** 31));
    lows.fill(2 ** 31 - 1);
    for (let first = start; first < end; first += 4) {
      checkpoint();
      for (let lane = 0; lane < 4; lane++) {
        // Spare lanes repeat the last column, which leaves the maximum as it is.
        if (first + lane < end) fill(first + lane, vector);
        quantise(vector, LOADING_SCALE, columns.subarray(lane * length));
      }
      kernels.raiseExtremes(columnsAt, poolAt, highsAt, lowsAt, length, draws, STEP);
    }
    return peaksOf(highs, lows);
  };
}

/** The highest product of each draw's four lanes, and then the highest with its signs reversed. */
function peaksOf(highs: Int32Array, lows: Int32Array): Int32Array {
  const draws = highs.length / 4;
  const peaks = new Int32Array(2 * draws);
  for (let draw = 0, at = 0; draw < draws; draw++, at += 4) {
    peaks[draw] = Math.max(highs[at], highs[at + 1], highs[at + 2], highs[at + 3]);
    peaks[draws + draw] = -Math.min(lows[at], lows[at + 1], lows[at + 2], lows[at + 3]);
  }
  return peaks;
}

function quantise(values: Float64Array, scale: number, out: Int16Array): void {
  // Truncating a positive number rounds without a branch.
  for (let i = 0; i < values.length; i++) out[i] = ((values[i] * scale + 32_768.5) | 0) - 32_768;
}

/** Of the usual length and of a refinement's, which a verdict uses in turn. */
const pools = new LRUCache<string, Int16Array>({ max: 2 });

/** Scaled to a variance of exactly one, because every draw would share any error in it. */
function normalPool(seed: number, length: number): Int16Array {
  const key = `${seed} ${length}`;
  const known = pools.get(key);
  if (known) return known;
  const normals = firstNormals(seed, length);
  const pool = new Int16Array(length);
  quantise(normals, NORMAL_SCALE / Math.sqrt(sumProducts(normals, normals) / length), pool);
  pools.set(key, pool);
  return pool;
}
