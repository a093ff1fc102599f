import { Buffer } from 'node:buffer';
import { InputError } from '../../../base/errors';
import type { ByteSource } from '../../backtest';

/** Small enough to stay in the processor's cache while it is parsed. */
const READ_AHEAD = 1 << 18;
const SMALLEST_READ = 1 << 12;

export function readFully(source: ByteSource, buffer: Uint8Array, position: number): void {
  for (let filled = 0; filled < buffer.length;) {
    const count = source.read(buffer.subarray(filled), position + filled);
    if (!(count > 0)) throw new InputError('The file became shorter while it was being read.');
    filled += count;
  }
}

/** UTF-8 text, of which `bytes` holds either all or the part last asked for. */
export class TextWindow {
  bytes: Buffer;
  /** The position in the text of `bytes[0]`. */
  offset = 0;
  private storage: Buffer;

  private constructor(
    bytes: Buffer,
    readonly size: number,
    private readonly source?: ByteSource,
  ) {
    this.bytes = this.storage = bytes;
  }

  static of(bytes: Buffer): TextWindow {
    return new TextWindow(bytes, bytes.length);
  }

  /** `skip` is the length of a byte-order mark. */
  static over(source: ByteSource, skip: number): TextWindow {
    const size = source.size - skip;
    const read = (buffer: Uint8Array, position: number) => source.read(buffer, position + skip);
    return new TextWindow(Buffer.alloc(0), size, { size, read });
  }

  get isWhole(): boolean {
    return this.source === undefined;
  }

  /** Brings the text from `start` to `end` into `bytes`, and gives the index of `start` there. */
  show(start: number, end: number): number {
    const shownEnd = this.offset + this.bytes.length;
    if (!this.source || (start >= this.offset && end <= shownEnd)) return start - this.offset;

    const isOnward = start >= this.offset && start <= shownEnd + 2;
    const wanted = Math.max(end - start, isOnward ? READ_AHEAD : SMALLEST_READ);
    const length = Math.min(wanted, this.size - start);
    if (this.storage.length < length) this.storage = Buffer.allocUnsafeSlow(length);
    this.bytes = this.storage.subarray(0, length);
    this.offset = start;
    readFully(this.source, this.bytes, start);
    return 0;
  }
}
