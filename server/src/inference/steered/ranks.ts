import { average, dot } from '../../numeric/vectors';
import { unitDeviations } from '../correlation';

/** How often each whole number up to their count occurs. */
export function tallyOf(values: readonly number[]): Int32Array {
  const counts = new Int32Array(values.length + 1);
  for (const value of values) counts[value]++;
  return counts;
}

/** Equal values share their mean rank. */
export function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const places = new Map<number, [first: number, last: number]>();
  sorted.forEach((value, place) => places.set(value, [places.get(value)?.[0] ?? place, place]));
  return values.map((value) => average(places.get(value)!));
}

export function correlationOf(a: Float64Array, b: Float64Array): number {
  return dot(unitDeviations(a), unitDeviations(b));
}
