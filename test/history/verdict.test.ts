import { mkdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { placeInWords } from '../../server/src/report/study-words';
import { equityCsv, FILE, project, returnsWith, runCsv, weekday } from './support';

const codesOf = ({ diagnostics }: { diagnostics: readonly { code: string }[] }) =>
  diagnostics.map(({ code }) => code);

async function tuned(sharpes: readonly number[], files = {}) {
  const made = project(files);
  for (const [index, sharpe] of sharpes.entries()) await made.rerun(runCsv(index + 1, sharpe));
  return made;
}

/** Run `seed` of `tuned`, with these returns after its own. */
const extended = (seed: number, sharpe: number, later: readonly number[]) =>
  equityCsv([...returnsWith(sharpe, seed), ...later]);

describe('past runs are trials of a steered search', () => {
  it('so a run that passes alone may be luck', async () => {
    const { check } = await tuned([0.6, 0.2, 0.5, 1.3]);
    const checked = await check();
    expect(checked.verdict).toMatchObject({ trials: 4, search: 'steered', significant: false });
    expect(checked.verdict.naive_p_value).toBeLessThan(0.05);
    expect(checked.diagnostics).toMatchObject([
      {
        code: 'selection-bias',
        message: expect.stringMatching(/^Run 4 of this file\. It may be luck: /),
        range: { start: { line: 0, character: 5 } },
      },
    ]);
  });

  it.each(['results/best.csv', 'results/equity_final.csv'])(
    'and a copy of the last run, in %s, hides none of them',
    async (copy) => {
      const { write, run, at } = await tuned([0.6, 0.2, 0.5, 1.3]);
      write(copy, runCsv(4, 1.3));
      for (const file of [copy, FILE]) {
        const { study } = await run('check', at(file));
        expect(study?.standing.verdict).toMatchObject({ trials: 4, significant: false });
      }
    },
  );

  it('though a clear edge still passes', async () => {
    const { check } = await tuned([0.6, 0.2, 0.5, 3.5]);
    expect((await check()).verdict.significant).toBe(true);
  });

  it('and the present run is judged, recorded or not, even if an earlier one was better', async () => {
    const { write, check } = await tuned([3.5, 0.4]);
    write(FILE, runCsv(3, 0.7));
    const checked = await check();
    expect(checked.verdict).toMatchObject({ trials: 3, significant: false });
    expect(checked.verdict.sharpe).toBeCloseTo(0.7, 4);
    expect(checked.verdict.conclusion).not.toContain('is the best of');
    write(FILE, runCsv(2, 0.4));
    expect((await check()).verdict).toMatchObject({ trials: 2, history: { run: 2 } });
  });

  it('unless they are set aside, which the verdict mentions', async () => {
    const { check, runs, run, root } = await tuned([0.6, 0.2, 1.3]);
    const ids = (await runs()).map(({ id }) => id);
    await expect(run('setRunsAside', root, [ids[0], 'abcdef'], true)).rejects.toThrow('No run has');
    expect((await check()).verdict.trials).toBe(3);
    await run('setRunsAside', root, [ids[0], ids[1].slice(0, 6)], true);
    const checked = await check();
    expect(checked.verdict).toMatchObject({ trials: 1, significant: true });
    expect(checked.verdict.conclusion).toContain('2 runs are set aside');
    expect(placeInWords(checked)).toBe('Run 3 of this file');
    await run('setRunsAside', root, [ids[0]], false);
    expect((await check()).verdict.trials).toBe(2);
  });

  it('unless the settings turn history off', async () => {
    const { write, check } = await tuned([0.6, 1.3]);
    write('sharpe-lens.json', '{"history": false}');
    expect(await check()).toMatchObject({ study: null, verdict: { trials: 1 } });
  });

  it('in the study of the files beside it too', async () => {
    const { rerun, check } = project();
    for (const [seed, name] of ['a', 'b', 'b', 'c'].entries())
      await rerun(runCsv(seed), `runs/${name}.csv`);
    const checked = await check('runs/a.csv');
    expect(checked.verdict).toMatchObject({ trials: 4, search: 'steered' });
    expect(checked.study?.files).toHaveLength(3);
  });

  it('and a column that a sweep keeps from run to run counts once', async () => {
    const sweep = (seeds: number[]) => {
      const columns = seeds.map((seed) => returnsWith(0.2, seed));
      const rows = columns[0].map((_, row) => [weekday(row), ...columns.map((each) => each[row])]);
      return [['date', ...seeds.map((seed) => `sma_${seed}`)], ...rows].join('\n');
    };
    const { rerun, check } = project();
    for (const seeds of [
      [1, 2, 3],
      [2, 3, 4],
      [4, 5, 2],
    ])
      await rerun(`${sweep(seeds)}\n`);
    expect((await check()).verdict.trials).toBe(5);
  });

  it('but a table of trials that only grows gains nothing', async () => {
    const table = (count: number) =>
      `trial,fast,slow,sharpe\n${Array.from({ length: count }, (_, n) => `${n},${5 + n},${90 - n},${Math.sin(n).toFixed(3)}\n`).join('')}`;
    const { rerun, check } = project({
      'sharpe-lens.json': '{"files": {"results": {"years": 5}}}',
    });
    for (const count of [10, 20, 30]) expect((await rerun(table(count))).state).toBe('recorded');
    expect(await check()).toMatchObject({ study: null, verdict: { trials: 30 } });
  });

  it('and history() gives the same runs to the language', async () => {
    const { run, root, check } = await tuned([0.6, 1.5, 1.3]);
    const value = async (text: string) => {
      const { value, diagnostics } = await run('evaluate', text, root);
      return value ?? diagnostics[0].message;
    };
    expect(await value(`history("${FILE}").names`)).toEqual(['run 1', 'run 2', 'run 3']);
    expect(await value(`best(history("${FILE}")).p_value`)).toBe((await check()).verdict.p_value);
    expect(await value(`best(history("${FILE}"), trials: 2).trials`)).toBe(3);
    expect(await value(`sharpe(history("${FILE}", run: 2)).sharpe`)).toBeCloseTo(1.5, 4);
    expect(await value(`history("${FILE}", run: 4)`)).toBe('equity.csv has only 3 runs.');
  });
});

describe('a file that has gone', () => {
  /** Six runs, of which the fourth passes alone and is the only one left. */
  async function laundered(nameOf: (run: number) => string, files = {}) {
    const made = project(files);
    const names = [1, 2, 3, 4, 5, 6].map(nameOf);
    for (const [run, name] of names.entries())
      await made.rerun(runCsv(run + 1, run === 3 ? 1.3 : 0.1), name);
    const before = await made.check(names[3]);
    for (const name of names.toSpliced(3, 1))
      rmSync(made.at(name.replace('/equity.csv', '')), { recursive: true });
    return { ...made, before, after: await made.check(names[3]) };
  }

  it.each([
    ['files', (run: number) => `runs/run_${run}.csv`, {}],
    ['folders', (run: number) => `runs/${run}/equity.csv`, {}],
    [
      'declared files',
      (run: number) => `${'deep/'.repeat(run)}${run}.csv`,
      { 'sharpe-lens.json': '{"studies": {"all": {"files": ["**/*.csv"]}}}' },
    ],
  ])('still counts when the losing %s are deleted', async (_, nameOf, files) => {
    const { before, after } = await laundered(nameOf, files);
    expect(before.verdict).toMatchObject({ trials: 6, significant: false });
    expect(after.verdict).toEqual(before.verdict);
    expect(after.study?.files).toEqual([after.path]);
    expect(after.study?.notes.at(-1)).toContain('5 deleted files');
    expect(placeInWords(after)).toBe(placeInWords(before));
  });

  it('counts in a workspace that is not trusted, and the view lists only what is left', async () => {
    const { root, after } = await laundered((run) => `runs/${run}/equity.csv`);
    const { run } = project({}, { confinedTo: [root], folders: [root] });
    expect((await run('check', after.path)).study?.verdict?.trials).toBe(6);
    expect(await run('overview', [root])).toMatchObject([{ runs: [{ path: after.path }] }]);
  });

  it('does not count once it is set aside, or where it was no rival', async () => {
    const { rerun, runs, run, root, at, check } = await laundered((n) => `runs/run_${n}.csv`);
    await rerun(runCsv(7), 'runs/benchmark.csv');
    rmSync(at('runs/benchmark.csv'));
    await run('setRunsAside', root, [(await runs('runs/run_1.csv'))[0].id], true);
    expect((await check('runs/run_4.csv')).verdict).toMatchObject({
      trials: 5,
      conclusion: expect.stringContaining('1 run is set aside'),
    });
  });

  it('passes them on too when an earlier run was run again, and renamed', async () => {
    const { at, write, check } = await tuned([0.6, 1.3, 0.2]);
    write(FILE, runCsv(2, 1.3));
    renameSync(at(FILE), at('final.csv'));
    utimesSync(at('final.csv'), new Date(), new Date(Date.now() + 1000));
    expect((await check('final.csv')).verdict).toMatchObject({ trials: 3, history: { run: 2 } });
  });

  it.each(['results/final.csv', 'kept/best.csv'])('passes its runs on to %s', async (name) => {
    const { at, check, rerun, runs } = await tuned([0.6, 0.2, 1.3]);
    const before = await check();
    mkdirSync(at('kept'));
    renameSync(at(FILE), at(name));
    expect((await check(name)).verdict).toEqual(before.verdict);
    expect(await rerun(runCsv(3, 1.3), name)).toMatchObject({ state: 'known', number: 3 });
    expect(await rerun(runCsv(4), name)).toMatchObject({ state: 'recorded', number: 4 });
    expect((await check(name)).verdict).toMatchObject({ trials: 4, history: { run: 4 } });
    expect((await runs()).map(({ path }) => path)).toEqual(Array(4).fill(at(name)));
  });
});

describe('a run that comes back with more rows', () => {
  const GOOD = returnsWith(3, 50);

  it('is the same trial, and passes on those rows alone', async () => {
    const { rerun, check } = await tuned([0.6, 0.2, 0.5, 0.1, -0.2, -0.8]);
    await rerun(extended(6, -0.8, GOOD.slice(0, 100)));
    await rerun(extended(6, -0.8, GOOD));
    const checked = await check();
    expect(checked.verdict).toMatchObject({
      trials: 6,
      significant: true,
      unseen: { state: 'confirmed', observations: 504, from: weekday(505), runs: 1 },
    });
    expect(checked.verdict.p_value).toBeGreaterThan(0.05);
    expect(checked.verdict.unseen!.sharpe).toBeCloseTo(3, 3);
    expect(codesOf(checked)).not.toContain('selection-bias');
  });

  it('has the bounds of monitor, widened by the other runs on those rows', async () => {
    const { rerun, check, run, root } = await tuned([0.6, 0.2, 0.5]);
    await rerun(extended(3, 0.5, GOOD));
    const monitored = (level: number) =>
      run(
        'evaluate',
        `monitor(load("${FILE}"), from: ${weekday(505)}, level: ${level}).lower`,
        root,
      );
    expect((await check()).verdict.unseen!.lower).toBeCloseTo(
      (await monitored(0.95)).value as number,
      9,
    );
    await rerun(extended(1, 0.6, returnsWith(2.5, 51)));
    const { trials, unseen } = (await check()).verdict;
    expect([trials, unseen!.runs]).toEqual([3, 2]);
    expect(unseen!.lower).toBeCloseTo((await monitored(0.975)).value as number, 9);
  });

  it('may have a new last row, and a window that has rolled on', async () => {
    const { rerun, check } = await tuned([0.5]);
    await rerun(equityCsv([...returnsWith(0.5, 1).slice(100, -1), 0.02, ...GOOD], 5e6, 100));
    expect((await check()).verdict).toMatchObject({ trials: 1, unseen: { observations: 504 } });
  });

  it('is a new trial if the old rows changed', async () => {
    const { rerun, check } = await tuned([0.5]);
    await rerun(equityCsv([...returnsWith(0.5, 1).with(200, 0), ...GOOD]));
    expect((await check()).verdict).toMatchObject({ trials: 2, unseen: null });
  });

  it('earns nothing on dates that an earlier run had, even one set aside', async () => {
    const { rerun, check, run, root } = project();
    const { id } = (await rerun(extended(1, 0.3, GOOD))) as { id: string };
    await run('setRunsAside', root, [id], true);
    await rerun(runCsv(2, 0.3));
    await rerun(extended(2, 0.3, GOOD));
    expect((await check()).verdict).toMatchObject({ trials: 1, unseen: null });
  });

  it.each([
    [-1.5, true],
    [1, false],
  ])('at a Sharpe ratio of %d after 2, warns of a shortfall: %s', async (sharpe, isShort) => {
    const { rerun, check } = await tuned([2]);
    await rerun(extended(1, 2, returnsWith(sharpe, 50)));
    expect(codesOf(await check()).includes('live-shortfall')).toBe(isShort);
  });
});
