import { DAY } from './time';

const MINUS = '−';

/** A figure for prose: fixed decimals, a true minus sign, and no "−0.00". */
export function formatFixed(value: number, decimals = 2): string {
  if (!Number.isFinite(value)) return value > 0 ? '∞' : `${MINUS}∞`;
  const size = Math.abs(value);
  const digits = size >= 1e9 ? size.toExponential(1) : size.toFixed(decimals);
  return value < 0 && Number(digits) !== 0 ? MINUS + digits : digits;
}

/** A p-value, with a third digit near the usual thresholds so that rounding cannot cross one. */
export function formatProbability(p: number): string {
  if (p < 0.0001) return '< 0.0001';
  if (p < 0.00095) return p.toFixed(4);
  return p.toFixed(p < 0.105 ? 3 : 2);
}

/** "p = 0.31" or "p < 0.0001". */
export function formatPValue(p: number): string {
  const text = formatProbability(p);
  return text.startsWith('<') ? `p ${text}` : `p = ${text}`;
}

/** 0.95 as "95%". Without `decimals`, as many as the figure needs, up to two. */
export function formatPercent(fraction: number, decimals?: number): string {
  const text = formatFixed(fraction * 100, decimals ?? 2);
  return `${decimals === undefined ? text.replace(/\.?0+$/, '') : text}%`;
}

/** "2,520". Written out because loading Intl costs more than a small check does. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A return as "12.3%" or a sum of money as "1,234", with more decimals where it is small. */
export function formatAmount(value: number, inMoney: boolean): string {
  const size = Math.abs(inMoney ? value : 100 * value);
  const forTwoDigits = size > 0 ? Math.min(6, 1 - Math.floor(Math.log10(size))) : 0;
  const text =
    size >= 1000 && size < 1e9
      ? formatCount(size)
      : formatFixed(size, Math.max(inMoney ? 2 : 1, forTwoDigits));
  return `${value < 0 ? MINUS : ''}${text}${inMoney ? '' : '%'}`;
}

/** "1 trial", "2,520 days". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b and c", or "a, b, c and 7 more". */
export function listNames(names: readonly string[], most = 3): string {
  const parts =
    names.length > most + 1
      ? [...names.slice(0, most), `${formatCount(names.length - most)} more`]
      : names;
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}

const twoDigits = (value: number) => String(value).padStart(2, '0');

/** An ISO date, with the time only when it is not midnight UTC. */
export function formatDate(epochMilliseconds: number): string {
  const date = new Date(epochMilliseconds);
  // `toISOString` loads the time zones, which a small check would notice.
  if (
    epochMilliseconds % DAY === 0 &&
    date.getUTCFullYear() >= 1000 &&
    date.getUTCFullYear() < 10_000
  )
    return `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  return date.toISOString().replace(/T00:00:00\.000Z|\.000(?=Z)/, '');
}
