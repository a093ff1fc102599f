import { groupBy } from '../../../base/collections';
import { DAY } from '../../../base/time';
import { lowerMedian } from '../../support/arrays';
import { TRIALS } from '../../thresholds/records';
import type { Name, Tag } from '../../words';
import { holdsYear } from '../../words/spellings';
import { type Field, keyIn } from '../field';
import type { Survey } from '../survey';
import { present } from '../tally';
import { namesEnd, partOf, PARTS } from './columns';

/** What may stand beside the word for a stretch in a column's name. */
const ABOUT: readonly Tag[] = ['serial', 'naming', 'time', 'instrument', 'section', 'breakdown'];

/** Folds, years or regimes, by the column's name and its cells. "window" and "period" are parameters too. */
function namesWindows(field: Field): boolean {
  const { name, column } = field;
  const isNamed =
    name.is('stretch', ...ABOUT, ...PARTS) && (field.isText || !name.has('inYears', 'inBars'));
  if (column.type === 'empty' || !(isNamed || column.index === 0)) return false;
  const { labels, sample, profile } = field;
  const isStretch = (label: Name) =>
    label.has('stretch') && label.isOnlyNumbersAnd('section', 'stretch', ...PARTS);
  if (labels.length > 0 && labels.every(isStretch)) return true;
  const isDated = sample.every((text) => text === '' || holdsYear(text));
  const isYearly = (label: Name) => label.isOnlyNumbersAnd('section', 'finish', 'partOfYear');
  if (!isNamed) return name.text === '' && isDated && labels.every(isYearly);
  if (labels.some(({ words }) => words.length === 0)) return false;
  const isSetting = name.has('setting') && !name.has('serial', 'naming');
  if (isDated) return true;
  if (field.isText) return !isSetting || labels.some((label) => label.is('wholeSample'));
  // Folds are numbered one after another, and "positive_folds" counts them.
  const isCount = name.words.length > 1 && name.endsWith('stretches');
  return !isCount && profile.min <= 1 && profile.max - profile.min === new Set(sample).size - 1;
}

/** Whether it starts spans that slide or grow through time, unlike those of symbols listed on different days. */
function slides(survey: Survey, start: Field): boolean {
  const starts = namesEnd(start.name, 'begin') && start.dates?.local;
  if (!starts) return false;
  const part = partOf(start.name);
  const end = survey.fields.find(({ name }) => namesEnd(name, 'finish') && partOf(name) === part);
  const ends = end?.dates?.local;
  if (!ends) return part === 'outOfSample';
  const spanOf = (row: number) => ends[row] - starts[row];
  const rows = survey.rows.filter((row) => spanOf(row) >= TRIALS.fewestDays * DAY);
  const first = rows.reduce((a, b) => (starts[b] < starts[a] ? b : a), rows[0]);
  const last = rows.reduce((a, b) => (starts[b] > starts[a] ? b : a), rows[0]);
  // The last starts when the first is at least half over, and ends after it.
  const movesOn = 2 * starts[last] > starts[first] + ends[first] && ends[last] > ends[first];
  return movesOn && spanOf(first) < TRIALS.longestWindow * lowerMedian(rows.map(spanOf));
}

/** The column that shares the rows out among stretches of time. `part` names parts of the sample. */
export function windowsOf(survey: Survey, part?: Field): Field | undefined {
  const { rows, fields, calendar } = survey;
  const sliding = fields.find((field) => slides(survey, field));
  return present([...fields.filter(namesWindows), sliding, calendar, part]).find((field) => {
    // Several strategies on each part of the sample are still trials, on one of the parts.
    const most = field === part ? 1 : TRIALS.largestWindowShare * rows.length;
    return [...groupBy(rows, keyIn([field])).values()].every(({ length }) => length <= most);
  });
}
