import { mkdirSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Engine } from '../../server/src/engine';
import { MOST_RUNS } from '../../server/src/engine/studies/site';
import { DISK } from '../../server/src/host/disk';
import { standingOf, studiesOf } from '../../server/src/report/checked-file';
import { folderWith, LUCKY, REAL } from '../support/folder';
import { curveCsv, numbered, returnsCsv, returnsWith, tableCsv, tradesCsv } from '../support/runs';

/** Checks some of these files, or all, from their folder. */
async function checked(contents: Record<string, string>, ...asked: string[]) {
  const folder = folderWith(contents);
  return checkIn(folder, asked.length > 0 ? asked : Object.keys(contents));
}

async function checkIn(
  { root, at }: ReturnType<typeof folderWith>,
  names: string[],
  { engine = new Engine(), files = DISK, confinedTo = null as string[] | null } = {},
) {
  const outcome = await engine.run(
    { files, confinedTo, folders: [root] },
    'checkAll',
    names.map(at),
    {
      searched: [],
      withOwnVerdicts: true,
    },
  );
  if ('refusal' in outcome) throw new Error(outcome.refusal);
  const studies = studiesOf(outcome.value);
  const relative = (file: string) => path.relative(root, file).replaceAll(path.sep, '/');
  return {
    files: outcome.value,
    studies,
    study: studies[0],
    joined: studies.map((study) => study.files.map(relative)),
    marks: outcome.value.flatMap((file) =>
      file.diagnostics.map(({ code }) => `${relative(file.path)} ${code}`),
    ),
  };
}

const run = (seed: number, sharpe = 0.2, options = {}) =>
  returnsCsv(returnsWith(seed, sharpe), options);
const curve = (seed: number, sharpe = 0.2, options = {}) =>
  curveCsv(returnsWith(seed, sharpe), options);
const named = (names: string[], make = run) =>
  Object.fromEntries(names.map((name, index) => [name, make(index + 1)]));
const summaryJson = (sharpe: number, more = {}) =>
  JSON.stringify({ sharpe_ratio: sharpe, total_return: 0.1, max_drawdown: -0.2, ...more });
/** The nth of a search that climbs, with setbacks. */
const climbing = (n: number) => summaryJson(n / 10 - (n % 3 === 2 ? 0.15 : 0), { years: 2 });
const keeping = (csv: string, isKept: (row: string, index: number) => boolean) =>
  csv
    .split('\n')
    .filter((row, index) => index === 0 || isKept(row, index))
    .join('\n');
const scoresCsv = (sharpes: number[]) =>
  `strategy,sharpe,total_return\n${sharpes.map((sharpe) => `idea ${sharpe.toFixed(2).replace(/\d/g, (digit) => 'abcdefghij'[+digit])},${sharpe},${sharpe / 8}\n`).join('')}`;
const settings = (value: object) => ({ 'sharpe-lens.json': JSON.stringify(value) });

/** Run 7 passes alone, and not as the best of twelve. */
const TWELVE = numbered(12, (n) => [`runs/${n}/equity.csv`, curve(n, n === 7 ? 1.4 : 0.1 * n)]);

describe('judging', () => {
  it('gives a search one warning, on its winner, and keeps the files their own verdicts', async () => {
    const { study, marks, files } = await checked(TWELVE);
    expect(study).toMatchObject({ name: 'runs/*/equity.csv', runs: 12 });
    expect(study.verdict).toMatchObject({ name: '7', trials: 12, significant: false });
    expect(marks).toEqual(['runs/7/equity.csv selection-bias']);
    expect(files[6].verdict).toMatchObject({ trials: 1, significant: true });
  });

  it('judges a run that is named alone within its study, though another did better', async () => {
    const { files, study, marks } = await checked(TWELVE, 'runs/12/equity.csv');
    expect(study.verdict?.name).toBe('7');
    expect(files[0]).toMatchObject({ run: 12, verdict: { significant: true } });
    expect(standingOf(files[0]).verdict).toMatchObject({
      name: '12',
      trials: 12,
      significant: false,
    });
    expect(marks).toEqual(['runs/12/equity.csv selection-bias']);
  });

  it('gives the verdict that the same trials get in one file', async () => {
    const columns = [1, 2, 3, 4, 5].map((seed) => returnsWith(seed, 0.3 * seed));
    const apart = await checked(
      numbered(5, (n) => [`runs/s${n - 1}.csv`, returnsCsv(columns[n - 1])]),
    );
    const together = await checked({ 'sweep.csv': returnsCsv(columns) });
    expect(apart.study.verdict).toEqual(together.files[0].verdict);
  });

  it('counts a rescaled copy once, in three files as in one, and judges the copy by its own name', async () => {
    const files = {
      'a.csv': curve(1),
      'b.csv': curve(2),
      'c.csv': curve(1, 0.2, { capital: 7000 }),
    };
    const { study, marks } = await checked(files, 'c.csv');
    expect(study.standing.verdict).toMatchObject({ name: 'c', trials: 2 });
    expect(marks).toEqual(['c.csv selection-bias']);
  });

  it('adds up declared counts, and keeps each file its own settings', async () => {
    const { study, marks } = await checked({
      'a.csv': run(1),
      'b.csv': run(2, 1),
      'c.csv': run(3),
      ...settings({
        files: {
          'a.csv': { trials: 100 },
          'b.csv': { trials: 50, level: 0.9, rules: { 'selection-bias': 'off' } },
        },
      }),
    });
    expect(study.verdict).toMatchObject({ name: 'b', trials: 151, level: 0.9, significant: false });
    expect(marks).toEqual([]);
  });

  it.each([
    ['a series', 2.5, 'curve'],
    ['a row of a table', 0.5, expect.stringContaining('30')],
  ])('judges a mixed study that %s leads', async (_, sharpe, name) => {
    const { study } = await checked({
      'curve.csv': curve(1, sharpe),
      'list.csv': tradesCsv(returnsWith(2, 0.1)),
      'grid.csv': tableCsv([0.3, 0.9, 1.6, 0.1]),
      ...settings({
        files: { 'grid.csv': { years: 2 } },
        studies: { all: { files: ['*.csv'] } },
      }),
    });
    expect(study).toMatchObject({ name: 'all', verdict: { name, trials: 6 } });
  });

  it('joins the parts of a table, and counts a row that two repeat once', async () => {
    const { study } = await checked({
      'sweep_1.csv': tableCsv([0.3, 0.9, 1.6, 0.1]),
      'sweep_2.csv': tableCsv([0.1, 0.4, 0.5], 4),
    });
    expect(study.provisional).toMatchObject({ sharpe: expect.closeTo(1.6), trials: 6 });
  });
});

