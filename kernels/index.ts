// AssemblyScript. Built by scripts/build-kernels.mjs and called from server/src/numeric/kernels,
// which lays out the memory and holds a plain version of each kernel. The portable ones are both.
export * from '../server/src/numeric/kernels/portable';
export { readCells } from './cells';
export { raiseExtremes } from './extremes';
export { fillNormals } from './normals';
export { addProducts } from './products';
export { rankScores } from './ranked';
export { tallyThresholds } from './thresholds';
