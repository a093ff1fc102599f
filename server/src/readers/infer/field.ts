import { listNames } from '../../base/format';
import type { Range, ReadOptions } from '../backtest';
import { type Column, Mark, spreadRows, type Table } from '../decode/table';
import { type Profile, profileOf, typicalSize } from '../support/profile';
import { nameOf, type Name, type Tag } from '../words';
import { type Dates, datesOf } from './dates';
import { type Shape, shapeOf } from './shape';

const SAMPLE_ROWS = 200;
const MOST_LABELS = 30;
const LONGEST_LABEL = 100;

export type Fields = readonly Field[];

/** A column, with what its name and its cells show. Each figure is worked out when first asked for. */
export class Field {
  /** The column's name as it is written. */
  readonly title: string;
  readonly isNumeric: boolean;
  readonly isText: boolean;
  private known: { shape?: Shape; size?: number; sample?: string[]; dates?: Dates | null } = {};

  constructor(
    readonly source: { readonly table: Table; readonly options: ReadOptions },
    readonly column: Column,
    readonly values = column.numbers,
    readonly name = nameOf(column.name),
  ) {
    this.title = column.name;
    this.isNumeric = column.type === 'number';
    this.isText = column.type === 'text';
  }

  get profile(): Profile {
    return profileOf(this.values);
  }

  get shape(): Shape {
    return (this.known.shape ??= shapeOf(this.values));
  }

  /** The typical size of a value. */
  get size(): number {
    return (this.known.size ??= typicalSize(this.values));
  }

  /** The text of rows spread over the table. */
  get sample(): readonly string[] {
    const rows = () => spreadRows(this.source.table.rowCount, SAMPLE_ROWS);
    return (this.known.sample ??= rows().map((row) => this.text(row)));
  }

  /** The share of the sample that is distinct: 1 for names and times, little for parameters. */
  get variety(): number {
    return new Set(this.sample).size / Math.max(1, this.sample.length);
  }

  /** What some of the distinct cells of a column of text say. Prose says nothing. */
  get labels(): Name[] {
    const texts = this.isText ? [...new Set(this.sample)].filter(Boolean) : [];
    const some = spreadRows(texts.length, MOST_LABELS).map((i) => texts[i]);
    return some.map((text) => nameOf(text.length > LONGEST_LABEL ? '' : text));
  }

  get dates(): Dates | null {
    const [{ known }, { table, options }] = [this, this.source];
    if (known.dates === undefined) known.dates = datesOf(table, this.column, options.date_order);
    return known.dates;
  }

  text(row: number): string {
    return this.source.table.text(row, this.column.index);
  }

  /** Of a cell, or else of the header. */
  range(row = -1): Range {
    const { table } = this.source;
    return row < 0 ? table.headerRange(this.column.index) : table.cellRange(row, this.column.index);
  }

  /** Whether most of its numbers have the sign. With a percent sign they are fractions already. */
  isMarked(sign: 'Percent' | 'Currency'): boolean {
    const { marks, numbers } = this.column;
    const vote = (row: number) => (!numbers[row] ? 0 : marks![row] === Mark[sign] ? 1 : -1);
    return marks !== null && marks.reduce((lead, _, row) => lead + vote(row), 0) > 0;
  }

  /** In its place, with other numbers. */
  with(numbers: Float64Array, title = this.title): Field {
    return new Field(this.source, { ...this.column, name: title, numbers });
  }
}

/** A test for fields whose names have one of the tags. */
export function tagged(...tags: Tag[]) {
  return ({ name }: Field) => name.has(...tags);
}

/** A test for fields whose names have `tag`, and say nothing else but what `besides` allows. */
export function named(tag: Tag, ...besides: Tag[]) {
  return ({ name }: Field) => name.is(tag, ...besides);
}

/** Gives the same text for rows that agree in the fields. */
export function keyIn(fields: readonly (Field | undefined)[]): (row: number) => string {
  return (row) => fields.map((field) => field?.text(row)).join('\n');
}

/** How many sorts of row the fields tell apart. */
export function kindsIn(fields: readonly (Field | undefined)[], rows: ArrayLike<number>): number {
  return new Set(Array.from(rows, keyIn(fields))).size;
}

export function listFields(fields: Fields): string {
  return listNames(fields.map(({ title }) => title || 'the unnamed column'));
}
