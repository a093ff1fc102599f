import { expect, it } from 'vitest';
import { diagnoseScript } from '../../server/src/engine/diagnose';
import { runScript } from '../../server/src/language';
import { createRandom } from '../../server/src/numeric/random';
import { backtestOf, MemoryHost, newCache, textAt } from '../language/harness';
import { gaussianColumns } from '../support/simulate';

/** The findings on a call, for monthly assets that each have this Sharpe ratio per period. */
async function findingsOn(
  call: string,
  months: number,
  assets: number,
  sharpe: number,
  dated = true,
) {
  const columns = gaussianColumns(createRandom(1), months, new Array(assets).fill(sharpe));
  const backtest = backtestOf(
    columns.map((values, j): [string, number[]] => [`s${j}`, [...values]]),
    dated ? { periodsPerYear: 12 } : { periodsPerYear: null, dates: null },
  );
  const text = `let d = load("assets.csv")\nshow ${call}`;
  const run = await runScript(text, new MemoryHost({ 'assets.csv': backtest }), newCache());
  expect(run.problems).toEqual([]);
  return diagnoseScript(run, {}).map(({ message, gist, range }) => ({
    message,
    gist,
    at: textAt(text, range),
    expected: (run.shown[0].value as any).expected.toFixed(2),
  }));
}

it.each(['optimal', 'markowitz'])(
  'warns on %s of noise, with the expected figure',
  async (name) => {
    const [finding, ...rest] = await findingsOn(`${name}(d)`, 360, 20, 0);
    expect(rest).toEqual([]);
    expect(finding.at).toBe(name);
    expect(finding.gist).toBe("Most of this portfolio's Sharpe ratio may be noise.");
    expect(finding.message).toContain(`Expect about ${finding.expected} out of sample`);
    expect(finding.message).toContain('(20 assets, 30 years)');
  },
);

it('warns about under a year for each asset, however strong the signal', async () => {
  const [{ message }] = await findingsOn('optimal(d)', 59, 5, 1);
  expect(message).toMatch(/^This portfolio has under a year of data for each asset/);
});

it('is silent on a strong signal with enough data', async () => {
  expect(await findingsOn('optimal(d)', 60, 5, 1)).toEqual([]);
  expect(await findingsOn('markowitz(d, within: ["s0", "s1"])', 36, 5, 1)).toEqual([]);
});

it('does not count years that it does not know', async () => {
  expect(await findingsOn('optimal(d)', 40, 5, 1, false)).toEqual([]);
});

it('leaves other functions alone', async () => {
  expect(await findingsOn('spanning(d, by: "s0")', 40, 20, 0)).toEqual([]);
});
