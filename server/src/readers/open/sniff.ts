import { FORMATS } from '../formats';
import { nameOf } from '../words';

/** How much of a file's start the tests here look at, in characters. */
export const HEAD_LENGTH = 65_536;

/** The key of one number, or of many. Settings of editors and packages start with a bracket or an at sign. */
const KEY_OF_FIGURES =
  /"(?![[@])([^"\n]{1,80})"\s*:\s*(?="?-?\d|NaN|null|\[\s*[-\d[{]|\{\s*"[^"]{0,80}"\s*:\s*-?\d)/g;

const JSON_SIGNS = [
  // What pandas writes: dates as keys, the split and table orients, records with a date.
  /"(\d{4}-\d\d(-\d\d[^"]{0,30})?|-?\d{9,19})"\s*:\s*(\{\s*"[^"]{0,200}"\s*:\s*)?(-?\d|null|NaN)/,
  /^\s*\{\s*"(columns|index)"\s*:\s*\[|^\s*\{\s*"name"\s*:[^,]{1,200},\s*"index"\s*:\s*\[/,
  /"\((Timestamp|datetime\.date)\(/,
  /^\s*\{\s*"schema"\s*:\s*\{\s*"fields"/,
  /"(date|time|datetime|timestamp|index|day|month)"\s*:\s*("\d{4}|\d{8})[^{}]{0,2000}\d\.\d/i,
  /"(dates?|time|datetime|timestamps?|index)"\s*:\s*(\[|\{\s*"\d{1,9}"\s*:)\s*("\d{4}|\d{8})/i,
];

const MARKUP_SIGNS = [
  /urn:schemas-microsoft-com:office:spreadsheet/,
  /<table[^>]{0,200}"dataframe"/,
];

/** Whether the start of a file shows a backtesting tool's hand, so that a broken one is a fault. */
export function hasToolSigns(head: string): boolean {
  return FORMATS.some(({ signs }) => signs?.some((sign) => sign.test(head)));
}

export function hasResultName(name: string): boolean {
  return nameOf(name).has('resultFile');
}

/** Whether some key is that of a figure which backtests report. The product's own name is none. */
function hasFigures(text: string): boolean {
  const keys = new Set(Array.from(text.matchAll(KEY_OF_FIGURES), ([, key]) => key));
  return [...keys]
    .map(nameOf)
    .some(
      (key) =>
        (key.has('sharpe', 'pnl', 'profit', 'equity', 'drawdown', 'winRate') &&
          !key.has('product')) ||
        key.endsWith('returns') ||
        key.startsWith('parameterList'),
    );
}

/**
 * A generous test on the start of a JSON, XML or HTML file. When it fails, the readers decline the
 * file unless the user asked for it, so an editor need not send it at all.
 */
export function mayBeBacktest(name: string, head: string): boolean {
  const text = head.slice(0, HEAD_LENGTH).replace(/^\uFEFF/, '');
  if (hasToolSigns(text) || /\.fthypt$/i.test(name)) return true;
  if (/^\s*</.test(text)) return MARKUP_SIGNS.some((sign) => sign.test(text));
  return hasResultName(name) || JSON_SIGNS.some((sign) => sign.test(text)) || hasFigures(text);
}
