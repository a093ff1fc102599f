import { monthEnd, monthNamed, readStamp } from '../../decode/dates';
import { spreadRows } from '../../decode/table';
import { checkSeriesCount } from '../../limits';
import { KEYS } from '../../thresholds/series';
import { nameOf } from '../../words';
import type { Field } from '../field';
import { RESULTS } from '../names';
import type { Survey } from '../survey';
import { SAMPLED_FIELDS } from '../tally';
import { type Frame, frameOf } from './frame';
import { firstTableOf } from './rows';

const MONTHS = 12;

/** As written, or in epoch milliseconds. */
type Time = string | number;
/** Where the file has a series' value on a date, or at -1 its name. Row -1 is the header. */
type Source = (series: number, date: number) => readonly [field: Field, row: number];

/** A table with the dates down its side, and a column for each of `titles`. */
function upright(survey: Survey, dates: Time[], titles: string[], sourceOf: Source, note: string) {
  // As text where the number alone would lose a percent sign or a fault.
  const cellOf = (field: Field, row: number) =>
    field.column.marks?.[row] ? field.text(row) : field.values[row];
  const columns = titles.map((title, series) => ({
    header: [title],
    cells: dates.map((_, date) => cellOf(...sourceOf(series, date))),
  }));
  const cell = (date: number, column: number) => {
    const [field, row] = sourceOf(Math.max(0, column - 1), date);
    return field.range(row);
  };
  const places = { cell, header: (column: number) => cell(-1, column) };
  const cells = dates.map((date) => (typeof date === 'number' ? new Date(date) : date));
  return survey.rearranged([{ header: ['date'], cells }, ...columns], places, note);
}

/** Strategies down and dates across. */
function transposed(survey: Survey): Survey | null {
  const [labels, ...dated] = survey.fields;
  if (dated.length < KEYS.fewestAcross || !labels.isText || labels.dates) return null;
  const dates = dated.map(({ title }) => title);
  if (!spreadRows(dates.length, SAMPLED_FIELDS).every((i) => readStamp(dates[i]))) return null;
  checkSeriesCount(survey.table.rowCount);
  const titles = survey.rows.map((row) => labels.text(row));
  const note = 'The dates run across, so each row is a series.';
  return upright(survey, dates, titles, (row, date) => [survey.fields[date + 1], row], note);
}

/** Years down and months across, as in a tear sheet: one series, not twelve. */
function unfolded(survey: Survey): Survey | null {
  const [years, ...months] = survey.fields.slice(0, MONTHS + 1);
  const isMonth = ({ title }: Field, i: number) =>
    monthNamed(title.toLowerCase()) === i + 1 || (years.name.is('year') && Number(title) === i + 1);
  if (months.length < MONTHS || !months.every(isMonth)) return null;
  const rows = survey.rows.filter((row) => !Number.isNaN(monthEnd(years.values[row], 1)));
  const cells = rows.flatMap((row) => months.map((field) => [field, row] as const));
  const dates = cells.map(([{ column }, row]) => monthEnd(years.values[row], column.index));
  const note = 'The months run across, so the whole table is one series.';
  const sourceOf: Source = (_, i) => cells[i] ?? [months[0], -1];
  // Weather is tabled in this way too, but only returns are compounded over the year to date.
  const title = survey.named('yearToDate') ? 'returns' : '';
  return cells[0] ? upright(survey, dates, [title], sourceOf, note) : null;
}

/** A long table whose labels are the figures of a run, as pandas' melt makes it: a column for each. */
function unmelted({ survey, dates, key, fields, groups }: Frame): Survey | null {
  if (!dates || key.length !== 1 || fields.length !== 1 || key[0].name.has('assetKey')) return null;
  const titles = groups.map(({ label }) => label);
  const measures = new Set(titles.map((title) => RESULTS.find((tag) => nameOf(title).has(tag))));
  if (measures.size < 2) return null;
  const sourceOf: Source = (i, date) =>
    date < 0 ? [key[0], groups[i].rows[0]] : [fields[0], groups[i].rows[date]];
  const note = `Each label in ${key[0].title} was read as a column.`;
  return upright(survey, [...dates], titles, sourceOf, note);
}

/** The first table, with its dates running down and each figure in a column, if it had them otherwise. */
export function uprightFrame(whole: Survey): Frame {
  const frame = frameOf(firstTableOf(transposed(whole) ?? unfolded(whole) ?? whole));
  const wide = unmelted(frame);
  return wide ? frameOf(wide) : frame;
}
