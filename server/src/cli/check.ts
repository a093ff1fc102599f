import path from 'node:path';
import { remembered } from '../base/collections';
import { listNames } from '../base/format';
import { typeOfFile } from '../engine/file-types';
import { DISK } from '../host/disk';
import { tunedForOneTask } from '../host/tuning';
import {
  isFailure,
  isIncomplete,
  unreadable,
  type CheckedFile,
  type CheckedStudy,
} from '../report/checked-file';
import { textOutput } from '../report/outputs/text';
import { readLine } from './excerpts';
import { EXIT } from './exit-codes';
import { runTask, shownPath, taskRunner, warn } from './local-engine';
import { pathsNamed } from './paths';
import { print } from './print';

type Output = (files: readonly CheckedFile[], version: string) => string;

const OUTPUTS = {
  text: async () => (files) => textOutput(files, readLine),
  json: async () => (await import('../report/outputs/json')).jsonOutput,
  github: async () => (await import('../report/outputs/github')).githubOutput,
  sarif: async () => (await import('../report/outputs/sarif')).sarifOutput,
  junit: async () => (await import('../report/outputs/junit')).junitOutput,
} satisfies Record<string, () => Promise<Output>>;

interface CheckOptions {
  readonly format?: keyof typeof OUTPUTS;
  /** Honour .gitignore. */
  readonly ignore?: boolean;
  /** Count recorded runs. */
  readonly history?: boolean;
  readonly version: string;
}

interface Target {
  /** The user wrote an absolute path, and so sees one. */
  readonly isAbsolute: boolean;
  readonly isNamed: boolean;
}

const nothingIn = (place: string) =>
  `found no result files or tests in ${place === '.' ? 'this folder' : place}. If git ignores them, add --no-ignore.`;

async function targetsOf(paths: readonly string[], honourGitignore: boolean) {
  const targets = new Map<string, Target>();
  const searched: string[] = [];
  const ignored: string[] = [];
  for (const written of paths) {
    const isAbsolute = path.isAbsolute(written);
    for (const absolute of pathsNamed(written, (file) => typeOfFile(file) !== null)) {
      if (DISK.stat(absolute)?.type !== 'folder') {
        targets.set(absolute, { isAbsolute, isNamed: true });
        continue;
      }
      const found = (await import('./search')).searchFolder(absolute, honourGitignore);
      if (found.files.length === 0) warn(nothingIn(written));
      for (const file of found.files)
        if (!targets.has(file)) targets.set(file, { isAbsolute, isNamed: false });
      searched.push(absolute);
      for (const place of found.ignored) ignored.push(place);
    }
  }
  return { targets, searched, ignored: ignored.filter((place) => !targets.has(place)) };
}

/** Results are usually ignored by git, and a check that misses them would pass for a clean one. */
async function warnOfIgnored(ignored: readonly string[]): Promise<void> {
  const places = (await runTask('placesWithResults', ignored)).value.map(shownPath);
  if (places.length === 0) return;
  warn(
    `passed over result files that .gitignore lists: ${listNames(places)}. Add --no-ignore to check them.`,
  );
}

/** Gives files, and the files of their studies, the paths that the user will see. */
function pathShower() {
  const studies = new Map<CheckedStudy, CheckedStudy>();
  return (file: CheckedFile, isAbsolute: boolean): CheckedFile => {
    const shown = (each: string) => (isAbsolute ? each : shownPath(each));
    const { study, source } = file;
    return {
      ...file,
      path: shown(file.path),
      source: source && shown(source),
      study:
        study &&
        remembered(studies, study, () => ({
          ...study,
          files: study.files.map(shown),
          absentees: study.absentees.map((each) => ({ ...each, path: shown(each.path) })),
        })),
    };
  };
}

function exitCodeOf(files: readonly CheckedFile[]): number {
  if (files.some(isIncomplete)) return EXIT.couldNotRun;
  return files.some(({ diagnostics }) => diagnostics.some(isFailure)) ? EXIT.findings : EXIT.clean;
}

export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const { format = 'text', ignore = true, history = true, version } = options;
  const found = new Map<string, CheckedFile>();
  const { targets, searched, ignored } = await targetsOf(paths, ignore);
  const { value: results, settingsFiles } = await tunedForOneTask(() =>
    taskRunner({ history })('checkAll', [...targets.keys()], {
      searched,
      // Only JSON prints them.
      withOwnVerdicts: format === 'json',
    }),
  );
  const show = pathShower();
  for (const settings of settingsFiles)
    if (settings.diagnostics.length > 0) found.set(settings.path, show(settings, false));
  for (const value of results) {
    const file = value.path;
    const { isAbsolute, isNamed } = targets.get(file)!;
    // A backtest that crashed leaves an empty file, which must not pass for a clean one.
    const isEmpty = isNamed && value.state === 'skipped' && DISK.stat(file)?.size === 0;
    const checked = isEmpty ? unreadable(file, value.type, 'The file is empty.') : value;
    const isOfInterest =
      checked.type === 'settings' ? checked.diagnostics.length > 0 : checked.state !== 'skipped';
    if (isNamed || isOfInterest) found.set(file, show(checked, isAbsolute));
  }

  const files = [...found.values()];
  const output: Output = await OUTPUTS[format]();
  print(output(files, version));
  if (files.length === 0 && targets.size > 0) warn(nothingIn(paths.join(', ')));
  if (ignored.length > 0) await warnOfIgnored(ignored);
  if (format !== 'text') {
    for (const { path: shownAs, reason } of files.filter(({ state }) => state === 'failed'))
      warn(`${shownAs}: ${reason}`);
  }
  return exitCodeOf(files);
}
