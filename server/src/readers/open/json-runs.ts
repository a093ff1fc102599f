import { counted } from '../../base/format';
import type { Reading } from '../backtest';
import {
  type FrameColumn,
  fieldsOf,
  keyedFrame,
  singleRow,
} from '../decode/containers/json-frames';
import type { JsonPath } from '../decode/containers/json-document';
import { isRecord, isScalar, type JsonRecord } from '../decode/containers/json-values';
import {
  namesResult,
  namesWholeTest,
  PARTS,
  QUALIFIERS,
  namesSharpe,
} from '../infer/trials/columns';
import { lengthInRow } from '../infer/trials/length';
import { statedTrials } from '../infer/trials/read';
import type { Survey } from '../infer/survey';
import { TRIALS } from '../thresholds/records';
import { nameOf } from '../words';
import { holdsYear } from '../words/spellings';

type Keyed = readonly [keys: JsonPath, record: JsonRecord];

/** The names of the figures in a record, if it sums up a backtest. */
function figuresIn(record: JsonRecord): string[] {
  const names = fieldsOf(record).map(([path]) => nameOf(path.at(-1)!));
  const results = names.filter(namesResult);
  const isRun =
    results.some((name) => namesSharpe(name)) || results.filter(namesWholeTest).length > 1;
  return isRun ? results.map(({ text }) => text) : [];
}

/** "metrics", "long", "in_sample" and "check_2024" are sections of one run's summary. "sma_20" is a run. */
function namesSection(key: string): boolean {
  const name = nameOf(key);
  const isSlice = name.startsWith('breakdown') || (name.is('leg') && name.words.length === 1);
  return (
    name.has(...PARTS.slice(1)) || name.isOnly(...QUALIFIERS, 'trade') || isSlice || holdsYear(key)
  );
}

/** Those of the groups of runs that have mostly the same figures as the largest, if there are several. */
function alikeAmong(groups: readonly (readonly Keyed[])[]): Keyed[] {
  const figures = groups.map(([[, first]]) => new Set(figuresIn(first)));
  const likeness = (a: Set<string>, b: Set<string>) =>
    [...a].filter((name) => b.has(name)).length / new Set([...a, ...b]).size;
  const largest = groups.reduce(
    (most, { length }, i) => (length >= groups[most].length ? i : most),
    0,
  );
  const alike = groups.filter((_, i) => 2 * likeness(figures[i], figures[largest]) > 1);
  return alike.length > 1 ? alike.flat() : [];
}

const under = (key: string | number, runs: readonly Keyed[]) =>
  runs.map(([keys, run]): Keyed => [[key, ...keys], run]);

/** The runs of a list, or of the one list in a record. */
function listedIn(value: unknown): Keyed[] {
  if (Array.isArray(value)) {
    const isOfRuns = value.every(isRecord) && value.length > 0 && figuresIn(value[0]).length > 0;
    return isOfRuns ? value.map((run, index): Keyed => [[index], run]) : [];
  }
  const key =
    isRecord(value) &&
    Object.keys(value).find(
      (each) => Array.isArray(value[each]) && listedIn(value[each]).length > 0,
    );
  return key ? under(key, listedIn(value[key])) : [];
}

/** The rival runs inside a record: members with the same figures, or lists of them that make one search. */
function runsIn(record: JsonRecord): Keyed[] {
  const entries = Object.entries(record);
  if (entries.some(([key, value]) => typeof value === 'number' && namesSharpe(nameOf(key))))
    return [];
  const groupOf = ([key, member]: [string, unknown]) => {
    if (!isRecord(member) || figuresIn(member).length === 0) return under(key, listedIn(member));
    const inner = runsIn(member);
    return under(key, inner.length > 0 ? inner : [[[], member]]);
  };
  const members = entries.filter(([key, value]) => !isScalar(value) && !namesSection(key));
  const groups = members.map(groupOf).filter(({ length }) => length > 0);
  // Beside a list of runs, a lone one is its best or its default.
  const lists = groups.filter((runs) => typeof runs[0][0][1] === 'number');
  if (lists.length > 0 || groups.length < 2) return alikeAmong(lists);
  // "strategy" is a section beside its benchmark, and a run among several.
  const own = entries.filter(([key]) => namesSection(key) && nameOf(key).has('variant'));
  return alikeAmong([...own.map(groupOf).filter(({ length }) => length === 1), ...groups]);
}

/** Runs under their names, or statistics under theirs with a figure for each run, as a table. */
export function frameOfRuns(value: unknown, name: string): FrameColumn[] | null {
  if (!isRecord(value)) return null;
  const runs = runsIn(value);
  if (runs.length > 0) return keyedFrame(runs, name);
  const statistics = Object.entries(value).flatMap(([key, member]): Keyed[] =>
    isRecord(member) && namesResult(nameOf(key)) ? [[[key], member]] : [],
  );
  const hasSharpe = statistics.some(([[key]]) => nameOf(String(key)).is('sharpe', ...QUALIFIERS));
  const isSpread = statistics.some(([, member]) =>
    Object.keys(member).some((key) => nameOf(key).is('average')),
  );
  return hasSharpe && !isSpread && statistics.length > 1 ? keyedFrame(statistics, '') : null;
}

/** The whole of a record as one row, without the tables of runs inside it. */
export function frameOfSummary(record: JsonRecord): FrameColumn[] | null {
  const columns = singleRow(record, (member) => runsIn(member).length === 0);
  return columns && columns.length <= TRIALS.mostColumns ? columns : null;
}

/** A table of trials with what the rest of its file says of the length and of trials not listed. */
export function withContext(reading: Reading, summary: Survey): Reading {
  const table = reading.status === 'read' ? reading.backtest.trialTable : null;
  if (reading.status !== 'read' || !table?.sharpeColumn || table.rowCount === 1) return reading;
  const length = table.years === null ? lengthInRow(summary, nameOf(table.sharpeColumn), 0) : null;
  const unlisted = Math.max(0, statedTrials(summary) - table.rowCount);
  const notes = [
    ...reading.backtest.notes,
    ...(length ? [length.note] : []),
    ...(unlisted > 0
      ? [`The file tells of ${counted(unlisted, 'more trial')}, which count too.`]
      : []),
  ];
  const trialTable = {
    ...table,
    years: length?.years ?? table.years,
    pruned: table.pruned + unlisted,
  };
  return { ...reading, backtest: { ...reading.backtest, trialTable, notes } };
}

/** A table beside a run's own figures that only breaks them down, gives its benchmarks, or lists a few of its trades. */
export function isPartOfRun(label: string, reading: Reading, summary: Survey): boolean {
  if (reading.status !== 'read') return false;
  const { trialTable, unit, series } = reading.backtest;
  if (trialTable)
    return trialTable.rowCount === 1 || nameOf(label).has('breakdown', 'benchmark', 'baselines');
  const stated = summary.named('tradeCount', 'howMany', ...QUALIFIERS);
  return unit === 'trade' && (stated?.profile.max ?? 0) > 2 * (series[0]?.values.length ?? 0);
}
