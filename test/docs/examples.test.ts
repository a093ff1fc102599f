import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { CATALOGUE } from '../../server/src/analyses/catalogue';
import { Engine } from '../../server/src/engine';
import type { FileSystem } from '../../server/src/engine/file-system';
import { starterTests } from '../../server/src/language';
import { format } from '../../server/src/language/service';
import { DISK } from '../../server/src/host/disk';

const ROOT = path.resolve(import.meta.dirname, '../..');
const SCRIPT = path.join(ROOT, 'examples', 'unsaved.sharpe');
const engine = new Engine();

const read = (file: string) => readFileSync(path.resolve(ROOT, file), 'utf8');

/** Checks the text as a script in examples/. */
async function check(text: string) {
  const bytes = new TextEncoder().encode(text);
  const files: FileSystem = {
    ...DISK,
    stat: (file) =>
      file === SCRIPT ? { type: 'file', size: bytes.length, stamp: text } : DISK.stat(file),
    read: async (file) => (file === SCRIPT ? bytes : DISK.read(file)),
  };
  const outcome = await engine.run({ files, confinedTo: null }, 'check', SCRIPT);
  if ('refusal' in outcome) throw new Error(outcome.refusal);
  return outcome.value;
}

async function errorsIn(text: string): Promise<string[]> {
  const { diagnostics } = await check(text);
  return diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ range, message }) => `line ${range.start.line + 1}: ${message}`);
}

function blocksOf(page: string) {
  const text = read(page);
  return [...text.matchAll(/^ *```sharpe\r?\n([^]*?)^ *```/gm)].map((match) => ({
    place: `${page}:${text.slice(0, match.index).split('\n').length}`,
    script: match[1],
  }));
}

describe('examples', () => {
  const pages = ['', 'docs'].flatMap((folder) =>
    readdirSync(path.join(ROOT, folder), { recursive: folder !== '', encoding: 'utf8' })
      // The tutorial makes its own files, and has its own test.
      .filter((name) => name.endsWith('.md') && !name.endsWith('tutorial.md'))
      .map((name) => path.join(folder, name)),
  );

  it.each(CATALOGUE)('of $name runs, and calls it', async ({ name, example }) => {
    expect(await errorsIn(example)).toEqual([]);
    expect(example).toContain(`${name}(`);
  });

  it.each(pages.flatMap(blocksOf))('at $place runs', async ({ script }) => {
    expect(await errorsIn(script)).toEqual([]);
  });

  it('are found, and can fail', async () => {
    expect(blocksOf('docs/reference/language.md').length).toBeGreaterThan(3);
    expect(await errorsIn('expect load("results/sweep.csv").observations == 1')).toHaveLength(1);
  });
});

it('the reference names every option and field under its function', () => {
  const sections = read('docs/reference/functions.md').split('\n### ');
  const missing = CATALOGUE.flatMap(({ name, parameters, fields }) => {
    const section = sections.find((text) => text.startsWith(`${name}\n`)) ?? '';
    const [call, result = ''] = section.split('\nFields:\n');
    return [
      ...Object.keys(parameters).filter((key) => !new RegExp(`[(\` ]${key}[?:,\`]`).test(call)),
      ...Object.keys(fields).filter((key) => !result.includes(`\`${key}\``)),
    ].map((key) => `${name}: ${key}`);
  });
  expect(missing).toEqual([]);
});

describe('examples/sweep.sharpe', () => {
  const script = read('examples/sweep.sharpe');

  it('passes on a real edge, with no warning', async () => {
    expect(await check(script)).toMatchObject({
      diagnostics: [],
      tests: [{ status: 'passed' }, { status: 'passed' }],
    });
    expect(format(script)).toEqual([]);
  });

  it('fails on noise', async () => {
    const { tests } = await check(script.replace('sweep.csv', 'noise.csv'));
    expect(tests.map(({ status }) => status)).toEqual(['failed', 'failed']);
  });

  it('is warned of when the winner is tested on the dates that picked it', async () => {
    const { diagnostics } = await check(script.replace('from: 2020', 'from: 2019'));
    expect(diagnostics).toMatchObject([{ code: 'selected-then-tested', severity: 'warning' }]);
  });
});

describe('starter tests', () => {
  const sweep = {
    paths: ['results/sweep.csv'],
    names: ['a', 'b'],
    winner: 'a "quoted"\nname',
    dates: { first: '2014-01-01', last: '2023-12-29' },
    isSummary: false,
    level: 0.95,
    options: [],
  };

  it.each([
    ['a sweep', sweep, 2],
    ['a sweep without dates', { ...sweep, dates: null }, 1],
    ['several files', { ...sweep, paths: ['results/sweep.csv', 'results/assets.csv'] }, 2],
  ])('for %s pass, and are formatted', async (_, input, count) => {
    const script = starterTests(input);
    expect(await check(script)).toMatchObject({
      diagnostics: [],
      tests: Array(count).fill({ status: 'passed' }),
    });
    expect(format(script)).toEqual([]);
  });

  it('for one strategy test it without selection', async () => {
    const script = starterTests({ ...sweep, names: ['a'] }).replace('.csv")', '.csv")["sma_5_50"]');
    const { tests } = await check(script);
    expect(script).toContain('let result = sharpe(data)');
    expect(tests.map(({ status }) => status)).toEqual(['passed', 'passed']);
  });

  it.each([
    ['2014-01-01', '2023-12-29', '2019-12-31', '2020-01-01'],
    ['2020-01-01', '2022-12-31', '2021-11-30', '2021-12-01'],
    ['2020-01-01T09:30:00Z', '2020-03-31T16:00:00Z', '2020-02-29', '2020-03-01'],
  ])('split %s to %s after two thirds', (first, last, to, from) => {
    expect(starterTests({ ...sweep, dates: { first, last } })).toMatch(
      new RegExp(`to: ${to}\\)[^]*from: ${from}\\)`),
    );
  });
});
