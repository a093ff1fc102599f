import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { RunVerdict } from '../../server/src/analyses/study/run-verdict';
import { Engine, type TaskArguments, type TaskName } from '../../server/src/engine';
import type { Workspace } from '../../server/src/engine/file-system';
import { DISK } from '../../server/src/host/disk';
import { HISTORY_ON_DISK } from '../../server/src/host/history-access';
import { createRandom } from '../../server/src/numeric/random';
import { standingOf } from '../../server/src/report/checked-file';
import { folderWith } from '../support/folder';

export const FILE = 'results/equity.csv';

/** Daily returns whose sample Sharpe ratio is this annual figure. */
export function returnsWith(sharpe: number, seed: number, rows = 504): number[] {
  const random = createRandom(seed);
  const noise = Array.from({ length: rows }, () => random.normal());
  const mean = noise.reduce((sum, value) => sum + value) / rows;
  const sd = Math.sqrt(noise.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (rows - 1));
  return noise.map((value) => 0.01 * ((value - mean) / sd + sharpe / Math.sqrt(252)));
}

/** The weekday that many weekdays after Monday 6 January 2020. */
export function weekday(row: number): string {
  const days = row + 2 * Math.floor(row / 5);
  return new Date(Date.UTC(2020, 0, 6 + days)).toISOString().slice(0, 10);
}

export function equityCsv(returns: readonly number[], capital = 100_000, firstRow = 0): string {
  let equity = capital;
  const rows = [0, ...returns].map(
    (value, row) => `${weekday(firstRow + row)},${(equity *= 1 + value).toFixed(2)}\n`,
  );
  return `date,equity\n${rows.join('')}`;
}

export const runCsv = (seed: number, sharpe = 0.3) => equityCsv(returnsWith(sharpe, seed));

/** Every file under a folder, by relative path, with its bytes as text. */
export function treeOf(root: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((name) => statSync(path.join(root, name), { throwIfNoEntry: false })?.isFile())
      .sort()
      .map((name) => [name, readFileSync(path.join(root, name), 'latin1')]),
  );
}

/** A project folder, with an engine that keeps its history. */
export function project(files: Record<string, string> = {}, changes: Partial<Workspace> = {}) {
  const folder = folderWith(files);
  const workspace: Workspace = {
    files: DISK,
    confinedTo: null,
    folders: [folder.root],
    history: HISTORY_ON_DISK,
    ...changes,
  };
  let engine = new Engine();
  async function run<Name extends TaskName>(name: Name, ...args: TaskArguments<Name>) {
    const outcome = await engine.run(workspace, name, ...args);
    if ('refusal' in outcome) throw new Error(outcome.refusal);
    return outcome.value;
  }
  return {
    ...folder,
    run,
    /** Forgets all that was read, as a new process would. */
    restart: () => void (engine = new Engine()),
    /** Overwrites the file, and records it as one that has settled. */
    rerun(text: string, name = FILE) {
      folder.write(name, text);
      const origin = { stoodFor: 60_000, fate: 'standing', isAsked: true } as const;
      const bytes = Buffer.from(text);
      return run('recordRun', { file: folder.at(name), bytes, isNamed: false, origin });
    },
    /** The file's findings, with its verdict as the editor shows it. */
    async check(name = FILE) {
      const checked = await run('check', folder.at(name));
      return { ...checked, verdict: standingOf(checked).verdict as RunVerdict };
    },
    runs: (name = '.') => run('listRuns', folder.at(name)),
    /** The absolute paths of the history's files with this ending, in order of name. */
    stored: (ending: string) =>
      Object.keys(treeOf(folder.root))
        .filter((name) => name.includes('.sharpe-lens') && name.endsWith(ending))
        .map(folder.at),
  };
}