describe('overlapping views count each trial once', () => {
  const rows = Array.from({ length: 30 }, (_, n) => ({ n, sharpe: Math.sin(n + 1) }));
  const best = rows.toSorted((a, b) => b.sharpe - a.sharpe).slice(0, 10);
  const csv = (header: string, lines: (string | number)[][]) =>
    [`${header},sharpe,max_drawdown`, ...lines.map((cells) => `${cells},-0.2`), ''].join('\n');

  it.each([
    ['names', 'strategy', (n: number) => [`idea_${n}`]],
    ['parameters', 'fast,slow', (n: number) => [5 + (n % 6), 50 + n - (n % 6)]],
  ])('in a rounded top ten beside the full table, by their %s', async (_, header, cellsOf) => {
    const { study } = await checked({
      'all_results.csv': csv(
        header,
        rows.map(({ n, sharpe }) => [...cellsOf(n), sharpe]),
      ),
      'top_10.csv': csv(
        header,
        best.map(({ n, sharpe }) => [...cellsOf(n), sharpe.toFixed(2)]),
      ),
    });
    expect(study.provisional?.trials).toBe(30);
  });

  it.each([
    [0.8137, 5],
    [0.81, 6],
  ])(
    'in a renamed reference row of %d, if few would share it by chance',
    async (shared, trials) => {
      const table = (...sharpes: number[]) =>
        csv(
          'strategy',
          sharpes.map((sharpe, n) => [`${'abc'[n]}_${sharpes[1]}`, sharpe]),
        );
      const { study } = await checked({
        'a.csv': table(shared, 0.3, 0.5),
        'b.csv': table(shared, 0.2, 0.6),
      });
      expect(study.provisional?.trials).toBe(trials);
    },
  );

  it('but not trials that only share a number and a rounded figure', async () => {
    const table = (from: number) =>
      csv(
        'trial,fast',
        rows.map(({ n, sharpe }) => [n, from + n, sharpe.toFixed(2)]),
      );
    const { study } = await checked({ 'part_1.csv': table(5), 'part_2.csv': table(50) });
    expect(study.provisional?.trials).toBe(60);
  });

  it.each([
    ['that it lists', 0, 12],
    ['of other trials', 0.04, 24],
  ])('in a rounded table beside runs %s', async (_, shift, trials) => {
    const figures = Array.from({ length: 12 }, (_, n) => 0.1 * n + 0.0031);
    const { study } = await checked({
      ...numbered(12, (n) => [`runs/${n}.csv`, run(n, figures[n - 1])]),
      'runs/summary.csv': tableCsv(figures.map((each) => Number((each + shift).toFixed(2)))),
      ...settings({ studies: { all: { files: ['runs'] } } }),
    });
    expect((study.verdict ?? study.provisional)?.trials).toBe(trials);
  });
});

