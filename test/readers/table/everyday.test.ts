import { describe, expect, it } from 'vitest';
import {
  type Columns,
  compound,
  csv,
  expectClose,
  namesOf,
  read,
  runningSum,
  sample,
  times,
  valuesOf,
} from './fixtures';

// The shapes that tutorials and first scripts write.

const { date, a, b, c } = sample(300);
const plus = (values: number[], other: number[]) => values.map((value, row) => value + other[row]);
const equity = compound(a, 10_000);
const average = equity.map((_, row) =>
  row < 20 ? '' : runningSum(equity.slice(row - 20, row))[19] / 20,
);
const melted = (key: string, value: string, series: Record<string, number[]>): Columns => ({
  date: Object.keys(series).flatMap(() => date),
  [key]: Object.keys(series).flatMap((name) => date.map(() => name)),
  [value]: Object.values(series).flat(),
});

describe('one strategy among its workings', () => {
  it.each<[string, Columns]>([
    ['long_short', { date, long: a, short: b, long_short: plus(a, b) }],
    ['ls_ret', { date, long_ret: a, short_ret: b, ls_ret: plus(a, times(b, -1)) }],
    ['portfolio', { date, portfolio: a, stock: b }],
    ['my_strategy', { date, my_strategy: a, passive: b }],
    ['equity', { date, equity, equity_sma: average }],
    ['ret', melted('name', 'value', { ret: a, equity })],
  ])('is %s', async (name, columns) => {
    expect(namesOf(await read(csv(columns)))).toEqual([name]);
  });

  it('is the sum of the profits of a book of symbols', async () => {
    const [ES, CL, GC] = [a, b, c].map((values) => times(values, 50_000));
    const book = await read(csv(melted('symbol', 'pnl', { ES, CL, GC })));
    expectClose(valuesOf(book, 'pnl'), plus(plus(ES, CL), GC));
  });

  it('is a sum of returns where "kind" says so', async () => {
    const summed = await read(csv({ date, cum_ret: runningSum(a) }), { kind: 'returns' });
    expectClose(valuesOf(summed, 'cum_ret').slice(-299), a.slice(1));
  });
});

describe('records', () => {
  it('do not take a swept number of days for the length of the test', async () => {
    const n_days = [20, 40, 60, 20, 40, 60];
    const grid = csv({ n_days, thr: [1, 1, 1, 2, 2, 2], sharpe: times(a.slice(0, 6), 50) });
    expect((await read(grid)).trialTable?.years).toBeNull();
  });

  it('are trades where the side is 1 or −1', async () => {
    const columns = {
      entry_date: date.slice(0, 40),
      exit_date: date.slice(1, 41),
      side: c.slice(0, 40).map((value) => (value < 0 ? -1 : 1)),
      entry_price: compound(a),
      exit_price: compound(a).map((price, row) => price * (1 + b[row])),
    };
    expect((await read(csv(columns))).unit).toBe('trade');
  });
});
