import { NO_NUMBERS, NO_POINT, PlainCells } from '../../../numeric/kernels/cells';
import { type Cells, type DecimalMark, readNumber, setMark } from '../numbers';
import { Mark } from '../table';
import { cellEnd, cellText } from './cells';
import type { Records } from './records';

/** A column of a row parser. `decimal` is null for text, which is passed over. */
export interface Target extends Cells {
  readonly decimal: DecimalMark | null;
}

export function plainCellsFor(
  targets: readonly Target[],
  rowCount: number,
  delimiter: number,
): PlainCells {
  const pointOf = (mark: DecimalMark) =>
    mark.charCodeAt(0) === delimiter ? NO_POINT : mark.charCodeAt(0);
  return new PlainCells(
    targets.map(({ decimal }) => (decimal ? pointOf(decimal) : NO_NUMBERS)),
    rowCount,
    delimiter,
  );
}

function clearRow(targets: readonly Target[], from: number, row: number, plain: PlainCells): void {
  for (let field = from; field < targets.length; field++) {
    const { marks } = targets[field];
    plain.columns[field][row % plain.depth] = NaN;
    if (marks) marks[row] = Mark.None;
  }
}

/** Moves the numbers that `plain` holds, of the rows from `first` to before `end`, to their columns. */
export function storeRows(
  targets: readonly Target[],
  first: number,
  end: number,
  plain: PlainCells,
): void {
  const count = end - first;
  plain.columns.forEach((held, field) => {
    const { numbers, decimal } = targets[field];
    if (decimal) numbers.set(count < held.length ? held.subarray(0, count) : held, first);
  });
}

/**
 * Parses a record as one row, whose numbers stay in `plain` until they are stored. Gives its count of
 * cells, spare empty ones apart.
 */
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
  const place = row % plain.depth;
  let field = 0;
  while (field < targets.length && at <= end) {
    const stop = plain.read(bytes, at, end, field, place);
    for (const { percents } = plain; percents && field < stop; field++)
      if (percents[field]) setMark(targets[field], row, Mark.Percent);
    field = stop;
    at = plain.reached;
    if (field === targets.length || at > end) break;

    const target = targets[field];
    const start = at;
    at = cellEnd(bytes, start, end, delimiter);
    if (target.decimal) {
      const { value, mark } = readNumber(cellText(bytes, start, at), target.decimal);
      plain.columns[field][place] = value;
      setMark(target, row, mark);
    }
    field++;
    at++;
  }
  if (field < targets.length) clearRow(targets, field, row, plain);

  let count = field;
  for (; at <= end; at++) {
    const start = at;
    at = cellEnd(bytes, start, end, delimiter);
    field++;
    if (at > start && cellText(bytes, start, at) !== '') count = field;
  }
  // A cell too many shifts those after it, and nothing shows which one it is.
  if (count > targets.length) clearRow(targets, 0, row, plain);
  return count;
}
