import path from 'node:path';
import { remembered } from '../base/collections';
import type { EvaluationCache } from '../language';
import { mayRead, type Workspace } from './file-system';
import type { Readings } from './readings';
import type { Heads } from './studies/heads';
import { SETTINGS_FILE } from './settings/fields';
import {
  settingsIn,
  type FileSettings,
  type SettingsFile,
  type SettingsStore,
} from './settings/lookup';

export interface Caches {
  readonly readings: Readings;
  readonly settings: SettingsStore;
  readonly heads: Heads;
  readonly evaluations: EvaluationCache;
  /** The memory that past runs may take. */
  readonly historyBytes: number;
}

/** One job's view of the files, over caches that outlive it. */
export class Job {
  private readonly settingsByFolder = new Map<string, Promise<readonly SettingsFile[]>>();
  private readonly settingsByFile = new Map<string, FileSettings>();

  constructor(
    readonly workspace: Workspace,
    readonly caches: Caches,
    /** The settings files that the job relied on. Their mistakes are reported with it. */
    readonly settingsUsed = new Map<string, SettingsFile>(),
  ) {}

  async settingsFor(file: string): Promise<FileSettings> {
    const [source = null] = await this.settingsAbove(path.dirname(file));
    if (source) this.settingsUsed.set(source.path, source);
    return remembered(this.settingsByFile, file, () => settingsIn(source, file));
  }

  /** The settings files in a folder and above it, nearest first. */
  settingsAbove(folder: string): Promise<readonly SettingsFile[]> {
    return remembered(this.settingsByFolder, folder, async () => {
      const { files } = this.workspace;
      const [file, parent] = [path.join(folder, SETTINGS_FILE), path.dirname(folder)];
      const info = files.stat(file);
      const own = info?.type === 'file' ? [await this.caches.settings.read(files, file, info)] : [];
      const isLast = parent === folder || (own.length > 0 && !mayRead(this.workspace, parent));
      return isLast ? own : [...own, ...(await this.settingsAbove(parent))];
    });
  }
}
