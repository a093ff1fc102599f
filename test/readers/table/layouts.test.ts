import { describe, expect, it } from 'vitest';
import { seriesAt } from '../../../server/src/readers';
import { tableFromRows } from '../../../server/src/readers/decode/grid';
import { readTable } from '../../../server/src/readers/open/table';
import {
  attempt,
  codesOf,
  compound,
  csv,
  expectClose,
  iso,
  namesOf,
  noise,
  read,
  rolesOf,
  runningSum,
  tradingDays,
  valuesOf,
} from './fixtures';

const N = 80;
const date = tradingDays(N);
const [a, b, c, d] = [1, 2, 3, 4].map((seed) => noise(N, seed));
const body = (...columns: (string | number)[][]) =>
  columns[0].map((_, row) => `${columns.map((column) => column[row])}\n`).join('');
const counter = date.map((_, row) => row);

describe('headers', () => {
  it.each([
    ['with', 'Date,,,,\n'],
    ['without', ''],
  ])('names a vectorbt sweep %s an index name by its parameters', async (_, indexName) => {
    const backtest = await read(
      `fast,5,5,10,10\nslow,50,60,50,60\n${indexName}${body(date, a, b, c, d)}`,
    );
    expect(namesOf(backtest)).toEqual([
      'fast=5/slow=50',
      'fast=5/slow=60',
      'fast=10/slow=50',
      'fast=10/slow=60',
    ]);
    expect(valuesOf(backtest, 'fast=10/slow=50')).toEqual(c);
    expect(backtest.problems).toEqual([]);
  });

  it('names an undated sweep by its parameters', async () => {
    const backtest = await read(`fast,5,5\nslow,50,60\n${body(counter, a, b)}`, { insist: true });
    expect(backtest.series.map(({ values }) => [...values])).toEqual([a, b]);
  });

  it('takes the adjusted close of each ticker from yfinance, as market data', async () => {
    const [x, y, z, w] = [a, b, c, d].map((returns) => compound(returns));
    const header =
      'Price,Adj Close,Adj Close,Close,Close,Volume\nTicker,AAA,BBB,AAA,BBB,AAA\nDate,,,,,\n';
    const backtest = await read(
      header +
        body(
          date,
          x,
          y,
          z,
          w,
          a.map((v) => Math.round(1e6 + 2e7 * v)),
        ),
    );
    expect(backtest).toMatchObject({ purpose: 'market', kind: 'equity' });
    expect(namesOf(backtest)).toEqual(['Adj Close/AAA', 'Adj Close/BBB']);
    expectClose(valuesOf(backtest, 'Adj Close/BBB'), b.with(0, NaN));
  });

  it('fills in the merged cells of a header in two rows', async () => {
    const drawdown = compound(a).map((level) => Math.min(0, level / 110 - 1));
    const backtest = await read(
      `,Trend,,Carry,\ndate,return,drawdown,return,drawdown\n${body(date, a, drawdown, b, drawdown)}`,
    );
    expect(namesOf(backtest)).toEqual(['Trend/return', 'Carry/return']);
  });

  it.each<[string, string, string[]]>([
    ['no header', body(date, a, b), ['column 2', 'column 3']],
    ['no header and one series', body(date, a), ['returns']],
    ['numbers for names', `date,10,20\n${body(date, a, b)}`, ['10', '20']],
    ['positions for names', `0,1\n${body(a, b)}`, ['0', '1']],
    ['parameters for names, undated', `10,20\n${body(a, b)}`, ['10', '20']],
    ['parameters and a counter', `,10,20\n${body(counter, a, b)}`, ['10', '20']],
    ['nothing but numbers', body(a), ['returns']],
    ['one column with decimal commas', `ret\n${body(a).replaceAll('.', ',')}`, ['ret']],
    ['a header from numpy', `# x,y\n${body(a, b)}`, ['x', 'y']],
    ['row names from R', `"x" "y"\n${body(date, a, b).replaceAll(',', ' ')}`, ['x', 'y']],
    [
      'quoted names from R',
      `"","x, y","z ""1"""\n${body(
        date.map((t) => `"${t}"`),
        a,
        b,
      )}`,
      ['x, y', 'z "1"'],
    ],
    ['a name used twice', `date,x,x\n${body(date, a, b)}`, ['x', 'x (2)']],
    [
      'names of JavaScript',
      `date,__proto__,constructor\n${body(date, a, b)}`,
      ['__proto__', 'constructor'],
    ],
  ])('reads a table with %s', async (_, text, names) => {
    const backtest = await read(text, { insist: true });
    expect(namesOf(backtest)).toEqual(names);
    expect(valuesOf(backtest, names[0])).toEqual(a);
    expect(backtest.problems).toEqual([]);
  });

  it('reads a tear sheet of years and months as one series', async () => {
    const cells = a.slice(0, 30).map((value) => `${(100 * value).toFixed(2)}%`);
    const years = [0, 1, 2].map((i) =>
      Array.from({ length: 12 }, (_, m) => cells[12 * i + m] ?? ''),
    );
    const rows = years.map((months, i) => `${2020 + i},${months},9.9%\n`).join('');
    const backtest = await read(
      `Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,YTD\n${rows}`,
    );
    expect(backtest).toMatchObject({ periodsPerYear: 12, problems: [] });
    expect(valuesOf(backtest, 'returns').slice(0, 31)).toEqual([...a.slice(0, 30), NaN]);
  });

  it('finds the table on a sheet, below a title and in from the margin', () => {
    const rows = [
      [null, 'Results'],
      [],
      [null, 'date', 'a'],
      ...a.map((v, i) => [null, new Date(date[i]), v]),
    ];
    const cell = (line: number, character: number) => ({
      start: { line, character },
      end: { line, character },
    });
    const reading = readTable(tableFromRows('Sheet', rows, {}, { cell }), {
      name: 'x',
      options: {},
      insist: false,
    });
    expect(reading).toMatchObject({
      backtest: {
        periodsPerYear: 252,
        series: [{ name: 'a', values: Float64Array.from(a), range: cell(2, 2) }],
      },
    });
  });
});

