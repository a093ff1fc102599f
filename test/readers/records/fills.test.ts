import { describe, expect, it } from 'vitest';
import { expectClose } from '../../support/assertions';
import { backtestIn, observed } from '../../support/result-files';
import { csv, hour, irregular, outcomeOf, profit, times } from './fixtures';

const PROFITS = times(12, profit);
const valuesIn = async (text: string) =>
  (await backtestIn('out.csv', text)).series.map(({ values }) => observed(values));

/** A row that opens each trade, and one that closes it. */
const inPairs = (cellsOf: (i: number, closes: boolean) => unknown[]) =>
  times(24, (row) => [hour(irregular(row)), ...cellsOf(row >> 1, row % 2 === 1)]);

describe('fills and deals', () => {
  it('are read by the rows that close a position', async () => {
    const fills = inPairs((i, closes) => [
      closes ? 'sell' : 'buy',
      2,
      100 + i,
      closes ? profit(i) : 0,
    ]);
    expect(await valuesIn(csv('ts,side,qty,price,realized_delta', fills))).toEqual([PROFITS]);
    const deals = inPairs((i, closes) => [closes ? profit(i) : 0]);
    expect(await valuesIn(csv('time,profit', deals))).toEqual([PROFITS]);
  });

  it('take their profits from a running total, and not from a deposit', async () => {
    let total = 0;
    const rows = inPairs((i, closes) => [
      closes ? 'SELL' : 'BUY',
      (total += closes ? profit(i) : 0),
    ]);
    expect(await valuesIn(csv('time,action,cum_pnl', rows))).toEqual([PROFITS]);
    const deals = inPairs((i, closes) => [closes ? 'sell' : 'buy', closes ? profit(i) : 0]);
    expect(
      await valuesIn(csv('time,type,profit', [[hour(-5), 'balance', 5000], ...deals])),
    ).toEqual([PROFITS]);
  });

  it('that share their days are not a series for each symbol', async () => {
    const fills = times(60, (i) => [
      hour(24 * (i >> 2)),
      `S${i % 7}`,
      i % 2 ? 'sell' : 'buy',
      2,
      100 + i,
      i % 2 && profit(i),
    ]);
    expect(await outcomeOf(csv('date,symbol,side,qty,price,pnl', fills), 'out.csv')).toBe('trades');
  });

  it('without a profit are matched into round trips, once that is asked for', async () => {
    const text = csv('time,symbol,side,qty,price,fee', [
      [hour(1), 'A', 'BUY', 10, 100, 1],
      [hour(3), 'B', 'SELL', 5, 50, 1],
      [hour(8), 'A', 'BUY', 10, 104, 1],
      [hour(9), 'A', 'SELL', 15, 110, 1],
      [hour(20), 'B', 'BUY', 5, 52, 1],
      [hour(27), 'A', 'SELL', 5, 90, 1],
      [hour(40), 'A', 'BUY', 10, 95, 1],
    ]);
    const { question } = await backtestIn('out.csv', text);
    const { series } = await backtestIn('out.csv', text, question!.settings[0]);
    expect(observed(series[0].values)).toEqual([250 - 260 - 2, 1650 + 450 - 1000 - 1040 - 4]);
  });

  it('of a position that is never closed are neither trades nor prices', async () => {
    const orders = inPairs((i, closes) => [closes ? 'sell' : 'buy', closes ? 1 : 2, 100 + i]);
    expect(await outcomeOf(csv('time,side,qty,price', orders), 'out.csv')).toBe('declined');
  });

  it('that take turns on a calendar are still fills', async () => {
    const fills = times(24, (i) => [
      hour(24 * i),
      i % 2 ? 'sell' : 'buy',
      2,
      100,
      i % 2 && profit(i),
    ]);
    expect(await outcomeOf(csv('date,side,qty,price,pnl', fills), 'out.csv')).toBe('trades');
  });

  it("are not a shop's orders", async () => {
    const orders = times(30, (i) => [i, hour(irregular(i)), 'north', profit(i)]);
    expect(await outcomeOf(csv('order_id,date,region,profit', orders), 'orders.csv')).not.toBe(
      'trades',
    );
  });
});

