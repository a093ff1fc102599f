import { describe, expect, it } from 'vitest';
import { backtestIn, open, textAt } from '../../support/result-files';
import { backtestingPyStats, csvOfRows, OPTUNA_TRIALS } from '../../support/tool-files';
import { csv, hour, namesIn, outcomeOf, profit, tableIn, times } from './fixtures';

describe('the Sharpe column', () => {
  it.each([
    ['sharpe', 'sortino'],
    ['Sharpe Ratio', 'Probabilistic Sharpe Ratio'],
    ['sharpeRatio', 'benchmark_sharpe'],
    ['IS_Sh', 'OOS_Sh'],
    ['train_sharpe', 'test_sharpe'],
    ['ann_sharpe', 'sharpe'],
    ['user_attrs_sharpe', 'sharpe_std'],
  ])('is %s and not %s', async (right, wrong) => {
    const text = `fast,${wrong},${right}\n5,0.3,1.25\n9,0.7,0.5\n`;
    const table = await tableIn(text);
    expect(table.sharpeColumn).toBe(right);
    expect(textAt(text, table.rows[0].range)).toBe('1.25');
  });

  it("is never Optuna's value unless the settings say so", async () => {
    expect(await tableIn(OPTUNA_TRIALS)).toMatchObject({
      sharpeColumn: null,
      candidates: ['value'],
      rows: [],
      years: null,
    });
    const table = await tableIn(OPTUNA_TRIALS, { sharpe_column: 'value', years: 4 });
    expect(table).toMatchObject({ years: 4, rowCount: 4, annual: true });
    expect(table.rows.map(({ name, sharpe, parameters }) => [name, sharpe, parameters])).toEqual([
      ['trial 0', 0.61, { fast: 5, mode: 'long' }],
      ['trial 3', 0.93, { fast: 8, mode: 'both' }],
    ]);
  });

  it('is found under the two header rows of a study with a multi-level index', async () => {
    const header =
      'number,value,datetime_start,datetime_complete,params,params,state\n,,,,fast,mode,';
    const study = OPTUNA_TRIALS.replace(/.*/, header);
    expect(await tableIn(study)).toMatchObject({ sharpeColumn: null, candidates: ['value'] });
    const { rows } = await tableIn(study, { sharpe_column: 'value' });
    expect(rows.map(({ sharpe }) => sharpe)).toEqual([0.61, 0.93]);
    expect(rows[1].parameters).toEqual({ fast: 8, mode: 'both' });
  });

  it('is not asked for in an Optuna study that shows no sign of trading', async () => {
    const study = OPTUNA_TRIALS.replace('params_fast', 'params_max_depth');
    expect(await open('study.csv', study)).toMatchObject({ status: 'declined' });
    for (const reading of [
      open('backtests.csv', study),
      open('study.csv', study, {}, true),
      open('study.csv', study, { sharpe_column: 'value' }),
    ]) {
      expect(await reading).toMatchObject({ status: 'read' });
    }
  });

  it('is not a score', async () => {
    const table = await tableIn('fast,trades,score,max_drawdown\n5,31,7,-0.2\n9,40,8,-0.1\n');
    expect(table).toMatchObject({ sharpeColumn: null, candidates: ['score'] });
  });

  it('must exist when the settings name it', async () => {
    const reading = await open('t.csv', OPTUNA_TRIALS, { sharpe_column: 'valeu' });
    expect(reading).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(/valeu.*value/),
    });
  });
});

