import { counted, formatDate } from '../../../base/format';
import { DAY } from '../../../base/time';
import { SATURDAY, weekdayOf } from '../../decode/dates';
import { checkCellCount } from '../../limits';
import { distinct, lowerMedian, stepsOf, tabulate } from '../../support/arrays';
import { doubt, Problems, quoted } from '../../support/problems';
import { areEqual, profileOf } from '../../support/profile';
import { CALENDAR } from '../../thresholds/calendar';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';
import { type Coding, encode } from '../tally';
import { findKey, turnsOf } from './keys';
import { type Clock, clockOf, type Notes, observedRows } from './rows';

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
export type Frame = ReturnType<typeof frameOf>;

export const KEY_SEPARATOR = '/';
const [SECOND, HOUR] = [1000, DAY / 24];

/** A number alone makes a poor name, so it gets its column's: "fold 3". */
export const keyPrefix = ({ isNumeric, title }: Field) => (isNumeric && title ? `${title} ` : '');

/** A column's values on each date, uncopied where the table has them in that order. */
export function valuesOf({ values }: Field, { rows, isInPlace }: Group): Float64Array {
  if (!isInPlace) return tabulate(rows.length, (i) => (rows[i] < 0 ? NaN : values[rows[i]]));
  return rows.length === values.length ? values : values.subarray(0, rows.length);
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

/** The runs of a study mostly have the same dates, and later stages keep their work by identity. */
let latestDates: Float64Array = new Float64Array(0);

/** The distinct dates in order, and the place of each of `times` among them. */
function placesOf(times: Float64Array): Coding & { dates: Float64Array } {
  const own = distinct(times);
  const dates = areEqual(own, latestDates) ? latestDates : (latestDates = own);
  const places = new Map<number, number>();
  if (own !== times) dates.forEach((date, place) => places.set(date, place));
  const codes = new Int32Array(times.length).map((_, i) => places.get(times[i]) ?? i);
  return { codes, count: dates.length, dates };
}

/** What stands for dates in a table without them: a count of steps, or else the row. */
function stepsIn(fields: Fields, rows: Int32Array): Coding {
  const step = fields.find(({ name, isNumeric }) => isNumeric && name.is('step'));
  const steps = step && encode(rows.length, (i) => step.values[rows[i]], rows.length / 2);
  return steps ?? { codes: rows.map((_, i) => i), count: rows.length };
}

/** Calendars padded to seven days have rows without a value at weekends, which are no gaps. */
function withoutEmptyWeekends(numeric: Fields, clock: Clock, rows: Int32Array, notes: Notes) {
  const isWeekend = (row: number) => weekdayOf(clock.local[row]) >= SATURDAY;
  const isFilled = (row: number) =>
    numeric.some(({ values, column }) => !Number.isNaN(values[row]) || column.marks?.[row]);
  const weekends = rows.filter(isWeekend);
  if (weekends.length < 2 || weekends.some(isFilled)) return rows;
  notes.add(`${counted(weekends.length, 'empty weekend row')} are left out.`);
  return rows.filter((row) => !isWeekend(row));
}

/** Times that a computer's clock gave the rows as it worked them out: they rise, all within moments. */
function isWallClock({ instants }: Clock): boolean {
  const { count, min, max } = profileOf(instants);
  return max > min && max - min < Math.min(SECOND * (count - 1), HOUR);
}

/** Why rows that seem to have times are taken in the order of the file. */
function doubtOnOrder(fields: Fields, row: number, stamps?: Clock) {
  const field = stamps?.fields[0] ?? fields.find(({ name, isText }) => isText && name.has('time'));
  if (!field) return undefined;
  const message = stamps
    ? `The rows are less than a second apart, so ${field.title || 'the first column'} was taken for the time at which they were written, and figures are per period. Set "periods_per_year".`
    : `${quoted(field.text(row))} is not a form of date that can be read, so rows are taken in the order of the file. Write dates as 2024-01-31, or set "periods_per_year".`;
  return doubt(message, stamps ? field.range() : field.range(row));
}

export function frameOf(survey: Survey) {
  const notes = new Set(survey.table.notes);
  const problems = new Problems().addAll(survey.table.problems);
  const stamps = clockOf(survey);
  const clock = stamps && !isWallClock(stamps) ? stamps : undefined;
  const rest = survey.fields.filter((field) => !stamps?.fields.includes(field));
  const numeric = rest.filter(({ isNumeric }) => isNumeric);
  const all = observedRows(survey, notes, problems, stamps);
  const rows = clock ? withoutEmptyWeekends(numeric, clock, all, notes) : all;
  if (!clock && rows.length > 0 && survey.options.periods_per_year === undefined)
    problems.addAll([doubtOnOrder(rest, rows[0], stamps)]);

  const times = clock && timesOf(clock, rows);
  const dated = times && placesOf(times);
  const key = findKey(rest, rows, dated ?? stepsIn(rest, rows), Boolean(dated));
  // Without dates, each series has its rows in the order of the file.
  const places = dated ?? turnsOf(key);
  const fields = rest.filter((field) => !key.fields.includes(field));
  checkCellCount(places.count, key.count * fields.filter(({ isNumeric }) => isNumeric).length);

  const isLong = key.fields.length > 0;
  const isNewestFirst = !isLong && times && times[0] > times.at(-1)!;
  const groups: Group[] = [];
  let repeats = 0;
  rows.forEach((row, i) => {
    const group = (groups[key.codes[i]] ??= {
      label: key.fields.map((field) => keyPrefix(field) + field.text(row)).join(KEY_SEPARATOR),
      isInPlace: !isLong,
      rows: new Int32Array(places.count).fill(-1),
    });
    const isRepeat = group.rows[places.codes[i]] >= 0;
    if (!isRepeat || !isNewestFirst) group.rows[places.codes[i]] = row;
    group.isInPlace &&= places.codes[i] === row && !isRepeat;
    if (!isRepeat) return;
    repeats++;
    problems.add('duplicate-dates', () => ({
      message: `${formatDate(times![i])} appears again${isLong ? ` for ${group.label}` : ''}. Only its ${isNewestFirst ? 'first' : 'last'} row is used.`,
      range: clock!.fields[0].range(row),
    }));
  });
  if (!isLong && times?.some((time, i) => time < times[i - 1]))
    notes.add('The rows were sorted by date.');
  return {
    survey,
    dates: dated?.dates ?? null,
    /** The fields that the dates were read from. */
    stamps: stamps?.fields ?? [],
    key: key.fields,
    /** Those that are neither dates nor part of the key. */
    fields,
    groups,
    /** The share of rows that a later one of the same date displaced. */
    displaced: repeats / Math.max(1, rows.length),
    notes,
    problems: problems.addAll([clock?.problem]),
  };
}
