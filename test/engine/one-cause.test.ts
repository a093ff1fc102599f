import { expect, test } from 'vitest';
import { folderWith } from '../support/folder';
import { run } from './run';

const NEVER_TRADED = ['date,equity']
  .concat(
    Array.from({ length: 28 }, (_, day) => `2024-02-${String(day + 1).padStart(2, '0')},1000`),
  )
  .join('\n');

test.each([
  [{}, ['constant-series']],
  [{ 'constant-series': 'off' }, ['no-verdict']],
  [{ 'no-verdict': 'error' }, ['constant-series', 'no-verdict']],
])('a curve that never moves, with the rules %j, gets %j', async (rules, codes) => {
  const { at } = folderWith({
    'equity.csv': NEVER_TRADED,
    'sharpe-lens.json': JSON.stringify({ rules }),
  });
  const { diagnostics } = await run('check', [at('equity.csv')]);
  expect(diagnostics.map(({ code }) => code).sort()).toEqual(codes);
});
