// The files of one run: its equity, trades and summary, and earlier exports of it.
import path from 'node:path';
import { observedRowCount } from '../../analyses/data/observations';
import { labelsOf } from '../../analyses/data/run-names';
import type { Member } from '../../analyses/study/study';
import { groupBy } from '../../base/collections';
import { DAY } from '../../base/time';
import { agreeWhereShared, isSameTrial } from '../../inference/identity';
import type { TrialRow } from '../../readers/backtest';
import { holdsTrials, mayAccompany, shapeOf } from './form';
import { byRun } from './lots';
import { dayIn, extensionOf, folderNameOf, countsRuns, nameKeysOf, stemOf } from './path-words';

/** Exports of one account follow one another, so each is compared with only the latest few. */
const MOST_COMPARED = 20;
/** Enough gains and losses to tell two runs apart, and so to spare comparing the rest. */
const TELLING_ROWS = 8;
const FEWEST_SHARED = 3;
/** Between the last trade and the export. */
const MOST_DELAY = 5 * DAY;

/** Words with which a file's name says what it holds. */
const HELD = ['equity', 'returns', 'pnl', 'cumulative'] as const;

/** A curve sees the swings of open positions, trades do not, and a summary has no returns at all. */
function rankOf({ path: file, backtest }: Pick<Member, 'path' | 'backtest'>): number {
  if (!holdsTrials(backtest)) return 4;
  if (backtest.trialTable) return backtest.trialTable.years === null ? 3 : 2;
  return stemOf(file).has('ledger') || folderNameOf(file).is('ledger') ? 1 : 0;
}

/** A file that has been deleted never speaks for one that has not. */
const presentFirst = (a: Member, b: Member) => Number(!!a.isPast) - Number(!!b.isPast);

export const inPathOrder = (a: Member, b: Member) => (a.path < b.path ? -1 : 1);

export const lengthOf = ({ backtest }: Member) => backtest.dates?.length ?? 0;

/** A summary that lacks the length of its backtest takes it from the run's returns. */
function withLengthOf({ backtest: source }: Member, member: Member): Member {
  const { backtest, version } = member;
  const table = backtest.trialTable;
  const years =
    source.trialTable?.years ??
    (source.periodsPerYear && observedRowCount(source.series) / source.periodsPerYear);
  if (table?.years !== null || !years) return member;
  const notes = [...backtest.notes, 'Its length is that of the other files of its run.'];
  return {
    ...member,
    version: `${version} ${years}`,
    backtest: { ...backtest, notes, trialTable: { ...table, years } },
  };
}

function withCompanions(source: Member, others: readonly Member[]): Member {
  const companions = others.flatMap(({ companions = [], ...other }) => [other, ...companions]);
  return { ...source, companions: [...(source.companions ?? []), ...companions] };
}

function sortOf({ path: file, backtest }: Member): string {
  const stem = stemOf(file);
  const held = backtest.trialTable
    ? stem.words
    : [
        rankOf({ path: file, backtest }),
        backtest.kind,
        shapeOf(backtest),
        ...HELD.filter((tag) => stem.has(tag)),
      ];
  return [extensionOf(file), ...held].join();
}

function haveSameReturns({ backtest: a }: Member, { backtest: b }: Member): boolean {
  return (
    a.series.length > 0 &&
    a.series.length === b.series.length &&
    a.series.every(({ values }, column) => isSameTrial(values, b.series[column].values))
  );
}

/** Two files of a sort are two runs with vague names, unless they hold the same returns. */
function straysAmong(files: readonly Member[]): Member[] {
  const plainestFirst = files.toSorted(
    (a, b) => a.path.length - b.path.length || inPathOrder(a, b),
  );
  return [...groupBy(plainestFirst, sortOf).values()].flatMap(([first, ...others]) =>
    others.filter((other) => !haveSameReturns(first, other)),
  );
}

function asRuns(files: Member[]): Member[] {
  if (files.length === 1) return files;
  const strays = straysAmong(files);
  const [source, ...others] = files
    .filter((file) => !strays.includes(file))
    .sort(
      (a, b) =>
        presentFirst(a, b) ||
        rankOf(a) - rankOf(b) ||
        lengthOf(b) - lengthOf(a) ||
        inPathOrder(a, b),
    );
  const companions = others.map((other) => withLengthOf(source, other));
  return [withCompanions(source, companions), ...strays];
}

/** One member for each run, read from its best source, with its other files as companions. */
export function runsAmong(files: readonly Member[]): Member[] {
  // A table of many trials is no summary of one run, and goes only with itself in another format.
  const isTable = ({ path: file, backtest }: Member) =>
    (backtest.trialTable?.rows.length ?? 0) > 1 || !mayAccompany(backtest, file);
  const tableKeyOf = ({ path: file }: Member) => path.join(path.dirname(file), stemOf(file).text);
  const others = files.filter((file) => !isTable(file));
  return [
    ...groupBy(files.filter(isTable), tableKeyOf).values(),
    ...byRun(others, (file) => file.path),
  ].flatMap(asRuns);
}

