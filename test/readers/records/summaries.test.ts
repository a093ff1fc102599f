import { describe, expect, it } from 'vitest';
import { backtestIn, open, textAt } from '../../support/result-files';
import { csv, hour, irregular, namesIn, outcomeOf, profit, tableIn, times } from './fixtures';

const figures = (sharpe: number) => ({ sharpe, max_drawdown: -sharpe / 9, total_trades: 64 });
const json = (value: unknown) => JSON.stringify(value, null, 1);
const inJson = (value: unknown) => tableIn(json(value), {}, 'results.json');
const trades = (count: number) =>
  times(count, (i) => ({
    entry_time: hour(irregular(i)),
    exit_time: hour(irregular(i) + 1),
    pnl: profit(i),
  }));

describe("a run's summary in JSON", () => {
  it('is one trial, with the length from wherever the file keeps it', async () => {
    const text = json({ meta: { start: '2020-01-01', end: '2024-01-01' }, metrics: figures(1.12) });
    const { rows, years } = await tableIn(text, {}, 'summary.json');
    expect(years).toBe(4);
    expect(rows).toMatchObject([{ name: 'summary', sharpe: 1.12 }]);
    expect(textAt(text, rows[0].range)).toBe('1.12');
  });

  it.each([
    { performance: figures(1.27), headline: figures(1.3) },
    { in_sample: figures(1.27), out_of_sample: figures(1.9), check_2022: figures(2) },
    { strategy: figures(1.27), benchmark: figures(1.9) },
    { ...figures(1.27), by_symbol: { A: figures(2), B: figures(0.1) } },
    { summary: figures(1.27), folds: [0, 1, 2].map((fold) => ({ fold, ...figures(fold) })) },
    { summary: figures(1.27), trades: trades(25) },
    {
      aggregate: figures(1.27),
      benchmarks: [2, 3].map((n) => ({ name: `rule_${n}`, ...figures(n) })),
    },
    {
      verdict: 'FAILED',
      aggregate: figures(1.27),
      monte_carlo: { full_period_sharpe: 2, sharpe_p5: 0.1 },
    },
    { full_sharpe: 1.27, full_dd: 16.5 },
  ])('does not count its sections or its parts as trials (%#)', async (summary) => {
    expect((await inJson(summary)).rows).toMatchObject([{ sharpe: 1.27 }]);
  });

  it('is passed over if the run made no trades', async () => {
    const text = json({ meta: { ...figures(0), total_trades: 0 } });
    expect(await outcomeOf(text, 'results.json')).toBe('declined');
  });

  it('gives way to a full list of its trades, and so does a curve that only adds them up', async () => {
    let equity = 1000;
    const list = trades(64);
    const curve = list.map(({ exit_time, pnl }) => ({ date: exit_time, equity: (equity += pnl) }));
    expect(
      await outcomeOf(json({ summary: figures(1.27), curve, trades: list }), 'results.json'),
    ).toBe('trades');
  });

  it('counts the trials that it says were run', async () => {
    expect((await inJson({ n_trials: 200, best: figures(1.27) })).pruned).toBe(199);
    const top = [1.3, 1.1].map((sharpe, fast) => ({ fast, ...figures(sharpe) }));
    expect(await inJson({ total_combinations: 50, years: 3, top })).toMatchObject({
      pruned: 48,
      years: 3,
    });
  });

  it('is not looked for in settings, or deep in another document', async () => {
    expect(await outcomeOf(json(figures(1)), 'thresholds.json')).toBe('declined');
    expect(await outcomeOf(json({ fund: { last: { all: figures(1) } } }), 'funds.json')).toBe(
      'declined',
    );
  });
});

it('finds a table inside a list of one', async () => {
  expect(await outcomeOf(json([[...trades(25)]]), 'out.json')).toBe('trades');
  expect(await outcomeOf(json([{ title: 'run', trades: trades(25) }]), 'out.json')).toBe('trades');
});

describe('runs in JSON', () => {
  const namesOf = (value: unknown) => namesIn(json(value), {}, 'results.json');

  it('are found under two levels of names, beside other members', async () => {
    const byRule = (base: number) => ({ sma: figures(base), rsi: figures(base + 0.11) });
    expect(await namesOf({ saved: 'today', gold: byRule(0.3), oil: byRule(0.7) })).toEqual([
      'gold sma',
      'gold rsi',
      'oil sma',
      'oil rsi',
    ]);
  });

  it('make one search of several lists', async () => {
    const list = (base: number) => [5, 9].map((fast) => ({ fast, ...figures(base + fast / 70) }));
    expect(await namesOf({ gold: list(0.3), oil: list(0.7) })).toHaveLength(4);
  });

  it('may stand under the names of their statistics', async () => {
    expect(await namesOf({ sharpe: { a: 0.5, b: 0.9 }, cagr: { a: 0.1, b: 0.2 } })).toEqual([
      'a',
      'b',
    ]);
  });
});

