import { readerRule } from './reader-rule';

export const badCell = readerRule({
  code: 'bad-cell',
  severity: 'warning',
  summary: 'A cell or a row of a series cannot be read.',
  documentation: {
    when:
      'A series holds text, a spreadsheet error or an infinity; an equity curve falls to zero ' +
      'and recovers; a date is unreadable; or a row has the wrong number of cells. The first ' +
      'five are marked. Blanks, `NaN` and `N/A` are gaps, not bad cells.',
    why: 'The value, or a whole row with too many cells, is left out. Values that fail to export are seldom typical.',
    remedy:
      'Fix the cell, or the code that wrote it. Set `decimal` for another decimal mark, or ' +
      '`strategies` if the column is not a strategy.',
  },
});
