import { describe, expect, it } from 'vitest';
import { backtestIn } from '../../support/result-files';
import { csv, hour, namesIn, outcomeOf, tableIn, times } from './fixtures';

describe('several Sharpe ratios', () => {
  it.each([
    ['Sharpe_FULL', 'Sharpe_IS'],
    ['val_sharpe', 'test_sharpe'],
    ['net_sharpe', 'gross_sharpe'],
    ['oos_sharpe', 'bull_sharpe'],
    ['夏普比率', '基准夏普比率'],
  ])('are ranked by %s and not %s', async (right, wrong) => {
    const table = await tableIn(csv(`fast,${wrong},${right}`, ['5,0.3,1.25', '9,0.7,0.5']));
    expect(table.sharpeColumn).toBe(right);
  });

  it("pass over one that never varies, which is somebody else's", async () => {
    const table = await tableIn(csv('fast,sharpe,lstm_sharpe', ['5,0.6,1.25', '9,0.6,0.5']));
    expect(table.sharpeColumn).toBe('lstm_sharpe');
  });

  it('lead to a question where none is plainly the one', async () => {
    const text = csv('symbol,sma_sharpe,rsi_sharpe', ['A,0.3,1.25', 'B,0.7,0.5']);
    expect((await backtestIn('grid.csv', text)).question?.settings).toEqual([
      { sharpe_column: 'sma_sharpe' },
      { sharpe_column: 'rsi_sharpe' },
    ]);
  });
});

describe('the figures', () => {
  const sharpesIn = async (...file: Parameters<typeof tableIn>) =>
    (await tableIn(...file)).rows.map(({ sharpe }) => sharpe);

  it('are reversed where the objective was negated', async () => {
    expect(await sharpesIn(csv('fast,neg_sharpe', ['5,-0.8', '9,1.5']))).toEqual([0.8, -1.5]);
  });

  it('may carry an error, stars or the name of their type', async () => {
    const text = csv('model,sharpe', ['a,0.33 ± 0.21', 'b,1.2**', 'c,np.float64(0.5)']);
    expect(await sharpesIn(text)).toEqual([0.33, 1.2, 0.5]);
  });

  it('are doubted when they look like those of one bar, until a setting tells', async () => {
    const text = csv('fast,sharpe,trades', ['5,0.01,9', '6,-0.004,8', '7,0.002,7', '8,0.006,6']);
    expect(await outcomeOf(text)).toBe('question');
    expect((await sharpesIn(text, { periods_per_year: 10_000 }))[0]).toBeCloseTo(1, 12);
    expect((await sharpesIn(text, { sharpe_column: 'sharpe' }))[0]).toBe(0.01);
  });

  it('are doubted when named as those of one trade', async () => {
    expect(await outcomeOf(csv('fast,sharpe_per_trade', ['5,0.8', '9,0.3']))).toBe('question');
  });
});

