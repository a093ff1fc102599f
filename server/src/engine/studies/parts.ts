// What the names of a set of files, taken together, say of those that are no rivals.
import path from 'node:path';
import type { Member } from '../../analyses/study/study';
import { groupBy } from '../../base/collections';
import { isSameTrial } from '../../inference/identity';
import type { Name, Tag } from '../../readers/words';
import {
  countsRuns,
  folderNameOf,
  holdsRuns,
  isNumber,
  marketsIn,
  namesIn,
  ROLES,
  STAGES,
  stemOf,
  timeStampIn,
} from './path-words';

/** Words for a whole portfolio. */
const WHOLES: readonly Tag[] = ['own', 'pooled', 'overall'];
const YEAR = /^20[0-3]\d$/;

const says = (file: string, ...tags: Tag[]) => namesIn(file).some((name) => name.has(...tags));

/** As buy_and_hold and benchmark_portfolio are, but not portfolio_vs_benchmark. */
function isBenchmark(file: string): boolean {
  const name = stemOf(file);
  const folder = folderNameOf(file);
  if (folder.has('benchmark') && folder.without('benchmark', 'output').every(isNumber)) return true;
  if (!name.has('benchmark') || name.has('style', 'attempt')) return false;
  const isComparison = name.words.some((word) => /^(vs|versus|and)$/.test(word));
  return !name.has('own') || (name.tags[0].includes('benchmark') && !isComparison);
}

/** As long_leg and excess_returns are. */
const isShareOfRun = (name: Name) =>
  name.is('relative', ...ROLES) || (name.is('leg', ...ROLES) && !name.has('bothSides'));

/** A portfolio that is the sum or the mean of the others was not picked from among them. */
function isSumOfRest(whole: Member, runs: readonly Member[]): boolean {
  const [total] = whole.backtest.series;
  if (!total || runs.length < 3) return false;
  const sum = new Float64Array(total.values.length);
  for (const { backtest } of runs.filter((run) => run !== whole && !isBenchmark(run.path))) {
    if (backtest.series[0]?.values.length !== sum.length) return false;
    backtest.series[0].values.forEach((value, row) => (sum[row] += value));
  }
  return isSameTrial(total.values, sum, 'money');
}

/** Sets benchmarks and legs apart. Where most runs name a market, an index is one more, and their total is not. */
export function withoutBenchmarks(runs: Member[]): Member[][] {
  const markets = runs.filter((run) => marketsIn(stemOf(run.path).text).length > 0);
  const areMarkets = 2 * markets.length > runs.length;
  const wholes = runs.filter((run) => WHOLES.some((tag) => stemOf(run.path).is(tag, ...ROLES)));
  const total = wholes.length === 1 && isSumOfRest(wholes[0], runs) ? wholes[0].path : null;
  const standsAlone = ({ path: file, backtest }: Member) =>
    file === total ||
    isBenchmark(file) ||
    isShareOfRun(stemOf(file)) ||
    (areMarkets
      ? stemOf(file).is('pooled', ...ROLES) && !backtest.trialTable
      : stemOf(file).is('marketIndex', ...ROLES));
  return [...groupBy(runs, (run) => standsAlone(run) && run).values()];
}

/** What the whole set shows of words that can mean two things. */
interface Usage {
  /** The numbers after a word such as "window" count them off, and so give no length. */
  readonly areWindowsCounted: boolean;
  /** "test" means a sample of the dates, and not just a try. */
  readonly isTestSample: boolean;
  /** The names that give years all give one range, which is then that of the whole search. */
  readonly areYearsShared: boolean;
}

