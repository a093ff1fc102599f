import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { InputError } from '../base/errors';
import { readBacktest } from '../readers';
import type { Reading, ReadOptions } from '../readers/backtest';
import type { FileInfo, FileSystem } from './file-system';

const READ_ATTEMPTS = 3;
const ENTRY_OVERHEAD = 4096;
const BYTES_PER_NAME = 400;

export interface VersionedReading {
  readonly reading: Reading;
  /** Changes when the content or the options do. */
  readonly version: string;
}

interface Entry extends VersionedReading {
  readonly file: string;
  readonly stamp: string;
}

function sizeOf({ reading }: Entry): number {
  if (reading.status !== 'read') return ENTRY_OVERHEAD;
  const { series, others, trialTable } = reading.backtest;
  const columns = [...series, ...others].reduce(
    (sum, { values }) => sum + BYTES_PER_NAME + (values?.byteLength ?? 0),
    0,
  );
  return (
    ENTRY_OVERHEAD +
    columns +
    (trialTable?.rows.length ?? 0) * BYTES_PER_NAME +
    (reading.memo?.byteLength ?? 0)
  );
}

function readableInfo(files: FileSystem, file: string): FileInfo {
  const info = files.stat(file);
  const name = path.basename(file);
  if (info === null) throw new InputError(`${name} does not exist.`);
  if (info.type !== 'file')
    throw new InputError(
      `${name} is ${info.type === 'folder' ? 'a folder' : 'not a regular file'}.`,
    );
  return info;
}

/** Readings of result files, kept within a memory budget until their content changes. */
export class Readings {
  private readonly cache: LRUCache<string, Entry>;

  constructor(budgetBytes: number) {
    // A file larger than the whole budget is kept alone, or every keystroke would read it again.
    this.cache = new LRUCache({
      maxSize: budgetBytes,
      sizeCalculation: (entry) => Math.min(sizeOf(entry), budgetBytes),
    });
  }

  /** With `insist`, a file that does not look like a backtest is read as one if it can be. */
  async read(
    files: FileSystem,
    file: string,
    options: ReadOptions,
    insist: boolean,
  ): Promise<VersionedReading> {
    const unprompted = await this.readOnce(files, file, options, false);
    return insist && unprompted.reading.status === 'declined'
      ? this.readOnce(files, file, options, true)
      : unprompted;
  }

  forget(file: string): void {
    for (const [key, entry] of [...this.cache.entries()])
      if (entry.file === file) this.cache.delete(key);
  }

  private async readOnce(
    files: FileSystem,
    file: string,
    options: ReadOptions,
    insist: boolean,
  ): Promise<Entry> {
    const key = JSON.stringify([file, insist, Object.entries(options).sort()]);
    for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
      const { stamp, size, isEditorText } = readableInfo(files, file);
      const known = this.cache.get(key);
      if (known?.stamp === stamp) return known;

      const request = { name: path.basename(file), options, insist };
      const reading = await readBacktest(
        isEditorText
          ? {
              ...request,
              options: { ...options, encoding: undefined },
              bytes: await files.read(file),
              memo: known?.reading.status === 'read' ? known.reading.memo : undefined,
            }
          : {
              ...request,
              source: { size, read: (buffer, position) => files.readAt(file, buffer, position) },
            },
      );
      if (files.stat(file)?.stamp !== stamp) continue;
      // Only text being typed changes a little at a time, so only there is a memo worth its memory.
      const kept =
        reading.status === 'read' && !isEditorText ? { ...reading, memo: undefined } : reading;
      const entry = { file, stamp, reading: kept, version: `${stamp} ${key}` };
      this.cache.set(key, entry);
      return entry;
    }
    throw new InputError(
      `${path.basename(file)} kept changing while it was read. It is probably still being written.`,
    );
  }
}
