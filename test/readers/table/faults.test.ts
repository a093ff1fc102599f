import { describe, expect, it } from 'vitest';
import { LimitError } from '../../../server/src/base/errors';
import { readBacktest } from '../../../server/src/readers';
import {
  attempt,
  codesOf,
  compound,
  csv,
  expectClose,
  namesOf,
  noise,
  read,
  rolesOf,
  sample,
  tradingDays,
  valuesOf,
} from './fixtures';

const N = 60;
const { date, a, b } = sample(N);
const put = (values: readonly (string | number)[], row: number, cell: string | number) =>
  values.with(row, cell);
const edited = (line: number, edit: (text: string) => string) => {
  const lines = csv({ date, a, b }).split('\n');
  return lines.with(line, edit(lines[line])).join('\n');
};

describe('bad cells', () => {
  it.each(['oops', '#DIV/0!', 'inf', '0.1.2', '"0.01'])(
    'marks %s once, and leaves it out',
    async (cell) => {
      const backtest = await read(csv({ date, a: put(a, 7, cell), b }));
      expect(backtest.problems).toMatchObject([
        {
          code: 'bad-cell',
          range: {
            start: { line: 8, character: 11 },
            end: { line: 8, character: 11 + cell.length },
          },
        },
      ]);
      expect([valuesOf(backtest, 'a'), valuesOf(backtest, 'b')]).toEqual([a.with(7, NaN), b]);
    },
  );

  it('gives a few problems and a count for a thousand', async () => {
    const cells = noise(2500, 3).map((value, row) => (row % 5 < 2 ? 'error' : value));
    const { problems } = await read(csv({ date: tradingDays(2500), a: cells }));
    expect(problems).toHaveLength(6);
    expect(problems[5].message).toContain('995 more');
  });

  it('drops a row with a cell too many, whose values may have shifted', async () => {
    const backtest = await read(edited(5, (line) => line.replace(',', ',1,')));
    expect(codesOf(backtest)).toEqual(['bad-cell']);
    expect([valuesOf(backtest, 'a'), valuesOf(backtest, 'b')]).toEqual([
      a.with(4, NaN),
      b.with(4, NaN),
    ]);
  });

  it('does not join a short row to the next', async () => {
    const backtest = await read(edited(5, (line) => line.replace(/,[^,]*$/, '')));
    expect(codesOf(backtest)).toEqual(['bad-cell']);
    expect([valuesOf(backtest, 'a'), valuesOf(backtest, 'b')]).toEqual([a, b.with(4, NaN)]);
  });

  it.each([1, 20, N])('reports a date that does not exist, on line %d', async (line) => {
    const backtest = await read(edited(line, (text) => `2015-02-30${text.slice(10)}`));
    expect(backtest.problems).toMatchObject([{ code: 'bad-cell', range: { start: { line } } }]);
    expect(valuesOf(backtest, 'a')).toEqual(a.toSpliced(line - 1, 1));
  });

  it('reports a cell that lacks the percent sign of the others', async () => {
    const cells = a.map((value) => `${(100 * value).toFixed(2)}%`);
    expect(codesOf(await read(csv({ date, a: put(cells, 9, 1.2) })))).toEqual(['bad-cell']);
  });

  it('says nothing of text in a column that is no series', async () => {
    expect(
      (await read(csv({ date, a, turnover: put(b.map(Math.abs), 3, 'oops') }))).problems,
    ).toEqual([]);
  });
});

describe('gaps', () => {
  const equity = compound(a);
  const bridged = a
    .with(0, NaN)
    .with(10, NaN)
    .with(11, equity[11] / equity[9] - 1);

  it.each([
    ['', 'missing-values'],
    [0, 'bad-cell'],
  ])('does not read a price of "%s" as a total loss', async (cell, code) => {
    const backtest = await read(csv({ date, equity: put(equity, 10, cell) }));
    expectClose(valuesOf(backtest, 'equity'), bridged);
    expect(backtest.problems).toMatchObject([{ code, range: { start: { line: 11 } } }]);
  });

  it('keeps the loss of an account that ends in ruin', async () => {
    const backtest = await read(
      csv({ date, equity: equity.map((level, row) => (row < 57 ? level : 0)) }),
    );
    expect(valuesOf(backtest, 'equity').slice(57)).toEqual([-1, NaN, NaN]);
  });

  it.each(['NaN', 'inf', '-Infinity'])('passes over a leading %s', async (cell) => {
    const backtest = await read(csv({ date, a: put(a, 0, cell) }));
    expect([valuesOf(backtest, 'a'), backtest.problems]).toEqual([a.with(0, NaN), []]);
  });

  it('only notes a late start or an early end', async () => {
    const backtest = await read(
      csv({ date, a: a.map((v, i) => (i < 20 ? '' : v)), b: b.map((v, i) => (i > 50 ? '' : v)) }),
    );
    expect(backtest).toMatchObject({ problems: [], notes: ['a starts late.', 'b ends early.'] });
  });
});