describe('statistics down the side', () => {
  it('take no difference or note for a run', async () => {
    const rows = ['CAGR,0.1,0.2,0.1,good', 'Sharpe,0.8,1.1,0.3,fair', 'Max DD,-0.2,-0.3,-0.1,bad'];
    expect(await namesIn(csv('metric,Baseline,Tuned,Difference,Note', rows))).toEqual([
      'Baseline',
      'Tuned',
    ]);
  });

  it('may be grouped in sections', async () => {
    const rows = ['Return,CAGR,0.1', 'Risk,Sharpe,0.8', 'Risk,Max DD,-0.2', 'Data,Years,5'];
    const table = await tableIn(csv('section,metric,value', rows), {}, 'fast.csv');
    expect(table).toMatchObject({ years: 5, rows: [{ name: 'fast', sharpe: 0.8 }] });
  });

  it('may list one run below another', async () => {
    const rows = ['a,sharpe,0.8', 'a,cagr,0.1', 'b,sharpe,1.1', 'b,cagr,0.2'];
    const { trialTable } = await backtestIn('m.csv', csv('model,metric,value', rows));
    expect(trialTable!.rows).toMatchObject([
      { name: 'a', sharpe: 0.8 },
      { name: 'b', sharpe: 1.1 },
    ]);
  });
});

describe('the winner of a search', () => {
  it.each([
    [{ evaluated_subsets: 4095 }, 4094],
    [{ configs_tested: 60 }, 59],
    [{ optuna: { n_trials: 300 } }, 299],
    [{ bootstrap: { n_trials: 300 } }, 0],
  ])('counts the trials in %o', async (count, unlisted) => {
    expect((await inJson({ ...count, best_row: figures(1.1) })).pruned).toBe(unlisted);
  });

  it('is not an epoch for counting its steps', async () => {
    expect((await inJson({ ...figures(1.1), steps: 1000 })).rows).toHaveLength(1);
  });

  it('is not a run that only counts its iterations', async () => {
    expect((await inJson({ n_iterations: 500, metrics: figures(1.1) })).pruned).toBe(0);
  });
});

describe('rival runs', () => {
  it('include a raw one beside another, but not a gross one beside the net', async () => {
    const { rows } = await inJson({ raw_metrics: figures(0.4), managed_metrics: figures(0.7) });
    expect(rows).toHaveLength(2);
    const once = await inJson({ gross: figures(0.9), net: figures(0.7) });
    expect(once.rows).toMatchObject([{ sharpe: 0.7 }]);
  });

  it('do not include the columns that compare them', async () => {
    const text = csv('metric,baseline,candidate,actual_diff,boot_ci95_lo,P_cand_better', [
      'CAGR,18.9,16.1,-2.8,-10,0.21',
      'Sharpe,0.84,0.76,-0.08,-0.3,0.97',
    ]);
    expect(await namesIn(text)).toEqual(['baseline', 'candidate']);
  });

  it('do not include cash, or equal weights of whatever assets', async () => {
    const rows = ['Cash,0,0', 'Equal-weight SEB/SHB,0.88,-0.2', 'Strategy (pairs),0.3,-0.1'];
    const text = csv('name,sharpe,max_dd', [...rows, 'Equal-weight momentum,0.5,-0.3']);
    expect(await namesIn(text)).toEqual(['Strategy (pairs)', 'Equal-weight momentum']);
  });

  it('do not include equal weights beside a benchmark, except in a contest of allocations', async () => {
    const beside = (rival: string) =>
      namesIn(
        csv('name,sharpe,max_dd', ['Equal-Weight,1.1,-0.2', `${rival},0.9,-0.1`, 'SPY,0.7,-0.3']),
      );
    expect(await beside('Adaptive')).toEqual(['Adaptive']);
    expect(await beside('Risk Parity')).toEqual(['Equal-Weight', 'Risk Parity']);
  });

  it('are ranked by an excess Sharpe ratio only if there is no other', async () => {
    const rows = ['a,0.5,0.6', 'b,0.7,0.2'];
    expect((await tableIn(csv('name,cagr,Sharpe (Excess)', rows))).rows).toHaveLength(2);
    expect((await tableIn(csv('name,excess_sharpe,sharpe', rows))).sharpeColumn).toBe('sharpe');
  });

  it('are ranked by their Sharpe ratio, and not by its percentiles', async () => {
    const rows = ['a,1.4,-0.3,4.2', 'b,2.5,0.1,5.6'];
    const table = await tableIn(csv('name,Sharpe (point),Sharpe 2.5%,Sharpe 97.5%', rows));
    expect(table.sharpeColumn).toBe('Sharpe (point)');
  });

  it('are not one run before and after its costs', async () => {
    const rows = ['Before Transaction Costs,1.2,-0.26', 'After Transaction Costs,1.1,-0.27'];
    expect(await namesIn(csv('label,sharpe,max_dd', rows))).toEqual(['After Transaction Costs']);
  });

  it('may be named by several columns, and have only a return and a drawdown', async () => {
    const rows = times(12, (i) => [`COIN${i % 4}`, `tier${i >> 2}`, profit(i), 1 + i / 7]);
    expect(await outcomeOf(csv('Asset,Tier,Return (%),Drawdown (%)', rows), 'a.csv')).toBe(
      'trials',
    );
  });

  it('are not one run at several costs', async () => {
    const rows = times(4, (i) => [5 * i, 1.5 - i / 3, -0.1 - i / 50]);
    expect(await outcomeOf(csv('cost_bps,sharpe,max_dd', rows))).toBe('declined');
    expect(await outcomeOf(csv('lookback,sharpe,max_dd', rows))).toBe('trials');
  });
});

