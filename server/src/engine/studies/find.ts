import { filesOfRun, studyOf, type Member, type Study } from '../../analyses/study/study';
import { remembered } from '../../base/collections';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { storeNear, withHistory } from '../history';
import type { Job } from '../job';
import { Look } from './look';
import { alone, requireMember } from './member';
import { inRunOrder } from './order';

/** A study, and those of its files that were asked about. */
export interface AskedStudy {
  readonly study: Study;
  readonly asked: readonly Member[];
}

/** Finds the studies that files belong to. One finder looks at each folder once. */
export class StudyFinder {
  /** By the store that is nearest, since each knows of other deleted files. */
  private readonly looks = new Map<string | null, Promise<Look>>();

  /** `searched` are folders that the user named, beyond those of the workspace. */
  constructor(
    private readonly job: Job,
    private readonly searched: readonly string[] = [],
  ) {}

  /** The file's study, and any other that the same look finds for a file that is asked about. */
  async find(member: Member, isAsked: (file: string) => boolean): Promise<AskedStudy[]> {
    const look = await this.lookFrom(member);
    const askedIn = ({ members }: Study) =>
      members.flatMap(filesOfRun).filter(({ path, isPast }) => !isPast && isAsked(path));
    const widened = async (own: Study): Promise<AskedStudy> => {
      const study = await look.parentTables.widen(own);
      return { study: await withHistory(look.job, study), asked: askedIn(study) };
    };
    const found: AskedStudy[] = [];
    for (const study of await look.studiesAround(member)) {
      if (askedIn(study).length === 0) continue;
      const whole = await widened(study);
      // With no rivals to allow for, a run's trades or summary answers for itself.
      const hasRivals =
        study.members.length > 1 || whole.study.members.some(({ history }) => history?.hasRivals);
      if (hasRivals || whole.asked.includes(study.members[0])) found.push(whole);
      else for (const file of whole.asked) found.push(await widened(alone(file)));
    }
    return found;
  }

  private lookFrom(member: Member): Promise<Look> {
    const store = storeNear(this.job, [member]);
    return remembered(this.looks, store, async () => {
      if (store === null) return new Look(this.job, this.searched);
      const { withGoneFiles } = await import('../history/gone');
      return new Look(await withGoneFiles(this.job, member.path), this.searched);
    });
  }
}

/** The study that a file belongs to. */
export async function findStudy(job: Job, member: Member): Promise<Study> {
  const [found] = await new StudyFinder(job).find(member, (file) => file === member.path);
  return found.study;
}

/** Just the files that the user picked. Throws an `InputError` when one cannot be read. */
export async function chosenStudy(job: Job, files: readonly string[]): Promise<Study> {
  if (files.length === 0) throw new InputError('No file was chosen.');
  const members: Member[] = [];
  for (const file of files) members.push(await requireMember(job, file));
  if (members.length === 1) return alone(members[0]);
  const runs = inRunOrder(job.workspace.files, members);
  return studyOf(`${counted(runs.length, 'file')} as one sweep`, runs);
}
