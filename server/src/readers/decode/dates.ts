import { DAY } from '../../base/time';
import type { ReadOptions } from '../backtest';

export type DateOrder = NonNullable<ReadOptions['date_order']>;

/** A time as a clock showed it. */
export interface Stamp {
  /** Epoch milliseconds, as if the clock were in UTC. */
  readonly local: number;
  /** Milliseconds by which the clock is ahead of UTC. */
  readonly offset: number;
}

const LONGEST_DATE = 64;

/** How each month's name starts, in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  /^(?:jan(?:uary?|v|vier|eiro|uari)?|jän(?:ner)?|ene(?:ro)?|gen(?:naio)?)$/,
  /^(?:feb(?:r|ruary?|rero|braio|ruari)?|f[ée]v(?:r|rier|ereiro)?)$/,
  /^(?:mar(?:ch|s|zo|ço)?|mär(?:z)?|mrz|mrt|maart)$/,
  /^(?:apr(?:il|ile)?|a[bv]r(?:il)?)$/,
  /^(?:may(?:o)?|mai(?:o)?|mag(?:gio)?|mei)$/,
  /^(?:jun(?:e|i|io|ho)?|juin|giu(?:gno)?)$/,
  /^(?:jul(?:y|i|io|ho)?|juil(?:let)?|lug(?:lio)?)$/,
  /^(?:aug(?:ust|ustus)?|ao[uû]t|ago(?:sto)?)$/,
  /^(?:sep(?:t|tember|tembre|tiembre)?|set(?:tembre|embro)?)$/,
  /^(?:o[ck]t(?:ober|obre|ubre)?|ott(?:obre)?|out(?:ubro)?)$/,
  /^nov(?:ember|embre|iembre|embro)?$/,
  /^(?:d[eé][cz](?:ember|embre|embro)?|dic(?:iembre|embre)?)$/,
];

/** Hours ahead of UTC, for the abbreviations that mean one thing only. */
const ZONES = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3 },
    ...{ hkt: 8, sgt: 8, jst: 9, kst: 9, aest: 10, aedt: 11 },
    ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const TIME =
  /(?:t|,?\s+|_)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?\s*([a-z]{1,4})?\s*(?:([-+])(\d\d?):?(\d\d)?)?(?:\s*\[?[a-z]+\/[a-z_/]+\]?)?$/;
const ISO = /^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:Z|\+00:00)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const YEAR_FIRST = /^(\d{4})(?:[-/.年]\s?(\d\d?)[-/.月]\s?(\d\d?)[日.]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4}|\d\d)$/;
const YEAR_MONTH = /^(\d{4})(?:[-/年]|-?m)(\d\d?)月?$/;
const MONTH_YEAR = /^(\d\d?)[-/](\d{4})$/;
const QUARTER = /^(?:(\d{4})[- ]?q([1-4])|q([1-4])[- /]?(\d{4}))$/;
const WEEK = /^(\d{4})-?w(\d\d)$/;
const PERIOD = /^\d{4}-\d\d-\d\d\/(\d{4}-\d\d-\d\d)$/;
const DAY_NAME_YEAR = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-zà-ü]{3,10})\.?,?[-/ ]?(\d{4}|\d\d)$/;
const NAME_DAY_YEAR = /^([a-zà-ü]{3,10})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)$/;
const YEAR_NAME_DAY = /^(\d{4})[-/ ]([a-zà-ü]{3,10})(?:[-/ ](\d\d?))?$/;
const NAME_YEAR = /^([a-zà-ü]{3,10})\.?[-/ ](\d{4}|\d\d)$/;

