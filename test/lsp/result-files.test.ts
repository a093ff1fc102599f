import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { sharpeLens } from '../support/command';
import { uriOf } from '../support/editor';
import { LUCKY, REAL } from '../support/folder';
import { codes, editorOn, has, isClean, span } from './setup';

test('a lucky winner gets the warning, a hover and a lens, with the figures of the command', async () => {
  const { editor, at, root } = await editorOn({ 'SWEEP.CSV': LUCKY });
  const file = at('SWEEP.CSV');
  editor.open(file, LUCKY);
  const [warning, ...others] = await editor.diagnostics(file);
  expect(others).toEqual([]);
  expect(warning).toMatchObject({ code: 'selection-bias', severity: 2, range: span(0, 8, 10) });
  expect(existsSync(fileURLToPath(warning.codeDescription!.href))).toBe(true);
  const fromCommand = JSON.parse(sharpeLens(root, 'check', 'SWEEP.CSV', '--format', 'json').stdout)
    .files[0];
  expect(warning.message).toBe(fromCommand.diagnostics[0].message);

  const hover = (await editor.at('hover', file, 5, 12)).contents.value;
  expect(hover).toMatch(/s0.*rank 3 of 4.*Sharpe \*\*0\.10\*\* ± 0\.\d\d.*504 days.*252 a year/s);
  const lenses = await editor.request('textDocument/codeLens', {
    textDocument: { uri: uriOf(file) },
  });
  expect(lenses.map(({ command }) => command.title)).toEqual([
    expect.stringMatching(/^Winner may be luck \(p = /),
    'Go to winner',
    'Open report',
    '4 strategies · 504 days · returns',
  ]);
});

test('diagnostics follow unsaved edits, and go when the file is closed', async () => {
  const { editor, at } = await editorOn({ 'sweep.csv': LUCKY });
  const file = at('sweep.csv');
  editor.open(file, LUCKY);
  await editor.diagnostics(file);
  editor.edit(file, 'oops', span(3, 11, 11));
  expect(
    (await editor.diagnostics(file)).find(({ code }) => code === 'bad-cell')?.range.start,
  ).toEqual({ line: 3, character: 11 });
  editor.edit(file, REAL);
  expect(await editor.diagnostics(file)).toSatisfy(isClean);
  editor.edit(file, LUCKY);
  await editor.diagnostics(file, has('selection-bias'));
  editor.close(file);
  expect(await editor.diagnostics(file)).toEqual([]);
});

test.each([
  ['customers.csv', 'id,name,city\n1,a,Leeds\n2,b,York\n3,c,Hull\n'],
  ['package.json', '{ "name": "a", "version": "1.0.0" }'],
  ['empty.csv', ''],
])('%s gets nothing', async (name, text) => {
  const { editor, at } = await editorOn();
  editor.open(at(name), text);
  expect(await editor.diagnostics(at(name))).toEqual([]);
  expect(await editor.at('hover', at(name), 0, 1)).toBeNull();
  expect(
    await editor.request('textDocument/codeLens', { textDocument: { uri: uriOf(at(name)) } }),
  ).toEqual([]);
});

test("a column's name stays text in a hover", async () => {
  const { editor, at } = await editorOn();
  editor.open(at('a.csv'), LUCKY.replace('s0', '[x](command:a)<img src=x>'));
  await editor.diagnostics(at('a.csv'));
  const hover = (await editor.at('hover', at('a.csv'), 2, 12)).contents.value;
  expect(hover).toContain('command');
  expect(hover).not.toMatch(/(?<!\\)[[<]/);
});

test('a binary file is checked on demand, follows the disk, and is forgotten on request', async () => {
  const zipped = (text: string) => gzipSync(Buffer.from(text));
  const { editor, at, write } = await editorOn({ 'a.csv.gz': zipped(LUCKY) });
  const uris = [uriOf(at('a.csv.gz'))];
  const found = editor.diagnostics(at('a.csv.gz'));
  expect(await editor.request('sharpeLens/check', { uris })).toMatchObject({
    state: 'ready',
    significant: false,
    winner: { name: 's1' },
  });
  expect(codes(await found)).toEqual(['selection-bias']);
  write('a.csv.gz', zipped(REAL));
  await editor.diagnostics(at('a.csv.gz'), isClean);
  write('a.csv.gz', zipped(LUCKY));
  await editor.diagnostics(at('a.csv.gz'), has('selection-bias'));
  editor.notify('sharpeLens/forget', { uris });
  expect(await editor.diagnostics(at('a.csv.gz'))).toEqual([]);
});

test("several files are one sweep, and the warning lands in the winner's file", async () => {
  const column = (field: number) =>
    LUCKY.replace(/^.+$/gm, (line) => [0, field].map((i) => line.split(',')[i]).join()).replace(
      /s\d/,
      'returns',
    );
  const names = ['runs/a (1).csv', 'runs/b,c.csv', 'runs/deep/d.csv'];
  const { editor, at, write, root } = await editorOn(
    Object.fromEntries(names.map((name, i) => [name, column(i + 1)])),
  );
  const uris = names.map((name) => uriOf(at(name)));
  const found = editor.next(
    'textDocument/publishDiagnostics',
    ({ diagnostics }) => diagnostics.length > 0,
  );
  const status = await editor.request('sharpeLens/check', { uris });
  expect(await found).toMatchObject({ uri: uris[1], diagnostics: [{ code: 'selection-bias' }] });
  expect(status.detail).toContain('b,c may be luck: it is the best of 3 trials');

  const { conclusion, test: lines } = await editor.request('sharpeLens/analyse', {
    uris,
    analysis: 'best',
    answers: { data: { kind: 'all' } },
  });
  expect(conclusion).toBe(status.detail);
  write('runs/copied.sharpe', lines);
  expect(sharpeLens(root, 'check', 'runs/copied.sharpe')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('0 of 1 test passed'),
  });
});

test('testing the winner from the palette carries a caution, and bad answers a message', async () => {
  const { editor, at } = await editorOn({ 'a.csv': LUCKY });
  const ask = (answers) =>
    editor.request('sharpeLens/analyse', {
      uris: [uriOf(at('a.csv'))],
      analysis: 'sharpe',
      answers,
    });
  const series = (name: string) => ({ data: { kind: 'series', names: [name] } });
  expect((await ask(series('s1'))).page.body).toContain('named in advance');
  expect((await ask(series('s0'))).page.body).not.toContain('Caution');
  await expect(ask({ ...series('s0'), level: { kind: 'source', source: '95' } })).rejects.toThrow(
    /level/,
  );
});

test("a file's starter tests run", async () => {
  const { editor, at, write, root } = await editorOn({ 'results/a.csv': REAL });
  write(
    'tests/a.sharpe',
    await editor.request('sharpeLens/starter', {
      uris: [uriOf(at('results/a.csv'))],
      scriptUri: uriOf(at('tests/a.sharpe')),
    }),
  );
  const [{ tests, diagnostics }] = JSON.parse(
    sharpeLens(root, 'check', 'tests', '--format', 'json').stdout,
  ).files;
  expect(tests[0].status).toBe('passed');
  expect(codes(diagnostics).filter((code) => code !== 'failed-expectation')).toEqual([]);
});

test('a page is told when its file or the settings change', async () => {
  const { editor, at, write } = await editorOn({ 'a.csv': LUCKY });
  const uris = [uriOf(at('a.csv'))];
  editor.notify('sharpeLens/watch', { uris });
  // The file changes the moment the report is done, before any later task could have looked at it.
  await editor.request('sharpeLens/report', { uris });
  for (const [name, text] of [
    ['a.csv', REAL],
    ['sharpe-lens.json', '{ "level": 0.9 }'],
  ]) {
    write(name, text);
    expect(await editor.next('sharpeLens/changed')).toEqual({ uri: uris[0] });
  }
  expect((await editor.request('sharpeLens/report', { uris })).html).toContain('90% lower bound');
});

test('a checked file follows the editor through opening, a change of language and closing', async () => {
  const { editor, at } = await editorOn({ 'a.csv': LUCKY });
  const file = at('a.csv');
  await editor.request('sharpeLens/check', { uris: [uriOf(file)] });
  editor.open(file, REAL);
  await editor.diagnostics(file, isClean);
  editor.close(file);
  editor.open(file, LUCKY.replace('s1', 'typed'), 'dynamic csv');
  expect((await editor.diagnostics(file))[0].message).toMatch(/^typed may be luck/);
  editor.close(file);
  expect((await editor.diagnostics(file))[0].message).toMatch(/^s1 may be luck/);
});
