// When two files are of one form, as those that one script writes are.
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { answersFor } from '../../analyses/study/waiting';
import { trialCountOf, type Backtest } from '../../readers/backtest';
import { isDelimitedFileName } from '../../readers/file-names';
import { nameOf } from '../../readers/words';
import { InputError } from '../../base/errors';
import type { FileInfo, FileSystem } from '../file-system';
import { countsRuns, folderNameOf, isNumber, isRun, nameKeysOf, stemOf } from './path-words';

export const NO_HEAD = '*';

const HEAD_BYTES = 2048;
const MOST_HEADS_KEPT = 20_000;
/** The start of a header says enough. Scripts add indicators and figures at its end as they grow. */
const MOST_NAMES = 12;
const RESULTS = ['equity', 'returns', 'pnl', 'profit'] as const;
/** As Optuna names them. They change with the space that is searched. */
const PARAMETER = /^"?(params?|user_attrs|system_attrs)[_./]/i;

/** Names without their numbers: as they are, and without the words that their own path has. */
function maskedKeys(names: readonly string[], file: string): string[] {
  const own = new Set([...stemOf(file).words, ...folderNameOf(file).words]);
  const words = names
    .filter((name) => !PARAMETER.test(name))
    .slice(0, MOST_NAMES)
    .map((name) => nameOf(name).words.filter((word) => !isNumber(word)));
  const keyOf = (each: string[][]) =>
    [...new Set(each.map((name) => name.join(' ')))].sort().join();
  return [
    ...new Set([keyOf(words), keyOf(words.map((name) => name.filter((word) => !own.has(word))))]),
  ];
}

/** Each sweep of a search has other parameters, but the same score. */
function sweepKeys(names: readonly string[], file: string): string[] {
  if (!stemOf(file).has('sweepFile')) return [];
  const scores = names.filter((name) => nameOf(name).has('sharpe'));
  return scores.length > 0 ? [`sweep ${scores}`] : [];
}

/** Runs may differ in what follows their result, or name their only column after themselves. */
function resultKeys(names: readonly string[], file: string): string[] {
  if (names.some((name) => nameOf(name).has('sharpe'))) return [];
  const result = names.findIndex((name) => nameOf(name).has(...RESULTS));
  const held = names.length === 2 ? RESULTS.filter((tag) => stemOf(file).has(tag)) : [];
  return [
    ...(result >= 0 ? [`start ${names.slice(0, result + 1)}`.toLowerCase()] : []),
    ...(held.length > 0 ? [`only ${held}`] : []),
  ];
}

/** What the first lines of files say, kept until the files change. */
export class Heads {
  // `max` would make room for them all at the start.
  private readonly known = new LRUCache<string, readonly string[]>({
    maxSize: MOST_HEADS_KEPT,
    sizeCalculation: () => 1,
  });

  /**
   * Siblings that share no key are never read. Only delimited text has a header: other formats must
   * be read to be known, and all have the key `NO_HEAD`. An empty or locked file has none.
   */
  keysOf(files: FileSystem, file: string, { size, stamp }: FileInfo): readonly string[] {
    if (size === 0) return [];
    if (!isDelimitedFileName(file)) return [NO_HEAD];
    const key = `${stamp} ${file}`;
    const keys = this.known.get(key) ?? headKeysOf(files, file);
    this.known.set(key, keys);
    return keys;
  }
}

function headKeysOf(files: FileSystem, file: string): string[] {
  const head = new Uint8Array(HEAD_BYTES);
  try {
    const text = new TextDecoder().decode(head.subarray(0, files.readAt(file, head, 0)));
    const names = text.split(/[\r\n]/, 1)[0].split(/[,;\t|]/);
    return [maskedKeys, sweepKeys, resultKeys].flatMap((keysOf) => keysOf(names, file));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** What is kept of a file that was read. */
export interface Form {
  /** What files must share to be rivals, whatever their names. */
  readonly shape: string;
  /** What they must share if their names or their folder say that they are runs of one search. */
  readonly looseShape: string;
  /** Siblings of one shape are of one form if they share one of these. */
  readonly columns: readonly string[];
  /** It holds many series, and so is a search in itself. */
  readonly isSweep: boolean;
  /** Its shape is not known until a setting is given. */
  readonly isWaiting: boolean;
}

export function formOf(backtest: Backtest, file: string): Form {
  return {
    shape: shapeOf(backtest),
    looseShape: looseShapeOf(backtest, file),
    columns: columnKeysOf(backtest, file),
    isSweep: backtest.series.length > 1,
    isWaiting: answersFor(backtest).length > 0,
  };
}

function columnKeysOf({ series, others, trialTable, explanation }: Backtest, file: string) {
  // The header of delimited text has matched already.
  if (isDelimitedFileName(file)) return [''];
  const namesOf = (columns: readonly { name: string }[]) => columns.map(({ name }) => name);
  if (!trialTable) return maskedKeys(namesOf([...series, ...others]), file);
  // Much that is no run has a Sharpe ratio in it, so the other figures or a word must agree too.
  const figures = explanation?.columns.filter(({ role }) => role === 'result') ?? [];
  const words = stemOf(file).words.filter((word) => !isNumber(word));
  return [...maskedKeys(namesOf(figures), file), ...words];
}

/** The kind is left out, since one script's files can be read as returns here and profits there. */
export function shapeOf(backtest: Backtest): string {
  const { format, unit, dates, series, trialTable } = backtest;
  const answers = answersFor(backtest);
  if (answers.length > 0) return JSON.stringify([format, answers[0]]);
  if (trialTable) return JSON.stringify([format, trialTable.sharpeColumn]);
  return JSON.stringify([format, unit, dates !== null, series.length > 1]);
}

/** A script changes what it saves as it grows, and a run with no trades may leave only its summary. */
function looseShapeOf(backtest: Backtest, file: string): string {
  if (countsRuns(stemOf(file).text)) return `run ${nameKeysOf(file)[0]}`;
  if (isRun(path.dirname(file))) return `run ${nameKeysOf(file)[1]}`;
  return backtest.trialTable?.rows.length === 1 ? 'summary' : shapeOf(backtest);
}

/** Whether the file holds a trial that could win. */
export function holdsTrials(backtest: Backtest): boolean {
  return backtest.purpose === 'backtest' && trialCountOf(backtest) > 0;
}

/** The same, or it would once a setting is given. */
export function mayHoldTrials(backtest: Backtest): boolean {
  return holdsTrials(backtest) || answersFor(backtest).length > 0;
}
