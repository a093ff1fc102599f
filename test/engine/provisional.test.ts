import { expect, test } from 'vitest';
import { summaryOf } from '../../server/src/analyses/from-backtest';
import type { CheckedFile } from '../../server/src/report/checked-file';
import { folderWith } from '../support/folder';
import { backtestIn } from '../support/result-files';
import { run } from './run';

const tableOf = (sharpes: number[]) =>
  [
    'strategy,sharpe,max_drawdown',
    ...sharpes.map((sharpe, row) => `idea_${row},${sharpe},-0.${row + 1}`),
  ].join('\n');

const SWEEP = tableOf([0.4, 1.3, -0.2, 0.9, 0.1]);

function check(table: string, settings?: object): Promise<CheckedFile> {
  const { at } = folderWith({
    'results/sweep.csv': table,
    ...(settings && { 'sharpe-lens.json': JSON.stringify(settings) }),
  });
  return run('check', [at('results/sweep.csv')]);
}

test.each([{}, { trials: 500 }, { level: 0.99 }, { periods_per_year: 52 }])(
  'the length said to be needed is where the verdict turns, with %j',
  async (entry) => {
    const checkWith = (more: object) => check(SWEEP, { files: { results: { ...entry, ...more } } });
    const { verdict, provisional } = await checkWith({});
    expect(verdict).toBeNull();
    expect(provisional).toMatchObject({ name: 'idea_1', sharpe: expect.closeTo(1.3, 9) });
    const years = provisional!.years_needed!;
    expect((await checkWith({ years: 1.02 * years })).verdict?.significant).toBe(true);
    expect((await checkWith({ years: 0.98 * years })).verdict?.significant).toBe(false);
  },
);

test('no length is asked for when the best trial loses', async () => {
  const { provisional, diagnostics } = await check(tableOf([-0.4, -0.1, -0.9]));
  expect(provisional?.years_needed).toBeNull();
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'idea_1 is the best of 3 trials, at a Sharpe ratio of −0.10: that shows no edge, however long the backtest was.',
  ]);
});

test('the message shows the JSON to write, and where', async () => {
  expect((await check(SWEEP)).diagnostics[0].message).toContain(
    'put { "files": { "sweep.csv": { "years": 5 } } } in a new sharpe-lens.json beside this file.',
  );
  const [, json] = /add (.*) to \.\.\/sharpe-lens\.json\.$/.exec(
    (await check(SWEEP, {})).diagnostics[0].message,
  )!;
  expect((await check(SWEEP, JSON.parse(json))).verdict?.observations).toBe(5 * 252);
});

test('pruned trials count, unless more are declared', async () => {
  const table = { ...(await backtestIn('sweep.csv', SWEEP)).trialTable!, years: 2, pruned: 7 };
  expect(summaryOf(table, null, null).declaredTrials).toBe(12);
  expect(summaryOf(table, null, 40).declaredTrials).toBe(40);
});
