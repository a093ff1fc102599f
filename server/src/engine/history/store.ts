import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../base/errors';
import { portablePath, STORE_FOLDER, type FileInfo, type FileSystem } from '../file-system';
import {
  decodeRecord,
  folderNameOf,
  FORMAT_VERSION,
  HISTORY_FOLDER,
  isFolderName,
  MOST_COPY_BYTES,
  MOST_RECORD_BYTES,
  parseName,
  runIdOf,
  VERSION_FILE,
  type EntryName,
  type RunRecord,
} from './format';

/** A run as the names of its files tell of it, so that it counts whatever they hold. */
export interface StoredRun {
  readonly id: string;
  /** Epoch milliseconds. */
  readonly recorded: number;
  /** Absolute paths. Two people who record one result each leave their own. */
  readonly records: readonly string[];
  readonly copies: readonly string[];
  readonly asideMarks: readonly string[];
}

export const isSetAside = (run: StoredRun) => run.asideMarks.length > 0;

/** Gzip makes incompressible bytes a little longer. */
const MOST_PACKED_BYTES = MOST_COPY_BYTES + 2 ** 16;

/** One `.sharpe-lens` folder. It may have come from anyone, so no link in it is followed. */
export class Store {
  readonly folder: string;
  readonly historyFolder: string;

  constructor(
    readonly disk: FileSystem,
    /** The folder that holds it. */
    readonly root: string,
  ) {
    this.folder = path.join(root, STORE_FOLDER);
    this.historyFolder = path.join(this.folder, HISTORY_FOLDER);
  }

  folderFor(file: string): string {
    return path.join(this.historyFolder, folderNameOf(portablePath(this.root, file)));
  }

  /** The reverse of `folderFor`. Null unless the folder holds a sound record. */
  fileOf(folder: string): string | null {
    for (const run of this.canUse(folder) ? runsIn(this.disk, [folder]) : []) {
      const record = readRecord(this.disk, run);
      if (record) return path.join(this.root, record.path);
    }
    return null;
  }

  /** Whether a folder of the store exists, and is no link. */
  canUse(folder: string): boolean {
    return this.disk.stat(folder)?.type === 'folder' && !isLink(this.disk, folder);
  }

  /** Throws unless the folder, which is the store or lies in it, is absent or a plain folder. */
  hasFolder(folder: string): boolean {
    if (this.canUse(folder)) return true;
    if (this.disk.stat(folder) === null) return false;
    throw new InputError(`${folder} is a link or a file, so the history in it is not used.`);
  }

  /** Throws unless this release may read and write the store. One that does not exist is fine. */
  verify(): void {
    if (!this.hasFolder(this.folder)) return;
    const file = path.join(this.folder, VERSION_FILE);
    if (this.disk.stat(file) !== null) this.verifyVersion(file);
    this.hasFolder(this.historyFolder);
  }

  /** The folder of each path that has runs. */
  pathFolders(): string[] {
    if (!this.hasFolder(this.historyFolder)) return [];
    return this.disk
      .list(this.historyFolder)
      .filter(({ name }) => isFolderName(name))
      .map(({ name }) => path.join(this.historyFolder, name));
  }

  private verifyVersion(file: string): void {
    const text = new TextDecoder().decode(readPlain(this.disk, file, 64) ?? undefined).trim();
    if (text === String(FORMAT_VERSION)) return;
    throw new InputError(
      /^\d+$/.test(text) && Number(text) > FORMAT_VERSION
        ? `The history in ${this.folder} has format version ${text}, and this release of Sharpe Lens knows only version ${FORMAT_VERSION}. It is left untouched. Update Sharpe Lens to use it.`
        : `${file} holds no version number, so the history is left untouched. If no newer release wrote it, delete that one file.`,
    );
  }
}

function isLink(disk: FileSystem, file: string): boolean {
  return disk.realPath(file) !== path.join(disk.realPath(path.dirname(file)), path.basename(file));
}

export function contentOf(disk: FileSystem, file: string, { size }: FileInfo): Uint8Array {
  const bytes = new Uint8Array(size);
  return bytes.subarray(0, disk.readAt(file, bytes, 0));
}

/** Null for anything but a regular file of a likely size that can be read. */
function readPlain(disk: FileSystem, file: string, mostBytes: number): Uint8Array | null {
  try {
    const info = disk.stat(file);
    if (info?.type !== 'file' || info.size > mostBytes || isLink(disk, file)) return null;
    return contentOf(disk, file, info);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The runs of one path, oldest first, from its folder in each store that has one. */
export function runsIn(disk: FileSystem, folders: readonly string[]): StoredRun[] {
  const files = new Map<string, Record<EntryName['type'], string[]>>();
  const times = new Map<string, number>();
  for (const folder of folders) {
    for (const { name } of disk.list(folder)) {
      const entry = parseName(name);
      if (entry === null) continue;
      if (!files.has(entry.id)) files.set(entry.id, { run: [], copy: [], aside: [], part: [] });
      files.get(entry.id)![entry.type].push(folder + path.sep + name);
      if (entry.type === 'run')
        times.set(entry.id, Math.min(entry.recorded, times.get(entry.id) ?? Infinity));
    }
  }
  return [...times]
    .filter(([id]) => files.get(id)!.part.length === 0)
    .map(([id, recorded]) => {
      const { run, copy, aside } = files.get(id)!;
      return { id, recorded, records: run.sort(), copies: copy, asideMarks: aside };
    })
    .sort((a, b) => a.recorded - b.recorded || (a.id < b.id ? -1 : 1));
}

/** Null when it is damaged. */
export function readRecord(disk: FileSystem, { records }: StoredRun): RunRecord | null {
  for (const file of records) {
    const bytes = readPlain(disk, file, MOST_RECORD_BYTES);
    const record = bytes && decodeRecord(file, bytes);
    if (record) return record;
  }
  return null;
}

function unpack(packed: Uint8Array): Uint8Array | null {
  try {
    return gunzipSync(packed, { maxOutputLength: MOST_COPY_BYTES });
  } catch {
    return null;
  }
}

/** The result file as it was. Null when the copy is damaged or has gone. */
export function readCopy(disk: FileSystem, { id, copies }: StoredRun): Uint8Array | null {
  for (const file of copies) {
    const packed = readPlain(disk, file, MOST_PACKED_BYTES);
    const content = packed && unpack(packed);
    if (content && runIdOf(content) === id) return content;
  }
  return null;
}
