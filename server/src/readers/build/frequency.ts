import { remembered } from '../../base/collections';
import { CALENDAR_DAYS, DAY, TRADING_DAYS, YEAR } from '../../base/time';
import { counted, formatDate } from '../../base/format';
import { distinct, lowerMedian, stepsOf } from '../support/arrays';
import { spreadRows } from '../decode/table';
import { weekdayOf } from '../decode/dates';
import { CALENDAR, STEPS } from '../thresholds/calendar';

export interface Frequency {
  readonly periodsPerYear: number | null;
  /** One observation, in the singular. */
  readonly unit: 'bar' | 'day' | 'week' | 'month' | 'quarter' | 'year' | 'period';
  /** For a count that is not a customary one, or dates with long breaks. */
  readonly note?: string;
  /** Why no one count may fit all the rows. */
  readonly doubt?: string;
  /** The dates keep no calendar, so the count is of rows over the whole span. */
  readonly isIrregular?: boolean;
  /** The share of the span that lies in long breaks, which the count leaves out. */
  readonly idleShare?: number;
}

const DAYS_PER_YEAR = YEAR / DAY;
const SAMPLED_STEPS = 200;

const SLOW_CALENDARS = [
  { unit: 'week', periodsPerYear: 52, steps: [STEPS.shortestWeek, STEPS.longestWeek] },
  { unit: 'month', periodsPerYear: 12, steps: [STEPS.shortestMonth, STEPS.longestMonth] },
  { unit: 'quarter', periodsPerYear: 4, steps: [STEPS.shortestQuarter, STEPS.longestQuarter] },
  { unit: 'year', periodsPerYear: 1, steps: [STEPS.shortestYear, STEPS.longestYear] },
] as const;

/** Any longer step is a break in the record. */
const longestStep = (usual: number) => Math.max(CALENDAR.longBreak, CALENDAR.breakSteps * usual);

const hasWholeWeekend = (days: readonly number[] | Float64Array) =>
  [5, 6].every((weekday) => days.some((day) => weekdayOf(day) === weekday));

function rounded(count: number): number {
  return count >= 20 ? Math.round(count) : Number(count.toPrecision(3));
}

/** Rows that come when something happens, such as a fill, span their quiet spells too. */
function observed(steps: Float64Array, unit: Frequency['unit']): Frequency {
  const periodsPerYear = rounded(density(steps, Infinity));
  const note = `The dates fit no usual calendar, so their own count is used: ${periodsPerYear} a year.`;
  return { periodsPerYear, unit, note, isIrregular: true };
}

/** Rows a year, with the steps longer than `longest` days taken as breaks in the record. */
function density(steps: Float64Array, longest: number): number {
  let count = 0;
  let days = 0;
  for (let i = 0; i < steps.length; i++) {
    if (steps[i] > longest) continue;
    count++;
    days += steps[i];
  }
  return (DAYS_PER_YEAR * count) / days;
}

function daily(dates: Float64Array, steps: Float64Array): Frequency {
  if (dates[dates.length - 1] - dates[0] < CALENDAR.shortDaily * DAY) {
    // Too short for a density: a week of trading has five days, whichever they are.
    const hasWeekends = new Set(dates.map(weekdayOf)).size > 5 || hasWholeWeekend(dates);
    return { periodsPerYear: hasWeekends ? CALENDAR_DAYS : TRADING_DAYS, unit: 'day' };
  }
  const count = density(steps, CALENDAR.longBreak);
  if (count >= CALENDAR.everyDay) return { periodsPerYear: CALENDAR_DAYS, unit: 'day' };
  return count >= CALENDAR.fewestTradingDays && count <= CALENDAR.mostTradingDays
    ? { periodsPerYear: TRADING_DAYS, unit: 'day' }
    : observed(steps, 'day');
}

