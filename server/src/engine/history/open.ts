import path from 'node:path';
import { runLabel } from '../../analyses/study/history';
import { presentIn, studyOf, type Member, type Study } from '../../analyses/study/study';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { refuseOutside } from '../glob';
import type { Job } from '../job';
import { alone, requireMember } from '../studies/member';
import { runsOfFile } from './gone';
import { withPastRuns } from './join';
import { contentOfRun } from './listing';
import { historyCacheOf, readContent } from './runs';

async function pastMember(job: Job, present: Member, id: string, run: number): Promise<Member> {
  const { reading: options } = await job.settingsFor(present.path);
  const bytes = await contentOfRun(job, present.path, id);
  const reading = await readContent(present.path, bytes, options, true);
  if (reading.status !== 'read') throw new InputError(`Run ${run}: ${reading.reason}`, 'run');
  return { ...present, backtest: reading.backtest, version: `${id} ${present.version}` };
}

/** What `history` gives for a file: all its runs, or the one with this number. */
export async function openHistory(
  job: Job,
  folder: string,
  written: string,
  run?: number,
): Promise<Study> {
  const file = path.resolve(folder, written);
  refuseOutside(job.workspace, file, written);
  const present = await requireMember(job, file);
  const ids = (await job.settingsFor(file)).history
    ? runsOfFile(job, file).map(({ id }) => id)
    : [];
  const study = await withPastRuns(job, alone(present));
  const [own] = presentIn(study);
  const presentId = ids.length > 0 && historyCacheOf(job).idOf(job.workspace.history!.disk, file);
  const place = ids.findIndex((id) => id === presentId);
  const number = own.history?.run ?? (place < 0 ? ids.length : place) + 1;
  if (run === undefined) {
    const labelled = { ...own, label: runLabel(number) };
    return { ...study, members: study.members.map((each) => (each === own ? labelled : each)) };
  }
  if (run !== number && run > ids.length) {
    const count = counted(Math.max(number, ids.length), 'run');
    throw new InputError(`${path.basename(file)} has only ${count}.`, 'run');
  }
  const member = run === number ? present : await pastMember(job, present, ids[run - 1], run);
  return studyOf(study.name, [{ ...member, label: runLabel(run) }]);
}
