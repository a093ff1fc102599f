import { EvaluationCache } from '../language/evaluation/cache';
import { InputError } from '../base/errors';
import type { CheckedFile } from '../report/checked-file';
import { check, checkAll, describeSettings } from './check';
import { recording, type Dependencies, type Workspace } from './file-system';
import { Job, type Caches } from './job';
import { Readings } from './readings';
import { SettingsStore } from './settings/lookup';
import { Heads } from './studies/heads';

const DEFAULT_CACHE_BYTES = 512 * 2 ** 20;

/** A task whose code loads on first use, so that checking a table never loads the language. */
function lazy<Args extends unknown[], Value>(
  load: () => Promise<(...args: Args) => Promise<Value>>,
) {
  return async (...args: Args): Promise<Value> => (await load())(...args);
}

/** All that the engine does. Arguments and values are plain data, so a task can cross threads. */
const TASKS = {
  check,
  checkAll,
  placesWithResults: lazy(async () => (await import('./passed-over')).placesWithResults),
  explain: lazy(async () => (await import('./explain')).explain),
  checkScript: lazy(async () => (await import('./scripts')).checkScript),
  readScript: lazy(async () => (await import('./scripts')).readScript),
  evaluate: lazy(async () => (await import('./scripts')).evaluate),
  viewResults: lazy(async () => (await import('./views')).viewResults),
  viewSweep: lazy(async () => (await import('./views')).viewSweep),
  viewCode: lazy(async () => (await import('./code')).viewCode),
  isBacktest: lazy(async () => (await import('./unasked')).isBacktest),
  outline: lazy(async () => (await import('./questions')).outline),
  answer: lazy(async () => (await import('./questions')).answer),
  starter: lazy(async () => (await import('./starter')).starter),
  starterFolder: lazy(async () => (await import('./starter')).starterFolder),
  report: lazy(async () => (await import('./reports')).report),
  overview: lazy(async () => (await import('./studies/overview')).overview),
  recordRun: lazy(async () => (await import('./history/record')).recordRun),
  checkSnapshot: lazy(async () => (await import('./history/judge')).checkSnapshot),
  listRuns: lazy(async () => (await import('./history/listing')).listRuns),
  filesWithRuns: lazy(async () => (await import('./history/listing')).filesWithRuns),
  contentOfRun: lazy(async () => (await import('./history/listing')).contentOfRun),
  setRunsAside: lazy(async () => (await import('./history/listing')).setRunsAside),
  forget: async (job: Job, file: string) => job.caches.readings.forget(file),
};

export type TaskName = keyof typeof TASKS;
export type TaskArguments<Name extends TaskName> =
  Parameters<(typeof TASKS)[Name]> extends [Job, ...infer Rest] ? Rest : never;
export type TaskValue<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** A task's value, or the fault in its input, with what it relied on in either case. */
export type Outcome<Value> = ({ readonly value: Value } | { readonly refusal: string }) & {
  readonly dependencies: Dependencies;
  readonly settingsFiles: readonly CheckedFile[];
};

/** The one facade that the language server, the command and the tests share. */
export class Engine {
  private readonly caches: Caches;

  constructor(cacheBytes = DEFAULT_CACHE_BYTES) {
    const quarter = Math.ceil(cacheBytes / 4);
    this.caches = {
      readings: new Readings(3 * quarter),
      evaluations: new EvaluationCache(quarter),
      settings: new SettingsStore(),
      heads: new Heads(),
      historyBytes: quarter,
    };
  }

  async run<Name extends TaskName>(
    workspace: Workspace,
    name: Name,
    ...args: TaskArguments<Name>
  ): Promise<Outcome<TaskValue<Name>>> {
    const dependencies: Dependencies = new Map();
    const job = new Job(
      { ...workspace, files: recording(workspace.files, dependencies) },
      this.caches,
    );
    const reliedOn = () => ({
      dependencies,
      settingsFiles: [...job.settingsUsed.values()].map(describeSettings),
    });
    const task = TASKS[name] as (job: Job, ...args: unknown[]) => Promise<TaskValue<Name>>;
    try {
      return { value: await task(job, ...args), ...reliedOn() };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { refusal: error.message, ...reliedOn() };
    }
  }
}
