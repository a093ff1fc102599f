import { checkpoint } from '../../base/cancellation';

/** Enough to judge a wide table by. */
export const SAMPLED_FIELDS = 20;

export function shareOf<T>(items: readonly T[], holds: (item: T, i: number) => boolean): number {
  return items.filter(holds).length / Math.max(1, items.length);
}

/** Whether it holds of half the items. Only the first few are tried, however wide the table. */
export function mostly<T>(items: readonly T[], holds: (item: T) => boolean): boolean {
  return 2 * shareOf(items.slice(0, SAMPLED_FIELDS), holds) >= 1;
}

export function sumOf<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0);
}

/** Without the items that a condition left as false, null or empty. */
export function present<T>(items: readonly (T | false | 0 | '' | null | undefined)[]): T[] {
  return items.filter(Boolean) as T[];
}

/** A number from 0 for each row, the same for rows that agree. */
export interface Coding {
  readonly codes: Int32Array;
  readonly count: number;
}

/** Null where there are more than `most` distinct values. */
export function encode(length: number, valueAt: (i: number) => unknown, most = Infinity) {
  checkpoint();
  const known = new Map<unknown, number>();
  const codes = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const value = valueAt(i);
    let code = known.get(value);
    if (code === undefined) known.set(value, (code = known.size));
    if (code >= most) return null;
    codes[i] = code;
  }
  return { codes, count: known.size } satisfies Coding;
}
