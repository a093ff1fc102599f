import { describe, expect, it } from 'vitest';
import {
  attempt,
  type Columns,
  compound,
  csv,
  expectClose,
  monthEnds,
  namesOf,
  read,
  rolesOf,
  runningSum,
  sample,
  times,
  valuesOf,
} from './fixtures';

// The shapes that tutorials and first scripts write.

const { date, a, b, c } = sample(300);
const plus = (values: number[], other: number[]) => values.map((value, row) => value + other[row]);
const equity = compound(a, 10_000);
const cash = c.map((value) => 20 + 100 * value);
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
    ['Strategy Returns', { date, Returns: b, 'Strategy Returns': a }],
    ['cstrategy', { date, creturns: compound(b, 1), cstrategy: compound(a, 1) }],
    ['strategy', { date, strategy: a, 'Mkt-RF': b, SMB: c }],
    ['pnl', { date, KO: compound(b, 37), KO_ret: b, pnl: a }],
    [
      'strategy_tc',
      {
        date,
        strategy: a,
        strategy_tc: plus(
          a,
          c.map((x) => (x > 0 ? -1e-3 : 0)),
        ),
      },
    ],
    ['portfolio', { date, portfolio: a, stock: b }],
    ['my_strategy', { date, my_strategy: a, passive: b }],
    ['equity', { date, equity, equity_sma: average }],
    ['nav', { date, nav: plus(equity, cash), equity, cash }],
    ['ret', melted('name', 'value', { ret: a, equity })],
  ])('is %s', async (name, columns) => {
    expect(namesOf(await read(csv(columns)))).toEqual([name]);
  });

  it('is the sum of the profits of a book of symbols', async () => {
    const [ES, CL, GC] = [a, b, c].map((values) => times(values, 50_000));
    const book = await read(csv(melted('symbol', 'pnl', { ES, CL, GC })));
    expectClose(valuesOf(book, 'pnl'), plus(plus(ES, CL), GC));
  });

  it('is not a price beside its own return', async () => {
    const gold = await read(csv({ date, Gold: compound(a, 1470), Return: a }));
    expect(gold.purpose).toBe('market');
  });

  it('has no benchmark in a holding that is named after its asset', async () => {
    const AAPL = compound(b, 9000).map((value, row) => (row % 100 < 30 ? 0 : value));
    expect(rolesOf(await read(csv({ date, AAPL, equity }))).AAPL).toBe('auxiliary');
  });

  it('is a sum where the steps keep one size however high it climbs', async () => {
    const EquityR = runningSum([4.38, ...a.map((value) => (value < 0 ? -1 : 2.5 + 100 * value))]);
    expect((await read(csv({ EquityR }))).kind).toBe('pnl');
  });

  it('is a sum of returns where "kind" says so', async () => {
    const summed = await read(csv({ date, cum_ret: runningSum(a) }), { kind: 'returns' });
    expectClose(valuesOf(summed, 'cum_ret').slice(-299), a.slice(1));
  });
});

