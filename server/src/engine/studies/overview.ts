import { labelsOf } from '../../analyses/data/run-names';
import { bestSharpeIn, isAnnual } from '../../analyses/data/sharpes';
import { dataOf } from '../../analyses/from-backtest';
import { presentIn, type Member, type Study } from '../../analyses/study/study';
import { InputError } from '../../base/errors';
import { counted, formatFixed } from '../../base/format';
import { trialCountOf } from '../../readers/backtest';
import { answerInWords, studyInWords, type AnswerWords } from '../../report/study-words';
import { headline } from '../../report/reading';
import type { Job } from '../job';
import { rankedFigures } from '../views';
import { holdsTrials } from './form';
import { studiesUnder } from './survey';
import { checkWhole } from './whole';

/** Past this, a file is listed only if a smaller one leads to it. Opening it still judges it. */
const MOST_BYTES = 64 * 2 ** 20;

export interface RunOverview {
  readonly path: string;
  readonly label: string;
  /** The Sharpe ratio of its best trial, with the error where that is known. */
  readonly figures: string;
  readonly isBest: boolean;
  readonly hasHistory: boolean;
}

/** A study as a list shows it. Plain data, so threads can share it. */
export interface StudyOverview extends AnswerWords {
  readonly name: string;
  /** What it holds, which files were joined and why. */
  readonly notes: readonly string[];
  /** Those on disk, in run order. */
  readonly runs: readonly RunOverview[];
  readonly absentees: Study['absentees'];
}

function bestOf({ backtest, level }: Member): { sharpe: number; se?: number } | undefined {
  if (backtest.trialTable?.years === null && holdsTrials(backtest))
    return { sharpe: bestSharpeIn(backtest) };
  try {
    return rankedFigures({ data: dataOf(backtest, null), level })[0];
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** "0.74 ± 0.32, best of 200 trials". */
function figuresOf(member: Member): string {
  const best = bestOf(member);
  if (!best) return 'no Sharpe ratio';
  const { backtest } = member;
  const show = (value: number) => formatFixed(value, isAnnual(backtest) ? 2 : 3);
  const trials = trialCountOf(backtest);
  return [
    show(best.sharpe),
    best.se === undefined ? '' : ` ± ${show(best.se)}`,
    isAnnual(backtest) ? '' : ` per ${backtest.unit}`,
    trials > 1 ? `, best of ${counted(trials, 'trial')}` : '',
  ].join('');
}

async function overviewOf(job: Job, study: Study): Promise<StudyOverview> {
  const { checked, analysed, files } = await checkWhole(job, study);
  const present = presentIn(study);
  const labels = labelsOf(present.map(({ path, backtest }) => ({ path, backtest })));
  const contents = checked.study ? studyInWords(checked.study) : headline(checked.data!);
  return {
    name: study.name,
    ...answerInWords(files.length === 1 ? files[0] : checked),
    notes: [contents, ...study.notes],
    runs: present.map((member, index) => ({
      path: member.path,
      label: labels[index],
      figures: figuresOf(member),
      isBest: member.path === analysed.judged.path,
      hasHistory: member.history !== undefined,
    })),
    absentees: study.absentees,
  };
}

/** The studies in some folders: those of many files first, and then those of one. */
export async function overview(job: Job, folders: readonly string[]): Promise<StudyOverview[]> {
  const found = new Map<string, StudyOverview>();
  for (const folder of folders) {
    for await (const study of studiesUnder(job, folder, MOST_BYTES)) {
      const { path } = presentIn(study).at(-1)!;
      if (!found.has(path)) found.set(path, await overviewOf(job, study));
    }
  }
  const isLone = ({ runs }: StudyOverview) => Number(runs.length === 1);
  return [...found.values()].sort((a, b) => isLone(a) - isLone(b));
}