describe('the count of trials', () => {
  it('takes rows with the same precise results for one', async () => {
    expect(
      await namesIn(
        'fast,flag,sharpe\n5,0,1.2345678901234\n5,1,1.2345678901234\n9,0,0.5432109876543\n',
      ),
    ).toEqual(['fast=5', 'fast=9']);
  });

  it('does not merge trials whose rounded figures happen to agree', async () => {
    expect(await namesIn('fast,sharpe\n5,1.2\n7,1.2\n7,1.2\n9,0.5\n')).toEqual([
      'fast=5',
      'fast=7',
      'fast=9',
    ]);
  });

  it('leaves out benchmarks, failures and a closing average', async () => {
    const text =
      'strategy,sharpe\nfast,1.2\nslow,0.4\nSPY,0.6\nBuy & Hold,2\nidle,inf\nAverage,1.1\n';
    expect(await namesIn(text, { benchmarks: ['SP*'] })).toEqual(['fast', 'slow']);
  });

  it('marks a figure that is not a number', async () => {
    const text = 'fast,sharpe\n5,1.2\n6,0.3\n7,1.2.3\n9,0.5\n';
    const { problems } = await backtestIn('grid.csv', text);
    expect(problems.map(({ code, range }) => [code, textAt(text, range)])).toEqual([
      ['bad-cell', '1.2.3'],
    ]);
  });

  it('keeps every row of a large table, each with its own name and place', async () => {
    const rows = Array.from({ length: 60_000 }, (_, i) => [
      i % 300,
      Math.floor(i / 300),
      (i % 97) / 50,
    ]);
    const table = await tableIn(csvOfRows([['fast', 'slow', 'sharpe'], ...rows]));
    expect(new Set(table.rows.map(({ name }) => name)).size).toBe(60_000);
    expect(table.rows[96].name).toBe('fast=96, slow=0');
    expect(table.rows[59_999].range.start.line).toBe(60_000);
    expect(table.rows[59_999].parameters).toEqual({ fast: 299, slow: 199 });
  });
});

describe('the length of the backtest', () => {
  it.each([
    ['start_date,end_date', '2020-01-01,2024-01-01', 4],
    ['years', '3', 3],
    ['n_days', '504', 2],
    ['n_weeks', '104', 2],
    ['backtest_days', '730', 2],
    ['n_days,total_return,annual_return', '730,0.21,0.1', 2],
    ['observations,total_return,cagr', '24,21%,10%', 2],
    ['observations', '5000', null],
    ['start_time,end_time', '2024-01-01 10:00,2024-01-01 10:05', null],
  ])('from %s = %s is %s', async (header, cells, years) => {
    const table = await tableIn(`fast,sharpe,${header}\n5,1.2,${cells}\n9,0.5,${cells}\n`);
    expect(table.years).toBe(years);
  });

  it('is not a parameter named days, nor that of the whole test for a figure from part of it', async () => {
    expect((await tableIn('days,sharpe\n20,1.2\n200,0.5\n')).years).toBeNull();
    expect((await tableIn('fast,is_sharpe,years\n5,1.2,9\n9,0.5,9\n')).years).toBeNull();
  });
});

describe('tables that only look like trials', () => {
  const days = Array.from({ length: 40 }, (_, i) => [
    new Date(Date.UTC(2024, 0, i + 1)).toISOString().slice(0, 10),
    ((i * 7) % 11) / 500 - 0.01,
    ((i * 5) % 13) / 600 - 0.01,
  ]);

  it.each(['date,max_sharpe,equal_weight', 'date,sharpe,momentum', 'date,returns,sharpe'])(
    'reads %s as returns',
    async (header) => {
      const backtest = await backtestIn('returns.csv', csvOfRows([[header], ...days]), {}, true);
      expect(backtest.trialTable).toBeNull();
    },
  );

  it.each([
    'year,sharpe\n2020,1.2\n2021,0.5\n',
    'sample,sharpe\nIS,1.2\nOOS,0.5\n',
    'run,test_start,sharpe\n1,2020-01-01,1.2\n2,2021-01-01,0.5\n',
  ])('declines one row for each stretch of time (%#)', async (text) => {
    const reading = await open('figures.csv', text);
    expect(reading).toMatchObject({
      status: 'declined',
      reason: expect.stringContaining('not trials'),
    });
  });

  it('takes swept times of entry and exit for parameters, not for trades', async () => {
    const text = 'entry_time,exit_time,pnl,sharpe\n09:30,15:00,120,1.2\n10:00,15:00,40,0.5\n';
    expect(await namesIn(text)).toEqual(['entry_time=09:30', 'entry_time=10:00']);
  });

  it('still reads a log of experiments with the time of each', async () => {
    const text =
      'timestamp,fast,sharpe,max_drawdown\n2024-01-01 10:00:07,5,1.2,-0.1\n2024-01-01 10:00:19,9,0.5,-0.2\n';
    expect(await namesIn(text)).toEqual(['fast=5', 'fast=9']);
  });
});

