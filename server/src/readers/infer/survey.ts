import type { ReadOptions, TableRequest } from '../backtest';
import { type Places, type StoredColumn, tableFromColumns } from '../decode/grid';
import type { Table } from '../decode/table';
import { distinct, lowerMedian, stepsOf } from '../support/arrays';
import { TRIALS } from '../thresholds/records';
import { type Name, nameOf, type Tag } from '../words';
import { Field, type Fields, kindsIn, named, tagged } from './field';

const MINUTE = 60_000;
const SAMPLE_ROWS = 20_000;

/** What every reading of one table starts from. */
export class Survey {
  readonly fields: Fields;
  readonly numeric: Fields;
  readonly options: ReadOptions;
  /** Without its extension. */
  readonly fileName: Name;

  constructor(
    readonly table: Table,
    readonly request: TableRequest,
  ) {
    this.options = request.options;
    this.fields = table.columns.map((column) => new Field(this, column));
    this.numeric = this.fields.filter(({ isNumeric }) => isNumeric);
    this.fileName = nameOf(request.name.replace(/(?:\.[a-z]+)+$/i, ''));
  }

  /** 0, 1, 2, … */
  get rows(): number[] {
    return Array.from({ length: this.table.rowCount }, (_, row) => row);
  }

  /** The column of dates that the rows follow, if they come at even steps. A log's times do not. */
  get calendar(): Field | undefined {
    return this.fields.find((field, index) => {
      const { name } = field;
      const isAxis = index === 0 ? !name.has('begin', 'finish') : name.is('time', 'trade');
      if (!isAxis || name.has('stretch') || !field.dates) return false;
      const times = field.dates.local.subarray(0, SAMPLE_ROWS).filter(Number.isFinite);
      const steps = stepsOf(distinct(times));
      const usual = lowerMedian(steps);
      const even = steps.filter((step) => Math.abs(step / usual - 1) < TRIALS.unevenness);
      return steps.length > 1 && usual % MINUTE === 0 && 2 * even.length > steps.length;
    });
  }

  /** In a short table without dates, the columns of text, if together they name each row. */
  get namers(): Fields {
    const texts = this.fields.filter(({ isText, name }) => isText && !name.has('time'));
    if (this.table.rowCount > TRIALS.mostStatistics || this.fields.some((one) => one.dates))
      return [];
    return kindsIn(texts, this.rows) === this.table.rowCount ? texts : [];
  }

  /** The fields whose names have one of the tags. */
  tagged(...tags: readonly Tag[]): Field[] {
    return this.fields.filter(tagged(...tags));
  }

  /** The first field whose name has `tag`, and says nothing else but what `besides` allows. */
  named(tag: Tag, ...besides: readonly Tag[]): Field | undefined {
    return this.fields.find(named(tag, ...besides));
  }

  /** Of the same table, with some parts changed. */
  with(changes: Partial<Table>): Survey {
    return new Survey({ ...this.table, ...changes }, this.request);
  }

  /** Of the same cells in other rows and columns. `places` leads back to where they were. */
  rearranged(columns: readonly StoredColumn[], places: Places, ...more: string[]): Survey {
    const { format, preamble, problems, notes } = this.table;
    const table = tableFromColumns(format, columns, this.options, places);
    return new Survey({ ...table, preamble, problems, notes: [...notes, ...more] }, this.request);
  }
}
