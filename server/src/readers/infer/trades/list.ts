import { groupBy } from '../../../base/collections';
import { counted } from '../../../base/format';
import type { Reading } from '../../backtest';
import { asking, declined } from '../../build/question';
import { isBlank } from '../../decode/numbers';
import { TRADE_LISTS } from '../../thresholds/records';
import { isWanted } from '../../wanted';
import { nameOf } from '../../words';
import { mixedCurrencies } from '../faults';
import { type Field, type Fields, keyIn, kindsIn } from '../field';
import type { Survey } from '../survey';
import { present, shareOf, sumOf } from '../tally';
import { areIncomparable, entryKeyOf, isAboutOne, type TradeColumns } from './columns';
import { noteOnCosts } from './costs';
import { readTradeRows, type TradeRows } from './read';

/** Sorts the rows of a list into closed trades and the rest. `known` is what a tool's format adds. */
export function readTradeList(
  survey: Survey,
  found: TradeColumns,
  format: string,
  known: Partial<TradeRows> = {},
): Reading {
  // A name such as pnl_usd says that the amounts were converted.
  const isBare = found.profit?.name.isOnly('pnl', 'profit', 'realised', 'net');
  const currency = isBare ? survey.named('currency', 'pnl', 'profit') : undefined;
  const mixed = found.profit && mixedCurrencies(found.profit, currency);
  if (mixed && !found.ratio)
    return asking(format, `${mixed} Convert them to one currency, or save each trade's return.`);
  const signed = withSigns(found);
  const profit = mixed ? undefined : (signed ?? found.profit);
  const ratio = found.ratio ?? (profit ? undefined : priceReturns(found));
  const unsigned =
    signed && `${signed.title} has no minus signs, so the prices say which trades lost.`;
  const notes = present([mixed ?? noteOnCosts(survey, found), unsigned]);
  const trades = closedRows(survey, found, (profit ?? ratio)!, notes);
  const { min, max } = (profit ?? ratio)!.profile;
  if (survey.fileName.has('hindsight', 'won') && min * max > 0 && !isWanted(survey.request))
    return declined('It lists only the trades that won, or only those that lost.');
  const columns = { ...found, profit, ratio, closed: found.closed ?? found.time ?? found.opened };
  const strategies = new Set(survey.named('variant', 'naming', 'serial')?.sample);
  const list: TradeRows = {
    ...columns,
    ...trades,
    format,
    notes,
    runs: runColumnsOf(survey, columns, trades.rows),
    name: strategies.size === 1 ? [...strategies][0] : undefined,
    preferRatio: areIncomparable(survey, columns),
    ...known,
  };
  return readTradeRows(survey, withWholeTrades(survey, list));
}

function priceReturns({ entryPrice, exitPrice, side }: TradeColumns): Field {
  const returns = entryPrice!.values.map((entry, row) => {
    const sign = side && (side.values[row] < 0 || nameOf(side.text(row)).has('shortSide')) ? -1 : 1;
    return entry > 0 ? sign * (exitPrice!.values[row] / entry - 1) : NaN;
  });
  return exitPrice!.with(returns, 'return');
}

/** Where no profit is negative, though many trades ended against their side, they are only sizes. */
function withSigns(found: TradeColumns): Field | undefined {
  const { profit, entryPrice, exitPrice, side } = found;
  if (!profit || !entryPrice || !exitPrice || !side || profit.profile.min < 0) return undefined;
  const { values: moves } = priceReturns(found);
  const gains = [...moves.keys()].filter((row) => profit.values[row] > 0);
  if (shareOf(gains, (row) => !(moves[row] < 0)) >= TRADE_LISTS.nearlyAll || gains.length === 0)
    return undefined;
  return profit.with(profit.values.map((size, row) => (moves[row] < 0 ? -size : size)));
}

