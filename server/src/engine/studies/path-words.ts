// What the name of one file or folder says about the run in it.
import path from 'node:path';
import { memoised } from '../../base/collections';
import { DAY } from '../../base/time';
import { nameOf, type Name, type Tag } from '../../readers/words';

/** How many folders above a file can vary from run to run. */
export const MOST_LEVELS = 3;

const MOST_PATHS_KEPT = 20_000;

/** Words that say which of a run's files this is, and nothing of which run. */
export const ROLES: readonly Tag[] = [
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
export const STAGES: readonly Tag[] = ['inSample', 'validation', 'outOfSample', 'stage'];
const EXTENSION = /(?<=.)\.[^.]+(\.gz)?$/;
/** A number, or a hash or UUID with a digit in it. */
const SERIAL =
  /(?<![a-z])(?=[a-f-]*\d)[\da-f]{6,}(?:-[\da-f]{4,})*(?![a-z])|\d+(?:[-_.:tz ]+\d+)*z?/g;
const DAY_STAMP = /(?<!\d)(20\d\d)[-_.]?(0[1-9]|1[0-2])[-_.]?([0-3]\d)/;
const TIME_STAMP = new RegExp(
  `${DAY_STAMP.source}(?:[-_T ]?(\\d\\d)[-_.:h]?(\\d\\d)[-_.:m]?(\\d\\d)?)?`,
);
/** A whole word before a number, in a name whose numbers are masked. Unicode's letters are slow to load. */
const COUNTED_WORD = {
  ascii: /(?<![a-z#])([a-z]+)[-_ ]?#(?![a-z])/g,
  any: /(?<![\p{L}#])(\p{L}+)[-_ ]?#(?!\p{L})/gu,
};
const TICKER = /(?<![A-Za-z])[A-Z]{2,12}(?![a-z])/g;
/** Such as x7is9k, whose letters would now and then spell a word. */
const RANDOM_ID = /(?<![a-z\d])(?=[a-z\d]{6})[a-z]{0,3}(?:\d+[a-z]{1,3}){2,}\d*(?![a-z\d])/g;
const DURATION = /(?<![\d.])(\d+)[-_ ]?(d|days?|w|weeks?|m|mo|months?|y|yrs?|years?)(?![a-z])/g;
const DAYS_IN: Record<string, number> = { d: 1, w: 7, m: 30, y: 365 };

export const isNumber = (word: string) => /^\d/.test(word);

export function extensionOf(file: string): string {
  return EXTENSION.exec(path.basename(file))?.[0].toLowerCase() ?? '';
}

/** Each new run has the editor ask again about every path of its study. */
const byPath = <Value>(workOut: (file: string) => Value) => memoised(MOST_PATHS_KEPT, workOut);

export const stemOf = byPath((file) => nameOf(path.basename(file).replace(EXTENSION, '')));

export const folderNameOf = byPath((file) => nameOf(path.basename(path.dirname(file))));

/** The names that can vary from run to run: the nearest folders, and the file's own. */
export const namesIn = byPath((file): readonly Name[] => {
  const folders = path.dirname(file).split(path.sep).slice(-MOST_LEVELS);
  return [...folders, stemOf(file).text].map((text) => nameOf(text.replace(RANDOM_ID, '')));
});

/** "07", "2024-05-01_12-00-00", "run_7", "lr=0.1" or a hash. */
export function countsRuns(name: string): boolean {
  const rest = name.toLowerCase().replace(SERIAL, '#');
  if (!rest.includes('#')) return false;
  const isAscii = !/[^ -~]/.test(rest);
  const hasLetter = (isAscii ? /[a-z]/ : /\p{L}/u).test(rest);
  if (!hasLetter || name.includes('=') || DAY_STAMP.test(name)) return true;
  const counted = rest.matchAll(isAscii ? COUNTED_WORD.ascii : COUNTED_WORD.any);
  return [...counted].some(([, word]) => nameOf(word).is('attempt'));
}

/** "runs" or "experiments". */
export function holdsRuns(name: string): boolean {
  return !/\d/.test(name) && nameOf(name).endsWith('attempts');
}

/** Whether a folder is named as a run, or lies in a folder of them. */
export const isRun = byPath((folder) => {
  return countsRuns(path.basename(folder)) || holdsRuns(path.basename(path.dirname(folder)));
});

/** Whether a folder's neighbours may hold other runs further down, as those of fast_5, momentum or BTC do. */
export function variesByRun(folder: string): boolean {
  const name = nameOf(path.basename(folder));
  const isAttempt = name.startsWith('attempt') && name.without(...ROLES).length > 0;
  const isMarket = marketsIn(name.text).length > 0;
  return isRun(folder) || isAttempt || isMarket || name.has('style') || name.words.some(isNumber);
}

/** As archive, old_runs and backup_2024 are. */
export const isArchive = byPath((folder) => {
  const name = nameOf(path.basename(folder));
  return name.has('archive') && name.without('archive', 'attempts', ...ROLES).every(isNumber);
});

/** Whether a folder may hold another run of the files beside it, as old, v2 and improved do. */
export const isShelf = byPath((folder) => {
  const name = path.basename(folder);
  return isArchive(folder) || countsRuns(name) || nameOf(name).has('revision');
});

/** Whether a folder may hold such folders in its turn, as archive and runs do. */
export const isRack = (folder: string) => isArchive(folder) || holdsRuns(path.basename(folder));

/** The folder that holds all of a run's files: for equity/run_7.csv and trades/run_7.csv, the one above. */
export const homeOf = byPath((file) => {
  const folder = path.dirname(file);
  const isByKind =
    folderNameOf(file).without(...ROLES).length === 0 && countsRuns(stemOf(file).text);
  return isByKind ? path.dirname(folder) : folder;
});

/** The same for the equity, trades and summary of one run, but for the time in their names. */
export const runKeyOf = byPath((file) => {
  const { text } = stemOf(file);
  const untimed = timeIn(file) === null ? text : text.replace(TIME_STAMP, ' ');
  const words = nameOf(untimed)
    .without(...ROLES)
    .join(' ');
  // fast/fast_equity.csv goes with fast/summary.json.
  return words ===
    folderNameOf(file)
      .without(...ROLES)
      .join(' ')
    ? ''
    : words;
});

/** Files that share one of these have one name, but for serial numbers and their folder's words. */
export const nameKeysOf = byPath((file): readonly string[] => {
  // Projects often move from one of these formats to the other.
  const extension = extensionOf(file).replace('.parquet', '.csv');
  const stem = stemOf(file).text.toLowerCase();
  // As in runs/0501_wide_stop/wide_stop_equity.csv.
  const ofFolder = new Set(folderNameOf(file).without(...ROLES));
  const own = nameOf(stem.replace(SERIAL, ' ')).words.filter((word) => !ofFolder.has(word));
  return [stem.replace(SERIAL, '#') + extension, `${own.join(' ')}/${extension}`];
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

/** The day and time in a file's name, in epoch milliseconds. Null unless it has both. */
export function timeIn(file: string): number | null {
  const [hours, minutes, seconds = 0] = TIME_STAMP.exec(stemOf(file).text)?.slice(4) ?? [];
  return hours ? dayIn(file)! + 1000 * (3600 * +hours + 60 * +minutes + +seconds) : null;
}

/** The lengths of time in a path's names, such as "30d" or "6months", in milliseconds. */
export function durationsIn(file: string): number[] {
  return namesIn(file)
    .flatMap(({ text }) => [...text.toLowerCase().matchAll(DURATION)])
    .map(([, count, unit]) => Number(count) * DAYS_IN[unit[0]] * DAY);
}
