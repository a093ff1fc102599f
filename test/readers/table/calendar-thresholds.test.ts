import { DAY } from '../../../server/src/base/time';
import { FILE_START } from '../../../server/src/readers/backtest';
import { frequencyOf } from '../../../server/src/readers/build/frequency';
import { riskFreeOf } from '../../../server/src/readers/build/risk-free';
import { CALENDAR, RATES, STEPS } from '../../../server/src/readers/thresholds/calendar';
import { pinThresholds } from '../pins';
import { csv, everyDay, namesOf, noise, read, runningSum } from './fixtures';

const MONDAY = Date.UTC(2024, 0, 1);
const [HOUR, MINUTE] = [1 / 24, 1 / 1440];

const repeat = (count: number, ...pattern: number[]) =>
  Array.from({ length: count }, (_, i) => pattern[i % pattern.length]);
const onDays = (days: number[]) =>
  frequencyOf(Float64Array.from(days, (day) => MONDAY + Math.round(day * DAY)));
const stepping = (...steps: number[]) => onDays(runningSum([0, ...steps]));

/** Mostly at the usual step, with this many rows a year. */
const thinned = (usual: number, perYear: number) =>
  stepping(...repeat(300, usual, usual, (3 * 365.25) / perYear - 2 * usual));

/** Hourly bars on weekdays. */
const sessions = (span: number, barsOn: (day: number) => number) =>
  onDays(
    repeat(span, 0).flatMap((_, day) =>
      day % 7 < 5 ? repeat(barsOn(day), 0).map((_, bar) => day + bar * HOUR) : [],
    ),
  );

const countsSessions = ({ periodsPerYear }: ReturnType<typeof onDays>) =>
  periodsPerYear! % 252 === 0;
const isDoubted = (...first: number[]) => stepping(...first, ...repeat(100, 1)).doubt !== undefined;

pinThresholds('calendars', CALENDAR, {
  shortestDay: [0.75, 0.85, (step) => stepping(...repeat(99, step)).unit],
  longestDay: [1.45, 1.55, (step) => stepping(...repeat(99, step)).unit],
  longWeekend: [3.9, 4.1, (step) => stepping(step).unit],
  briefSteps: [3, 4, (count) => stepping(...repeat(count, 3)).unit],
  fewestOwn: [
    4,
    5,
    async (count) => {
      const weekly = noise(60, 2).map((value, row) =>
        row % 7 === 0 && row < 7 * count ? value : '',
      );
      return namesOf(await read(csv({ date: everyDay(60), x: noise(60, 1), weekly })));
    },
  ],
  longBreak: [30, 32, (step) => stepping(...repeat(900, 1), step).idleShare! > 0],
  breakSteps: [3.9, 4.1, (steps) => stepping(...repeat(60, 30), 30 * steps).idleShare! > 0],
  shortDaily: [58, 62, (span) => stepping(...repeat(44, span / 44)).periodsPerYear],
  everyDay: [325, 335, (count) => thinned(1, count).isIrregular],
  fewestTradingDays: [210, 220, (count) => thinned(1, count).isIrregular],
  mostTradingDays: [285, 295, (count) => thinned(1, count).isIrregular],
  longestPause: [0.09, 0.11, (pause) => countsSessions(stepping(pause, ...repeat(1500, MINUTE)))],
  wholeDay: [0.85, 0.95, (span) => countsSessions(stepping(...repeat(span * 1440, MINUTE)))],
  longIntraday: [175, 185, (span) => countsSessions(sessions(span, () => 7))],
  unevenIntraday: [12, 16, (span) => countsSessions(sessions(span, (day) => 3 + (day % 7)))],
  gridSlack: [
    0.009,
    0.011,
    (slack) => stepping(...repeat(99, HOUR, HOUR * (1 + slack), HOUR * (1 - slack))).isIrregular,
  ],
  countSlack: [0.14, 0.16, (slack) => thinned(7, 52 * (1 - slack)).unit],
  fewSteps: [11, 12, (count) => stepping(...repeat(count, 14, 7, 7)).unit],
  endSteps: [10, 11, (count) => isDoubted(...repeat(count, 30))],
  coarser: [3.9, 4.1, (step) => isDoubted(...repeat(11, step))],
  evenness: [1.45, 1.55, (factor) => isDoubted(20 * factor, ...repeat(10, 20))],
});

const unitAt = (step: number) => stepping(...repeat(9, step)).unit;

pinThresholds('slow calendars', STEPS, {
  shortestWeek: [4.9, 5.1, unitAt],
  longestWeek: [8.9, 9.1, unitAt],
  shortestMonth: [25.5, 26.5, unitAt],
  longestMonth: [34.5, 35.5, unitAt],
  shortestQuarter: [83, 85, unitAt],
  longestQuarter: [97, 99, unitAt],
  shortestYear: [349, 351, unitAt],
  longestYear: [379, 381, unitAt],
});

function mannerOf(rates: number[]) {
  const column = { name: 'rf', range: FILE_START, values: Float64Array.from(rates) };
  const { note, problems } = riskFreeOf('rf', 'returns', [column], 12)!;
  return [note.split(', which')[0], problems.length];
}

pinThresholds('risk-free rates', RATES, {
  high: [0.14, 0.16, (total) => mannerOf(repeat(12, total / 12))],
  highest: [0.29, 0.31, (total) => mannerOf(repeat(12, total / 12))],
  leastDeposit: [0.48, 0.52, (level) => mannerOf([level, level * 1.002])],
  depositDip: [0.0009, 0.0011, (dip) => mannerOf([100, 100 * (1 - dip), 100.2])],
});
