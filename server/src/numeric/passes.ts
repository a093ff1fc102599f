// Loops over a series, which `kernels/portable.ts` documents. Until V8 has optimised a loop it
// allocates every number that it works out, and a small check is over by then. So they run as
// WebAssembly, which gives the same bits.
import * as portable from './kernels/portable';
import { instantiate } from './kernels/runtime';

type Passes = typeof portable;
type Pass = (...args: (Float64Array | number)[]) => number | void;

/** A longer series is left to V8, which optimises a loop part of the way through it. */
const LONGEST = 1 << 16;
const MOST_ARRAYS = 3;
/** Arrays come first, and each has a slot: a header, as AssemblyScript lays out a typed array, and then its values. */
const HEADER = { bytes: 64, start: 1, byteLength: 2 };
const SLOT_BYTES = HEADER.bytes + 8 * LONGEST;

interface Compiled {
  readonly passes: Record<keyof Passes, Pass>;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
}

/** An instance of their own, since passes fill the input of other kernels. */
function compile(): Compiled | null {
  const instance = instantiate(MOST_ARRAYS * SLOT_BYTES);
  if (!instance) return null;
  const { buffer } = instance.memory;
  const passes = instance.exports as Compiled['passes'];
  return { passes, words: new Int32Array(buffer), doubles: new Float64Array(buffer) };
}

let compiled: Compiled | null | undefined;

/** With `writes`, the first argument is not read, and all of it is written. */
function pass<Name extends keyof Passes>(name: Name, { writes = false } = {}): Passes[Name] {
  const run: Pass = (...args) => {
    if (compiled === undefined) compiled = compile();
    if (compiled === null) return (portable[name] as Pass)(...args);
    const { passes, words, doubles } = compiled;
    const placed = args.slice();
    for (let slot = 0, arg; typeof (arg = args[slot]) === 'object'; slot++) {
      if (arg.length > LONGEST) return (portable[name] as Pass)(...args);
      const at = (placed[slot] = slot * SLOT_BYTES);
      words[at / 4 + HEADER.start] = at + HEADER.bytes;
      words[at / 4 + HEADER.byteLength] = arg.byteLength;
      if (slot > 0 || !writes) doubles.set(arg, (at + HEADER.bytes) / 8);
    }
    const result = passes[name](...placed);
    const out = args[0] as Float64Array;
    if (writes) out.set(doubles.subarray(HEADER.bytes / 8, HEADER.bytes / 8 + out.length));
    return result;
  };
  return run as Passes[Name];
}

export const sumProducts = pass('sumProducts');
export const sumRamped = pass('sumRamped');
export const sumWindows = pass('sumWindows');
export const sumPowers = pass('sumPowers', { writes: true });
export const sumOffsets = pass('sumOffsets', { writes: true });
export const writeScaled = pass('writeScaled', { writes: true });
export const writeSquares = pass('writeSquares', { writes: true });
export const writeWhitened = pass('writeWhitened', { writes: true });
export const writeInfluence = pass('writeInfluence', { writes: true });
export const writeFolded = pass('writeFolded', { writes: true });
