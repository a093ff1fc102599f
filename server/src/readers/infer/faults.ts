import { counted, listNames } from '../../base/format';
import type { Problem } from '../backtest';
import { parseNumber } from '../decode/numbers';
import { Mark, spreadRows, type Table } from '../decode/table';
import { quoted } from '../support/problems';
import { currencyOf } from '../words/spellings';
import type { Field, Fields } from './field';

// What can be wrong with the cells of any table, whatever its rows are.

const SAMPLE_ROWS = 2000;
const AMOUNT = /[\d\s.,'’_()+\-−–]+/g;

/** `fault` follows the cell's text. */
export function badCell(field: Field, row: number, fault: string): Problem {
  const text = field.text(row);
  const message = `${text ? quoted(text) : 'A blank cell'} ${fault}`;
  return { code: 'bad-cell', message, range: field.range(row) };
}

export function raggedRow(table: Table, row: number): Problem {
  const [count, width] = [table.raggedRows.get(row)!, table.columns.length];
  const message =
    `This row has ${counted(count, 'cell')} where the table has ${width}. ` +
    (count > width
      ? 'Its values are left out, since they may be under the wrong names.'
      : 'The cells that it lacks are taken to be the last ones.');
  return { code: 'bad-cell', message, range: table.cellRange(row, Math.min(count - 1, width)) };
}

export function doubt(message: string, range: Problem['range'], settings?: Problem['settings']) {
  return { code: 'ambiguous-reading', message, range, settings } satisfies Problem;
}

/** Asks about numbers that could have either decimal mark. Once, since one setting settles every column. */
export function decimalDoubts(fields: Fields): Problem[] {
  const field = fields.find(({ column }) => column.doubtfulNumber !== undefined);
  if (!field) return [];
  const { numbers, doubtfulNumber: text = '' } = field.column;
  const row = numbers.findIndex((_, i) => field.text(i) === text);
  const marks = (['.', ','] as const).slice();
  if (numbers[row] !== parseNumber(text, '.')) marks.reverse();
  const [taken, other] = marks.map((mark) => parseNumber(text, mark));
  const message = `The decimal mark may be a point or a comma: ${quoted(text)} was read as ${taken}, but could be ${other}. Set "decimal".`;
  const settings = marks.map((decimal) => ({ decimal }));
  return [doubt(message, field.range(row < 0 ? undefined : row), settings)];
}

/** Says so if the amounts are in several currencies, by their own signs or by the codes in `stated`. */
export function mixedCurrencies(field: Field, stated?: Field): string | null {
  const { marks } = field.column;
  const codes =
    stated?.sample.filter(Boolean) ??
    spreadRows(marks?.length ?? 0, SAMPLE_ROWS)
      .filter((row) => marks![row] === Mark.Currency)
      .map((row) => field.text(row).replace(AMOUNT, '').toUpperCase());
  const currencies = [...new Set(codes.map(currencyOf))];
  if (currencies.length < 2) return null;
  return `${field.title} mixes currencies (${listNames(currencies)}), so its amounts cannot be compared.`;
}
