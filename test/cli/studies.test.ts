import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sharpeLens } from '../support/command';
import { folderWith } from '../support/folder';
import { curveCsv, numbered, returnsWith } from '../support/runs';
import { hasShared, SHARED } from '../support/shared';

const stamp = (run: number) => `2024-05-1${run}_09-30`;
const RUNS = numbered(8, (n) => [
  `runs/${stamp(n)}/equity.csv`,
  curveCsv(returnsWith(n, n === 7 ? 1.3 : 0.1 * n)),
]);
const WINNER = `runs/${stamp(7)}/equity.csv`;

test('a folder gets one verdict for each study, and a fault that all runs have is folded', () => {
  const spoilt = Object.entries(RUNS).map(([file, text]) => [
    file,
    text.replace(/(?<=2015-03-02,).*/, 'oops'),
  ]);
  const { root } = folderWith({ ...Object.fromEntries(spoilt), 'runs/crashed/equity.csv': '' });
  const { status, stdout } = sharpeLens(root, 'check', 'runs');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^runs\/\*\/equity\.csv: 8 runs · 50\d days/);
  expect(stdout).toContain('Did not count runs/crashed/equity.csv: The file is empty.');
  expect(stdout.match(/luck:/g)).toHaveLength(1);
  expect(stdout).toContain(`${WINNER}:1:6: warning [selection-bias]`);
  expect(stdout.match(/warning \[bad-cell\]/g)).toHaveLength(3);
  expect(stdout).toMatch(/more \[bad-cell\] in .* and 3 more/);
});

test("JSON lists the study, and keeps each file's own verdict", () => {
  const { root } = folderWith({ ...RUNS, 'alone.csv': curveCsv(returnsWith(20, 2)) });
  const { files, studies } = JSON.parse(
    sharpeLens(root, 'check', 'alone.csv', WINNER, '-f', 'json').stdout,
  );
  expect(studies).toMatchObject([
    {
      name: 'runs/*/equity.csv',
      files: Object.keys(RUNS),
      verdict: { trials: 8, significant: false },
    },
  ]);
  expect(files).toMatchObject([
    { study: null, diagnostics: [] },
    {
      study: 'runs/*/equity.csv',
      verdict: { trials: 1, significant: true },
      diagnostics: [{ code: 'selection-bias' }],
    },
  ]);
});

test('a search says when .gitignore hid results, and not when it hid anything else', () => {
  const { root } = folderWith({
    ...RUNS,
    '.gitignore': 'runs/\nbuild/\n',
    'build/manifest.json': '{ "name": "site" }',
    'kept.csv': curveCsv(returnsWith(20, 2)),
  });
  expect(sharpeLens(root, 'check', '.')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('that .gitignore lists: runs. Add --no-ignore'),
  });
  expect(sharpeLens(root, 'check', '.', '--no-ignore')).toMatchObject({ status: 1, stderr: '' });
});

test('the report on a folder is of its largest study, and never overwrites a run', () => {
  const { root, at } = folderWith({ ...RUNS, 'alone.csv': curveCsv(returnsWith(20, 2)) });
  const { stderr } = sharpeLens(root, 'report', '.', '--out', 'page.html');
  expect(stderr).toContain('For alone.csv, name one of its files');
  expect(readFileSync(at('page.html'), 'utf8')).toContain('best of 8 trials');
  expect(sharpeLens(root, 'report', 'runs', '--out', WINNER).status).toBe(2);
  expect(readFileSync(at(WINNER), 'utf8')).toBe(RUNS[WINNER]);
});

test.skipIf(!hasShared)('the luckiest of twelve files passes alone, and not in its study', () => {
  const { stdout } = sharpeLens(
    `${SHARED}/faults/one_file_a_run`,
    'check',
    'run_11.csv',
    '-f',
    'json',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    files: [{ verdict: { sharpe: expect.closeTo(1.35, 2), significant: true } }],
    studies: [{ verdict: { name: 'run_11', trials: 12, significant: false } }],
  });
});

test('a better run is named with its figures, and is not praised unchecked', () => {
  const { root } = folderWith({ ...RUNS, [WINNER]: curveCsv(returnsWith(7, 22)) });
  const { stdout } = sharpeLens(root, 'check', `runs/${stamp(1)}/equity.csv`);
  expect(stdout).toMatch(/Another run did better: check .* for its verdict\. Sharpe 2\d\./);
  expect(stdout).not.toContain('unlikely to be luck');
});
