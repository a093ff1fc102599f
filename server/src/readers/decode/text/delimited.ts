import { Buffer } from 'node:buffer';
import type { ByteSource, Problem, Range, ReadOptions } from '../../backtest';
import { checkCellCount, checkColumnCount, MAX_SERIES } from '../../limits';
import { findHeader, HEAD_COLUMNS, nameColumns } from '../header';
import { type Column, spreadRows, type Table, typeOfCells } from '../table';
import { nameOf } from '../../words';
import { LINE_FEED } from './cells';
import { withoutCutRow } from './cut-row';
import { detectEncoding, type Encoding, toUtf8 } from './decode';
import { detectDelimiter } from './delimiter';
import { isoTimesOf } from './iso-times';
import { type Body, parseBody, sampleSpellings } from './parse-body';
import { Records } from './records';
import { reparseBody } from './reparse';
import { readFully, TextWindow } from './window';

export interface Scan {
  readonly table: Table;
  /** For the next scan of the same file. */
  readonly body: Body;
}

const HEAD_BYTES = 1 << 18;
const TOO_MANY_CELLS = 2 * MAX_SERIES;

export function load(source: ByteSource, length = source.size): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Math.min(length, source.size));
  readFully(source, bytes, 0);
  return bytes;
}

function open(input: Uint8Array | ByteSource, setting?: string): [TextWindow, Encoding] {
  if (input instanceof Uint8Array) {
    const encoding = detectEncoding(input, setting);
    return [TextWindow.of(toUtf8(input, encoding)), encoding];
  }
  // Cut at an ASCII byte, since half a character is not valid UTF-8.
  const head = load(input, 4 * HEAD_BYTES);
  const whole = head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1);
  const encoding = detectEncoding(whole, setting);
  if (encoding.label !== 'utf-8') return open(load(input), setting);
  return [TextWindow.over(input, encoding.markLength), encoding];
}

function headOf(text: TextWindow): string {
  const length = Math.min(text.size, HEAD_BYTES);
  const start = text.show(0, length);
  const bytes = text.bytes.subarray(start, start + length);
  return bytes.toString('utf8');
}

/** The counts of cells in a few rows of the body, in ascending order. */
function bodyWidths(records: Records, body: number): number[] {
  return spreadRows(records.count - body, 9)
    .map((row) => records.width(body + row, TOO_MANY_CELLS))
    .sort((a, b) => a - b);
}

function withoutCommentSign(cells: string[]): string[] {
  // numpy.savetxt writes its header as a comment.
  return cells.with(0, cells[0].replace(/^#\s+(?=\S)/, ''));
}

interface Header {
  readonly levels: readonly (readonly string[])[];
  readonly width: number;
  /** 1 where the header has no cell above the row names, as R's write.table has it. */
  readonly shift: number;
}

function readHeader(records: Records, first: number, body: number): Header {
  const levels = Array.from({ length: body - first }, (_, level) =>
    withoutCommentSign(records.cells(first + level, TOO_MANY_CELLS)),
  );
  const widths = bodyWidths(records, body);
  const usual = widths[widths.length >> 1] ?? 0;
  const named = Math.max(0, ...levels.map((cells) => cells.findLastIndex(Boolean) + 1));
  const written = Math.max(0, ...levels.map((cells) => cells.length));
  if (levels.length === 0) return { levels, width: usual, shift: 0 };

  const isOneShort = levels.length === 1 && widths[0] === written + 1 && usual === written + 1;
  const endsWithValue = () =>
    spreadRows(records.count - body, 9).some((row) => records.cell(body + row, written) !== '');
  if (isOneShort && endsWithValue() && !nameOf(levels[0][0]).has('time')) {
    return { levels: [['', ...levels[0]]], width: usual, shift: 1 };
  }
  return { levels, width: Math.max(named, Math.min(written, usual)), shift: 0 };
}

/** Runs of bytes that are not ASCII mean another script than the Latin one that was assumed. */
function codePageProblems(columns: readonly Column[], rangeOf: (column: number) => Range) {
  const garbled = columns.find(({ name }) => /[^\0-\x7f]{4}/.test(name));
  if (!garbled) return [];
  const problem: Problem = {
    code: 'ambiguous-reading',
    message:
      `The file is not Unicode, and the name "${garbled.name}" suggests that it is not ` +
      'Windows-1252 either, so columns may be mistaken. Set "encoding", or save it as UTF-8.',
    range: rangeOf(garbled.index),
    settings: ['windows-1251', 'gbk', 'shift_jis', 'windows-1252'].map((encoding) => ({
      encoding,
    })),
  };
  return [problem];
}

/** Text may hold a stray control character, but not one in every fifty. */
function isBinary(head: string): boolean {
  const start = head.slice(0, 2048);
  return 50 * (start.match(/[^\t-\uffff]/g)?.length ?? 0) > Math.max(50, start.length);
}

function encodingNotes({ label, guessed }: Encoding): string[] {
  if (label.startsWith('utf')) return [];
  return [`The text was read as ${label}${guessed ? '; "encoding" sets another code page' : ''}.`];
}

/** Null for a file that is empty or is not text. */
export function scanText(
  input: Uint8Array | ByteSource,
  options: ReadOptions,
  earlier?: Body,
): Scan | null {
  const [text, encoding] = open(input, options.encoding);
  const head = headOf(text);
  if (isBinary(head)) return null;
  const delimiter = detectDelimiter(head);
  const records = new Records(text, delimiter.charCodeAt(0));
  if (records.count === 0) return null;

  const { first, body: firstRecord } = findHeader({
    rowCount: records.count,
    cells: (record) => records.cells(record, HEAD_COLUMNS),
    followsBlank: (record) => record > 0 && records.lineOf(record) > records.lineOf(record - 1) + 1,
  });
  const rowCount = records.count - firstRecord;
  const { levels, width, shift } = readHeader(records, first, firstRecord);
  checkColumnCount(width);
  checkCellCount(rowCount, width);

  const names = nameColumns(levels, width);
  const spellings = sampleSpellings(records, firstRecord, width, options.decimal);
  const body =
    (earlier && reparseBody(records, firstRecord, spellings, earlier)) ??
    parseBody(records, firstRecord, spellings);
  const columns = body.columns.map(({ numbers, marks, decimal }, index): Column => {
    const { name, header } = names[index];
    const type = decimal === null ? 'text' : typeOfCells(numbers, marks);
    const { doubtfulNumber } = spellings[index];
    return { index, name, header, type, numbers, marks, doubtfulNumber };
  });
  const headerRanges = records.ranges(first + (names[0]?.level ?? 0), 0, width);
  const headerRange = (column: number) => headerRanges[Math.max(0, column - shift)];

  const table: Table = {
    format: delimiter === '\t' ? 'TSV' : 'CSV',
    rowCount,
    columns,
    preamble: Array.from({ length: first }, (_, record) => records.cells(record, HEAD_COLUMNS)),
    raggedRows: body.raggedRows,
    notes: encodingNotes(encoding),
    problems: encoding.guessed ? codePageProblems(columns, headerRange) : [],
    delimiter,
    text: (row, column) => records.cell(firstRecord + row, column),
    isoTimes: (column) =>
      column === 0 && body.firstTimes !== undefined
        ? body.firstTimes
        : isoTimesOf(records, firstRecord, column),
    cellRange: (row, column) => records.ranges(firstRecord + row, column, column + 1)[0],
    headerRange,
  };
  const end = text.show(text.size - 1, text.size);
  return { table: text.bytes[end] === LINE_FEED ? table : withoutCutRow(table), body };
}
