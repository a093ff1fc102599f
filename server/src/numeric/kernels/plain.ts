import { randomFrom, STATE_WORDS } from '../random';
import { RANKED_DRAWS, type Kernels } from './kernels';

/** The kernels in JavaScript, for machines that cannot run them as WebAssembly. */
export function createPlainKernels(): Kernels {
  let memory = new ArrayBuffer(0);
  return {
    reserve(bytes) {
      if (bytes > memory.byteLength) memory = new ArrayBuffer(bytes);
      return memory;
    },

    addProducts(left, right, out, leftCount, rightCount, length) {
      const a = new Float64Array(memory, left, leftCount * length);
      const b = new Float64Array(memory, right, rightCount * length);
      const products = new Float64Array(memory, out, leftCount * rightCount);
      for (let i = 0; i < leftCount; i++) {
        for (let j = 0; j < rightCount; j++) {
          // Summed in the order of the two SIMD lanes, so that the bits agree.
          let even = 0;
          let odd = 0;
          for (let k = 0; k < length; k += 2) {
            even += a[i * length + k] * b[j * length + k];
            odd += a[i * length + k + 1] * b[j * length + k + 1];
          }
          products[i * rightCount + j] += even + odd;
        }
      }
    },

    fillNormals(seeded, _edges, out, count) {
      const random = randomFrom(new Int32Array(memory, seeded, STATE_WORDS));
      const normals = new Float64Array(memory, out, count);
      for (let i = 0; i < count; i++) normals[i] = random.normal();
    },

    raiseExtremes(columns, pool, highs, lows, length, draws, step) {
      const values = new Int16Array(memory, columns, 4 * length);
      const weights = new Int16Array(memory, pool, (draws - 1) * step + length);
      const high = new Int32Array(memory, highs, 4 * draws);
      const low = new Int32Array(memory, lows, 4 * draws);
      for (let slot = 0; slot < 4 * draws; slot++) {
        const column = (slot % 4) * length;
        const window = (slot >> 2) * step;
        let sum = 0;
        for (let k = 0; k < length; k++) sum = (sum + values[column + k] * weights[window + k]) | 0;
        high[slot] = Math.max(high[slot], sum);
        low[slot] = Math.min(low[slot], sum);
      }
    },

    rankScores(weights, tops, scores, count) {
      const factors = new Float32Array(memory, weights, (count * (count - 1)) / 2);
      const firsts = new Int32Array(memory, tops, count);
      const places = new Float32Array(memory, scores, RANKED_DRAWS * count);
      const { fround } = Math;
      for (let lane = 0; lane < RANKED_DRAWS; lane++) {
        const at = (place: number) => place * RANKED_DRAWS + lane;
        for (let k = 0, factor = 0; k < count; k++) {
          let score = places[at(k)];
          for (let j = 0; j < k; j++)
            score = fround(score + fround(factors[factor++] * places[at(j)]));
          let place = k;
          for (; place > firsts[k] && places[at(place - 1)] < score; place--)
            places[at(place)] = places[at(place - 1)];
          places[at(place)] = score;
        }
      }
    },

    // Stops at every cell, which leaves them all to the caller's general reader.
    readCells: (_powers, _points, _values, _percents, _cursor, _end, field) => field,

    tallyThresholds(factor, leverages, normals, scratch, tallies, count, draws, grain, reach) {
      const [rows, pairs, drawn, z, sums] = [factor, leverages, normals, scratch, tallies].map(
        (at) => new Float64Array(memory, at, (memory.byteLength - at) >> 3),
      );
      function tally(threshold: number): void {
        const place = (Math.min(Math.max(threshold, -reach), reach) + reach) * grain;
        const below = Math.floor(place);
        sums[below] += below + 1 - place;
        sums[below + 1] += place - below;
      }
      for (let draw = 0; draw < draws; draw++) {
        for (let j = 0; j < count; j++) {
          z[j] = 0;
          for (let k = 0; k <= j; k++) z[j] += rows[j * count + k] * drawn[draw * count + k];
        }
        for (let j = 0; j < count; j++) {
          let most = -Infinity;
          let least = Infinity;
          for (let k = 0; k < count; k++) {
            if (k === j) continue;
            const needed = (z[k] - z[j]) * pairs[j * count + k];
            most = Math.max(most, needed);
            least = Math.min(least, needed);
          }
          tally(z[j] + most);
          tally(-z[j] - least);
        }
      }
    },
  };
}
