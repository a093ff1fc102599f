import { describe, expect, it } from 'vitest';
import * as portable from '../../server/src/numeric/kernels/portable';
import { instantiate } from '../../server/src/numeric/kernels/runtime';
import * as passes from '../../server/src/numeric/passes';
import { createRandom } from '../../server/src/numeric/random';

const random = createRandom(1);
const seriesOf = (length: number, shareOfGaps = 0) =>
  Float64Array.from({ length }, () => (random.uniform() < shareOfGaps ? NaN : random.normal()));

/** What each pass gives, and what it leaves in its first argument. */
function resultsOf(run: typeof portable, values: Float64Array, other: Float64Array) {
  const written = (length: number, write: (out: Float64Array) => unknown) => {
    const out = new Float64Array(length).fill(7);
    return [write(out), Buffer.from(out.map((value) => value || 0).buffer).toString('base64')];
  };
  return {
    sumProducts: run.sumProducts(values.subarray(1), other),
    sumRamped: run.sumRamped(values),
    sumWindows: run.sumWindows(values, Math.round(Math.sqrt(values.length))),
    sumPowers: written(7, (out) => run.sumPowers(out, values)),
    sumOffsets: written(7, (out) => run.sumOffsets(out, values, 0.3)),
    writeScaled: written(values.length, (out) => run.writeScaled(out, values, 0.1, 1.1)),
    writeSquares: written(values.length, (out) => run.writeSquares(out, values)),
    writeWhitened: written(values.length, (out) => run.writeWhitened(out, values, 0.2)),
    writeInfluence: written(values.length, (out) =>
      run.writeInfluence(out, values, 0.1, 1.1, 0.2, 0.9, -1),
    ),
    writeFolded: written(5, (out) => run.writeFolded(out, values, other, 0.1, 1.1)),
  };
}

describe('passes over a series', () => {
  it('are all compiled, and all tested here', () => {
    const names = Object.keys(portable).sort();
    expect(Object.keys(instantiate(0)!.exports)).toEqual(expect.arrayContaining(names));
    expect(Object.keys(resultsOf(passes, seriesOf(3), seriesOf(3))).sort()).toEqual(names);
  });

  it.each([0, 1, 2, 3, 504, 65_536, 65_537])('give the bits of JavaScript on %i rows', (length) => {
    for (const shareOfGaps of [0, 0.2, 1]) {
      const [values, other] = [seriesOf(length, shareOfGaps), seriesOf(length)];
      expect(resultsOf(passes, values, other)).toEqual(resultsOf(portable, values, other));
    }
  });
});
