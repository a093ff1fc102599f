import { counted, listNames } from '../../base/format';
import type { Problem } from '../backtest';
import { parseNumber } from '../decode/numbers';
import { Mark, spreadRows, type Table } from '../decode/table';
import { doubt, quoted } from '../support/problems';
import { currencyOf } from '../words/spellings';
import type { Field, Fields } from './field';

// What can be wrong with the cells of any table, whatever its rows are.

const SAMPLE_ROWS = 2000;
const TOO_LONG = 'Its values are left out, since they may be under the wrong names.';
const TOO_SHORT = 'The cells that it lacks are taken to be the last ones.';
const AMOUNT = /[\d\s.,'’_()+\-−–]+/g;

/** `fault` follows the cell's text. */
export function badCell(field: Field, row: number, fault: string): Problem {
  const text = field.text(row);
  const message = `${text ? quoted(text) : 'A blank cell'} ${fault}`;
  return { code: 'bad-cell', message, range: field.range(row) };
}

export function raggedRow(table: Table, row: number): Problem {
  const [count, width] = [table.raggedRows.get(row)!, table.columns.length];
  const message = `This row has ${counted(count, 'cell')} where the table has ${width}. ${count > width ? TOO_LONG : TOO_SHORT}`;
  return { code: 'bad-cell', message, range: table.cellRange(row, Math.min(count - 1, width)) };
}

/** Asks about numbers that could have either decimal mark. Once, since one setting settles every column. */
export function decimalDoubt(fields: Fields): Problem | undefined {
  const field = fields.find(({ column }) => column.doubtfulNumber !== undefined);
  if (!field) return undefined;
  const { numbers, doubtfulNumber: text = '' } = field.column;
  const row = numbers.findIndex((_, i) => field.text(i) === text);
  const marks: ('.' | ',')[] = numbers[row] === parseNumber(text, '.') ? ['.', ','] : [',', '.'];
  const [taken, other] = marks.map((mark) => parseNumber(text, mark));
  const message = `The decimal mark may be a point or a comma: ${quoted(text)} was read as ${taken}, but could be ${other}. Set "decimal".`;
  return doubt(message, field.range(row), ...marks.map((decimal) => ({ decimal })));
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
