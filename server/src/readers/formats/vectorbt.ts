import { tradeColumnsOf } from '../infer/trades/columns';
import { readTradeList } from '../infer/trades/list';
import { isTicker } from '../words/spellings';
import { type Format, headed } from './format';

const FORMAT = 'vectorbt trades';

/** `trades.records_readable`. A portfolio's columns are its symbols, or rival runs over the same bars. */
export const vectorbt: Format = {
  table(survey) {
    const run = headed(survey, /^column$/);
    const found = run && headed(survey, /^exit (timestamp|index)$/) && tradeColumnsOf(survey);
    if (!found?.profit) return null;
    const labels = [...new Set(run!.sample)];
    if (labels.length > 1 && labels.every(isTicker)) {
      const notes = ['Its columns are symbols, so their trades count as those of one portfolio.'];
      return readTradeList(survey, found, FORMAT, { runs: [], notes });
    }
    return readTradeList(survey, found, FORMAT, { runs: [run!], byDay: labels.length > 1 });
  },
};
