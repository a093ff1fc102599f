import picomatch from 'picomatch';
import { describe, expect, it } from 'vitest';
import {
  DOCUMENT_SELECTOR,
  isOurOwn,
  isResultFile,
  mayBeBinaryResult,
  mayBeTextResult,
  RESULT_EXTENSIONS,
} from '../../client/src/documents';
import { literal } from '../../client/src/literal';
import { looksLikeResults, resultPathsIn, speaksOfBacktests } from '../../client/src/signs';
import manifest from '../../package.json';
import { isResultFileName } from '../../server/src/readers';

const file = (path: string) => ({ scheme: 'file', path });

describe('files worth a closer look', () => {
  it.each([
    ['/a/sweep.csv', '', true],
    ['/a/SWEEP.TSV', '', true],
    ['/a/out.json', '{"strategy": {"Cross": {"trades": []}}}', true],
    ['/a/package.json', '{"name": "site"}', false],
    ['/a/index.html', '<html><body>Hello</body></html>', false],
    ['/a/out.csv', 'day,a\n2020-01-02,100', true],
    ['/a/out.csv', 'a;b\n0,01;0,02', true],
    ['/a/users.csv', 'id,name,age\n1,Ada,36', false],
    ['/a/notes.md', '"sweep.csv"', false],
  ])('%s, holding %j: %s', (path, text, expected) => {
    expect(mayBeTextResult(file(path), () => text)).toBe(expected);
  });

  it('leave out the old side of a diff', () => {
    const uri = { scheme: 'git', path: '/a/sweep.csv' };
    expect(mayBeTextResult(uri, () => '')).toBe(false);
  });

  it('always include tests and settings', () => {
    const names = ['/checks.sharpe', '/sharpe-lens.json', '/other.json'];
    expect(names.filter((name) => isOurOwn(file(name)))).toEqual(names.slice(0, 2));
  });
});

describe('signs of a backtest in code', () => {
  it.each([
    ['sharpe_ratio = mean / sd', true],
    ['import vectorbt as vbt', true],
    ['df.to_csv("equity.csv")', true],
    ['image.sharpen(); load("users.csv"); return portfolio', false],
  ])('%j speaks of backtests: %s', (code, expected) => {
    expect(speaksOfBacktests(code)).toBe(expected);
  });

  it('are the ends of paths, with a wildcard for each placeholder', () => {
    const code = 'f(OUT / "a.CSV", f"runs/{n}.csv", name + "_b.parquet", "c.png")';
    expect(resultPathsIn(code)).toEqual(['a.CSV', 'runs/*.csv', '*_b.parquet']);
  });

  const table = (header: string, row: string) => `${header}\n${`${row}\n`.repeat(5)}`;
  it.each([
    ['a.csv', table('date,fast,slow', '2020-01-02,0.01,NaN'), true],
    ['a.csv', table('symbol,pnl', 'ES,12.5'), true],
    ['users.csv', table('name,joined,balance', 'Ada,2020-01-02,12.50'), false],
    ['returns.csv', table('order,reason', '7,broken'), false],
    ['package.json', '{ "version": "1.0.0" }', false],
  ])('include a named %s that holds %j: %s', (name, head, expected) => {
    expect(looksLikeResults(name, head)).toBe(expected);
  });

  it('do not include every archive', () => {
    const names = [
      'a.parquet',
      'a.XLSX',
      'backtest-result.zip',
      'a.csv.gz',
      'photos.zip',
      'a.tar.gz',
    ];
    expect(names.filter((name) => mayBeBinaryResult(file(`/${name}`)))).toEqual(names.slice(0, 4));
  });
});

describe('result files', () => {
  it('are selected by path, in any case', () => {
    const matches = picomatch((DOCUMENT_SELECTOR[0] as { pattern: string }).pattern);
    expect(
      ['a/b.csv', 'B.CSV', 'a/b.Tsv', 'b.csv.bak', 'csv'].map((path) => matches(path)),
    ).toEqual([true, true, true, false, false]);
  });

  it.each(RESULT_EXTENSIONS)(
    "in .%s are known to the readers and to the Explorer's menu",
    (extension) => {
      const name = extension === 'gz' ? 'a.csv.gz' : `a.${extension}`;
      const [{ when }] = manifest.contributes.menus['explorer/context'];
      expect(isResultFileName(name)).toBe(true);
      expect(`.${extension}`).toMatch(new RegExp(/=~ \/(.*)\/i/.exec(when)![1]));
    },
  );

  it('do not include the settings', () => {
    expect(isResultFile(file('/a/sharpe-lens.json'))).toBe(false);
  });
});

describe('literal', () => {
  it('breaks up links and icons, and changes nothing that shows', () => {
    const text = '[x](command:quit) $(bug) sma(5, 50)';
    expect(literal(text)).not.toMatch(/[\]$]\(/);
    expect(literal(text)).toContain('sma(5, 50)');
    expect(literal(text).replaceAll('\u200b', '')).toBe(text);
  });
});