it('says why the summary of a run without trades gets no verdict', async () => {
  const text = JSON.stringify({ total_return: 0, sharpe_ratio: 0, max_drawdown: 0 });
  const reading = await open('backtest_result.json', text);
  expect(reading.status === 'declined' && reading.reason).toContain('made no trades');
});

describe('members of a summary', () => {
  const run = (sharpe: number) => ({ sharpe, max_drawdown: -sharpe / 7, cagr: sharpe / 9 });
  const namesAmong = (members: object) => namesIn(JSON.stringify(members), {}, 'metrics.json');

  it('are one run when they are its two sides', async () => {
    expect(await namesAmong({ all: run(1), long: run(2), short: run(0.3) })).toEqual(['metrics']);
  });

  it('are one run when they break it down', async () => {
    const members = {
      summary: run(1),
      by_symbol: { A: run(2), B: run(3) },
      by_rule: { x: run(4) },
    };
    expect(await namesAmong(members)).toEqual(['metrics']);
  });

  it('are no trials as the Sharpe ratios of its folds, and net comes first', async () => {
    const more = { transactionCosts: { netSharpe: 0.4 }, cv: { fold_sharpes: [2.1, -1.3, 0.2] } };
    const { rows } = await tableIn(JSON.stringify({ ...run(1), ...more }), {}, 'metrics.json');
    expect(rows.map(({ sharpe }) => sharpe)).toEqual([0.4]);
  });

  it("are not outranked by a benchmark's curve", async () => {
    let value = 1000;
    const series = times(60, (i) => ({ date: hour(24 * i), value: (value += profit(i)) }));
    const members = { strategies: { top5: run(1), top7: run(2) }, benchmark: { series } };
    expect(await namesAmong(members)).toEqual(['top5', 'top7']);
  });

  it('include "strategy" among its rivals', async () => {
    const names = await namesAmong({ strategy: run(1), trend: run(0.7), carry: run(0.3) });
    expect(names).toEqual(['strategy', 'trend', 'carry']);
  });
});

describe('statistics down the side', () => {
  const figures = ['Sharpe', 'CAGR', 'Max Drawdown'];

  it('belong to the run that any earlier column names', async () => {
    const rows = figures.flatMap((name, i) => [
      ['full', 1000, name, 1 / (i + 1)],
      ['base', 1000, name, 1 / (i + 3)],
    ]);
    expect(await namesIn(csv('strategy,capital,metric,value', rows))).toEqual(['full', 'base']);
  });

  it('have no run in a percentile or a deviation', async () => {
    const rows = figures.map((name, i) => [name, 1 / (i + 1), 1 / (i + 3), 88 - i]);
    expect(await namesIn(csv('Metric,Actual,MC_Std,p95', rows))).toEqual(['Actual']);
  });
});
