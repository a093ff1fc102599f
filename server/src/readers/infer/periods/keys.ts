import { remembered } from '../../../base/collections';
import { checkSeriesCount } from '../../limits';
import { distinct, tabulate } from '../../support/arrays';
import { KEYS, LAYOUT } from '../../thresholds/series';
import { type Field, type Fields, tagged } from '../field';
import { MEASURES } from '../names';
import { type Coding, encode } from '../tally';

/** The columns that say which series a row of a long table belongs to. */
interface Key extends Coding {
  readonly fields: Fields;
  /** How many rows have the date and the series of an earlier row. */
  readonly repeats: number;
}

const MOST_CANDIDATES = 12;
/** A map holds twice this many entries at most. */
const MOST_CODES = 2 ** 23;
/** A log of events by thousands of users would make a vast table, nearly all of it gaps. */
const MOST_SPARSE_CELLS = 5e6;

const bestFirst = (a: Key, b: Key) => a.repeats - b.repeats || a.count - b.count;

/** Numbers the rows that share a code. The count is then the most that share one. */
export function turnsOf({ codes, count }: Coding): Coding {
  const counts = new Int32Array(count);
  const turns = codes.map((code) => counts[code]++);
  return { codes: turns, count: counts.reduce((most, rows) => Math.max(most, rows), 0) };
}

/** Labels first, then parameters. The values are in a column named so, or else in the last. */
function candidatesOf(fields: Fields): Fields[] {
  const numeric = fields.filter(({ isNumeric }) => isNumeric);
  const unnamed = numeric.filter(({ name }) => !name.has(...MEASURES));
  const parameters = unnamed.length < numeric.length ? unnamed : unnamed.slice(0, -1);
  const labels = fields.filter(({ isText }) => isText);
  return [labels, parameters].map((group) => group.slice(0, MOST_CANDIDATES));
}

/** Orders, each with the value of the whole account, which is no series of the asset traded. */
function isLedger(fields: Fields): boolean {
  const saysSide = ({ name, labels }: Field) =>
    name.is('side') && labels.some((label) => label.is('longSide'));
  const hasOrders = fields.some(saysSide) && fields.some(tagged('tradeSize'));
  return hasOrders && fields.some(tagged('cash')) && fields.some(tagged('equity'));
}

/**
 * The fewest columns that tell apart the rows of each date: none in a wide table. `fields`
 * are those other than the dates, and `dates` has one code for each of `rows`.
 */
export function findKey(fields: Fields, rows: Int32Array, dates: Coding, isDated: boolean): Key {
  const { length } = rows;
  // With one row for each date, a symbol is what was held then, and not a series of its own.
  const namesSeries = ({ name }: Field) =>
    name.is('seriesKey', 'keyFiller') || (!isDated && name.is('assetKey', 'keyFiller'));
  const named = fields.filter((field) => field.isText && namesSeries(field));
  const stray = LAYOUT.repeatedDates * length;
  const repeats = length - dates.count;
  const none: Key = { fields: [], codes: new Int32Array(length), count: 1, repeats };
  const isOneADate = repeats < stray;
  if (isOneADate && named.length === 0) return none;

  // Series come and go, so there may be several times as many as any one date has.
  const isOfStrategies = named.some(({ name }) => name.has('own', 'style'));
  const plausible = Math.max(KEYS.turnover * turnsOf(dates).count, KEYS.alwaysPlausible);
  const most = Math.min(isOfStrategies ? Infinity : plausible, length / 2, MOST_CODES);
  const codings = new Map<Field, Coding | null>();
  const extend = (key: Key, field: Field): Key[] => {
    const valueAt = (i: number) => (field.isText ? field.text(rows[i]) : field.values[rows[i]]);
    const own = remembered(codings, field, () => encode(length, valueAt, most));
    const joint = own && encode(length, (i) => key.codes[i] * own.count + own.codes[i], most);
    if (!joint || joint.count === key.count) return [];
    const pairs = tabulate(length, (i) => joint.codes[i] * dates.count + dates.codes[i]);
    return [{ ...joint, fields: [...key.fields, field], repeats: length - distinct(pairs).length }];
  };
  const grow = (key: Key, group: Fields): Key => {
    if (key.repeats === 0 && key !== none) return key;
    const [best] = group.flatMap((field) => extend(key, field)).sort(bestFirst);
    // A stray repeated row is a fault to report, not a reason to split the series further.
    const helps = best && 2 * (key.repeats - best.repeats) >= stray;
    return helps || (best && isOneADate && key === none) ? grow(best, group) : key;
  };
  const groups = isOneADate || isLedger(fields) ? [named] : candidatesOf(fields);
  let key = groups.reduce(grow, none);
  // Labels that needed parameters too may only have varied with them.
  if (key.fields.some(({ isText }) => isText) && key.fields.some(({ isNumeric }) => isNumeric))
    [key] = [key, grow(none, groups[1])].sort(bestFirst);
  const isVast = key.count * dates.count > Math.max(MOST_SPARSE_CELLS, KEYS.turnover * length);
  if (key.repeats > stray || (isVast && !isOfStrategies)) return none;
  checkSeriesCount(key.count);
  return { ...key, fields: fields.filter((field) => key.fields.includes(field)) };
}