/** As window_1, window_2 and window_3 are, but not window_20 and window_50, or window=3. */
function areWindowsCountedIn(files: readonly string[]): boolean {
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

function areYearsSharedBy(files: readonly string[]): boolean {
  const [first, ...others] = files
    .map((file) => namesIn(file).flatMap(({ words }) => words.filter((word) => YEAR.test(word))))
    .filter((years) => years.length > 0);
  return (
    others.length > 0 && first.length > 1 && others.every((years) => `${years}` === `${first}`)
  );
}

/** The sets of files whose paths differ only in words with these tags. */
function twinsAmong(files: readonly string[], ...tags: Tag[]): string[][] {
  if (!files.some((file) => says(file, ...tags))) return [];
  const keyOf = (file: string) =>
    namesIn(file)
      .map((name) => name.without(...tags))
      .join('/');
  return [...groupBy(files, keyOf).values()].filter((twins) => twins.length > 1);
}

/** Only a twin shows that a name speaks of costs, since elastic_net and raw_momentum do not. */
function grossAmong(files: readonly string[]): string[] {
  // Counted, so that such a word in a folder above them all cancels out.
  const count = (file: string, tag: Tag) => namesIn(file).filter((name) => name.has(tag)).length;
  const netness = (file: string) => count(file, 'net') - count(file, 'gross');
  return twinsAmong(files, 'net', 'gross').flatMap((twins) => {
    const most = Math.max(...twins.map(netness));
    return twins.filter((file) => netness(file) < most);
  });
}

/** Whether a name's numbers count tries or give parameters. Otherwise they may count off windows. */
function numbersTries(file: string): boolean {
  const folders = path.dirname(file).split(path.sep).slice(-2);
  return stemOf(file).has('attempt', 'style', 'own') || folders.some(holdsRuns);
}

/** As account_126 and account_189 do, with 63 rows each, give or take the first. */
const countsRows = (number: number, rows: number) =>
  rows > 2 && number > 0 && [rows - 1, rows, rows + 1].some((length) => number % length === 0);

/** What marks one name as a part of a run. Where a file has no dates, its name must stand in. */
function partWords(name: Name, { path: file, backtest }: Member, usage: Usage): string[] {
  const { words, tags, text } = name;
  const has = (index: number, ...wanted: Tag[]) => tags[index]?.some((tag) => wanted.includes(tag));
  const end = backtest.dates?.at(-1);
  const rows = backtest.series[0]?.values.length ?? 0;
  const stamp = timeStampIn(text);
  const isTimed = stamp !== null && stamp.length > 'YYYYMMDD'.length;
  const isKeptAs = (tag: Tag) => stemOf(file).has(tag) || folderNameOf(file).has(tag);
  const isMonitored = isKeptAs('monitored') && !stemOf(file).has('attempt');
  const isStage = (word: string, index: number) =>
    has(index, ...STAGES) && (word !== 'test' || usage.isTestSample);
  return words.flatMap((word, index) => {
    if (isStage(word, index)) return [word];
    if (!isNumber(word)) return [];
    const isCost = has(index - 1, 'friction') || has(index + 1, 'basisPoints');
    if (has(index - 1, 'cut') || (isCost && name.has('friction'))) return [word];
    // The windows of a walk forward end one after another. A longer look-back only starts later.
    const isWindow = has(index - 1, 'window') && (usage.areWindowsCounted || stamp !== null);
    if (isWindow) return [String(end ?? word)];
    if (end !== undefined) return [];
    if (stamp !== null && isMonitored) return [file];
    if (stamp !== null) return isKeptAs('diary') && !isTimed ? [word] : [];
    if (YEAR.test(word)) return usage.areYearsShared ? [] : [word];
    const isStretch = countsRows(Number(word), rows) || (rows > 0 && name.has(...STAGES));
    return isStretch && !numbersTries(file) && !countsRuns(text) ? [word] : [];
  });
}

/** As winning_trades is. Its figures must bear the name out, since stop_loss and win_20 are runs. */
function isPickedByOutcome({ path: file, backtest: { series } }: Member): boolean {
  if (!stemOf(file).has('hindsight') || series.length !== 1) return false;
  const [{ values }] = series;
  return !values.some((value) => value > 0) || !values.some((value) => value < 0);
}

/**
 * Sorts runs by which part of a run each is: a fold, a year, the test set. Only like parts are
 * rivals, so the test sets of forty runs are a study and the five folds of one are not.
 */
export function byPart(runs: Member[]): Member[][] {
  const files = runs.map((run) => run.path);
  const gross = new Set(grossAmong(files));
  const usage = {
    areWindowsCounted: areWindowsCountedIn(files),
    areYearsShared: areYearsSharedBy(files),
    isTestSample:
      groupBy(files, (file) => says(file, 'inSample', 'validation')).size > 1 ||
      twinsAmong(files, 'outOfSample', 'wholeSample').length > 0,
  };
  const partOf = (run: Member) =>
    isPickedByOutcome(run)
      ? run
      : [
          gross.has(run.path),
          ...namesIn(run.path).flatMap((name) => partWords(name, run, usage)),
        ].join();
  return [...groupBy(runs, partOf).values()];
}