describe('records', () => {
  const [entry_date, exit_date] = [date.slice(0, 40), date.slice(1, 41)];
  const entry = compound(a, 37);
  const exit = entry.map((price, row) => price * (1 + b[row]));
  const pnl = plus(exit, times(entry, -1));
  const long = entry_date.map(() => 'long');

  it.each<[string, Columns]>([
    ['Gewinn', { Datum: exit_date, Richtung: long, Einstieg: entry, Ausstieg: exit, Gewinn: pnl }],
    ['pips', { entry_date, exit_date, take_profit: times(entry, 1.05), pips: pnl }],
    ['return', { entry_date, exit_date, entry_price: entry, exit_price: exit }],
    [
      'pnl net of fee',
      {
        entry_date,
        exit_date,
        pnl,
        fee: pnl.map(() => 0.1),
        balance: runningSum(pnl.map((x) => x - 0.1)).map((x) => 1000 + x),
      },
    ],
  ])('are trades, measured by %s', async (name, columns) => {
    const trades = await read(csv(columns));
    expect([trades.unit, namesOf(trades)]).toEqual(['trade', [name]]);
  });

  it('are no trials where they are the whole sample and its regimes', async () => {
    const regimes = 'Period,Return,Sharpe\nFull sample,0.1,0.7\nBull,0.3,2.1\nBear,-0.1,-0.6\n';
    expect((await attempt(regimes)).status).toBe('declined');
  });

  it('leave out an index beside rules with capital names', async () => {
    const rules = ',SMA,RSI,SPY\nSharpe,0.6,0.8,1.3\nMax Drawdown,-0.2,-0.2,-0.3\n';
    expect((await read(rules)).trialTable?.rows).toHaveLength(2);
  });

  it('count the trials that a lone best figure beat', async () => {
    expect((await read('best_sharpe,n_trials\n1.8,200\n')).trialTable?.pruned).toBe(199);
  });

  it('do not take a swept number of days for the length of the test', async () => {
    const n_days = [20, 40, 60, 20, 40, 60];
    const grid = csv({ n_days, thr: [1, 1, 1, 2, 2, 2], sharpe: times(a.slice(0, 6), 50) });
    expect((await read(grid)).trialTable?.years).toBeNull();
  });

  it('are trades where the side is 1 or −1', async () => {
    const columns = {
      entry_date,
      exit_date,
      side: c.slice(0, 40).map((value) => (value < 0 ? -1 : 1)),
      entry_price: entry,
      exit_price: exit,
    };
    expect((await read(csv(columns))).unit).toBe('trade');
  });
});

describe('no backtest', () => {
  const close = compound(a, 7503);
  const open = [7500, ...close.slice(0, -1)];
  const beyond = (pick: typeof Math.max, by: number) =>
    close.map((price, row) => pick(price, open[row]) + by * (1 + Math.abs(b[row])));

  it('is in bars whose columns have no names', async () => {
    const columns = {
      date,
      x1: open,
      x2: beyond(Math.max, 9),
      x3: beyond(Math.min, -9),
      x4: close,
    };
    expect((await read(csv(columns))).purpose).toBe('market');
  });

  it("is in a ratio from a company's accounts", async () => {
    const outcome = await attempt(
      csv({ date, debt_to_equity: compound(a, 1.7), roa: compound(b, 0.1) }),
    );
    expect(outcome.status === 'read' && outcome.backtest.purpose).not.toBe('backtest');
  });
});

it('reads a portfolio alone beside its holdings and itself in percent', async () => {
  const mean = times(plus(a, b), 0.5);
  const columns = { portfolio_return: mean, pick_return_1: a, pick_return_2: b };
  const backtest = await read(csv({ date, ...columns, portfolio_return_pct: times(mean, 100) }));
  expect(namesOf(backtest)).toEqual(['portfolio_return']);
});

it('takes no column of losses alone for a rival of the returns', async () => {
  const down = a.map((value) => (value < 0 ? value : ''));
  expect(namesOf(await read(csv({ date, ret: a, down })))).toEqual(['ret']);
});

it('reads an account with its open positions, and not beside it', async () => {
  const unrealized_pnl = times(b, 5000);
  const columns = { date, equity, unrealized_pnl, total_equity: plus(equity, unrealized_pnl) };
  expect(namesOf(await read(csv(columns)))).toEqual(['total_equity']);
});

it('takes no running peak for a trial, whatever its name', async () => {
  const best = equity.map((_, row) => Math.max(...equity.slice(0, row + 1)));
  const backtest = await read(csv({ date, equity, equity_record: best }));
  expect(backtest.others).toMatchObject([{ reason: 'it is the running peak of equity' }]);
});