describe('trades', () => {
  const ends = (i: number, hours = 1) => [hour(irregular(i)), hour(irregular(i) + hours)];

  it('with prices alone get their returns from them', async () => {
    const rows = [
      [...ends(0), 'long', 100, 110],
      [...ends(1), 'short', 100, 105],
    ];
    expectClose(await valuesIn(csv('entry_time,exit_time,side,entry_price,exit_price', rows)), [
      [0.1, -0.05],
    ]);
  });

  it('have the return that their prices give, whatever its name', async () => {
    const rows = times(12, (i) => [hour(irregular(i)), 100, 100 + profit(i), profit(i), 5 + i]);
    const text = csv('date,buy_price,sell_price,actual_return,predicted_return', rows);
    expectClose(await valuesIn(text), [PROFITS.map((value) => value / 100)]);
  });

  it('are closed when they have an exit, though the status of each was never updated', async () => {
    const rows = times(12, (i) => [...ends(i), 'OPEN', profit(i)]);
    expect(await valuesIn(csv('entry_time,exit_time,status,pnl', rows))).toEqual([PROFITS]);
  });

  it('that overlap are known by a column that says which were won', async () => {
    const profits = times(60, (i) => Math.sin(i / 5) + 0.1);
    const rows = profits.map((value, i) => [hour(24 * i), value, value > 0]);
    expect(await outcomeOf(csv('date,pnl,win', rows), 'trades.csv')).toBe('trades');
  });

  it('that shrink with the account are known by the balance that follows them', async () => {
    let balance = 1000;
    const rows = times(200, (i) => {
      const loss = -0.05 * balance;
      return [...ends(i), loss, (balance += loss)];
    });
    expect(await outcomeOf(csv('entry_time,exit_time,pnl,balance', rows), 'out.csv')).toBe(
      'trades',
    );
  });

  it('that leave in parts count once for each entry', async () => {
    const rows = times(4, (i) => [
      [...ends(i, 1), 0.25, 4 * i + 4],
      [...ends(i, 2), 0.75, -4],
    ]).flat();
    expectClose(await valuesIn(csv('entry_time,exit_time,share,pnl_pct', rows)), [
      [-0.02, -0.01, 0, 0.01],
    ]);
  });

  it('of several settings are rival runs, lined up by their entries', async () => {
    const rows = [3, 9].flatMap((hours) =>
      times(12, (i) => [...ends(i, hours), hours, profit(i * hours + 1)]),
    );
    const { series, problems } = await backtestIn(
      'out.csv',
      csv('entry_time,exit_time,hold,pnl', rows),
    );
    expect(series.map(({ name, values }) => [name, values.length])).toEqual([
      ['hold=3', 12],
      ['hold=9', 12],
    ]);
    expect(problems).toEqual([]);
  });

  it('are one run though the last, closed by the end of the data, are out of order', async () => {
    const rows = times(12, (i) => [
      ...ends(i < 10 ? i : i - 2),
      i < 10 ? 'stop' : 'end',
      profit(i),
    ]);
    expect(await valuesIn(csv('entry_time,exit_time,exit_reason,pnl', rows))).toHaveLength(1);
  });

  it('of one share each are read by their returns, if the shares differ', async () => {
    const kindOf = async (symbols: number) => {
      const rows = times(12, (i) => [
        `S${i % symbols}`,
        100,
        100 + profit(i),
        profit(i),
        profit(i),
      ]);
      return (await backtestIn('out.csv', csv('symbol,entry_price,exit_price,pnl,pnl_pct', rows)))
        .kind;
    };
    expect([await kindOf(1), await kindOf(3)]).toEqual(['pnl', 'percent']);
  });

  it('keep their net profit beside returns that may be gross, however the stakes grow', async () => {
    const rows = times(100, (i) => [...ends(i), (i < 50 ? 10 : 90) * profit(i) - 1, 1, profit(i)]);
    expect(
      (await backtestIn('out.csv', csv('entry_time,exit_time,pnl,fees,return_pct', rows))).kind,
    ).toBe('pnl');
  });

  it.each([
    ['entry_fee,exit_fee', () => [1, 2], 3],
    ['total_fees', (i: number) => [i + 1], 0],
  ])('pay each row of %s only if it is their own', async (header, feesOf, paid) => {
    const rows = times(12, (i) => [...ends(i), 100, 100 + profit(i), 1, profit(i), ...feesOf(i)]);
    const text = csv(`entry_time,exit_time,entry_price,exit_price,qty,pnl,${header}`, rows);
    expectClose(await valuesIn(text), [PROFITS.map((gain) => gain - paid)]);
  });

  it('that were picked for having won get no verdict', async () => {
    const text = csv(
      'entry_time,exit_time,pnl',
      times(12, (i) => [...ends(i), Math.abs(profit(i))]),
    );
    expect(await outcomeOf(text, 'winning_trades.csv')).toBe('declined');
    expect(await outcomeOf(text, 'trades.csv')).toBe('trades');
  });

  it('that are listed as winners and then losers are one run', async () => {
    const all = times(12, (i) => [...ends(i), profit(i) > 0 ? 'up' : 'down', profit(i)]);
    const rows = ['up', 'down'].flatMap((list) => all.filter((row) => row[2] === list));
    expect(await valuesIn(csv('entry_time,exit_time,list,pnl', rows))).toEqual([PROFITS]);
  });

  it('of strategies that take turns, or of several symbols, are one account', async () => {
    const turns = times(12, (i) => [...ends(i), i % 3 ? 'a' : 'b', profit(i)]);
    expect(await valuesIn(csv('entry_time,exit_time,strategy,pnl', turns))).toEqual([PROFITS]);
    const symbols = ['A', 'B'].flatMap((symbol, s) =>
      times(6, (i) => [...ends(i), symbol, s, profit(i + s)]),
    );
    expect(await valuesIn(csv('entry_time,exit_time,symbol,tick_size,pnl', symbols))).toHaveLength(
      1,
    );
  });

  it.each([
    ['pnl', (i: number) => `${profit(i)} ${i % 2 ? 'JPY' : 'USD'}`],
    ['pnl,currency', (i: number) => `${profit(i)},${i % 2 ? 'JPY' : 'USD'}`],
  ])('in two currencies get no verdict (%s)', async (header, cellsOf) => {
    const text = csv(
      `entry_time,exit_time,${header}`,
      times(12, (i) => [...ends(i), cellsOf(i)]),
    );
    expect((await backtestIn('out.csv', text)).question?.message).toContain('mixes currencies');
  });
});

