import { formatFixed } from '../../../../base/format';
import { normalSf } from '../../../../numeric/normal';
import type { Kind } from '../../../backtest';
import { type Profile, profileOf } from '../../../support/profile';
import { SCORING } from '../../../thresholds/scoring';
import { SHAPES, VOLATILITY } from '../../../thresholds/series';
import { tagged } from '../../field';
import { commonSize, type SeriesList, volatilityOf } from '../series';

/** What the numbers of some columns are, and what is to be said of that. */
export interface Finding {
  readonly kind: Kind;
  readonly note?: string;
  /** What the numbers cannot settle, where that matters too little for a note. */
  readonly assumption?: string;
  /** A question, and the kinds that answer it. */
  readonly doubt?: readonly [message: string, ...kinds: Kind[]];
}

/** The Sharpe ratio in standard errors. */
export const scoreOf = ({ mean, sd, count }: Profile) => (mean / sd) * Math.sqrt(count) || 0;

export function example(size: number, percent: number): string {
  const [stored, read] = [size, size * percent].map((value) => Number(value.toPrecision(2)));
  return `${stored} was read as ${read}%`;
}

/**
 * Small numbers may also be log returns, or calm ones in percent, and nothing in them tells. So the
 * reading says what it assumed, the more loudly the more that matters.
 */
export function asFractions(fields: SeriesList, perYear: number | null, hasRate: boolean): Finding {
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
  const couldBePercent =
    volatility > VOLATILITY.high ||
    fields.some((field) => field.saysPercent && !field.name.has('pct'));
  if (couldBePercent && hasRate) return { kind: 'returns', doubt: [note, 'returns', 'percent'] };
  const couldBeLog = !fields.some(tagged('simple', 'pct'));
  const turns =
    best.count >= SHAPES.shortSeries && !passes(best.mean) && passes(best.mean + best.sd ** 2 / 2);
  if (couldBeLog && turns && volatility > VOLATILITY.high)
    return { kind: 'returns', doubt: [`The verdict may turn on this: ${note}`, 'returns', 'log'] };
  const isNotable = couldBePercent || (couldBeLog && volatility > VOLATILITY.notable);
  return isNotable ? { kind: 'returns', note } : { kind: 'returns', assumption };
}
