import { lowerMedian } from '../../support/arrays';
import { TRADE_LISTS } from '../../thresholds/records';
import { SHAPES } from '../../thresholds/series';
import type { Name, Tag } from '../../words';
import { type Field, keyIn, named, tagged } from '../field';
import type { Survey } from '../survey';
import { mostly, shareOf } from '../tally';

/** What the columns of a list of trades or fills are for. */
export interface TradeColumns {
  readonly opened?: Field;
  readonly closed?: Field;
  /** The time of a fill, or of a trade that has only one. */
  readonly time?: Field;
  readonly entryPrice?: Field;
  readonly exitPrice?: Field;
  /** Of a fill. */
  readonly price?: Field;
  readonly size?: Field;
  readonly side?: Field;
  readonly instrument?: Field;
  /** In money. */
  readonly profit?: Field;
  /** As a share of the position, or of the risk. */
  readonly ratio?: Field;
}

const ENDS = ['entry', 'exit'] as const;
const EARNED: readonly Tag[] = ['pnl', 'profit', 'returns', 'realised'];
const NOT_EARNED: readonly Tag[] = ['forecast', 'outcome', 'benchmark', 'marketIndex', 'relative'];
const NOT_OF_ONE: readonly Tag[] = ['cumulative', 'equity', 'tradingFigure', 'statistic'];
const TOTALS: readonly Tag[] = ['cumulative', 'equity', 'balance', 'overall', 'cash'];
const SHARES: readonly Tag[] = ['percent', 'pct', 'basisPoints'];

function isRatio(field: Field): boolean {
  const { name } = field;
  const isNamed =
    name.has('returns', 'ratio', ...SHARES) || name.is('riskMultiple', 'realised', 'net');
  return isNamed || field.isMarked('Percent');
}

/** Names with "pct" often hold fractions. The Sharpe ratio is the same either way. */
export function kindOfRatio(field: Field): 'returns' | 'percent' {
  const { min, max } = field.profile;
  const isLarge = field.name.has(...SHARES) && Math.max(-min, max) > TRADE_LISTS.largestFraction;
  return (min < -1 || isLarge) && !field.isMarked('Percent') ? 'percent' : 'returns';
}

/** Lower is better: net before gross, the account's figure before the position's, plain before obscure. */
function rankOf({ name }: Field): number {
  if (name.has('gross', 'inTicks')) return 4;
  if (name.has('net', 'afterCosts', 'weighted')) return 0;
  return name.isOnly(...EARNED, 'trade', 'overall', ...SHARES) ? 2 : 3;
}

/** Whether, on nearly every row where `field` has a value, what is `expected` over that value `fits`. */
export function bearsOut(expected: (row: number) => number, { values }: Field, fits = isAboutOne) {
  const rows = [...values.keys()].filter((row) => row > 0 && values[row]);
  const share = shareOf(rows, (row) => fits(expected(row) / values[row]));
  return rows.length > 1 && share >= TRADE_LISTS.nearlyAll;
}

/** Whether each step of `total` is the profit of its row, or else `fits` it. */
const follows = (total: Field, profit: Field, fits?: typeof isAboutOne) =>
  total !== profit && bearsOut((row) => total.values[row] - total.values[row - 1], profit, fits);

export const isAddedUp = (survey: Survey, profit: Field) =>
  survey.tagged(...TOTALS).some((total) => follows(total, profit));

export const isAboutOne = (ratio: number) => Math.abs(ratio - 1) < TRADE_LISTS.rounding;

/** The costs of trading. "cost" may also be what a whole purchase came to. */
export function costOf({ numeric }: Survey): Field | undefined {
  const units = numeric.find(named('tradeSize', 'side'))?.size ?? NaN;
  const isPurchase = ({ size }: Field) =>
    numeric
      .filter(tagged('price'))
      .some((price) => Math.abs(Math.log2(size / (units * price.size))) < 1);
  return numeric.find((one) => one.name.has('cost') && one.size && !isPurchase(one));
}

function isMeasure(survey: Survey, field: Field): boolean {
  const { name } = field;
  const isNamed =
    name.has(...EARNED) || name.is('net') || name.is('riskMultiple') || name.is('inTicks');
  const isOther = name.has('notResult', 'notClosing', 'price', ...NOT_OF_ONE, ...NOT_EARNED);
  if (!isNamed || isOther || field.isText || field.shape === 'flags' || !field.size) return false;
  const { count, roughness, min } = field.profile;
  // A feature such as ratio_in_profit speaks of profit, but never loses.
  if (min >= 0 && name.has('ratio') && !name.has('returns')) return false;
  if (count < SHAPES.fewValues || roughness >= TRADE_LISTS.smoothestProfits) return true;
  // Trades that overlap, or that shrink with the account, have profits as smooth as a running total.
  // But each of them is won or lost, and moves the balance its own way.
  const isMoved = (account: Field) => follows(account, field, (ratio) => ratio > 0);
  return survey.named('won') !== undefined || survey.tagged('equity', 'balance').some(isMoved);
}

