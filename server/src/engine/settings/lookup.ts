import path from 'node:path';
import { LRUCache } from 'lru-cache';
import type { SearchKind } from '../../analyses/search';
import { FILE_START, type ReadOptions } from '../../readers/backtest';
import { decodeSource, portablePath, type FileInfo, type FileSystem } from '../file-system';
import { isGlob, globMatcher } from '../glob';
import { DEFAULT_LEVEL, SETTINGS_FILE, type FileEntry, type RuleSettings } from './fields';
import type { ParsedSettings } from './parse';

const MOST_BYTES = 1 << 20;
const FILES_KEPT = 64;
const GLOBS_KEPT = 1024;

export interface SettingsFile extends ParsedSettings {
  readonly path: string;
}

/** The settings as they apply to one file. */
export interface FileSettings {
  readonly source: SettingsFile | null;
  readonly level: number;
  readonly rules: RuleSettings;
  readonly reading: ReadOptions;
  readonly trials: number | null;
  /** Names the entry that gives `trials`. */
  readonly trialsEntry: string | undefined;
  readonly search: SearchKind;
  /** Absolute. */
  readonly benchmarkFile: string | null;
  readonly ignore: boolean;
  readonly history: boolean;
  readonly isInStudy: boolean;
}

/** Where a file's settings could be, nearest first. */
export function settingsPathsFor(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file ? [] : [path.join(folder, SETTINGS_FILE), ...settingsPathsFor(folder)];
}

export function nearestSettingsPath(files: FileSystem, file: string): string | null {
  return settingsPathsFor(file).find((each) => files.stat(each)?.type === 'file') ?? null;
}

/** A glob is tried on every file of a folder, and costs more to compile than to try. */
const matchers = new LRUCache<string, (relativePath: string) => boolean>({
  max: GLOBS_KEPT,
  memoMethod: (glob) => globMatcher(glob),
});

/** A name with no wildcard is a file, or a folder with all that it holds. */
export function covers(glob: string, relativePath: string): boolean {
  const name = glob.replace(/^\.?\/|\/$/g, '');
  return (
    name === '' ||
    name === '.' ||
    relativePath === name ||
    relativePath.startsWith(`${name}/`) ||
    (isGlob(name) && matchers.memo(name)(relativePath))
  );
}

export class SettingsStore {
  private readonly parsed = new LRUCache<string, SettingsFile>({ max: FILES_KEPT });

  async read(files: FileSystem, file: string, info: FileInfo): Promise<SettingsFile> {
    const key = `${info.stamp} ${file}`;
    const known = this.parsed.get(key);
    if (known) return known;
    const tooLarge = {
      code: 'invalid-settings',
      severity: 'error',
      message: 'This file is over 1 MiB, so none of its settings apply.',
      range: FILE_START,
    } as const;
    const parsed =
      info.size > MOST_BYTES
        ? { settings: {}, entries: [], diagnostics: [tooLarge] }
        : (await import('./parse')).parseSettings(decodeSource(await files.read(file)));
    const settingsFile = { ...parsed, path: file };
    this.parsed.set(key, settingsFile);
    return settingsFile;
  }
}

/** The settings that apply to a file, from the nearest settings file. */
export function settingsIn(source: SettingsFile | null, file: string): FileSettings {
  const { level: commonLevel, rules: commonRules } = source?.settings ?? {};

  let merged: FileEntry = { level: commonLevel, rules: commonRules };
  let trialsEntry: string | undefined;
  for (const [glob, entry] of source?.entries ?? []) {
    if (source && covers(glob, portablePath(path.dirname(source.path), file))) {
      merged = { ...merged, ...entry, rules: { ...merged.rules, ...entry.rules } };
      if (entry.trials !== undefined) trialsEntry = `${source.path} ${glob}`;
    }
  }
  const {
    level = DEFAULT_LEVEL,
    rules = {},
    trials = null,
    search = 'auto',
    benchmark_file,
    ignore = false,
    history = source?.settings.history ?? true,
    study: isInStudy = true,
    ...reading
  } = merged;
  const benchmarkFile =
    source && benchmark_file !== undefined
      ? path.resolve(path.dirname(source.path), benchmark_file)
      : null;
  return {
    source,
    isInStudy,
    level,
    rules,
    reading,
    trials,
    trialsEntry,
    search,
    benchmarkFile,
    ignore,
    history,
  };
}
