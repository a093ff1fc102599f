import { counted } from '../../../base/format';
import { readStamp } from '../../decode/dates';
import { isComment } from '../../decode/header';
import { isBlank } from '../../decode/numbers';
import { type Column, firstRowsOf, Mark, spreadRows, type Table } from '../../decode/table';
import { type Problems, quoted } from '../../support/problems';
import { nameOf } from '../../words';
import { badCell, raggedRow } from '../faults';
import type { Clock, Survey } from '../survey';
import { mostly } from '../tally';

export const LABEL_COLUMNS = 3;
const SAMPLE_ROWS = 200;
const MOST_SUMMARY_ROWS = 20;
const NO_DATE = 'is not a date, so this row is left out.';

function labelsOf(table: Table, row: number): string[] {
  return table.columns.slice(0, LABEL_COLUMNS).map(({ index }) => table.text(row, index));
}

function hasNumbers(numeric: readonly Column[], row: number): boolean {
  return numeric.some(({ numbers }) => !Number.isNaN(numbers[row]));
}

function repeatsHeader(table: Table, row: number): boolean {
  return table.columns.every(({ index, header }) => header.includes(table.text(row, index)));
}

/**
 * Ken French's files, and many reports, hold further tables below the first. Each starts at a
 * title or a blank line, followed by a header.
 */
export function firstTableOf(table: Table): Table {
  const numeric = table.columns.filter(({ type }) => type === 'number');
  const isWordy = (row: number) =>
    !hasNumbers(numeric, row) && !labelsOf(table, row).some((text) => readStamp(text));
  const isHeader = (row: number) =>
    mostly(numeric, ({ marks, index }) => index > 0 && marks?.[row] === Mark.Text) &&
    !isComment(labelsOf(table, row));
  const lineOf = (row: number) => table.cellRange(row, 0).start.line;
  for (let row = 1; row < table.rowCount - 1; row++) {
    if (!isWordy(row) || !hasNumbers(numeric, row + 1) || !isHeader(row)) continue;
    let start = row;
    while (start > 0 && isWordy(start - 1) && !repeatsHeader(table, start - 1)) start--;
    const isNew = start < row || (lineOf(row) > lineOf(row - 1) + 1 && !repeatsHeader(table, row));
    const note = `Only the first table is read; another starts at ${quoted(table.text(start, 0))}.`;
    if (start > 0 && isNew) return firstRowsOf(table, start, note);
  }
  return table;
}

/** The rows that hold observations, in the file's order. The rest are noted or reported. */
export function observedRows(
  survey: Survey,
  clock: Clock | null,
  notes: Set<string>,
  problems: Problems,
) {
  const { table, fields } = survey;
  const numeric = fields.flatMap((one) =>
    one.isNumeric && !clock?.fields.includes(one) ? one.column : [],
  );
  const lastDated = clock?.instants.findLastIndex((time) => !Number.isNaN(time)) ?? Infinity;
  const summaries: string[] = [];
  // In a long table without dates, a label such as min_variance recurs, and sums nothing up.
  const body = clock ? 0 : Math.max(0, table.rowCount - MOST_SUMMARY_ROWS);
  const ofSeries = new Set(spreadRows(body, SAMPLE_ROWS).map((row) => table.text(row, 0)));
  const sumsUp = (text: string) => nameOf(text).startsWith('summaryRow') && !ofSeries.has(text);

  const isObservation = (row: number): boolean => {
    const isNumeric = hasNumbers(numeric, row);
    if (isNumeric && row < body) return true;
    const labels = labelsOf(table, row);
    if (isComment(labels) || repeatsHeader(table, row)) return false;
    const label = clock?.fields[0].text(row) ?? labels[0];
    const isFootnote = row > lastDated && isNumeric && !isBlank(label) && !/\d/.test(label);
    const summary = (clock ? labels : [label]).find(sumsUp) ?? (isFootnote && label);
    if (summary) summaries.push(summary);
    if (summary || !clock) return !summary;
    if (isNumeric || (table.raggedRows.get(row)! > table.columns.length && row < lastDated))
      problems.add('bad-cell', () => badCell(clock.fields[0], row, NO_DATE));
    return false;
  };

  const rows = new Int32Array(table.rowCount);
  let count = 0;
  for (let row = 0; row < table.rowCount; row++) {
    if ((!clock || Number.isNaN(clock.instants[row])) && !isObservation(row)) continue;
    rows[count++] = row;
    if (table.raggedRows.has(row)) problems.add('bad-cell', () => raggedRow(table, row));
  }
  const [first = '', ...more] = summaries.map(quoted);
  const leftOut = `${counted(summaries.length, 'row')} such as ${first} are left out.`;
  if (first) notes.add(more.length > 0 ? leftOut : `The row ${first} is left out.`);
  // What is left of a table of statistics, such as pandas' describe(), is more statistics.
  return rows.subarray(0, !clock && summaries.length > count ? 0 : count);
}