function closedRows(survey: Survey, found: TradeColumns, measure: Field, notes: string[]) {
  const { opened, closed, time, exitPrice, entryPrice } = found;
  const times = present([opened, closed, time]);
  const kind = survey.fields.find(({ name, isText }) => isText && name.is('side', 'trade'));
  const entries = survey.rows.filter((row) => {
    const isUndated = times.length > 0 && times.every((field) => isBlank(field.text(row)));
    const isTransfer = kind && nameOf(kind.text(row)).is('transfer');
    const first = survey.table.text(row, 0);
    return !isUndated && !isTransfer && (/\d/.test(first) || !nameOf(first).is('recap'));
  });
  const isWhole = (opened && closed) || (entryPrice && exitPrice?.sample.some(isBlank) === false);
  const opens = (row: number) =>
    !isWhole && (measure.values[row] === 0 || isBlank(measure.text(row)));
  if (shareOf(entries, opens) >= TRADE_LISTS.openingShare) {
    const count = counted(entries.filter(opens).length, 'row');
    notes.push(`Left out: ${count} with no profit, taken to open a position.`);
    return { rows: entries.filter((row) => !opens(row)), openCount: 0 };
  }
  const status = survey.named('state', 'trade') ?? survey.named('isOpen');
  const saysOpen = (text = '') => nameOf(text).is('stillOpen');
  // Scripts that never update the status still write when the trade closed.
  const isStale = closed && status?.sample.every(saysOpen);
  const isOpen = (row: number) =>
    (closed && isBlank(closed.text(row))) || (!isStale && saysOpen(status?.text(row)));
  const trades = entries.filter((row, i) => i > 0 || !opens(row));
  const rows = trades.filter((row) => !isOpen(row));
  return { rows, openCount: trades.length - rows.length };
}

/** Whether a column only parts the winners from the losers, or the long trades from the short. */
function sortsOneRun(field: Field, { profit, ratio, side }: TradeColumns, rows: readonly number[]) {
  const wins = (row: number) => (profit ?? ratio)!.values[row] > 0;
  const groups = [...groupBy(rows, keyIn([field])).values()];
  return [wins, keyIn([side])].some((sortOf) => {
    const sortsIn = (some: readonly number[]) => new Set(some.map<unknown>(sortOf)).size;
    return sortsIn(rows) > 1 && groups.every((group) => sortsIn(group) === 1);
  });
}

/**
 * The columns that tell apart rival runs in one list. Runs are written one after another, so time
 * starts again where such a column changes. The strategies of one account take turns instead.
 */
function runColumnsOf({ fields }: Survey, found: TradeColumns, rows: readonly number[]): Fields {
  const { opened, closed, instrument, side } = found;
  const times = closed?.dates?.instants;
  const steps = rows.slice(1).map((row, i) => [rows[i], row]);
  const advance = ([a, b]: number[]) => (times ? times[b] - times[a] : 0);
  const direction = 2 * shareOf(steps, (step) => advance(step) < 0) > 1 ? -1 : 1;
  return fields.filter((field) => {
    const { name } = field;
    const isNamed = name.is('variant', 'naming', 'serial') || name.is('ordinal', 'serial');
    // When and why a trade ended were not settings of it.
    const isOutcome = field.dates || (field.isText && name.has('ofTrade'));
    const couldBe = isNamed || (times && 2 * field.variety <= 1 && !isOutcome);
    if (!couldBe || Object.values(found).includes(field) || sortsOneRun(field, found, rows))
      return false;
    const changes = steps.filter(([a, b]) => field.text(a) !== field.text(b));
    const share = shareOf(changes, (step) => !times || direction * advance(step) < 0);
    const restarts = 2 * changes.length < rows.length && share >= TRADE_LISTS.nearlyAll;
    const addedTo = (...key: (Field | undefined)[]) =>
      kindsIn([...key, field], rows) - kindsIn(key, rows);
    // A figure of each symbol or side changes with them, and they make one portfolio.
    if (!isNamed) return restarts && addedTo(instrument, side) > 0;
    if (restarts || !opened) return restarts;
    return addedTo(opened, instrument, side) >= TRADE_LISTS.recurringShare * rows.length;
  });
}

/** Where a column gives the share of the position that each row closes, the rows of one entry are one trade. */
function withWholeTrades({ fields }: Survey, list: TradeRows): TradeRows {
  const { opened, rows, runs = [], ratio, profit, notes = [] } = list;
  if (!opened || runs.length > 0) return list;
  const trades = [...groupBy(rows, entryKeyOf(list)).values()];
  const split = trades.filter((parts) => parts.length > 1);
  const isShare = ({ values }: Field) =>
    shareOf(split, (parts) => isAboutOne(sumOf(parts, (row) => values[row])));
  const share = fields.find((field) => isShare(field) >= TRADE_LISTS.nearlyAll);
  if (!share) return list;
  const summed = (field: Field) => {
    const isWeighted = field === profit || field.name.has('weighted');
    const partOf = (row: number) => field.values[row] * (isWeighted ? 1 : share.values[row]);
    const sums = field.values.slice();
    for (const parts of trades) sums[parts.at(-1)!] = sumOf(parts, partOf);
    return field.with(sums);
  };
  const note = `The partial exits of one entry count as one trade, by ${share.title}.`;
  const measures = { profit: profit && summed(profit), ratio: ratio && summed(ratio) };
  return { ...list, ...measures, rows: trades.map((all) => all.at(-1)!), notes: [...notes, note] };
}
