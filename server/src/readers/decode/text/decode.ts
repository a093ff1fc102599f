import { Buffer, isUtf8 } from 'node:buffer';
import { InputError } from '../../../base/errors';

export interface Encoding {
  /** A label of the WHATWG Encoding Standard, or "utf-32le" or "utf-32be". */
  readonly label: string;
  readonly markLength: number;
  /** Nothing in the bytes says which code page it is. */
  readonly guessed: boolean;
}

const MARKS: readonly (readonly [label: string, mark: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Words that head a table of returns, which show a code page to be the right one. */
const TELLING_WORDS: readonly (readonly [label: string, words: RegExp])[] = [
  ['gb18030', /日期|时间|收益|净值|策略|基准|收盘/],
  ['shift_jis', /日付|日時|年月|リターン|損益|戦略|終値/],
  ['big5', /日期|時間|報酬|淨值|策略|收盤/],
  ['euc-kr', /날짜|일자|수익|전략|종가/],
  ['windows-1251', /дата|время|доходност|стратеги|капитал/i],
];

const SNIFFED_BYTES = 4096;
/** Bytes 0x80 to 0x9F of Windows-1252, which Node 20 decodes as control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function decoderFor(label: string): TextDecoder | null {
  try {
    return new TextDecoder(label, { ignoreBOM: true });
  } catch {
    return null;
  }
}

/** In UTF-16 text of digits and Latin letters, every other byte is zero. */
function unmarkedUtf16(head: Uint8Array): string | null {
  if (!head.includes(0)) return null;
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  return zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 8 ? 'utf-16be' : null;
}

/** A few broken bytes among sound accents are damage to UTF-8, and not a code page. */
function isDamagedUtf8(bytes: Uint8Array): boolean {
  const text = asBuffer(bytes).toString('utf8', 0, 1 << 20);
  const broken = text.match(/\uFFFD/g)?.length ?? 0;
  return (text.match(/[\x80-\uFFFC]/g)?.length ?? 0) > 3 * broken;
}

function labelOf(setting: string): string {
  const label = setting.replace(/^cp-?(?=125\d)/i, 'windows-').replace(/^latin-1$/i, 'latin1');
  const decoder = decoderFor(label) ?? decoderFor(label.replace(/^cp932$/i, 'shift_jis'));
  if (decoder) return decoder.encoding;
  throw new InputError(
    `The encoding "${setting}" is not known. Try "utf-8", "windows-1252", "gbk" or "shift_jis".`,
    'encoding',
  );
}

/**
 * What the bytes show wins over the setting, which names a code page: an editor hands over the
 * same file as UTF-8.
 */
export function detectEncoding(bytes: Uint8Array, setting?: string): Encoding {
  const set = setting === undefined ? null : labelOf(setting);
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return { label: marked[0], markLength: marked[1].length, guessed: false };
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const label =
    unmarkedUtf16(head) ??
    (isUtf8(bytes) ? 'utf-8' : set) ??
    (isDamagedUtf8(bytes) ? 'utf-8' : null) ??
    TELLING_WORDS.find(([page, words]) => words.test(decoderFor(page)?.decode(head) ?? ''))?.[0];
  return { label: label ?? 'windows-1252', markLength: 0, guessed: label === undefined };
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const units = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let i = 0; i + 4 <= bytes.length; i += 4) {
    const point = littleEndian ? bytes.readUInt32LE(i) : bytes.readUInt32BE(i);
    length += units.write(
      String.fromCodePoint(point > 0x10ffff ? 0xfffd : point),
      length,
      'utf16le',
    );
  }
  return units.toString('utf16le', 0, length);
}

const DECODED_PIECE = 1 << 24;

/** In pieces, since a file may be longer than the longest string. */
function* decodePieces(bytes: Uint8Array, { label, markLength }: Encoding): Generator<string> {
  const decoder = decoderFor(label);
  for (let start = markLength; start < bytes.length; start += DECODED_PIECE) {
    const piece = asBuffer(bytes.subarray(start, start + DECODED_PIECE));
    if (label === 'windows-1252') {
      yield piece
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
    } else if (decoder) {
      yield decoder.decode(piece, { stream: start + DECODED_PIECE < bytes.length });
    } else {
      yield decodeUtf32(piece, label === 'utf-32le');
    }
  }
}

/** The text without its byte-order mark. `encoding` is the code page, if it is not Unicode. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  return [...decodePieces(bytes, detectEncoding(bytes, encoding))].join('');
}

/** The text as UTF-8 without a byte-order mark, uncopied where it is that already. */
export function toUtf8(bytes: Uint8Array, encoding: Encoding): Buffer {
  if (encoding.label === 'utf-8') return asBuffer(bytes.subarray(encoding.markLength));
  return Buffer.concat(Array.from(decodePieces(bytes, encoding), (piece) => Buffer.from(piece)));
}
