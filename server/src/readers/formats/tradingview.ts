import type { Problem, Reading, TableRequest } from '../backtest';
import {
  tableOfSheet,
  textOfCell,
  valueBeside,
  type Sheet,
  type Workbook,
} from '../decode/containers/sheet';
import { parseDate } from '../decode/dates';
import { isBlank, parseNumber } from '../decode/numbers';
import { withoutExtension } from '../file-names';
import type { Field } from '../infer/field';
import { readTradeRows, type TradeRows } from '../infer/trades/read';
import { Survey } from '../infer/survey';
import { type Format, headed, reporter } from './format';

const report = reporter(
  'TradingView',
  'TradingView takes monthly returns less a rate of 2% a year, and does not annualise.',
);
const TRADE_NUMBER = /^trade (#|number)$/;

export const tradingView: Format = { table: readList, workbook: readReport };

/** The "List of trades" as CSV. */
function readList(survey: Survey): Reading | null {
  const list = tradesOf(survey);
  if (list) return readTradeRows(survey, list);
  // Its prices and position sizes must not be taken for an equity curve.
  if (!headed(survey, TRADE_NUMBER) || !headed(survey, /^cum\w* (pnl|profit) %$/)) return null;
  const reason = 'A TradingView list of trades needs its columns of type, date and profit.';
  return { status: 'failed', reason, range: survey.table.headerRange(0) };
}

/** The full report, whose other sheets give the capital, the dates and TradingView's own figure. */
function readReport(workbook: Workbook, request: TableRequest): Reading | null {
  const { name, options } = request;
  for (const sheet of workbook.sheets) {
    const [first, second] = sheet.rows.slice(1, 3).map((cells) => textOfCell(cells[0]));
    if (first !== second && !/^trade (#|number)$/i.test(textOfCell(sheet.rows[0][0]))) continue;
    const survey = new Survey(tableOfSheet(sheet, workbook.format, options), request);
    const list = tradesOf(survey);
    if (!list) continue;
    const rest = workbook.sheets.filter((other) => other !== sheet);
    const capital = parseNumber(valueBeside(rest, /^initial capital$/i)?.text ?? '');
    const series = withoutExtension(name);
    const stated = {
      name: series,
      capital: capital || null,
      span: spanOf(rest),
      reported: reportedIn(rest, series),
    };
    return readTradeRows(survey, { ...list, ...stated, format: 'TradingView strategy report' });
  }
  return null;
}

/** "Dec 29, 2024, 18:00 — Dec 29, 2025, 19:00". */
function spanOf(sheets: readonly Sheet[]): [number, number] | undefined {
  const text = valueBeside(sheets, /^backtesting range$/i)?.text ?? '';
  const [start, end] = Array.from(text.matchAll(/[a-z]{3} \d\d?, \d{4}/gi), ([day]) =>
    parseDate(day),
  );
  return start <= end ? [start, end] : undefined;
}

function reportedIn(sheets: readonly Sheet[], series: string) {
  const cell = valueBeside(sheets, /^sharpe ratio$/i);
  return cell ? report(series, parseNumber(cell.text), () => cell.range) : [];
}

/** Each trade has a row for its entry and one for its exit, and both carry the whole profit. */
function tradesOf(survey: Survey): TradeRows | null {
  const list = headed(survey, TRADE_NUMBER) ? inEnglish(survey) : inAnyLanguage(survey);
  if (!list) return null;
  const { exits, closed, profit, percent, signal, notes, problems } = list;
  const isOpen = (row: number) =>
    isBlank(closed.text(row)) ||
    [signal, closed].some((field) => field?.text(row).toLowerCase() === 'open');
  const rows = exits.filter((row) => !isOpen(row));
  return {
    format: 'TradingView list of trades',
    rows,
    closed,
    profit,
    notes,
    problems,
    opened: closed,
    openCount: exits.length - rows.length,
    ratio: percent,
    kind: percent?.isMarked('Percent') ? 'returns' : 'percent',
  };
}

interface Layout {
  readonly exits: readonly number[];
  readonly closed: Field;
  readonly profit: Field;
  readonly percent?: Field;
  readonly signal?: Field;
  readonly notes?: readonly string[];
  readonly problems?: readonly Problem[];
}

function inEnglish(survey: Survey): Layout | null {
  const { table } = survey;
  const find = (heading: RegExp) => headed(survey, heading);
  const type = find(/^type$/);
  const closed = find(/^date(( and)? )?time$/);
  const profit = find(/^(net pnl|profit)( [^ %]+){0,4}$/);
  if (!closed || !profit || !type) return null;
  const types = survey.rows.map((row) => /^(entry|exit)/i.exec(type.text(row))?.[1].toLowerCase());
  // Other lists with these headings have one row for each trade.
  if (table.rowCount > 0 && !types.some(Boolean)) return null;
  const exits = survey.rows.filter((row) => types[row] === 'exit');
  const problems = survey.rows
    .filter((row) => !types[row] && !Number.isNaN(table.columns[0].numbers[row]))
    .map((row): Problem => ({
      code: 'bad-cell',
      message: 'This row is left out: it is neither an entry nor an exit.',
      range: type.range(row),
    }));
  const percent = find(/^(net pnl|profit|return) %$/);
  return { exits, problems, closed, profit, percent, signal: find(/^signal$/) };
}

/** The order of the columns is the same in every language: the profit stands before the first percentage. */
function inAnyLanguage(survey: Survey): Layout | null {
  const [{ fields }, { rowCount }] = [survey, survey.table];
  const percents = fields.length < 20 ? fields.filter(({ title }) => title.endsWith('%')) : [];
  if (percents.length !== 4 || percents[0].column.index < 7 || rowCount < 4 || rowCount % 2 !== 0)
    return null;
  const [{ values: numbers }, type] = fields;
  const paired = numbers.every(
    (number, row) => number === numbers[row ^ 1] && number !== numbers[row ^ 2],
  );
  const closed = paired && type.isText && fields.slice(2, 4).find(({ dates }) => dates);
  if (!closed) return null;
  const { instants } = closed.dates!;
  // The later row is the exit, and that of an open trade may have no date.
  const exits = survey.rows
    .filter((row) => row % 2 === 0)
    .map((row) =>
      Number.isNaN(instants[row]) || instants[row] > instants[row + 1] ? row : row + 1,
    );
  const notes = ['The headings are not in English, so a trade that is still open may be counted.'];
  return {
    exits,
    closed,
    profit: fields[percents[0].column.index - 1],
    percent: percents[0],
    notes,
  };
}
