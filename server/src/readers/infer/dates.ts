import { checkpoint } from '../../base/cancellation';
import { formatDate } from '../../base/format';
import { DAY } from '../../base/time';
import type { Problem, ReadOptions } from '../backtest';
import { type DateOrder, hasYearLast, readStamp } from '../decode/dates';
import { isBlank } from '../decode/numbers';
import { NUMERIC_FORMS } from '../decode/numeric-dates';
import { type Column, spreadRows, type Table } from '../decode/table';
import { LAYOUT } from '../thresholds/series';
import { nameOf } from '../words';
import { holdsYear } from '../words/spellings';
import { MEASURES } from './names';
import { shareOf } from './tally';

export interface Dates {
  /** Epoch milliseconds for each row, and NaN where the cell is no date. */
  readonly instants: Float64Array;
  /** The same times as the file's clocks showed them. */
  readonly local: Float64Array;
  readonly problems: readonly Problem[];
}

type TextAt = (row: number) => string;

const SAMPLE_ROWS = 60;
const TIME_OF_DAY = /^\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:\s*[ap]m)?$/i;

const inUtc = (instants: Float64Array): Dates => ({ instants, local: instants, problems: [] });

/** Numbers are dates under a header that says so, or in order in a first column with none. */
function numericDates({ name: title, index, numbers }: Column): Dates | null {
  const name = nameOf(title);
  const isNamed = name.has('time') && !name.has(...MEASURES);
  if (!isNamed && (index > 0 || name.without('rowLabel').length > 0)) return null;
  const spread = spreadRows(numbers.length, SAMPLE_ROWS).map((row) => numbers[row]);
  const sample = spread.filter(Number.isFinite);
  const rise = sample.at(-1)! - sample[0];
  if (!isNamed && sample.some((value, i) => (value - sample[i - 1]) * rise <= 0)) return null;
  // An unnamed row counter rises by one on every row, which dates with weekends do not.
  const counts = !isNamed && Math.abs(rise) === numbers.length - 1 && !holdsYear(`${sample[0]}`);
  const form = NUMERIC_FORMS.find(
    ({ needsName, toTime }) =>
      !(needsName && counts) &&
      shareOf(sample, (value) => !Number.isNaN(toTime(value))) >= LAYOUT.numericDates,
  );
  return form ? inUtc(numbers.map((value) => form.toTime(value))) : null;
}

function readAll(rowCount: number, textAt: TextAt, order?: DateOrder) {
  const [instants, local] = [new Float64Array(rowCount), new Float64Array(rowCount)];
  let failures = 0;
  for (let row = 0; row < rowCount; row++) {
    if (row % 8192 === 0) checkpoint();
    const stamp = readStamp(textAt(row), order);
    local[row] = stamp ? stamp.local : NaN;
    instants[row] = stamp ? stamp.local - stamp.offset : NaN;
    if (!stamp) failures++;
  }
  return { instants, local, failures, order, problems: [] };
}

/** The longest step between dates over the shortest: the wrong order of day and month is uneven. */
function unevenness({ instants }: Dates): number {
  let [shortest, longest] = [Infinity, 0];
  for (let row = 1; row < instants.length; row++) {
    const step = Math.abs(instants[row] - instants[row - 1]);
    if (step >= DAY) [shortest, longest] = [Math.min(shortest, step), Math.max(longest, step)];
  }
  return longest / shortest;
}

function inEitherOrder(table: Table, column: Column, textAt: TextAt): Dates {
  const dayFirst = readAll(table.rowCount, textAt, 'day-first');
  const monthFirst = readAll(table.rowCount, textAt, 'month-first');
  const [taken, other] = [monthFirst, dayFirst].sort(
    (a, b) => a.failures - b.failures || unevenness(a) - unevenness(b),
  );
  if (taken.failures < other.failures) return taken;
  const row = taken.local.findIndex((time, i) => Math.abs(time - other.local[i]) > 0);
  // Nobody writes the month first with dots.
  if (row < 0 || /^\d+\./.test(textAt(row))) return dayFirst;
  const problem: Problem = {
    code: 'ambiguous-reading',
    message:
      `The dates may have the day or the month first: "${textAt(row)}" was read as ` +
      `${formatDate(taken.local[row])}, but could be ${formatDate(other.local[row])}. Set "date_order".`,
    range: table.cellRange(row, column.index),
    settings: [taken, other].map(({ order }) => ({ date_order: order })),
  };
  return { ...taken, problems: [problem] };
}

function sampleOf({ rowCount }: Table, textAt: TextAt): string[] {
  return spreadRows(rowCount, SAMPLE_ROWS).flatMap((row) =>
    isBlank(textAt(row)) ? [] : textAt(row),
  );
}

function textualDates(table: Table, column: Column, textAt: TextAt, order?: DateOrder) {
  const sample = sampleOf(table, textAt);
  const dates = sample.filter((text) => readStamp(text));
  if (dates.length === 0 || 2 * dates.length < sample.length) return null;
  if (!order && dates.some(hasYearLast)) return inEitherOrder(table, column, textAt);
  return readAll(table.rowCount, textAt, order);
}

/** A whole column as dates, or null when it holds none. */
export function datesOf(table: Table, column: Column, options: ReadOptions): Dates | null {
  if (column.type === 'empty') return null;
  if (column.type === 'number') return table.columns.length > 1 ? numericDates(column) : null;
  const instants = table.isoTimes?.(column.index)?.subarray(0, table.rowCount);
  if (instants) return inUtc(instants);
  return textualDates(table, column, (row) => table.text(row, column.index), options.date_order);
}

/** A date in one column and the time of day in the next. */
export function datesWithTimes(table: Table, column: Column, options: ReadOptions): Dates | null {
  const timeAt = (row: number) => table.text(row, column.index + 1);
  const times = table.columns[column.index + 1]?.type === 'text' ? sampleOf(table, timeAt) : [];
  if (times.length === 0 || !times.every((text) => TIME_OF_DAY.test(text))) return null;
  const textAt = (row: number) => `${table.text(row, column.index)} ${timeAt(row)}`;
  return textualDates(table, column, textAt, options.date_order);
}
