import type { Buffer } from 'node:buffer';
import { checkpoint } from '../../../base/cancellation';
import { DAY } from '../../../base/time';
import { calendarDay } from '../dates';
import { cellEnd, SPACE } from './cells';
import { MINUS, ZERO } from './digits';
import type { Records } from './records';

const COLON = 0x3a;
const LETTER_T = 0x54;
const DAY_LENGTH = '2024-01-31'.length;
const STAMP_LENGTH = '2024-01-31 09:30:00'.length;
const SHORTEST_MONTH = 28;
/** Where it is not two digits, this puts any date or time out of range. */
const NO_PAIR = 9999;

function pairAt(bytes: Buffer, at: number): number {
  const tens = bytes[at] - ZERO;
  const units = bytes[at + 1] - ZERO;
  return tens >= 0 && tens < 10 && units >= 0 && units < 10 ? 10 * tens + units : NO_PAIR;
}

/** The milliseconds of " 09:30:00" or "T09:30:00", or NaN. */
function timeOfDay(bytes: Buffer, at: number): number {
  const hour = pairAt(bytes, at + 1);
  const minute = pairAt(bytes, at + 4);
  const second = pairAt(bytes, at + 7);
  const isShaped =
    (bytes[at] === SPACE || bytes[at] === LETTER_T) &&
    bytes[at + 3] === COLON &&
    bytes[at + 6] === COLON;
  if (!isShaped || hour > 23 || minute > 59 || second > 59) return NaN;
  return ((hour * 60 + minute) * 60 + second) * 1000;
}

/** Reads a column of bare ISO dates, with or without a time to the second, a row at a time. */
export class IsoTimes {
  /** What `readStamp` gives for each row. Null before the first, and once any is no such date. */
  times: Float64Array | null = null;
  private knownMonth = -1;
  private monthStart = NaN;

  constructor(
    private readonly records: Records,
    private readonly firstRecord: number,
    private readonly field: number,
  ) {}

  /** Takes the rows in order. */
  readonly add = (row: number): void => {
    if (row > 0 && !this.times) return;
    const time = this.timeOf(this.firstRecord + row);
    if (Number.isNaN(time)) this.times = null;
    else (this.times ??= new Float64Array(this.records.count - this.firstRecord))[row] = time;
  };

  private timeOf(record: number): number {
    const { records, field } = this;
    const { delimiter } = records;
    let at = records.show(record);
    const end = at + records.lengthOf(record);
    const { bytes } = records.text;
    for (let before = 0; before < field; before++) at = cellEnd(bytes, at, end, delimiter) + 1;
    const length = cellEnd(bytes, at, end, delimiter) - at;
    if (length !== DAY_LENGTH && length !== STAMP_LENGTH) return NaN;
    if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS) return NaN;

    const year = 100 * pairAt(bytes, at) + pairAt(bytes, at + 2);
    const month = pairAt(bytes, at + 5);
    const day = pairAt(bytes, at + 8);
    if (month > 12 || day < 1 || day > 31) return NaN;
    if (100 * year + month !== this.knownMonth) {
      this.knownMonth = 100 * year + month;
      this.monthStart = calendarDay(year, month, 1);
    }
    const midnight =
      day <= SHORTEST_MONTH ? this.monthStart + (day - 1) * DAY : calendarDay(year, month, day);
    return length === DAY_LENGTH ? midnight : midnight + timeOfDay(bytes, at + DAY_LENGTH);
  }
}

/** The times of a column, without making strings. Null unless every cell is such a date. */
export function isoTimesOf(records: Records, firstRecord: number, field: number) {
  const column = new IsoTimes(records, firstRecord, field);
  for (let row = 0; firstRecord + row < records.count; row++) {
    if (row % 65_536 === 0) checkpoint();
    column.add(row);
    if (!column.times) break;
  }
  return column.times;
}
