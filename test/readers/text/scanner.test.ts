import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { createPlainKernels } from '../../../server/src/numeric/kernels/plain';
import * as runtime from '../../../server/src/numeric/kernels/runtime';
import { seriesAt } from '../../../server/src/readers';
import type { ByteSource, Range } from '../../../server/src/readers/backtest';
import { scanText } from '../../../server/src/readers/decode/text/delimited';
import { csv, noise, read, tradingDays } from '../table/fixtures';

const SEEDED = { seed: 20_240_131, numRuns: 200 };

function textIn(text: string, { start, end }: Range): string {
  const starts = [0, ...Array.from(text.matchAll(/\r\n|\r|\n/g), (m) => m.index + m[0].length)];
  return text.slice(starts[start.line] + start.character, starts[end.line] + end.character);
}

function scanNumbers(cells: readonly string[]): number[] {
  const text = csv({ row: cells.map(() => 'x'), value: cells, last: cells });
  const { columns } = scanText(Buffer.from(text.trimEnd()), { decimal: '.' })!.table;
  expect(columns[2].numbers).toEqual(columns[1].numbers);
  return [...columns[1].numbers];
}

describe('numbers', () => {
  it('are the doubles that Number gives, at any precision', () => {
    const spelt = fc
      .tuple(
        fc.integer(),
        fc.nat(),
        fc.integer({ min: -22, max: 8 }),
        fc.integer({ min: 1, max: 23 }),
      )
      .map(([high, low, power, digits]) => {
        const value = (high + low / 2 ** 31) * 10 ** power;
        return [
          String(value),
          value.toPrecision(digits),
          value.toExponential(18),
          value.toFixed(digits),
        ];
      });
    const cells = fc.sample(spelt, { ...SEEDED, numRuns: 20_000, unbiased: true }).flat();
    const found = scanNumbers(cells);
    expect(cells.filter((cell, row) => !Object.is(found[row], Number(cell)))).toEqual([]);
  });

  it('are rounded correctly at and beside half way between two doubles', () => {
    // Doubles from 2^49 are an eighth apart, so their midpoints have few enough digits to test.
    const cells = ['0625', '1875', '3125', '4375'].flatMap((half) => [
      `562949953421312.${half}`,
      `562949953421313.${half}001`,
      `562949953421314.${String(Number(half) - 1).padStart(4, '0')}999`,
    ]);
    expect(scanNumbers(cells)).toEqual(cells.map(Number));
  });

  it('are the same, however untidy, on a machine without WebAssembly', () => {
    const piece = fc.constantFrom(...'0 7 12345678 - + . , e- E+ 1 % " x é'.split(' '), ' ');
    const cell = fc.oneof(fc.string({ unit: piece, maxLength: 5 }), fc.double().map(String));
    const rows = fc.array(fc.array(cell, { maxLength: 5 }), { minLength: 1, maxLength: 6 });
    const cellsOf = (text: string) =>
      scanText(Buffer.from(text), {})!.table.columns.map(({ numbers, marks }) => [numbers, marks]);
    fc.assert(
      fc.property(rows, fc.constantFrom(',', ';', ' '), (untidy, delimiter) => {
        const text = [['a', 'b', 'c', 'd'], ['x', '1.5', '"2%"', '3e-2'], ...untidy]
          .map((row) => row.join(delimiter))
          .join('\n');
        const quick = cellsOf(text);
        const kernels = vi.spyOn(runtime, 'fastestKernels').mockImplementation(createPlainKernels);
        const plain = cellsOf(text);
        expect(kernels).toHaveBeenCalled();
        kernels.mockRestore();
        expect(plain).toEqual(quick);
      }),
      SEEDED,
    );
  });

  it('are read in a record too long for the kernel, and after it', () => {
    const text = `name,value\n${'x'.repeat(5e6)},1.25\ny,-2.5\n`;
    expect([...scanText(Buffer.from(text), {})!.table.columns[1].numbers]).toEqual([1.25, -2.5]);
  });
});