function haveSameResults(a: Member, b: Member): boolean {
  const [ofA, ofB] = [a, b].map(({ backtest }) => backtest.trialTable?.rows ?? []);
  const textOf = ({ sharpe, parameters }: TrialRow) => JSON.stringify([sharpe, parameters]);
  if (ofA.length === 0) return haveSameReturns(a, b);
  return ofA.length === ofB.length && ofA.every((row, at) => textOf(row) === textOf(ofB[at]));
}

/** Files that all hold one result are copies or views of one run, unless they are numbered as reruns. */
export function withoutCopies(runs: Member[]): Member[] {
  const [source, ...others] = runs.toSorted(presentFirst);
  const areReruns = () =>
    runs.every((run) => nameKeysOf(run.path)[0] === nameKeysOf(source.path)[0]) &&
    labelsOf(runs).every(countsRuns);
  const areCopies = others.length > 0 && others.every((other) => haveSameResults(source, other));
  return areCopies && !areReruns() ? [withCompanions(source, others)] : runs;
}

/** The gains and losses of two files' first series on the dates that they share, but for the two ends. */
function sharedValues(a: Member, b: Member, most: number): [Float64Array, Float64Array] {
  const [datesOfA, datesOfB] = [a.backtest.dates!, b.backtest.dates!];
  const [valuesOfA, valuesOfB] = [a, b].map(({ backtest }) => backtest.series[0].values);
  const [ofA, ofB]: number[][] = [[], []];
  for (let i = 1, j = 1; i + 1 < datesOfA.length && j + 1 < datesOfB.length && ofA.length < most;) {
    const gap = datesOfA[i] - datesOfB[j];
    if (gap === 0 && Math.abs(valuesOfA[i]) + Math.abs(valuesOfB[j]) > 0) {
      ofA.push(valuesOfA[i]);
      ofB.push(valuesOfB[j]);
    }
    if (gap <= 0) i++;
    if (gap >= 0) j++;
  }
  return [Float64Array.from(ofA), Float64Array.from(ofB)];
}

/** A filter that drops some trades leaves the others as they were, and makes another trial. */
function haveSameDatesWhereBothRun(a: Member, b: Member): boolean {
  const from = Math.max(a.backtest.dates![0], b.backtest.dates![0]);
  const to = Math.min(endOf(a), endOf(b));
  const [ofA, ofB] = [a, b].map(({ backtest }) =>
    backtest.dates!.filter((date) => date > from && date < to),
  );
  return ofA.length === ofB.length && ofA.every((date, row) => date === ofB[row]);
}

const endOf = ({ backtest }: Member) => backtest.dates!.at(-1)!;

export function endsAsNamed(file: Member): boolean {
  return Math.abs((dayIn(file.path) ?? -Infinity) - endOf(file)) <= MOST_DELAY;
}

/**
 * Whether two files are one record, written down at different times. Exports that run up to the
 * day in their names need only begin alike, since accounts are corrected afterwards.
 */
function isSameRecord(a: Member, b: Member): boolean {
  // A run that was repeated as it was is a repeated trial, and the study says so.
  if (a.backtest.dates![0] === b.backtest.dates![0] && endOf(a) === endOf(b)) return false;
  const agreeOn = (most: number) => {
    const [ofA, ofB] = sharedValues(a, b, most);
    const units = a.backtest.kind === 'pnl' ? 'money' : 'returns';
    return ofA.length >= FEWEST_SHARED && agreeWhereShared(ofA, ofB, units);
  };
  const areLone = a.backtest.series.length === 1 && b.backtest.series.length === 1;
  if (!agreeOn(TELLING_ROWS)) return false;
  if ([a, b].every(endsAsNamed)) return true;
  return areLone && haveSameDatesWhereBothRun(a, b) && agreeOn(Infinity);
}

/** Runs that are a longer one cut short become its companions. */
export function withoutExcerpts(runs: readonly Member[]): Member[] {
  const isDated = ({ backtest }: Member) => backtest.dates !== null && backtest.series.length > 0;
  const records: { source: Member; excerpts: Member[] }[] = [];
  for (const run of runs
    .filter(isDated)
    .sort((a, b) => presentFirst(a, b) || lengthOf(b) - lengthOf(a) || endOf(b) - endOf(a))) {
    const record = records.slice(-MOST_COMPARED).find(({ source }) => isSameRecord(source, run));
    if (record) record.excerpts.push(run);
    else records.push({ source: run, excerpts: [] });
  }
  return [
    ...records.map(({ source, excerpts }) => withCompanions(source, excerpts)),
    ...runs.filter((run) => !isDated(run)),
  ];
}
