// What studies need of history. The code for it loads only where one is kept.
import path from 'node:path';
import type { Member, Study } from '../../analyses/study/study';
import { mayRead, STORE_FOLDER } from '../file-system';
import type { Job } from '../job';

/** The nearest store above any of these files, or null. */
export function storeNear({ workspace }: Job, members: readonly Member[]): string | null {
  if (!workspace.history) return null;
  const seen = new Set<string>();
  for (const member of members) {
    for (let folder = path.dirname(member.path); !seen.has(folder); folder = path.dirname(folder)) {
      seen.add(folder);
      const store = path.join(folder, STORE_FOLDER);
      if (mayRead(workspace, store) && workspace.files.stat(store) !== null) return store;
    }
  }
  return null;
}

/** Drops the files that have gone only by becoming one of the others, which has their runs now. */
export async function withoutFormerPaths(job: Job, members: readonly Member[]) {
  if (!members.some(({ isPast }) => isPast)) return members;
  const { formerPathsOf } = await import('./gone');
  const former = new Set(members.flatMap((member) => formerPathsOf(job, member.path)));
  return members.filter((member) => !former.has(member.path));
}

/** Adds a study's past runs. */
export async function withHistory(job: Job, study: Study): Promise<Study> {
  if (storeNear(job, study.members) === null) return study;
  return (await import('./join')).withPastRuns(job, study);
}
