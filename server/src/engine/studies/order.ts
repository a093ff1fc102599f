import type { OpenedFile } from '../../analyses/opened-file';
import { labelsOf } from '../../analyses/data/run-names';
import type { FileSystem } from '../file-system';
import { timeStampIn } from './path-words';

const NUMBER = /\d+/g;
/** Longer than any number that counts runs. */
const NUMBER_WIDTH = 20;
const HASH = /[\da-f]{12}|[\da-f]{8}-/i;

/** Files that follow one another faster than this were copied, unpacked or checked out together. */
const LEAST_MILLISECONDS_APART = 250;

/** Text that sorts run_2 before run_10. */
const padded = (label: string) =>
  label.replace(NUMBER, (digits) => digits.padStart(NUMBER_WIDTH, '0'));

function stampsIn(labels: readonly string[]): string[] | null {
  const stamps = labels.map(timeStampIn);
  return stamps.every((stamp) => stamp !== null) ? stamps : null;
}

/** Null unless the same text leads up to a number in each. */
function serialsIn(labels: readonly string[]): string[] | null {
  const isHash = (label: string) => HASH.test(label) && /[a-f]/i.test(label);
  const leads = labels.map((label) => (isHash(label) ? undefined : /^(\D*)\d/.exec(label)?.[1]));
  return leads.every((lead) => lead !== undefined && lead === leads[0]) ? labels.map(padded) : null;
}

function timesOf(files: FileSystem, runs: readonly OpenedFile[]): string[] | null {
  const times = Float64Array.from(runs, ({ path }) => files.stat(path)?.modified ?? Infinity);
  const sorted = times.toSorted();
  const gaps = sorted.subarray(1).map((time, index) => time - sorted[index]);
  const apart = gaps.filter((gap) => gap >= LEAST_MILLISECONDS_APART);
  return 2 * apart.length > gaps.length
    ? Array.from(times, (time) => padded(time.toFixed(0)))
    : null;
}

/**
 * In the order in which they were run, each with its `place`. That goes by the times in their names,
 * or their numbers, or the files' times. Where none of these tells, they are in the order of their names.
 */
export function inRunOrder<Run extends OpenedFile>(files: FileSystem, runs: readonly Run[]): Run[] {
  if (runs.length <= 1) return [...runs];
  const labels = labelsOf(runs);
  const clues = stampsIn(labels) ?? serialsIn(labels) ?? timesOf(files, runs);
  const keys = labels.map((label, index) => `${clues?.[index] ?? ''} ${padded(label)}`);
  return [...runs.keys()]
    .sort((a, b) => (keys[a] < keys[b] ? -1 : 1))
    .map((index, place) => ({ ...runs[index], place: clues && place }));
}
