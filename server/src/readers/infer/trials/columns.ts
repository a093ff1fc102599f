import { remembered } from '../../../base/collections';
import { TRADING_DAYS } from '../../../base/time';
import { TRIALS } from '../../thresholds/records';
import type { Name, Tag } from '../../words';
import { type Field, type Fields, named } from '../field';
import type { Survey } from '../survey';
import { mostly } from '../tally';

/** The parts of the data that a figure can come from. Trials are chosen on the first that there is. */
export const PARTS = ['wholeSample', 'inSample', 'validation', 'outOfSample'] as const;

/** Words that leave a figure what it is. */
export const QUALIFIERS: readonly Tag[] = [...PARTS, 'section', 'own', 'annual', 'average', 'net'];

const PLAIN_SHARPE: readonly Tag[] = ['sharpe', 'sharpeInitials', ...QUALIFIERS];
const EARNINGS: readonly Tag[] = ['returns', 'pnl', 'profit', 'equity', 'drawdown'];
const WHOLE_TEST: readonly Tag[] = ['tradingFigure', 'tradeCount', 'winRate', 'growthRate'];
const OF_MARKET: readonly Tag[] = ['benchmark', 'benchmarkInitials', 'marketIndex'];
const NOT_OURS: readonly Tag[] = [...OF_MARKET, 'resampled', 'aboutFigure', 'relative'];

/** What may stand beside the word for a start, an end or a unit. */
export const OF_SPANS: readonly Tag[] = [...PARTS, 'section', 'own', 'calendarDays', 'dateRange'];

/** The name is that of the first or last date of a test. */
export function namesEnd(name: Name, ...ends: ('begin' | 'finish')[]): boolean {
  return ends.some((end) => name.is(end, 'time', ...OF_SPANS));
}

export function partOf(name: Name): (typeof PARTS)[number] {
  return PARTS.findLast((part) => name.has(part)) ?? 'wholeSample';
}

/** The name is that of an outcome of a backtest, not of one of its settings. */
export function namesResult(name: Name): boolean {
  const others: Tag[] = ['sharpe', 'otherFigure', 'turnover', 'annual', 'overall'];
  return name.has(...EARNINGS, ...WHOLE_TEST, ...others) && !name.has('setting');
}

/** The name is that of a figure which sums up a whole backtest. */
export function namesWholeTest(name: Name): boolean {
  const isSummed = name.has('overall', 'annual', 'average') && name.has(...EARNINGS, 'balance');
  return (isSummed || name.has(...WHOLE_TEST)) && !name.has('setting');
}

/** What an optimiser maximised or minimised, under a name that does not say what it is. */
function isObjective({ name }: Field): boolean {
  return name.is('objective') || name.startsWith('objectiveList');
}

export function namesSharpe(name: Name, isAmongFigures = false): boolean {
  const isAbbreviated = name.is('sharpeInitials', ...QUALIFIERS);
  const isNamed = name.has('sharpe') || (isAbbreviated && (isAmongFigures || name.has(...PARTS)));
  return isNamed && !name.has(...NOT_OURS) && !name.startsWith('parameterList');
}

const isPerPeriod = (name: Name) => name.has('frequency', 'grain') && !name.has('annual', ...PARTS);

/** How well a Sharpe ratio fits the one that trials were picked by. Lower is better. */
function rankOf({ name, shape, source }: Field): number {
  const rest = name.without(...PLAIN_SHARPE, 'negated', 'gross', name.has('net') ? 'fee' : 'net');
  const part = rest.length === 0 || name.has(...PARTS) ? PARTS.indexOf(partOf(name)) : PARTS.length;
  // One that never varies is somebody else's.
  const isIdle = shape === 'empty' || (shape === 'constant' && source.table.rowCount > 1);
  // Among those with further words, a percent sign marks a percentile.
  const wordiness = rest.length === 0 ? 0 : name.has('percent') ? 2 : 1;
  const tilts = [wordiness, name.has('gross'), !name.has('net'), !name.has('annual')];
  // Each counts for more than all that follow it.
  const faults = [isIdle, isPerPeriod(name), part, ...tilts, name.has('average')];
  return faults.reduce<number>((rank, fault) => 10 * rank + Number(fault), 0);
}

function findSharpeColumns(survey: Survey): Fields {
  const isAmongFigures = survey.tagged('tradingFigure').length > 0;
  const found = survey.fields.filter((one) => !one.isText && namesSharpe(one.name, isAmongFigures));
  // Alone, "excess" means over the risk-free rate, and not over another Sharpe ratio.
  if (!found[0]) return survey.numeric.filter(named('sharpe', 'excess', ...QUALIFIERS));
  return found.sort((a, b) => rankOf(a) - rankOf(b));
}

const sharpeColumns = new WeakMap<Survey, Fields>();

/** The Sharpe ratios of a table, the likeliest first. */
export const sharpeColumnsOf = (survey: Survey) =>
  remembered(sharpeColumns, survey, () => findSharpeColumns(survey));

