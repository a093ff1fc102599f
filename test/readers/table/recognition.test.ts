import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { isResultFileName } from '../../../server/src/readers';
import { hasShared, SHARED } from '../../support/shared';
import {
  attempt,
  type Columns,
  compound,
  csv,
  everyDay,
  monthEnds,
  namesOf,
  noise,
  read,
  rolesOf,
  runningSum,
  tradingDays,
} from './fixtures';

const N = 240;
const [days, weekdays, months] = [everyDay(N), tradingDays(N), monthEnds(N)];
const seconds = days.map((_, i) => new Date(1.7e12 + 1000 * i).toISOString());
const ids = days.map((_, i) => i + 1);
const around = (mean: number, sd: number, seed: number) => noise(N, seed, sd, mean);
const counts = (mean: number, seed: number) => around(mean, mean / 4, seed).map(Math.round);
const seasonal = (mean: number, swing: number, seed: number) =>
  around(mean, swing / 8, seed).map((value, i) => value + swing * Math.sin(i / 58));
const cycle = (...words: string[]) => ids.map((id) => words[id % words.length]);
const walk = (start: number, seed: number) => compound(noise(N, seed), start);

const ORDINARY: Record<string, Columns> = {
  customers: {
    id: ids,
    name: ids.map((id) => `Customer ${id}`),
    joined: days,
    balance: around(500, 200, 1),
  },
  sales: {
    date: days,
    units: counts(40, 1),
    revenue: around(900, 200, 2),
    returns: counts(4, 3),
    profit: around(50, 90, 4),
  },
  shop: {
    date: days,
    orders: counts(40, 1),
    returns: counts(4, 3),
    return_rate: around(0.1, 0.02, 5),
  },
  weather: {
    date: days,
    temp: seasonal(8, 12, 1),
    pressure: seasonal(1013, 9, 2),
    rain: around(0, 3, 3).map(Math.abs),
  },
  anomalies: { month: months, anomaly: around(0, 0.1, 1) },
  'sensor readings': {
    timestamp: seconds,
    x: around(0, 0.02, 1),
    y: around(0, 0.02, 2),
    z: around(0, 0.02, 3),
  },
  'daily drift': { date: days, sensor_1: around(0, 0.01, 1), sensor_2: around(0, 0.01, 2) },
  heating: { time: seconds, supply: seasonal(60, 5, 1), return: seasonal(40, 5, 2) },
  'a log': {
    time: seconds,
    level: cycle('INFO', 'WARN'),
    ms: counts(120, 1),
    bytes: counts(9000, 2),
  },
  training: { epoch: ids, loss: ids.map((id) => 2 / id), accuracy: ids.map((id) => 1 - 1 / id) },
  episodes: { episode: ids, return: around(20, 60, 1), length: counts(200, 2) },
  'a bank statement': {
    date: days,
    description: cycle('rent', 'food'),
    amount: around(0, 60, 1),
    balance: runningSum(around(0, 60, 1)).map((v) => v + 5000),
  },
  'a mortgage': {
    month: months,
    balance: ids.map((id) => 3e5 - 900 * id),
    equity: ids.map((id) => 5e4 + 900 * id),
    interest: ids.map((id) => 1000 - 3 * id),
  },
  'body weight': { date: days, kg: around(80, 0.4, 1) },
  followers: { date: days, total: runningSum(counts(50, 1)).map((v) => v + 1000) },
  inflation: {
    month: months,
    cpi_change: around(0.002, 0.003, 1),
    gdp_growth: around(0.002, 0.005, 2),
  },
  vectors: { v1: around(0, 0.05, 1), v2: around(0, 0.05, 2), v3: around(0, 0.05, 3) },
  stations: {
    date: ids.map((id) => days[id >> 1]),
    station: cycle('A', 'B'),
    value: around(0, 0.01, 1),
  },
  'portfolio weights': {
    date: weekdays,
    AAA: around(0.5, 0.05, 1),
    BBB: around(0.3, 0.05, 2),
    CCC: around(0.2, 0.05, 3),
  },
  'river levels': { date: days, north: seasonal(3, 1, 1), south: seasonal(2, 1, 2) },
  settings: { key: ids.map((id) => `option_${id}`), value: around(0, 0.01, 1) },
  'logged losses': {
    time: seconds,
    loss: compound(noise(N, 1, 0.01, -0.005), 1),
    val_loss: compound(noise(N, 2, 0.01, -0.005), 1),
  },
  'logged rewards': { time: seconds, return: around(10, 50, 1), reward: around(0, 1, 2) },
  channels: { date: days, ch0: around(0, 0.03, 1), ch1: around(0, 0.03, 2) },
  'undated axes': { x: around(0, 0.01, 1), y: around(0, 0.01, 2), z: around(0, 0.01, 3) },
  'undated coordinates': { x1: around(0, 0.01, 1), x2: around(0, 0.01, 2) },
  features: { date: weekdays, feature_0: around(0, 1, 1), feature_1: around(0, 1, 2) },
  components: { date: weekdays, PC1: around(0, 2, 1), PC2: around(0, 1, 2) },
  'statistics of returns': {
    '': ['count', 'mean', 'std', 'min', '25%', '50%', '75%', 'max'],
    returns: [300, 0.0004, 0.01, -0.03, -0.006, 0.0003, 0.007, 0.03],
  },
  'monthly profit': { month: months, profit: around(2000, 3000, 1) },
};

