import { calendarDay, monthEnd } from './dates';

/** Days from the spreadsheets' day zero, 30 December 1899, to 1970. */
const SERIAL_EPOCH = 25_569;

interface NumericForm {
  /** The form could as well be a count or an amount, so the header must speak for it. */
  readonly needsName: boolean;
  toTime(value: number): number;
}

export const within = (value: number, low: number, high: number) => value >= low && value < high;
const digitPair = (value: number, place: number) => Math.floor(value / place) % 100;

function compactDay(value: number): number {
  if (!Number.isInteger(value)) return NaN;
  return calendarDay(Math.floor(value / 1e4), digitPair(value, 100), value % 100);
}

function compactSecond(value: number): number {
  const [hour, minute, second] = [1e4, 100, 1].map((place) => digitPair(value, place));
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return compactDay(Math.floor(value / 1e6)) + ((hour * 60 + minute) * 60 + second) * 1000;
}

/** Days as a spreadsheet counts them. */
export const serialTime = (value: number) =>
  within(value, 7000, 73_051) ? Math.round((value - SERIAL_EPOCH) * 86_400) * 1000 : NaN;

function epoch(perSecond: number): NumericForm {
  return {
    needsName: false,
    toTime: (value) =>
      within(value / perSecond, 1e8, 4.2e9) ? Math.round((value / perSecond) * 1000) : NaN,
  };
}

/** The ways in which a number can be a date, such as 20240131 or seconds since 1970. */
export const NUMERIC_FORMS: readonly NumericForm[] = [
  { needsName: false, toTime: compactDay },
  { needsName: false, toTime: compactSecond },
  { needsName: false, toTime: (value) => compactSecond(value * 100) },
  {
    needsName: false,
    toTime: (value) =>
      Number.isInteger(value) ? monthEnd(Math.floor(value / 100), value % 100) : NaN,
  },
  {
    needsName: true,
    toTime: (value) =>
      Number.isInteger(value) && within(value, 1800, 2100) ? monthEnd(value, 12) : NaN,
  },
  { needsName: true, toTime: serialTime },
  ...[1, 1e3, 1e6, 1e9].map(epoch),
];
