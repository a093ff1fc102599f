import type { Reading } from '../backtest';
import { tradeColumnsOf } from '../infer/trades/columns';
import { readTradeList } from '../infer/trades/list';
import { readTrials } from '../infer/trials/read';
import { turned } from '../infer/trials/turned';
import type { Survey } from '../infer/survey';
import { type Format, headed } from './format';

const MONTHS_IN_YEAR = 12;
const CONVENTION =
  "NinjaTrader's Sharpe ratio is that of monthly profits, and is set to 1 where there are too few months.";

/** The grids that it exports: trades, the runs of an optimisation, and the summary of one run. */
export const ninjaTrader: Format = {
  table: (survey) => readTrades(survey) ?? readRuns(survey),
};

/** "Cum. net profit" runs through every row, whichever strategy made the trade. */
function readTrades(survey: Survey): Reading | null {
  if (!headed(survey, /^market pos$/) || !headed(survey, /^cum (net )?profit$/)) return null;
  const found = tradeColumnsOf(survey);
  if (!found.profit && !found.ratio) return null;
  return readTradeList(survey, found, 'NinjaTrader trades', { runs: [] });
}

function readRuns(given: Survey): Reading | null {
  const isSummary = headed(given, /^performance$/) && headed(given, /^all trades$/);
  // Long and short trades, in the next columns, are parts of the same run.
  const columns = given.table.columns.slice(0, 2);
  const survey = isSummary ? turned(given.with({ columns })) : given;
  const performance = headed(given, /^performance$/);
  if (!survey || !performance || !headed(survey, /^total net profit$/)) return null;
  return readTrials(survey, {
    format: `NinjaTrader ${isSummary ? 'summary' : 'optimisation'}`,
    results: [performance],
    periodsInYear: MONTHS_IN_YEAR,
    notes: [CONVENTION],
  });
}
