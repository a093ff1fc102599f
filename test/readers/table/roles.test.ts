import { describe, expect, it } from 'vitest';
import { columnRolesOf } from '../../../server/src/readers/explanation';
import {
  attempt,
  codesOf,
  type Columns,
  compound,
  csv,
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
const less = (values: number[], other: number[]) => values.map((value, row) => value - other[row]);
const cost = c.map((value) => Math.abs(value) / 20);
const close = compound(b, 37);
const over = (days: number) =>
  close.map((price, row) => (row < days ? '' : price / close[row - days] - 1));
const position = c.map((value) => Number(value > 0));
const traded = b.map((value, row) => value * position[row]);
const sampleSharpe = (values: number[]) => {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance =
    values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return (mean / Math.sqrt(variance)) * Math.sqrt(252);
};

describe('one strategy among the columns of its workings', () => {
  const peak = compound(a).map((_, row, levels) => Math.max(...levels.slice(0, row + 1)));
  it.each<[string, Columns, string]>([
    ['gross returns, by name', { ret_gross: a, ret_net: less(a, cost) }, 'ret_net'],
    ['gross returns, by the cost between them', { x: a, fees: cost, y: less(a, cost) }, 'y'],
    [
      'a gross curve',
      { nav: compound(a), nav_after_costs: compound(less(a, cost)) },
      'nav_after_costs',
    ],
    [
      'returns that the account did not earn',
      { strategy_ret: a, equity: compound(less(a, cost)) },
      'equity',
    ],
    ['returns of assets', { p_ret: b, mine: a, q_ret: c, nav: compound(a) }, 'mine'],
    [
      'trailing and forward returns of the price',
      {
        close,
        r1: over(1),
        return_5d: over(5),
        ahead_ret: [...b.slice(1), ''],
        position,
        strategy_returns: traded,
      },
      'strategy_returns',
    ],
    [
      'the legs that add up to it',
      { x_ret: a, y_ret: times(b, -1), total_return: less(a, b) },
      'total_return',
    ],
    [
      'its excess return',
      { portfolio_return: a, benchmark: b, excess: less(a, b) },
      'portfolio_return',
    ],
    ['its running peak', { equity: compound(a), best_equity: peak }, 'equity'],
    [
      'its exposure',
      { trend_nav: compound(a, 1), equity_exposure: c.map((v) => 0.98 + v) },
      'trend_nav',
    ],
    [
      'its value at the start of each day',
      { start_equity: compound(b), end_equity: compound(a) },
      'end_equity',
    ],
    [
      'its lows',
      { equity_low: times(compound(b), 0.99), equity_close: compound(a) },
      'equity_close',
    ],
    ['the wallet of its account', { equity: compound(a, 1e3), wallet: compound(b, 1e3) }, 'equity'],
    [
      'its sleeves, beside idle cash',
      {
        nav: compound(a, 3e4).map((v) => v + 7e4),
        core_nav: a.map(() => 6e4),
        swing_nav: compound(a, 3e4),
      },
      'nav',
    ],
    ['an index beside the initials of a method', { SPY: b, PPO: a }, 'PPO'],
    ['Chinese names', { 策略收益率: a, 基准收益率: b, 换手率: cost }, '策略收益率'],
    [
      'Portuguese names',
      { 'Retorno líquido': less(a, cost), 'Retorno bruto': a, Ibovespa: b },
      'Retorno líquido',
    ],
    ['glued words', { dailyreturn: a, benchmarkreturn: b }, 'dailyreturn'],
  ])('is told from %s', async (_, columns, name) => {
    const backtest = await read(csv({ date, ...columns }));
    expect([backtest.purpose, namesOf(backtest), backtest.problems]).toEqual([
      'backtest',
      [name],
      [],
    ]);
  });

  it('keeps the roles of benchmarks and rates', async () => {
    const columns = {
      close,
      ret: b,
      position,
      strategy: traded,
      'B&H 2x': times(b, 2),
      rf: date.map(() => 1e-4),
    };
    expect(rolesOf(await read(csv({ date, ...columns })))).toMatchObject({
      ret: 'benchmark',
      'B&H 2x': 'benchmark',
      rf: 'risk-free',
    });
  });

  it('is told by its parameters, and not by a label that only varies with them', async () => {
    const text = csv({
      date: a.map((_, row) => date[row >> 2]),
      held: a.map((_, row) => 'pqrrpqqr'[row % 8] + 'xy'[Math.floor(row / 200)]),
      fast: a.map((_, row) => 5 + (row % 2)),
      slow: a.map((_, row) => 50 + (row & 2)),
      ret: a,
    });
    expect(namesOf(await read(text))).toHaveLength(4);
  });

  it('is not split by the symbol that it held on each day', async () => {
    const symbol = c.map((value) => (value > 0 ? 'AAA' : 'BBB'));
    expect(valuesOf(await read(csv({ date, symbol, returns: a })), 'returns')).toEqual(a);
  });
});

describe('names alone', () => {
  it.each([
    ['shares_return', 'trend_return', 'carry_return'],
    ['momentum', 'sharpe', 'sortino'],
  ])('do not drop %s, %s or %s', async (x, y, z) => {
    expect(namesOf(await read(csv({ date, [x]: a, [y]: b, [z]: c })))).toEqual([x, y, z]);
  });

  it('do not decline returns in a file named for another field', async () => {
    expect(namesOf(await read(csv({ date, a, b }), { name: 'sentiment.csv' }))).toEqual(['a', 'b']);
  });

  it('speak for an unnamed, undated curve when they are the name of the file', async () => {
    const text = csv({ '': date.map((_, row) => row), value: compound(a, 1e6) }).replace(
      'value',
      '0',
    );
    expect(await read(text, { name: 'account_value_3.csv' })).toMatchObject({ kind: 'equity' });
    expect(await attempt(text)).toMatchObject({ status: 'declined' });
  });
});

describe('tables that only resemble results', () => {
  const months = monthEnds(N / 3);
  const scores = (values: number[]) => {
    const centred = values.map((value) => value - values.reduce((sum, v) => sum + v) / N);
    return times(centred, Math.sqrt(N) / Math.hypot(...centred));
  };
  it.each<[string, Columns]>([
    ['forecasts', { date, actual: a, ridge_pred: times(b, 0.2), forest_pred: times(c, 0.2) }],
    [
      'holdings',
      {
        month: a.map((_, row) => months[Math.floor(row / 3)]),
        sector: a.map((_, row) => `S${row % 7}`),
        monthly_return: a,
      },
    ],
    [
      'features of a price',
      { date, high: times(close, 1.01), close, return_5d: over(5), relation: compound(c, 1) },
    ],
    ['counts', { date, files: compound(b, 600).map(Math.round) }],
    ['published factors', { date, 'Mkt-RF': a, SMB: b, HML: c }],
    ['published factors, as R names them', { date, MktRF: a, SMB: b, HML: c }],
    [
      'the features of assets',
      {
        date: [...date, ...date],
        ticker: [...date.map(() => 'GS2'), ...date.map(() => 'GS10')],
        change: [...a, ...b],
      },
    ],
    [
      'figures that never fall below zero',
      { date, ret_1d: a.map(Math.abs), ret_5d: b.map(Math.abs) },
    ],
    ['returns that overlap', { date, gold_logret_21d: over(21) }],
    ['a probability', { date, risk_on_probability: compound(a, 1) }],
    [
      'curves with no name or capital, among other columns',
      { date, foo: compound(a, 0.03), turnover: cost, status: date.map(() => 'ok') },
    ],
    [
      'the agents of a simulation',
      {
        step: a.map((_, row) => row >> 1),
        agent_id: a.map((_, row) => row % 2),
        wealth: compound(a, 1e3),
      },
    ],
    ['returns of stocks', { date, AAPL: a, KO: b, PEP: c }],
    ['standardised scores', { date, Return: scores(a), Momentum: scores(b) }],
    ['a balance sheet', { date, 'Total assets': compound(a, 5e3), Liabilities: compound(b, 2e3) }],
  ])('have no trials: %s', async (_, columns) => {
    const reading = await attempt(csv(columns));
    expect(reading.status === 'read' ? reading.backtest.purpose : reading.status).toMatch(
      /market|declined/,
    );
  });
});

describe('units that the file bears out', () => {
  const calm = times(a, 0.03);
  const growth = noise(N, 4, 0.02, 0.01);
  it.each<[string, Columns, string, number[]]>([
    [
      'unnamed log returns beside their curve',
      { ret: a.map(Math.log1p), nav: compound(a) },
      'log',
      a,
    ],
    [
      'calm percent returns beside their curve',
      { ret: times(calm, 100), nav: compound(calm) },
      'percent',
      calm,
    ],
    [
      'a calm cumulative percent',
      { cum_return_pct: compound(times(a, 0.1)).map((v) => v - 100) },
      'equity',
      times(a, 0.1),
    ],
    [
      'a running profit named as a return',
      { cumulative_return: runningSum(times(a, 65_536)) },
      'pnl',
      times(a, 65_536),
    ],
    [
      'an unnamed percent that compounds',
      { strategy: compound(growth).map((v) => v - 100) },
      'equity',
      growth,
    ],
  ])('are found for %s', async (_, columns, kind, expected) => {
    const backtest = await read(csv({ date, ...columns }));
    expect(backtest.kind).toBe(kind);
    expectClose([...backtest.series[0].values].slice(1), expected.slice(1));
  });

  it('are asked about where a risk-free rate makes them matter', async () => {
    const text = csv({ date, ret: times(a, 6) });
    expect((await read(text)).notes.join()).toContain('As log returns');
    expect(codesOf(await read(text, { risk_free: 0.02 }))).toEqual(['ambiguous-reading']);
  });

  it('refuse a kind that the numbers contradict', async () => {
    const [returns, curve] = [csv({ date, a, b }), csv({ date, equity: compound(a) })];
    expect((await read(returns)).kinds).toEqual(['returns', 'percent', 'log', 'pnl']);
    expect((await read(curve)).kinds).toEqual(['equity']);
    const refusal = { status: 'failed', reason: expect.stringContaining('"kind"') };
    expect(await attempt(returns, { kind: 'equity' })).toMatchObject(refusal);
    expect(await attempt(curve, { kind: 'returns' })).toMatchObject(refusal);
  });

  it('give no verdict on profits in two currencies', async () => {
    const pnl = a.map((value, row) => `${(1e4 * value).toFixed(2)} ${row % 2 ? 'USD' : 'JPY'}`);
    expect(await read(csv({ date, pnl }))).toMatchObject({
      series: [],
      question: { message: expect.stringContaining('JPY and USD') },
    });
  });
});

describe('steps of a curve that were not earned', () => {
  const paid = date.map((_, row) => (row % 21 === 20 ? 500 : 0));
  let level = 1e4;
  const funded = a.map(
    (value, row) => (level = row === 0 ? level : level * (1 + value) + paid[row]),
  );
  it.each<[string, Columns]>([
    ['deposits', { equity: funded, deposit: paid }],
    ['a running total of deposits', { equity: funded, total_invested: runningSum(paid) }],
    [
      'nothing, for the value of the positions',
      { equity: compound(a, 1e4), invested: compound(a, 9e3) },
    ],
  ])('are taken out: %s', async (_, columns) => {
    expectClose(valuesOf(await read(csv({ date, ...columns })), 'equity'), a.with(0, NaN));
  });

  it('are left out where each fold restarts', async () => {
    const fold = date.map((_, row) => Math.floor(row / 100));
    const equity = [0, 100, 200].flatMap((from) => compound(a.slice(from, from + 100), 1e4));
    const backtest = await read(csv({ date, fold, equity }));
    expectClose(
      valuesOf(backtest, 'equity'),
      a.map((value, row) => (row % 100 ? value : NaN)),
    );
    expect(backtest.problems).toEqual([]);
  });

  it('end at ruin, with one problem', async () => {
    const equity = compound(a, 1e4).map((value, row) =>
      row < 200 ? value : 90 * Math.cos(row - 197),
    );
    const backtest = await read(csv({ date, equity }));
    expectClose(
      valuesOf(backtest, 'equity'),
      a.map((v, row) => (row === 200 ? -1 : row > 0 && row < 200 ? v : NaN)),
    );
    expect(codesOf(backtest)).toEqual(['bad-cell']);
  });
});

describe('calendars', () => {
  const monthly = b.map((value, row) =>
    date[row + 1]?.slice(5, 7) === date[row].slice(5, 7) ? '' : value,
  );

  it('leave a monthly series out of a daily table, and read it alone by the month', async () => {
    const text = csv({ date, x: a, y: monthly });
    const mixed = await read(text);
    expect([namesOf(mixed), codesOf(mixed)]).toEqual([['x'], ['ambiguous-reading']]);
    expect(await read(text, { strategies: ['y'] })).toMatchObject({
      periodsPerYear: 12,
      problems: [],
    });
  });

  it('count the quiet spells between irregular rows', async () => {
    const hours = runningSum(
      noise(80, 5).map((value, row) => (row % 10 ? 30 + 5000 * Math.abs(value) : 2000)),
    );
    const ts = hours.map((hour) => new Date(1.6e12 + Math.round(hour) * 3.6e6).toISOString());
    const { periodsPerYear } = await read(csv({ ts, equity: compound(a.slice(0, 80)) }));
    expect(periodsPerYear).toBe(Math.round((79 * 8766) / (hours[79] - hours[0])));
  });

  it('doubt the clock of a computer, and keep every row', async () => {
    const timestamp = a.map(
      (_, row) => `2026-03-02T10:00:00.${String(row * 700).padStart(6, '0')}`,
    );
    const backtest = await read(csv({ timestamp, returns: a }));
    expect([backtest.periodsPerYear, codesOf(backtest)]).toEqual([null, ['ambiguous-reading']]);
    expect(valuesOf(backtest, 'returns')).toEqual(a);
  });

  it('give one problem for a gap that all series share', async () => {
    const [x, y] = [a, b].map((values) => values.map((value, row) => (row === 9 ? '' : value)));
    expect((await read(csv({ date, x, y }))).problems).toMatchObject([
      { message: expect.stringContaining('x and y lack 1 value') },
    ]);
  });
});

describe('the explanation', () => {
  it('gives the reading, its evidence, its rivals and the role of every column', async () => {
    const sharpe = date.map(() => sampleSharpe(a));
    const backtest = await read(csv({ date, ret: a, nav: compound(a), bench: b, sharpe }));
    const { chosen, rejected } = backtest.explanation!;
    expect(chosen!.evidence.map(({ text }) => text)).toEqual(
      expect.arrayContaining(['ret rebuilds nav', 'the returns give the last figure in sharpe']),
    );
    expect(chosen!.score).toBeGreaterThan(rejected[0].score);
    expect(
      Object.fromEntries(columnRolesOf(backtest).map(({ name, role }) => [name, role])),
    ).toEqual({
      date: 'date',
      ret: 'trial',
      nav: 'auxiliary',
      bench: 'benchmark',
      sharpe: 'auxiliary',
    });
  });

  it('follows "rows", and refuses one that the columns cannot be', async () => {
    const text = csv({ date, a });
    expect(await attempt(text, { rows: 'holdings' })).toMatchObject({ status: 'declined' });
    expect(await attempt('x\nno\nnumbers\n', { rows: 'trades' })).toMatchObject({
      status: 'failed',
    });
  });
});
