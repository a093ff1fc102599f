import type { Buffer } from 'node:buffer';
import { checkpoint } from '../../../base/cancellation';
import type { Position, Range } from '../../backtest';
import { checkCellCount } from '../../limits';
import { cellEnd, cellText, closingQuote, LINE_FEED, QUOTE, RETURN, SPACE, TAB } from './cells';
import type { TextWindow } from './window';

/** Finds each next place of one byte, searching no stretch of the text twice. */
class Finder {
  private found = -1;

  constructor(
    private readonly bytes: Buffer,
    private readonly byte: number,
  ) {}

  /** The length of the bytes when there is none. */
  next(from: number): number {
    if (this.found >= from) return this.found;
    // A call to indexOf costs more than looking at the next few bytes.
    const { bytes, byte } = this;
    for (let at = from; at < from + 3; at++) if (bytes[at] === byte) return (this.found = at);
    const at = bytes.indexOf(byte, from);
    return (this.found = at < 0 ? bytes.length : at);
  }
}

function countLineBreaks(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) count++;
  }
  return count;
}

function isBlankRecord(bytes: Buffer, start: number, end: number, delimiter: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    // 0x1A ends the files of some DOS programs.
    const isFiller = byte === SPACE || byte === TAB || byte === QUOTE || byte === 0x1a;
    if (byte !== delimiter && !isFiller) return false;
  }
  return true;
}

function opensCell(bytes: Buffer, quote: number, start: number, delimiter: number): boolean {
  let before = quote - 1;
  while (before >= start && bytes[before] === SPACE && delimiter !== SPACE) before--;
  return before < start || bytes[before] === delimiter;
}

const FIELDS = 3;
/** V8 splits a line faster than we can walk it, unless only the start of a long one is wanted. */
const LONGEST_SPLIT = 4096;

/** Where each record that is not blank lies in delimited text. Its cells are found on demand. */
export class Records {
  count = 0;
  /** Start, end and line of each record. */
  private index = new Uint32Array(FIELDS * 1024);
  private line = 0;
  /** The cell last found, so that walking along a record scans it once. */
  private cursor = { record: -1, field: 0, start: 0, end: 0 };

  constructor(
    readonly text: TextWindow,
    readonly delimiter: number,
  ) {
    let span = 1 << 16;
    for (let position = 0; position < text.size;) {
      const start = text.show(position, Math.min(position + span, text.size));
      const reached = text.offset + this.addShown(start);
      if (reached === position) span = 2 * text.bytes.length;
      position = reached;
    }
  }

  /** Adds the whole records in the window from `from`, and gives the index after the last. */
  private addShown(from: number): number {
    const { bytes, offset, size } = this.text;
    const isLast = offset + bytes.length === size;
    const [feeds, returns, quotes] = [LINE_FEED, RETURN, QUOTE].map((b) => new Finder(bytes, b));
    let start = from;
    while (start < bytes.length) {
      let end = Math.min(feeds.next(start), returns.next(start));
      let spansLines = false;
      for (let quote = quotes.next(start); quote < end; quote = quotes.next(quote + 1)) {
        if (!opensCell(bytes, quote, start, this.delimiter)) continue;
        const close = closingQuote(bytes, quote, bytes.length, this.delimiter);
        if (close === bytes.length && !isLast) return start;
        if (close < 0 || close === bytes.length) continue;
        quote = close;
        spansLines ||= close > end;
        end = Math.min(feeds.next(close), returns.next(close));
      }
      if (end + 1 >= bytes.length && !isLast) return start;
      if (!isBlankRecord(bytes, start, end, this.delimiter)) this.add(offset + start, offset + end);
      this.line += spansLines ? 1 + countLineBreaks(bytes, start, end) : 1;
      if (this.line % 65_536 === 0) checkpoint();
      start = end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1);
    }
    return start;
  }

  private add(start: number, end: number): void {
    const at = FIELDS * this.count++;
    if (at === this.index.length) {
      checkCellCount(this.count, FIELDS);
      const grown = new Uint32Array(2 * at);
      grown.set(this.index);
      this.index = grown;
    }
    this.index[at] = start;
    this.index[at + 1] = end;
    this.index[at + 2] = this.line;
  }

  get byteLength(): number {
    return this.index.byteLength;
  }

  startOf(record: number): number {
    return this.index[FIELDS * record];
  }

  lengthOf(record: number): number {
    return this.index[FIELDS * record + 1] - this.index[FIELDS * record];
  }

  lineOf(record: number): number {
    return this.index[FIELDS * record + 2];
  }

  /** Brings the record into `text.bytes`, and gives its index there. */
  show(record: number): number {
    return this.text.show(this.startOf(record), this.index[FIELDS * record + 1]);
  }

  /** Points the cursor at a cell, or at the record's end if it has too few. Gives `show`'s index. */
  private seek(record: number, field: number): number {
    const base = this.show(record);
    const { cursor, delimiter } = this;
    const { bytes } = this.text;
    const length = this.lengthOf(record);
    if (cursor.record !== record || cursor.field > field) {
      cursor.record = record;
      cursor.field = cursor.end = -1;
    }
    for (; cursor.field < field; cursor.field++) {
      cursor.start = Math.min(cursor.end + 1, length);
      cursor.end = cellEnd(bytes, base + cursor.start, base + length, delimiter) - base;
    }
    return base;
  }

  cell(record: number, field: number): string {
    const base = this.seek(record, field);
    return cellText(this.text.bytes, base + this.cursor.start, base + this.cursor.end);
  }

  /** The count of a record's cells, looking no further than `most`. */
  width(record: number, most: number): number {
    const base = this.show(record);
    const end = base + this.lengthOf(record);
    let count = 0;
    for (let at = base; at <= end && count < most; count++) {
      at = cellEnd(this.text.bytes, at, end, this.delimiter) + 1;
    }
    return count;
  }

  cells(record: number, most: number): string[] {
    let at = this.show(record);
    const end = at + this.lengthOf(record);
    if (end - at <= LONGEST_SPLIT && this.delimiter !== SPACE) {
      const line = this.text.bytes.toString('utf8', at, end);
      if (!line.includes('"'))
        return line.split(String.fromCharCode(this.delimiter), most).map((cell) => cell.trim());
    }
    const cells: string[] = [];
    for (; at <= end && cells.length < most; at++) {
      const start = at;
      at = cellEnd(this.text.bytes, start, end, this.delimiter);
      cells.push(cellText(this.text.bytes, start, at));
    }
    return cells;
  }

  /** Of the cells from `first` to before `last`, without the spaces around them. */
  ranges(record: number, first: number, last: number): Range[] {
    const ranges: Range[] = [];
    let position: Position = { line: this.lineOf(record), character: 0 };
    let reached = 0;
    for (let field = first; field < last; field++) {
      const base = this.seek(record, field);
      const { bytes } = this.text;
      let [start, end] = [base + this.cursor.start, base + this.cursor.end];
      while (start < end && bytes[start] === SPACE) start++;
      while (start < end && bytes[end - 1] === SPACE) end--;
      const from = advance(position, bytes, base + reached, start);
      position = advance(from, bytes, start, end);
      reached = end - base;
      ranges.push({ start: from, end: position });
    }
    return ranges;
  }
}

/** The position after UTF-8 bytes, in which a four-byte character counts as two code units. */
function advance(from: Position, bytes: Buffer, start: number, end: number): Position {
  let { line, character } = from;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)) {
      line++;
      character = 0;
    } else if ((byte & 0xc0) !== 0x80) {
      character += byte >= 0xf0 ? 2 : 1;
    }
  }
  return { line, character };
}
