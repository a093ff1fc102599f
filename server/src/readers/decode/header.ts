import { readStamp } from './dates';
import { isBlank, looksNumeric } from './numbers';
import { nameOf } from '../words';
import { isUnit } from '../words/spellings';

/** The top of a grid, without its blank rows. */
export interface Head {
  readonly rowCount: number;
  /** Up to `HEAD_COLUMNS` cells are enough. */
  cells(row: number): readonly string[];
  /** Whether a blank row stood just above this one. */
  followsBlank(row: number): boolean;
}

/** Title rows are those before `first`, header rows those before `body`. */
export interface HeaderRows {
  readonly first: number;
  readonly body: number;
}

const HEAD_ROWS = 120;
export const HEAD_COLUMNS = 40;
const MOST_LEVELS = 12;

type CellType = 'blank' | 'number' | 'date' | 'text';

const SPREADSHEET_ERROR = /^#[A-Z/0]+[!?]$/;

function typeOf(text: string): CellType {
  if (looksNumeric(text) || SPREADSHEET_ERROR.test(text)) return 'number';
  if (isBlank(text)) return 'blank';
  return readStamp(text) ? 'date' : 'text';
}

export function isComment(cells: readonly string[]): boolean {
  return /^(?:#(?!N\/?A|\w+[!?/]|$)|\/\/|```|~~~)/.test(cells[0] ?? '');
}

function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    // A tie goes to the later row, which is the likelier to be data.
    if (best === undefined || counts.get(value)! >= counts.get(best)!) best = value;
  }
  return best;
}

/** The head's rows, set against what each column mostly holds. */
class Layout {
  readonly rows: readonly (readonly string[])[];
  readonly width: number;
  private readonly types: readonly (readonly CellType[])[];
  private readonly numeric: readonly number[];
  private readonly dated: number | undefined;

  constructor(head: Head) {
    this.rows = Array.from({ length: Math.min(head.rowCount, HEAD_ROWS) }, (_, row) =>
      head.cells(row).slice(0, HEAD_COLUMNS),
    );
    this.types = this.rows.map((cells) => cells.map(typeOf));
    const data = this.types.filter((row) => row.includes('number') || row.includes('date'));
    this.width = commonest((data.length > 0 ? data : this.types).map((row) => row.length)) ?? 0;
    const usual = Array.from({ length: this.width }, (_, column) =>
      commonest(data.map((row) => row[column] ?? 'blank').filter((type) => type !== 'blank')),
    );
    const columnsOf = (type: CellType) =>
      usual.flatMap((t, column) => (t === type ? [column] : []));
    this.dated = columnsOf('date')[0];
    // Columns that are blank so far are series that start late.
    this.numeric = usual.flatMap((type, column) => (type === 'number' || !type ? [column] : []));
  }

  private count(row: number, ...types: CellType[]): number {
    return this.numeric.filter((column) => types.includes(this.types[row][column])).length;
  }

  private filled(row: number): number {
    return this.rows[row].filter((cell) => cell !== '').length;
  }

  /** Words or dates stand where the numbers are. */
  isTextual(row: number): boolean {
    return this.count(row, 'text', 'date') > this.count(row, 'number');
  }

  isData(row: number): boolean {
    if (isComment(this.rows[row])) return false;
    if (this.dated !== undefined) return this.types[row][this.dated] === 'date';
    return !this.isTextual(row) && this.count(row, 'number') > 0;
  }

  /** A row such as "Starting capital,10000" above the real header. */
  isDetail(row: number): boolean {
    const isFuller = (other: number) =>
      this.isTextual(other) && !this.isData(other) && this.filled(other) > this.filled(row);
    if (2 * this.rows[row].length <= this.width && this.filled(row) <= 2) return true;
    return (
      this.filled(row) <= 2 &&
      this.rows.slice(row + 1, row + 12).some((_, i) => isFuller(row + 1 + i))
    );
  }

  /** Pandas names the index on a row of its own, below a header of several levels. */
  isIndexName(row: number): boolean {
    const values = this.numeric.filter((column) => column > 0);
    return values.length > 0 && values.every((column) => !this.rows[row][column]);
  }

  /** Numbers that head an undated table: positions 0, 1, 2 as pandas writes them, or parameters. */
  isNumericHeader(row: number): boolean {
    const [cells, next] = [this.rows[row], this.rows[row + 1]];
    if (row > 0 || !next || this.dated !== undefined) return false;
    if (cells[0] === '') return next[0] === '0' || next[0] === '1';
    if (cells.length > 1 && cells.every((cell, i) => cell === String(i))) return true;
    const isParameter = (cell: string) => /^\d+$/.test(cell) && Number(cell) > 1;
    return cells.every(isParameter) && next.every((cell) => Math.abs(Number(cell)) < 1);
  }

  namesColumns(row: number): boolean {
    const names = this.numeric.map((column) => this.rows[row][column]).filter(Boolean);
    return this.isTextual(row) && new Set(names).size === names.length;
  }

