import { describe, expect, it } from 'vitest';
import { COMPANIONS } from '../../../server/src/readers/words/companions';
import { RESULTS } from '../../../server/src/readers/words/results';
import { SUBJECTS } from '../../../server/src/readers/words/subjects';
import {
  attempt,
  type Columns,
  compound,
  csv,
  namesOf,
  noise,
  read,
  rolesOf,
  runningSum,
  tradingDays,
} from './fixtures';

const N = 80;
const date = tradingDays(N);
const [a, b, c, d] = [1, 2, 3, 4].map((seed) => noise(N, seed));

describe('a column that says it is a strategy, and behaves like one', () => {
  const lists = [
    ...Object.values(COMPANIONS),
    RESULTS.price,
    SUBJECTS.relative,
    SUBJECTS.foreign,
    SUBJECTS.marketIndex,
  ];
  const words = lists.flatMap((list) => list.split(',', 1).map((word) => word.trim()));

  it.each<[string, number[], Columns]>([
    ['alone', a, {}],
    ['beside another', a, { trend: b }],
    ['beside another and a benchmark', a, { trend: b, benchmark: c }],
    [
      'beside plain returns and a position',
      a,
      { returns: b, position: c.map((v) => Number(v > 0)) },
    ],
    ['beside a price', a, { close: compound(b, 37) }],
    ['as a curve beside a price', compound(a), { close: compound(b, 37) }],
    ['as a curve beside others', compound(a), { trend: compound(b), benchmark: compound(c) }],
  ])('is a trial %s, whatever else its name says', async (_, values, company) => {
    const dropped: string[] = [];
    for (const name of words.map((word) => `${word}_Strategy`)) {
      const reading = await attempt(csv({ date, [name]: values, ...company }));
      const backtest = reading.status === 'read' ? reading.backtest : undefined;
      if (backtest?.purpose !== 'backtest' || !namesOf(backtest).includes(name)) dropped.push(name);
    }
    expect(dropped).toEqual([]);
  });

  it.each(['rsi_return', 'strategy_macd', 'relative_momentum', 'strategy_log_return'])(
    'may be named %s',
    async (name) => {
      const backtest = await read(csv({ date, [name]: a, sma_return: b, benchmark: c }));
      expect(namesOf(backtest)).toEqual([name, 'sma_return']);
    },
  );

  it('is still told from its own signal', async () => {
    const text = csv({ date, strategy_return: a, strategy_signal: b });
    expect(namesOf(await read(text))).toEqual(['strategy_return']);
  });

  it('is still told from its own excess return', async () => {
    const excess = a.map((value, row) => value - b[row]);
    const text = csv({ date, return_strategy: a, benchmark: b, excess_return_strategy: excess });
    expect(namesOf(await read(text))).toEqual(['return_strategy']);
  });
});

it('reads a portfolio in a file that is named after its one asset', async () => {
  const text = csv({ date, value: compound(a, 1e5), price: compound(b, 37), daily_return: a });
  expect((await read(text, { name: 'aapl_portfolio.csv' })).purpose).toBe('backtest');
});

describe('an equal-weight portfolio', () => {
  it('is a benchmark beside 60/40', async () => {
    const backtest = await read(csv({ date, Dynamic: a, '60_40': b, EqualWeight: c }));
    expect(namesOf(backtest)).toEqual(['Dynamic']);
  });

  it('is a baseline beside a named strategy', async () => {
    const backtest = await read(csv({ date, Regime_Strategy: a, Equal_Weight: b }));
    expect(namesOf(backtest)).toEqual(['Regime_Strategy']);
    expect(rolesOf(backtest)).toEqual({ Equal_Weight: 'benchmark' });
  });

  it('is a baseline in a table of trials too', async () => {
    const text = csv({
      name: ['Tilt Strategy', 'Equal Weight'],
      sharpe: [0.7, 0.9],
      cagr: [0.1, 0.2],
    });
    expect((await read(text)).trialTable!.rows.map(({ name }) => name)).toEqual(['Tilt Strategy']);
  });

  it.each([
    ['equal_weight', 'risk_parity'],
    ['Equal Weight Portfolio', 'Tangency Portfolio'],
  ])('is a trial as %s beside %s', async (x, y) => {
    expect(namesOf(await read(csv({ date, [x]: a, [y]: b })))).toEqual([x, y]);
  });
});

describe('no backtest', () => {
  it.each([1, 100])(
    'is made of changes in the VIX beside assets, at a scale of %i',
    async (scale) => {
      const change = d.map((value) => scale * value);
      const VIX = runningSum(change).map((value) => 30 + value);
      const text = csv({ date, TLT_ret: a, GLD_ret: b, SPY_ret: c, VIX_change: change, VIX });
      expect((await read(text)).purpose).toBe('market');
    },
  );

  it('is made of a grid of scenarios', async () => {
    const text = csv({
      spot_shock: a.map((_, row) => (Math.floor(row / 12) - 5) / 50),
      days_ahead: a.map((_, row) => row % 12),
      portfolio_pnl: a.map((value) => 1e4 * value),
    });
    expect(await attempt(text, { insist: true })).toMatchObject({ status: 'declined' });
  });
});
