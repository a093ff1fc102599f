// When two files are of one form, as those that one script writes are.
import path from 'node:path';
import { LRUCache } from 'lru-cache';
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

/** Stages of a search, as sweep1_long and sweep2_short, try other parameters and keep their scores. */
function stageKeys(names: readonly string[], file: string): string[] {
  const stem = stemOf(file);
  if (!stem.startsWith('attempt') || !isNumber(stem.words[1] ?? '')) return [];
  const scores = names.filter((name) => nameOf(name).has('sharpe'));
  return scores.length > 0 ? [`${stem.words[0]} ${scores}`] : [];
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
    return [...maskedKeys(names, file), ...stageKeys(names, file)];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Siblings of one shape are of one form if they share one of these. */
export function columnKeysOf({ series, others, trialTable }: Backtest, file: string): string[] {
  // The header of delimited text has matched already.
  if (isDelimitedFileName(file) || trialTable) return [''];
  return maskedKeys(
    [...series, ...others].map(({ name }) => name),
    file,
  );
}

/** What files must share to be rivals, whatever their names. */
export function shapeOf({ format, kind, unit, dates, series, trialTable }: Backtest): string {
  if (!trialTable) return JSON.stringify([format, kind, unit, dates !== null, series.length > 1]);
  return JSON.stringify([format, trialTable.sharpeColumn]);
}

/**
 * What files must share if their names or their folder say that they are runs of one search. A
 * script changes what it saves as it grows, and a run with no trades may leave only its summary.
 */
export function looseShapeOf(backtest: Backtest, file: string): string {
  if (countsRuns(stemOf(file).text)) return `run ${nameKeysOf(file)[0]}`;
  if (isRun(path.dirname(file))) return `run ${nameKeysOf(file).at(-1)}`;
  return backtest.trialTable?.rows.length === 1 ? 'summary' : shapeOf(backtest);
}

/** Whether the file holds a trial that could win. */
export function holdsTrials(backtest: Backtest): boolean {
  return backtest.purpose === 'backtest' && trialCountOf(backtest) > 0;
}
