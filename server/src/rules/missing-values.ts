import { readerRule } from './reader-rule';

export const missingValues = readerRule({
  code: 'missing-values',
  severity: 'warning',
  summary: 'A series has gaps between its first and last value.',
  documentation: {
    when: 'It has blanks, `NaN` or absent rows. Starting late or ending early is no gap.',
    why:
      'Gaps are skipped, not filled with zero. If the strategy was idle for half the time, ' +
      'that raises its Sharpe ratio by 41%. In an equity curve, the next return spans the gap.',
    remedy:
      'Write 0 for periods in which the strategy held nothing. If the values are really ' +
      'unknown, turn the rule off for the file.',
  },
});
