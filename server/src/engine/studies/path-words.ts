// What the names of files and folders say about the runs in them.
import path from 'node:path';
import { groupBy, memoised } from '../../base/collections';
import { DAY } from '../../base/time';
import { nameOf, type Name, type Tag } from '../../readers/words';

/** How many folders above a file can vary from run to run. */
export const MOST_LEVELS = 3;

const MOST_PATHS_KEPT = 20_000;

/** Words that say which of a run's files this is, and nothing of which run. */
const ROLES: readonly Tag[] = [
  'output',
  'ledger',
  'equity',
  'balance',
  'returns',
  'pnl',
  'profit',
  'cumulative',
  'frequency',
  'own',
];
const STAGES: readonly Tag[] = ['inSample', 'validation', 'outOfSample', 'stage', 'hindsight'];
const EXTENSION = /(?<=.)\.[^.]+(\.gz)?$/;
/** A number, or a hash or UUID with a digit in it. */
const SERIAL =
  /(?<![a-z])(?=[a-f-]*\d)[\da-f]{6,}(?:-[\da-f]{4,})*(?![a-z])|\d+(?:[-_.:tz ]+\d+)*z?/g;
const DAY_STAMP = /(?<!\d)(20\d\d)[-_.]?(0[1-9]|1[0-2])[-_.]?([0-3]\d)/;
const TIME_STAMP = new RegExp(
  `${DAY_STAMP.source}(?:[-_T ]?(\\d\\d)[-_.:h]?(\\d\\d)[-_.:m]?(\\d\\d)?)?`,
);
/** A whole word before a number, in a name whose numbers are masked. */
const COUNTED_WORD = /(?<![\p{L}#])(\p{L}+)[-_ ]?#(?!\p{L})/gu;
const TICKER = /(?<![A-Za-z])[A-Z]{2,12}(?![a-z])/g;
/** Such as x7is9k, whose letters would now and then spell a word. */
const RANDOM_ID = /(?<![a-z\d])(?=[a-z\d]{6})[a-z]{0,3}(?:\d+[a-z]{1,3}){2,}\d*(?![a-z\d])/g;
const DURATION = /(?<![\d.])(\d+)[-_ ]?(d|days?|w|weeks?|m|mo|months?|y|yrs?|years?)(?![a-z])/;
const DAYS_IN: Record<string, number> = { d: 1, w: 7, m: 30, y: 365 };
const YEAR = /^20[0-3]\d$/;

export const isNumber = (word: string) => /^\d/.test(word);

export function extensionOf(file: string): string {
  return EXTENSION.exec(path.basename(file))?.[0].toLowerCase() ?? '';
}

/** Each new run has the editor ask again about every path of its study. */
const byPath = <Value>(workOut: (file: string) => Value) => memoised(MOST_PATHS_KEPT, workOut);

export const stemOf = byPath((file) => nameOf(path.basename(file).replace(EXTENSION, '')));

export const folderNameOf = byPath((file) => nameOf(path.basename(path.dirname(file))));

/** "07", "2024-05-01_12-00-00", "run_7", "lr=0.1" or a hash. */
export function countsRuns(name: string): boolean {
  const rest = name.toLowerCase().replace(SERIAL, '#');
  if (!rest.includes('#')) return false;
  if (!/\p{L}/u.test(rest) || name.includes('=') || DAY_STAMP.test(name)) return true;
  return [...rest.matchAll(COUNTED_WORD)].some(([, word]) => nameOf(word).is('attempt'));
}

/** "runs" or "experiments". */
export function holdsRuns(name: string): boolean {
  return !/\d/.test(name) && nameOf(name).endsWith('attempts');
}

/** Whether a folder is named as a run, or lies in a folder of them. */
export const isRun = byPath((folder) => {
  return countsRuns(path.basename(folder)) || holdsRuns(path.basename(path.dirname(folder)));
});

/** Whether a folder's neighbours may hold other runs further down, as those of fast_5 or momentum do. */
export function variesByRun(folder: string): boolean {
  const name = nameOf(path.basename(folder));
  return isRun(folder) || name.has('style') || (name.has('setting') && name.words.some(isNumber));
}

/** The folder that holds all of a run's files: for equity/run_7.csv and trades/run_7.csv, the one above. */
export const homeOf = byPath((file) => {
  const folder = path.dirname(file);
  const isByKind =
    folderNameOf(file).without(...ROLES).length === 0 && countsRuns(stemOf(file).text);
  return isByKind ? path.dirname(folder) : folder;
});

/** The same for the equity, trades and summary of one run. */
export const runKeyOf = byPath((file) => {
  const [stem, folder] = [stemOf(file), folderNameOf(file)];
  const words = stem.without(...ROLES).join(' ');
  // fast/fast_equity.csv goes with fast/summary.json.
  return words === folder.without(...ROLES).join(' ') ? '' : words;
});

/** Files that share one of these have one name, but for serial numbers and their folder's name. */
export const nameKeysOf = byPath((file): readonly string[] => {
  // Projects often move from one of these formats to the other.
  const name = path
    .basename(file)
    .toLowerCase()
    .replace(/\.parquet$/, '.csv');
  const folder = path.basename(path.dirname(file)).toLowerCase();
  const stem = name.replace(EXTENSION, '');
  const stems = [stem, stem.replace(folder, '0')];
  if (isRun(path.dirname(file))) {
    // As in runs/0501_wide_stop/wide_stop_equity.csv.
    const cuts = [...stem.matchAll(/[-_ .]/g)].map(({ index }) => index);
    const cut = cuts.findLast((index) => folder.includes(stem.slice(0, index)));
    if (cut) stems.push(`0${stem.slice(cut)}`);
  }
  return [...new Set(stems.map((each) => each.replace(SERIAL, '#') + name.slice(stem.length)))];
});

/** The digits of the date and time in a name, which sort as the times do. */
export function timeStampIn(name: string): string | null {
  return TIME_STAMP.exec(name)?.slice(1).join('') ?? null;
}

/** The tickers and indices in a name. */
export function marketsIn(label: string): string[] {
  const name = nameOf(label);
  const named = name.words.filter((_, index) =>
    name.tags[index].some((tag) => tag === 'ticker' || tag === 'marketIndex'),
  );
  const isTicker = (word: string) =>
    !nameOf(word).has('style', 'method', 'net', 'gross', ...ROLES, ...STAGES);
  return [
    ...new Set([
      ...named,
      ...(label.match(TICKER) ?? []).filter(isTicker).map((word) => word.toLowerCase()),
    ]),
  ].sort();
}

/** What a file's name or folder may have in common with another's, if the two are parts of a whole. */
export function tiesOf(file: string): string[] {
  if (holdsRuns(folderNameOf(file).text)) return ['a folder of runs'];
  const { words, text } = stemOf(file);
  return [
    ...words.map((word) => (isNumber(word) ? 'a number' : word)),
    ...(marketsIn(text).length > 0 ? ['a market'] : []),
  ];
}

/** The day in a file's name, in epoch milliseconds. */
export function dayIn(file: string): number | null {
  const [, year, month, day] = DAY_STAMP.exec(stemOf(file).text) ?? [];
  return year ? Date.UTC(Number(year), Number(month) - 1, Number(day)) : null;
}

/** The length of time in a file's name, such as "30d" or "6months", in milliseconds. */
export function durationIn(file: string): number | null {
  const [, count, unit] = DURATION.exec(stemOf(file).text.toLowerCase()) ?? [];
  return count ? Number(count) * DAYS_IN[unit[0]] * DAY : null;
}

export interface Coverage {
  /** Its last date. Null where it has none. */
  readonly end: number | null;
  /** Zero for summary figures. */
  readonly rows: number;
  /** Whether the numbers after a word such as "window" count them off, and so give no length. */
  readonly areWindowsCounted: boolean;
}

/** Whether a name's numbers count tries or give parameters. Otherwise they may count off windows. */
function numbersTries(file: string): boolean {
  const folders = path.dirname(file).split(path.sep).slice(-2);
  return stemOf(file).has('attempt', 'style', 'own') || folders.some(holdsRuns);
}

/** As account_126 and account_189 do, with 63 rows each, give or take the first. */
const countsRows = (number: number, rows: number) =>
  rows > 2 && number > 0 && [rows - 1, rows, rows + 1].some((length) => number % length === 0);

/** The names that can vary from run to run: the nearest folders, and the file's own. */
const namesIn = byPath((file): readonly Name[] => {
  const folders = path.dirname(file).split(path.sep).slice(-MOST_LEVELS);
  return [...folders, stemOf(file).text].map((text) => nameOf(text.replace(RANDOM_ID, '')));
});

/** As window_1, window_2 and window_3 are, but not window_20 and window_50, or window=3. */
export function areWindowsCountedIn(files: readonly string[]): boolean {
  const numbers = new Set(
    files.flatMap(namesIn).flatMap(({ words, tags, text }) =>
      text.includes('=')
        ? []
        : words
            .filter((_, at) => tags[at - 1]?.includes('window'))
            .filter(isNumber)
            .map(Number),
    ),
  );
  const inRow = [...numbers].filter((number) => numbers.has(number - 1) || numbers.has(number + 1));
  return 2 * inRow.length > numbers.size;
}

/** What marks one name as a part of a run. Where a file has no dates, its name must stand in. */
function partWords(name: Name, file: string, { end, rows, areWindowsCounted }: Coverage): string[] {
  const { words, tags, text } = name;
  const has = (index: number, ...wanted: Tag[]) => tags[index]?.some((tag) => wanted.includes(tag));
  const stamp = timeStampIn(text);
  const isTimed = stamp !== null && stamp.length > 'YYYYMMDD'.length;
  const isDiary = stemOf(file).has('diary') || folderNameOf(file).has('diary');
  return words.flatMap((word, index) => {
    if (has(index, ...STAGES)) return [word];
    if (!isNumber(word)) return [];
    if (has(index - 1, 'cut')) return [word];
    // The windows of a walk forward end one after another. A longer look-back only starts later.
    const isWindow = has(index - 1, 'window') && (areWindowsCounted || stamp !== null);
    if (isWindow) return [end === null ? word : String(end)];
    if (end !== null || isTimed) return [];
    if (stamp !== null) return isDiary ? [word] : [];
    const isStretch = countsRows(Number(word), rows) || (rows > 0 && name.has(...STAGES));
    return YEAR.test(word) || (isStretch && !numbersTries(file) && !countsRuns(text)) ? [word] : [];
  });
}

/** As buy_and_hold and benchmark_portfolio are, but not portfolio_vs_benchmark. */
function isBenchmark(name: Name): boolean {
  if (!name.has('benchmark') || name.has('style', 'attempt')) return false;
  const isComparison = name.words.some((word) => /^(vs|versus|and)$/.test(word));
  return !name.has('own') || (name.tags[0].includes('benchmark') && !isComparison);
}

/** The files named after an index alone, unless most name a market, as the runs of one rule on several do. */
export function indicesAmong(files: readonly string[]): Set<string> {
  const indices = files.filter((file) => stemOf(file).is('marketIndex', ...ROLES));
  const markets =
    indices.length > 0 ? files.filter((file) => marketsIn(stemOf(file).text).length > 0) : [];
  return new Set(2 * markets.length <= files.length ? indices : []);
}

/**
 * Which part of a run a file is: a fold, a year, the test set. Only like parts are rivals, so the
 * test sets of forty runs are a study and the five folds of one are not. Null for a benchmark.
 */
export function runPartOf(file: string, coverage: Coverage): string | null {
  if (isBenchmark(stemOf(file)) || folderNameOf(file).is('benchmark', 'output')) return null;
  return namesIn(file)
    .flatMap((name) => partWords(name, file, coverage))
    .join(' ');
}

/**
 * The files that are others before costs. Only a twin shows that a name speaks of costs, since
 * elastic_net and raw_momentum do not.
 */
export function grossAmong(files: readonly string[]): Set<string> {
  const says = (file: string, tag: Tag) => namesIn(file).some((name) => name.has(tag));
  const keyOf = (file: string) =>
    namesIn(file)
      .map((name) => name.without('net', 'gross'))
      .join('/');
  return new Set(
    [...groupBy(files, keyOf).values()].flatMap((twins) => {
      if (twins.length === 1) return [];
      const hasNet = twins.some((file) => says(file, 'net'));
      return twins.filter((file) => says(file, 'gross') || (hasNet && !says(file, 'net')));
    }),
  );
}
