// Passes over one series. This file is both TypeScript and AssemblyScript, so it is its own plain
// twin, and `../passes.ts` runs whichever suits. To stay so it imports nothing, allocates nothing,
// and writes `0.0` for a double, since AssemblyScript takes `0` for an integer. NaN is a gap.

/** a · b, over the length of `a`. It adds in the order of `dot`, and has no regard for gaps. */
export function sumProducts(a: Float64Array, b: Float64Array): number {
  const length = a.length;
  let even = 0.0;
  let odd = 0.0;
  let row = 1;
  for (; row < length; row += 2) {
    even += a[row - 1] * b[row - 1];
    odd += a[row] * b[row];
  }
  return even + odd + (row === length ? a[row - 1] * b[row - 1] : 0.0);
}

/** With weights that rise from a half to one and a half. */
export function sumRamped(values: Float64Array): number {
  const length = values.length;
  const perRow = 1.0 / length;
  let sum = 0.0;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (!Number.isNaN(value)) sum += value * (0.5 + perRow * row);
  }
  return sum;
}

/** Writes the count, the mean, the mean size, and the first four powers of deviations in that unit. */
export function sumPowers(sums: Float64Array, values: Float64Array): void {
  const length = values.length;
  let count = 0;
  let sum = 0.0;
  let size = 0.0;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    size += Math.abs(value);
  }
  const mean = count > 0 ? sum / count : 0.0;
  // Working in units of the typical value keeps fourth powers from overflowing or vanishing.
  const unit = size > 0 ? size / count : 1.0;
  const perUnit = 1.0 / unit;
  let first = 0.0;
  let second = 0.0;
  let third = 0.0;
  let fourth = 0.0;
  for (let row = 0; row < length; row++) {
    const deviation = (values[row] - mean) * perUnit;
    if (Number.isNaN(deviation)) continue;
    const square = deviation * deviation;
    first += deviation;
    second += square;
    third += square * deviation;
    fourth += square * square;
  }
  sums[0] = count;
  sums[1] = mean;
  sums[2] = unit;
  sums[3] = first;
  sums[4] = second;
  sums[5] = third;
  sums[6] = fourth;
}

/**
 * Writes the count, the last row with a value or −1, the least and the most, and then the sums of
 * the offsets from `origin`, of their squares, and of the squares of their changes.
 */
export function sumOffsets(sums: Float64Array, values: Float64Array, origin: number): void {
  const length = values.length;
  let count = 0;
  let lastRow = -1;
  // Started from `origin`, V8 would box each value that these take.
  let min = Infinity;
  let max = -Infinity;
  let previous = 0.0;
  let sum = 0.0;
  let squares = 0.0;
  let steps = 0.0;
  for (let row = 0; row < length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    count++;
    lastRow = row;
    if (value < min) min = value;
    if (value > max) max = value;
    const offset = value - origin;
    sum += offset;
    squares += offset * offset;
    steps += (offset - previous) * (offset - previous);
    previous = offset;
  }
  sums[0] = count;
  sums[1] = lastRow;
  sums[2] = min;
  sums[3] = max;
  sums[4] = sum;
  sums[5] = squares;
  sums[6] = steps;
}

/** The squares of the sums of `width` neighbours. They wrap around, so every value counts equally. */
export function sumWindows(values: Float64Array, width: number): number {
  const length = values.length;
  const lag = width as i32;
  let sum = 0.0;
  for (let row = length - lag; row < length; row++) sum += values[row];
  let squares = 0.0;
  for (let row = 0; row < length; row++) {
    sum += values[row] - values[row < lag ? row + length - lag : row - lag];
    squares += sum * sum;
  }
  return squares;
}

/** Writes (x − mean) · scale, and 0 in gaps. */
export function writeScaled(
  out: Float64Array,
  values: Float64Array,
  mean: number,
  scale: number,
): void {
  const length = values.length;
  for (let row = 0; row < length; row++) {
    const z = (values[row] - mean) * scale;
    out[row] = Number.isNaN(z) ? 0.0 : z;
  }
}

export function writeSquares(out: Float64Array, values: Float64Array): void {
  const length = values.length;
  for (let row = 0; row < length; row++) out[row] = values[row] * values[row];
}

/** Writes each value less `phi` times the last, and gives the sum of their squares. */
export function writeWhitened(out: Float64Array, values: Float64Array, phi: number): number {
  const length = values.length;
  let previous = 0.0;
  let squares = 0.0;
  for (let row = 0; row < length; row++) {
    const residual = values[row] - phi * previous;
    previous = values[row];
    out[row] = residual;
    squares += residual * residual;
  }
  return squares;
}

/**
 * With z = (x − mean) · scale and ψ = z − (mean · scale / 2)(z² − 1), writes `factor` times ψ less
 * `phi` times the last ψ, and `gap` in gaps.
 */
export function writeInfluence(
  out: Float64Array,
  values: Float64Array,
  mean: number,
  scale: number,
  phi: number,
  factor: number,
  gap: number,
): void {
  const length = values.length;
  const half = (mean * scale) / 2;
  let previous = 0.0;
  for (let row = 0; row < length; row++) {
    const z = (values[row] - mean) * scale;
    if (Number.isNaN(z)) {
      out[row] = gap;
    } else {
      const influence = z - half * (z * z - 1);
      out[row] = factor * (influence - phi * previous);
      previous = influence;
    }
  }
}

/** Writes the sums of sign · (x − mean) · scale, with the rows dealt out to its places in turn. */
export function writeFolded(
  out: Float64Array,
  values: Float64Array,
  signs: Float64Array,
  mean: number,
  scale: number,
): void {
  const places = out.length;
  const length = values.length;
  for (let place = 0; place < places; place++) out[place] = 0;
  for (let row = 0, place = 0; row < length; row++, place++) {
    if (place === places) place = 0;
    const deviation = (values[row] - mean) * scale;
    if (!Number.isNaN(deviation)) out[place] += signs[row] * deviation;
  }
}