describe('lists of statistics', () => {
  it("reads backtesting.py's, with the dates and the usual figure", async () => {
    const text = backtestingPyStats(0.5, 10);
    const { trialTable, notes } = await backtestIn('stats.csv', text);
    expect(trialTable!.years).toBeCloseTo(3, 2);
    expect(trialTable!.rows).toMatchObject([{ name: 'SmaCross(n1=10,n2=20)', sharpe: 0.5 }]);
    expect(textAt(text, trialTable!.rows[0].range)).toBe('0.5');
    expect(notes.join(' ')).toContain('about 0.62');
  });

  it('undoes the compounding of a negative figure, clipped to 0 or not', async () => {
    // The tool's formulas, for daily returns with this geometric mean and deviation.
    const [mean, deviation] = [-0.004, 0.03];
    const growth = (1 + mean) ** 252 - 1;
    const volatility = Math.sqrt((deviation ** 2 + (1 + mean) ** 2) ** 252 - (1 + mean) ** 504);
    const usual = ((mean + deviation ** 2 / 2) / deviation) * Math.sqrt(252);
    for (const shown of [0, growth / volatility]) {
      const text = backtestingPyStats(shown, 100 * growth).replace(
        '20.0',
        String(100 * volatility),
      );
      const { trialTable, reported } = await backtestIn('stats.csv', text);
      expect(trialTable!.rows[0].sharpe).toBeCloseTo(usual, 2);
      expect(reported).toMatchObject([{ value: shown }]);
    }
  });

  it('takes each column for a trial', async () => {
    expect(
      await namesIn(
        'metric,fast,slow,Benchmark\nCAGR,0.1,0.2,0.1\nSharpe,0.8,1.1,0.5\nMax Drawdown,-0.2,-0.3,-0.5\n',
      ),
    ).toEqual(['fast', 'slow']);
  });
});

describe('trials in JSON', () => {
  it('finds them inside a report, with nested parameters', async () => {
    const all = [0.4, 1.45].map((sharpe_ratio, i) => ({
      parameters: { z: i + 1 },
      backtest_id: `x${i}`,
      sharpe_ratio,
      max_drawdown: 0.1,
    }));
    const text = JSON.stringify(
      {
        baseline_sharpe: 0.1,
        analysis: { best: { sharpe_ratio: 1.45, max_drawdown: 0.1, win_rate: 0.5 }, all },
      },
      null,
      1,
    );
    const { rows } = await tableIn(text, {}, 'summary.json');
    expect(rows.map(({ name }) => name)).toEqual(['z=1', 'z=2']);
    expect(textAt(text, rows[1].range)).toBe('1.45');
  });

  it('reads figures keyed by strategy', async () => {
    const { rows } = await tableIn(
      '{"a": {"sharpe": 0.5, "cagr": 0.1}, "b": {"sharpe": 0.9, "cagr": 0.2}}',
      {},
      'm.json',
    );
    expect(rows).toMatchObject([
      { name: 'a', sharpe: 0.5 },
      { name: 'b', sharpe: 0.9 },
    ]);
  });
});

it('knows a grid of trading rules by its final balances', async () => {
  const rows = times(12, (i) => [10 + (i % 3), 1000 + profit(i), profit(i)]);
  expect((await tableIn(csv('rsi_period,final_balance,profit', rows))).sharpeColumn).toBeNull();
});

it('counts the runs of a log whose later rows outgrew its header', async () => {
  const rows = times(9, (i) => (i < 6 ? [i, 1 + i / 7] : [i, 'on', 1 + i / 7]));
  expect(await tableIn(csv('fast,sharpe', rows))).toMatchObject({ rowCount: 9, pruned: 3 });
});

it('takes no final values of a grid for an equity curve', async () => {
  const rows = times(9, (i) => [5 + (i % 3), 20 + i, 100_000 + profit(i)]);
  const text = csv('Short Period,Long Period,Final Value', rows);
  expect((await tableIn(text, {}, 'backtest_results.csv')).sharpeColumn).toBeNull();
});

it('leaves weeks with a running total to be read as periods', async () => {
  let total = 0;
  const rowOf = (i: number) => [
    hour(168 * i),
    9 + (i % 3),
    profit(i) / 4,
    (total += profit(i) / 4),
  ];
  const rows = times(70, (i) => [...rowOf(i), -i / 7, i % 3 ? 'calm' : 'wild']);
  const header = 'week_start,n_trades,week_return_pct,cum_return_pct,max_drawdown_pct,regime';
  expect(await outcomeOf(csv(header, rows), 'weekly_summary.csv')).toBe('periods');
});
