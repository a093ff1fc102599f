import { formatFixed } from '../../../../base/format';
import { normalSf } from '../../../../numeric/normal';
import type { Kind } from '../../../backtest';
import { lowerMedian } from '../../../support/arrays';
import { type Profile, profileOf } from '../../../support/profile';
import { SCORING } from '../../../thresholds/scoring';
import { SHAPES, VOLATILITY } from '../../../thresholds/series';
import { nameOf } from '../../../words';
import { isNumeral } from '../../../words/spellings';
import { listFields, tagged } from '../../field';
import type { Survey } from '../../survey';
import { commonSize, holding, type Series, type SeriesList, volatilityOf } from '../series';

/** What the numbers of some columns are, and what is to be said of that. */
interface Finding {
  readonly kind: Kind;
  readonly note?: string;
  /** What the numbers cannot settle, where that matters too little for a note. */
  readonly assumption?: string;
  /** A question, and the kinds that answer it. */
  readonly doubt?: readonly [message: string, ...kinds: Kind[]];
}

/** How the numbers of some columns become returns. */
export interface Units extends Finding {
  /** The kind of one column, once `prepare` has brought its stored numbers into that form. */
  of(field: Series): { kind: Kind; prepare?: (values: Float64Array) => Float64Array };
}

const TOO_LARGE =
  'The values are too large for returns, and were read as profits in money. If that is right, set "kind" to "pnl".';
const RUINOUS =
  'The values were read as percent, since as fractions they would lose more than everything.';

/** The Sharpe ratio in standard errors. */
export const scoreOf = ({ mean, sd, count }: Profile) => (mean / sd) * Math.sqrt(count) || 0;

function example(size: number, percent: number): string {
  const [stored, read] = [size, size * percent].map((value) => Number(value.toPrecision(2)));
  return `${stored} was read as ${read}%`;
}

/**
 * Small numbers may also be log returns, or calm ones in percent, and nothing in them tells. So the
 * reading says what it assumed, the more loudly the more that matters.
 */
function asFractions(fields: SeriesList, perYear: number | null, hasRate: boolean): Finding {
  const profiles = fields.flatMap(({ parts }) => parts.map(profileOf));
  const best = profiles.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a));
  const passes = (mean: number) =>
    profiles.length * normalSf(scoreOf({ ...best, mean })) < SCORING.alpha;
  const size = commonSize(fields);
  const volatility = volatilityOf(size, perYear);
  // Simple returns exceed their logarithms by half their variance.
  const gain = formatFixed((best.sd * Math.sqrt(perYear ?? 1)) / 2);
  const assumption = `${example(size, 100)}, a simple return. As log returns, the Sharpe ratio would be about ${gain} higher. As percent, it would differ only net of a risk-free rate`;
  const note = `${assumption}. Set "kind" to say which they are.`;
  const saysPercent = fields.some((field) => field.saysPercent && !field.name.has('pct'));
  const couldBePercent = volatility > VOLATILITY.high || saysPercent;
  if (couldBePercent && hasRate) return { kind: 'returns', doubt: [note, 'returns', 'percent'] };
  const couldBeLog = !fields.some(tagged('simple', 'pct'));
  const turns = !passes(best.mean) && passes(best.mean + best.sd ** 2 / 2);
  if (couldBeLog && turns && best.count >= SHAPES.shortSeries && volatility > VOLATILITY.high)
    return { kind: 'returns', doubt: [`The verdict may turn on this: ${note}`, 'returns', 'log'] };
  const isNotable = couldBePercent || (couldBeLog && volatility > VOLATILITY.notable);
  return isNotable ? { kind: 'returns', note } : { kind: 'returns', assumption };
}

