import type { Problem } from '../backtest';
import { readDailyProfits, type Trade } from '../build/trades';
import { type Sheet, textOfCell } from '../decode/containers/sheet';
import { parseDate } from '../decode/dates';
import type { Cell } from '../decode/grid';
import { parseNumber } from '../decode/numbers';
import { withoutExtension } from '../file-names';
import type { Format } from './format';
import { testedSpan } from './metatrader-5';

/** Columns of the table of orders. Its headings are translated, but its order and its types are not. */
const [NUMBER, TIME, TYPE, PROFIT, BALANCE] = [0, 1, 2, 8, 9];

function isFirstOrder(cells: readonly Cell[]): boolean {
  return cells[NUMBER] === '1' && /^(buy|sell)\b/.test(textOfCell(cells[TYPE]));
}

/** The bars that the test had, which can be far fewer than the dates that were asked for. */
function modelledSpan([settings]: readonly Sheet[]): [number, number] | undefined {
  const text = settings.rows.flat().map(textOfCell).join('|');
  const [, from, to] = /([\d.]{10} [\d:]{5}) - ([\d.]{10} [\d:]{5})/.exec(text) ?? [];
  return from ? [parseDate(from), parseDate(to)] : undefined;
}

/** The tester's report, a web page. Only the rows that close an order have a profit, which is after costs. */
export const metaTrader4: Format = {
  signs: [/<title>\s*Strategy Tester/i],
  workbook({ sheets, title }, { name: file, options }) {
    const sheet = sheets.find(
      ({ rows }) => rows[0].length === BALANCE + 1 && isFirstOrder(rows[1] ?? []),
    );
    if (!sheet) return null;
    const trades: Trade[] = [];
    const problems: Problem[] = [];
    let capital: number | undefined;
    sheet.rows.forEach((cells, row) => {
      if (row === 0 || !textOfCell(cells[PROFIT])) return;
      const time = parseDate(textOfCell(cells[TIME]));
      const profit = parseNumber(textOfCell(cells[PROFIT]));
      if (Number.isNaN(time + profit)) {
        const message = 'This trade is left out: its time or its profit cannot be read.';
        const range = sheet.rangeOf(row, Number.isNaN(time) ? TIME : PROFIT);
        problems.push({ code: 'bad-cell', message, range });
        return;
      }
      capital ??= Math.round(100 * (parseNumber(textOfCell(cells[BALANCE])) - profit)) / 100;
      trades.push({ time, profit });
    });
    const account = {
      name: /Strategy Tester: (.+)/.exec(title)?.[1].trim() ?? withoutExtension(file),
      range: sheet.rangeOf(0, BALANCE),
      capital: capital || null,
      trades,
      span: modelledSpan(sheets) ?? testedSpan(sheets),
    };
    return readDailyProfits({ format: 'MetaTrader 4 tester report', problems }, [account], options);
  },
};
