import { counted } from '../../../base/format';
import { calendarDay, monthEnd, readStamp } from '../../decode/dates';
import { isComment } from '../../decode/header';
import { isBlank } from '../../decode/numbers';
import { firstRowsOf, Mark, spreadRows, type Table } from '../../decode/table';
import { type Problems, quoted } from '../../support/problems';
import { nameOf } from '../../words';
import type { Dates } from '../dates';
import { badCell, raggedRow } from '../faults';
import type { Fields } from '../field';
import type { Survey } from '../survey';
import { mostly, present } from '../tally';

/** A table's dates, and the fields that they were read from. */
export interface Clock extends Dates {
  readonly fields: Fields;
}

export type Notes = Set<string>;

export const LABEL_COLUMNS = 3;
const SAMPLE_ROWS = 200;
const MOST_SUMMARY_ROWS = 20;
const NO_DATE = 'is not a date, so this row is left out.';

const labelsOf = (table: Table, row: number) =>
  table.columns.slice(0, LABEL_COLUMNS).map(({ index }) => table.text(row, index));
const hasNumbers = (fields: Fields, row: number) =>
  fields.some(({ values }) => !Number.isNaN(values[row]));
const repeatsHeader = (table: Table, row: number) =>
  table.columns.every(({ index, header }) => header.includes(table.text(row, index)));

function clockInParts(survey: Survey): Clock | undefined {
  const [year, month, day] = (['year', 'month', 'day'] as const).map((part) => survey.named(part));
  if (!year || !month) return undefined;
  const toTime = day ? calendarDay : monthEnd;
  const local = year.values.map((y, row) => toTime(y, month.values[row], day?.values[row] ?? 0));
  const fields = present([year, month, day]);
  return local.every(Number.isNaN) ? undefined : { instants: local, local, fields };
}

/** The first column of full dates, whatever they are the dates of, or else years and the like. */
export function clockOf(survey: Survey): Clock | undefined {
  const firstOf = (some: Fields) => {
    const field = some.find(({ dates }) => dates);
    const next = field?.dates!.takesNext && survey.fields[field.column.index + 1];
    return field && { ...field.dates!, fields: present([field, next]) };
  };
  const parts = survey.tagged('datePart').filter(({ name }) => name.words.length === 1);
  const whole = survey.fields.filter((field) => !parts.includes(field));
  const spelled = parts.filter(({ isText }) => isText);
  return firstOf([...whole, ...spelled]) ?? clockInParts(survey) ?? firstOf(parts);
}

/** Ken French's files, and many reports, hold further tables: a title or a blank line, and a header. */
export function firstTableOf(survey: Survey): Survey {
  const { table, numeric } = survey;
  const isTitle = (row: number) =>
    !hasNumbers(numeric, row) && !labelsOf(table, row).some((text) => readStamp(text));
  const isHeader = (row: number) =>
    mostly(numeric, ({ column }) => column.index > 0 && column.marks?.[row] === Mark.Text) &&
    !isComment(labelsOf(table, row));
  const lineOf = (row: number) => table.cellRange(row, 0).start.line;
  for (let row = 1; row < table.rowCount - 1; row++) {
    if (!isTitle(row) || !hasNumbers(numeric, row + 1) || !isHeader(row)) continue;
    let start = row;
    while (start > 0 && isTitle(start - 1) && !repeatsHeader(table, start - 1)) start--;
    const isNew = start < row || (lineOf(row) > lineOf(row - 1) + 1 && !repeatsHeader(table, row));
    const note = `Only the first table is read; another starts at ${quoted(table.text(start, 0))}.`;
    if (start > 0 && isNew) return survey.with(firstRowsOf(table, start, note));
  }
  return survey;
}

/** The rows that hold observations, in the file's order. The rest are noted or reported. */
export function observedRows(survey: Survey, notes: Notes, problems: Problems, clock?: Clock) {
  const { table } = survey;
  const numeric = survey.numeric.filter((one) => !clock?.fields.includes(one));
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
  const [first, second] = summaries.slice(0, 2).map(quoted);
  if (second) notes.add(`${counted(summaries.length, 'row')} such as ${first} are left out.`);
  else if (first) notes.add(`The row ${first} is left out.`);
  // What is left of a table of statistics, such as pandas' describe(), is more statistics.
  return rows.subarray(0, !clock && summaries.length > count ? 0 : count);
}
