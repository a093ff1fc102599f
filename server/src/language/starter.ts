import { DAY } from '../base/time';
import { formatDate } from '../base/format';
import { alphaOf } from './goals';
import { quoteString } from './syntax/literals';

export interface StarterInput {
  /** Files or globs, relative to the script. Several are joined by date. */
  readonly paths: readonly string[];
  readonly names: readonly string[];
  readonly winner: string | null;
  /** ISO dates. */
  readonly dates: { readonly first: string; readonly last: string } | null;
  readonly isSummary: boolean;
  /** The one file has recorded runs. */
  readonly isRerun?: boolean;
  readonly level: number;
  /** Arguments of `best` that count trials which the data does not hold, as in `trials: 7`. */
  readonly options: readonly string[];
}

const IN_SAMPLE_SHARE = 2 / 3;
const LEAST_DAYS_TO_SPLIT = 30;

/** The last day in sample and the first out of it: at a new year or month, if the span allows. */
function splitDates(dates: StarterInput['dates']): [string, string] | null {
  if (!dates) return null;
  const first = Date.parse(dates.first);
  const days = (Date.parse(dates.last) - first) / DAY;
  if (!(days >= LEAST_DAYS_TO_SPLIT)) return null;
  const cut = new Date(first + IN_SAMPLE_SHARE * days * DAY);
  const start = Date.UTC(
    cut.getUTCFullYear(),
    days > 5 * 365 ? 0 : cut.getUTCMonth(),
    days > 365 ? 1 : cut.getUTCDate(),
  );
  return [formatDate(start - DAY), formatDate(start)];
}

function loadExpression(paths: readonly string[]): string {
  const loads = paths.map((path) => `load(${quoteString(path)})`);
  return loads.length === 1 ? loads[0] : `[\n${loads.map((load) => `  ${load},\n`).join('')}]`;
}

function laterTest([, start]: [string, string]): string {
  return `test "it still makes money on later dates" {
  expect sharpe(window(data, from: ${start})).sharpe > 0
}`;
}

function sweepTests(
  { names, winner, level, options }: StarterInput,
  split: [string, string] | null,
): string[] {
  const now =
    winner === null || names.length === 1
      ? ''
      : `# The winner is picked afresh on each run. At first it was ${quoteString(winner)}.\n`;
  const selection = `${now}# \`trials:\` says how many you tried in all, if that is more than this data holds.
let winner = best(${['data', ...options].join(', ')})
show winner

test "the winner survives selection" {
  expect winner.p_value < ${alphaOf(level)}
  # Raise this to the least Sharpe ratio that you would trade.
  expect winner.lower > 0
}`;
  if (!split) return [selection];
  if (names.length === 1) return [selection, laterTest(split)];
  return [
    selection,
    `test "the early winner holds up on later dates" {
  let early = best(window(data, to: ${split[0]}))
  let later = window(data, from: ${split[1]})
  expect sharpe(later[early.name]).lower > 0
}`,
  ];
}

function singleTests({ level }: StarterInput, split: [string, string] | null): string[] {
  const significance = `# If this is the best of several that you tried, use best(data, trials: …) instead.
let result = sharpe(data)
show result

test "the Sharpe ratio is more than luck" {
  expect result.p_value < ${alphaOf(level)}
  # Raise this to the least Sharpe ratio that you would trade.
  expect result.lower > 0
}`;
  return split ? [significance, laterTest(split)] : [significance];
}

/** `trials:` stands still, and holds none of the earlier returns. This test follows the editor's verdict. */
function rerunTest({ paths, level }: StarterInput): string {
  return `test "it survives every rerun that is recorded here" {
  expect best(history(${quoteString(paths[0])})).p_value < ${alphaOf(level)}
}`;
}

/** The text of a first script for a result file. */
export function starterTests(input: StarterInput): string {
  const { paths, names, dates, isSummary, options } = input;
  const isSingle = names.length === 1 && !isSummary && options.length === 0;
  const split = isSummary ? null : splitDates(dates);
  const blocks = [
    `# What this backtest must show. \`sharpe-lens check\` runs these tests in CI.\nlet data = ${loadExpression(paths)}`,
    ...(isSingle ? singleTests(input, split) : sweepTests(input, split)),
    ...(input.isRerun ? [rerunTest(input)] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
