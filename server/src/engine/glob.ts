import path from 'node:path';
import picomatch from 'picomatch';
import { checkpoint } from '../base/cancellation';
import { InputError, LimitError } from '../base/errors';
import { formatCount } from '../base/format';
import { mayRead, type FolderEntry, type Workspace } from './file-system';

const MOST_ENTRIES = 200_000;
const MOST_CHOICES = 20_000;

/** Brackets and parentheses in a file's name are far more common than patterns that use them. */
const SYNTAX = {
  dot: true,
  nobrace: true,
  noextglob: true,
  nonegate: true,
  nobracket: true,
  windows: false,
} as const;

export function isGlob(pattern: string): boolean {
  return /[*?{]/.test(pattern);
}

/** The deepest folder that holds all that an absolute glob matches. */
export function folderAbove(pattern: string): string {
  return path.dirname(pattern.replace(/[*{].*/, '*'));
}

const escaped = (text: string) => text.replace(/[*?{},\\]/g, '\\$&');
const unescaped = (text: string) => text.replace(/\\([*?{},\\])/g, '$1');
const isWild = (text: string) => /[*?]/.test(text.replace(/\\./g, ''));

/** The offsets of the braces and commas of the first choice to close. */
function firstChoice(pattern: string): number[] | null {
  const open: number[][] = [];
  for (const { 0: mark, index } of pattern.matchAll(/\\.|[{},]/g)) {
    if (mark === '{') open.push([index]);
    if (mark === ',') open.at(-1)?.push(index);
    const closed = mark === '}' ? open.pop() : undefined;
    if (closed && closed.length > 1) return [...closed, index];
  }
  return null;
}

/** Spells out each `{a,b}`. Picomatch misreads names in braces that start with `+` or hold `..`. */
function choicesOf(pattern: string): string[] {
  const found = new Set([pattern]);
  let count = 0;
  for (const text of found) {
    const marks = firstChoice(text);
    if (marks === null) continue;
    if ((count += marks.length - 1) > MOST_CHOICES)
      throw new LimitError(`A glob can offer at most ${formatCount(MOST_CHOICES)} choices.`);
    found.delete(text);
    const [before, after] = [text.slice(0, marks[0]), text.slice(marks.at(-1)! + 1)];
    for (let i = 1; i < marks.length; i++)
      found.add(before + text.slice(marks[i - 1] + 1, marks[i]) + after);
  }
  return [...found];
}

export function globMatcher(pattern: string): (relativePath: string) => boolean {
  const literalPunctuation = (choice: string) =>
    choice.replace(/\\.|[()|+"{}]/g, (text) => (text.length === 1 ? `\\${text}` : text));
  return picomatch(choicesOf(pattern).filter(Boolean).map(literalPunctuation), SYNTAX);
}

/** A pattern that matches just these paths, which are relative and use forward slashes. */
export function patternOf(paths: readonly string[]): string {
  if (paths.length === 1) return paths[0];
  const folders = paths[0].split('/').slice(0, -1);
  while (folders.length > 0 && !paths.every((file) => file.startsWith(`${folders.join('/')}/`)))
    folders.pop();
  const base = folders.map((folder) => `${folder}/`).join('');
  return `${escaped(base)}{${paths.map((file) => escaped(file.slice(base.length))).join(',')}}`;
}

export function refuseOutside(workspace: Workspace, file: string, shownAs: string): void {
  if (!mayRead(workspace, file)) {
    throw new InputError(
      `${shownAs} is outside the workspace, which is not trusted. Trust the workspace to read it.`,
    );
  }
}

/** Hidden folders and node_modules are entered only when named. */
function searchFor(workspace: Workspace, folder: string, pattern: string): string[] {
  const segments = pattern.split('/');
  const firstWild = segments.findIndex(isWild);
  const base = path.resolve(
    folder,
    firstWild === 0 ? '.' : `${unescaped(segments.slice(0, firstWild).join('/'))}/`,
  );
  refuseOutside(workspace, base, pattern);
  const wild = segments.slice(firstWild);
  const matches = globMatcher(wild.join('/'));
  const firstDeep = wild.findIndex((segment) => segment.includes('**'));
  /** For the folders above any `**`, or else above the file. */
  const folderMatchers = wild.slice(0, firstDeep).map(globMatcher);
  // A run that is linked in is a trial too, but under `**` links could lead round in circles.
  const mayEnter = ({ name, isFolder, isLink }: FolderEntry, depth: number) =>
    depth < folderMatchers.length
      ? (isFolder || isLink) && folderMatchers[depth](name)
      : isFolder && firstDeep >= 0;
  const found: string[] = [];
  let entryCount = 0;

  const search = (relative: string, depth: number) => {
    const current = path.join(base, relative);
    if (workspace.files.stat(current)?.type !== 'folder') return;
    refuseOutside(workspace, current, relative || pattern);
    checkpoint();
    for (const entry of workspace.files.list(current)) {
      const { name, isFolder } = entry;
      if (++entryCount > MOST_ENTRIES) {
        throw new LimitError(
          `${pattern} would search more than ${formatCount(MOST_ENTRIES)} files. Start it in a deeper folder.`,
        );
      }
      if ((name.startsWith('.') || name === 'node_modules') && !pattern.includes(name)) continue;
      if (!isFolder && matches(relative + name)) found.push(path.join(current, name));
      if (mayEnter(entry, depth)) search(`${relative}${name}/`, depth + 1);
    }
  };
  search('', 0);
  return found;
}

/**
 * The wanted files that match, sorted. A choice with no wildcard is given whether or not it exists,
 * so that a run which has gone is missed, and does not shrink the count of trials.
 */
export function expandGlob(
  workspace: Workspace,
  folder: string,
  pattern: string,
  isWanted: (file: string) => boolean,
): string[] {
  const files = choicesOf(pattern).flatMap((choice) =>
    isWild(choice)
      ? searchFor(workspace, folder, choice).filter(isWanted)
      : path.resolve(folder, unescaped(choice)),
  );
  return [...new Set(files)].sort();
}
