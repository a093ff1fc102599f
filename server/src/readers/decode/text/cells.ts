import type { Buffer } from 'node:buffer';

export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;

/**
 * The index of the quote that closes the one at `open`. It is -1 where that one is only a stray
 * character, so that it cannot swallow the rows below, and `end` where the bytes run out first.
 */
export function closingQuote(bytes: Buffer, open: number, end: number, delimiter: number): number {
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 < end && bytes[at + 1] === QUOTE) {
      at++;
      continue;
    }
    let after = at + 1;
    while (after < end && bytes[after] === SPACE && delimiter !== SPACE) after++;
    const next = after < end ? bytes[after] : delimiter;
    return next === delimiter || next === LINE_FEED || next === RETURN ? at : -1;
  }
  return end;
}

function skipSpaces(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  return at;
}

/** The index of the delimiter after the cell at `start`, or `end`, the end of its record. */
export function cellEnd(bytes: Buffer, start: number, end: number, delimiter: number): number {
  let at = skipSpaces(bytes, start, end);
  if (at < end && bytes[at] === QUOTE) {
    const close = closingQuote(bytes, at, end, delimiter);
    if (close >= 0 && close < end) at = close;
  }
  while (at < end && bytes[at] !== delimiter) at++;
  return at;
}

export function unquote(cell: string): string {
  const text = cell.trim();
  if (text.length < 2 || !text.endsWith('"')) return text;
  if (text.startsWith('"')) return text.slice(1, -1).replaceAll('""', '"').trim();
  // ="0.01" keeps a spreadsheet from reformatting the cell.
  return text.startsWith('="') ? text.slice(2, -1) : text;
}

export function cellText(bytes: Buffer, start: number, end: number): string {
  return unquote(bytes.toString('utf8', start, end));
}
