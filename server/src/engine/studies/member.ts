import path from 'node:path';
import { studyOf, type Absentee, type Member, type Study } from '../../analyses/study/study';
import { awaitsSetting } from '../../analyses/study/waiting';
import { InputError } from '../../base/errors';
import { checkedFile, unreadable, type CheckedFile } from '../../report/checked-file';
import type { Job } from '../job';
import { openedFile } from '../open';
import { SETTINGS_FILE } from '../settings/fields';

/** A result file, or what there is to say of one that was skipped or cannot be read. */
export type Opening =
  | { readonly member: Member; readonly refusal?: undefined }
  | { readonly member?: undefined; readonly refusal: CheckedFile };

/** With `insist`, the user asked for this very file, so it is read even if ignored or unlikely. */
export async function openMember(job: Job, file: string, insist: boolean): Promise<Opening> {
  const skipped = (reason: string) => ({
    refusal: checkedFile(file, 'results', { state: 'skipped', reason }),
  });
  try {
    const settings = await job.settingsFor(file);
    if (settings.ignore && !insist) return skipped(`${SETTINGS_FILE} says to ignore it.`);
    const { files } = job.workspace;
    const { reading, version } = await job.caches.readings.read(
      files,
      file,
      settings.reading,
      insist,
    );
    if (reading.status === 'declined') return skipped(reading.reason);
    if (reading.status === 'failed')
      return { refusal: unreadable(file, 'results', reading.reason, reading.range) };
    const opened = await openedFile(job, file, { backtest: reading.backtest, version }, settings);
    return { member: { ...opened, level: settings.level, isPast: job.workspace.gone?.has(file) } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: unreadable(file, 'results', error.message) };
  }
}

/** A file that gave no trial, and may have been meant to. */
export interface Absence {
  readonly absentee: Absentee;
  /** It is empty or cannot be read. Otherwise it may just be no backtest. */
  readonly isBroken: boolean;
}

/** Null for a file that the settings ignore. */
export async function absenceOf(job: Job, refusal: CheckedFile): Promise<Absence | null> {
  const { path: file, state, reason } = refusal;
  if ((await job.settingsFor(file)).ignore) return null;
  return {
    absentee: { path: file, reason: reason ?? '' },
    isBroken: state === 'failed' || job.workspace.files.stat(file)?.size === 0,
  };
}

/** For a file that was read and gave no trial. Null for market prices. */
export function absenceOfTrials({ path: file, backtest }: Member): Absence | null {
  if (backtest.purpose === 'market') return null;
  const reason = awaitsSetting({ backtest })
    ? 'It needs a setting to be read. Check that file to see which.'
    : (backtest.question?.message ?? 'It gives no Sharpe ratio.');
  return { absentee: { path: file, reason }, isBroken: false };
}

/** For a question about this very file. Throws an `InputError` when it cannot be read. */
export async function requireMember(job: Job, file: string): Promise<Member> {
  const { member, refusal } = await openMember(job, file, true);
  if (refusal) throw new InputError(`${path.basename(file)}: ${refusal.reason}`);
  return member;
}

/** Whether the settings leave a file free to be found with others. */
export async function mayJoin(job: Job, file: string): Promise<boolean> {
  const { source, isInStudy } = await job.settingsFor(file);
  return isInStudy && source?.settings.studies !== false;
}

/** The file as a study of one, whatever lies beside it. */
export function alone(member: Member): Study {
  return studyOf(path.basename(member.path), [member]);
}
