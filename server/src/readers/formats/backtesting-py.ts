import { formatFixed } from '../../base/format';
import type { Reading } from '../backtest';
import { tradeColumnsOf } from '../infer/trades/columns';
import { readTradeList } from '../infer/trades/list';
import { readTrials } from '../infer/trials/read';
import { turned } from '../infer/trials/turned';
import type { Survey } from '../infer/survey';
import { type Format, headed, reporter } from './format';

const report = reporter(
  'backtesting.py',
  'backtesting.py divides compounded return by compounded volatility, which magnifies losses, and older releases show a negative figure as 0.',
);

/** Its `_trades`, and its saved statistics. Its `_equity_curve` is an ordinary table. */
export const backtestingPy: Format = {
  table: (survey) => readTrades(survey) ?? readStatistics(survey),
};

function readTrades(survey: Survey): Reading | null {
  const ratio = headed(survey, /^return pct$/);
  if (!ratio || !headed(survey, /^entry bar$/) || !headed(survey, /^exit bar$/)) return null;
  return readTradeList(survey, { ...tradeColumnsOf(survey), ratio }, 'backtesting.py trades', {
    kind: 'returns',
    // It stakes the whole account on each trade unless told otherwise, so profits grow with the account.
    preferRatio: true,
    // It has taken its commission off already.
    notes: [],
  });
}

/** Its positive figures understate the usual one, and are kept. Its negative ones can be wild. */
function readStatistics(given: Survey): Reading | null {
  const survey = given.table.rowCount === 1 ? given : turned(given);
  const sharpe = survey && headed(survey, /^sharpe ratio$/)?.column;
  const growth = survey && headed(survey, /^return ann %$/)?.column.numbers;
  if (!sharpe || !growth) return null;
  const { table } = survey;
  const volatility = headed(survey, /^volatility ann %$/)?.column.numbers;
  const usual = growth.map((value, row) =>
    usualFigure(value / 100, (volatility?.[row] ?? NaN) / 100),
  );
  const isMended = (row: number) => sharpe.numbers[row] <= 0 && Number.isFinite(usual[row]);
  const mendedRows = [...usual.keys()].filter(isMended);
  const about =
    table.rowCount === 1 && Number.isFinite(usual[0]) ? ` (about ${formatFixed(usual[0])})` : '';
  const notes = [
    mendedRows.length < table.rowCount &&
      `The figure is compounded return over compounded volatility, which is lower than the usual Sharpe ratio${about}.`,
    mendedRows.length > 0 &&
      'A figure of 0 or less is worked out again from the annual return and volatility.',
    'Save stats._equity_curve for a verdict from the returns themselves.',
  ].flatMap((note) => note || []);

  const numbers = sharpe.numbers.map((value, row) => (isMended(row) ? usual[row] : value));
  const columns = table.columns.with(sharpe.index, { ...sharpe, numbers });
  const source = { format: 'backtesting.py statistics', periodsInYear: 1, notes };
  const reading = readTrials(survey.with({ columns }), source);
  if (reading.status !== 'read') return reading;
  const reported = mendedRows.flatMap((row) => {
    const trial = reading.backtest.trialTable?.rows.find((each) => each.sharpe === usual[row]);
    return trial ? report(trial.name, sharpe.numbers[row], () => trial.range) : [];
  });
  return { ...reading, backtest: { ...reading.backtest, reported } };
}

/** Undoes the compounding, which is that of a lognormal variable. */
function usualFigure(growth: number, volatility: number): number {
  const variance = Math.log1p((volatility / (1 + growth)) ** 2);
  return (Math.log1p(growth) + variance / 2) / Math.sqrt(variance);
}
