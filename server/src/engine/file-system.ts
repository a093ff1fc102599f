import path from 'node:path';
import { checkpoint } from '../base/cancellation';
import { InputError } from '../base/errors';

export interface FileInfo {
  /** `other` is a device, a pipe or a socket: reading one might never end. */
  readonly type: 'file' | 'folder' | 'other';
  readonly size: number;
  /** Changes whenever the content may have. */
  readonly stamp: string;
  /** When it was last written, in epoch milliseconds. Unsaved text may have no such time. */
  readonly modified?: number;
  /** The content is an editor's text, so it is UTF-8 whatever the file on disk holds. */
  readonly isEditorText?: boolean;
}

export interface FolderEntry {
  readonly name: string;
  /** False for a link to a folder, so that a search cannot go round in circles. */
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

/** All that the engine knows of the outside. Paths are absolute. */
export interface FileSystem {
  /** Follows links. Null when nothing is there. */
  stat(file: string): FileInfo | null;
  read(file: string): Promise<Uint8Array>;
  /** Fills as much of `buffer` as the file on disk has from `position`, and gives the count. */
  readAt(file: string, buffer: Uint8Array, position: number): number;
  list(folder: string): FolderEntry[];
  /** With links resolved. The path must exist. */
  realPath(file: string): string;
}

/** The folder that holds a project's history of runs. */
export const STORE_FOLDER = '.sharpe-lens';

/** What the engine needs to keep a history. A write that fails throws an `InputError`. */
export interface HistoryAccess {
  /** The disk itself: no unsaved text lies over it, and no job is rerun for what it looks at. */
  readonly disk: FileSystem;
  /** Its parent must exist. Whatever has the name already is left as it is. */
  makeFolder(folder: string): void;
  /** Writes a draft in `draftFolder` and renames it, so that the file is whole or absent. */
  writeWhole(file: string, bytes: Uint8Array, draftFolder: string): void;
  /** Removes a file or a link, if it is there. */
  remove(file: string): void;
}

export interface Workspace {
  readonly files: FileSystem;
  /** In an untrusted workspace, the only folders whose files a document may have us read. */
  readonly confinedTo: readonly string[] | null;
  /** Where the user works: the editor's folders, or the command's current one. */
  readonly folders?: readonly string[];
  /** Without it, files are judged as if they had never been run before. */
  readonly history?: HistoryAccess;
  /** Paths that have been deleted, and that `files` shows as they were last recorded. */
  readonly gone?: ReadonlySet<string>;
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The written path is judged first, so that a refusal says nothing of what exists outside. */
export function mayRead({ files, confinedTo }: Workspace, file: string): boolean {
  if (confinedTo === null) return true;
  if (!confinedTo.some((root) => isInside(root, file))) return false;
  if (files.stat(file) === null) return true;
  const real = files.realPath(file);
  return confinedTo.some(
    (root) => files.stat(root) !== null && isInside(files.realPath(root), real),
  );
}

/** What a look around finds in a folder: nothing if it cannot be read, or may not be. */
export function entriesOf(workspace: Workspace, folder: string): FolderEntry[] {
  checkpoint();
  if (!mayRead(workspace, folder) || workspace.files.stat(folder)?.type !== 'folder') return [];
  try {
    return workspace.files.list(folder);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The top of the repository that a folder is in, or null. */
export function repositoryOf(files: FileSystem, folder: string): string | null {
  if (files.stat(path.join(folder, '.git')) !== null) return folder;
  return folder === path.dirname(folder) ? null : repositoryOf(files, path.dirname(folder));
}

/** Names that a search does not enter or read. Excel keeps a lock file named ~$… beside a workbook. */
export function isPassedOver(name: string): boolean {
  return /^(\.|~\$|node_modules$|__pycache__$)/.test(name);
}

/** A relative path with forward slashes, as globs and scripts write it on every system. */
export function portablePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/');
}

/** The stamp of each path that a job looked at, or null where nothing was. */
export type Dependencies = Map<string, string | null>;

/** Notes what a job looks at, so that the job can be run again when any of it changes. */
export function recording(files: FileSystem, dependencies: Dependencies): FileSystem {
  return {
    ...files,
    stat(file) {
      const info = files.stat(file);
      if (!dependencies.has(file)) dependencies.set(file, info?.stamp ?? null);
      return info;
    },
  };
}

/** Scripts and settings are UTF-8, or UTF-16 with a byte-order mark as Windows tools write it. */
export function decodeSource(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  return new TextDecoder(
    mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8',
  ).decode(bytes);
}
