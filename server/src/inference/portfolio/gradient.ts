import { checkpoint } from '../../base/cancellation';
import { innerProducts } from '../../numeric/kernels/products';
import { multiply, transpose, type Matrix } from '../../numeric/linear-algebra';

/** weight · leftᵀ·dΘ·right. Terms that share a direction share the array, and so the work. */
export interface Term {
  readonly weight: number;
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/**
 * The derivative of a figure with respect to Θ, as a short sum of terms. Putting a row's z·zᵀ for
 * dΘ gives the figure's influence series, so the covariance of Θ's entries is never needed.
 */
export type Gradient = readonly Term[];

export interface WithGradient {
  readonly value: number;
  readonly gradient: Gradient;
}

export function term(left: Float64Array, right: Float64Array, weight = 1): Term {
  return { weight, left, right };
}

export function scaled(gradient: Gradient, factor: number): Term[] {
  return gradient.map(({ left, right, weight }) => term(left, right, weight * factor));
}

/** Below this many terms in each sum, packing for the kernel costs more than it saves. */
const KERNEL_FROM = 32;

/** Each direction's combination of `vectors`. */
export function project(directions: readonly Float64Array[], vectors: Matrix): Float64Array[] {
  return Math.min(vectors.length, directions.length) < KERNEL_FROM
    ? multiply(directions, vectors)
    : innerProducts(directions, transpose(vectors));
}

/** The distinct directions of some gradients, numbered. */
function directionsOf(gradients: readonly Gradient[]): Map<Float64Array, number> {
  const indexOf = new Map<Float64Array, number>();
  for (const gradient of gradients) {
    for (const { left, right } of gradient) {
      if (!indexOf.has(left)) indexOf.set(left, indexOf.size);
      if (!indexOf.has(right)) indexOf.set(right, indexOf.size);
    }
  }
  return indexOf;
}

/** Gives the influence series of any of the gradients, not yet centred. */
export function influenceOf(
  gradients: readonly Gradient[],
  columns: readonly Float64Array[],
): (gradient: Gradient) => Float64Array {
  const indexOf = directionsOf(gradients);
  const projections = project([...indexOf.keys()], columns);
  return (gradient) => {
    checkpoint();
    const series = new Float64Array(columns[0].length);
    for (const { weight, left, right } of gradient) {
      const [a, b] = [projections[indexOf.get(left)!], projections[indexOf.get(right)!]];
      for (let row = 0; row < series.length; row++) series[row] += weight * a[row] * b[row];
    }
    return series;
  };
}

/** Traces that involve a symmetric matrix M and some gradients, each read as a symmetric matrix. */
export class Traces {
  private readonly indexOf: Map<Float64Array, number>;
  private readonly products: Float64Array[];

  constructor(gradients: readonly Gradient[], metric: Matrix) {
    this.indexOf = directionsOf(gradients);
    const directions = [...this.indexOf.keys()];
    this.products = innerProducts(directions, project(directions, metric));
  }

  /** tr(G·M). */
  single(g: Gradient): number {
    let sum = 0;
    for (const { weight, left, right } of g) {
      sum += weight * this.products[this.indexOf.get(left)!][this.indexOf.get(right)!];
    }
    return sum;
  }

  /** tr(G·M·H·M). */
  double(g: Gradient, h: Gradient): number {
    const lefts = h.map(({ left }) => this.indexOf.get(left)!);
    const rights = h.map(({ right }) => this.indexOf.get(right)!);
    let sum = 0;
    for (const { weight, left, right } of g) {
      const [a, b] = [left, right].map((direction) => this.products[this.indexOf.get(direction)!]);
      for (let i = 0; i < h.length; i++) {
        const [c, d] = [lefts[i], rights[i]];
        sum += weight * h[i].weight * (a[c] * b[d] + a[d] * b[c]);
      }
    }
    return sum / 2;
  }
}
