import { remembered } from '../../../base/collections';
import type { Kind, Range, TextLayout } from '../../backtest';
import { uniqueNamer } from '../../build/finish';
import type { Column } from '../../decode/table';
import type { Field, Fields } from '../field';
import { type Frame, type Group, KEY_SEPARATOR as separator, keyPrefix } from './frame';

/** Unique names for the columns, and from them the names and places of the `chosen` series. */
export function namingOf({ survey: { table }, fields, key }: Frame, chosen: Fields, kind: Kind) {
  const sole = chosen.length === 1 ? chosen[0].column : undefined;
  const fallback = (column: Column) =>
    column !== sole ? `column ${column.index + 1}` : kind === 'percent' ? 'returns' : kind;
  const unique = uniqueNamer();
  const names = new Map(
    fields.map(({ column }) => [column, unique(column.name || fallback(column))]),
  );
  const labelRanges = new Map<Group, Range>();
  const firstRowOf = ({ rows }: Group) => rows.filter((row) => row >= 0).sort()[0];

  /** Of a column, or of one series in it. The series of a long table's only column go by their labels. */
  const placeOf = (field: Field, group?: Group) => {
    const name = names.get(field.column)!;
    if (!group || key.length === 0) return { name, range: field.range() };
    const range = remembered(labelRanges, group, () => key.at(-1)!.range(firstRowOf(group)));
    return { name: field.column === sole ? group.label : name + separator + group.label, range };
  };
  const leftOut = (field: Field, reason: string, values: Float64Array | null, group?: Group) =>
    ({ ...placeOf(field, group), role: 'auxiliary', reason, values }) as const;
  if (table.delimiter === null) return { placeOf, leftOut, layout: null };
  const isLong = key.length > 0;
  const labels = { fields: key.map(({ column }) => column.index), prefixes: key.map(keyPrefix) };
  const layout: TextLayout = {
    delimiter: table.delimiter,
    firstLine: (isLong ? table.cellRange(0, 0) : table.headerRange(0)).start.line,
    lastLine: table.cellRange(table.rowCount - 1, 0).end.line,
    fields: table.columns.map(
      (one) => ((!isLong || one.type === 'number') && names.get(one)) || null,
    ),
    ...(isLong && { key: { ...labels, separator, qualified: !sole } }),
  };
  return { placeOf, leftOut, layout };
}
