import { presentIn, type Study } from '../../analyses/study/study';
import type { Job } from '../job';
import { chosenStudy, findStudy } from './find';
import { requireMember } from './member';
import { largestStudyUnder } from './survey';

/** A folder gives its largest study, a lone file the study that it belongs to, and several just those. */
export async function subjectOf(job: Job, paths: readonly string[]) {
  const [first] = paths;
  if (paths.length !== 1) return { study: await chosenStudy(job, paths), others: [] };
  if (job.workspace.files.stat(first)?.type === 'folder') return largestStudyUnder(job, first);
  return { study: await findStudy(job, await requireMember(job, first)), others: [] };
}

export function presentFilesOf(study: Study): string[] {
  return presentIn(study).map(({ path }) => path);
}
