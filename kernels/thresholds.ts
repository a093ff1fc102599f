/**
 * For each draw of `count` correlated normals Z, and each Z_j, finds the value that Z_j would have to
 * pass to be the largest, and the same with the signs reversed. Each adds one to `tallies`, shared
 * between its two nearest points on a grid of `grain` points to a unit from −`reach` to `reach`.
 *
 * All are doubles. `normals` holds independent draws, which the lower triangle `factor` turns into Z in
 * `scratch`. `leverages` holds 1 / (1 − ρ) for each pair. `tallies` has one point to spare.
 */
export function tallyThresholds(
  factor: usize,
  leverages: usize,
  normals: usize,
  scratch: usize,
  tallies: usize,
  count: usize,
  draws: usize,
  grain: f64,
  reach: f64,
): void {
  const stride = count * 8;
  for (let draw = normals; draw < normals + draws * stride; draw += stride) {
    for (let j: usize = 0; j < stride; j += 8) {
      let sum = 0.0;
      for (let k: usize = 0; k <= j; k += 8)
        sum += load<f64>(factor + j * count + k) * load<f64>(draw + k);
      store<f64>(scratch + j, sum);
    }
    for (let j: usize = 0; j < stride; j += 8) {
      const own = load<f64>(scratch + j);
      let most = -Infinity;
      let least = Infinity;
      for (let k: usize = 0; k < stride; k += 8) {
        if (k === j) continue;
        const needed = (load<f64>(scratch + k) - own) * load<f64>(leverages + j * count + k);
        most = max(most, needed);
        least = min(least, needed);
      }
      tally(tallies, own + most, grain, reach);
      tally(tallies, -own - least, grain, reach);
    }
  }
}

function tally(tallies: usize, threshold: f64, grain: f64, reach: f64): void {
  const place = (min(max(threshold, -reach), reach) + reach) * grain;
  const below = floor(place);
  const at = tallies + <usize>below * 8;
  store<f64>(at, load<f64>(at) + (below + 1 - place));
  store<f64>(at, load<f64>(at, 8) + (place - below), 8);
}
