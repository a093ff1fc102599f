import { readerRule } from './reader-rule';

export const duplicateDates = readerRule({
  code: 'duplicate-dates',
  severity: 'warning',
  summary: 'A date appears more than once for a series.',
  documentation: {
    when:
      'Two rows have the same date and time, and no column tells them apart. The last is used, ' +
      'or the first if the file runs from newest to oldest.',
    why:
      'Repeats come from overlapping folds, a faulty join or appending twice. Counting them ' +
      'would overstate the evidence.',
    remedy: 'Remove the repeats, or add the time or a column that names each series or fold.',
  },
});