describe('a savings plan', () => {
  let value = 0;
  const account = a.map((gain) => (value = value * (1 + gain) + 500));
  const changes = account.map((level, row) => (row ? level / account[row - 1] - 1 : ''));

  it.each([
    ['under any name', { sparrate: a.map(() => 500) }],
    ['as a running total', { principal: a.map((_, row) => 500 * (row + 1)) }],
    ['beside returns that count them', { cash_in: a.map(() => 500), daily_return: changes }],
  ])('loses its deposits %s', async (_, more) => {
    const backtest = await read(csv({ date, total_value: account, ...more }));
    expectClose(valuesOf(backtest, 'total_value').slice(1), a.slice(1));
  });

  it('loses them though it is ruined in the end', async () => {
    let level = 100_000;
    const ruined = a.map((gain) => (level = level * (1 + gain) + 500)).with(-1, 0);
    const backtest = await read(
      csv({ date, equity: ruined, deposit: a.map(() => 500).with(-1, 0) }),
    );
    expectClose(valuesOf(backtest, 'equity').slice(1), a.with(-1, -1).slice(1));
  });

  it('loses monthly sums that are small beside the moves of the account', async () => {
    const paid = a.map((_, row) => (row % 21 === 20 ? 2000 : 0));
    let level = 100_000;
    const saved = a.map((gain, row) => (level = level * (1 + gain) + paid[row]));
    const backtest = await read(csv({ date, equity: saved, extra: paid }));
    expectClose(valuesOf(backtest, 'equity').slice(1), a.slice(1));
  });

  it('is asked about where no column has its deposits', async () => {
    let level = 1000;
    const saved = a.map((gain, row) => (level = level * (1 + gain) + (row % 10 === 9 ? 150 : 0)));
    const { problems } = await read(csv({ date, equity: saved }));
    expect(problems[0].message).toMatch(/keeps jumping by about 1[45]\d/);
  });

  it('is not found in a whole number that explains nothing', async () => {
    const backtest = await read(csv({ date, equity, lot: a.map(() => 100) }));
    expectClose(valuesOf(backtest, 'equity').slice(1), a.slice(1));
  });
});

describe('a year of monthly totals', () => {
  const steps = [0, 5.9, 4.1, 2.5, -1.2, 6.3, 3.4, -2.8, 4.4, 1.9, -0.7, 3.1, 2.2];
  const how = { name: 'backtest.csv' };

  it('is not taken for returns, and the reader asks', async () => {
    const backtest = await read(csv({ date: monthEnds(13), trend: runningSum(steps) }), how);
    expect(backtest.problems[0].message).toContain('wander like a running total');
  });

  it('is not found in returns that start with a zero', async () => {
    const backtest = await read(csv({ date: monthEnds(13), trend: steps }), how);
    expectClose(valuesOf(backtest, 'trend'), times(steps, 0.01));
  });
});

describe('a lone NAV', () => {
  const nav = compound(a, 37.41);

  it.each([
    ['120841.csv', {}, 'market'],
    ['data.csv', { scheme_code: a.map(() => 120841) }, 'market'],
    ['data.csv', {}, 'backtest'],
  ])('in %s, case %#', async (name, more, purpose) => {
    expect((await read(csv({ date, nav, ...more }), { name })).purpose).toBe(purpose);
  });
});

it("the market's return, held long or short, is a strategy under any name", async () => {
  const timed = a.map((move, row) => (b[row] < 0 ? -move : move));
  const text = csv({ date, Close: compound(a, 57), 'daily.returns': a, 'daily.returns.1': timed });
  expect(namesOf(await read(text))).toEqual(['daily.returns.1']);
});

it("an agent's account is read beside its rewards, without dates", async () => {
  const text = csv({
    portfolio_value: equity,
    raw_reward: times(c, 100),
    shaped_reward: times(b, 99),
  });
  expect(namesOf(await read(text))).toEqual(['portfolio_value']);
});

describe('a book in money', () => {
  const [first, second] = [times(a, 1000), times(b, 1000)];
  const pnl = plus(first, second);
  const fee = date.map((_, row) => (row % 3 ? 0 : 4));
  const net = plus(pnl, times(fee, -1));
  const account = runningSum(net).map((sum) => 1000 + sum);

  it('has no trials in the legs that add up to its profit before costs', async () => {
    const text = csv({ date, asset_1_pnl: first, asset_2_pnl: second, pnl, fee, net_pnl: net });
    expect(namesOf(await read(text))).toEqual(['net_pnl']);
  });

  it('is read once where its profit is there in percent too', async () => {
    const text = csv({ date, pnl: times(a, 10), pnl_pct: plus(a, times(b, 0.01)) });
    expect(namesOf(await read(text))).toEqual(['pnl_pct']);
  });

  it.each(['Cash Balance', 'Balance'])(
    'is its %s, where that pays costs which the profit omits',
    async (name) => {
      expect(namesOf(await read(csv({ date, pnl, [name]: account })))).toEqual([name]);
    },
  );

  it('is its balance where every row pays a large cost, but not where round sums leave it', async () => {
    const paying = (costAt: (row: number) => number) =>
      runningSum(pnl.map((gain, row) => gain - costAt(row))).map((sum) => 9000 + sum);
    expect(namesOf(await read(csv({ date, pnl, balance: paying(() => 1.5) })))).toEqual([
      'balance',
    ]);
    const [large, balance] = [
      times(pnl, 50),
      times(
        paying((row) => (row % 20 ? 0 : 20)),
        50,
      ),
    ];
    expect(namesOf(await read(csv({ date, pnl: large, balance })))).toEqual(['pnl']);
  });

  it('is not rebuilt by a few large sums among zeros', async () => {
    const premium = date.map((_, row) => (row % 25 ? 0 : 2000.5));
    expect(namesOf(await read(csv({ date, equity, premium })))).toEqual(['equity']);
  });

  it('is its profit, where the cash moves with purchases', async () => {
    expect(namesOf(await read(csv({ date, pnl, cash: compound(c, 1000) })))).toEqual(['pnl']);
  });
});

