import { groupBy } from '../../../base/collections';
import { counted } from '../../../base/format';
import type { Reading } from '../../backtest';
import { readDailyProfits, readPerTrade, type TradeSource } from '../../build/trades';
import { checkCellCount } from '../../limits';
import { profileOf } from '../../support/profile';
import { badCell, decimalDoubt } from '../faults';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';
import { present } from '../tally';
import { entryKeyOf, kindOfRatio, type TradeColumns } from './columns';

type Rows = readonly number[];

const UNREADABLE = 'cannot be read, so this trade is left out.';
const CAPITAL_UNUSED = '"capital" is not used: it needs each trade\'s profit and closing date.';
const RESTATED = {
  role: 'auxiliary',
  reason: 'it measures the same trades in another way',
} as const;

/** Where a table keeps its trades. It has a column of profits, or of returns, or both. */
export interface TradeRows extends TradeSource, TradeColumns {
  /** The rows of closed trades. */
  readonly rows: Rows;
  readonly openCount: number;
  /** Of `ratio`, where the tool is known. */
  readonly kind?: 'returns' | 'percent';
  /** Without a capital, read the returns and not the profits. */
  readonly preferRatio?: boolean;
  /** The columns that tell rival runs apart. */
  readonly runs?: Fields;
  /** Line the runs up by day, even without a capital. */
  readonly byDay?: boolean;
  readonly capital?: number | null;
  readonly span?: readonly [number, number];
  /** For the only strategy. By default, that of its column. */
  readonly name?: string;
}

/** Daily returns where the capital is known, and otherwise one observation for each trade. */
export function readTradeRows({ table, options }: Survey, list: TradeRows): Reading {
  const { format, reported, closed, profit, ratio, capital = null } = list;
  const dates = closed?.dates;
  const daily = profit && (list.byDay || (options.capital ?? capital ?? 0) > 0) ? dates : null;
  const wantsRatio = options.kind ? options.kind !== 'pnl' : list.preferRatio;
  const field = !profit || (ratio && wantsRatio && !daily) ? ratio! : profit;

  // Without a capital the dates only put the trades in order, which hardly moves a figure.
  const doubts = present([daily?.problem, decimalDoubt([field])]);
  const problems = [...table.problems, ...(list.problems ?? []), ...doubts];
  const rows = list.rows.filter((row) => {
    const undated = Number.isNaN(dates?.instants[row]) && closed;
    const bad = Number.isNaN(field.values[row]) ? field : undated;
    if (bad) problems.push(badCell(bad, row, `in ${bad.title} ${UNREADABLE}`));
    return !bad;
  });
  if (dates) rows.sort((a, b) => dates.instants[a] - dates.instants[b]);
  const notes = [...table.notes, ...(list.notes ?? [])];
  if (list.openCount > 0) notes.push(`Left out: ${counted(list.openCount, 'trade')} still open.`);
  const source = { format, reported, problems, notes };
  const runs = runsOf(list, rows, field);
  if (daily) {
    // From the first entry to the last exit, the same for every strategy.
    const entries = list.opened?.dates?.local;
    const first = entries ? profileOf(entries).min : daily.local[rows[0]];
    const span = list.span ?? ([first, daily.local[rows.at(-1)!]] as const);
    const tradeAt = (row: number) => ({ time: daily.local[row], profit: field.values[row] });
    const accounts = runs.map((run) => ({ ...run, trades: run.rows.map(tradeAt), span, capital }));
    return readDailyProfits(source, accounts, options);
  }

  const unused = field === profit ? ratio : profit;
  const advice = `Set "kind" to "returns" to read ${ratio?.title} instead, which suits stakes that grow with the account.`;
  if (dates && profit) notes.unshift('Set "capital" for daily account returns.');
  else if (options.capital !== undefined) notes.push(CAPITAL_UNUSED);
  if (ratio && unused === ratio && !options.kind) notes.push(advice);
  const { firsts, spread } = lineUp(rows, runs, list.opened ? entryKeyOf(list) : String);
  const placed = (one: Field) => ({ name: one.title, range: one.range(), values: spread(one) });
  const trades = {
    kind: field === profit ? 'pnl' : (list.kind ?? kindOfRatio(field)),
    dates: dates ? Float64Array.from(firsts, (row) => dates.instants[row]) : null,
    columns: runs.map((run) => ({ ...run, values: spread(field, run.rows) })),
    others: unused && runs.length === 1 ? [{ ...placed(unused), ...RESTATED }] : [],
  } as const;
  return readPerTrade(source, trades, { ...options, capital: undefined });
}

function runsOf({ runs = [], name }: TradeRows, rows: Rows, measure: Field) {
  if (runs.length === 0) return [{ name: name || measure.title, range: measure.range(), rows }];
  const nameOf = (row: number) =>
    runs.map((run) => (run.isText ? '' : `${run.title}=`) + run.text(row)).join(', ') || 'unnamed';
  const groups = [...groupBy(rows, nameOf)];
  return groups.map(([name, rows]) => ({ name, rows, range: runs[0].range(rows[0]) }));
}

/** Gives each trade a place. Trades of different runs that entered together share one, so that their likeness shows. */
function lineUp(rows: Rows, runs: readonly { rows: Rows }[], entryOf: (row: number) => string) {
  const keys = new Map<number, string>();
  for (const run of runs)
    for (const [entry, parts] of groupBy(run.rows, entryOf))
      parts.forEach((row, repeat) => keys.set(row, `${entry}\n${repeat}`));
  const places = [...groupBy(rows, (row) => keys.get(row)!).values()];
  const placeOf = new Map(places.flatMap((shared, place) => shared.map((row) => [row, place])));
  checkCellCount(places.length, runs.length);
  const spread = ({ values }: Field, own = rows) => {
    const spaced = new Float64Array(places.length).fill(NaN);
    for (const row of own) spaced[placeOf.get(row)!] = values[row];
    return spaced;
  };
  return { firsts: places.map(([first]) => first), spread };
}