describe('finding', () => {
  it.each([
    ['runs/*.csv', ['runs/fast.csv', 'runs/slow.csv']],
    ['run_*.csv', ['run_2.csv', 'run_10.csv']],
    ['out/*/equity.csv', ['out/fast/equity.csv', 'out/slow/equity.csv']],
    [
      'out/*/*/equity.csv',
      ['out/2024-05-01/17-00-00/equity.csv', 'out/2024-05-02/09-30-00/equity.csv'],
    ],
    ['runs/*/output/equity.csv', ['runs/a/output/equity.csv', 'runs/b/output/equity.csv']],
    ['out/*/*_pnl.csv', ['out/fast/fast_pnl.csv', 'out/slow/slow_pnl.csv']],
    ['runs/*/equity.csv', ['runs/1-x7is9k/equity.csv', 'runs/2-p3q4rs/equity.csv']],
    ['window_*.csv', ['window_20.csv', 'window_50.csv']],
    ['models/*.csv', ['models/elastic_net.csv', 'models/raw_momentum.csv', 'models/ridge.csv']],
    ['out/*/pnl.csv', ['out/neural_net/pnl.csv', 'out/ridge/pnl.csv']],
    [
      'runs/*/*_pnl.csv',
      ['runs/0501_tight_stop/tight_stop_pnl.csv', 'runs/0502_wide/wide_pnl.csv'],
    ],
    ['out/*/*/pnl.csv', ['out/fast_5/slow_50/pnl.csv', 'out/fast_10/slow_80/pnl.csv']],
    ['out/*/BTC/pnl.csv', ['out/breakout/BTC/pnl.csv', 'out/momentum/BTC/pnl.csv']],
    ['strategies/*/output/pnl.csv', ['strategies/a/output/pnl.csv', 'strategies/b/output/pnl.csv']],
    ['out/*.csv', ['out/QQQ.csv', 'out/SPY.csv']],
    ['runs/*/test.csv', ['runs/1/test.csv', 'runs/2/test.csv']],
    ['out/*/pnl.csv', ['out/baseline/pnl.csv', 'out/leverage_test/pnl.csv']],
    ['out/*/*/pnl.csv', ['out/BTC/ppo/pnl.csv', 'out/ETH/sac/pnl.csv']],
    ['out/*.csv', ['out/stop_loss.csv', 'out/win_rate_filter.csv']],
    [
      'runs/{*/pnl.csv,archive/a/pnl.csv}',
      ['runs/archive/a/pnl.csv', 'runs/b/pnl.csv', 'runs/c/pnl.csv'],
    ],
    ['out/{slow.csv,old/5?20.csv}', ['out/old/5,20.csv', 'out/slow.csv']],
    ['out/{pnl.csv,first_run/pnl.csv}', ['out/first_run/pnl.csv', 'out/pnl.csv']],
    [
      'out/*/pnl_macd_*.csv',
      ['out/trend_gold/pnl_macd_gold.csv', 'out/trend_oil/pnl_macd_oil.csv'],
    ],
    ['out/{pnl.csv,archive/a/pnl.csv}', ['out/archive/a/pnl.csv', 'out/pnl.csv']],
    ['out/{pnl.csv,runs/01/pnl.csv}', ['out/pnl.csv', 'out/runs/01/pnl.csv']],
    ['out/*/pnl.csv', ['out/new/pnl.csv', 'out/old/pnl.csv']],
  ])('finds %s from any of its files', async (name, paths) => {
    const folder = folderWith(named(paths));
    for (const file of paths) {
      const { study, joined } = await checkIn(folder, [file]);
      expect([study.name, joined]).toEqual([name, [paths]]);
    }
  });

  const later = (days: number) => ({ from: days });
  const undated = (csv: string) => csv.replace(/^[^,]*,/gm, '');
  const warmedUp = (seed: number) =>
    returnsCsv(returnsWith(seed, 0.2).subarray(20 * seed), later(20 * seed));
  it.each([
    ['look-backs without their warm-up rows', named(['window_20.csv', 'window_40.csv'], warmedUp)],
    [
      'look-backs that end days apart',
      named(['window_20.csv', 'window_40.csv'], (n) => run(n, 0.2, later(n))),
    ],
    [
      'summaries of a parameter called window',
      named(
        ['runs/window=1/metrics.json', 'runs/window=2/metrics.json'],
        (n) => `{ "sharpe_ratio": 0.${n}, "max_drawdown": -0.1, "total_return": 0.3 }`,
      ),
    ],
    [
      'series that are named in their headers',
      { 'a_returns.csv': run(1), 'b_returns.csv': run(2).replace(/,.*/, ',ridge') },
    ],
    [
      'runs that saved more columns after their result',
      {
        'plain.csv': curve(1),
        'trimmed.csv': curve(2).replace(/\n/g, ',0\n').replace(',0', ',cash'),
      },
    ],
    [
      'tables of which some name the years of all',
      named(['a_2005_2024/grid.csv', 'b/grid.csv', 'c_2005_2024/grid.csv'], (n) =>
        tableCsv([n, 0.4, 0.2]),
      ),
    ],
    [
      'runs that saved a position before their result',
      {
        'plain.csv': curve(1),
        'timed.csv': curve(2).replace(/,/g, ',1,').replace(',1,', ',position,'),
      },
    ],
    [
      'reruns that changed nothing',
      named(['1/portfolio.csv', '2/portfolio.csv', '3/portfolio.csv'], () => run(1)),
    ],
    ['numbered runs with no dates', named(['ret_5.csv', 'ret_20.csv'], (n) => undated(run(n)))],
  ])('joins %s', async (_, contents) => {
    expect((await checked(contents)).joined).toEqual([Object.keys(contents)]);
  });

  it('counts a run once when its files are sorted into folders by kind', async () => {
    const { studies } = await checked({
      ...numbered(3, (n) => [`out/equity/run_${n}.csv`, curve(n)]),
      ...numbered(3, (n) => [`out/trades/run_${n}.csv`, tradesCsv(returnsWith(n, 0.2))]),
    });
    expect(studies.map(({ name, verdict }) => [name, verdict?.trials])).toEqual([
      ['out/equity/run_*.csv', 3],
    ]);
  });

  it('counts a run once when its files were stamped seconds apart', async () => {
    const { studies } = await checked({
      ...numbered(3, (n) => [`equity_20240501_120${n}58.csv`, curve(n)]),
      ...numbered(3, (n) => [`trades_20240501_120${n + 1}01.csv`, tradesCsv(returnsWith(n, 0.2))]),
    });
    expect(studies.map(({ name, verdict }) => [name, verdict?.trials])).toEqual([
      ['equity_*.csv', 3],
    ]);
  });

  it('says which like files it kept apart, and why', async () => {
    const { study } = await checked(
      {
        ...named(['out/a/pnl.csv', 'out/b/pnl.csv', 'out/fold_1/pnl.csv', 'out/fold_2/pnl.csv']),
        'out/late/pnl.csv': run(5, 0, later(600)),
        'out/curve/pnl.csv': tradesCsv(returnsWith(6, 0.2)),
      },
      'out/a/pnl.csv',
    );
    expect(study.notes.slice(1)).toEqual([
      expect.stringMatching(/^Kept apart from out\/fold_1\/pnl.csv and 1 more, because .* folds/),
      'Kept apart from out/late/pnl.csv, because they cover different dates.',
      'Kept apart from out/curve/pnl.csv, because they hold different kinds of data.',
    ]);
  });

  it.each<[string, Record<string, string>]>([
    [
      'one rule under several costs',
      named(['pnl_cost_0.csv', 'pnl_cost_10.csv', 'pnl_25bps_fee.csv']),
    ],
    ['a test set and its unmarked twin', named(['equity.csv', 'equity_test.csv'])],
    ['a copy in an archive', { 'out/pnl.csv': run(1), 'out/backup/pnl.csv': run(1) }],
    ['a portfolio and its legs', named(['long_leg.csv', 'short_leg.csv', 'long_short.csv'])],
    ['a copy of a table', named(['a/grid.csv', 'b/grid.csv'], () => tableCsv([1, 2, 0.5]))],
    [
      'snapshots of a monitor',
      named(['monitor/20240501_1200.json', 'monitor/20240501_1300.json'], (n) => summaryJson(n)),
    ],
    [
      'summaries with only a Sharpe ratio in common',
      {
        'trend_results.json': summaryJson(1),
        'risk_report.json': '{ "sharpe_ratio": 0.4, "sortino_ratio": 0.6, "win_rate": 0.5 }',
      },
    ],
    ['returns and their excess', named(['trend_returns.csv', 'excess_returns.csv'])],
    ['a portfolio and its sleeve', named(['out/pnl.csv', 'out/bonds/pnl.csv'])],
    ['folds', named(['fold_1.csv', 'fold_2.csv'])],
    ['folds in folders', named(['cv/fold1/equity.csv', 'cv/fold2/equity.csv'])],
    ['folds higher up', named(['runs/fold_1/out/equity.csv', 'runs/fold_2/out/equity.csv'])],
    ['train and test', named(['equity_train.csv', 'equity_test.csv'])],
    ['gross and net', named(['pnl_gross.csv', 'pnl_net.csv'])],
    ['net and its unmarked twin', named(['pnl.csv', 'pnl_net.csv'])],
    ['gross and net under such a word', named(['gross/pnl_gross.csv', 'gross/pnl_net.csv'])],
    ['gross and net in folders', named(['out/gross/pnl.csv', 'out/net/pnl.csv'])],
    ['test sets with no dates', named(['oos_1.csv', 'oos_2.csv'], (n) => undated(run(n)))],
    ['an index', named(['strategy.csv', 'spy.csv'])],
    ['a benchmark', named(['strategy.csv', 'buy_and_hold.csv'])],
    ['a stamped benchmark folder', named(['buy_hold_20240501/pnl.csv', 'sma_20240501/pnl.csv'])],
    ['a benchmark portfolio', named(['trend.csv', 'benchmark_portfolio.csv'])],
    [
      'one rule over the lengths in its names',
      { 'pnl_2y.csv': run(1), 'pnl_12months.csv': returnsCsv(returnsWith(2, 1).slice(0, 252)) },
    ],
    [
      'the trades that won',
      {
        'all.csv': tradesCsv(returnsWith(1, 1)),
        'profitable.csv': keeping(tradesCsv(returnsWith(1, 1)), (row) => !row.includes(',-')),
        ...settings({ files: { '*.csv': { rows: 'trades' } } }),
      },
    ],
    ['other dates', { 'a.csv': run(1), 'b.csv': run(2, 0, later(400)) }],
    ['rolling windows', { 'window_1.csv': run(1), 'window_2.csv': run(2, 0, later(60)) }],
    [
      'sessions of one day',
      named(
        ['positions_20150101-1730.csv', 'positions_20150101-1832.csv'],
        (seed) =>
          `time,strategy_return\n${Array.from(returnsWith(seed, 1), (value, row) => `${new Date(Date.UTC(2015, 0, 1, 8, row)).toISOString()},${value / 10}\n`).join('')}`,
      ),
    ],
    ['one result under two names', { 'features.csv': run(1), 'signals.csv': run(1) }],
    [
      'a neighbour that turns finding off',
      { ...named(['a/pnl.csv', 'b/pnl.csv']), 'b/sharpe-lens.json': '{ "studies": false }' },
    ],
    ['other forms', { 'a.csv': run(1), 'b.csv': curve(2) }],
    [
      'numbered stretches with no dates',
      named(['account_126.csv', 'account_189.csv'], (seed) =>
        undated(curveCsv(returnsWith(seed, 0.2).subarray(0, 63))),
      ),
    ],
    [
      'tables of different years',
      { 'grid_2022.csv': tableCsv([1, 2, 0.5]), 'grid_2023.csv': tableCsv([0.4, 1.1, 0.2]) },
    ],
    [
      'exports of one growing account',
      numbered(3, (n) => [
        `export_${n}.csv`,
        curveCsv(returnsWith(1, 1).subarray(0, 200 + 100 * n)),
      ]),
    ],
    [
      'a table and the summary beside it',
      {
        'results.csv': tableCsv([1, 2, 0.5]),
        'metrics.json': '{ "sharpe_ratio": 2, "max_drawdown": -0.1, "total_return": 0.3 }',
      },
    ],
    ['whole sweeps with unrelated names', { 'lucky.csv': LUCKY, 'real.csv': REAL }],
    [
      'exports of an account that was corrected',
      {
        'account_2016-12-06.csv': returnsCsv(returnsWith(1, 1)),
        'account_2016-07-13.csv': returnsCsv(returnsWith(1, 1).slice(0, 400).fill(0.001, 200, 210)),
      },
    ],
    ['other repositories', { ...named(['a/equity.csv', 'b/equity.csv']), 'b/.git/HEAD': '' }],
    [
      'anything, when told not to',
      { ...named(['a.csv', 'b.csv']), ...settings({ studies: false }) },
    ],
  ])('does not join %s', async (_, contents) => {
    const { files, joined } = await checked(contents);
    expect(
      files.filter(({ verdict, provisional }) => verdict ?? provisional).length,
    ).toBeGreaterThan(1);
    expect(joined).toEqual([]);
  });

  it.each([
    ['out/a/metrics.json', 'out/b/metrics.json', 'out/c/metrics.json'],
    ['runs/fast.json', 'runs/medium.json', 'runs/slow.json'],
  ])('joins summaries whose shape changed, as %s', async (...paths) => {
    const rest = { total_return: 0.1, max_drawdown: -0.2 };
    const texts = [{ sharpe: 0.4, ...rest }, { stats: { sharpe_ratio: 0.9, ...rest } }];
    const { joined } = await checked(
      named(paths, (n) => (n < 3 ? JSON.stringify(texts[n - 1]) : summaryJson(0.7))),
    );
    expect(joined).toEqual([paths]);
  });

  it('joins numbered runs whatever each of them saved', async () => {
    const { study } = await checked({
      'run_1.csv': run(1),
      'run_2.csv': curve(2),
      'run_3.csv': tradesCsv(returnsWith(3, 0.1)),
    });
    expect(study.verdict?.trials).toBe(3);
  });

  it('counts a filter that drops some trades as a rival, and not as an excerpt', async () => {
    const trades = tradesCsv(returnsWith(1, 1));
    const filtered = keeping(trades, (_, index) => index % 3 === 0);
    const { study } = await checked({ 'plain.csv': trades, 'filtered.csv': filtered });
    expect(study.verdict?.trials).toBe(2);
  });

  it('joins look-backs of which two happen to be near the length of the backtest', async () => {
    const paths = ['mom_6m.csv', 'mom_21m.csv', 'mom_24m.csv'];
    expect((await checked(named(paths))).joined).toEqual([paths]);
  });

  it('leaves the total of several markets out of their study', async () => {
    const markets = ['pnl_BTC.csv', 'pnl_ETH.csv'];
    expect((await checked(named([...markets, 'pnl_all.csv']))).joined).toEqual([markets]);
  });

  it.each([
    ['is the mean of the others', 0, ['carry.csv', 'value.csv']],
    ['is one more try', 0.3, ['carry.csv', 'portfolio.csv', 'value.csv']],
  ])('tells whether a portfolio %s', async (_, tilt, rivals) => {
    const [a, b] = [returnsWith(1, 0.5), returnsWith(2, 0.2)];
    const { joined } = await checked({
      'carry.csv': returnsCsv(a),
      'value.csv': returnsCsv(b),
      'portfolio.csv': returnsCsv(a.map((value, row) => (value + b[row]) / 2 + tilt * value)),
    });
    expect(joined).toEqual([rivals]);
  });

  it('gives two studies that one pattern fits names of their own', async () => {
    const paths = ['a', 'b', 'c', 'd'].map((name) => `out/${name}/pnl.csv`);
    const { studies } = await checked(named(paths, (n) => run(n, 0.2, later(n > 2 ? 600 : 0))));
    expect(studies.map(({ name }) => name)).toEqual([
      'out/a/pnl.csv and 1 more',
      'out/c/pnl.csv and 1 more',
    ]);
  });

  it('joins a market that was listed late', async () => {
    const late = returnsCsv(returnsWith(2, 1).slice(0, 80), later(424));
    expect((await checked({ 'ACC.csv': run(1), 'DMART.csv': late })).study.runs).toBe(2);
  });

  it('counts a run once though it is saved twice, with a summary and metadata', async () => {
    const { study } = await checked({
      ...numbered(2, (n) => [`s${n}_backtest.csv`, curve(n)]),
      ...numbered(2, (n) => [`s${n}_detailed.csv`, curve(n)]),
      ...numbered(2, (n) => [`s${n}_metadata.json`, summaryJson(n)]),
    });
    expect(study).toMatchObject({ runs: 2, verdict: { trials: 2 } });
  });

  it('joins the tables of an optimiser whose parameters changed', async () => {
    const table = (parameter: string, from: number) =>
      `number,value,params_${parameter},user_attrs_sharpe,state\n` +
      [0, 1, 2].map((n) => `${n},${from + n / 7},${n + 5},${from + n / 7},COMPLETE\n`).join('');
    const { study } = await checked({
      'optuna_trend.csv': table('fast', 0.1),
      'optuna_stops.csv': table('stop', 0.5),
    });
    expect(study.provisional?.trials).toBe(6);
  });

  it('joins the sweeps in a folder, whatever their parameters', async () => {
    const { study } = await checked({
      'sweep1_long.csv': tableCsv([0.3, 0.9, 1.6]),
      'stop_grid.csv': tableCsv([0.2, 0.8, 1.1]).replace('lookback', 'stop'),
    });
    expect(study.provisional?.trials).toBe(6);
  });

  it('does not look beside the folder that the user works in', async () => {
    const { at } = folderWith(named(['mine/equity.csv', 'theirs/equity.csv']));
    const mine = { root: at('mine'), at: (name: string) => at(`mine/${name}`), write() {} };
    expect((await checkIn(mine, ['equity.csv'])).joined).toEqual([]);
  });

  it('looks beside a folder that is named as a run only for other runs', async () => {
    const { at } = folderWith(named(['bot_v2/pnl.csv', 'bot_v3/pnl.csv', 'theirs/pnl.csv']));
    const mine = { root: at('bot_v2'), at: (name: string) => at(`bot_v2/${name}`), write() {} };
    expect((await checkIn(mine, ['pnl.csv'])).joined).toEqual([['pnl.csv', '../bot_v3/pnl.csv']]);
  });

  it('reads each run from its best source, which lends a summary its length', async () => {
    const contents = {
      ...numbered(2, (n) => [`runs/${n}/equity.csv`, curve(n, 0.5 * n)]),
      ...numbered(2, (n) => [`runs/${n}/trades.csv`, tradesCsv(returnsWith(n, 0.5 * n))]),
      ...numbered(3, (n) => [`runs/${n}/summary.json`, summaryJson([0.5, 1, 0.2][n - 1])]),
    };
    const { study, joined, marks, files } = await checked(contents, 'runs/2/summary.json');
    expect(joined).toEqual([['runs/1/equity.csv', 'runs/2/equity.csv', 'runs/3/summary.json']]);
    expect(study.verdict?.trials).toBe(3);
    expect(files[0].verdict?.observations).toBe(504);
    expect(marks).toEqual(['runs/2/summary.json selection-bias']);
  });

  it("orders runs by the times in their names, or failing numbers by the files' times", async () => {
    const stamped = ['z_20240101_0900.csv', 'a_20240102_0800.csv'];
    expect((await checked(named(stamped))).joined).toEqual([stamped]);
    const folder = folderWith(named(['a.csv', 'b.csv']));
    utimesSync(folder.at('b.csv'), 1e9, 1e9);
    expect((await checkIn(folder, ['a.csv'])).joined).toEqual([['b.csv', 'a.csv']]);
  });

  it('reads no steering into the order of files that were copied together', async () => {
    const names = Array.from('abcdefghijklmn', (letter) => `runs/${letter}.json`);
    const folder = folderWith(named(names, climbing));
    const searchAt = async (secondsApart: number) => {
      names.forEach((name, n) => utimesSync(folder.at(name), 1e9, 1e9 + n * secondsApart));
      return (await checkIn(folder, [names[0]])).study.verdict?.search;
    };
    expect([await searchAt(60), await searchAt(0.002)]).toEqual(['steered', 'fixed']);
  });

  it('looks for steering within the best of several tables that have no order', async () => {
    const searchOf = async (tables: number[][]) => {
      const { study } = await checked({
        ...Object.fromEntries(
          tables.map((sharpes, n) => [`grid_${'abc'[n]}.csv`, scoresCsv(sharpes)]),
        ),
        ...settings({ files: { '*.csv': { years: 2 } } }),
      });
      return study.verdict?.search;
    };
    const climb = Array.from({ length: 21 }, (_, n) => n / 10 - (n % 3 === 1 ? 0.15 : 0));
    expect(await searchOf([0, 7, 14].map((from) => climb.slice(from, from + 7)))).toBe('fixed');
    expect(await searchOf([[1.11, 0.33, 0.77], climb])).toBe('steered');
  });

  it('gives a glob in a script the order that the study has, and keeps its columns sorted', async () => {
    const folder = folderWith({
      ...numbered(21, (n) => [`run_${n}.json`, climbing(n)]),
      'a.sharpe': 'let runs = load("run_*.json")\nshow runs.names[1]\nshow best(runs).p_value',
    });
    const { files, study } = await checkIn(folder, ['a.sharpe', 'run_21.json']);
    expect(study.verdict?.search).toBe('steered');
    expect(files[0].shown[0].text).toContain('run_10');
    expect(Number(files[0].shown[1].text)).toBeCloseTo(study.verdict!.p_value, 3);
  });

  it('says when the runs are of different markets, and lets a setting take runs out', async () => {
    const markets = named(['sma_SPY.csv', 'sma_btcusdt.csv', 'sma_EFA.csv']);
    const { files } = await checked(markets, 'sma_SPY.csv');
    expect(files[0].diagnostics[0].message).toContain('different markets');
    expect((await checked(named(['LSTM.csv', 'SMA.csv']))).study.isAcrossMarkets).toBe(false);
    const without = await checked({
      ...markets,
      ...settings({ files: { 'sma_EFA.csv': { study: false } } }),
    });
    expect(without.study).toMatchObject({
      runs: 2,
      notes: expect.arrayContaining([expect.stringContaining('takes out sma_EFA.csv')]),
    });
  });

  it('takes a declared study in place of what it would find', async () => {
    const studies = {
      momentum: { files: ['deep/**/x.csv', 'a.csv'], trials: 500, search: 'fixed' },
    };
    const contents = named(['a.csv', 'b.csv', 'c.csv', 'deep/er/still/x.csv']);
    const { joined, study } = await checked({ ...contents, ...settings({ studies }) });
    expect(joined.map((files) => files.toSorted())).toEqual([
      ['a.csv', 'deep/er/still/x.csv'],
      ['b.csv', 'c.csv'],
    ]);
    expect(study).toMatchObject({ name: 'momentum', verdict: { trials: 500 } });
  });
});