/** What may be a Sharpe ratio, if the settings say so. */
export function mayBeSharpe(field: Field): boolean {
  const { name, isText } = field;
  return !isText && (name.has('sharpe') || name.is('sharpeInitials') || isObjective(field));
}

/** The columns that are as likely as the first, such as sma_sharpe and rsi_sharpe, with the first. */
export function rivalsAmong(sharpes: Fields): Fields {
  const ownWords = ({ name }: Field) => name.without(...PLAIN_SHARPE, 'frequency').join();
  const [first] = sharpes;
  const isRival = (one: Field) =>
    rankOf(one) === rankOf(first) && ownWords(one) !== ownWords(first);
  return sharpes.filter((one) => one === first || isRival(one));
}

/** Whether the annual return over the annual volatility is what the figures would be if made annual from days. */
function areDaily({ numeric }: Survey, { values }: Field): boolean {
  const annual = (tag: Tag) =>
    numeric.find(({ name }) => name.has('annual') && name.is(tag, 'annual', 'percent', 'pct'));
  const [gain, risk] = [annual('returns'), annual('volatility')];
  const factorAt = (row: number) => gain!.values[row] / risk!.values[row] / values[row];
  const isDaily = (row: number) =>
    Math.abs(factorAt(row) / Math.sqrt(TRADING_DAYS) - 1) < TRIALS.annualSlack;
  return Boolean(gain && risk) && mostly([...values.keys()], isDaily);
}

/** Why the figures may not be annual. Completes "… may be per period, because". */
export function perPeriodDoubt(survey: Survey, sharpe: Field): string | null {
  const { name, profile, values } = sharpe;
  const largest = Math.max(-profile.min, profile.max);
  if (largest < TRIALS.largestDaily && areDaily(survey, sharpe))
    return 'the annual return and volatility give about 16 times as much';
  if (isPerPeriod(name))
    return name.has('daily') && largest > TRIALS.largestDaily ? null : 'its name says so';
  const isTiny =
    largest < TRIALS.largestPerBar && values.filter(Boolean).length >= TRIALS.fewestPerBar;
  return isTiny && !name.has('annual') ? 'every figure is too near zero to be annual' : null;
}

function isLabel({ name, isText }: Field): boolean {
  if (!isText || name.startsWith('parameterList')) return false;
  if (name.endsWith('naming', 'timeframe') && !name.has('bookkeeping')) return true;
  if (name.is('variant', 'serial') || name.is('instrument') || name.is('ordinal')) return true;
  return name.isOnly('rowLabel');
}

function isBookkeeping({ name }: Field): boolean {
  if (name.startsWith('parameterList')) return false;
  if (name.has('bookkeeping') || name.endsWith('identifier')) return true;
  return name.isOnly('serial', 'ordinal', 'state', 'rowLabel') || namesEnd(name, 'begin', 'finish');
}

/** People type their parameters, and a figure that was worked out has many decimals. */
const isTyped = ({ isNumeric, values }: Field) =>
  !isNumeric || !values.some((value) => Math.fround(value * 1e4) % 1);

function tellsParts({ labels }: Field): boolean {
  const namesPart = (label: Name) =>
    label.has(...PARTS.slice(1)) || label.is('wholeSample', 'section', 'stretch');
  return labels.every(namesPart) && new Set(labels.map(partOf)).size > 1;
}

export type Roles = ReturnType<typeof rolesOf>;

/** What the columns of a table of trials are for. `figures` are results, whatever their names. */
export function rolesOf({ fields, numeric }: Survey, figures: Fields) {
  const part = fields.find(tellsParts);
  const filled = fields.filter((field) => field !== part && field.column.type !== 'empty');
  const isResult = (one: Field) => one.isNumeric && (namesResult(one.name) || isObjective(one));
  const results = filled.filter((field) => figures.includes(field) || isResult(field));
  const labels = filled.filter(isLabel);
  const rest = filled.filter((field) => !results.includes(field) && !isBookkeeping(field));
  // An optimiser writes its objective first, and its other results after the parameters.
  const first = results.find((field) => !isObjective(field)) ?? results.at(0);
  // Those that say so; or those before the results, as in most tables; or else those after them.
  const groups = [
    rest.filter(({ name }) => name.startsWith('parameter')),
    rest.filter(({ column }) => column.index < (first?.column.index ?? 0)),
    rest.filter((one) => one.column.index > (results.at(-1)?.column.index ?? 0) && isTyped(one)),
  ];
  return {
    results,
    /** Text that names a trial, such as a strategy or a symbol. */
    labels,
    parameters: groups.find((group) => group.length > 0) ?? [],
    /** Every column that may tell two trials apart: the labels, the parameters and what is unknown. */
    identifying: [...new Set([...labels, ...rest])],
    /** Numbers the trials as they were run. */
    counter: numeric.find(named('ordinal', 'serial')),
    state: filled.find(({ name, isText }) => isText && name.endsWith('state')),
    /** Says whether each row is in sample, out of sample or both. */
    part,
  };
}
