import { Mark } from './table';

export type DecimalMark = '.' | ',';

export interface CellNumber {
  /** NaN unless the cell holds a finite number. */
  readonly value: number;
  readonly mark: Mark;
}

const BLANK: CellNumber = { value: NaN, mark: Mark.None };
const TEXT: CellNumber = { value: NaN, mark: Mark.Text };
const INFINITE: CellNumber = { value: NaN, mark: Mark.Infinite };

/** Longer cells are text, whatever they hold, which also bounds the patterns' work. */
const LONGEST_NUMBER = 400;

const NOT_AVAILABLE =
  /^(?:|[-+]?nan|n\.?\/?a\.?|#n\/?a(?: n\/a)?|#nv|<na>|nat|null|none|nil|missing|undefined|\\n|[-–—.?]|--+)$/i;
const INFINITY = /^[-+−]?(?:inf(?:inity)?|∞)$/i;
const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const DIGIT = /[\d０-９]/;
/** As in a date or a time, and in no number. */
const JOINED_DIGITS = /\d[-/:]\d/;
const CURRENCY =
  /(?:US|[ACRS]|HK|NZ)?\$|[¢£¥₠-₿฿]|(?<![a-z])(?:USD[TC]?|EUR|GBP|JPY|CHF|CAD|AUD|CNY|RMB|HKD|INR|BRL|RUB|SEK|NOK|DKK|PLN|KRW|BTC|kr\.?|zł|Kč|руб\.?|元|円)(?![a-z])/i;
/** A number with its error or its stars, "1.2 ± 0.3" or "1.2**", or as numpy prints one. */
const DRESSED = /^([^±*]*[\d%] ?)(?:(?:±|\+\/-) ?[\d.,]+%?|\*{1,3})$|^np\.float\d+\(([^()]+)\)$/;
const DIGITS = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[, '’_]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d{1,4}))?$/i,
  ',': /^(\d*|[1-9]\d{0,2}(?:[. '’_]\d{3})+)(?:,(\d*))?(?:e([-+]?\d{1,4}))?$/i,
};

/** Empty, or one of the spellings of "not available". */
export function isBlank(text: string): boolean {
  return NOT_AVAILABLE.test(text.trim());
}

function finite(value: number, mark: Mark): CellNumber {
  return Number.isFinite(value) ? { value, mark } : INFINITE;
}

/** Splits off a sign in front, a minus behind, or an accountant's brackets. */
function withoutSign(text: string): [digits: string, negative: boolean] {
  if (text.startsWith('(') && text.endsWith(')')) return [text.slice(1, -1), true];
  if (text.startsWith('-')) return [text.slice(1), true];
  if (text.endsWith('-')) return [text.slice(0, -1), true];
  return [text.startsWith('+') ? text.slice(1) : text, false];
}

/** A trimmed cell as people and spreadsheets write numbers. */
export function readNumber(text: string, decimal: DecimalMark): CellNumber {
  if (text.length > LONGEST_NUMBER) return TEXT;
  if (decimal === '.' && PLAIN.test(text)) return finite(Number(text), Mark.None);
  if (JOINED_DIGITS.test(text)) return TEXT;
  if (NOT_AVAILABLE.test(text)) return BLANK;
  if (INFINITY.test(text)) return INFINITE;

  if (!DIGIT.test(text)) return TEXT;

  const [, estimate, wrapped] = DRESSED.exec(text) ?? [];
  if (estimate ?? wrapped) return readNumber((estimate ?? wrapped).trim(), decimal);

  // Compatibility form turns full-width digits and no-break spaces into plain ones.
  const signed = text.normalize('NFKC').replace(/[−–‒]/g, '-');
  const percent = signed.includes('%');
  const bare = percent ? signed.replace('%', '') : signed.replace(CURRENCY, '');
  const [digits, negative] = withoutSign(bare.trim());
  const [, whole = '', fraction = '', exponent = '0'] = DIGITS[decimal].exec(digits.trim()) ?? [];
  if (whole === '' && fraction === '') return TEXT;

  // Moving the exponent, not dividing, makes "1.1%" the very same double as "0.011".
  const power = Number(exponent) - (percent ? 2 : 0);
  const size = Number(`${whole.replace(/\D/g, '')}.${fraction}e${power}`);
  const mark = percent ? Mark.Percent : bare === signed ? Mark.None : Mark.Currency;
  return finite(negative ? -size : size, mark);
}

/** NaN when the text is no finite number. "12%" is 0.12. */
export function parseNumber(text: string, decimal: DecimalMark = '.'): number {
  return readNumber(text.trim(), decimal).value;
}

/** Whether the text is a number with either decimal mark. */
export function looksNumeric(text: string): boolean {
  if (text.length <= LONGEST_NUMBER && PLAIN.test(text)) return true;
  if (!DIGIT.test(text)) return INFINITY.test(text);
  if (JOINED_DIGITS.test(text)) return false;
  const isNumber = ({ value, mark }: CellNumber) => !Number.isNaN(value) || mark === Mark.Infinite;
  return isNumber(readNumber(text, '.')) || isNumber(readNumber(text, ','));
}

/** A column while it is being read. */
export interface Cells {
  readonly numbers: Float64Array;
  marks: Uint8Array | null;
}

export function setMark(cells: Cells, row: number, mark: Mark): void {
  if (mark !== Mark.None) (cells.marks ??= new Uint8Array(cells.numbers.length))[row] = mark;
}

export function setCell(cells: Cells, row: number, { value, mark }: CellNumber): void {
  cells.numbers[row] = value;
  setMark(cells, row, mark);
}
