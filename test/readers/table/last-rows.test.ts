import { describe, expect, it } from 'vitest';
import { compound, csv, noise, read, tradingDays, valuesOf } from './fixtures';

const N = 60;
const [a, b] = [1, 2].map((seed) => noise(N, seed));

describe('the end of a file', () => {
  const equity = compound(a, 5e4).map((level) => level.toFixed(2));
  const endingIn = (cell: string) => csv({ date: tradingDays(N), equity: equity.with(-1, cell) });

  it('loses its last row, with a note, where it stops inside a number', async () => {
    const backtest = await read(endingIn('5').trimEnd());
    expect(backtest.dates).toHaveLength(N - 1);
    expect(backtest.notes.join()).toContain('stop in the middle of a number');
  });

  it.each([
    ['a finished line', endingIn('5')],
    ['a round amount', endingIn('50000').trimEnd()],
    ['ruin', endingIn('0').trimEnd()],
  ])('keeps it after %s', async (_, text) => {
    expect((await read(text)).dates).toHaveLength(N);
  });

  it('keeps the rows of a strategy that is named like a summary', async () => {
    const strategy = [...a.map(() => 'trend'), ...b.map(() => 'min_variance')];
    const backtest = await read(csv({ strategy, returns: [...a, ...b] }));
    expect(valuesOf(backtest, 'min_variance')).toEqual(b);
  });

  it.each(['Best', 'Worst day'])('loses a closing row named %s', async (label) => {
    const text = csv({ period: [...a.keys(), label], returns: [...a, 0.9] });
    expect(valuesOf(await read(text), 'returns')).toEqual(a);
  });

  it.each(['Best', 'BEST: fast=10', 'Best (10)'])('of trials loses one named %s', async (label) => {
    const text = csv({ fast: [5, 10, 20, label], sharpe: [0.4, 0.9, 0.6, 0.9] });
    expect((await read(text)).trialTable!.rows).toHaveLength(3);
  });

  it('may close the fence around a table of trials', async () => {
    const table = csv({ fast: [5, 10, 20], sharpe: [0.4, 0.9, 0.6], cagr: [0.04, 0.1, 0.07] });
    const { trialTable, problems } = await read(`~~~csv\n${table}~~~\n`);
    expect([trialTable!.rows.length, problems]).toEqual([3, []]);
  });
});
