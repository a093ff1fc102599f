import { monthEnd, monthNamed, readStamp } from '../../decode/dates';
import { type Cell, type Places, type StoredColumn, tableFromColumns } from '../../decode/grid';
import { spreadRows, type Table } from '../../decode/table';
import { checkSeriesCount } from '../../limits';
import { KEYS } from '../../thresholds/series';
import { nameOf } from '../../words';
import type { Field } from '../field';
import { RESULTS } from '../names';
import { Survey } from '../survey';
import { SAMPLED_FIELDS } from '../tally';
import { type Frame, frameOf } from './frame';
import { firstTableOf } from './rows';

const MONTHS = 12;

interface Reshaped extends Places {
  readonly columns: readonly StoredColumn[];
  readonly note: string;
}

/** As text where the number alone would lose a percent sign or a fault. */
const cellOf = (field: Field, row: number): Cell =>
  field.column.marks?.[row] ? field.text(row) : field.values[row];

/** Strategies down and dates across. */
function transposed({ fields: [labels, ...dated], table }: Survey): Reshaped | null {
  if (dated.length < KEYS.fewestAcross || !labels.isText || labels.dates) return null;
  if (!spreadRows(dated.length, SAMPLED_FIELDS).every((i) => readStamp(dated[i].title)))
    return null;
  checkSeriesCount(table.rowCount);
  const series = Array.from({ length: table.rowCount }, (_, row) => ({
    header: [labels.text(row)],
    cells: dated.map((field) => cellOf(field, row)),
  }));
  const rowOf = (column: number) => (column === 0 ? undefined : column - 1);
  return {
    columns: [{ header: ['date'], cells: dated.map(({ title }) => title) }, ...series],
    cell: (row, column) => dated[row].range(rowOf(column)),
    header: (column) => labels.range(rowOf(column)),
    note: 'The dates run across, so each row is a series.',
  };
}

/** Years down and months across, as in a tear sheet: one series, not twelve. */
function unfolded(survey: Survey): Reshaped | null {
  const [years, ...months] = survey.fields.slice(0, MONTHS + 1);
  const isMonth = ({ title }: Field, i: number) =>
    monthNamed(title.toLowerCase()) === i + 1 || (years.name.is('year') && Number(title) === i + 1);
  if (months.length < MONTHS || !months.every(isMonth)) return null;
  const rows = survey.rows.filter((row) => !Number.isNaN(monthEnd(years.values[row], 1)));
  const cells = rows.flatMap((row) => months.map((field) => ({ row, field })));
  const dates = cells.map(({ row, field }) => monthEnd(years.values[row], field.column.index));
  if (cells.length === 0) return null;
  return {
    columns: [
      { header: ['date'], cells: dates.map((time) => new Date(time)) },
      { header: [''], cells: cells.map(({ row, field }) => cellOf(field, row)) },
    ],
    cell: (i, column) => (column === 0 ? years : cells[i].field).range(cells[i].row),
    header: (column) => survey.fields[column].range(),
    note: 'The months run across, so the whole table is one series.',
  };
}

/** A long table whose labels are the figures of a run, as pandas' melt makes it: a column for each. */
function unmelted({ dates, key, fields, groups }: Frame): Reshaped | null {
  if (!dates || key.length !== 1 || fields.length !== 1) return null;
  const measureOf = (label: string) => RESULTS.find((tag) => nameOf(label).has(tag));
  if (groups.every(({ label }) => measureOf(label) === measureOf(groups[0].label))) return null;
  const series = groups.map(({ label, rows }) => ({
    header: [label],
    cells: Array.from(rows, (row) => cellOf(fields[0], row)),
  }));
  const rowAt = (place: number, column: number) =>
    Math.max(0, groups[column - 1]?.rows[place] ?? 0);
  return {
    columns: [{ header: ['date'], cells: Array.from(dates, (time) => new Date(time)) }, ...series],
    cell: (place, column) => fields[0].range(rowAt(place, column)),
    header: (column) => key[0].range(rowAt(0, column)),
    note: `Each label in ${key[0].title} was read as a column.`,
  };
}

function tableOf({ table, options }: Survey, reshaped: Reshaped | null): Table {
  if (!reshaped) return table;
  const { format, preamble, problems, notes } = table;
  const rebuilt = tableFromColumns(format, reshaped.columns, options, reshaped);
  return { ...rebuilt, preamble, problems, notes: [...notes, reshaped.note] };
}

/** The first table, with its dates running down and each figure in a column, if it had them otherwise. */
export function uprightFrame(whole: Survey): Frame {
  const surveyOf = (table: Table) =>
    table === whole.table ? whole : new Survey(table, whole.request);
  const frame = frameOf(
    surveyOf(firstTableOf(tableOf(whole, transposed(whole) ?? unfolded(whole)))),
  );
  const wide = unmelted(frame);
  return wide ? frameOf(surveyOf(tableOf(frame.survey, wide))) : frame;
}