describe('the trials', () => {
  it('count pruned ones, and not those that crashed', async () => {
    const rows = ['5,1.2,ok', '6,3.0,pruned', '7,,pruned', '8,0,crash', '9,0.5,ok'];
    const table = await tableIn(csv('fast,sharpe,status', rows));
    expect(table).toMatchObject({ pruned: 2, rows: [{ name: 'fast=5' }, { name: 'fast=9' }] });
  });

  it('include each that never traded', async () => {
    const text = csv('fast,sharpe,cagr', ['5,1.2345678,0.1234567', '6,0,0', '7,0,0']);
    expect(await namesIn(text)).toHaveLength(3);
  });

  it('are not won by one that never traded, and get no verdict if none did', async () => {
    const table = await tableIn(csv('fast,sharpe,trades', ['5,-0.4,12', '6,0,0', '7,-0.9,30']));
    expect(table).toMatchObject({ pruned: 1, rows: [{ sharpe: -0.4 }, { sharpe: -0.9 }] });
    expect(await outcomeOf(csv('fast,sharpe,trades', ['5,0,0', '6,0,0']))).toBe('declined');
  });

  it('have their parameters between the objective and the other results', async () => {
    const text = csv('value,fast,slow,sharpe,mc_rating', ['3,5,50,1.2,7', '2,9,80,0.5,4']);
    expect((await tableIn(text)).rows[0].parameters).toEqual({ fast: 5, slow: 50 });
  });

  it('include those that failed a test of their own', async () => {
    const text = csv('fast,sharpe,status', ['5,1.2,PASS', '6,0.1,FAIL']);
    expect(await namesIn(text)).toEqual(['fast=5', 'fast=6']);
  });

  it('leave out an index among strategies, but not among symbols', async () => {
    const rows = ['trend,0.4', 'carry,0.3', 'SPY,1.4', 'bnh,1.3', 'Best,0.4'];
    expect(await namesIn(csv('strategy,sharpe', rows))).toEqual(['trend', 'carry']);
    expect(await namesIn(csv('ticker,sharpe', ['AAPL,0.4', 'SPY,1.4']))).toEqual(['AAPL', 'SPY']);
  });

  it('are read on one part of the data, where each has a row for several', async () => {
    const rows = ['a,train,1.2', 'a,test,1.9', 'b,train,0.7', 'b,test,0.1'];
    expect((await tableIn(csv('model,split,sharpe', rows))).rows).toMatchObject([
      { name: 'a', sharpe: 1.2 },
      { name: 'b', sharpe: 0.7 },
    ]);
  });

  it('are named by as many labels as it takes', async () => {
    const rows = ['north,tree,1,0.5', 'north,net,2,0.4', 'south,tree,3,0.3'];
    expect(await namesIn(csv('market,model,fast,sharpe', rows))).toEqual([
      'north tree',
      'north net',
      'south tree',
    ]);
  });

  it.each([
    ['iteration', [2, 0, 1]],
    ['', [2, 0, 1]],
    ['timestamp', [hour(9.37), hour(1.11), hour(2.73)]],
  ])('are put back in the order of "%s"', async (name, order) => {
    const rows = ['c,1.5', 'a,0.9', 'b,0.2'].map((row, i) => `${order[i]},${row},-0.${i + 1}`);
    expect(await namesIn(csv(`${name},model,sharpe,max_dd`, rows))).toEqual(['a', 'b', 'c']);
  });

  it('are steered where a column says which were kept', async () => {
    const steeringOf = async (last: string) =>
      (await tableIn(csv('model,sharpe,status', ['a,0.5,keep', `b,0.4,${last}`]))).steering;
    expect(await steeringOf('discard')).toContain('status');
    expect(await steeringOf('keep')).toBeNull();
  });
});

describe('the length', () => {
  it.each([
    ['num_test_days', '730', 2],
    ['trading_days', '756', 3],
    ['period', '2020-01-01 to 2024-01-01', 4],
    ['Start,End', '1577836800000,1704067200000', 4],
    ['start_date,end_date', '43831,45292', 4],
    ['Start Value,End Value', '40000,52000', null],
    ['holding_days', '20', null],
  ])('from %s = %s is %s', async (header, cells, years) => {
    const table = await tableIn(csv(`fast,sharpe,${header}`, [`5,1.2,${cells}`, `9,0.5,${cells}`]));
    expect(table.years).toBe(years);
  });

  it('is that of the part of the data that the figure is from', async () => {
    const rows = ['5,1.2,0.1,1008,252', '9,0.5,0.3,1008,252'];
    const text = csv('fast,is_sharpe,oos_sharpe,n_days_is,n_days_oos', rows);
    expect((await tableIn(text)).years).toBe(4);
    expect((await tableIn(text, { sharpe_column: 'oos_sharpe' })).years).toBe(1);
  });

  it('follows from total and annual returns that agree on it', async () => {
    const yearsOf = async (last: number) => {
      const rows = [0.1, 0.05, 0.2, 0.03].map((rate, i) => [
        i,
        1 - i / 7,
        (1 + rate) ** (i < 3 ? 6 : last) - 1,
        rate,
      ]);
      return (await tableIn(csv('fast,sharpe,total_return,cagr', rows))).years;
    };
    expect(await yearsOf(6)).toBeCloseTo(6, 9);
    expect(await yearsOf(2)).toBeNull();
  });
});