it("Bloomberg's equities are prices, and an ETF beside strategies is a benchmark", async () => {
  const prices = { '000333 CH Equity': compound(a, 41.2), 'AC* MM Equity': compound(b, 173) };
  expect((await read(csv({ date, ...prices }))).purpose).toBe('market');
  const backtest = await read(csv({ date, 'Low-Beta Only': a, 'BTAL ETF': b }));
  expect(rolesOf(backtest)).toEqual({ 'BTAL ETF': 'benchmark' });
});

it('an account that never moved has one finding, whatever its dates', async () => {
  const days = [date[0], ...date];
  const { problems } = await read(csv({ date: days, equity: days.map(() => 5000) }), {
    insist: true,
  });
  expect(problems.map(({ code }) => code)).toEqual(['constant-series']);
});

it('a ledger of orders has one account, and not one for each symbol', async () => {
  const orders = {
    date: date.flatMap((day) => [day, day]),
    ticker: date.flatMap((_, row) => [`S${row % 5}`, `T${row % 3}`]),
    action: date.flatMap(() => ['BUY', 'SELL']),
    shares: date.flatMap(() => [3, 7]),
    cash: cash.flatMap((left) => [left, left]),
    total_value: equity.flatMap((level) => [level, level]),
  };
  expect(namesOf(await read(csv(orders)))).toEqual(['total_value']);
});

it('what never loses is no rival of a result that does', async () => {
  const [wins, pnl] = [times(a.map(Math.abs), 900), times(b, 1000)];
  expect(namesOf(await read(csv({ date, net_profit_rs: wins, net_pnl_rs: pnl })))).toEqual([
    'net_pnl_rs',
  ]);
});

it('an account may be named after an indicator, unless the account stands beside it', async () => {
  const seldom = compound(
    a.map((value, row) => (row > 60 && row % 40 < 3 ? value : 0)),
    10_000,
  );
  const held = compound(b, 10_000);
  expect(namesOf(await read(csv({ date, equity_rsi: seldom, aapl_buy_hold: held })))).toEqual([
    'equity_rsi',
  ]);
  const smoothed = average.map((level) => level || 10_000);
  expect(namesOf(await read(csv({ date, equity, equity_macd: smoothed })))).toEqual(['equity']);
});

it.each([
  ['backtest_results.csv', ['BRK-B', 'SPMO', 'MTUM', 'QUAL']],
  ['equity.csv', ['RTY.Index_x', 'MXEA.Index']],
])('prices in %s are market data all the same', async (name, symbols) => {
  const prices = symbols.map((symbol, i) => [symbol, compound([a, b, c][i % 3], 37.3 * 3 ** i)]);
  const { purpose } = await read(csv({ date, ...Object.fromEntries(prices) }), { name });
  expect(purpose).toBe('market');
});

it.each([{}, { episode_sharpes: c.map((value) => 90 * value) }])(
  "the episodes of an agent's training are no backtest (%#)",
  async (more) => {
    const log = { episode_rewards: a, episode_returns: times(b, 10), ...more };
    expect((await attempt(csv(log), { name: 'metrics.csv' })).status).toBe('declined');
  },
);
