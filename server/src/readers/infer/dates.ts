import { checkpoint } from '../../base/cancellation';
import { formatDate } from '../../base/format';
import { DAY, YEAR } from '../../base/time';
import type { Problem } from '../backtest';
import { type DateOrder, hasYearLast, parseDate, readStamp } from '../decode/dates';
import { isBlank } from '../decode/numbers';
import { NUMERIC_FORMS, serialTime } from '../decode/numeric-dates';
import { type Column, spreadRows, type Table } from '../decode/table';
import { stepsOf } from '../support/arrays';
import { doubt } from '../support/problems';
import { profileOf } from '../support/profile';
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
  /** The time of day came from the next column. */
  readonly takesNext?: boolean;
  readonly problem?: Problem;
}

type TextAt = (row: number) => string;

const SAMPLE_ROWS = 60;
const TIME_OF_DAY = /^\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?:\s*[ap]m)?$/i;

const inUtc = (instants?: Float64Array) => (instants ? { instants, local: instants } : null);

function sampleOf({ rowCount }: Table, textAt: TextAt): string[] {
  const texts = spreadRows(rowCount, SAMPLE_ROWS).map(textAt);
  return texts.filter((text) => !isBlank(text));
}

/** Numbers are dates under a header that says so, or in order in a first column with none. */
function numericDates(
  table: Table,
  { name: title, index, numbers }: Column,
  order?: DateOrder,
): Dates | null {
  const name = nameOf(title);
  const isNamed = name.has('time') && !name.has(...MEASURES);
  if (!isNamed && !(index === 0 && name.isOnly('rowLabel'))) return null;
  const spread = spreadRows(numbers.length, SAMPLE_ROWS).map((row) => numbers[row]);
  const sample = spread.filter(Number.isFinite);
  const rise = sample.at(-1)! - sample[0];
  if (!isNamed && sample.some((value, i) => (value - sample[i - 1]) * rise <= 0)) return null;
  // An unnamed row counter rises by one on every row, which dates with weekends do not.
  const counts = !isNamed && Math.abs(rise) === numbers.length - 1 && !holdsYear(`${sample[0]}`);
  const form = NUMERIC_FORMS.filter(({ needsName }) => !(needsName && counts)).find(
    ({ toTime }) => shareOf(sample, (value) => !Number.isNaN(toTime(value))) >= LAYOUT.numericDates,
  );
  const written = (row: number) => parseDate(table.text(row, index), order);
  return inUtc(form && numbers.map((value, row) => (value ? form.toTime(value) : written(row))));
}

/** A date that a spreadsheet wrote as its number, known by lying near the date before it. */
function lostFormat(text: string, before: number): number {
  const time = serialTime(Number(text));
  return Math.abs(time - before) < YEAR / 2 ? time : NaN;
}

/** The longest step between dates over the shortest: the wrong order of day and month is uneven. */
function unevenness({ instants }: Dates): number {
  const steps = stepsOf(instants).map(Math.abs);
  const { min, max } = profileOf(steps.filter((step) => step >= DAY));
  return max / min;
}

function textualDates(table: Table, index: number, textAt: TextAt, stated?: DateOrder) {
  const sample = sampleOf(table, textAt);
  const dates = sample.filter((text) => readStamp(text));
  if (dates.length === 0 || 2 * dates.length < sample.length) return null;
  const read = (order?: DateOrder) => {
    const [instants, local] = [0, 1].map(() => new Float64Array(table.rowCount).fill(NaN));
    for (let row = 0; row < table.rowCount; row++) {
      if (row % 8192 === 0) checkpoint();
      const stamp = readStamp(textAt(row), order);
      local[row] = stamp?.local ?? lostFormat(textAt(row), local[row - 1]);
      instants[row] = local[row] - (stamp?.offset ?? 0);
    }
    return { instants, local, order };
  };
  if (stated || !dates.some(hasYearLast)) return read(stated);
  const both = [read('month-first'), read('day-first')];
  const lead = (a: Dates, b: Dates) => profileOf(a.local).count - profileOf(b.local).count;
  const [taken, other] = both.toSorted((a, b) => lead(b, a) || unevenness(a) - unevenness(b));
  if (lead(taken, other) > 0) return taken;
  const row = taken.local.findIndex((time, i) => Math.abs(time - other.local[i]) > 0);
  // Nobody writes the month first with dots.
  if (row < 0 || /^\d+\./.test(textAt(row))) return both[1];
  const message = `The dates may have the day or the month first: "${textAt(row)}" was read as ${formatDate(taken.local[row])}, but could be ${formatDate(other.local[row])}. Set "date_order".`;
  const settings = [taken, other].map(({ order }) => ({ date_order: order }));
  return { ...taken, problem: doubt(message, table.cellRange(row, index), ...settings) };
}

/** A whole column as dates, with the time of day if the next has that. Null when it holds none. */
export function datesOf(table: Table, column: Column, order?: DateOrder): Dates | null {
  const { index, name, type } = column;
  const [dayAt, timeAt] = [index, index + 1].map((at) => (row: number) => table.text(row, at));
  const isNamed = !name || nameOf(name).has('time');
  const times = isNamed && table.columns[index + 1]?.type === 'text' ? sampleOf(table, timeAt) : [];
  const hasTimes = times.length > 0 && times.every((text) => TIME_OF_DAY.test(text));
  const timed = hasTimes && textualDates(table, index, (i) => `${dayAt(i)} ${timeAt(i)}`, order);
  if (timed) return { ...timed, takesNext: true };
  if (type !== 'text') return table.columns.length > 1 ? numericDates(table, column, order) : null;
  const quick = table.isoTimes?.(index)?.subarray(0, table.rowCount);
  return inUtc(quick) ?? textualDates(table, index, dayAt, order);
}