/** Fractions, percent or money, for columns that do not say. */
function fromSize(fields: SeriesList, perYear: number | null, hasRate: boolean): Finding {
  const size = commonSize(fields);
  const volatility = volatilityOf(size, perYear);
  const worst = lowerMedian(fields.map(({ profile }) => profile.min).filter((min) => min < 0));
  const isSmall = size <= SHAPES.surelyFraction;
  const areProfits = fields.some(holding('pnl', 'profit')) && !fields.some(holding('returns'));
  if ((areProfits && !isSmall) || fields.some((one) => one.isMarked('Currency')))
    return { kind: 'pnl' };
  if (worst < -100 || volatility / 100 > VOLATILITY.absurd)
    return { kind: 'pnl', doubt: [TOO_LARGE, 'pnl', 'percent', 'returns'] };
  if (isSmall || (worst >= -1 && volatility <= VOLATILITY.doubtful))
    return asFractions(fields, perYear, hasRate);
  if (worst < -1 && perYear !== null) return { kind: 'percent', note: RUINOUS };
  const kind = worst < -1 || volatility > VOLATILITY.absurd ? 'percent' : 'returns';
  const message = `The values may be percent or fractions: ${example(size, kind === 'percent' ? 1 : 100)}. The Sharpe ratio is the same either way, but drawdowns, portfolio weights and the risk-free rate are not. Set "kind".`;
  return { kind, doubt: [message, kind, kind === 'percent' ? 'returns' : 'percent'] };
}

/** What a column's own cells, its name or a curve beside it settle: how many of its units make 1. */
function scaleOf(field: Series, perYear: number | null): number | undefined {
  const { name, size, links } = field;
  if (field.hasPercentSigns || field.shape === 'gross') return 1;
  const link = links.find(({ as }) => as !== 'differences');
  if (link) return link.scale;
  if (name.endsWith('basisPoints') && !isNumeral(name.words.at(-2) ?? '')) return 1e4;
  // A header's "%" is not believed of numbers too small for it, such as a spreadsheet stores.
  const least = name.has('pct') ? VOLATILITY.doubtful : VOLATILITY.high;
  return volatilityOf(size, perYear) > least && field.saysPercent ? 100 : undefined;
}

export function ofChanges(fields: SeriesList, perYear: number | null, survey: Survey): Units {
  const titles = survey.table.preamble.map((cells) => cells.join(' ').replace('(%)', ' in %'));
  const titled = titles.some((title) => nameOf(title).has('percentTitle')) ? 100 : undefined;
  const stated = (field: Series) => scaleOf(field, perYear) ?? titled;
  const inLogs = (field: Series) =>
    (field.holds('returns') && field.name.has('log')) ||
    survey.fileName.has('logReturns') ||
    (field.links.length > 0 && field.links.every(({ as }) => as === 'log'));
  const unstated = fields.filter((field) => !stated(field));
  const inPercent = fields.every((field) => field.hasPercentSigns || stated(field)! > 1);
  const found: Finding =
    unstated.length > 0
      ? fromSize(unstated, perYear, Boolean(survey.options.risk_free))
      : { kind: inPercent ? 'percent' : 'returns' };
  const of: Units['of'] = (field) => {
    if (found.kind === 'pnl' && !stated(field)) return { kind: 'pnl' };
    const isRuinous = field.size > SHAPES.largestFraction && field.profile.min < -1;
    const scale = stated(field) ?? (found.kind === 'percent' || isRuinous ? 100 : 1);
    const offset = Number(field.shape === 'gross');
    const prepare = (values: Float64Array) => values.map((value) => value / scale - offset);
    const kind = inLogs(field) && !offset ? 'log' : 'returns';
    return scale === 1 && !offset ? { kind } : { kind, prepare };
  };
  const gross = fields.filter(({ shape }) => shape === 'gross');
  const note = gross.length > 0 ? `${listFields(gross)} held one plus the return.` : found.note;
  if (found.kind === 'pnl' || !fields.every(inLogs)) return { ...found, note, of };
  return found.kind === 'percent' ? { ...found, kind: 'log', of } : { kind: 'log', of };
}
