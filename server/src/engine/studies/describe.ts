// The name of a study that was found, and the sentences on which files were joined and why.
import path from 'node:path';
import { labelsOf } from '../../analyses/data/run-names';
import type { Member } from '../../analyses/study/study';
import { groupBy } from '../../base/collections';
import { counted, formatCount, listNames } from '../../base/format';
import { patternOf } from '../glob';
import { extensionOf } from './path-words';
import { durationOf, spanOf, type KeptApart } from './rivals';

/** A run that covers less of the longest one's dates than this may be unfinished. */
const SHORT_RUN = 0.5;
/** In a pattern, for files whose names have nothing in common. */
const MOST_NAMES_LISTED = 3;

/** `run_*.csv` for run_01.csv and run_02.csv: what they share, in whole words. */
function commonPattern(names: readonly string[]): string {
  const [first] = names;
  const shared = (candidates: string[], fits: (name: string, part: string) => boolean) =>
    candidates.find((part) => names.every((name) => fits(name, part))) ?? '';
  const cuts = [...first.matchAll(/[^\p{L}\d]|(?<=\p{L})(?=\d)/gu)];
  const start = shared(
    cuts
      .map((cut) => first.slice(0, cut.index + cut[0].length))
      .filter((part) => !/\d/.test(part))
      .reverse(),
    (name, part) => name.startsWith(part),
  );
  const end = shared(
    cuts.map(({ index }) => first.slice(index)),
    (name, part) => name.slice(start.length).endsWith(part),
  );
  return `${start}*${end}`;
}

/** The segments of a glob for paths of one length. */
function segmentsFor(paths: readonly string[][]): string[] {
  const last = paths[0].length - 1;
  return paths[0].map((segment, depth) => {
    const names = paths.map((each) => each[depth]);
    if (names.every((name) => name === segment)) return segment;
    if (depth < last) return '*';
    const [pattern, distinct] = [commonPattern(names), [...new Set(names)].sort()];
    return pattern === '*' && distinct.length <= MOST_NAMES_LISTED ? patternOf(distinct) : pattern;
  });
}

/** An absolute glob that matches these files, with a choice for each depth at which they lie. */
export function patternFor(files: readonly string[]): string {
  const paths = files.map((file) => file.split(path.sep)).sort((a, b) => a.length - b.length);
  const choices = [...groupBy(paths, ({ length }) => length).values()].map(segmentsFor);
  const [first] = choices;
  if (choices.length === 1) return first.join(path.sep);
  const fork = first.findIndex(
    (segment, depth) =>
      depth === first.length - 1 || choices.some((each) => each[depth] !== segment),
  );
  // A comma in a name would end its choice.
  const inChoice = (segment: string) =>
    segment.startsWith('{') ? segment : segment.replaceAll(',', '?');
  const ends = choices.map((segments) => segments.slice(fork).map(inChoice).join(path.sep));
  return [...first.slice(0, fork), `{${ends.join()}}`].join(path.sep);
}

export function whyJoined(runs: readonly Member[]): string {
  const distinct = (keyOf: (file: string) => string) =>
    new Set(runs.map(({ path: file }) => keyOf(file))).size;
  const place =
    distinct(path.dirname) === 1
      ? 'lie in one folder'
      : distinct(path.basename) === 1
        ? 'have one name in neighbouring folders'
        : 'lie in neighbouring folders';
  const reasons = [
    place,
    ...(distinct(extensionOf) === 1 ? ['have one form'] : []),
    ...(runs.every(spanOf) ? ['overlap in their dates'] : []),
  ];
  return `Joined ${listNames(labelsOf(runs))} as runs of one search, because they ${listNames(reasons)}.`;
}

export function whyKeptApart({ first, count, why }: KeptApart): string {
  const more = count > 1 ? ` and ${formatCount(count - 1)} more` : '';
  return `Kept apart from ${first}${more}, because ${why}.`;
}

/** On companions, and on runs that may be unfinished. */
export function runNotes(runs: readonly Member[]): string[] {
  const labels = labelsOf(runs);
  const companions = runs.flatMap((run) => run.companions ?? []);
  const names = [...new Set(companions.map(({ path: file }) => path.basename(file)))];
  const durations = runs.map((run) => durationOf(spanOf(run)));
  const longest = durations.reduce((a, b) => Math.max(a, b));
  const short = labels.filter(
    (_, run) => durations[run] >= 0 && durations[run] < SHORT_RUN * longest,
  );
  return [
    names.length > 0 &&
      `${counted(companions.length, 'more file')} (${listNames(names, 2)}) ${companions.length > 1 ? 'describe' : 'describes'} the same runs, and each run counts once.`,
    short.length > 0 &&
      `${listNames(short)} ${short.length > 1 ? 'cover' : 'covers'} less than half the dates of the longest run, and may be unfinished.`,
  ].filter((note) => note !== false);
}
