import { TRIALS } from '../../thresholds/records';
import type { Name, Tag } from '../../words';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';

/** The parts of the data that a figure can come from. Trials are chosen on the first that there is. */
export const PARTS = ['wholeSample', 'inSample', 'validation', 'outOfSample'] as const;

/** Words that leave a figure what it is. */
export const QUALIFIERS: readonly Tag[] = [...PARTS, 'section', 'own', 'annual', 'average', 'net'];

const EARNINGS: readonly Tag[] = ['returns', 'pnl', 'profit', 'equity', 'drawdown'];
const WHOLE_TEST: readonly Tag[] = ['tradingFigure', 'tradeCount', 'winRate', 'growthRate'];
const NOT_OURS: readonly Tag[] = ['benchmark', 'benchmarkInitials', 'marketIndex', 'resampled'];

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
export function isObjective({ name }: Field): boolean {
  return name.is('objective') || name.startsWith('objectiveList');
}

export function namesSharpe(name: Name, isAmongFigures = false): boolean {
  const isAbbreviated = name.is('sharpeInitials', ...QUALIFIERS);
  if (!name.has('sharpe') && !(isAbbreviated && (isAmongFigures || name.has(...PARTS))))
    return false;
  return !name.has('aboutFigure', 'relative', ...NOT_OURS) && !name.startsWith('parameterList');
}

function isPerPeriod(name: Name): boolean {
  return name.has('frequency', 'grain') && !name.has('annual', ...PARTS);
}

/** How well a Sharpe ratio fits the one that trials were picked by. Lower is better. */
function rankOf({ name, shape, source }: Field): number {
  const rest = name.without('sharpe', 'sharpeInitials', ...QUALIFIERS, 'negated', 'gross');
  const part = rest.length === 0 || name.has(...PARTS) ? PARTS.indexOf(partOf(name)) : PARTS.length;
  // One that never varies is somebody else's.
  const isIdle = shape === 'empty' || (shape === 'constant' && source.table.rowCount > 1);
  const tilts = [rest.length > 0, name.has('gross'), !name.has('net'), !name.has('annual')];
  // Each counts for more than all that follow it.
  const faults = [isIdle, isPerPeriod(name), part, ...tilts, name.has('average')];
  return faults.reduce<number>((rank, fault) => 10 * rank + Number(fault), 0);
}

/** The Sharpe ratios of a table, the likeliest first. */
export function sharpeColumnsOf(survey: Survey): Field[] {
  const isAmongFigures = survey.tagged('tradingFigure').length > 0;
  return survey.fields
    .filter(({ name, isText }) => !isText && namesSharpe(name, isAmongFigures))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

/** The columns that are as likely as the first, such as sma_sharpe and rsi_sharpe, with the first. */
export function rivalsAmong(sharpes: Fields): Fields {
  const ownWords = ({ name }: Field) =>
    name.without('sharpe', 'sharpeInitials', ...QUALIFIERS, 'frequency').join();
  const [first] = sharpes;
  const isRival = (other: Field) =>
    rankOf(other) === rankOf(first) && ownWords(other) !== ownWords(first);
  return sharpes.filter((other) => other === first || isRival(other));
}

/** Why the figures may not be annual. Completes "… may be per period, because". */
export function perPeriodDoubt({ name, profile, values }: Field): string | null {
  const largest = Math.max(-profile.min, profile.max);
  if (isPerPeriod(name))
    return name.has('daily') && largest > TRIALS.largestDaily ? null : 'its name says so';
  const isTiny =
    largest < TRIALS.largestPerBar && values.filter(Boolean).length >= TRIALS.fewestPerBar;
  return isTiny && !name.has('annual') ? 'every figure is too near zero to be annual' : null;
}
