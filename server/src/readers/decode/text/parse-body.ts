import type { Buffer } from 'node:buffer';
import { checkpoint } from '../../../base/cancellation';
import type { DecimalMark } from '../numbers';
import { chooseSpellings, type Spelling, SpellingEvidence } from '../spelling';
import { Mark, spreadRows } from '../table';
import { cellEnd, cellText } from './cells';
import { isDigit, MINUS, POINT, skipDigits, ZERO } from './digits';
import { IsoTimes } from './iso-times';
import { parseRow, plainCellsFor, storeRows, type Target } from './parse-row';
import type { Records } from './records';

/** The numbers of the records from `firstRecord` on. */
export interface Body {
  readonly records: Records;
  readonly firstRecord: number;
  readonly columns: readonly Target[];
  /** The count of cells in each row that has too few or too many. */
  readonly raggedRows: ReadonlyMap<number, number>;
  /** What `isoTimesOf` gives for the first column, if that was found out on the way. */
  readonly firstTimes?: Float64Array | null;
}

const SAMPLE_CELLS = 8000;
const WIDE = 500;
const MOST_PLAIN_DIGITS = 30;
/** A Map holds only so many entries, and a file with more is no table. */
const MOST_RAGGED_ROWS = 1_000_000;

/** The commonest cells are told from their bytes, since a study has thousands of samples. */
function addCell(evidence: SpellingEvidence, bytes: Buffer, start: number, end: number): void {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const mark = skipDigits(bytes, first, end);
  const digits = mark - first;
  if (digits > 0 && digits <= MOST_PLAIN_DIGITS) {
    if (mark === end) return evidence.addNumber(false);
    const isFollowed = mark + 1 < end && isDigit(bytes[mark + 1]);
    if (isFollowed && bytes[mark] === MINUS) return evidence.addText();
    if (isFollowed && bytes[mark] === POINT) {
      if (digits === 1 && bytes[first] === ZERO) return evidence.addNumber(true);
      // The point in "1.234" may part thousands.
      const mayGroup = digits <= 3 && end - mark === 4;
      if (!mayGroup && skipDigits(bytes, mark + 1, end) === end) return evidence.addNumber(true);
    }
  }
  evidence.add(cellText(bytes, start, end));
}

/** How each column writes its numbers, from rows spread over the whole body. */
export function sampleSpellings(
  records: Records,
  firstRecord: number,
  width: number,
  setting: DecimalMark | undefined,
): Spelling[] {
  const evidence = Array.from({ length: width }, () => new SpellingEvidence());
  const rowCount = Math.min(400, Math.max(12, Math.ceil(SAMPLE_CELLS / width)));
  for (const row of spreadRows(records.count - firstRecord, rowCount)) {
    let at = records.show(firstRecord + row);
    const end = at + records.lengthOf(firstRecord + row);
    const { bytes } = records.text;
    for (let field = 0; field < width && at <= end; field++, at++) {
      const start = at;
      at = cellEnd(bytes, start, end, records.delimiter);
      addCell(evidence[field], bytes, start, at);
    }
  }
  return chooseSpellings(evidence, String.fromCharCode(records.delimiter), setting);
}

function emptyColumns(spellings: readonly Spelling[], rowCount: number) {
  // A thousand allocations would each be cleared, and would set off collections. A narrow table has
  // its own for each column, so that one that is kept does not keep the rest.
  const block = spellings.length >= WIDE && new Float64Array(spellings.length * rowCount);
  const columnAt = (index: number) =>
    block ? block.subarray(index * rowCount, (index + 1) * rowCount) : new Float64Array(rowCount);
  let noNumbers: Float64Array | undefined;
  return spellings.map(({ decimal }, index): Target => {
    const numbers = decimal ? columnAt(index) : (noNumbers ??= columnAt(index).fill(NaN));
    return { numbers, marks: null, decimal };
  });
}

/** Parses `rowCount` rows, of which `recordOf` gives the records. */
export function parseRows(
  records: Records,
  spellings: readonly Spelling[],
  rowCount: number,
  recordOf: (row: number) => number,
  afterRow?: (row: number) => void,
): Pick<Body, 'columns' | 'raggedRows'> {
  const columns = emptyColumns(spellings, rowCount);
  const plain = plainCellsFor(columns, rowCount, records.delimiter);
  const raggedRows = new Map<number, number>();
  for (let first = 0; first < rowCount; first += plain.depth) {
    checkpoint();
    const end = Math.min(first + plain.depth, rowCount);
    for (let row = first; row < end; row++) {
      const count = parseRow(records, recordOf(row), columns, row, plain);
      if (count !== columns.length && raggedRows.size < MOST_RAGGED_ROWS)
        raggedRows.set(row, count);
      afterRow?.(row);
    }
    storeRows(columns, first, end, plain);
  }
  return { columns: columns.map(withoutIdleMarks), raggedRows };
}

export function withoutIdleMarks(column: Target): Target {
  return column.marks?.every((mark) => mark === Mark.None) ? { ...column, marks: null } : column;
}

export function parseBody(
  records: Records,
  firstRecord: number,
  spellings: readonly Spelling[],
): Body {
  const rowCount = records.count - firstRecord;
  const recordOf = (row: number) => firstRecord + row;
  // Dates usually come first, and to ask for them later would read a large file once more.
  const dates = records.text.isWhole ? null : new IsoTimes(records, firstRecord, 0);
  const rows = parseRows(records, spellings, rowCount, recordOf, dates?.add);
  return { records, firstRecord, ...rows, firstTimes: dates?.times };
}
