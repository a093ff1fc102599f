import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { InitializationOptions } from '../../server/src/lsp/messages';
import { FILE, project, runCsv } from '../history/support';
import { COMMAND } from '../support/command';
import { Editor, uriOf } from '../support/editor';
import { has } from './setup';

/** Longer than any result waits before it is recorded. */
const RECORDING_MILLISECONDS = 1500;

async function editorIn(root: string, options: InitializationOptions = {}) {
  const editor = await Editor.start(root, { settings: { recordHistory: true }, ...options });
  onTestFinished(() => editor.stop());
  return editor;
}

describe('the editor records', () => {
  it('what is on disk, also once the file is closed, and says so once', async () => {
    const { root, at, write, runs } = project({
      '.gitignore': 'results/\n',
      [FILE]: runCsv(1, 0.6),
    });
    const editor = await editorIn(root);
    const uri = uriOf(at(FILE));
    editor.open(at(FILE), runCsv(1, 0.6), 'csv');
    editor.edit(at(FILE), runCsv(7, 2));
    expect((await editor.next('sharpeLens/recorded')).notice).toContain('.sharpe-lens');
    expect(
      editor.heard.findLast(({ method }) => method === 'sharpeLens/status')?.params.label,
    ).not.toContain('Run');

    editor.close(at(FILE));
    write(FILE, runCsv(2, 1.3));
    expect(await editor.next('sharpeLens/recorded')).toEqual({ uri, notice: null });
    const [first, second] = await runs();
    expect([first.sharpe, second.sharpe]).toEqual([expect.closeTo(0.6, 4), expect.closeTo(1.3, 4)]);

    const content = await editor.request('sharpeLens/runContent', { uri, id: first.id });
    expect(Buffer.from(content, 'base64').toString()).toBe(runCsv(1, 0.6));
    const runOf = (run: number) =>
      ({ kind: 'run', path: at(FILE), run, isBestOnly: false }) as const;
    const compared = await editor.request('sharpeLens/analyse', {
      uris: [uri],
      analysis: 'compare',
      answers: { a: runOf(2), b: runOf(1) },
    });
    expect(compared.conclusion).toMatch(/run 2.*run 1/);

    editor.open(at(FILE), runCsv(2, 1.3), 'csv');
    const [warning] = await editor.diagnostics(at(FILE), (found) => found.length > 0);
    expect(warning.message).toMatch(/^Run 2 of this file\. It may be luck/);
    const cleared = editor.diagnostics(at(FILE), (found) => !has('selection-bias')(found));
    await editor.request('sharpeLens/setAside', { uri, id: first.id, isAside: true });
    await cleared;
  });

  it('files that code names, that lie in a known study, or that have a history', async () => {
    const files = { 'out/named.csv': runCsv(1), 'runs/a.csv': runCsv(2), 'runs/b.csv': runCsv(3) };
    const { root, at, write, rerun, runs } = project({ ...files, 'other/unknown.csv': runCsv(4) });
    await rerun(runCsv(5));
    write(FILE, runCsv(6));
    const editor = await editorIn(root);
    editor.open(at('backtest.py'), 'equity.to_csv("out/named.csv")\n', 'python');
    editor.open(at('runs/a.csv'), files['runs/a.csv'], 'csv');
    const count = () =>
      editor.heard.filter(({ method }) => method === 'sharpeLens/recorded').length;
    await editor.next('sharpeLens/recorded', () => count() === 4);
    expect((await runs()).map(({ path }) => path)).toEqual(
      ['out/named.csv', FILE, FILE, 'runs/a.csv', 'runs/b.csv'].map(at),
    );
  });

  it('nothing while it is untrusted or turned off, or outside the workspace', async () => {
    const { root, at } = project({ [FILE]: runCsv(1) });
    const outside = project({ [FILE]: runCsv(2) });
    const editor = await editorIn(root, { trusted: false });
    const configure = (recordHistory: boolean) =>
      editor.notify('workspace/didChangeConfiguration', {
        settings: { sharpeLens: { recordHistory } },
      });
    const expectNothing = async () => {
      await editor.diagnostics(at(FILE), (found) => found.length > 0);
      await pause(RECORDING_MILLISECONDS);
      expect(existsSync(at('.sharpe-lens'))).toBe(false);
    };
    editor.open(outside.at(FILE), runCsv(2), 'csv');
    editor.open(at(FILE), runCsv(1), 'csv');
    await expectNothing();
    configure(false);
    editor.notify('sharpeLens/trust', { trusted: true });
    await expectNothing();
    configure(true);
    expect((await editor.next('sharpeLens/recorded')).uri).toBe(uriOf(at(FILE)));
    expect(await outside.runs()).toEqual([]);
  });

  it('beside eight commands, all at once, and no run is lost', async () => {
    const names = Array.from({ length: 8 }, (_, index) => `part${index}/equity${index}.csv`);
    const files = Object.fromEntries(
      [FILE, 'own/mine.csv', ...names].map((name, seed) => [name, runCsv(seed)]),
    );
    const { root, at, runs } = project(files);
    const editor = await editorIn(root);
    const commands = names.map((name) =>
      promisify(execFile)(process.execPath, [COMMAND, 'record', FILE, name], { cwd: root }),
    );
    const recorded = editor.next('sharpeLens/recorded', ({ uri }) => uri.endsWith('mine.csv'));
    for (const name of [FILE, 'own/mine.csv']) editor.open(at(name), files[name], 'csv');
    await Promise.all([...commands, recorded]);

    const listed = await runs();
    expect(listed.map(({ path }) => path)).toEqual(Object.keys(files).sort().map(at));
    expect(listed.filter(({ damage, shrunk }) => damage !== null || shrunk)).toEqual([]);
    for (const [name, text] of Object.entries(files))
      expect(readFileSync(at(name), 'utf8')).toBe(text);
  });
});