describe('long tables', () => {
  const stacked = (...parts: string[]) => parts.join('');
  const label = (text: string | number) => date.map(() => text);

  it('gives each name a series, however the rows are ordered', async () => {
    const rows = stacked(body(date, label('x'), a), body(date.slice(10), label('y'), b.slice(10)));
    for (const text of [rows, rows.trimEnd().split('\n').sort().join('\n')]) {
      const backtest = await read(`date,name,ret\n${text}`);
      expect(valuesOf(backtest, 'x')).toEqual(a);
      expect(valuesOf(backtest, 'y')).toEqual(b.map((value, row) => (row < 10 ? NaN : value)));
      expect(backtest.problems).toEqual([]);
    }
  });

  it('puts folds and parameters into the key, and finds them under a cursor', async () => {
    const text = stacked(
      'fold,phase,model,date,value\n',
      body(label(0), label('test'), label('m'), date, a),
      body(label(0), label('test'), label('n'), date, b),
      body(label(1), label('test'), label('m'), date, c),
      body(label(1), label('test'), label('n'), date, d),
    );
    const backtest = await read(text);
    expect(namesOf(backtest)).toEqual(['fold 0/m', 'fold 0/n', 'fold 1/m', 'fold 1/n']);
    const line = 2 * N + 5;
    expect(seriesAt(backtest.layout!, text.split('\n')[line], { line, character: 22 })?.name).toBe(
      'fold 1/m',
    );
  });

  it('sets aside a benchmark among the names, and other columns', async () => {
    const turnover = a.map(Math.abs);
    const backtest = await read(
      stacked(
        'date,strategy,ret,turnover\n',
        body(date, label('x'), a, turnover),
        body(date, label('Benchmark'), b, turnover),
      ),
    );
    expect(namesOf(backtest)).toEqual(['x']);
    expect(rolesOf(backtest)).toMatchObject({ Benchmark: 'benchmark', 'turnover/x': 'auxiliary' });
  });

  it('takes parameters that follow the values for the key', async () => {
    const backtest = await read(
      stacked('date,ret,window\n', body(date, a, label(5)), body(date, b, label(10))),
    );
    expect(valuesOf(backtest, 'window 10')).toEqual(b);
  });

  it('does not chain one equity curve to the next', async () => {
    const backtest = await read(
      stacked('strategy,equity\n', body(label('x'), compound(a)), body(label('y'), compound(b))),
    );
    expectClose(valuesOf(backtest, 'y'), b.with(0, NaN));
  });

  it('does not split a wide table by a column of regimes', async () => {
    const backtest = await read(
      csv({ date, regime: a.map((v) => (v > 0 ? 'bull' : 'bear')), ret: b }),
    );
    expect(valuesOf(backtest, 'ret')).toEqual(b);
  });

  it('refuses stacked series that have no names', async () => {
    const reading = await attempt(stacked('date,ret\n', body(date, a), body(date, b)), {
      insist: true,
    });
    expect(reading).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('share their date'),
    });
  });
});

