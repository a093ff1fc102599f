/**
 * Makes `count` scores in turn for each of eight draws, and adds each to that draw's ranking.
 *
 * `scores` holds eight floats for each place. On entry, place k holds the part of score k that is
 * its own. The rest is the sum of the k places before it, times the next k floats of `weights`.
 * Score k then rises past any lower ones, but not above the place that integer k of `tops` names.
 */
export function rankScores(weights: usize, tops: usize, scores: usize, count: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const own = scores + k * 32;
    let left = v128.load(own);
    let right = v128.load(own, 16);
    for (let at = scores; at < own; at += 32, weights += 4) {
      const weight = v128.load32_splat(weights);
      left = f32x4.add(left, f32x4.mul(weight, v128.load(at)));
      right = f32x4.add(right, f32x4.mul(weight, v128.load(at, 16)));
    }
    for (let at = scores + <usize>load<i32>(tops + k * 4) * 32; at < own; at += 32) {
      const heldLeft = v128.load(at);
      const heldRight = v128.load(at, 16);
      v128.store(at, f32x4.pmax(heldLeft, left));
      v128.store(at, f32x4.pmax(heldRight, right), 16);
      left = f32x4.pmin(heldLeft, left);
      right = f32x4.pmin(heldRight, right);
    }
    v128.store(own, left);
    v128.store(own, right, 16);
  }
}
