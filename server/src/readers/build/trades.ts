import { CALENDAR_DAYS, DAY, TRADING_DAYS, YEAR } from '../../base/time';
import { InputError } from '../../base/errors';
import { formatCount, formatDate, formatFixed } from '../../base/format';
import type {
  OtherColumn,
  Problem,
  Range,
  Reading,
  ReadOptions,
  ReportedSharpe,
} from '../backtest';
import { checkCellCount, checkSeriesCount } from '../limits';
import { SATURDAY, weekdayOf } from '../decode/dates';
import { TRADE_LISTS } from '../thresholds/records';
import { toReturns } from './convert';
import { type Draft, type DraftColumn, finishBacktest } from './finish';
import { declined } from './question';

export interface Trade {
  /** When it closed, in epoch milliseconds. */
  readonly time: number;
  readonly profit: number;
}

/** One strategy's closed trades. */
export interface Account {
  readonly name: string;
  readonly range: Range;
  readonly trades: readonly Trade[];
  readonly capital: number | null;
  /** The backtest's first and last moments, where the file gives them. NaN where it does not. */
  readonly span?: readonly [number, number];
}

/** What a format adds to its trades. */
export interface TradeSource {
  readonly format: string;
  readonly notes?: readonly string[];
  readonly problems?: readonly Problem[];
  readonly reported?: readonly ReportedSharpe[];
  /** The market is known never to close. Otherwise the trades tell. */
  readonly everyDay?: boolean;
}

const LONGEST_SPAN = 300 * YEAR;
const PER_POSITION = 'Return per trade, on the position and not on the account';
const NOT_ANNUAL = ', so the Sharpe ratio is per trade and not annual';

export const NO_TRADES = declined('The backtest has no closed trades.');

const dayOf = (time: number) => Math.floor(time / DAY) * DAY;

/** Saturday morning belongs to Friday's session, and Sunday evening to Monday's. */
function sessionOf(time: number): number {
  const weekday = weekdayOf(time);
  return dayOf(time) + (weekday < SATURDAY ? 0 : weekday === SATURDAY ? -DAY : DAY);
}

function tradesAtWeekends(accounts: readonly Account[]): boolean {
  const trades = accounts.flatMap((account) => account.trades);
  const atWeekends = trades.filter(({ time }) => weekdayOf(time) >= SATURDAY);
  return atWeekends.length > TRADE_LISTS.weekendShare * trades.length;
}

/** Covers the stated span and every trade. */
function boundsOf({ trades, span }: Account, toDay: (time: number) => number): [number, number] {
  let [first, last] = [Infinity, -Infinity];
  for (const { time } of trades)
    [first, last] = [Math.min(first, toDay(time)), Math.max(last, toDay(time))];
  for (const time of span?.filter(Number.isFinite) ?? [])
    [first, last] = [Math.min(first, dayOf(time)), Math.max(last, dayOf(time))];
  return [first, last];
}

function calendarOf(bounds: readonly [number, number][], everyDay: boolean): Float64Array {
  const first = bounds.reduce((least, [start]) => Math.min(least, start), Infinity);
  const last = bounds.reduce((most, [, end]) => Math.max(most, end), -Infinity);
  if (!(last - first <= LONGEST_SPAN && Math.abs(first) < 10 * LONGEST_SPAN))
    throw new InputError('The dates of the trades are centuries apart, so one of them is wrong.');
  const days = Float64Array.from({ length: (last - first) / DAY + 1 }, (_, i) => first + i * DAY);
  return everyDay ? days : days.filter((day) => weekdayOf(day) < SATURDAY);
}

/** Each day's profit over the balance of the day before. Null when the account runs out. */
function returnsOf(profits: Float64Array, capital: number): Float64Array | null {
  const returns = toReturns(profits, 'pnl', capital);
  return returns.some((share) => share <= -1) ? null : returns;
}

/** Daily account returns, idle days included. Without a known capital, profit per day. */
export function readDailyProfits(
  source: TradeSource,
  accounts: readonly Account[],
  options: ReadOptions,
): Reading {
  if (accounts.every(({ trades }) => trades.length === 0)) return NO_TRADES;
  checkSeriesCount(accounts.length);
  const everyDay = source.everyDay ?? tradesAtWeekends(accounts);
  const toDay = everyDay ? dayOf : sessionOf;
  const bounds = accounts.map((account) => boundsOf(account, toDay));
  const dates = calendarOf(bounds, everyDay);
  checkCellCount(dates.length, accounts.length);
  const rowOf = new Map(Array.from(dates, (day, row) => [day, row]));
  const profits = accounts.map(({ trades }, i) => {
    const values = dates.map((day) => (day >= bounds[i][0] && day <= bounds[i][1] ? 0 : NaN));
    for (const { time, profit } of trades) values[rowOf.get(toDay(time))!] += profit;
    return values;
  });

  const capitals = accounts.map(({ capital }) => options.capital ?? capital ?? NaN);
  const funded = options.kind !== 'pnl' && capitals.every((capital) => capital > 0);
  const returns = funded ? profits.map((values, i) => returnsOf(values, capitals[i])) : [];
  const inReturns = funded && !returns.includes(null);
  const days = `every ${everyDay ? 'day' : 'weekday'} from ${formatDate(dates[0])} to ${formatDate(dates.at(-1)!)}`;
  const reading = inReturns
    ? `Daily account returns: the profit of the trades closed on each day over the balance of the day before, starting from ${formatAmount(capitals[0])}.`
    : funded
      ? 'Profit per day, not returns, because the losses exceed the starting capital.'
      : `Profit per day, not returns.${options.kind === 'pnl' ? '' : ' Set "capital" for daily account returns.'}`;
  const idle = `Idle days count as zero, on ${days}. Open positions are not valued, so their swings are missing from the risk.`;
  const series = inReturns ? returns : profits;
  const draft: Draft = {
    ...source,
    kind: inReturns ? 'returns' : 'pnl',
    dates,
    unit: 'day',
    periodsPerYear: everyDay ? CALENDAR_DAYS : TRADING_DAYS,
    columns: accounts.map(({ name, range }, i) => ({ name, range, values: series[i]! })),
    notes: [reading, idle, ...(source.notes ?? [])],
  };
  return finishBacktest(draft, { ...options, capital: undefined });
}

function formatAmount(amount: number): string {
  if (amount < 1) return String(amount);
  return Number.isInteger(amount) ? formatCount(amount) : formatFixed(amount);
}

/** Trades in the order of their closing. Each run has a gap where the trade is another's. */
export interface TradeSeries {
  readonly kind: 'returns' | 'percent' | 'pnl';
  readonly dates: Float64Array | null;
  readonly columns: readonly DraftColumn[];
  readonly others?: readonly OtherColumn[];
}

/** One observation for each trade. Trades keep no calendar, so the figures are not annual. */
export function readPerTrade(source: TradeSource, trades: TradeSeries, options: ReadOptions) {
  if (trades.columns.every(({ values }) => values.length === 0)) return NO_TRADES;
  const reading = trades.kind === 'pnl' ? 'Profit per trade' : PER_POSITION;
  const scale = options.periods_per_year === undefined ? NOT_ANNUAL : '';
  const columns = trades.columns.map((column) => ({ ...column, isReported: () => true }));
  const notes = [`${reading}${scale}.`, ...(source.notes ?? [])];
  const draft = { ...source, ...trades, columns, notes, unit: 'trade', periodsPerYear: null };
  return finishBacktest(draft, options);
}
