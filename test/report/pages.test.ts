import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { DomUtils, parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { parameterGrid, trialsFromNames } from '../../server/src/report/html/parameter-grid';
import { run } from '../engine/run';
import { folderWith, LUCKY, sweepCsv } from '../support/folder';

const reportOn = (text: string, settings = {}) =>
  run('report', [
    [
      folderWith({
        'a.csv': text,
        'sharpe-lens.json': JSON.stringify({ files: { 'a.csv': settings } }),
      }).at('a.csv'),
    ],
  ]);
const elementsOf = (html: string) => DomUtils.findAll(() => true, parseDocument(html).children);
const headingsOf = (html: string) =>
  elementsOf(html)
    .filter(({ name }) => /^h[12]$/.test(name))
    .map((heading) => DomUtils.textContent(heading));

test('the verdict comes first, then its plots, the tear sheet and the rest, and last what to do', async () => {
  const { html } = await reportOn(
    LUCKY.replace('s0,s1,s2,s3', 'sma_5_50,sma_5_100,sma_10_50,sma_10_100'),
  );
  expect(headingsOf(html)).toEqual([
    'Winner may be luck',
    'Against pure noise',
    'Performance',
    'By month and year',
    'Rolling Sharpe ratio',
    'Sharpe ratios',
    'Equity curves',
    'Parameters',
    'How alike they are',
    'Which differ',
    'Held together',
    'Methods side by side',
    'Assumptions',
    'How the file was read',
    'What to do next',
  ]);
  expect(html).not.toMatch(/NaN|undefined|\[object/);
});

test('the page loads nothing, runs nothing, and its policy names its one style sheet', async () => {
  const { html } = await reportOn(LUCKY);
  const elements = elementsOf(html);
  const styles = elements.filter(({ name }) => name === 'style');
  const hash = createHash('sha256').update(DomUtils.textContent(styles[0])).digest('base64');
  expect(styles).toHaveLength(1);
  expect(html).toContain(`default-src 'none'; style-src 'sha256-${hash}'`);
  expect(
    elements.filter(
      ({ name, attribs }) =>
        name === 'script' || ['style', 'src', 'href'].some((key) => key in attribs),
    ),
  ).toEqual([]);
});

test("users' names stay text in the page, its plots and the exported CSV", async () => {
  const names = ['<img onerror=a>', '</title></svg><img src=x>"', '[x](command:a)', '=1+1'];
  const text = LUCKY.replace(
    's0,s1,s2,s3',
    names.map((name) => `"${name.replaceAll('"', '""')}"`).join(),
  );
  const { html, csv } = await reportOn(text);
  const file = folderWith({ 'a.csv': text }).at('a.csv');
  const pages = [html];
  for (const analysis of ['ranking', 'posthoc', 'markowitz'])
    pages.push((await run('answer', [[file], analysis, { data: { kind: 'all' } }])).page.body);
  for (const page of pages) {
    expect(page).toContain('<svg');
    expect(page).not.toMatch(/<img|<a /);
    for (const name of names) expect(DomUtils.textContent(parseDocument(page))).toContain(name);
  }
  expect(parse(csv, { columns: true }).map(({ name }) => name)).toEqual([
    names[1],
    "'=1+1",
    names[0],
    names[2],
  ]);
});

test.each([
  ['one strategy', sweepCsv([0.5]), {}, 'May be luck'],
  ['three rows', LUCKY.split('\n').slice(0, 4).join('\n'), {}, 'Winner may be luck'],
  ['no dates', LUCKY.replace(/^[^,]*,/gm, ''), {}, 'Winner may be luck'],
  ['money', LUCKY, { kind: 'pnl' }, 'Winner may be luck'],
  ['declared trials', LUCKY, { trials: 5000 }, 'Winner may be luck'],
  [
    'a table of trials',
    'fast,slow,sharpe\n5,50,0.4\n5,99,0.9\n9,50,0.1\n9,99,-0.2\n',
    { years: 3 },
    'Winner may be luck',
  ],
  [
    'a table of unknown length',
    'fast,slow,sharpe\n5,50,0.4\n5,99,0.9\n9,50,0.1\n9,99,-0.2\n',
    {},
    expect.stringMatching(/^Provisional: needs [\d.]+ years/),
  ],
])('%s gets a whole page', async (_, text, settings, heading) => {
  const { html } = await reportOn(text, settings);
  expect([headingsOf(html)[0], headingsOf(html).at(-1)]).toEqual([heading, 'What to do next']);
  expect(html).not.toMatch(/NaN|undefined/);
});

test('the page of 5,000 strategies is no larger than that of a hundred', async () => {
  const sizeWith = async (count: number) =>
    (
      await reportOn(
        sweepCsv(
          Array.from({ length: count }, (_, i) => i / count),
          100,
        ),
      )
    ).html.length;
  expect(await sizeWith(5000)).toBeLessThan(1.3 * (await sizeWith(100)));
});

test('parameters are read from names, and the best of each cell is shown', () => {
  const names = [
    'fast=5 slow=50 z=-1',
    'fast=5 slow=50 z=2',
    'fast=5 slow=90 z=2',
    'fast=10 slow=70 z=2',
    'fast=20 slow=50 z=2',
    'buy and hold',
  ];
  const grid = parameterGrid(
    trialsFromNames(names.map((name, rank) => ({ name, sharpe: 1 - rank / 10 }))),
  )!;
  expect([grid.columns, grid.rows]).toMatchObject([
    { title: 'fast', labels: ['5', '10', '20'] },
    { title: 'slow', labels: ['50', '70', '90'] },
  ]);
  expect(grid.cells.map(({ column, row, value }) => [column, row, value])).toEqual([
    [0, 0, 1],
    [0, 2, 0.8],
    [1, 1, 0.7],
    [2, 0, 0.6],
  ]);
  expect(trialsFromNames([{ name: 'run_7', sharpe: 1 }])).toEqual([]);
  expect(trialsFromNames([{ name: '20240514_093700', sharpe: 1 }])).toEqual([]);
  expect(trialsFromNames([{ name: '2024-05-14_09-37', sharpe: 1 }])).toEqual([]);
});
