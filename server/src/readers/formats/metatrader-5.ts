import { DAY } from '../../base/time';
import type { Problem, Reading, TableRequest } from '../backtest';
import { textOfCell, valueBeside, type Sheet, type Workbook } from '../decode/containers/sheet';
import type { Cell } from '../decode/grid';
import { parseDate } from '../decode/dates';
import { parseNumber } from '../decode/numbers';
import { NO_TRADES, readDailyProfits, type Trade } from '../build/trades';
import { withoutExtension } from '../file-names';
import { nameOf } from '../words';
import { type Format, reporter } from './format';

const report = reporter(
  'MetaTrader',
  'MetaTrader works from the equity of each bar, which is not in the report, by a formula that it does not publish.',
);

/** Columns of the table of deals. Its headings are translated, but its order and its types are not. */
const [TIME, TYPE, DIRECTION, USUAL_BALANCE] = [0, 3, 4, 11];
const TRANSFER = /^(balance|credit|bonus)$/;
const TRANSFERS =
  'Deposits and withdrawals are not profit. Later profits are scaled to the first deposit, so each return is on the money then in the account.';

const timeOf = (cells: readonly Cell[]) => parseDate(textOfCell(cells[TIME]));

export const metaTrader5: Format = {
  signs: [/content="(strategy tester|client terminal)"/i],
  workbook: readReport,
};

/** The report of one test, as HTML or as a workbook. Returns come from the balance after each deal. */
function readReport({ sheets }: Workbook, { name: file, options }: TableRequest): Reading | null {
  for (const sheet of sheets) {
    const deposit = sheet.rows.findIndex(
      (cells) =>
        cells[TYPE] === 'balance' && !textOfCell(cells[DIRECTION]) && cells.length > USUAL_BALANCE,
    );
    if (deposit < 1 || Number.isNaN(timeOf(sheet.rows[deposit]))) continue;
    // Only the comment follows the balance. Some accounts have a column of fees before it.
    const headings = sheet.rows[deposit - 1];
    const column = headings.includes('Balance')
      ? headings.indexOf('Balance')
      : Math.max(USUAL_BALANCE, headings.findLastIndex(textOfCell) - 1);
    const expert = valueBeside(sheets, /^(expert|советник):$/i);
    const name = expert?.text ?? withoutExtension(file);
    const range = expert?.range ?? sheet.rangeOf(deposit - 1, column);
    const { capital, trades, problems, notes } = readDeals(sheet, deposit, column);
    const source = {
      format: 'MetaTrader 5 tester report',
      problems,
      notes,
      reported: reportedIn(sheets, name),
    };
    return readDailyProfits(
      source,
      [{ name, range, capital, trades, span: testedSpan(sheets) }],
      options,
    );
  }
  const isReport = sheets[0]?.rows[0].includes('Strategy Tester Report');
  return isReport ? NO_TRADES : null;
}

/** Changes of the balance, unlike the column of profits, include commission and swap. */
function readDeals({ rows, rangeOf }: Sheet, deposit: number, column: number) {
  const balanceAt = (row: number) => parseNumber(textOfCell(rows[row][column]));
  const trades: Trade[] = [];
  const problems: Problem[] = [];
  const notes = new Set<string>();
  let balance = balanceAt(deposit);
  // Scales profits to the first deposit, as a fund's units do, so that transfers change no return.
  let scale = 1;
  let worth = balance;
  // The totals, which have no number of a deal, end the table.
  for (let row = deposit + 1; row < rows.length && textOfCell(rows[row][1]); row++) {
    const [time, after] = [timeOf(rows[row]), balanceAt(row)];
    if (Number.isNaN(time + after)) {
      const message =
        'The time or balance of this deal cannot be read, so its profit is counted with the next.';
      problems.push({
        code: 'bad-cell',
        message,
        range: rangeOf(row, Number.isNaN(time) ? TIME : column),
      });
      continue;
    }
    if (TRANSFER.test(textOfCell(rows[row][TYPE]))) {
      notes.add(TRANSFERS);
      // An account that is emptied keeps its worth until it is filled again.
      if (balance > 0) worth = scale * balance;
      if (after > 0 && worth > 0) scale = worth / after;
    } else if (!Number.isNaN(balance)) trades.push({ time, profit: scale * (after - balance) });
    balance = after;
  }
  return { capital: balanceAt(deposit) || null, trades, problems, notes: [...notes] };
}

/** From "H1 (2024.01.01 - 2024.12.31)" among the settings. The test stops at the start of its last date. */
export function testedSpan(sheets: readonly Sheet[]): [number, number] | undefined {
  const settings = sheets.flatMap(({ rows }) => rows.slice(0, 20).flat()).map(textOfCell);
  const [, from = '', to = ''] =
    /(\d{4}\.\d\d\.\d\d) ?- ?(\d{4}\.\d\d\.\d\d)/.exec(settings.join('|')) ?? [];
  const [start, end] = [parseDate(from), parseDate(to)];
  return start < end ? [start, end - DAY] : undefined;
}

function reportedIn(sheets: readonly Sheet[], series: string) {
  const cell = valueBeside(sheets, {
    test: (label) => /^.{0,50}[:：]$/.test(label) && nameOf(label).has('sharpe'),
  });
  return cell ? report(series, parseNumber(cell.text), () => cell.range) : [];
}
