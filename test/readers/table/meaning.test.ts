import { describe, expect, it } from 'vitest';
import { DAY } from '../../../server/src/base/time';
import { frequencyOf } from '../../../server/src/readers/build/frequency';
import { weekdays } from '../../support/simulate';
import {
  attempt,
  codesOf,
  type Columns,
  compound,
  csv,
  everyDay,
  expectClose,
  monthEnds,
  namesOf,
  noise,
  read,
  rolesOf,
  runningSum,
  sample,
  times,
  valuesOf,
} from './fixtures';

const N = 300;
const { date, a, b, c } = sample(N);
const fromSecond = a.with(0, NaN);

describe('frequency', () => {
  const parsed = (dates: string[]) => Float64Array.from(dates, (text) => Date.parse(text));
  const bars = (days: Iterable<number>, count: number, minutes: number) =>
    Float64Array.from(
      [...days].flatMap((day) =>
        Array.from(
          { length: count },
          (_, i) => day + (count === 24 ? 0 : 14 * 3.6e6) + i * minutes * 6e4,
        ),
      ),
    );

  it.each<[string, Float64Array, number]>([
    ['weekdays', weekdays(600), 252],
    ['weekdays over a weekend', parsed(['2024-01-05', '2024-01-08', '2024-01-09']), 252],
    ['Sunday to Thursday', weekdays(30).map((time) => time - DAY), 252],
    ['weekdays with a year missing', weekdays(900).filter((_, i) => i < 300 || i > 560), 252],
    ['every day', parsed(everyDay(400)), 365],
    ['ten days in a row', parsed(everyDay(10)), 365],
    ['weeks', parsed(everyDay(100, 7)), 52],
    ['fortnights', parsed(everyDay(100, 14)), 26],
    ['months', parsed(monthEnds(40)), 12],
    ['quarters', parsed(monthEnds(20, 3)), 4],
    ['years', parsed(monthEnds(15, 12)), 1],
    ['hours around the clock', bars(parsed(everyDay(20)), 24, 60), 8760],
    ['a week of five-minute bars', bars(weekdays(5), 78, 5), 78 * 252],
    ['one day in two', weekdays(1000).filter((_, i) => i % 4 < 2), 130],
  ])('of %s', (_, dates, expected) => expect(frequencyOf(dates).periodsPerYear).toBe(expected));

  it('counts the bars of a long intraday record', () => {
    expect(frequencyOf(bars(weekdays(522), 7, 60)).periodsPerYear! / (7 * 261)).toBeCloseTo(1, 2);
  });

  it('joins a column of dates and one of times', async () => {
    const day = a.map((_, i) => everyDay(13)[Math.floor(i / 24)]);
    const backtest = await read(csv({ Date: day, Time: a.map((_, i) => `${i % 24}:00`), ret: a }));
    expect(backtest).toMatchObject({ periodsPerYear: 8760, problems: [] });
  });

  it('doubts a record that turns from monthly to daily', async () => {
    const backtest = await read(csv({ date: [...monthEnds(100), ...date.slice(100)], ret: a }));
    expect(codesOf(backtest)).toEqual(['ambiguous-reading']);
  });
});

