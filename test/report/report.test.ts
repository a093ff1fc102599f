import { expect, test } from 'vitest';
import { run } from '../engine/run';
import { equityCsv, FILE, project, returnsWith, runCsv, weekday } from '../history/support';
import { folderWith, LUCKY, REAL, sweepCsv } from '../support/folder';
import { textsIn } from '../support/pages';

async function reportOn(files: Record<string, string>, settings = {}) {
  const { at } = folderWith({
    ...files,
    'sharpe-lens.json': JSON.stringify({ files: { '*.csv': settings } }),
  });
  const { page } = await run('report', [Object.keys(files).map(at)]);
  expect(page.body).not.toMatch(/NaN|undefined|Infinity|`/);
  return textsIn(page.body);
}

const numbersIn = (text: string) =>
  text
    .replaceAll('−', '-')
    .match(/-?\d+\.\d+/g)!
    .map(Number);

test("a narrow pass has no interval that crosses zero, and the tear sheet's bound is the verdict's", async () => {
  const texts = await reportOn({ 'a.csv': sweepCsv([1.3]) });
  expect(texts('h1')[0]).toMatch(/^Significant/);
  const [sharpe, bound] = texts('.tiles dd').flatMap(numbersIn);
  const row = texts('.sheet tr').find((text) => text.startsWith('Sharpe ratio'))!;
  expect(bound).toBeGreaterThan(0);
  expect(numbersIn(row).slice(0, 2)).toEqual([sharpe, bound]);
  expect(texts('ol li').join()).toContain(`Plan on the lower bound, a Sharpe ratio of ${bound}`);
});

test("a winner's bar starts at its bound after selection, and no tile invites a subtraction", async () => {
  const texts = await reportOn({ 'a.csv': LUCKY });
  expect(texts('.tiles dt').join()).not.toMatch(/estimate|taken out/);
  const bound = numbersIn(texts('.tiles div').find((text) => text.includes('lower bound'))!)[0];
  const bar = texts('svg title').find((text) => text.startsWith('after selection'))!;
  expect(numbersIn(bar)[1]).toBeCloseTo(bound, 2);
  expect(texts('ol li').join()).toMatch(/takes about [\d.]+ years of new data/);
});

test('the worst finding is the headline, is said once, and leaves no bound to plan on', async () => {
  const texts = await reportOn({ 'a.csv': sweepCsv([21]) });
  expect(texts('h1')).toEqual(['Too good to be true']);
  expect(texts('main')[0].split(texts('.conclusion')[0])).toHaveLength(2);
  expect(texts('ol li')).toEqual([expect.stringContaining('implausible-sharpe')]);
});

test('the benchmark stands beside the winner, and its name stays text', async () => {
  const name = '<img src=x>';
  const texts = await reportOn({ 'a.csv': REAL.replace('s3', name) }, { benchmarks: [name] });
  expect(texts('.sheet th')).toEqual(['', 's1', name]);
  expect(texts('h2')).toContain('Beyond the benchmark');
  expect(texts('.calendar td.benchmark')).toHaveLength(2);
  expect(texts('img')).toEqual([]);
});

test('where the benchmark explains a pass, its figures come first', async () => {
  const [market, own] = [returnsWith(2, 1), returnsWith(0, 2)];
  const rows = market.map((value, row) => `${weekday(row)},${value + own[row] / 4},${value}`);
  const texts = await reportOn({ 'a.csv': ['date,strategy,benchmark', ...rows].join('\n') });
  expect(texts('h1')).toEqual(['May be only the benchmark']);
  expect(texts('h2').slice(0, 2)).toEqual(['Beyond the benchmark', 'At face value']);
});

test('the calendar puts each return in its month, in a unit that suits profit', async () => {
  const rows = ['2020-11-30,20000', '2020-12-31,-5000', '2021-01-31,', '2021-02-28,12500'];
  const text = ['date,pnl', ...rows, '2021-03-31,-1000'].join('\n');
  const texts = await reportOn({ 'a.csv': text }, { kind: 'pnl' });
  const blanks = (count: number) => Array(count).fill('');
  expect(texts('.note').join()).toContain('Profit in thousands');
  expect(texts('.calendar tbody td')).toEqual([
    ...[...blanks(10), '20.0', '−5.0', '15.0'],
    ...['', '12.5', '−1.0', ...blanks(9), '11.5'],
  ]);
});

test('runs in several files are plotted in order, and a fixed list in one file is not', async () => {
  const column = (index: number) =>
    LUCKY.replace(/^([^,]*),(.*)$/gm, (_, date, rest) => `${date},${rest.split(',')[index]}`);
  const runs = Object.fromEntries([0, 1, 2].map((index) => [`run${index}.csv`, column(index)]));
  const texts = await reportOn(runs);
  expect(texts('svg.wide[aria-label="Sharpe ratio by run"] .faint title').map(numbersIn)).toEqual([
    [0.1],
    [0.6],
    [-0.2],
  ]);
  expect((await reportOn({ 'a.csv': LUCKY }))('h2')).not.toContain('Run by run');
});

test('a steered search is plotted as one, and methods that ignore steering say so', async () => {
  const texts = await reportOn({ 'a.csv': LUCKY }, { search: 'steered' });
  expect(texts('h2')).toContain('Run by run');
  expect(texts('figcaption').join()).toContain('steered in the same way');
  expect(texts('[aria-label=Methods] tr').join()).toMatch(
    /Replays.*Maximum[\d.−]+Ignores steering/,
  );
});

test('a table of unknown length gets its provisional answer, its grid and why it was read so', async () => {
  const texts = await reportOn({
    'a.csv': 'fast,slow,sharpe\n5,50,0.4\n5,99,0.9\n9,50,0.1\n9,99,-0.2\n',
  });
  expect(texts('.conclusion')[0]).toMatch(/passes only if the backtest covers/);
  expect(texts('h2')).toContain('Parameters');
  expect(texts('#explanation p')[0]).toMatch(/^Chosen: each row is/);
  expect(texts('ol li')[0]).toContain('years');
});

test('a total loss is drawn without a log scale', async () => {
  const text = sweepCsv([0.5], 100).replace(/,[^,]*\n$/, ',-1\n');
  const texts = await reportOn({ 'a.csv': text }, { kind: 'returns' });
  expect(texts('.sheet tr')).toContain('Total return−100.0%');
  expect(texts('figcaption')).toContain('Return so far.');
});

test('a rerun file is reported as its latest run, and a pass on unseen dates leads with them', async () => {
  const { at, rerun, run } = project();
  const report = async () => {
    const { page } = await run('report', [at(FILE)]);
    return textsIn(page.body);
  };
  for (const [index, sharpe] of [0.2, 0.9, 0.5].entries()) await rerun(runCsv(index + 1, sharpe));
  const before = await report();
  expect(before('h1')[0]).toMatch(/^This run may be luck/);
  expect(before('.sheet tr').join()).toContain('Sharpe ratio0.50');
  expect(before('[aria-label=Methods] tr').join()).toMatch(/Deflated\D*best trial, which is run 2/);
  expect(before('main')[0]).not.toContain('Dropped');

  await rerun(equityCsv([...returnsWith(0.5, 3), ...returnsWith(2.6, 9)]));
  const after = await report();
  expect(after('h1')[0]).toMatch(/^Confirmed on unseen dates/);
  expect(after('h2')[0]).toBe('On unseen dates');
  const [sharpe, bound] = after('.tiles dd');
  expect(sharpe).toBe('2.60');
  expect(after('ol li').join()).toContain(`lower bound, a Sharpe ratio of ${bound}`);
});

test('a curve that stays near its start has every level of its axis labelled', async () => {
  const texts = await reportOn({ 'a.csv': sweepCsv([0.2]) });
  const ticks = texts('svg.wide[aria-label^="Growth"] [aria-label="y-axis tick label"] text');
  expect(ticks.length).toBeGreaterThanOrEqual(3);
  expect(ticks).not.toContain('');
});

test('a table that lacks an answer says why once, and then how to give it', async () => {
  const rows = [0.4, 1.1, -0.2].map((value, n) => `${n},${value},${5 + n},COMPLETE`);
  const texts = await reportOn({ 'a.csv': ['number,value,params_fast,state', ...rows].join('\n') });
  expect(texts('main')[0].split(texts('.conclusion')[0])).toHaveLength(2);
  expect(texts('ol li').join()).toContain('{"sharpe_column":"value"}');
});

test('tests for a rerun file count its runs, and pick no winner from its one series', async () => {
  const { at, rerun, run } = project();
  for (const seed of [1, 2]) await rerun(runCsv(seed));
  const script = await run('starter', [at(FILE)], at('a.sharpe'));
  expect(script).toContain('best(data, trials: 2, search: "steered")');
  expect(script).not.toMatch(/early|"run 2"/);
  expect(script).toContain('expect best(history("results/equity.csv")).p_value < 0.05');
});

test("the palette gives a rerun file the report's p-value", async () => {
  const { at, rerun, run } = project();
  for (const seed of [1, 2, 3]) await rerun(runCsv(seed));
  const pages = [
    await run('report', [at(FILE)]),
    await run('answer', [at(FILE)], 'best', { data: { kind: 'all' } }),
  ];
  const [report, palette] = pages.map(({ page }) => textsIn(page.body)('.tiles div').slice(0, 4));
  expect(palette).toEqual(report);
  expect(pages[1].test).toBe(pages[0].test);
});
