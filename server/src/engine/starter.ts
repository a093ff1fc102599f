import path from 'node:path';
import { starterTests } from '../language';
import type { AnalysedStudy } from '../rules/rule';
import type { Job } from './job';
import { isRerunFile, outlineOf, searchAnswers } from './questions';
import { analyse } from './studies/analyse';
import { alone, requireMember } from './studies/member';
import { presentFilesOf, subjectOf } from './studies/subject';
import { patternToLoad, testFolderFor } from './test-places';

/** Runs that were picked from one study stand for all of it, since the rest were tried too. */
async function testedStudy(job: Job, paths: readonly string[]): Promise<AnalysedStudy> {
  const around = (await subjectOf(job, paths.slice(0, 1))).study;
  const runs = new Set(presentFilesOf(around));
  const isWithin = paths.length === 1 || paths.every((file) => runs.has(file));
  return analyse(isWithin ? around : (await subjectOf(job, paths)).study);
}

export async function starterFolder(job: Job, paths: readonly string[]): Promise<string> {
  return testFolderFor(job.workspace, presentFilesOf((await testedStudy(job, paths)).study));
}

/** The text of a first test file, to be saved as `script`. */
export async function starter(job: Job, paths: readonly string[], script: string): Promise<string> {
  const analysed = await testedStudy(job, paths);
  const files = presentFilesOf(analysed.study);
  // The script loads what is on disk, which has none of the earlier runs.
  const loaded = files.length === 1 ? analyse(alone(await requireMember(job, files[0]))) : analysed;
  const { series, winner, dates, isSummary } = outlineOf(loaded);
  return starterTests({
    paths: [patternToLoad(job.workspace, files, path.dirname(script))],
    names: series.map(({ name }) => name),
    winner,
    dates,
    isSummary,
    isRerun: isRerunFile(analysed.study),
    level: analysed.level,
    options: Object.entries(searchAnswers(analysed)).map(
      ([name, { source }]) => `${name}: ${source}`,
    ),
  });
}
