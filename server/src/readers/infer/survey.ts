import type { ReadOptions, TableRequest } from '../backtest';
import { calendarDay, monthEnd } from '../decode/dates';
import type { Table } from '../decode/table';
import { distinct, lowerMedian, stepsOf } from '../support/arrays';
import { TRIALS } from '../thresholds/records';
import { type Name, nameOf, type Tag } from '../words';
import { type Dates, datesWithTimes } from './dates';
import { Field, type Fields, tagged } from './field';

/** A table's dates, and the fields that they were read from. */
export interface Clock extends Dates {
  readonly fields: Fields;
}

const MINUTE = 60_000;
const SAMPLE_ROWS = 20_000;

/** What every reading of one table starts from. */
export class Survey {
  readonly fields: Fields;
  readonly options: ReadOptions;
  /** Without its extension. */
  readonly fileName: Name;

  constructor(
    readonly table: Table,
    readonly request: TableRequest,
  ) {
    this.options = request.options;
    this.fields = table.columns.map((column) => new Field(this, column));
    this.fileName = nameOf(request.name.replace(/(?:\.[a-z]+)+$/i, ''));
  }

  /** 0, 1, 2, … */
  get rows(): number[] {
    return Array.from({ length: this.table.rowCount }, (_, row) => row);
  }

  /** The fields whose names have one of the tags. */
  tagged(...tags: readonly Tag[]): Field[] {
    return this.fields.filter(tagged(...tags));
  }

  /** The first field whose name has `tag`, and says nothing else but what `besides` allows. */
  named(tag: Tag, ...besides: readonly Tag[]): Field | undefined {
    return this.fields.find(({ name }) => name.is(tag, ...besides));
  }
}

function clockInParts(survey: Survey): Clock | null {
  const [year, month, day] = (['year', 'month', 'day'] as const).map((part) => survey.named(part));
  if (!year || !month) return null;
  const toTime = day ? calendarDay : monthEnd;
  const instants = year.values.map((y, row) => toTime(y, month.values[row], day?.values[row] ?? 0));
  if (instants.every(Number.isNaN)) return null;
  return {
    instants,
    local: instants,
    problems: [],
    fields: day ? [year, month, day] : [year, month],
  };
}

/** The first column of full dates, whatever they are the dates of, or else years and the like. */
export function clockOf(survey: Survey): Clock | null {
  const { table, fields, options } = survey;
  const firstOf = (some: Fields): Clock | null => {
    for (const field of some) {
      const isNamed = field.title === '' || field.name.has('time');
      const timed = isNamed && datesWithTimes(table, field.column, options);
      if (timed) return { ...timed, fields: [field, fields[field.column.index + 1]] };
      if (field.dates) return { ...field.dates, fields: [field] };
    }
    return null;
  };
  const parts = fields.filter(({ name }) => name.words.length === 1 && name.has('datePart'));
  return (
    firstOf(fields.filter((field) => !parts.includes(field))) ??
    firstOf(parts.filter(({ isText }) => isText)) ??
    clockInParts(survey) ??
    firstOf(parts)
  );
}

/** The column of dates that the rows follow, if they come at even steps. A log's times do not. */
export function calendarOf({ fields }: Survey): Field | undefined {
  return fields.find((field, index) => {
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
