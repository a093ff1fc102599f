import type { Kind } from '../../../backtest';
import { lowerMedian } from '../../../support/arrays';
import { SHAPES, VOLATILITY } from '../../../thresholds/series';
import { nameOf } from '../../../words';
import { isNumeral } from '../../../words/spellings';
import { listFields } from '../../field';
import type { Survey } from '../../survey';
import { commonSize, holding, type Series, type SeriesList, volatilityOf } from '../series';
import { asFractions, example, type Finding } from './assumption';

/** How the numbers of some columns become returns. */
export interface Units extends Finding {
  /** The kind of one column, once `prepare` has brought its stored numbers into that form. */
  of(field: Series): { kind: Kind; prepare?: (values: Float64Array) => Float64Array };
}

const TOO_LARGE =
  'The values are too large for returns, and were read as profits in money. If that is right, set "kind" to "pnl".';
const RUINOUS =
  'The values were read as percent, since as fractions they would lose more than everything.';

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
  const message =
    `The values may be percent or fractions: ${example(size, kind === 'percent' ? 1 : 100)}. The Sharpe ratio is the same either way, ` +
    'but drawdowns, portfolio weights and the risk-free rate are not. Set "kind".';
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