describe('files of particular tools', () => {
  it('reads the first table of a Ken French download, in percent', async () => {
    const months = a.map((_, i) => 199_001 + 100 * Math.floor(i / 12) + (i % 12));
    const padded = (values: number[]) => values.map((v) => (100 * v).toFixed(2).padStart(7));
    const text = [
      'This file was created by CMPT_X using the 202112 CRSP database.\nThe bill is from Ibbotson, Inc.\n\n,Mkt-RF,SMB,RF',
      body(
        months,
        padded(a),
        padded(b).with(0, ' -99.99'),
        a.map((_, i) => (0.3 + i / 1000).toFixed(2)),
      ),
      ' Annual Factors: January-December\n,Mkt-RF,SMB,RF\n1990, 12.5, 3.1, 4.0\n1991, -2.5, 1.1, 4.2\n\nCopyright 2021',
    ].join('\n');
    const backtest = await read(text);
    expect(backtest).toMatchObject({ kind: 'percent', periodsPerYear: 12, problems: [] });
    expect(iso(backtest.dates![1])).toBe('1990-02-28');
    expectClose(valuesOf(backtest, 'Mkt-RF'), a);
    expectClose(valuesOf(backtest, 'SMB'), b.with(0, NaN));
    expect(rolesOf(backtest)).toEqual({ RF: 'risk-free' });
    expect(valuesOf(await read(text, { risk_free: 'RF' }), 'Mkt-RF')[0]).toBeCloseTo(
      a[0] - 0.003,
      12,
    );
  });

  it("reads only zipline's returns, and its own last Sharpe ratio", async () => {
    const backtest = await read(
      csv({
        '': date.map((day) => `${day} 21:00:00+00:00`),
        algorithm_period_return: runningSum(a),
        my_spread: b,
        orders: date.map(() => `"[{'id': 1,\n 'amount': 2}]"`),
        portfolio_value: compound(a),
        returns: a,
        sharpe: counter.map((i) => i / 100),
      }),
    );
    expect(namesOf(backtest)).toEqual(['returns']);
    expect(backtest.reported).toMatchObject([
      { tool: 'zipline', value: 0.79, range: { start: { line: 2 * N } } },
    ]);
  });

  it("takes qlib's costs from its returns", async () => {
    const cost = b.map((value) => Math.abs(value) / 50);
    const backtest = await read(
      csv({
        datetime: date,
        account: compound(a, 1e8),
        return: a,
        total_turnover: runningSum(cost),
        turnover: cost,
        cost,
        value: compound(a, 9e7),
        bench: c,
      }),
    );
    expectClose(
      valuesOf(backtest, 'return'),
      a.map((value, row) => value - cost[row]),
    );
    expect([namesOf(backtest), rolesOf(backtest).bench]).toEqual([['return'], 'benchmark']);
  });

  it('leaves the frequency of a backtesting.py curve without dates unknown', async () => {
    const text = csv({
      '': counter,
      Equity: compound(a, 1e4),
      DrawdownPct: b.map(Math.abs),
      DrawdownDuration: date.map(() => ''),
    });
    const backtest = await read(text);
    expect([namesOf(backtest), backtest.periodsPerYear, codesOf(backtest)]).toEqual([
      ['Equity'],
      null,
      [],
    ]);
    expect((await read(text, { periods_per_year: 52 })).periodsPerYear).toBe(52);
  });
});
