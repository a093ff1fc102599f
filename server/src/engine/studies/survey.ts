import path from 'node:path';
import type { Study } from '../../analyses/study/study';
import { InputError, LimitError } from '../../base/errors';
import { formatCount } from '../../base/format';
import { trialCountOf } from '../../readers/backtest';
import { resultFilesUnder } from '../folder-search';
import type { Job } from '../job';
import { StudyFinder } from './find';
import { holdsTrials, mayHoldTrials } from './form';
import { openMember } from './member';

const MOST_ENTRIES = 200_000;

/** Each study with a file of at most `mostBytes` under the folder, whatever git ignores. */
export async function* studiesUnder(
  job: Job,
  folder: string,
  mostBytes = Infinity,
): AsyncGenerator<Study> {
  const files = [...resultFilesUnder(job.workspace, folder, MOST_ENTRIES)];
  if (files.includes(null)) {
    throw new LimitError(
      `${path.basename(folder)} holds more than ${formatCount(MOST_ENTRIES)} files, which is too many to search. Choose a folder within it.`,
    );
  }
  const finder = new StudyFinder(job, [folder]);
  const pending = new Set(files.filter((file) => file !== null));
  for (const file of pending) {
    if ((job.workspace.files.stat(file)?.size ?? 0) > mostBytes) continue;
    const { member } = await openMember(job, file, false);
    if (!member || !mayHoldTrials(member.backtest)) continue;
    for (const { study, asked } of await finder.find(member, (each) => pending.has(each))) {
      for (const each of asked) pending.delete(each.path);
      if (study.members.length > 1 || holdsTrials(study.members[0].backtest)) yield study;
    }
  }
}

const trialsIn = ({ members }: Study) =>
  members.reduce((sum, { backtest }) => sum + trialCountOf(backtest), 0);

/** The study under a folder with the most trials, and the names of the others. */
export async function largestStudyUnder(job: Job, folder: string) {
  const names: string[] = [];
  let largest: Study | undefined;
  for await (const study of studiesUnder(job, folder)) {
    names.push(study.name);
    if (!largest || trialsIn(study) > trialsIn(largest)) largest = study;
  }
  if (!largest) throw new InputError(`${path.basename(folder)} holds no backtest.`);
  return { study: largest, others: names.toSpliced(names.indexOf(largest.name), 1) };
}
