import type { Provisional } from '../analyses/provisional';
import type { Verdict } from '../analyses/selection/verdict';
import type { Absentee, Location } from '../analyses/study/study';
import type { TestOutcome } from '../language';
import { messageOf } from '../base/errors';
import {
  FILE_START,
  type Backtest,
  type Kind,
  type Range,
  type ReadOptions,
} from '../readers/backtest';
import type { Severity } from '../rules/rule';

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** The message without the figures of the result that it is about, where it has them. */
  readonly gist?: string;
  readonly range: Range;
  /** Settings that would each settle it. */
  readonly settings?: readonly ReadOptions[];
  /** Text that would replace the range. */
  readonly suggestion?: string;
}

/** How a result file was read. The fields are those of the command's JSON. */
export interface DataReading {
  readonly kind: Kind | 'summary';
  readonly names: readonly string[];
  /** Rows on which some trial has a return. Null for a table of trials. */
  readonly observations: number | null;
  readonly periods_per_year: number | null;
  readonly format: string;
  readonly purpose: Backtest['purpose'];
  readonly unit: string;
  readonly from: string | null;
  readonly to: string | null;
  readonly left_out: readonly { readonly name: string; readonly reason: string }[];
  readonly notes: readonly string[];
}

/** What is concluded of one trial. */
export interface Judgement {
  readonly verdict: Verdict | null;
  readonly provisional: Provisional | null;
  /** Why there is no verdict. */
  readonly reason: string | null;
  /** Where a file names the trial. */
  readonly winner: Location | null;
}

/** A study that is wider than one file, with the judgement of its best trial. */
export interface CheckedStudy extends Judgement {
  readonly name: string;
  /** For a study that was found: an absolute glob of its files. */
  readonly pattern: string | null;
  readonly isAcrossMarkets: boolean;
  /** All its runs are results that one file has held. */
  readonly isOneFile: boolean;
  /** One for each run that is on disk, in run order. */
  readonly files: readonly string[];
  /** Those, and the runs that they held before. */
  readonly runs: number;
  readonly data: DataReading;
  /** Which files were joined, and why. */
  readonly notes: readonly string[];
  readonly absentees: readonly Absentee[];
  /** Of the best trial in the files that were asked about, allowing for the whole study. */
  readonly standing: Judgement;
}

/**
 * What checking one file found. Its own judgement ignores its study: show `standingOf` it. Plain
 * data, so threads can share it.
 */
export interface CheckedFile extends Judgement {
  readonly path: string;
  readonly type: 'results' | 'script' | 'settings';
  /** `skipped` is no backtest, or is ignored. `failed` could not be read. */
  readonly state: 'checked' | 'skipped' | 'failed';
  readonly data: DataReading | null;
  /** Null for a file that stands alone. */
  readonly study: CheckedStudy | null;
  /** Its place in the study's run order, from 1. */
  readonly run: number | null;
  /** The file that its run is read from, if that is another: the equity, for a list of trades. */
  readonly source: string | null;
  readonly diagnostics: readonly Diagnostic[];
  readonly tests: readonly TestOutcome[];
  readonly shown: readonly {
    readonly source: string;
    readonly range: Range;
    readonly text: string;
  }[];
}

export function checkedFile(
  path: string,
  type: CheckedFile['type'],
  parts: Partial<CheckedFile>,
): CheckedFile {
  return {
    path,
    type,
    state: 'checked',
    reason: null,
    data: null,
    verdict: null,
    provisional: null,
    winner: null,
    study: null,
    run: null,
    source: null,
    diagnostics: [],
    tests: [],
    shown: [],
    ...parts,
  };
}

/** The studies that these files belong to, each once. */
export function studiesOf(files: readonly CheckedFile[]): CheckedStudy[] {
  return [...new Set(files.flatMap(({ study }) => study ?? []))];
}

/** The judgement that counts: that of the file's best trial, allowing for its whole study. */
export function standingOf(file: CheckedFile): Judgement {
  return file.study?.standing ?? file;
}

export function unreadable(
  file: string,
  type: CheckedFile['type'],
  reason: string,
  range: Range = FILE_START,
): CheckedFile {
  const diagnostics = [
    { code: 'unreadable-file', severity: 'error', message: reason, range },
  ] as const;
  return checkedFile(file, type, { state: 'failed', reason, diagnostics });
}

/** A fault of ours, kept to one rule or one file so that the rest still get their answers. */
export function internalError(statement: string, error: unknown): Diagnostic {
  const message = `${statement}. The cause: ${messageOf(error)}`;
  return { code: 'internal-error', severity: 'error', message, range: FILE_START };
}

/** The file was not judged in full. */
export function isIncomplete({ state, diagnostics }: CheckedFile): boolean {
  return state === 'failed' || diagnostics.some(({ code }) => code === 'internal-error');
}

/** Warnings and errors fail a check. */
export function isFailure({ severity }: Diagnostic): boolean {
  return severity === 'error' || severity === 'warning';
}