describe('repeats', () => {
  it('uses the last row of a repeated date', async () => {
    const backtest = await read(csv({ date: put(date, 5, date[4]), a }));
    expect(backtest.problems).toMatchObject([
      { code: 'duplicate-dates', range: { start: { line: 6 } } },
    ]);
    expect(valuesOf(backtest, 'a')).toEqual(a.toSpliced(4, 1));
  });

  it('counts identical columns as one trial', async () => {
    const backtest = await read(csv({ date, a, copy: a, near: a.with(3, a[3] + 1e-4) }));
    expect([namesOf(backtest), rolesOf(backtest), codesOf(backtest)]).toEqual([
      ['a', 'near'],
      { copy: 'duplicate' },
      ['duplicate-series'],
    ]);
  });

  const deposit = compound(
    date.map(() => 0.0002),
    10_000,
  );
  it.each<[string, (string | number)[], number[]]>([
    ['zeros', date.map(() => 0), a],
    ['one return', date.map(() => 0.001), a],
    ['one return but for rounding', deposit.map((level, i) => level / deposit[i - 1] - 1), a],
    ['a deposit', deposit, compound(a, 10_000)],
    ['a deposit in cents', deposit.map((level) => level.toFixed(2)), compound(a, 10_000)],
    ['an idle account', date.map(() => 10_000), compound(a, 10_000)],
  ])('gives no Sharpe ratio to a column of %s', async (_, flat, live) => {
    const backtest = await read(csv({ date, live, flat }));
    expect([namesOf(backtest), rolesOf(backtest), codesOf(backtest)]).toEqual([
      ['live'],
      { flat: 'constant' },
      ['constant-series'],
    ]);
  });
});

describe('very small files', () => {
  it.each([
    ['0.01', '-0.02', '0.03'],
    ['0.01', '0.02', '0.015'],
    ['100', '101', '99.5'],
    ['1', '1.01', '1.005'],
  ])('reads the three rows %s, %s and %s', async (...x) => {
    const backtest = await read(csv({ date: date.slice(0, 3), x }), { insist: true });
    expect(backtest).toMatchObject({
      kind: Number(x[0]) < 1 ? 'returns' : 'equity',
      periodsPerYear: 252,
      problems: [],
    });
  });

  it.each([
    ['', 'empty'],
    ['\n \n', 'empty'],
    ['date,a,b\n', 'no rows'],
    ['date,a\n2020-01-02,0.01\n', 'at least two'],
    ['\0\x01\x02\x03\0\0\0\x05', 'not text'],
  ])('declines %j with its reason', async (text, words) => {
    expect(await attempt(text, { insist: true })).toMatchObject({
      status: 'declined',
      reason: expect.stringContaining(words),
    });
  });
});

describe('limits', () => {
  it('refuses more than 1 GiB without reading it', async () => {
    const source = { size: 2 ** 30 + 1, read: () => expect.unreachable() };
    await expect(
      readBacktest({ source, name: 'a.csv', options: {}, insist: true }),
    ).rejects.toThrow(LimitError);
  });

  it('refuses more than 100,000 series', async () => {
    const text = `date${',a'.repeat(150_000)}\n2020-01-02${',0.1'.repeat(150_000)}\n`;
    await expect(attempt(text)).rejects.toThrow(/100,000/);
  });

  it('refuses a small file that describes a vast table', async () => {
    const text = `date${',a'.repeat(50_000)}\n${'2020-01-02,0.1\n'.repeat(5000)}`;
    await expect(attempt(text)).rejects.toThrow(LimitError);
  });
});
