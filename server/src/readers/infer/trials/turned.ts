import { groupBy } from '../../../base/collections';
import { looksNumeric } from '../../decode/numbers';
import { TRIALS } from '../../thresholds/records';
import { type Name, nameOf } from '../../words';
import type { Field } from '../field';
import type { Survey } from '../survey';
import { namesEnd, namesResult, namesSharpe, namesWholeTest } from './columns';

/** The names of statistics may follow those of a section and a run. */
const KEY_COLUMNS = 3;

/** Strategies may be named after a statistic too, but not after so many different ones. */
function listsStatistics(keys: readonly string[]): boolean {
  const names = [...new Set(keys)].map(nameOf);
  const results = names.filter(namesResult);
  if (names.some((name) => namesSharpe(name))) return results.length > 1;
  const whole = results.filter(namesWholeTest);
  const isOfTrading = whole.some((name) => name.has('tradingFigure', 'tradeCount'));
  return isOfTrading && whole.length >= TRIALS.manyFigures;
}

/** A column such as "Difference" or "Target" is no run. "Baseline" and "Max Sharpe" are. */
function namesComparison(title: Name): boolean {
  const isBare = title.isOnlyNumbersAnd('aboutFigure', 'relative', 'percent', 'pct', 'serial');
  if (!isBare || title.startsWith('baselines')) return title.has('comparison');
  return title.has('aboutFigure', 'relative');
}

/**
 * A list with statistics down the side, as a table with a row for each run. The runs stand in
 * columns, or one below another under a label. Null for any other table.
 */
export function turned(survey: Survey): Survey | null {
  const { table, fields } = survey;
  if (table.rowCount > TRIALS.mostStatistics || fields.length < 2) return null;
  // Where the header names the statistics, the rows are runs already.
  if (listsStatistics(fields.slice(0, TRIALS.mostColumns).map(({ title }) => title))) return null;
  // The first statistics are dates and durations, so they may have been taken for titles or headers.
  // Those lines have negative numbers.
  const levelAt = (_: string, level: number) => table.columns.map(({ header }) => header[level]);
  const above = [...table.preamble, ...fields[0].column.header.map(levelAt)];
  const all = [...above.map((_, i) => i - above.length), ...survey.rows];
  const textAt = (line: number, column: number) =>
    line < 0 ? (above.at(line)![column] ?? '') : table.text(line, column);
  const isKey = (field: Field, i: number) =>
    field.isText && !field.dates && listsStatistics(all.map((line) => textAt(line, i)));
  const key = fields.slice(0, KEY_COLUMNS).findIndex(isKey);
  if (key < 0) return null;

  const keyOf = (line: number) => textAt(line, key);
  const first = all.find((line) => line < 0 && textAt(line, key + 1) !== '');
  const corner = nameOf(first ? keyOf(first) : '');
  const heading = namesResult(corner) || namesEnd(corner, 'begin', 'finish') ? undefined : first;
  const titleOf = (column: number) => (heading ? textAt(heading, column) : '');
  const lines = all.filter((line) => line !== heading && keyOf(line) !== '');
  const sharpes = lines.filter((line) => namesSharpe(nameOf(keyOf(line))));
  const isLong = new Set(sharpes.map(keyOf)).size < sharpes.length;
  // With nothing to say whose each is, a statistic that recurs more than once is not a list of runs.
  if (isLong && key === 0 && sharpes.length > 2) return null;
  const tellsApart = (at: number) => new Set(sharpes.map((line) => textAt(line, at))).size > 1;
  const owner = [...fields.keys()].slice(0, key).findLast(tellsApart) ?? key - 1;
  const hasOwners = isLong && key > 0;
  const valueColumns = [...fields.keys()].slice(key + 1).filter((column) => {
    const title = nameOf(titleOf(column));
    const hasFigure = (line: number) => looksNumeric(textAt(line, column));
    // In a long list, the other columns are about the value.
    const isRun = hasOwners ? title.is('section') : !namesComparison(title);
    const varies = new Set(lines.map((line) => textAt(line, column))).size > 1;
    return isRun && varies && (sharpes.length > 0 ? sharpes : lines).some(hasFigure);
  });
  const owners = groupBy(lines, (line) => (hasOwners ? textAt(line, owner) : ''));
  const runs = [...owners].flatMap(([label, own]) =>
    valueColumns.map((column) => {
      const title = titleOf(column);
      const isBare = valueColumns.length === 1 && nameOf(title).isOnlyNumbersAnd('section');
      const lineOf = new Map(own.toReversed().map((line) => [keyOf(line), line]));
      return { name: `${label} ${isBare ? '' : title}`.trim(), column, lineOf };
    }),
  );
  if (runs.length === 0) return null;

  const keys = [...new Set(lines.map(keyOf))];
  const cellOf = (at: number, line?: number) => (line === undefined ? '' : textAt(line, at));
  const stored = keys.map((name) => ({
    header: [name],
    cells: runs.map(({ lineOf, column }) => cellOf(column, lineOf.get(name))),
  }));
  const names = { header: [''], cells: runs.map(({ name }) => name) };
  const placeOf = (row: number, column: number, at: number) =>
    fields[at].range(runs[row].lineOf.get(keys[column - 1]));
  return survey.rearranged([names, ...stored], {
    cell: (row, column) => placeOf(row, column, runs[row].column),
    header: (column) => placeOf(0, column, key),
  });
}
