import { presentIn, type Study } from '../../analyses/study/study';
import { checkedFile, type CheckedFile } from '../../report/checked-file';
import { readingOfStudy } from '../../report/reading';
import type { AnalysedStudy } from '../../rules/rule';
import type { Job } from '../job';
import { checkInStudy, judgementOf } from '../results';
import { analyse } from './analyse';

/** A study as one thing, for a report or a question about it. */
export interface WholeStudy {
  readonly analysed: AnalysedStudy;
  /** Its reading, its verdict and the findings in all its files, as if it were one file. */
  readonly checked: CheckedFile;
  readonly files: readonly CheckedFile[];
}

export async function checkWhole(job: Job, study: Study): Promise<WholeStudy> {
  const analysed = analyse(study);
  const files = await checkInStudy(job, study, presentIn(study), false);
  const checked = checkedFile(analysed.judged.path, 'results', {
    ...judgementOf(analysed),
    data: readingOfStudy(analysed),
    study: files[0].study,
    diagnostics: files.flatMap(({ diagnostics }) => diagnostics),
  });
  return { analysed, checked, files };
}