describe('kind', () => {
  it.each<[string, Columns, string, number[]]>([
    ['prices that stay below 1', { nav: compound(a, 0.04) }, 'equity', fromSecond],
    ['unnamed prices below 1', { x: compound(a, 0.04) }, 'equity', fromSecond],
    [
      'a price that grows a hundredfold',
      {
        close: compound(
          a.map((v) => v + 0.016),
          0.5,
        ),
      },
      'equity',
      fromSecond.map((v) => v + 0.016),
    ],
    ['returns with one gain above 100%', { x: a.with(9, 1.8) }, 'returns', a.with(9, 1.8)],
    ['returns that are all gains', { ret: a.map(Math.abs) }, 'returns', a.map(Math.abs)],
    [
      'returns that are mostly zero',
      { x: a.map((v, i) => (i % 20 ? 0 : v)) },
      'returns',
      a.map((v, i) => (i % 20 ? 0 : v)),
    ],
    ['one plus the return', { x: a.map((v) => 1 + v) }, 'returns', a],
    ['percent', { x: times(a, 100) }, 'percent', a],
    ['percent by its header', { 'Return (%)': times(a, 10) }, 'percent', times(a, 0.1)],
    ['fractions named pct_change', { pct_change: a }, 'returns', a],
    ['basis points', { ret_bps: times(a, 1e4) }, 'percent', a],
    ['log returns', { log_return: a.map(Math.log1p) }, 'log', a],
    ['cumulative returns', { cum_return: compound(a, 1).map((v) => v - 1) }, 'equity', fromSecond],
    [
      'cumulative percent',
      { 'Cumulative return %': compound(a).map((v) => v - 100) },
      'equity',
      fromSecond,
    ],
    ['cumulative growth of 1', { cumulative_returns: compound(a, 1) }, 'equity', fromSecond],
    ['fractions named pnl', { pnl: a }, 'returns', a],
    ['profit in money', { pnl: times(a, 1024) }, 'pnl', times(a, 1024)],
    ['cumulative profit', { cum_pnl: runningSum(times(a, 128)) }, 'pnl', times(fromSecond, 128)],
  ])('of %s', async (_, columns, kind, expected) => {
    const backtest = await read(csv({ date, ...columns }));
    expect(backtest).toMatchObject({ kind, problems: [] });
    expectClose([...backtest.series[0].values], expected);
  });

  it('does not take a short curve that grows fast for a running total', async () => {
    const growth = noise(25, 1, 0.1, 0.15);
    const backtest = await read(csv({ date: monthEnds(25, 12), fund: compound(growth, 104) }));
    expectClose(valuesOf(backtest, 'fund'), growth.with(0, NaN));
  });

  it('does not take strongly autocorrelated returns for a running total', async () => {
    let last = 0;
    const smoothed = a.map((value) => (last = 0.7 * last + 0.3 * value));
    expect(valuesOf(await read(csv({ date, ret: smoothed })), 'ret')).toEqual(smoothed);
  });

  it('asks about a column of returns that wanders', async () => {
    const text = csv({ date, returns: runningSum(a) });
    expect(codesOf(await read(text))).toEqual(['ambiguous-reading']);
    expect(await read(text, { kind: 'equity' })).toMatchObject({ kind: 'equity', problems: [] });
    expect(valuesOf(await read(text, { kind: 'returns' }), 'returns')).toEqual(runningSum(a));
  });

  it('takes features as stored when told that they are returns', async () => {
    const backtest = await read(csv({ date, yield: compound(a, 11), change: times(b, 90) }), {
      kind: 'returns',
    });
    expect(backtest.series.map(({ values }) => [...values])).toEqual([
      compound(a, 11),
      times(b, 90),
    ]);
  });

  it('keeps a file of rates as stored', async () => {
    const rf = date.map((_, i) => 5e-5 + i * 1e-7);
    const backtest = await read(csv({ date, rf }), { insist: true });
    expect([backtest.series, valuesOf(backtest, 'rf')]).toEqual([[], rf]);
  });

  it('does not divide a percent sign by 100 twice', async () => {
    const text = csv({ date, x: a.map((value) => `${(100 * value).toFixed(2)}%`) });
    expect(valuesOf(await read(text, { kind: 'percent' }), 'x')).toEqual(a);
  });

  it('turns profits into returns on a capital', async () => {
    const backtest = await read(csv({ date: date.slice(0, 3), pnl: [100, -55, 209] }), {
      capital: 1000,
    });
    expectClose(valuesOf(backtest, 'pnl'), [0.1, -0.05, 0.2]);
  });
});

