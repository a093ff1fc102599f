import { counted, formatDate } from '../../../base/format';
import { DAY } from '../../../base/time';
import { weekdayOf } from '../../decode/dates';
import { checkCellCount } from '../../limits';
import { distinct, lowerMedian, stepsOf, tabulate } from '../../support/arrays';
import { Problems, quoted } from '../../support/problems';
import { areEqual, profileOf } from '../../support/profile';
import { CALENDAR } from '../../thresholds/calendar';
import { doubt } from '../faults';
import type { Field, Fields } from '../field';
import { type Clock, clockOf, type Survey } from '../survey';
import { type Coding, encode } from '../tally';
import { findKey, type Key } from './keys';
import { observedRows } from './rows';

/** The rows of one series of a long table, or all the rows of a wide one. */
export interface Group {
  /** Empty in a wide table. */
  readonly label: string;
  /** The table's row for each date, or -1. */
  readonly rows: Int32Array;
  /** Whether `rows` is 0, 1, 2, … */
  isInPlace: boolean;
}

/** A table's rows in the order of time. */
export interface Frame {
  readonly survey: Survey;
  readonly dates: Float64Array | null;
  /** Those that are neither dates nor part of the key. */
  readonly fields: Fields;
  readonly key: Fields;
  readonly groups: readonly Group[];
  /** The share of rows that a later one of the same date displaced. */
  readonly displaced: number;
  readonly notes: Set<string>;
  readonly problems: Problems;
}

export const KEY_SEPARATOR = '/';
const SATURDAY = 5;
const SECOND = 1000;
const HOUR = DAY / 24;

/** A number alone makes a poor name, so it gets its column's: "fold 3". */
export const keyPrefix = ({ isNumeric, title }: Field) => (isNumeric && title ? `${title} ` : '');

/** A column's values on each date, uncopied where the table has them in that order. */
export function valuesOf({ values }: Field, { rows, isInPlace }: Group): Float64Array {
  if (!isInPlace) return tabulate(rows.length, (i) => (rows[i] < 0 ? NaN : values[rows[i]]));
  return rows.length === values.length ? values : values.subarray(0, rows.length);
}

let latestCalendar: Float64Array = new Float64Array(0);

/** The runs of a study mostly have the same dates, and later stages keep their work by identity. */
function sharedCalendar(dates: Float64Array): Float64Array {
  if (!areEqual(dates, latestCalendar)) latestCalendar = dates;
  return latestCalendar;
}

/** Daily and slower rows go by the calendar of their own time zone, so that files can be joined. */
function timesOf({ instants, local }: Clock, rows: Int32Array): Float64Array {
  const isWhole = rows.length === instants.length;
  const exact = isWhole ? instants : tabulate(rows.length, (i) => instants[rows[i]]);
  if (exact.every((time) => Number.isInteger(time / DAY))) return exact;
  const days = tabulate(rows.length, (i) => Math.floor(local[rows[i]] / DAY) * DAY);
  const times = distinct(exact);
  const isOneADay = distinct(days).length === times.length;
  return isOneADay && lowerMedian(stepsOf(times)) >= CALENDAR.shortestDay * DAY ? days : exact;
}

function placesOf(dates: Float64Array, times: Float64Array): Coding {
  const places = new Map<number, number>();
  if (!areEqual(dates, times)) dates.forEach((date, place) => places.set(date, place));
  const codes = new Int32Array(times.length).map((_, i) => places.get(times[i]) ?? i);
  return { codes, count: dates.length };
}

/** What stands for dates in a table without them: a count of steps, or else the row. */
function stepsIn(fields: Fields, rows: Int32Array): Coding {
  const step = fields.find(({ name, isNumeric }) => isNumeric && name.is('step'));
  const steps = step && encode(rows.length, (i) => step.values[rows[i]], rows.length / 2);
  return steps ?? { codes: rows.map((_, i) => i), count: rows.length };
}

/** Without dates, each series has its rows in the order of the file. */
function turnsOf(rows: Int32Array, key: Key | null): Coding {
  const counts = new Int32Array(key?.count ?? 1);
  const codes = rows.map((_, i) => counts[key?.codes[i] ?? 0]++);
  return { codes, count: counts.reduce((most, count) => Math.max(most, count), 0) };
}