/** Midnight UTC, or NaN for a day that does not exist. */
export function calendarDay(year: number, month: number, day: number): number {
  if (!(year >= 1600 && year <= 2300 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time : NaN;
}

/** A month stands for its last day, when its return is known. */
export function monthEnd(year: number, month: number): number {
  return Number.isNaN(calendarDay(year, month, 1)) ? NaN : Date.UTC(year, month, 0);
}

export const SATURDAY = 5;

/** 0 for Monday to 6 for Sunday. */
export function weekdayOf(time: number): number {
  const days = Math.floor(time / DAY) + 3;
  return days - 7 * Math.floor(days / 7);
}

function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  return Number(digits) + (Number(digits) < 50 ? 2000 : 1900);
}

/** From 1, or 0 for none. The name is in lower case. */
export function monthNamed(name: string): number {
  return MONTHS.findIndex((pattern) => pattern.test(name)) + 1;
}

function isoWeekFriday(year: number, week: number): number {
  const fourth = calendarDay(year, 1, 4);
  return week >= 1 && week <= 53 ? fourth + (7 * week - 3 - weekdayOf(fourth)) * DAY : NaN;
}

function readDay(text: string, order: DateOrder | undefined): number {
  let m: RegExpExecArray | null;
  if ((m = YEAR_FIRST.exec(text))) return calendarDay(+m[1], +(m[2] ?? m[4]), +(m[3] ?? m[5]));
  if ((m = YEAR_LAST.exec(text))) {
    const dayFirst = calendarDay(fullYear(m[4]), +m[3], +m[1]);
    const monthFirst = calendarDay(fullYear(m[4]), +m[1], +m[3]);
    if (order) return order === 'day-first' ? dayFirst : monthFirst;
    return (m[2] === '.' && !Number.isNaN(dayFirst)) || Number.isNaN(monthFirst)
      ? dayFirst
      : monthFirst;
  }
  if ((m = YEAR_MONTH.exec(text))) return monthEnd(+m[1], +m[2]);
  if ((m = MONTH_YEAR.exec(text))) return monthEnd(+m[2], +m[1]);
  if ((m = QUARTER.exec(text))) return monthEnd(+(m[1] ?? m[4]), 3 * +(m[2] ?? m[3]));
  if ((m = WEEK.exec(text))) return isoWeekFriday(+m[1], +m[2]);
  if ((m = PERIOD.exec(text))) return readDay(m[1], order);
  if ((m = DAY_NAME_YEAR.exec(text))) return calendarDay(fullYear(m[3]), monthNamed(m[2]), +m[1]);
  if ((m = NAME_DAY_YEAR.exec(text))) return calendarDay(fullYear(m[3]), monthNamed(m[1]), +m[2]);
  if ((m = YEAR_NAME_DAY.exec(text))) {
    return m[3] ? calendarDay(+m[1], monthNamed(m[2]), +m[3]) : monthEnd(+m[1], monthNamed(m[2]));
  }
  if ((m = NAME_YEAR.exec(text))) return monthEnd(fullYear(m[2]), monthNamed(m[1]));
  return NaN;
}

function timeOfDay([, hours, minutes, seconds = '0', fraction = '0', half]: string[]): number {
  if (+hours > (half ? 12 : 24) || +minutes > 59 || +seconds > 60) return NaN;
  const hour = half ? (+hours % 12) + (half === 'pm' ? 12 : 0) : +hours;
  return ((hour * 60 + +minutes) * 60 + +seconds) * 1000 + Math.floor(1000 * +`0.${fraction}`);
}

function zoneOffset([zone, sign, hours, minutes = '0']: string[]): number {
  if (!sign) return (ZONES.get(zone) ?? 0) * 3_600_000;
  return (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes) * 60_000;
}

function isoStamp(text: string): Stamp | null {
  const pair = (at: number) => 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
  const seconds = text.length > 10 ? (pair(11) * 60 + pair(14)) * 60 + pair(17) : 0;
  const local = calendarDay(100 * pair(0) + pair(2), pair(5), pair(8)) + 1000 * seconds;
  return Number.isNaN(local) ? null : { local, offset: 0 };
}

/** Without `order`, 01/02/2020 is month first and 01.02.2020 day first, unless that cannot be. */
export function readStamp(text: string, order?: DateOrder): Stamp | null {
  if (text.length < 6 || text.length > LONGEST_DATE) return null;
  // The usual form needs none of the work below, and a file may hold millions.
  if (ISO.test(text)) return isoStamp(text);
  const plain = text.toLowerCase().replace(WEEKDAY, '');
  const time = plain.includes(':') ? TIME.exec(plain) : null;
  const local = time
    ? readDay(plain.slice(0, time.index), order) + timeOfDay(time)
    : readDay(plain, order);
  return Number.isNaN(local) ? null : { local, offset: time ? zoneOffset(time.slice(6)) : 0 };
}

/** Epoch milliseconds, or NaN. A time without a zone is taken as UTC. */
export function parseDate(text: string, order?: DateOrder): number {
  const stamp = readStamp(text.trim(), order);
  return stamp ? stamp.local - stamp.offset : NaN;
}

/** Whether the text starts with a day and a month whose order only custom can tell. */
export function hasYearLast(text: string): boolean {
  return /^(?:[a-zà-ü]+\.?,?\s+)?\d\d?([-/.])\s?\d\d?\1\s?\d\d/i.test(text);
}