describe('cells', () => {
  const word = fc.string({
    unit: fc.constantFrom('a', 'é', '語', '😀', ' ', ',', ';', '\t', '"', '\n', '\r\n'),
    maxLength: 6,
  });
  const file = fc.record({
    rows: fc.array(fc.tuple(word, fc.integer(), word), { minLength: 1, maxLength: 8 }),
    delimiter: fc.constantFrom(',', ';', '\t'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom<BufferEncoding>('utf8', 'utf16le'),
  });

  it('match csv-parse, and their ranges hold them in UTF-16 code units', () => {
    const property = fc.property(file, ({ rows, delimiter, lineEnd, encoding }) => {
      const quote = (cell: string) =>
        /[^aé語😀]/u.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const written = rows.map(([x, n, y]) => [quote(`x${x}`), `${n}.5`, quote(`y${y}`)]);
      const text = [[`sep=${delimiter}`], ['p', 'q', 'r'], ...written]
        .map((cells) => cells.join(delimiter))
        .join(lineEnd);
      const expected: string[][] = parse(text, {
        delimiter,
        from_line: 3,
        record_delimiter: lineEnd,
        relax_column_count: true,
      });
      const { table } = scanText(Buffer.from(`\uFEFF${text}`, encoding), {})!;
      expect(table.rowCount).toBe(expected.length);
      expected.forEach((cells, row) => {
        expect(cells.map((_, column) => table.text(row, column))).toEqual(
          cells.map((cell) => cell.trim()),
        );
        expect(cells.map((_, column) => textIn(text, table.cellRange(row, column)))).toEqual(
          written[row],
        );
        expect(table.columns[1].numbers[row]).toBe(Number(cells[1]));
      });
    });
    fc.assert(property, SEEDED);
  });

  it('are found under a cursor', async () => {
    const text = csv({ date: tradingDays(30), '"😀, x"': noise(30, 1), y: noise(30, 2) });
    const { layout, series } = await read(text);
    expect(series.map(({ range }) => textIn(text, range))).toEqual(['"😀, x"', 'y']);
    const at = (line: number, character: number) =>
      seriesAt(layout!, text.split('\n')[line], { line, character });
    expect(at(0, 9)).toEqual({ name: '😀, x', range: series[0].range });
    expect([at(3, 2), at(3, 12)?.name, at(3, text.split('\n')[3].length)?.name, at(31, 0)]).toEqual(
      [null, '😀, x', 'y', null],
    );
  });
});

describe('reading in pieces', () => {
  const count = 12_000;
  const note = Array.from({ length: count }, (_, i) =>
    i === 5000 ? `"${'long\n'.repeat(1e5)}"` : i % 7 ? 'é' : '"x,\r\ny"',
  );
  const text = csv({ date: tradingDays(count), note, a: noise(count, 1) }).replace(
    /(\d)\n/g,
    '$1\r\n',
  );
  const bytes = Buffer.from(`\uFEFF${text}`);
  const sourceOf = (held: Buffer): ByteSource => ({
    size: bytes.length,
    read: (buffer, position) =>
      position < held.length ? held.copy(buffer, 0, position, position + 50_001) : 0,
  });

  it('gives the table that reading it whole gives', () => {
    const [whole, pieces] = [bytes, sourceOf(bytes)].map((input) => scanText(input, {})!.table);
    expect([...pieces.columns[2].numbers]).toEqual(noise(count, 1));
    expect(pieces.isoTimes!(0)).toHaveLength(count);
    expect(pieces.isoTimes!(0)).toEqual(whole.isoTimes!(0));
    for (const row of [count - 1, 0, 5001, 5000, 7000]) {
      expect(pieces.text(row, 1)).toBe(whole.text(row, 1));
      expect(Number(textIn(text, pieces.cellRange(row, 2)))).toBe(whole.columns[2].numbers[row]);
    }
  });

  it('says so when the file is cut short meanwhile', () => {
    expect(() => scanText(sourceOf(bytes.subarray(0, 300_000)), {})).toThrow(/became shorter/);
  });
});