/** Calendars padded to seven days have rows without a value at weekends, which are no gaps. */
function withoutEmptyWeekends(fields: Fields, { local }: Clock, rows: Int32Array) {
  const numeric = fields.filter(({ isNumeric }) => isNumeric);
  const isWeekend = (row: number) => weekdayOf(local[row]) >= SATURDAY;
  const isFilled = (row: number) =>
    numeric.some(({ values, column }) => !Number.isNaN(values[row]) || column.marks?.[row]);
  if (!rows.some(isWeekend) || rows.some((row) => isWeekend(row) && isFilled(row))) return rows;
  const weekdays = rows.filter((row) => !isWeekend(row));
  return weekdays.length < rows.length - 1 ? weekdays : rows;
}

/** Times that a computer's clock gave the rows as it worked them out: they rise, all within moments. */
function isWallClock({ instants }: Clock): boolean {
  const { count, min, max } = profileOf(instants);
  return max > min && max - min < Math.min(SECOND * (count - 1), HOUR);
}

/** Why rows that seem to have times are taken in the order of the file. */
function doubtOnOrder(fields: Fields, stamps: Clock | null, row: number) {
  if (stamps) {
    const [field] = stamps.fields;
    const message = `The rows are less than a second apart, so ${field.title || 'the first column'} was taken for the time at which they were written, and figures are per period. Set "periods_per_year".`;
    return [doubt(message, field.range())];
  }
  const unread = fields.find(({ name, isText }) => isText && name.has('time'));
  if (!unread) return [];
  const message = `${quoted(unread.text(row))} is not a form of date that can be read, so rows are taken in the order of the file. Write dates as 2024-01-31, or set "periods_per_year".`;
  return [doubt(message, unread.range(row))];
}

export function frameOf(survey: Survey): Frame {
  const { table, options } = survey;
  const notes = new Set(table.notes);
  const problems = new Problems().addAll(table.problems);
  const stamps = clockOf(survey);
  const clock = stamps && !isWallClock(stamps) ? stamps : null;
  const rest = survey.fields.filter((field) => !stamps?.fields.includes(field));
  const all = observedRows(survey, stamps, notes, problems);
  const rows = clock ? withoutEmptyWeekends(rest, clock, all) : all;
  if (rows !== all)
    notes.add(`${counted(all.length - rows.length, 'empty weekend row')} are left out.`);
  if (!clock && rows.length > 0 && options.periods_per_year === undefined)
    problems.addAll(doubtOnOrder(rest, stamps, rows[0]));

  const times = clock && timesOf(clock, rows);
  const dates = times && sharedCalendar(distinct(times));
  const steps = dates ? placesOf(dates, times) : stepsIn(rest, rows);
  const key = findKey(rest, rows, steps, dates !== null);
  const places = dates ? steps : turnsOf(rows, key);
  const fields = rest.filter((field) => !key?.fields.includes(field));
  const width = (key?.count ?? 1) * fields.filter(({ isNumeric }) => isNumeric).length;
  checkCellCount(places.count, width);

  const isNewestFirst = !key && times !== null && times[0] > times.at(-1)!;
  const groups: Group[] = [];
  const labelOf = (row: number) => key?.fields.map((field) => keyPrefix(field) + field.text(row));
  let repeats = 0;
  rows.forEach((row, i) => {
    const group = (groups[key?.codes[i] ?? 0] ??= {
      label: labelOf(row)?.join(KEY_SEPARATOR) ?? '',
      isInPlace: !key,
      rows: new Int32Array(places.count).fill(-1),
    });
    const isRepeat = group.rows[places.codes[i]] >= 0;
    if (!isRepeat || !isNewestFirst) group.rows[places.codes[i]] = row;
    group.isInPlace &&= places.codes[i] === row && !isRepeat;
    if (!isRepeat) return;
    repeats++;
    problems.add('duplicate-dates', () => ({
      message: `${formatDate(times![i])} appears again${key ? ` for ${group.label}` : ''}. Only its ${isNewestFirst ? 'first' : 'last'} row is used.`,
      range: clock!.fields[0].range(row),
    }));
  });
  if (!key && times?.some((time, i) => time < times[i - 1]))
    notes.add('The rows were sorted by date.');
  problems.addAll(clock?.problems ?? []);
  const displaced = repeats / Math.max(1, rows.length);
  return { survey, dates, fields, key: key?.fields ?? [], groups, displaced, notes, problems };
}
