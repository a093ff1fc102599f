import { best } from '../analyses/selection/best';
import { withTest } from '../language';
import { awaitsAnswer } from '../report/open-question';
import { rankingCsv } from '../report/csv';
import { reportPage } from '../report/html/report-page';
import { standalone } from '../report/html/standalone';
import type { Page } from '../report/page';
import type { Job } from './job';
import { linesFor, verdictAnswers } from './questions';
import { presentFilesOf, subjectOf } from './studies/subject';
import { checkWhole } from './studies/whole';
import { rankedFigures } from './views';

export interface Report {
  readonly page: Page;
  /** The same page, self-contained. */
  readonly html: string;
  /** The ranking, safe to open in a spreadsheet. */
  readonly csv: string;
  /** The user can supply what a verdict needs. */
  readonly hasQuestion: boolean;
  readonly test: string;
  readonly testFolder: string;
  /** The files that it was drawn from. */
  readonly files: readonly string[];
  /** For a folder: the names of its other studies. */
  readonly others: readonly string[];
}

export async function report(job: Job, paths: readonly string[]): Promise<Report> {
  const { study, others } = await subjectOf(job, paths);
  const files = presentFilesOf(study);
  const { analysed, checked } = await checkWhole(job, study);
  const ranked = rankedFigures(analysed);
  const page = reportPage({ title: study.name, analysed, checked, ranked });
  const { lines, folder } = await linesFor(job, files, best, verdictAnswers(job, analysed));
  return {
    page,
    html: standalone(page),
    csv: rankingCsv(ranked),
    hasQuestion: awaitsAnswer(checked),
    test: withTest(lines, best.name, analysed),
    testFolder: folder,
    files,
    others,
  };
}
