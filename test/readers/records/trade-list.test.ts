import { describe, expect, it } from 'vitest';
import { expectClose } from '../../support/assertions';
import { backtestIn, open, textAt } from '../../support/result-files';
import { BACKTESTING_PY_TRADES } from '../../support/tool-files';

const list = (...rows: string[]) =>
  ['symbol,entry_time,exit_time,gross_pnl,net_pnl', ...rows].join('\n');

describe('lists of trades', () => {
  it("reads backtesting.py's ReturnPct as a fraction, in order of closing", async () => {
    const backtest = await backtestIn('t.csv', BACKTESTING_PY_TRADES);
    expect(backtest).toMatchObject({
      format: 'backtesting.py trades',
      unit: 'trade',
      periodsPerYear: null,
    });
    expectClose(backtest.series[0].values, [0.1, 0.05, -0.2]);
    expect(backtest.notes.join(' ')).toContain('per trade and not annual');
  });

  it('gives the same figures whatever the letter case', async () => {
    const { series } = await backtestIn('t.csv', BACKTESTING_PY_TRADES.toUpperCase());
    expectClose(series[0].values, [0.1, 0.05, -0.2]);
  });

  it('starts daily returns at the first entry, and keeps idle weekdays', async () => {
    const { series, periodsPerYear } = await backtestIn('t.csv', BACKTESTING_PY_TRADES, {
      capital: 1000,
    });
    expect(periodsPerYear).toBe(252);
    expectClose(series[0].values, [0, 0.1, 0.05, 0, -220 / 1155]);
  });

  const TWO_TRADES = ['A,2024-03-06,2024-03-07,11,10', 'A,2024-03-07,2024-03-08,-4,-5'];

  it.each(['net_pnl_sek', 'PnL (HKD)', 'pnl_after_fees', 'Gain/Loss', 'Profit in BRL'])(
    'prefers %s to the gross profit',
    async (name) => {
      const { series } = await backtestIn('t.csv', list(...TWO_TRADES).replace('net_pnl', name));
      expectClose(series[0].values, [10, -5]);
    },
  );

  it.each([
    ['gross_pnl,size', /gross_pnl is before costs/],
    ['pnl,commission', /commission is not subtracted/],
  ])('says what it does about costs, given %s', async (names, note) => {
    const text = list(...TWO_TRADES).replace('gross_pnl,net_pnl', names);
    expect((await backtestIn('t.csv', text)).notes.join(' ')).toMatch(note);
  });

  it('takes a profit under an unknown name, and the steps of a running total', async () => {
    const profits = Array.from({ length: 24 }, (_, i) => ((i * 7) % 11) - 3);
    const listOf = (values: number[]) =>
      [
        'entry_time,exit_time,entry_price,exit_price,total_pnl',
        ...values.map((value, i) => `2024-03-${i + 1},2024-03-${i + 2},50,51,${value}`),
      ].join('\n');
    const { unit, series } = await backtestIn('t.csv', listOf(profits));
    expect(unit).toBe('trade');
    expectClose(series[0].values, profits);
    let total = 0;
    const running = await backtestIn('t.csv', listOf(profits.map((profit) => (total += profit))));
    expectClose(running.series[0].values, profits);
  });

  it('counts every day when trades close at weekends', async () => {
    const text = list('BTC,2024-03-08,2024-03-09,11,10', 'BTC,2024-03-09,2024-03-11,-4,-5');
    const { series, periodsPerYear } = await backtestIn('t.csv', text, { capital: 90 });
    expect(periodsPerYear).toBe(365);
    expectClose(series[0].values, [0, 1 / 9, 0, -0.05]);
  });

  it('prefers net profit, and leaves out totals and open trades but marks bad cells', async () => {
    const text = list(
      'A,2024-03-04,2024-03-05,11,10',
      'A,2024-03-05,2024-03-06,3,oops',
      'A,2024-03-06,2024-03-07,-4,-5',
      'A,2024-03-07,,9,9',
      'Total,,,19,14',
    );
    const { series, problems } = await backtestIn('t.csv', text);
    expectClose(series[0].values, [10, -5]);
    expect(problems.map(({ range }) => textAt(text, range))).toEqual(['oops']);
  });

  it("lines up vectorbt's trades of several columns as profit per day", async () => {
    const text = `Exit Trade Id,Column,Entry Timestamp,Exit Timestamp,PnL,Return,Status
0,a,2024-03-04,2024-03-05,10,0.1,Closed
1,a,2024-03-05,2024-03-07,-4,-0.04,Closed
2,b,2024-03-05,2024-03-06,7,0.07,Closed
3,b,2024-03-06,2024-03-07,99,0.9,Open`;
    const { series, kind } = await backtestIn('t.csv', text);
    expect(kind).toBe('pnl');
    expectClose(
      series.map(({ values }) => values),
      [
        [0, 10, 0, -4],
        [0, 0, 7, 0],
      ],
    );
  });

  it("pools vectorbt's trades where its columns are symbols", async () => {
    const text = `Exit Trade Id,Column,Entry Timestamp,Exit Timestamp,PnL
0,BTCUSDT,2024-03-04,2024-03-05,10
1,BTCUSDT,2024-03-05,2024-03-07,-4
2,ETHUSDT,2024-03-05,2024-03-06,7`;
    const { series } = await backtestIn('t.csv', text);
    expectClose(
      series.map(({ values }) => values),
      [[10, 7, -4]],
    );
  });

  it('reads trades that a script saved inside a JSON object', async () => {
    const trades = [2.5, -1.5, 4].map((pnl_pct, i) => ({
      entry_price: 5,
      exit_price: 6,
      exit_date: `2024-03-0${i + 4}`,
      pnl_pct,
    }));
    const { series } = await backtestIn('backtest.json', JSON.stringify({ symbol: 'A', trades }));
    expectClose(series[0].values, [0.025, -0.015, 0.04]);
  });

  it('does not take sales for trades', async () => {
    const text =
      'customer,open_date,close_date,profit\nA,2024-03-04,2024-03-05,10\nB,2024-03-05,2024-03-08,25\n';
    expect((await open('deals.csv', text)).status).toBe('declined');
  });
});