describe('a table of trials and the returns of its winner', () => {
  const grid = (best: number) =>
    tableCsv([...Array.from({ length: 39 }, (_, n) => ((n * 7) % 39) / 39), best]);
  const files = { 'grid_results.csv': grid(1.5), 'best/equity.csv': curve(1, 1.5) };

  it('judges the returns as the best of the table, and says why', async () => {
    const {
      files: [winner],
      marks,
    } = await checked(files, 'best/equity.csv');
    expect(winner.verdict).toMatchObject({ trials: 40, significant: false });
    expect(winner.data?.notes.at(-1)).toContain('40 trials in ../grid_results.csv');
    expect(marks).toEqual(['best/equity.csv selection-bias']);
  });

  it('counts the whole table where the returns of its best few were kept', async () => {
    const { study } = await checked({
      ...files,
      'best/second.csv': curve(2, 38 / 39),
      'best/third.csv': curve(3, 37 / 39),
    });
    expect(study).toMatchObject({ runs: 3, verdict: { trials: 40, significant: false } });
    expect(study.notes.at(-1)).toContain('40 trials in ../grid_results.csv');
  });

  it.each([
    ['another Sharpe ratio', { 'grid_results.csv': grid(1.53) }],
    ['a setting', settings({ files: { 'best/equity.csv': { study: false } } })],
  ])('leaves them apart given %s', async (_, changes) => {
    const {
      files: [own],
    } = await checked({ ...files, ...changes }, 'best/equity.csv');
    expect(own.verdict).toMatchObject({ trials: 1, significant: true });
  });

  it('counts the winner once where both are declared', async () => {
    const { study } = await checked({
      ...files,
      ...settings({
        files: { 'grid_results.csv': { years: 2 } },
        studies: { all: { files: ['**/*.csv'] } },
      }),
    });
    expect(study.verdict?.trials).toBe(40);
  });
});

