import { fastestKernels } from './runtime';

/** The decimal marks of a column whose numbers have none, and of a column of text. */
export const NO_POINT = -1;
export const NO_NUMBERS = -2;

/** Every power of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** And those that 64 bits hold. */
const WHOLE_POWERS = BigUint64Array.from(POWERS.subarray(0, 20), BigInt);

/** Text is copied for the kernel in pieces that stay in the processor's cache. */
const PIECE = 1 << 16;
/** So do the numbers, and reach their columns in runs: one at a time, each would miss the cache. */
const HELD = { cells: 1 << 16, fewestRows: 8 };
/** A longer record is left to the caller, since the kernel's memory never shrinks. */
const LONGEST_RECORD = 1 << 22;
/** The kernel reads eight bytes at a time. */
const OVERRUN = 16;
const LINE_FEED = 10;

const [CURSOR_AT, POWERS_AT] = [0, 8];
const WHOLE_POWERS_AT = POWERS_AT + POWERS.byteLength;
const VALUES_AT = WHOLE_POWERS_AT + WHOLE_POWERS.byteLength;

/**
 * Reads runs of plain cells in delimited text, and stops at any other cell. It holds the kernels'
 * memory, so no other kernel may run while it is in use.
 */
export class PlainCells {
  /** How many rows it holds. */
  readonly depth: number;
  /** By column, and then by the row's place among those held. An empty cell is NaN. */
  readonly columns: readonly Float64Array[];
  /** By column, for the cells just read, if any of them had a percent sign. */
  percents: Uint8Array | null = null;
  /** Where `read` stopped, in the bytes that it was given. */
  reached = 0;

  private readonly signs: Uint8Array;
  private readonly cursor: Int32Array;
  private readonly text: Uint8Array;
  private readonly pointsAt: number;
  private readonly percentsAt: number;
  private readonly textAt: number;
  private readonly copied = { bytes: new Uint8Array() as Uint8Array, start: 0, end: 0 };

  /** `points` has the byte of each column's decimal mark. */
  constructor(
    points: readonly number[],
    rowCount: number,
    private readonly delimiter: number,
    private readonly kernels = fastestKernels(),
  ) {
    const width = points.length;
    // Odd, since columns that are a power of two apart would crowd into one part of the cache.
    const depth = Math.min(Math.max(HELD.cells / width, HELD.fewestRows), rowCount) | 1;
    this.depth = depth;
    this.percentsAt = VALUES_AT + 8 * depth * width;
    this.pointsAt = this.percentsAt + width;
    this.textAt = this.pointsAt + width;
    const memory = kernels.reserve(this.textAt + LONGEST_RECORD + OVERRUN);
    new Float64Array(memory, POWERS_AT, POWERS.length).set(POWERS);
    new BigUint64Array(memory, WHOLE_POWERS_AT, WHOLE_POWERS.length).set(WHOLE_POWERS);
    new Int8Array(memory, this.pointsAt, width).set(points);
    this.cursor = new Int32Array(memory, CURSOR_AT, 2);
    this.columns = points.map(
      (_, at) => new Float64Array(memory, VALUES_AT + 8 * depth * at, depth),
    );
    this.signs = new Uint8Array(memory, this.percentsAt, width);
    this.text = new Uint8Array(memory, this.textAt);
  }

  /** Reads from `start` in column `field` towards the record's `end`, and gives the column reached. */
  read(bytes: Uint8Array, start: number, end: number, field: number, place: number): number {
    this.reached = start;
    if (end - start > LONGEST_RECORD) return field;
    const { copied, cursor } = this;
    if (bytes !== copied.bytes || start < copied.start || end > copied.end)
      this.copy(bytes, start, Math.min(Math.max(end, start + PIECE), bytes.length));
    const shift = this.textAt - copied.start;
    cursor[0] = start + shift;
    const column = this.kernels.readCells(
      POWERS_AT,
      this.pointsAt,
      VALUES_AT + 8 * place,
      this.percentsAt,
      CURSOR_AT,
      end + shift,
      field,
      this.columns.length,
      this.depth,
      this.delimiter,
    );
    this.reached = cursor[0] - shift;
    this.percents = cursor[1] ? this.signs : null;
    return column;
  }

  private copy(bytes: Uint8Array, start: number, end: number): void {
    this.text.set(bytes.subarray(start, end));
    this.text[end - start] = LINE_FEED;
    Object.assign(this.copied, { bytes, start, end });
  }
}
