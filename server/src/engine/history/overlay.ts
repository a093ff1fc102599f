import path from 'node:path';
import { remembered } from '../../base/collections';
import type { FileInfo, FileSystem, FolderEntry } from '../file-system';

/** What a file held once. */
export interface Held {
  readonly info: FileInfo;
  content(): Uint8Array;
}

const LOST_FOLDER: FileInfo = { type: 'folder', size: 0, stamp: '' };

/** For each folder above the files, the entries that lead to them. */
function entriesLeadingTo(files: Iterable<string>) {
  const folders = new Map<string, Map<string, FolderEntry>>();
  for (const file of files) {
    for (let each = file; each !== path.dirname(each); each = path.dirname(each)) {
      const name = path.basename(each);
      const entries = remembered(folders, path.dirname(each), () => new Map());
      entries.set(name, { name, isFolder: each !== file, isLink: false });
    }
  }
  return folders;
}

/** A file system in which these paths hold what they once did, whatever is there now. */
export function overlaid(files: FileSystem, held: ReadonlyMap<string, Held>): FileSystem {
  const folders = entriesLeadingTo(held.keys());
  const entriesIn = (folder: string) => folders.get(path.resolve(folder));
  const isLost = (each: string) =>
    (held.has(each) || entriesIn(each) !== undefined) && files.stat(each) === null;
  const realPath = (file: string): string =>
    isLost(file)
      ? path.join(realPath(path.dirname(file)), path.basename(file))
      : files.realPath(file);
  return {
    realPath,
    stat(file) {
      // Asked in any case, so that the job runs again when the file changes.
      const info = files.stat(file);
      return held.get(file)?.info ?? info ?? (entriesIn(file) ? LOST_FOLDER : null);
    },
    read: async (file) => held.get(file)?.content() ?? files.read(file),
    readAt(file, buffer, position) {
      const part = held
        .get(file)
        ?.content()
        .subarray(position, position + buffer.length);
      if (!part) return files.readAt(file, buffer, position);
      buffer.set(part);
      return part.length;
    },
    list(folder) {
      const entries = new Map(entriesIn(folder));
      for (const entry of isLost(folder) ? [] : files.list(folder)) entries.set(entry.name, entry);
      return [...entries.values()];
    },
  };
}
