import { EDGES, stateOf } from '../random';
import { fastestKernels } from './runtime';

/**
 * The first normals of `createRandom(seed)`. That is as quick once V8 has optimised it, but a
 * small check is over by then.
 */
export function firstNormals(seed: number, count: number, kernels = fastestKernels()) {
  const state = stateOf(seed);
  const outAt = EDGES.byteLength + state.byteLength;
  const memory = kernels.reserve(outAt + 8 * count);
  new Float64Array(memory, 0, EDGES.length).set(EDGES);
  new Int32Array(memory, EDGES.byteLength, state.length).set(state);
  kernels.fillNormals(EDGES.byteLength, 0, outAt, count);
  return new Float64Array(memory, outAt, count).slice();
}
