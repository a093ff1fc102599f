import { expect, it } from 'vitest';
import { backtestIn } from '../../support/result-files';
import { csv, tableIn } from '../records/fixtures';

const HEADER = 'number,value_sharpe,params_fast,state';

it.each([
  ['COMPLETE', 'PRUNED', 'FAIL'],
  ['1', '2', '3'],
])(
  'counts pruned trials and not failed ones, with states such as %s',
  async (done, pruned, failed) => {
    const rows = [`3,0.9,8,${done}`, `1,2.5,6,${pruned}`, `2,,7,${failed}`, `0,0.6,5,${done}`];
    expect(await tableIn(csv(HEADER, rows))).toMatchObject({
      pruned: 1,
      rows: [{ name: 'trial 0' }, { name: 'trial 3' }],
      steering: expect.stringContaining('Optuna'),
    });
  },
);

it('knows a study whose objective was renamed', async () => {
  const rows = ['0,0.6,5,1', '1,2.5,6,2', '2,0.9,7,1'];
  const table = await tableIn(csv('number,sharpe,params_fast,state', rows));
  expect(table).toMatchObject({ pruned: 1, rows: [{ sharpe: 0.6 }, { sharpe: 0.9 }] });
});

it('does not call a study steered when it went through a grid', async () => {
  const rows = ['0,0.6,5,COMPLETE,1', '1,0.9,8,COMPLETE,0'];
  expect((await tableIn(csv(`${HEADER},system_attrs_grid_id`, rows))).steering).toBeNull();
});

it('offers no column of a study whose trials all failed', async () => {
  const text = csv('number,value,params_fast,state', ['0,,5,FAIL', '1,,8,FAIL']);
  const { trialTable, notes } = await backtestIn('study.csv', text);
  expect([trialTable!.candidates, notes]).toEqual([[], [expect.stringContaining('all failed')]]);
});