describe('tables that are no backtest', () => {
  it.each(Object.keys(ORDINARY))('declines %s', async (name) => {
    expect(await attempt(csv(ORDINARY[name]))).toMatchObject({ status: 'declined' });
  });

  it.each(['customers', 'sales', 'weather', 'a bank statement', 'settings'])(
    'declines %s even when asked, until the kind is set',
    async (name) => {
      const text = csv(ORDINARY[name]);
      expect(await attempt(text, { insist: true })).toMatchObject({
        status: 'declined',
        reason: expect.stringContaining('"kind"'),
      });
      expect(await attempt(text, { kind: 'returns' })).toMatchObject({ status: 'read' });
    },
  );

  it('declines a log of many users without making a table of them', async () => {
    const rows = Array.from(
      { length: 60_000 },
      (_, i) => `${1.7e9 + Math.floor(i / 1000) * 1000 + (i < 2000 ? 0 : i % 500)},u${i % 9973},3`,
    );
    expect(await attempt(`time,who,amount\n${rows.join('\n')}`)).toMatchObject({
      status: 'declined',
    });
  });

  it('declines what a backtest saves beside its results, by the name of the file', async () => {
    const text = csv({ date: weekdays, a: around(0, 0.02, 1), b: around(0, 0.02, 2) });
    for (const name of ['portfolio_weights.csv', 'strategy_signals.csv', 'ic_monthly.csv']) {
      expect(await attempt(text, { name })).toMatchObject({ status: 'declined' });
      expect(namesOf(await read(text, { name, insist: true }))).toEqual(['a', 'b']);
    }
    expect(namesOf(await read(text, { name: 'returns_by_weights.csv' }))).toEqual(['a', 'b']);
    const net = csv({ date: weekdays, net_return: noise(N, 1) });
    expect(namesOf(await read(net, { name: 'predictions.csv' }))).toEqual(['net_return']);
    const sweep = csv({ date: weekdays, sma_5: noise(N, 1), sma_9: noise(N, 2) });
    expect(namesOf(await read(sweep, { name: 'signals.csv' }))).toEqual(['sma_5', 'sma_9']);
    const heatmap = 'fast,50,100\n5,0.6,0.5\n10,0.7,0.6\n20,0.8,0.7\n40,0.7,0.8\n';
    expect(await attempt(heatmap, { name: 'sweep.csv' })).toMatchObject({ status: 'declined' });
    const curves = csv({ date: weekdays, a: walk(100, 1), b: walk(100, 2) });
    expect((await read(curves, { name: 'prices.csv' })).purpose).toBe('market');
  });

  it('declines rolling figures of which one starts near zero', async () => {
    const [a, b, c] = [0, 1, 2].map((seed) => {
      const totals = runningSum(noise(N, seed));
      const middle = (Math.min(...totals) + Math.max(...totals)) / 2;
      return seed === 0 ? totals : totals.map((total, row) => total - middle + 0.5 - row / N);
    });
    expect(await attempt(csv({ date: weekdays, a, b, c }), { name: 'backtest.csv' })).toMatchObject(
      { status: 'declined' },
    );
  });

  it('reads undated numbers when asked, or when the name of the file speaks for them', async () => {
    const text = csv(ORDINARY.vectors);
    for (const how of [{ insist: true }, { periods_per_year: 12 }, { name: 'backtest.csv' }]) {
      expect(namesOf(await read(text, how))).toEqual(['v1', 'v2', 'v3']);
    }
  });
});

describe('a table of features', () => {
  const small = (seed: number) => around(0, 0.01, seed);

  it.each<[string, Columns]>([
    ['what came next', { forward_return_5d: small(1), forward_return_10d: small(2) }],
    ["the market's past", { prior_5d_SPY_return: small(1), surprise: counts(50, 2) }],
    ['the returns of funds', { SPY_ret: small(1), HYG_ret: small(2), UUP_ret: small(3) }],
    ['the skill of forecasts', { ridge_ic: small(1), lasso_ic: small(2) }],
    ['moving averages', { ema20: walk(137, 1), sma20: walk(61, 2), range: counts(50, 3) }],
    [
      'one unnamed gauge among many',
      {
        trend: small(1),
        state: cycle('up', 'down'),
        prob: around(0.5, 0.1, 2),
        rsi: counts(50, 3),
      },
    ],
  ])('is no backtest for holding %s', async (_, columns) => {
    const reading = await attempt(csv({ date: weekdays, ...columns }));
    expect(reading.status === 'read' && reading.backtest.purpose).not.toBe('backtest');
  });

  it('lends no count or ratio near 1 to the trials', async () => {
    const symbols = ids.map((id) => (id % 17 === 0 ? 2 : 1));
    const columns = { date: weekdays, ret: small(1), symbols, volume_ratio: around(1, 0.1, 2) };
    expect(namesOf(await read(csv(columns)))).toEqual(['ret']);
  });
});

