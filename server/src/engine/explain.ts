import path from 'node:path';
import { InputError } from '../base/errors';
import { explanationOf, type FileExplanation } from '../report/explanation';
import type { Job } from './job';
import { SETTINGS_FILE } from './settings/fields';
import { findStudy } from './studies/find';
import { openMember } from './studies/member';

async function studyAround(job: Job, file: string): Promise<FileExplanation['study']> {
  const { member } = await openMember(job, file, false);
  if (!member) return null;
  try {
    const { name, notes } = await findStudy(job, member);
    return notes.length > 0 ? { name, notes } : null;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name: path.basename(file), notes: [error.message] };
  }
}

/** Reads the file as `check` does, so that it also explains why one is passed over. */
export async function explain(job: Job, file: string): Promise<FileExplanation> {
  const settings = await job.settingsFor(file);
  if (settings.ignore)
    return explanationOf(file, {
      status: 'declined',
      reason: `${SETTINGS_FILE} says to ignore it.`,
    });
  const { files } = job.workspace;
  const { reading } = await job.caches.readings.read(files, file, settings.reading, false);
  if (reading.status === 'failed')
    throw new InputError(`${path.basename(file)}: ${reading.reason}`);
  return explanationOf(file, reading, await studyAround(job, file));
}