describe('tables without a Sharpe ratio', () => {
  it.each([
    csv(
      'fast,slow,return',
      times(12, (i) => [5 + (i % 4), 50 + (i >> 2), ((i * 7) % 5) / 10 - 0.1]),
    ),
    csv('window,total_return', ['5,0.12', '10,-0.03', '20,0.31']),
    csv(
      'run_id,net,pf,trades,finished_at,elapsed_seconds',
      times(30, (i) => [`r${i}`, 900 + i, 1.5, 300 - i, hour(i / 61), 54 + (i % 3)]),
    ),
  ])('are trials, and never returns (%#)', async (text) => {
    expect(await tableIn(text)).toMatchObject({ sharpeColumn: null, rows: [] });
  });
});

describe('lists with a Sharpe ratio', () => {
  const rows = (first: (i: number) => unknown) => times(5, (i) => [first(i), 9 - i, 0.3 + i / 7]);
  const [counted, named] = [rows((i) => i + 1), rows((i) => `${'ABCDE'[i]}X`)];

  it.each([
    csv('epoch,train_loss,val_sharpe', counted),
    csv('episode,reward,sharpe', counted),
    csv('ticker,market_cap,sharpe', named),
    csv('name,price,sharpe', named),
  ])(
    'are no trials as epochs or as a screen of assets, until "rows" says so (%#)',
    async (text) => {
      expect(await outcomeOf(text)).toBe('declined');
      expect((await tableIn(text, { rows: 'trials' })).rows).toHaveLength(5);
    },
  );

  it('are no trials as the statistics of other runs', async () => {
    const rows = ['mean', 'std', 'min', '50%', 'max'].map((name, i) => [name, 1 + i / 7, i + 2]);
    expect(await outcomeOf(csv(',sharpe,calmar', rows))).toBe('declined');
  });

  it('are named by parameters after the results, and not by figures there', async () => {
    const rows = times(4, (i) => [1 + i / 7, 1 / (i + 3), 10 * (i + 1)]);
    const { rows: trials } = await tableIn(csv('sharpe,avg_hold,neighbours', rows));
    expect(trials[0].name).toBe('neighbours=10');
  });

  it('are no trials as the resamples of one run, unless a parameter varies', async () => {
    const outcomes = ['sim_id,calmar,sharpe', 'lookback,calmar,sharpe'].map((header) =>
      outcomeOf(csv(header, counted), 'monte_carlo_results.csv'),
    );
    expect(await Promise.all(outcomes)).toEqual(['declined', 'trials']);
  });

  it.each([
    csv('epoch,buy_rsi,sharpe', counted),
    csv('epochs,dropout,sharpe', counted),
    csv(
      'ticker,trades,sharpe,last_price',
      named.map((row) => [...row, 50]),
    ),
  ])('are trials where something was tested (%#)', async (text) => {
    expect(await outcomeOf(text)).toBe('trials');
  });
});

describe('windows', () => {
  const years = (name: string) =>
    times(4, (i) => [name, `${2020 + i}-01-02`, `${2020 + i}-12-30`, ((i * 7) % 5) - 0.7]);

  it('of one strategy are passed over', async () => {
    expect(await outcomeOf(csv('strategy,start,end,sharpe', years('a')))).toBe('declined');
  });

  it('of several strategies lead to a question, which "rows" answers', async () => {
    const text = csv('strategy,start,end,sharpe', [...years('a'), ...years('b')]);
    expect(await outcomeOf(text)).toBe('question');
    expect((await tableIn(text, { rows: 'trials' })).rows).toHaveLength(8);
  });

  it.each([
    csv('window,sharpe', ['10,1.2', '20,0.5', '50,0.7']),
    csv('period,sharpe', ['1h,1.2', '4h,0.5']),
    csv('symbol,start,end,sharpe', ['A,2010-01-04,2024-01-01,1.2', 'B,2019-05-06,2024-01-01,0.5']),
  ])('are not settings, nor symbols with different histories (%#)', async (text) => {
    expect(await outcomeOf(text)).toBe('trials');
  });
});