describe('runs that await a setting', () => {
  const tables = (waiting: number, count: number) =>
    numbered(count, (n) => [
      `out/${'abcd'[n - 1]}/grid.csv`,
      tableCsv([3, -1, 2, 4, 1].map((each) => (each + n / 10) / (n <= waiting ? 1000 : 2))),
    ]);

  it('are one study with one question, whose answer holds for all', async () => {
    const { study, marks, files } = await checked(tables(3, 3));
    expect(study).toMatchObject({ runs: 3, verdict: null, provisional: null });
    expect(marks).toEqual(['out/a/grid.csv no-verdict']);
    const [, advice] = /put (.*) in a new \.\.\/sharpe-lens\.json/.exec(
      files[0].diagnostics[0].message,
    )!;
    const answered = await checked({ ...tables(3, 3), 'out/sharpe-lens.json': advice });
    expect(answered.study.provisional?.trials).toBe(15);
  });

  it('ask nothing where they are the fills of runs whose curves were read', async () => {
    const fills = 'date,symbol,side,shares,price\n2015-01-05,A,buy,5,10\n2015-02-05,A,sell,5,11\n';
    expect((await checked({ 'trades.csv': fills })).marks).toEqual(['trades.csv no-verdict']);
    const { joined, marks } = await checked({
      ...numbered(2, (n) => [`runs/${n}/equity.csv`, curve(n, n / 4)]),
      ...numbered(2, (n) => [`runs/${n}/trades.csv`, fills]),
    });
    expect(joined).toEqual([['runs/1/equity.csv', 'runs/2/equity.csv']]);
    expect(marks).toEqual(['runs/2/equity.csv selection-bias']);
  });

  it('hold up a readable run if they are half of the study, and are named if fewer', async () => {
    const heldUp = await checked(tables(2, 4), 'out/d/grid.csv');
    expect(standingOf(heldUp.files[0])).toMatchObject({ verdict: null, provisional: null });
    expect(heldUp.files[0].diagnostics[0].settings?.[0]).toHaveProperty('periods_per_year');
    const { study, marks } = await checked(tables(1, 4));
    expect([study.provisional?.trials, study.absentees.length]).toEqual([15, 1]);
    expect(marks).toContain('out/a/grid.csv no-verdict');
  });
});

