import { tableOfSheet } from '../decode/containers/sheet';
import { lengthInText } from '../infer/trials/length';
import { readTrials } from '../infer/trials/read';
import { Survey } from '../infer/survey';
import { type Format, headed } from './format';

const DOUBT =
  "The verdict takes MetaTrader's figures for annual Sharpe ratios, but they can be several times those of daily " +
  "returns, so it may be too kind. Open the winner's tester report for a figure from its deals.";

/** MetaTrader 5's table of passes. Only the workbook's title has the dates of the test. */
export const metaTraderOptimisation: Format = {
  signs: [/Tester Optimizator Results/i],
  workbook({ sheets, format, title }, request) {
    const sheet = sheets.find(
      ({ name, rows }) =>
        /^Tester Optimi/.test(name) ||
        (rows[0].includes('Pass') && rows[0].includes('Expected Payoff')),
    );
    if (!sheet) return null;
    const survey = new Survey(tableOfSheet(sheet, format, request.options), request);
    const results = [/^result$/, /^forward result$/, /^back result$/, /^custom$/];
    return readTrials(survey, {
      format: 'MetaTrader 5 optimisation',
      results: results.flatMap((heading) => headed(survey, heading) ?? []),
      // A forward test covers only part of the dates in the title.
      length: headed(survey, /^forward result$/) ? null : lengthInText(title),
      zeroIsBlank: true,
      doubt: DOUBT,
    });
  },
};
