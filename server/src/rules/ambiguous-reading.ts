import { readerRule } from './reader-rule';

export const ambiguousReading = readerRule({
  code: 'ambiguous-reading',
  severity: 'warning',
  summary: 'The file can be read in more than one way.',
  documentation: {
    when:
      'Nothing in the file settles the order of day and month, the decimal mark, the encoding, ' +
      'the periods in a year, whether values are percentages or running totals, or whether regular jumps are deposits. The message ' +
      'says which reading was taken.',
    why:
      'A wrong reading gives figures that look right. Swapping day and month can make a Sharpe ' +
      'ratio 4.6 times too large.',
    remedy:
      'Use the quick fix, or set the option that the message names. Dates such as `2024-01-31` ' +
      'and returns written as fractions are never ambiguous.',
  },
});
