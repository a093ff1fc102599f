import { asking, declined } from '../../build/question';
import { TRADE_LISTS } from '../../thresholds/records';
import { isWanted } from '../../wanted';
import { type Field, kindsIn, named } from '../field';
import { type Candidate, con, pro } from '../score';
import type { Survey } from '../survey';
import { shareOf } from '../tally';
import { sharpeColumnsOf } from '../trials/columns';
import { isAddedUp, tradeColumnsOf } from './columns';
import { netOfCosts } from './costs';
import { roundTrips } from './fills';
import { readTradeList } from './list';

const NO_PROFITS = 'It lists orders without their profits. Save the closed trades, or the equity.';
const UNMATCHED =
  'It lists fills without their profits. If they are all the fills of one backtest, set "rows" to have them matched into round trips.';

/** Why a trade ended, whether it was won, or its number. */
const isDetail = ({ name }: Field) =>
  (name.has('ofTrade') && !name.startsWith('average', 'setting')) ||
  name.is('won') ||
  (name.is('trade', 'serial') && name.has('serial'));

/** Rows that are trades, or the fills and deals that open and close them. */
export function proposeTrades(survey: Survey): Candidate[] {
  const { fields, table, fileName, options } = survey;
  const isTold = options.rows === 'trades';
  const words = survey.tagged('entry', 'exit', 'side', 'trade', 'ofTrade', 'won', 'pnl', 'profit');
  if (words.length === 0 && !fileName.has('trade') && !isTold) return [];

  const found = tradeColumnsOf(survey);
  const { opened, closed, time, entryPrice, exitPrice, price, size, side, instrument } = found;
  const measure = found.profit ?? found.ratio;
  const [entry, exit] = [opened ?? entryPrice, closed ?? exitPrice];
  const order = side && price && size && [price, size];
  const prices = entryPrice && exitPrice && [entryPrice, exitPrice];
  const isAccount = survey.tagged('equity', 'balance', 'pnl', 'returns').length > 0;
  // Without a word on the side, dated purchases and sales are taken as long.
  const isUnsigned = survey.tagged('side', 'tradeSize').every(({ profile }) => profile.min > 0);
  const hasDirection = side ?? (opened && closed && isUnsigned);
  if (!measure && (isAccount || !hasDirection || !(order ?? prices))) return [];

  // Orders that share their dates come on most days without keeping a calendar. So do profits with
  // no column that could tell their series apart.
  const isBare =
    found.profit?.name.has('pnl') && fields.every((one) => one === time || 2 * one.variety > 1);
  const dates = survey.calendar;
  const keys = order || isBare ? [] : side && found.profit && fields.filter(({ isText }) => isText);
  const sharesDates = dates && keys && kindsIn([dates, ...keys], survey.rows) < table.rowCount;
  const calendar = sharesDates ? null : dates;
  // A day without a position has no profit either, but nothing is bought or sold on it.
  const isDealt = order || side?.labels.every((label) => label.has('entry', 'exit'));
  const values = (calendar && !isDealt) || !time ? [] : [...(measure?.values ?? [])];
  const opening = shareOf(values, (value, row) => !value && Boolean(values[row + 1]));
  // A log of every bar has a result only where a position is closed.
  const isSparse = Boolean(side && measure && 2 * measure.profile.count < table.rowCount);
  const takesTurns = isSparse || opening >= TRADE_LISTS.openingShare;
  const details = fields.filter(isDetail);
  const isNamed = fileName.has('trade') && !calendar && Boolean(measure && (time ?? !instrument));
  const isEntered = opened?.name.has('tradersWord');
  const hasSigns =
    (entry && exit) || isEntered || side || details[0] || takesTurns || isNamed || sharesDates;
  // A business has orders, opening and closing dates and a profit too.
  const isSure = side ?? entryPrice ?? survey.tagged('pnl', 'ofTrade').at(0);
  const isLikely = takesTurns || instrument || isEntered || fileName.has('tradersWord');
  const isForeign = survey.tagged('foreign').length > 0 && !fileName.has('own');
  if (!(hasSigns && (isSure ?? (isLikely && !isForeign))) && !isTold) return [];

  const bars = fields.filter(named('barExtreme', 'price'));
  const isCount = (one: Field) => one !== measure && !one.name.has('setting');
  const counts = survey.tagged('tradeCount', 'winRate').filter(isCount);
  // The figures of the whole run may be repeated on each of its trades.
  const isOfRow = ({ shape }: Field) => shape !== 'constant' || !side;
  // A grid may sweep the rules of entry and exit, but has no dated prices of them.
  const summaries =
    prices && (opened ?? closed) ? [] : [...sharpeColumnsOf(survey), ...counts].filter(isOfRow);
  const isBareOrders = order && !measure;
  const isLedger =
    closed || takesTurns || isBareOrders || (fileName.has('trade') && details.length > 0);
  const isOfBars = bars.length > 1 && !closed?.name.has('tradersWord');
  const net = netOfCosts(survey, found);
  const addsUp = ((opened && closed) || (side && !calendar)) && net && isAddedUp(survey, net);
  const evidence = [
    pro('structure', entry && exit && [entry, exit], '{} are the two ends of a trade'),
    pro('structure', !exit && opened, '{} is when a position was opened'),
    pro('structure', opened && closed, 'each end has its own time'),
    pro('structure', prices, 'each end has its own price'),
    pro('sign', measure, '{} is a gain or a loss'),
    pro('arithmetic', addsUp && net, '{} of each trade adds up to the balance'),
    pro('structure', side, '{} says which way it went'),
    pro('structure', order, '{} are those of an order'),
    pro('structure', details, 'only a trade has {}'),
    pro('structure', takesTurns, 'rows without a profit lead to rows with one'),
    pro('sign', isNamed, "the file's name says so"),
    pro('sign', !calendar && (time ?? opened), 'the rows keep no calendar'),
    con('arithmetic', !isLedger && calendar, '{} keeps a calendar'),
    con('setting', isOfBars && bars, '{} are those of a bar'),
    con('setting', summaries, 'no single trade has {}'),
  ];
  const reading = entry && exit ? 'a trade' : 'a trade, or a fill that opens or closes one';
  const format = `List of trades (${table.format})`;
  const build = () => {
    if (measure || prices) return readTradeList(survey, { ...found, profit: net }, format);
    const profit = roundTrips(survey, found);
    if (!profit) return declined(NO_PROFITS);
    if (!isWanted(survey.request)) return asking(format, UNMATCHED, { rows: 'trades' });
    return readTradeList(survey, { ...found, profit }, format);
  };
  const columns = { date: [opened, closed ?? time], label: [instrument, side] };
  return [{ rows: 'trades', reading, evidence, columns, build }];
}
