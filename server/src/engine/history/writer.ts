import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '../../base/errors';
import type { HistoryAccess } from '../file-system';
import {
  copyName,
  DRAFT_FOLDER,
  encodeRecord,
  FORMAT_VERSION,
  markName,
  MOST_COPY_BYTES,
  parseName,
  recordName,
  VERSION_FILE,
  type Mark,
  type RunRecord,
} from './format';
import { runsIn, type Store } from './store';

const IGNORE_FILE = '.gitignore';
const IGNORE_HISTORY = '# Delete this file to share the history of runs through git.\n*\n';
const IGNORE_DRAFTS = '*\n';
/** No write takes this long, so an older draft was left by a process that was killed. */
const DRAFT_LIFE_MILLISECONDS = 3_600_000;

export interface NewRun {
  readonly id: string;
  readonly recorded: number;
  readonly content: Uint8Array;
  readonly record: RunRecord;
}

/**
 * All writing to a store. No file is ever changed, and files of one name are equal, so any number
 * of processes can write at once with no lock.
 */
export class StoreWriter {
  private readonly drafts: string;

  constructor(
    private readonly access: HistoryAccess,
    private readonly store: Store,
  ) {
    this.drafts = path.join(store.folder, DRAFT_FOLDER);
  }

  /** Gives the size of the copy that it kept. */
  add(file: string, { id, recorded, content, record }: NewRun): number {
    const folder = this.store.folderFor(file);
    this.prepare(folder);
    // The record goes last, since it alone makes the run exist.
    const size = content.length <= MOST_COPY_BYTES ? this.addCopy(folder, id, content) : 0;
    const text = encodeRecord(record);
    this.write(folder, recordName(id, recorded, text), text);
    return size;
  }

  mark(folder: string, id: string, mark: Mark): void {
    this.prepare(folder);
    this.write(folder, markName(id, mark), '');
  }

  /** Removes the oldest copies until the rest fit, and gives the size of the rest. */
  shrinkTo(budgetBytes: number): number {
    const { disk } = this.access;
    const copies = this.store.pathFolders().flatMap((folder) => {
      if (!this.store.canUse(folder)) return [];
      const times = new Map(runsIn(disk, [folder]).map(({ id, recorded }) => [id, recorded]));
      return disk.list(folder).flatMap(({ name, isLink }) => {
        const entry = parseName(name);
        const file = path.join(folder, name);
        const info = entry?.type === 'copy' && !isLink ? disk.stat(file) : null;
        if (!entry || info?.type !== 'file') return [];
        return { file, size: info.size, time: times.get(entry.id) ?? info.modified ?? 0 };
      });
    });
    let total = copies.reduce((sum, { size }) => sum + size, 0);
    for (const { file, size } of copies.sort((a, b) => a.time - b.time)) {
      if (total <= budgetBytes) break;
      this.access.remove(file);
      total -= size;
    }
    return total;
  }

  /** On a disk too full for the copy, the small record may still fit, and keep the count right. */
  private addCopy(folder: string, id: string, content: Uint8Array): number {
    const packed = gzipSync(content, { level: 1 });
    try {
      this.write(folder, copyName(id, packed), packed);
      return packed.length;
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
  }

  private prepare(folder: string): void {
    const { store, drafts } = this;
    const lacks = (...parts: string[]) => this.access.disk.stat(path.join(...parts)) === null;
    store.verify();
    this.makeFolder(store.folder);
    this.makeFolder(drafts);
    if (lacks(drafts, IGNORE_FILE)) this.write(drafts, IGNORE_FILE, IGNORE_DRAFTS);
    // Only a new store gets an ignore file, since users delete it on purpose.
    if (lacks(store.historyFolder)) this.write(store.folder, IGNORE_FILE, IGNORE_HISTORY);
    if (lacks(store.folder, VERSION_FILE))
      this.write(store.folder, VERSION_FILE, `${FORMAT_VERSION}\n`);
    this.makeFolder(store.historyFolder);
    this.makeFolder(folder);
    this.removeOldDrafts();
  }

  private makeFolder(folder: string): void {
    this.access.makeFolder(folder);
    if (!this.store.hasFolder(folder))
      throw new InputError(`${folder} is a broken link, so nothing is recorded there.`);
  }

  private removeOldDrafts(): void {
    const { disk } = this.access;
    for (const { name } of disk.list(this.drafts)) {
      const file = path.join(this.drafts, name);
      const info = name.endsWith('.draft') ? disk.stat(file) : null;
      if (info?.type === 'file' && Date.now() - (info.modified ?? 0) > DRAFT_LIFE_MILLISECONDS)
        this.access.remove(file);
    }
  }

  private write(folder: string, name: string, content: string | Uint8Array): void {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.access.writeWhole(path.join(folder, name), bytes, this.drafts);
  }
}