/** Each row's profit, from a running total that starts at zero. An account's cash moves with each purchase. */
function stepsOfTotal({ numeric }: Survey): Field | undefined {
  const isSum = (name: Name) => name.has('cumulative', 'overall') && name.has('pnl', 'profit');
  const total = numeric.find(
    ({ name, values, shape }) =>
      isSum(name) ||
      (name.is('equity') && values[0] === 0) ||
      (name.isOnly(...EARNED) && !name.has('returns') && shape === 'cumulative'),
  );
  return total?.with(total.values.map((sum, row, sums) => sum - (sums[row - 1] ?? 0)));
}

export function tradeColumnsOf(survey: Survey): TradeColumns {
  const { fields, numeric } = survey;
  // A bare "open" or "close" is the price of a bar.
  const prices = numeric.filter(({ name }) => name.words.length > 1 || !name.has('price'));
  const [entryPrice, exitPrice] = ENDS.map((end) =>
    prices.find(named(end, 'price', 'quote', 'average')),
  );
  const isSide = (label: Name) => label.has('longSide', 'shortSide', ...ENDS);
  // A daily position is 1 or −1 too, but has no price of exit.
  const isSigned = (one: Field) => exitPrice && one.shape === 'flags' && one.profile.min < 0;
  const side = survey.tagged('side').find((one) => mostly(one.labels, isSide) || isSigned(one));
  const timeOf = (end: Tag, loosely: Tag) =>
    survey.tagged('time').find(named(end, 'time', 'moment', 'trade')) ??
    fields.find(({ name, isNumeric }) => name.is(end, 'moment') && !isNumeric) ??
    // Windows and periods have a start and an end too.
    (side && survey.tagged('time').find(named(loosely, 'time')));
  // A return that the prices give is the trade's, whatever else its name says.
  const move = (row: number) =>
    (exitPrice?.values[row] ?? NaN) / (entryPrice?.values[row] ?? NaN) - 1;
  const isInSomeUnit = (ratio: number) => [1, -1, 100, -100].some((k) => isAboutOne(k * ratio));
  const isMove = (one: Field) => one.name.has('returns') && bearsOut(move, one, isInSomeUnit);
  const size = numeric.find(named('tradeSize', 'side'));
  const gain = (row: number) => move(row) * entryPrice!.values[row] * size!.values[row];
  const isResult = (one: Field) =>
    (one.name.endsWith('objective') && isAddedUp(survey, one)) ||
    (one.name.is('pnl', 'profit') && entryPrice && size && bearsOut(gain, one, isInSomeUnit));
  const earned = fields.filter((one) => isMeasure(survey, one) || isMove(one) || isResult(one));
  const rank = (one: Field) => rankOf(one) - Number(isAddedUp(survey, one));
  const measures = earned.filter((one) => !earned.some((other) => follows(one, other)));
  const profit = measures.sort((a, b) => rank(a) - rank(b)).find((one) => !isRatio(one));
  return {
    opened: timeOf('entry', 'begin'),
    closed: timeOf('exit', 'finish'),
    time: survey.named('time', 'trade', 'moment', 'quote'),
    entryPrice,
    exitPrice,
    price: survey.named('price', 'quote', 'average', 'trade'),
    size,
    side,
    instrument: survey.named('instrument', 'naming', 'serial'),
    profit: measures[0] ? profit : (side ?? exitPrice) && stepsOfTotal(survey),
    ratio: measures.find(isRatio),
  };
}

/** Whether the profits are of too many sizes to be pooled, so that the returns say more. */
export function areIncomparable(survey: Survey, found: TradeColumns): boolean {
  const { profit, ratio, instrument, entryPrice, exitPrice } = found;
  if (!profit || !ratio) return false;
  // A point, or the move of one share, is worth another amount in each instrument.
  const move = (row: number) => (exitPrice?.values[row] ?? NaN) - (entryPrice?.values[row] ?? NaN);
  const inPoints =
    profit.name.has('inTicks') || bearsOut(move, profit, (x) => isAboutOne(Math.abs(x)));
  if (inPoints && new Set(instrument?.sample).size > 1) return true;
  // Returns are mostly before costs, so they never replace a profit that may be after them.
  const mayBeGross = costOf(survey) && !ratio.name.has('net');
  if (mayBeGross || profit.values.some((gain, row) => gain * ratio.values[row] < 0)) return false;
  // Stakes that compound are far larger at one end of the list than at the other.
  const stakes = profit.values
    .map((gain, row) => Math.abs(gain / ratio.values[row]))
    .filter(Number.isFinite);
  const end = Math.ceil(Math.sqrt(stakes.length));
  const [early, late] = [stakes.subarray(0, end), stakes.subarray(-end)].map(lowerMedian);
  return (profit.profile.mean > 0 ? late / early : early / late) > TRADE_LISTS.compounding;
}

/** Gives the same text for the rows of one entry: its partial exits, or its repeats in other runs. */
export const entryKeyOf = (list: TradeColumns) => keyIn([list.opened, list.instrument, list.side]);