describe('fees beside a profit', () => {
  const FEE = 3;
  const lessFees = (count: number) => PROFITS.map((gross) => gross - count * FEE);
  const exitOf = (i: number) => 500 + profit(i) / 2;

  it.each([0, 1, 2])('of a fill are taken off when it is net of %i of the two', async (taken) => {
    const fills = inPairs((i, closes) =>
      closes ? ['sell', 2, exitOf(i), FEE, lessFees(taken)[i]] : ['buy', 2, 500, FEE, 0],
    );
    const values = await valuesIn(csv('time,side,qty,price,fee,pnl', fills));
    expectClose(values, [lessFees(2)], 1e-9);
  });

  it('lose no trade when the last fills do not match', async () => {
    const fills = inPairs((i, closes) =>
      closes ? ['sell', 2, exitOf(i), FEE, profit(i)] : ['buy', i < 11 ? 2 : 3, 500, FEE, 0],
    );
    const values = await valuesIn(csv('time,side,qty,price,fee,pnl', fills));
    expectClose(values, [lessFees(2)], 1e-9);
  });

  it.each([
    ['commission', 0, 1],
    ['commission', 1, 1],
    ['slippage', 0, 0],
  ])(
    'of a whole trade: with %s taken off %i times, it is read as %i',
    async (name, taken, read) => {
      const trades = times(12, (i) => [
        hour(irregular(i)),
        500,
        exitOf(i),
        2,
        FEE,
        lessFees(taken)[i],
      ]);
      const values = await valuesIn(
        csv(`exit_time,entry_price,exit_price,qty,${name},pnl`, trades),
      );
      expectClose(values, [lessFees(read)], 1e-9);
    },
  );
});

it('takes off a fee in basis points of the position', async () => {
  const trades = times(12, (i) => [hour(irregular(i)), 500, 500 + profit(i) / 2, 2, 30, profit(i)]);
  const values = await valuesIn(csv('exit_time,entry_price,exit_price,qty,fee_bps,pnl', trades));
  expectClose(values, [PROFITS.map((gross) => gross - 3)], 1e-9);
});