describe('columns that are not trials', () => {
  const equity = compound(a, 10_000);
  const drawdown = equity.map((level, i) => level / Math.max(...equity.slice(0, i + 1)) - 1);
  const sides = {
    cum_return: equity.map((level) => level / 10_000 - 1),
    drawdown,
    peak: equity.map((level, i) => level / (1 + drawdown[i])),
    volume: b.map((v) => Math.round(1e6 + 2e7 * v)),
    turnover: b.map(Math.abs),
    cash: compound(c, 10_000),
    position: b.map(Math.sign),
    trades: c.map((v) => Math.round(300 * v)),
  };

  it.each<[string, Columns]>([
    ['returns', { mine: a, yours: b }],
    ['equity curves', { mine: equity, yours: compound(b, 10_000) }],
  ])('are left out beside %s, each with a reason', async (_, series) => {
    const backtest = await read(
      csv({ date, ...series, ...sides, benchmark: c, rf: date.map(() => 1e-4) }),
    );
    expect(namesOf(backtest)).toEqual(['mine', 'yours']);
    expect(rolesOf(backtest)).toEqual({
      ...Object.fromEntries(Object.keys(sides).map((name) => [name, 'auxiliary'])),
      benchmark: 'benchmark',
      rf: 'risk-free',
    });
    expect(valuesOf(backtest, 'turnover')).toEqual(sides.turnover);
    expect(valuesOf(backtest, 'benchmark')).toEqual(c);
    expect(backtest.problems).toEqual([]);
  });

  it.each([
    ['low_vol', 'equal_weight', 'cash_and_carry'],
    ['alpha', 'beta', 'gamma'],
    ['rf', 'xgb', 'lstm'],
    ['signal_1', 'log_reg', 'BM'],
    ['cost_5', 'seed_2', 'leverage_3'],
    ['Equity', 'Bonds', 'Other'],
    ['SPY', 'TLT', 'GLD'],
    ['Low', 'Mid', 'High'],
    ['value', 'size', 'sales_growth'],
    ['hrp', 'min_vol', 'max_sharpe'],
    ['price_momentum', 'open_range', 'xgb'],
    ['close_to_close', 'bh_filter', 'xgb'],
    ['SL', 'BM', 'BH'],
    ['UMD', 'ME1 BM2', 'BIG HiBM'],
    ['size', 'quality', 'turnover'],
    ['equity_ls', 'macro', 'value'],
    ['svm_ret', 'log_reg_ret', 'xgb_ret'],
    ['take_profit_5', 'trailing', 'plain'],
    ['Absolute Return', 'Macro', 'Market Neutral'],
  ])('do not include the strategies %s, %s and %s', async (x, y, z) => {
    for (const form of [
      (r: number[]) => r,
      (r: number[]) => times(r, 100),
      (r: number[]) => compound(r),
    ]) {
      const backtest = await read(csv({ date, [x]: form(a), [y]: form(b), [z]: form(c) }), {
        insist: true,
      });
      expect(namesOf(backtest)).toEqual([x, y, z]);
    }
  });

  it('do not include a short numbered trial that happens to drift', async () => {
    const s2 = date.map((_, row) => 0.01 * Math.cos(row / 4));
    expect(namesOf(await read(csv({ date: date.slice(0, 30), s0: a, s1: b, s2 })))).toHaveLength(3);
  });

  it('do not include a trial that was ruined or hardly traded', async () => {
    const rare = a.map((_, row) => (row % 90 === 7 ? 0.001 * row : 0));
    const ruined = compound(c).map((level, row) => level - row);
    const tables: Columns[] = [
      { x: times(a, 100), y: times(b, 100), z: times(rare, 100) },
      { x: compound(a), y: compound(b), z: ruined },
      { close: compound(c, 37), x: compound(a, 1e4), y: compound(b, 1e4), z: compound(rare, 1e4) },
      { x: runningSum(a), y: runningSum(b), z: runningSum(c.map((value) => value - 0.02)) },
    ];
    for (const columns of tables) {
      expect(namesOf(await read(csv({ date, ...columns }), { insist: true }))).toEqual([
        'x',
        'y',
        'z',
      ]);
    }
  });

  it.each<[string, Columns]>([
    [
      'starts elsewhere',
      { value: compound(a, 123), trend: compound(b, 87), size: compound(c, 151) },
    ],
    ['is not named as profit', { a_pnl: times(a, 1e5), b: times(b, 1e5), c: times(c, 1e5) }],
  ])('do not include a trial that %s', async (_, columns) => {
    expect(namesOf(await read(csv({ date, ...columns })))).toEqual(Object.keys(columns));
  });

  it('do not include curves that start a day after a round sum, beside a price', async () => {
    const columns = { close: compound(c, 37), x: compound(a, 10_071.3), y: compound(b, 9_912.7) };
    expect(namesOf(await read(csv({ date, ...columns })))).toEqual(['x', 'y']);
  });

  it('include the curve that returns of any name made', async () => {
    const backtest = await read(csv({ date, mine: a, equity, ...sides }));
    expect([namesOf(backtest), valuesOf(backtest, 'mine')]).toEqual([['mine'], a]);
  });

  it('include the same curve on another capital', async () => {
    const backtest = await read(csv({ date, equity, cum_returns: compound(a, 1) }));
    expect(rolesOf(backtest)).toEqual({ cum_returns: 'duplicate' });
  });

  it.each(['mkt_ret', 'bh_return', 'btc_bh', 'bm_return', 'BH'])('include %s', async (name) => {
    expect(rolesOf(await read(csv({ date, trend: a, [name]: b })))).toEqual({
      [name]: 'benchmark',
    });
  });

  it('include the bare returns beside a strategy, and no named ones', async () => {
    const strategy = b.map((value, row) => value * Math.sign(c[row]));
    expect(namesOf(await read(csv({ date, returns: b, strategy })))).toEqual(['strategy']);
    expect(namesOf(await read(csv({ date, carry_returns: a, strategy })))).toHaveLength(2);
  });

  it('include the return of the traded asset', async () => {
    const backtest = await read(
      csv({ date, Close: compound(b), sma_20: compound(times(b, 0.2)), returns: b, strategy: a }),
    );
    expect([namesOf(backtest), rolesOf(backtest).returns]).toEqual([['strategy'], 'benchmark']);
  });

  it('include the assets that the strategy holds', async () => {
    const weight = b.map((value) => 0.5 + 10 * value);
    const backtest = await read(csv({ date, w_XLK: weight, XLK_ret: b, SMA_ret: a }));
    expect([namesOf(backtest), rolesOf(backtest).XLK_ret]).toEqual([['SMA_ret'], 'benchmark']);
  });

  it('include an index beside strategies', async () => {
    expect(rolesOf(await read(csv({ date, trend: a, SPY: b, 'Buy & Hold': c })))).toEqual({
      SPY: 'benchmark',
      'Buy & Hold': 'benchmark',
    });
  });

  it('may be returns and curves at once, where the settings name both', async () => {
    const backtest = await read(csv({ date, x: a, y: compound(b) }), { strategies: ['x', 'y'] });
    expect(valuesOf(backtest, 'x')).toEqual(a);
    expectClose(valuesOf(backtest, 'y'), b.with(0, NaN));
  });

  it('follow the settings', async () => {
    const text = csv({ date, x1: a, x2: b, benchmark: c });
    expect(namesOf(await read(text, { benchmarks: ['*2'] }))).toEqual(['x1']);
    expect(namesOf(await read(text, { strategies: ['x1', 'bench*'] }))).toEqual([
      'x1',
      'benchmark',
    ]);
    expect(await attempt(text, { strategies: ['y*'] })).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('x1'),
    });
  });
});

