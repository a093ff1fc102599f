import { checkpoint } from '../../../base/cancellation';
import { counted, listNames } from '../../../base/format';
import { distinctByFigures } from '../../../inference/identity';
import { spreadRows } from '../../decode/table';
import { lowerMedian } from '../../support/arrays';
import { matcherOf } from '../../support/patterns';
import { TRIALS } from '../../thresholds/records';
import { nameOf } from '../../words';
import type { Field } from '../field';
import { benchmarksAmong, subjectOf } from '../names';
import type { Survey } from '../survey';
import { encode, sumOf } from '../tally';
import { partOf, PARTS, type Roles } from './columns';

const SAMPLE_ROWS = 25;

export type Ending = 'finished' | 'pruned' | 'crashed';

/** How a tool marks the trials that came to nothing. */
export interface Conventions {
  /** For a tool that writes states in a way of its own. */
  readonly endingOf?: (row: number) => Ending;
  /** It writes 0 where it has no figure, so such rows are no evidence of different trials. */
  readonly zeroIsBlank?: boolean;
}

/** The distinct trials that have a figure, in the order in which they were run, and a count of those that cannot win. */
export function selectTrials(survey: Survey, roles: Roles, { values }: Field, tool: Conventions) {
  const { endingOf = endingBy(roles.state), zeroIsBlank } = tool;
  const parts = roles.part?.labels ?? [];
  const [part] = PARTS.flatMap((each) => parts.filter((label) => partOf(label) === each));
  const nonTrialName = nonTrialTest(survey, roles);
  const { raggedRows, columns } = survey.table;
  const counts = { finished: 0, pruned: 0, crashed: 0, unread: 0 };
  const others = new Set<string>();
  const eligible = new Int32Array(values.length);
  for (let row = 0, end = endOfTrials(survey, roles); row < end; row++) {
    if (row % 65_536 === 0) checkpoint();
    if (part && partOf(nameOf(roles.part!.text(row))) !== partOf(part)) continue;
    const [other, stated] = [nonTrialName(row), endingOf(row)];
    // A log whose later runs have more columns still tells how many there were.
    const blank = raggedRows.get(row)! > columns.length ? 'unread' : 'crashed';
    const ending = stated === 'finished' && Number.isNaN(values[row]) ? blank : stated;
    if (other !== undefined) others.add(other);
    else if (ending === 'finished') eligible[counts.finished++] = row;
    else counts[ending]++;
  }
  const { crashed, pruned, unread, finished } = counts;
  const ordered = inRunOrder(survey, roles, eligible.subarray(0, finished));
  // Trials that never traded agree on every figure, and are different trials all the same.
  const idle = values.map((value, row) => (value === 0 && !zeroIsBlank ? row + 1 : 0));
  const rows = distinctTrials(roles, ordered, idle);
  const notes = [
    part && `The rows cover different parts of the data. Only those like "${part.text}" are read.`,
    crashed > 0 && `Left out: ${counted(crashed, 'row')} that failed or had no finite figure.`,
    pruned > 0 &&
      `${counted(pruned, 'pruned trial counts', 'pruned trials count')}, but cannot win.`,
    unread > 0 &&
      `${counted(unread, 'row with too many cells counts', 'rows with too many cells count')}, but cannot win.`,
    others.size > 0 &&
      `Left out as benchmarks, as gross, or by "strategies": ${listNames([...others])}.`,
    rows.length < finished &&
      `${counted(finished - rows.length, 'row repeats', 'rows repeat')} another's results, which leaves ${counted(rows.length, 'distinct trial')}.`,
  ];
  return { rows, pruned: pruned + unread, notes };
}

function endingBy(state?: Field): (row: number) => Ending {
  // A lone run that has a figure ran to its end, whatever it was judged to be.
  if (!state || state.values.length === 1) return () => 'finished';
  const isJudgement = state.labels.some((label) => label.startsWith('passed'));
  const endings: ('pruned' | 'crashed')[] = isJudgement ? ['pruned'] : ['pruned', 'crashed'];
  return (row) => endings.find((ending) => nameOf(state.text(row)).has(ending)) ?? 'finished';
}

/** The row after the last trial: closing rows such as "Average" or "Best: fast=5" sum up the others. */
function endOfTrials({ table, fields }: Survey, { labels }: Roles): number {
  const headOf = (field: Field, row: number) => nameOf(field.text(row).split(/[:(=]/)[0]);
  const isRecap = (row: number) =>
    [fields[0], ...labels].some((field) => headOf(field, row).is('recap', 'ordinal', 'section'));
  let end = table.rowCount;
  while (end > 0 && isRecap(end - 1)) end--;
  return end > 1 ? end : table.rowCount;
}

/** Gives the label of a row that is a benchmark or another before its costs, or that the settings leave out. */
function nonTrialTest({ table, options }: Survey, { labels, identifying }: Roles) {
  const naming =
    labels.length > 0 ? labels : identifying.filter(({ isText }) => isText).slice(0, 1);
  const textsOf = (row: number) => naming.map((field) => field.text(row));
  if (options.strategies) {
    const isStrategy = matcherOf(options.strategies);
    return (row: number) => (textsOf(row).some(isStrategy) ? undefined : textsOf(row)[0]);
  }
  const isListed = matcherOf(options.benchmarks ?? []);
  const isSearched = table.rowCount <= TRIALS.mostDescribed;
  const isBenchmark = naming.map(({ sample, name }) =>
    benchmarksAmong(sample.map(nameOf), name.has('instrument')),
  );
  const charged = identifying.find(({ labels }) => labels.some((label) => label.has('net')));
  const netted = new Set(charged?.labels.filter((label) => label.has('net')).map(subjectOf));
  return (row: number) => {
    const stage = nameOf(charged?.text(row) ?? '');
    if (stage.has('gross') && netted.has(subjectOf(stage))) return stage.text;
    return textsOf(row).find(
      (text, i) => isListed(text) || (isSearched && isBenchmark[i](nameOf(text))),
    );
  };
}

/** Tables are often saved with the best first, but keep a counter, a time or pandas' index. */
function inRunOrder(survey: Survey, { counter }: Roles, rows: Int32Array): Int32Array {
  const [first] = survey.fields;
  const order = [
    counter?.values,
    survey.named('time', 'bookkeeping', 'moment', 'ordinal')?.dates?.instants,
    first.name.words.length === 0 ? first.values : undefined,
  ].find((values) => values && rows.every((row) => !Number.isNaN(values[row])));
  return order ? rows.sort((a, b) => order[a] - order[b] || a - b) : rows;
}

/**
 * Rows with the same results are one trial: a parameter made no difference. Where the results are
 * too rounded to show that, the settings must agree too.
 */
function distinctTrials({ results, identifying }: Roles, rows: Int32Array, apart: Float64Array) {
  const sample = spreadRows(rows.length, SAMPLE_ROWS).map((i) => rows[i]);
  const digitsOf = (value: number) => value.toExponential().replace(/[-.]|e.*/g, '').length;
  const usualDigits = ({ values }: Field) =>
    lowerMedian(sample.flatMap((row) => (values[row] ? digitsOf(values[row]) : [])));
  const isTelling = sumOf(results, usualDigits) >= TRIALS.tellingDigits;
  if (!isTelling && identifying.length === 0) return rows;
  const figures = [...results, ...(isTelling ? [] : identifying)].map((field) => {
    if (field.isNumeric) return field.values;
    return Float64Array.from(encode(apart.length, (row) => field.text(row))!.codes);
  });
  return distinctByFigures(rows, [...figures, apart]);
}
