import type { Buffer } from 'node:buffer';
import { checkpoint } from '../../../base/cancellation';
import { DAY } from '../../../base/time';
import { calendarDay } from '../dates';
import { cellEnd, SPACE } from './cells';
import { isDigit, MINUS, ZERO } from './digits';
import type { Records } from './records';

const COLON = 0x3a;
const LETTER_T = 0x54;
const DAY_LENGTH = '2024-01-31'.length;
const STAMP_LENGTH = '2024-01-31 09:30:00'.length;
const SHORTEST_MONTH = 28;
/** Where it is not two digits, this puts any date or time out of range. */
const NO_PAIR = 9999;

function pairAt(bytes: Buffer, at: number): number {
  const tens = bytes[at];
  const units = bytes[at + 1];
  return isDigit(tens) && isDigit(units) ? 10 * (tens - ZERO) + units - ZERO : NO_PAIR;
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

/**
 * What `readStamp` gives for each cell of a column, without making strings. Null unless every cell
 * is a bare ISO date, with or without a time to the second.
 */
export function isoTimesOf(records: Records, firstRecord: number, field: number) {
  const { delimiter } = records;
  let times: Float64Array | null = null;
  let knownMonth = -1;
  let monthStart = NaN;
  for (let row = 0; firstRecord + row < records.count; row++) {
    if (row % 65_536 === 0) checkpoint();
    // For a first column, this spares reading all of a wide file again.
    const shown = Math.min(
      records.lengthOf(firstRecord + row),
      field > 0 ? Infinity : STAMP_LENGTH + 1,
    );
    const start = records.startOf(firstRecord + row);
    let at = records.text.show(start, start + shown);
    const end = at + shown;
    const { bytes } = records.text;
    for (let before = 0; before < field; before++) at = cellEnd(bytes, at, end, delimiter) + 1;
    const length = cellEnd(bytes, at, end, delimiter) - at;
    if (length !== DAY_LENGTH && length !== STAMP_LENGTH) return null;
    if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS) return null;

    const year = 100 * pairAt(bytes, at) + pairAt(bytes, at + 2);
    const month = pairAt(bytes, at + 5);
    const day = pairAt(bytes, at + 8);
    if (month > 12 || day < 1 || day > 31) return null;
    if (100 * year + month !== knownMonth) {
      knownMonth = 100 * year + month;
      monthStart = calendarDay(year, month, 1);
    }
    const midnight =
      day <= SHORTEST_MONTH ? monthStart + (day - 1) * DAY : calendarDay(year, month, day);
    const time = length === DAY_LENGTH ? midnight : midnight + timeOfDay(bytes, at + DAY_LENGTH);
    if (Number.isNaN(time)) return null;
    (times ??= new Float64Array(records.count - firstRecord))[row] = time;
  }
  return times;
}