it('splits an undated long table by what tells the rows of a step apart', async () => {
  const step = [...a, ...b].map((_, row) => row % N);
  const run = step.map((_, row) => Math.floor(row / N));
  const backtest = await read(csv({ step, run, return: [...a, ...b] }));
  expect([valuesOf(backtest, 'run 0'), valuesOf(backtest, 'run 1')]).toEqual([a, b]);
});

describe('the risk-free rate', () => {
  it('is spread over the year', async () => {
    const backtest = await read(csv({ date, a, benchmark: b }), { risk_free: 0.05 });
    const daily = 1.05 ** (1 / 252) - 1;
    expectClose(
      valuesOf(backtest, 'a'),
      a.map((value) => value - daily),
    );
    expectClose(
      valuesOf(backtest, 'benchmark'),
      b.map((value) => value - daily),
    );
  });

  it('is taken from each period when it varies, so that it enters the denominator', async () => {
    const bill = b.map((value) => Math.abs(value) / 50);
    for (const x of [a, compound(a)]) {
      const backtest = await read(csv({ date, x, bill }), { risk_free: 'bill' });
      expectClose(
        valuesOf(backtest, 'x').slice(1),
        a.map((value, row) => value - bill[row]).slice(1),
      );
      expect(rolesOf(backtest)).toEqual({ bill: 'risk-free' });
    }
  });

  it.each([0.05, 5])(
    'is not subtracted per period from a column that holds %d a year',
    async (rate) => {
      const backtest = await read(csv({ date, a, rf: date.map(() => rate) }), { risk_free: 'rf' });
      expectClose(
        valuesOf(backtest, 'a'),
        a.map((value) => value - (1.05 ** (1 / 252) - 1)),
      );
      expect(backtest.notes.join()).toContain('annual rate');
    },
  );

  it('is doubted where 0.02 could be for a month or for a year', async () => {
    const monthly = (name: string) =>
      read(csv({ date: monthEnds(N), a, [name]: a.map(() => 0.02) }), { risk_free: name });
    expect(codesOf(await monthly('rf'))).toEqual(['ambiguous-reading']);
    const settled = await monthly('rf_annual');
    expect(settled.problems).toEqual([]);
    expectClose(
      valuesOf(settled, 'a'),
      a.map((value) => value - (1.02 ** (1 / 12) - 1)),
    );
  });

  it.each<[string, Columns, number | string]>([
    ['periods_per_year', { returns: a }, 0.02],
    ['capital', { date, pnl: times(a, 1e4) }, 0.02],
    ['0.05 for 5%', { date, a }, 5],
    ['names bill', { date, a }, 'bill'],
  ])('fails with a message that says "%s"', async (words, columns, risk_free) => {
    expect(await attempt(csv(columns), { risk_free })).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining(words),
    });
  });
});
