import { describe, expect, it } from 'vitest';
import { columnRolesOf } from '../../../server/src/readers/explanation';
import { plainSharpe } from '../../support/result-files';
import { codesOf, csv, monthEnds, read, sample, times } from './fixtures';

const N = 1000;
const { date, a } = sample(N);
const centred = a.map((value) => value - a.reduce((sum, each) => sum + each) / N);
/** Daily returns of this standard deviation, whose mean is `score` standard errors. */
const returnsOf = (sd: number, score: number) =>
  centred.map((value) => sd * (100 * value + score / Math.sqrt(N)));

describe('returns that could be logarithms', () => {
  it('are only explained where that would change little', async () => {
    const backtest = await read(csv({ date, ret: returnsOf(0.01, 1.5) }));
    expect([backtest.notes, backtest.problems]).toEqual([[], []]);
    expect(columnRolesOf(backtest).at(-1)!.reason).toContain('about 0.08 higher');
  });

  it('get a note with the effect that the setting then has', async () => {
    const text = csv({ date, ret: returnsOf(0.03, 3) });
    const [simple, log] = [await read(text), await read(text, { kind: 'log' })];
    const gain = plainSharpe(log.series[0].values) - plainSharpe(simple.series[0].values);
    expect(simple.problems).toEqual([]);
    expect(Number(/about (\S+) higher/.exec(simple.notes[0])![1])).toBeCloseTo(
      gain * Math.sqrt(252),
      1,
    );
  });

  it('are asked about where the verdict would turn', async () => {
    const problemsOf = async (name: string, score: number) =>
      (await read(csv({ date, [name]: returnsOf(0.05, score) }))).problems;
    expect(await problemsOf('ret', 1.3)).toMatchObject([
      { settings: [{ kind: 'returns' }, { kind: 'log' }] },
    ]);
    expect(await problemsOf('ret', 0)).toEqual([]);
    expect(await problemsOf('ret', 3)).toEqual([]);
    expect(await problemsOf('simple_ret', 1.3)).toEqual([]);
    expect(await problemsOf('log_ret', 1.3)).toEqual([]);
  });
});

describe('calm returns that could be in percent', () => {
  it.each([
    ['a daily 0.1%', { date, ret: times(a, 8) }],
    ['a percent sign in the header', { date: monthEnds(120), 'return %': a }],
  ])('get a note for %s, and a question once a rate is subtracted', async (_, columns) => {
    const backtest = await read(csv(columns));
    expect(backtest.notes.join()).toContain('As percent');
    const [problem] = (await read(csv(columns), { risk_free: 0.02 })).problems;
    expect(problem.settings).toContainEqual({ kind: 'percent' });
  });

  it('are not doubted at an ordinary size', async () => {
    expect(codesOf(await read(csv({ date, ret: a }), { risk_free: 0.02 }))).toEqual([]);
  });
});
