import { counted, formatDate, formatFixed } from '../../../base/format';
import { CALENDAR_DAYS, DAY, TRADING_DAYS, YEAR } from '../../../base/time';
import { type DateOrder, parseDate } from '../../decode/dates';
import { TRIALS } from '../../thresholds/records';
import type { Name, Tag } from '../../words';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';
import { OF_SPANS, partOf } from './columns';

export interface Length {
  readonly years: number;
  readonly note: string;
}

/** The fields that have `tag`, and speak of the same data as the Sharpe ratio. */
type Finder = (tag: Tag, ...besides: Tag[]) => Fields;

const COUNTED = ['inYears', 'inMonths', 'inWeeks', 'inDays', 'inBars'] as const;
const PER_YEAR: Partial<Record<Tag, number>> = { inYears: 1, inMonths: 12, inWeeks: 52 };
const USUAL_FREQUENCIES = [TRADING_DAYS, CALENDAR_DAYS, 52, 12];
const DATE_IN_TEXT = /\d{4}[-./]\d\d?[-./]\d\d?|\d\d? [a-z]{3},? \d{4}|\b(?:19|20)\d{6}\b/gi;

const agree = (a: number, b: number) => Math.abs(a / b - 1) < TRIALS.lengthTolerance;

/** Null for what is no span of a backtest. Where day and month could be swapped, the shorter claims less. */
function lengthBetween(from = '', to = '', stated?: DateOrder): Length | null {
  const orders: DateOrder[] = stated ? [stated] : ['day-first', 'month-first'];
  const [start, end] = [from, to].map((text) => text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3'));
  const spans = orders.map((order) => parseDate(end, order) - parseDate(start, order));
  const years = Math.min(...spans.filter((span) => span >= TRIALS.fewestDays * DAY)) / YEAR;
  if (years === Infinity) return null;
  return { years, note: `The backtest ran from ${from} to ${to}: ${formatFixed(years)} years.` };
}

/** From text such as "2020-01-01 to 2023-12-31". */
export function lengthInText(text: string): Length | null {
  const dates = text.match(DATE_IN_TEXT);
  return dates?.length === 2 ? lengthBetween(dates[0], dates[1]) : null;
}

function fromDates({ options }: Survey, find: Finder, row: number): Length | null {
  const textOf = (field: Field) => {
    // Epoch times, and the serial numbers of spreadsheets.
    const isSerial = field.values[row] > TRIALS.earliestSerial && !field.name.has('balance');
    const time = isSerial && field.with(field.values, 'date').dates?.local[row];
    return time ? formatDate(time) : field.text(row);
  };
  const texts = (tag: Tag) => find(tag, 'time').map(textOf);
  const ends = texts('finish');
  const spans = texts('begin').map((from, i) => lengthBetween(from, ends[i], options.date_order));
  const ranges = [...texts('dateRange'), ...texts('stretch')].map(lengthInText);
  return [...spans, ...ranges].find(Boolean) ?? null;
}

/** Gives the years in which a row's annual return compounds to its total, or NaN. */
function growthYears(find: Finder): (row: number) => number {
  const units: Tag[] = ['percent', 'pct', 'net'];
  const returnsWith = (tag: Tag, ...besides: Tag[]) =>
    find(tag, 'returns', ...besides, ...units).find(({ name }) => name.has('returns'));
  const [total, annual] = [
    returnsWith('overall', 'cumulative') ?? returnsWith('cumulative'),
    find('growthRate', ...units)[0] ?? returnsWith('annual'),
  ].map((field) => {
    const scale = field?.name.has('percent', 'pct') && !field.isMarked('Percent') ? 100 : 1;
    return (row: number) => Math.log1p((field?.values[row] ?? NaN) / scale);
  });
  return (row) => total(row) / annual(row);
}

function fromCounts({ options }: Survey, find: Finder, row: number): Length | null {
  const counters = COUNTED.flatMap((unit) => find(unit, 'howMany', 'tradingDays'));
  const counter = counters.find(({ name, values, profile }) => {
    const isSwept = profile.max > TRIALS.sweptRatio * profile.min;
    const isStated = name.has('tradingDays', 'inYears');
    return values[row] > 0 && !name.startsWith('parameterList') && (isStated || !isSwept);
  });
  if (!counter) return null;
  const { name, title } = counter;
  const count = counter.values[row];
  const isCalendar = name.has('inDays') && name.has('calendarDays') && !name.has('tradingDays');
  const perYear =
    PER_YEAR[COUNTED.find((unit) => name.has(unit))!] ??
    (isCalendar ? CALENDAR_DAYS : options.periods_per_year) ??
    USUAL_FREQUENCIES.find((usual) => agree(count / usual, growthYears(find)(row))) ??
    // Bars may be of any length, so a count of them alone settles nothing.
    (name.has('inDays') && (count % CALENDAR_DAYS === 0 ? CALENDAR_DAYS : TRADING_DAYS));
  if (!perYear) return null;
  const periods = `${counted(count, 'period')}, at ${perYear} a year`;
  const amount = perYear === 1 ? `${formatFixed(count)} years` : periods;
  return { years: count / perYear, note: `The length comes from ${title}: ${amount}.` };
}

/** From the total and the annual return, if the other rows bear that out. */
function fromGrowth({ rows }: Survey, find: Finder, row: number): Length | null {
  const yearsAt = growthYears(find);
  const years = yearsAt(row);
  const all = rows.slice(0, TRIALS.mostStatistics).map(yearsAt);
  const others = all.filter((other) => Number.isFinite(other) && other !== years);
  const isBorneOut = others.length > 1 && others.every((other) => agree(other, years));
  if (!isBorneOut || years * YEAR < TRIALS.fewestDays * DAY) return null;
  const note = `The length comes from the total and the annual returns: ${formatFixed(years)} years.`;
  return { years, note };
}

/** How long the backtest in one row was, from the columns that speak of the same data as `sharpe`. */
export function lengthInRow(survey: Survey, sharpe: Name, row: number): Length | null {
  // A lone Sharpe ratio beside test_start or test_days is that of the test.
  const sharpes = [sharpe, ...survey.tagged('sharpe').map(({ name }) => name)];
  const isLone = sharpes.every((name) => partOf(name) === 'wholeSample');
  for (const part of isLone ? ['wholeSample', 'outOfSample'] : [partOf(sharpe)]) {
    // Words that the Sharpe ratio's name has too are those of the section that holds both.
    const find: Finder = (tag, ...besides) =>
      survey.tagged(tag).filter(({ name }) => {
        const rest = name.without(tag, ...besides, ...OF_SPANS);
        return partOf(name) === part && rest.every((word) => sharpe.words.includes(word));
      });
    const lengths = [fromDates, fromCounts, fromGrowth].map((way) => way(survey, find, row));
    if (lengths.some(Boolean)) return lengths.find(Boolean)!;
  }
  return null;
}
