import { describeRivals } from '../analyses/study/wording';
import type { StudyRule } from './rule';

export const selectionBias: StudyRule = {
  code: 'selection-bias',
  scope: 'study',
  severity: 'warning',
  summary: 'The best of several trials may be luck.',
  documentation: {
    when:
      "A file or [study](../guides/studies.md) has two or more trials, and the winner's " +
      'p-value after selection is not below 1 − `level`.',
    why:
      'The best of many trials is partly the luckiest. Over ten years, the best of 200 ' +
      'independent strategies with no skill has a Sharpe ratio of about 0.85.',
    remedy:
      'Test the winner on dates that played no part in choosing it, or lengthen the backtest. ' +
      'Size a position by `adjusted` or `lower` from `best`. Deleting the losers only hides ' +
      'the search. If a column is a benchmark, list it in the `benchmarks` setting.',
    source: 'Pav, "Conditional inference on the asset with maximum Sharpe ratio".',
  },
  check({ verdict, study, locate }) {
    if (!verdict || verdict.trials < 2 || verdict.significant) return [];
    return [
      { message: verdict.conclusion + describeRivals(study), location: locate(verdict.name) },
    ];
  },
};
