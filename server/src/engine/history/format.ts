// Version 1 of the format in docs/reference/history-format.md. Every later release must read it.
import { createHash } from 'node:crypto';
import path from 'node:path';

export const FORMAT_VERSION = 1;

export const VERSION_FILE = 'version';
export const HISTORY_FOLDER = 'history';
export const DRAFT_FOLDER = 'drafts';

export const MOST_RECORD_BYTES = 1 << 16;
/** A larger result is recorded by its figures alone. */
export const MOST_COPY_BYTES = 32 * 2 ** 20;
export const MOST_RECORDED_BYTES = 128 * 2 ** 20;
export const TOO_LARGE = 'It is larger than the limit of 128 MiB for a recorded run.';
/** More than any reader gives, and few enough that a made-up count cannot stall a verdict. */
const MOST_TRIALS = 10_000_000;

/** What is left of a run when its copy has gone. */
export interface RunFigures {
  /** Of its best trial. Annual, unless `periods_per_year` is null and it is no table of trials. */
  readonly sharpe: number | null;
  readonly trials: number;
  /** Those that no run recorded before it held. */
  readonly new_trials: number;
  readonly rows: number | null;
  readonly periods_per_year: number | null;
  /** ISO dates. */
  readonly from: string | null;
  readonly to: string | null;
}

export interface RunRecord extends RunFigures {
  /** From the folder that holds the store, with forward slashes. */
  readonly path: string;
  readonly commit: string | null;
}

/** An empty file that says of a run: it is set aside, or was only the first part of the next. */
export type Mark = 'aside' | 'part';

export type EntryName =
  | { readonly type: 'run'; readonly id: string; readonly recorded: number }
  | { readonly type: 'copy' | Mark; readonly id: string };

const digest = (content: string | Uint8Array, length: number) =>
  createHash('sha256').update(content).digest('hex').slice(0, length);

export const runIdOf = (content: Uint8Array) => digest(content, 12);

export const folderNameOf = (relativePath: string) => digest(relativePath.normalize('NFC'), 16);

export const isFolderName = (name: string) => /^[0-9a-f]{16}$/.test(name);

// A name ends in a digest of the file's own bytes. So files of one name are equal, and never conflict.
const checksumOf = (content: string | Uint8Array) => digest(content, 8);

export const copyName = (id: string, packed: Uint8Array) => `${id}-${checksumOf(packed)}.copy`;

export const markName = (id: string, mark: Mark) => `${id}.${mark}`;

export function recordName(id: string, recorded: number, text: string): string {
  const time = new Date(recorded).toISOString().replace(/[-:.]/g, '');
  return `${time}-${id}-${checksumOf(text)}.run`;
}

const RECORD_NAME =
  /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(\d{3})Z-([0-9a-f]{12})-[0-9a-f]{8}\.run$/;
const OTHER_NAME = /^([0-9a-f]{12})(?:-[0-9a-f]{8}\.copy|\.(aside|part))$/;

/** Null for a name that this version does not know, which is left alone. */
export function parseName(name: string): EntryName | null {
  const other = OTHER_NAME.exec(name);
  if (other) return { type: (other[2] as Mark | undefined) ?? 'copy', id: other[1] };
  const run = RECORD_NAME.exec(name);
  if (!run) return null;
  const [year, month, ...rest] = run.slice(1, 8).map(Number);
  return { type: 'run', id: run[8], recorded: Date.UTC(year, month - 1, ...rest) };
}

/** One line with no line end, which git's conversion of line ends cannot change. */
export const encodeRecord = (record: RunRecord) => JSON.stringify(record);

type Test = (value: unknown) => boolean;

const orNull = (test: Test) => (value: unknown) => value === null || test(value);
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isTrialCount: Test = (value) => isCount(value) && (value as number) <= MOST_TRIALS;
const isDate: Test = (value) => typeof value === 'string' && Number.isFinite(Date.parse(value));

const staysInside: Test = (value) =>
  typeof value === 'string' &&
  !path.isAbsolute(value) &&
  !value.includes('\0') &&
  value.split(path.sep === '/' ? '/' : /[\\/]/).every((part) => !/^\.{0,2}$/.test(part));

const FIELD_TESTS: Record<keyof RunRecord, Test> = {
  path: staysInside,
  commit: orNull((value) => typeof value === 'string' && /^[0-9a-f]{40,64}$/.test(value)),
  sharpe: orNull(Number.isFinite),
  trials: isTrialCount,
  new_trials: isTrialCount,
  rows: orNull(isCount),
  periods_per_year: orNull(Number.isFinite),
  from: orNull(isDate),
  to: orNull(isDate),
};

/** Null unless the bytes are those that the name vouches for, and belong in that folder. */
export function decodeRecord(file: string, bytes: Uint8Array): RunRecord | null {
  // Editors and commit hooks like to add a final line end.
  const text = new TextDecoder().decode(bytes).trimEnd();
  if (!file.endsWith(`-${checksumOf(text)}.run`)) return null;
  try {
    const record = JSON.parse(text);
    const isValid =
      Object.entries(FIELD_TESTS).every(([field, test]) => test(record[field])) &&
      folderNameOf(record.path) === path.basename(path.dirname(file));
    return isValid ? record : null;
  } catch {
    return null;
  }
}