describe('purpose', () => {
  it.each<[string, string, Columns]>([
    [
      'backtest',
      'returns under any names',
      { when: days, foo: around(0, 0.03, 1), bar: around(0, 0.03, 2) },
    ],
    ['backtest', 'monthly percent', { month: months, foo: around(1, 4, 1), bar: around(1, 4, 2) }],
    [
      'backtest',
      'curves from a common start',
      { date: days, foo: walk(1000, 1), bar: walk(1000, 2) },
    ],
    [
      'backtest',
      'a balance beside a drawdown',
      { date: days, balance: walk(977, 1), drawdown: around(0, 0.01, 2).map(Math.abs) },
    ],
    [
      'backtest',
      'an equity curve beside prices',
      { date: days, close: walk(37, 1), equity: walk(1e4, 2) },
    ],
    [
      'market',
      'bars',
      {
        Date: days,
        Open: walk(37, 1),
        High: walk(38, 1),
        Low: walk(36, 1),
        Close: walk(37.5, 2),
        Volume: counts(1e6, 3),
      },
    ],
    [
      'market',
      'prices by ticker',
      {
        Date: weekdays,
        AAA: walk(37, 1),
        BBB: walk(212, 2),
        COST: walk(95, 3),
        DD: walk(61, 4),
        EEE: walk(8, 5),
      },
    ],
    [
      'market',
      'a price and its own returns',
      { Date: weekdays, Close: walk(37, 1), Return: noise(N, 1) },
    ],
    [
      'backtest',
      'curves a day after their start',
      { date: weekdays, foo: walk(100.7, 1), bar: walk(99.1, 2) },
    ],
    [
      'market',
      'exchange rates near 1',
      { date: weekdays, EURUSD: walk(1.01, 1), USDCHF: walk(0.99, 2) },
    ],
    [
      'backtest',
      'a strategy with a word of another field',
      { date: days, all_weather: around(0, 0.01, 1) },
    ],
    [
      'backtest',
      'one such name beside another',
      { date: days, sentiment: around(0, 0.01, 1), foo: around(0, 0.01, 2) },
    ],
    ['backtest', 'curves named A and B', { date: days, A: walk(100.7, 1), B: walk(99.1, 2) }],
    ['backtest', 'numbered curves', { date: weekdays, s0: walk(5321.7, 1), s1: walk(81234.1, 2) }],
    [
      'backtest',
      'curves cut to a later window',
      { date: weekdays, foo: walk(1213.7, 1), bar: walk(871.3, 2), baz: walk(1402.9, 3) },
    ],
    ['backtest', 'one curve named alpha', { date: weekdays, alpha: walk(100.7, 1) }],
    ['backtest', 'undated curves from a round start', { foo: walk(100.7, 1), bar: walk(99.1, 2) }],
    ['backtest', 'undated returns under numbers', { s0: noise(N, 1), s1: noise(N, 2) }],
    [
      'backtest',
      'undated returns under tickers',
      { AAPL: noise(N, 1), MSFT: noise(N, 2), TLT: noise(N, 3) },
    ],
    [
      'backtest',
      'unnamed running totals',
      { date: weekdays, foo: runningSum(noise(N, 1)), bar: runningSum(noise(N, 2)) },
    ],
    ['market', 'yields by tenor', { date: weekdays, '2Y': walk(1.5, 1), '10Y': walk(2.9, 2) }],
    ['market', 'a rate near 1', { date: weekdays, rate: walk(1.01, 1) }],
    ['market', 'prices by name', { date: weekdays, gold: walk(1521.3, 1), oil: walk(61.2, 2) }],
  ])('is %s for %s', async (purpose, _, columns) => {
    expect((await read(csv(columns))).purpose).toBe(purpose);
  });
});

it('knows result files by their extension, in any case', () => {
  const names = ['a.CSV', 'a.tsv', 'a.csv.gz', 'a.Parquet', 'a.zip', 'a.ts', 'csv', 'a.tar.gz'];
  expect(names.filter(isResultFileName)).toEqual(names.slice(0, 5));
});

describe.skipIf(!hasShared)('real data', () => {
  const real = (file: string) =>
    read(readFileSync(path.join(SHARED, 'data', file)), { name: file });

  it('counts every industry as a trial', async () => {
    const backtest = await real('industries5-monthly.csv');
    expect(namesOf(backtest)).toEqual([
      'Consumer',
      'Manufacturing',
      'Technology',
      'Healthcare',
      'Other',
    ]);
    expect(backtest).toMatchObject({ periodsPerYear: 12, problems: [] });
  });

  it('sets the risk-free rate apart from the factors', async () => {
    const backtest = await real('factors-daily.csv');
    expect([namesOf(backtest), rolesOf(backtest)]).toEqual([
      ['MktRF', 'SMB', 'HML', 'UMD'],
      { RF: 'risk-free' },
    ]);
    expect(backtest).toMatchObject({ periodsPerYear: 252, problems: [] });
  });
});
