// Nothing tells us when a program has finished writing a file, so its content must.
import { isDelimitedFileName } from '../../readers/file-names';

const TAIL_BYTES = 1 << 16;
const ROWS_COMPARED = 50;
const FEWEST_ROWS_COMPARED = 20;
/** A number printed in full can lose this many digits by ending in zeros. */
const DIGITS_SPARED = 3;

/** How long a result must stand unchanged before it is taken as finished, in milliseconds. */
export const PATIENCE = { usual: 100, unfamiliar: 1000, short: 5000 } as const;

/** In UTF-16 a zero byte may follow it. */
const endsWithLineBreak = (bytes: Uint8Array) =>
  bytes.subarray(-2).some((byte, index, tail) => byte === 10 && (tail[index + 1] ?? 0) === 0);

export function startsWith(whole: Uint8Array, start: Uint8Array): boolean {
  return Buffer.compare(whole.subarray(0, start.length), start) === 0;
}

const separatorsIn = (line: string) => line.match(/[,;\t|]/g)?.length ?? 0;
const startsWithDigit = (line: string) => /^"?\d/.test(line);

function finalDigitsOf(line: string): number {
  let count = 0;
  while (/\d/.test(line.charAt(line.length - 1 - count))) count++;
  return count;
}

/** As "98" is, after rows that all end like "98731.52". */
function stopsBeforePoint(last: string, rows: readonly string[]): boolean {
  const own = /[,;\t|]-?(\d+)$/.exec(last)?.[1].length ?? Infinity;
  return rows.every((row) => (/[,;\t|]-?(\d+)\.\d+$/.exec(row)?.[1].length ?? 0) > own);
}

/** Whether text with no final line break stops inside a row, to judge by the rows before. */
export function stopsInsideRow(name: string, bytes: Uint8Array): boolean {
  if (endsWithLineBreak(bytes)) return false;
  const lines = new TextDecoder().decode(bytes.subarray(-TAIL_BYTES)).split(/\r?\n/).slice(1);
  const last = lines.pop() ?? '';
  if (/\.(jsonl|ndjson|fthypt)$/i.test(name)) return /[^\]}]$/.test(last.trim());
  const rows = lines.slice(-ROWS_COMPARED);
  if (!isDelimitedFileName(name) || rows.length < FEWEST_ROWS_COMPARED) return false;
  const isFooter = rows.every(startsWithDigit) && /^"?[a-z#]/i.test(last);
  if (isFooter) return false;
  if (rows.every((row) => separatorsIn(row) > separatorsIn(last))) return true;
  if (stopsBeforePoint(last, rows)) return true;
  const digits = rows.map(finalDigitsOf);
  const [fewest, most] = [Math.min(...digits), Math.max(...digits)];
  const own = finalDigitsOf(last);
  return fewest === most ? own !== fewest : own < fewest - DIGITS_SPARED;
}