describe("a trade's profit, checked against its row", () => {
  const header = 'exit_time,side,entry_price,exit_price,qty';
  const trade = (i: number, gain: number) => [hour(irregular(i)), 'long', 500, 500 + gain, 1];

  it('gets its sign from the prices where losses were written without one', async () => {
    const rows = times(12, (i) => [...trade(i, profit(i)), Math.abs(profit(i))]);
    expect(await valuesIn(csv(`${header},pnl`, rows))).toEqual([PROFITS]);
  });

  it('is net where another column has it less the costs', async () => {
    const rows = times(12, (i) => [hour(irregular(i)), 'long', profit(i), 3, profit(i) - 3]);
    const values = await valuesIn(csv('time,side,pnl,slippage,pnl_kept', rows));
    expect(values).toEqual([PROFITS.map((gross) => gross - 3)]);
  });

  it('does not pay a small cost twice for standing beside its gross', async () => {
    const rows = times(12, (i) => [
      hour(irregular(i)),
      'long',
      profit(i),
      0.001,
      profit(i) + 0.001,
    ]);
    expect(await valuesIn(csv('time,side,net_pnl,fee,gross_pnl', rows))).toEqual([PROFITS]);
  });

  it('is no running total where the prices give it, however smooth', async () => {
    const rows = times(30, (i) => [...trade(i, 40 - i), 40 - i]);
    expect(await valuesIn(csv(`${header},pnl`, rows))).toEqual([times(30, (i) => 40 - i)]);
  });

  it('stands only on the closing rows of a daily log', async () => {
    const day = (i: number) => (i % 9 < 8 ? [i % 9 ? 'HOLD' : 'BUY', ''] : ['SELL', profit(i)]);
    const rows = times(180, (i) => [hour(24 * (i % 90)), i < 90 ? 'ABB' : 'VTP', ...day(i)]);
    const values = await valuesIn(csv('date,symbol,action,return_pct', rows));
    expect(values.map(({ length }) => length)).toEqual([20]);
  });
});

describe('lists with little in them', () => {
  it('are trades when bare profits share their days', async () => {
    const rows = times(60, (i) => [hour(24 * Math.floor(i / 3)), profit(i) + i / 100, 60 * i]);
    expect(await outcomeOf(csv('date,net_pnl,duration_seconds', rows), 'out.csv')).toBe('trades');
  });

  it("are trades under a backtest's name, whatever else they hold", async () => {
    const rows = times(30, (i) => [hour(irregular(i >> 1)), `0x${i}f`, profit(i)]);
    const text = csv('timestamp,address,net_profit', rows);
    expect(await outcomeOf(text, 'backtest_trades.csv')).toBe('trades');
    expect(await outcomeOf(text, 'trades.csv')).toBe('declined');
  });

  it('are trades when purchases and sales take turns, day by day', async () => {
    const rows = times(24, (i) => [
      hour(24 * i),
      ...(i % 2 ? ['Sell', profit(i)] : ['Buy', '']),
      12,
    ]);
    const values = await valuesIn(csv('date,action,profit,number_of_trades', rows));
    expect(values).toEqual([times(12, (i) => profit(2 * i + 1))]);
  });

  it('are trades when a day has several of one side and symbol', async () => {
    const rows = times(60, (i) => [hour(24 * (i >> 2)), i % 2 ? 'DAX' : 'DOW', 'long', profit(i)]);
    expect(await outcomeOf(csv('date,instrument,direction,pnl_pts', rows), 'out.csv')).toBe(
      'trades',
    );
  });

  it('have the result that adds up to their total for a profit', async () => {
    let total = 0;
    const rows = times(12, (i) => [hour(irregular(i)), 'Buy', profit(i), (total += profit(i))]);
    expect(await valuesIn(csv('time,side,Operation_Result,Accum_Total', rows))).toEqual([PROFITS]);
  });

  it('are trades, and no curve, when each has a side and adds to the balance', async () => {
    let balance = 10_000;
    const side = (i: number) => (i % 3 ? 'LONG' : 'SHORT');
    const rows = times(40, (i) => [hour(irregular(i)), side(i), profit(i), (balance += profit(i))]);
    expect(await outcomeOf(csv('time,direction,pnl,balance_after', rows), 'out.csv')).toBe(
      'trades',
    );
  });

  it('are one account when the longs come first and the shorts have another size', async () => {
    const rows = times(24, (i) => [
      hour(24 * (i % 12)),
      ...(i < 12 ? ['long', 50] : ['short', 100]),
      9,
      10,
      profit(i),
    ]);
    const values = await valuesIn(csv('exit_date,side,stake,entry_price,exit_price,pnl', rows));
    expect(values.map(({ length }) => length)).toEqual([24]);
  });
});

it('takes no feature of the trades for their result', async () => {
  const rows = times(12, (i) => [i, 0.1 + ((i * 3) % 5) / 7, (i * 7) % 4]);
  const text = csv('trade_id,ratio_in_profit,time_to_mfe', rows);
  expect(await outcomeOf(text, 'path_features.csv')).toBe('declined');
});
