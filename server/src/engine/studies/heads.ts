// What the first line of a file says of the script that wrote it, before the file is read.
import { LRUCache } from 'lru-cache';
import { InputError } from '../../base/errors';
import { isDelimitedFileName } from '../../readers/file-names';
import { nameOf } from '../../readers/words';
import type { FileInfo, FileSystem } from '../file-system';
import { folderNameOf, isNumber, stemOf } from './path-words';

export const NO_HEAD = '*';

const HEAD_BYTES = 2048;
const MOST_HEADS_KEPT = 20_000;
/** The start of a header says enough. Scripts add indicators and figures at its end as they grow. */
const MOST_NAMES = 12;
const RESULTS = ['equity', 'returns', 'pnl', 'profit'] as const;
const INPUTS = ['signal', 'position', 'weight', 'cash', 'price'] as const;
/** As Optuna names them. They change with the space that is searched. */
const PARAMETER = /^"?(params?|user_attrs|system_attrs)[_./]/i;

/** Names without their numbers: as they are, and without the words that their own path has. */
export function maskedKeys(names: readonly string[], file: string): string[] {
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

/** Runs may differ in their inputs and in what follows their result, or name their only column after themselves. */
function resultKeys(names: readonly string[], file: string): string[] {
  if (names.some((name) => nameOf(name).has('sharpe'))) return [];
  const result = names.findIndex((name) => nameOf(name).has(...RESULTS));
  const start = names.filter((name, at) => at < result && !nameOf(name).has(...INPUTS));
  const held = names.length === 2 ? RESULTS.filter((tag) => stemOf(file).has(tag)) : [];
  return [
    ...(result >= 0 ? [`start ${start} ${names[result]}`.toLowerCase()] : []),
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
