export function dot(a: ArrayLike<number>, b: ArrayLike<number>, length = a.length): number {
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd + (i === length ? a[i - 1] * b[i - 1] : 0);
}

/** target += factor · source. */
export function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Scales to the given Euclidean length, in place. Zeros stay zeros. */
export function scaleToLength(values: Float64Array, length: number): void {
  const squares = dot(values, values);
  const factor = squares > 0 ? length / Math.sqrt(squares) : 0;
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Zero for no values. */
export function average(values: ArrayLike<number>): number {
  return total(values) / Math.max(1, values.length);
}

/** Less their mean. */
export function centred(values: Float64Array): Float64Array {
  const deviations = new Float64Array(values.length);
  const mean = average(values);
  for (let i = 0; i < values.length; i++) deviations[i] = values[i] - mean;
  return deviations;
}

export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export function unitVector(length: number, index: number): Float64Array {
  const vector = new Float64Array(length);
  vector[index] = 1;
  return vector;
}

/** The indices of the values, from the highest down. Ties keep their order. */
export function highestFirst(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, index) => index).sort((a, b) => values[b] - values[a]);
}
