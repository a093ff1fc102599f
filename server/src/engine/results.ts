import { isOneFile } from '../analyses/study/history';
import { filesOfRun, isWiderThanFile, type Member, type Study } from '../analyses/study/study';
import { InputError } from '../base/errors';
import { FILE_START } from '../readers/backtest';
import {
  checkedFile,
  unreadable,
  type CheckedFile,
  type CheckedStudy,
  type Diagnostic,
  type Judgement,
} from '../report/checked-file';
import { readingOf, readingOfStudy } from '../report/reading';
import type { AnalysedStudy, Finding, StudyFinding, StudyRule } from '../rules/rule';
import { diagnoseFile } from './diagnose';
import type { Job } from './job';
import { withSettingsAdvice } from './settings/advice';
import { analyse } from './studies/analyse';
import { StudyFinder } from './studies/find';
import { alone, openMember } from './studies/member';

export interface CheckedResults {
  readonly checked: CheckedFile;
  /** The file as a study of one. */
  readonly own: AnalysedStudy | null;
}

const NOT_JUDGED: Judgement = { verdict: null, provisional: null, reason: null, winner: null };

export function judgementOf({ verdict, provisional, obstacle, locate }: AnalysedStudy): Judgement {
  const named = verdict ?? provisional;
  return { verdict, provisional, reason: obstacle, winner: named && locate(named.name) };
}

function pathsOf(run: Member): string[] {
  return filesOfRun(run).map(({ path }) => path);
}

function describeStudy(standing: AnalysedStudy): CheckedStudy {
  const { study } = standing;
  const whole = analyse(study);
  return {
    name: study.name,
    pattern: study.pattern,
    isAcrossMarkets: study.isAcrossMarkets,
    isOneFile: isOneFile(study),
    files: study.members.filter(({ isPast }) => !isPast).map(({ path }) => path),
    runs: study.members.length,
    data: readingOfStudy(whole),
    notes: study.notes,
    absentees: study.absentees,
    ...judgementOf(whole),
    standing: judgementOf(standing),
  };
}

/** Runs each rule once, however many files ask what it found in them. */
function findingsIn(analysed: AnalysedStudy, asked: ReadonlySet<string>) {
  const found = new Map<StudyRule, readonly StudyFinding[]>();
  const { judged } = analysed;
  // What is found in a run goes to the file of that run that was asked about.
  const home = pathsOf(judged).find((file) => asked.has(file));
  return (file: string) =>
    (rule: StudyRule): Finding[] => {
      if (!found.has(rule)) found.set(rule, []).set(rule, rule.check(analysed));
      return found.get(rule)!.flatMap(({ location, ...finding }) => {
        if (location.path === file) return [{ ...finding, range: location.range }];
        return file === home && location.path === judged.path
          ? [{ ...finding, range: FILE_START }]
          : [];
      });
    };
}

/**
 * Judges the best trial of these files within their study, and gives what was found in each. A
 * file's own verdict is a whole analysis more, so it is left out unless `withOwnVerdicts`.
 */
export async function checkInStudy(
  job: Job,
  study: Study,
  files: readonly Member[],
  withOwnVerdicts: boolean,
): Promise<CheckedFile[]> {
  const asked = new Set(files.map(({ path }) => path));
  const analysed = analyse(study, (member) => pathsOf(member).some((file) => asked.has(file)));
  const checkedStudy = isWiderThanFile(study) ? describeStudy(analysed) : null;
  const runs = new Map(
    study.members.flatMap((member, index) => pathsOf(member).map((file) => [file, index])),
  );
  const findingsFor = findingsIn(analysed, asked);
  // What one run lacks for a verdict, the others lack too.
  const patternFor = ({ code }: Diagnostic) => (code === 'no-verdict' ? study.pattern : null);
  const checked: CheckedFile[] = [];
  for (const file of files) {
    const { path, backtest } = file;
    const { rules, source } = await job.settingsFor(path);
    const run = runs.get(path)!;
    const isAlone = checkedStudy === null && path === analysed.judged.path;
    const own = isAlone ? analysed : withOwnVerdicts ? analyse(alone(file)) : null;
    checked.push(
      checkedFile(path, 'results', {
        ...(own ? judgementOf(own) : NOT_JUDGED),
        data: readingOf(backtest),
        study: checkedStudy,
        run: checkedStudy && ((isOneFile(study) && study.members[run].history?.run) || run + 1),
        source: study.members[run].path === path ? null : study.members[run].path,
        diagnostics: diagnoseFile(backtest, findingsFor(path), rules).map((diagnostic) =>
          withSettingsAdvice(diagnostic, path, source?.path ?? null, patternFor(diagnostic)),
        ),
      }),
    );
  }
  return checked;
}

/** Judges one file within its study. With `insist`, it is read even if ignored or unlikely. */
export async function checkResults(
  job: Job,
  file: string,
  insist: boolean,
): Promise<CheckedResults> {
  const { member, refusal } = await openMember(job, file, insist);
  if (refusal) return { checked: refusal, own: null };
  try {
    const [{ study, asked }] = await new StudyFinder(job).find(member, (each) => each === file);
    const [checked] = await checkInStudy(job, study, asked, true);
    return { checked, own: analyse(alone(asked[0])) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { checked: unreadable(file, 'results', error.message), own: null };
  }
}
