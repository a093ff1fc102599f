import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { DISK } from '../host/disk';

const CHUNK_BYTES = 1 << 16;
const NEWLINE = 10;

function lineBytes(descriptor: number, line: number): Buffer {
  const parts: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let linesToSkip = line;
  for (let length; (length = readSync(descriptor, chunk)) > 0;) {
    const bytes = chunk.subarray(0, length);
    let start = 0;
    let end = bytes.indexOf(NEWLINE);
    for (; linesToSkip > 0 && end >= 0; linesToSkip--)
      end = bytes.indexOf(NEWLINE, (start = end + 1));
    if (linesToSkip > 0) continue;
    parts.push(Buffer.from(bytes.subarray(start, end < 0 ? length : end)));
    if (end >= 0) break;
  }
  return Buffer.concat(parts);
}

/** One line of a UTF-8 file, read no further than needed. Null for other encodings and binary files. */
export function readLine(file: string, line: number): string | null {
  if (DISK.stat(file)?.type !== 'file') return null;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const bytes = lineBytes(descriptor, line);
    if (!isUtf8(bytes)) return null;
    const text = bytes.toString().replace(/^\ufeff|\r$/g, '');
    return text === '' || /[\0\r]/.test(text) ? null : text;
  } catch {
    return null;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
