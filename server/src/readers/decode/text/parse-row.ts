import { NO_NUMBERS, NO_POINT, PlainCells } from '../../../numeric/kernels/cells';
import { type Cells, type DecimalMark, readNumber, setCell, setMark } from '../numbers';
import { Mark } from '../table';
import { cellEnd, cellText } from './cells';
import type { Records } from './records';

/** A column of a row parser. `decimal` is null for text, which is passed over. */
export interface Target extends Cells {
  readonly decimal: DecimalMark | null;
}

export function plainCellsFor(targets: readonly Target[], delimiter: number): PlainCells {
  const pointOf = (mark: DecimalMark) =>
    mark.charCodeAt(0) === delimiter ? NO_POINT : mark.charCodeAt(0);
  return new PlainCells(
    targets.map(({ decimal }) => (decimal ? pointOf(decimal) : NO_NUMBERS)),
    delimiter,
  );
}

function clearRow(targets: readonly Target[], from: number, row: number): void {
  for (const target of targets.slice(from)) {
    target.numbers[row] = NaN;
    if (target.marks) target.marks[row] = Mark.None;
  }
}

/** Parses a record into one row of the columns. Gives its count of cells, spare empty ones apart. */
export function parseRow(
  records: Records,
  record: number,
  targets: readonly Target[],
  row: number,
  plain: PlainCells,
): number {
  let at = records.show(record);
  const end = at + records.lengthOf(record);
  const { bytes } = records.text;
  const { delimiter } = records;
  const { values, percents } = plain;
  let field = 0;
  while (field < targets.length && at <= end) {
    for (const stop = plain.read(bytes, at, end, field); field < stop; field++) {
      targets[field].numbers[row] = values[field];
      if (percents[field]) setMark(targets[field], row, Mark.Percent);
    }
    at = plain.reached;
    if (field === targets.length || at > end) break;

    const target = targets[field++];
    const start = at;
    at = cellEnd(bytes, start, end, delimiter);
    if (target.decimal)
      setCell(target, row, readNumber(cellText(bytes, start, at), target.decimal));
    at++;
  }
  if (field < targets.length) clearRow(targets, field, row);

  let count = field;
  for (; at <= end; at++) {
    const start = at;
    at = cellEnd(bytes, start, end, delimiter);
    field++;
    if (at > start && cellText(bytes, start, at) !== '') count = field;
  }
  // A cell too many shifts those after it, and nothing shows which one it is.
  if (count > targets.length) clearRow(targets, 0, row);
  return count;
}
