import { expect, test } from 'vitest';
import { sharpeLens } from '../support/command';
import { folderWith } from '../support/folder';
import { returnsCsv, returnsWith } from '../support/runs';

const FILES = {
  'grid.csv': 'model,fast,sharpe,max_drawdown\ntree,5,1.2,-0.1\nline,9,0.5,-0.2\n',
  'folds.csv': 'fold,sharpe,max_drawdown\n1,1.2,-0.1\n2,0.5,-0.2\n',
};

test('explain gives the roles of the columns and the evidence', () => {
  const { root } = folderWith(FILES);
  const { status, stdout } = sharpeLens(root, 'explain', 'grid.csv');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^grid\.csv: 2 trials/);
  expect(stdout).toMatch(
    /label +model\n +parameter +fast\n +result +sharpe: the trials are ranked/,
  );
  expect(stdout).toMatch(
    /Chosen: each row is a trial \(score \d+\)\n +\+4 +sharpe is a Sharpe ratio/,
  );
});

test('explain says why a file is passed over, and fails on a missing one', () => {
  const { root } = folderWith(FILES);
  const { stdout } = sharpeLens(root, 'explain', 'folds.csv', '--format', 'json');
  const explanation = JSON.parse(stdout);
  expect(explanation).toMatchObject({ path: 'folds.csv', data: null, chosen: { rows: 'windows' } });
  expect(explanation.reason).toContain('not trials');
  expect(explanation.rejected[0].rows).toBe('trials');
  expect(sharpeLens(root, 'explain', 'none.csv').status).toBe(2);
});

test('explain says which files a run is joined with, and which it is kept apart from', () => {
  const names = ['fast.csv', 'slow.csv', 'fold_1.csv'];
  const { root } = folderWith(
    Object.fromEntries(names.map((name, seed) => [name, returnsCsv(returnsWith(seed + 1, 0.5))])),
  );
  expect(sharpeLens(root, 'explain', 'fast.csv').stdout).toMatch(
    /Study: \*\.csv\n +Joined fast and slow .*\n +Kept apart from fold_1\.csv, because/,
  );
  expect(sharpeLens(root, 'explain', 'fold_1.csv').stdout).toContain('from fast.csv and 1 more');
});