function intraday(dates: Float64Array, steps: Float64Array, usual: number): Frequency {
  const days = (dates[dates.length - 1] - dates[0]) / DAY;
  const longest = steps.reduce((most, step) => Math.max(most, step));
  const perYear = density(steps, CALENDAR.longBreak);

  if (
    longest <= Math.max(CALENDAR.breakSteps * usual, CALENDAR.longestPause) &&
    days >= CALENDAR.wholeDay
  ) {
    return { periodsPerYear: rounded((perYear * CALENDAR_DAYS) / DAYS_PER_YEAR), unit: 'bar' };
  }
  if (days >= CALENDAR.longIntraday) return { periodsPerYear: rounded(perYear), unit: 'bar' };

  // A short record lacks its share of nights and weekends, so count whole days.
  const barsByDay = new Map<number, number>();
  for (const date of dates) {
    const day = Math.floor(date / DAY) * DAY;
    barsByDay.set(day, (barsByDay.get(day) ?? 0) + 1);
  }
  const counts = [...barsByDay.values()];
  const perDay = counts.length > 2 ? lowerMedian(counts.slice(1, -1)) : Math.max(...counts);
  const isRoundTheClock = hasWholeWeekend([...barsByDay.keys()]) && longest < 1;
  const isRegular = counts.filter((count) => count === perDay).length >= counts.length / 2;
  if (!isRegular && days >= CALENDAR.unevenIntraday)
    return { periodsPerYear: rounded(perYear), unit: 'bar' };
  return { periodsPerYear: perDay * (isRoundTheClock ? CALENDAR_DAYS : TRADING_DAYS), unit: 'bar' };
}

/** Bars come at one step, and events such as fills or finished runs at any. */
function withinDays(dates: Float64Array, steps: Float64Array, usual: number): Frequency {
  const sample = spreadRows(steps.length, SAMPLED_STEPS);
  const isOnGrid =
    2 * sample.filter((i) => Math.abs(steps[i] / usual - 1) < CALENDAR.gridSlack).length >=
    sample.length;
  if (!isOnGrid && steps.some((step) => step > CALENDAR.longBreak))
    return observed(steps, 'period');
  return { ...intraday(dates, steps, usual), isIrregular: !isOnGrid };
}

function slow(steps: Float64Array, usual: number): Frequency {
  const count = density(steps, longestStep(usual));
  const calendar = SLOW_CALENDARS.find(
    ({ periodsPerYear, steps: [least, most] }) =>
      usual >= least &&
      usual <= most &&
      (steps.length < CALENDAR.fewSteps ||
        Math.abs(count / periodsPerYear - 1) < CALENDAR.countSlack),
  );
  return calendar
    ? { periodsPerYear: calendar.periodsPerYear, unit: calendar.unit }
    : observed(steps, 'period');
}

/** A record that is monthly at one end and daily at the other has no one count. */
function doubtOf(steps: Float64Array): string | undefined {
  const { endSteps, coarser, evenness } = CALENDAR;
  if (steps.length < 2 * (endSteps + 1)) return undefined;
  const [early, late] = [steps.subarray(0, endSteps), steps.subarray(-endSteps)];
  const isCoarser = (a: Float64Array, b: Float64Array) =>
    Math.min(...a) > coarser * lowerMedian(b) && Math.max(...a) < evenness * Math.min(...a);
  if (!isCoarser(early, late) && !isCoarser(late, early)) return undefined;
  const [from, to] = [early, late].map((part) => Number(lowerMedian(part).toPrecision(2)));
  return `The step between dates changes from ${from} to ${to} days`;
}

function breakNote(dates: Float64Array, longest: number): string | undefined {
  const isBreak = (row: number) => row > 0 && dates[row] - dates[row - 1] > longest * DAY;
  const count = dates.reduce((sum, _, row) => sum + Number(isBreak(row)), 0);
  if (count === 0) return undefined;
  const row = dates.findIndex((_, i) => isBreak(i));
  return `The dates have ${counted(count, 'long break')}, the first after ${formatDate(dates[row - 1])}.`;
}

const UNKNOWN: Frequency = { periodsPerYear: null, unit: 'period' };

/** The runs of a study share one array of dates, which is never written to. */
const frequencies = new WeakMap<Float64Array, Frequency>();

/** Periods a year from ascending dates: a customary count where one fits, else the observed one. */
export function frequencyOf(dates: Float64Array | null): Frequency {
  return dates ? remembered(frequencies, dates, () => measure(dates)) : UNKNOWN;
}

function measure(dates: Float64Array): Frequency {
  const steps = stepsOf(distinct(dates)).map((step) => step / DAY);
  if (steps.length === 0) return UNKNOWN;
  const usual = lowerMedian(steps);
  const isDaily =
    usual < CALENDAR.longestDay ||
    (steps.length < CALENDAR.briefSteps && usual <= CALENDAR.longWeekend);
  const frequency =
    usual < CALENDAR.shortestDay
      ? withinDays(dates, steps, usual)
      : isDaily
        ? daily(dates, steps)
        : slow(steps, usual);
  const doubt = doubtOf(steps);
  if (frequency.isIrregular) return { ...frequency, doubt };
  const longest = longestStep(usual);
  const idleShare = 1 - density(steps, Infinity) / density(steps, longest);
  return { ...frequency, note: breakNote(dates, longest), doubt, idleShare };
}