  /** A level of an undated header: "window,5,10" over "0,0.1,0.2". */
  hasLabelOverNumber(row: number): boolean {
    return (
      this.numeric[0] === 0 &&
      this.width > 1 &&
      this.types[row][0] === 'text' &&
      this.rows[row].slice(1).every((cell) => /^\d+(?:\.\d{1,3})?$/.test(cell))
    );
  }

  isLevel(row: number): boolean {
    const filled = this.filled(row);
    return filled > 1 || (filled === 1 && this.rows[row][0] === '');
  }

  get hasData(): boolean {
    return this.dated !== undefined || this.types.some((row) => row.includes('number'));
  }

  /** All of the row's cells are needed to name the columns. */
  isFull(row: number): boolean {
    return this.filled(row) >= this.width - 1;
  }
}

function firstDataRow(layout: Layout): number {
  const { rows } = layout;
  if (!layout.hasData) return rows.findIndex((cells) => cells.length === layout.width) + 1;
  const found = rows.findIndex(
    (_, row) =>
      layout.isData(row) &&
      !layout.isDetail(row) &&
      !layout.isNumericHeader(row) &&
      !layout.hasLabelOverNumber(row),
  );
  if (found < 0) return Math.min(1, rows.length);
  // Rows of numbers just below a finished header are data, whatever is wrong with their dates.
  let row = found;
  while (row > 0 && !layout.isTextual(row - 1) && !layout.isIndexName(row - 1)) row--;
  return row > 0 && layout.namesColumns(row - 1) && namesDates(rows[row - 1]) ? row : found;
}

function namesDates(cells: readonly string[]): boolean {
  return cells[0] === '' || cells.some((cell) => nameOf(cell).has('time'));
}

export function findHeader(head: Head): HeaderRows {
  const layout = new Layout(head);
  const { rows, width } = layout;
  const body = firstDataRow(layout);
  const isTitle = (row: number) =>
    width > 1 && !layout.isLevel(row) && !(rows[row].length === width - 1 && layout.isTextual(row));

  // Comments, and pandas' name for the index, may stand between the header and the data.
  let last = body - 1;
  while (last > 0 && isTitle(last) && (isComment(rows[last]) || layout.isIndexName(last))) last--;
  if (last < 0 || isTitle(last)) return { first: body, body };

  const hasIndexName = last < body - 1 && !isComment(rows[body - 1]);
  const joinsHeader = (row: number) =>
    layout.isLevel(row) &&
    !head.followsBlank(row + 1) &&
    !isComment(rows[row]) &&
    (hasIndexName ||
      !layout.namesColumns(last) ||
      isUnits(rows[last]) ||
      (width > 2 && layout.isFull(row)));
  let first = last;
  while (first > 0 && last - first < MOST_LEVELS && layout.hasData && joinsHeader(first - 1))
    first--;
  return { first, body };
}

function isUnits(cells: readonly string[]): boolean {
  return cells.every((cell) => isUnit(cell));
}

/** Merged cells, and pandas' sparse headers, name a group only above its first column. */
function fillGroups(cells: readonly string[]): string[] {
  let group = '';
  return cells.map((cell, column) => (column === 0 ? cell : (group = cell || group)));
}

export interface ColumnNames {
  readonly name: string;
  readonly header: readonly string[];
  /** The header row that an editor should mark. */
  readonly level: number;
}

/** Names from as few header levels as tell the columns apart. */
export function nameColumns(levels: readonly (readonly string[])[], width: number): ColumnNames[] {
  const padded = levels.map((cells) => Array.from({ length: width }, (_, i) => cells[i] ?? ''));
  const naming = padded
    .map((cells, level) => ({ cells, level }))
    .filter(({ cells, level }) => level === 0 || (cells.slice(1).some(Boolean) && !isUnits(cells)));
  const lowest = naming.at(-1);
  const named = lowest?.cells.slice(1).filter(Boolean) ?? [];
  const suffices =
    naming.length <= 1 ||
    (new Set(named).size === named.length && named.length > 1 && !named.every(looksNumeric));

  const grouped = naming.map(({ cells }) => (cells === lowest?.cells ? cells : fillGroups(cells)));
  const varying = grouped.filter((cells) => new Set(cells.slice(1)).size > 1);
  const fixed = grouped.filter((cells, level) => level === 0 || looksNumeric(cells[1]));
  const parts = suffices ? grouped.slice(-1) : varying.length > 0 ? varying : fixed;
  const partOf = (cells: readonly string[], column: number) =>
    naming.length > 1 && cells[0] && looksNumeric(cells[column])
      ? `${cells[0]}=${cells[column]}`
      : cells[column];

  return Array.from({ length: width }, (_, column) => {
    const header = padded.map((cells) => cells[column]);
    // Above the first column stand the names of the levels, and below them its own.
    const name =
      column === 0
        ? (header.findLast(
            (cell) => cell && (header.length === 1 || nameOf(cell).has('time') || !isUnit(cell)),
          ) ?? '')
        : parts
            .map((cells) => partOf(cells, column))
            .filter(Boolean)
            .join('/');
    return { name: name.replace(/[\r\n]+/g, ' '), header, level: lowest?.level ?? 0 };
  });
}