describe('awkward members', () => {
  it('names those that are empty, half written or too large, and judges the rest', async () => {
    const folder = folderWith({
      ...TWELVE,
      'runs/13/equity.csv': '',
      'runs/14/equity.csv': 'date,equity\n2015-01-01,100',
      'runs/15/equity.csv': curve(15),
      'runs/17/equity.csv': curveCsv(new Float64Array(504)),
      'runs/16/equity.csv': curve(16, -1).slice(0, 1000),
    });
    truncateSync(folder.at('runs/15/equity.csv'), 2 ** 30 + 1);
    const { study } = await checkIn(folder, ['runs/7/equity.csv']);
    expect(study.verdict?.trials).toBe(13);
    expect(study.absentees.map((each) => path.basename(path.dirname(each.path))).sort()).toEqual([
      '13',
      '14',
      '15',
      '17',
    ]);
    expect(study.notes.at(-1)).toMatch(/^16 covers less than half/);
  });

  it('refuses too many runs before it reads them', async () => {
    const folder = folderWith({ 'run_0.csv': run(1) });
    const entries = Array.from({ length: MOST_RUNS + 1 }, (_, n) => ({
      name: `run_${n}.csv`,
      isFolder: false,
      isLink: false,
    }));
    const read = new Set<string>();
    const files: typeof DISK = {
      ...DISK,
      list: () => entries,
      readAt: (file, ...rest) => (read.add(file), DISK.readAt(file, ...rest)),
    };
    await expect(checkIn(folder, ['run_0.csv'], { files })).rejects.toThrow('limit of 10,000');
    expect(read.size).toBe(1);
  });

  it.skipIf(process.platform === 'win32')(
    'reads nothing outside an untrusted workspace',
    async () => {
      const outside = folderWith(named(['3/equity.csv', 'equity.csv']));
      const folder = folderWith({ 'runs/1/equity.csv': run(7), 'runs/2/equity.csv': run(8) });
      symlinkSync(outside.at('3'), folder.at('runs/3'));
      mkdirSync(folder.at('runs/4'));
      symlinkSync(outside.at('equity.csv'), folder.at('runs/4/equity.csv'));
      symlinkSync('2', folder.at('runs/latest'));
      const runsSeen = async (confinedTo: string[] | null) =>
        (await checkIn(folder, ['runs/1/equity.csv'], { confinedTo })).study.runs;
      expect([await runsSeen(null), await runsSeen([folder.root])]).toEqual([4, 2]);
      expect((await checkIn(folder, ['runs/latest/equity.csv'])).study.verdict?.trials).toBe(4);
    },
  );

  it('reads only the new run when one is added', async () => {
    const folder = folderWith(TWELVE);
    const engine = new Engine();
    await checkIn(folder, ['runs/7/equity.csv'], { engine });
    folder.write('runs/13/equity.csv', curve(13));
    const read = new Set<string>();
    const files: typeof DISK = {
      ...DISK,
      readAt: (file, ...rest) => (read.add(file), DISK.readAt(file, ...rest)),
    };
    expect((await checkIn(folder, ['runs/7/equity.csv'], { engine, files })).study.runs).toBe(13);
    expect([...read]).toEqual([folder.at('runs/13/equity.csv')]);
  });
});
