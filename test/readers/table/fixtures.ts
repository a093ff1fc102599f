import { expect } from 'vitest';
import { DAY } from '../../../server/src/base/time';
import { createRandom } from '../../../server/src/numeric/random';
import type { Backtest, Reading, ReadOptions } from '../../../server/src/readers/backtest';
import { open } from '../../support/result-files';
import { weekdays } from '../../support/simulate';

export interface How extends ReadOptions {
  readonly insist?: boolean;
  readonly name?: string;
}

export function attempt(content: string | Uint8Array, how: How = {}): Promise<Reading> {
  const { insist = false, name = 'data.csv', ...options } = how;
  return open(name, content, options, insist);
}

export async function read(content: string | Uint8Array, how: How = {}): Promise<Backtest> {
  const reading = await attempt(content, how);
  if (reading.status !== 'read') throw new Error(`${reading.status}: ${reading.reason}`);
  return reading.backtest;
}

/** Returns rounded to four decimals, so that every spelling can hold them exactly. */
export function noise(count: number, seed: number, sd = 0.01, mean = 0.0004): number[] {
  const random = createRandom(seed);
  return Array.from({ length: count }, () => Number((mean + sd * random.normal()).toFixed(4)) + 0);
}

export function compound(returns: readonly number[], start = 100): number[] {
  let level = start;
  return returns.map((value, row) => (row === 0 ? start : (level *= 1 + value)));
}

export function runningSum(values: readonly number[]): number[] {
  let sum = 0;
  return values.map((value) => (sum += value));
}

export const iso = (time: number) => new Date(time).toISOString().slice(0, 10);

export const tradingDays = (count: number) => Array.from(weekdays(count), iso);

export const everyDay = (count: number, step = 1) =>
  Array.from({ length: count }, (_, i) => iso(Date.UTC(2020, 0, 3) + i * step * DAY));

export const monthEnds = (count: number, step = 1) =>
  Array.from({ length: count }, (_, i) => iso(Date.UTC(2000, (i + 1) * step, 0)));

/** Trading days, and three independent series of returns on them. */
export function sample(count: number) {
  const [a, b, c] = [1, 2, 3].map((seed) => noise(count, seed));
  return { date: tradingDays(count), a, b, c };
}

export const times = (values: number[], factor: number) => values.map((value) => value * factor);

export type Columns = Record<string, readonly (string | number)[]>;

export function csv(columns: Columns, delimiter = ','): string {
  const cells = Object.values(columns);
  const rows = cells[0].map((_, row) => cells.map((column) => column[row]));
  return [Object.keys(columns), ...rows].map((row) => `${row.join(delimiter)}\n`).join('');
}

export const namesOf = ({ series }: Backtest) => series.map(({ name }) => name);

export const codesOf = ({ problems }: Backtest) => problems.map(({ code }) => code);

export const rolesOf = ({ others }: Backtest) =>
  Object.fromEntries(others.map(({ name, role }) => [name, role]));

export function valuesOf({ series, others }: Backtest, name: string): number[] {
  return [...[...series, ...others].find((column) => column.name === name)!.values!];
}

export function expectClose(actual: readonly number[], expected: readonly number[]): void {
  expect(actual).toEqual(expected.map((v) => (Number.isNaN(v) ? NaN : expect.closeTo(v, 11))));
}
