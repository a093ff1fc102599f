import type { Analysis } from '../analyses/analysis';
import { findAnalysis } from '../analyses/catalogue';
import { best } from '../analyses/selection/best';
import { isOneFile } from '../analyses/study/history';
import type { Study } from '../analyses/study/study';
import { Dataset } from '../analyses/values';
import { isResult, quoteString, withTest } from '../language';
import { InputError } from '../base/errors';
import { counted } from '../base/format';
import type { Page } from '../report/page';
import { readingOfStudy } from '../report/reading';
import type { AnalysedStudy } from '../rules/rule';
import { portablePath } from './file-system';
import type { Job } from './job';
import { evaluate, scriptIn } from './scripts';
import { DEFAULT_LEVEL } from './settings/fields';
import { analyse } from './studies/analyse';
import { chosenStudy } from './studies/find';
import { presentFilesOf, subjectOf } from './studies/subject';
import { patternToLoad, testFolderFor } from './test-places';
import { rankedFigures } from './views';

/** What prompts need to know about a file. */
export interface FileOutline {
  /** The trials, best first, up to 5,000. Sharpe ratios are null for series too short to have one. */
  readonly series: readonly { readonly name: string; readonly sharpe: number | null }[];
  /** Benchmarks, rates and other columns that can be picked by name. */
  readonly others: readonly string[];
  readonly winner: string | null;
  /** ISO dates. */
  readonly dates: { readonly first: string; readonly last: string } | null;
  /** A table of trials: it fits only parameters of type `summary`. */
  readonly isSummary: boolean;
}

/** A user's answer for one parameter of an analysis. */
export type Answer =
  /** Every trial in the files. */
  | { readonly kind: 'all' }
  | { readonly kind: 'series'; readonly names: readonly string[] }
  /** Every trial except these. */
  | { readonly kind: 'without'; readonly names: readonly string[] }
  /** The data in another file, by absolute path. */
  | { readonly kind: 'file'; readonly path: string }
  /** One recorded run of a file, or just the best of its trials. With no number, the file as it is. */
  | {
      readonly kind: 'run';
      readonly path: string;
      readonly run?: number;
      readonly isBestOnly: boolean;
    }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'strings'; readonly values: readonly string[] }
  /** As it would be typed in the language: `0.5`, `5%`, `2020-01-01`, `[1, 2]`, `true`. */
  | { readonly kind: 'source'; readonly source: string };

export type Answers = Readonly<Record<string, Answer>>;

const MOST_SERIES_OFFERED = 5000;

export interface Answered {
  readonly conclusion: string;
  readonly page: Page;
  /** The lines of the language that reproduce and test it, for a file in `testFolder`. */
  readonly test: string;
  readonly testFolder: string;
}

export function outlineOf(analysed: AnalysedStudy): FileOutline {
  const data = readingOfStudy(analysed);
  const ranked = rankedFigures(analysed).slice(0, MOST_SERIES_OFFERED);
  const rankedNames = new Set(ranked.map(({ name }) => name));
  const unranked = data.names
    .filter((name) => !rankedNames.has(name))
    .map((name) => ({ name, sharpe: null }));
  return {
    series: [...ranked.map(({ name, sharpe }) => ({ name, sharpe })), ...unranked].slice(
      0,
      MOST_SERIES_OFFERED,
    ),
    others: analysed.data instanceof Dataset ? analysed.data.others.map(({ name }) => name) : [],
    winner: analysed.verdict?.name ?? null,
    dates:
      data.from && data.to ? { first: data.from.slice(0, 10), last: data.to.slice(0, 10) } : null,
    isSummary: analysed.backtest.trialTable !== null,
  };
}

export async function outline(job: Job, files: readonly string[]): Promise<FileOutline> {
  return outlineOf(analyse(await chosenStudy(job, files)));
}

function sourceOf(answer: Answer, folder: string): string {
  const list = (texts: readonly string[]) => texts.map(quoteString).join(', ');
  const pathTo = (file: string) => quoteString(portablePath(folder, file));
  switch (answer.kind) {
    case 'all':
      return 'data';
    case 'series':
      return `data[${list(answer.names)}]`;
    case 'without':
      return `without(data, ${list(answer.names)})`;
    case 'file':
      return `load(${pathTo(answer.path)})`;
    case 'run': {
      const file = pathTo(answer.path);
      const data = answer.run ? `history(${file}, run: ${answer.run})` : `load(${file})`;
      return answer.isBestOnly ? `${data}[best(${data}).name]` : data;
    }
    case 'string':
      return quoteString(answer.value);
    case 'strings':
      return `[${list(answer.values)}]`;
    case 'source':
      return answer.source;
  }
}

function callOf({ name, parameters }: Analysis, answers: Answers, folder: string): string {
  let isInOrder = true;
  const written = Object.entries(parameters).flatMap(([parameter, { positional }]) => {
    const isAnswered = Object.hasOwn(answers, parameter);
    isInOrder &&= isAnswered && positional === true;
    return isAnswered
      ? [`${isInOrder ? '' : `${parameter}: `}${sourceOf(answers[parameter], folder)}`]
      : [];
  });
  return `${name}(${written.join(', ')})`;
}

/** A level that the settings give these files alone must be written out, or a script would miss it. */
async function levelAnswer(job: Job, files: readonly string[], folder: string): Promise<Answers> {
  if (files.length === 0) return {};
  const { level } = await job.settingsFor(files[0]);
  const inScripts = await job.settingsFor(scriptIn(folder));
  return level === inScripts.level ? {} : { level: { kind: 'source', source: String(level) } };
}

/** What `best` must be told of a study that its files do not show, such as the runs they held before. */
export function searchAnswers({ study, verdict }: AnalysedStudy) {
  const { members, extraTrials, declaredTrials, search } = study;
  const answers: Record<string, Extract<Answer, { kind: 'source' }>> = {};
  if (verdict === null) return answers;
  const hasUnseen =
    members.some(({ isPast, parentTable }) => isPast || parentTable) || extraTrials > 0;
  if (hasUnseen || (members.length > 1 && declaredTrials !== null))
    answers.trials = { kind: 'source', source: String(verdict.trials) };
  if (verdict.search === 'steered' && (search.steering !== null || search.kind === 'steered'))
    answers.search = { kind: 'source', source: '"steered"' };
  return answers;
}

/** Whether the study is the runs of one file, which `history` gives in full. */
export const isRerunFile = (study: Study) => isOneFile(study) && study.members.length > 1;

/** The arguments with which `best` repeats a study's verdict. */
export function verdictAnswers({ workspace }: Job, analysed: AnalysedStudy): Answers {
  const files = presentFilesOf(analysed.study);
  const path = quoteString(portablePath(testFolderFor(workspace, files), files[0]));
  const data: Answer = isRerunFile(analysed.study)
    ? { kind: 'source', source: `history(${path})` }
    : { kind: 'all' };
  return { ...searchAnswers(analysed), data };
}

/** The lines that compute `result`, for a script in `folder`. */
export async function linesFor(
  job: Job,
  files: readonly string[],
  analysis: Analysis,
  given: Answers,
): Promise<{ lines: string; folder: string }> {
  const folder = testFolderFor(job.workspace, files);
  const answers = { ...(await levelAnswer(job, files, folder)), ...given };
  const usesData = Object.values(answers).some(
    ({ kind }) => kind === 'all' || kind === 'series' || kind === 'without',
  );
  const load = usesData
    ? `let data = load(${quoteString(patternToLoad(job.workspace, files, folder))})\n`
    : '';
  return { lines: `${load}let result = ${callOf(analysis, answers, folder)}\n`, folder };
}

/** Prompts list series best first, so picking the winner is selection that the language cannot see. */
async function hindsightCautions(
  job: Job,
  files: readonly string[],
  { parameters }: Analysis,
  answers: Answers,
): Promise<string[]> {
  const picked = Object.entries(answers).flatMap(([name, answer]) =>
    answer.kind === 'series' && parameters[name]?.namedInAdvance ? answer.names : [],
  );
  const verdict = picked.length > 0 ? analyse(await chosenStudy(job, files)).verdict : null;
  if (verdict === null || verdict.trials === 1 || !picked.includes(verdict.name)) return [];
  return [
    `${verdict.name} is the best of ${counted(verdict.trials, 'trial')}${files.length > 1 ? ' in these files' : ''}, and this analysis treats it as named in advance. If you picked it for its record, these figures flatter it.`,
  ];
}

/** One run is not the search. `best` is asked of all its runs, and other analyses own up to that. */
async function inStudy(job: Job, files: readonly string[], name: string, answers: Answers) {
  const study = files.length === 1 ? (await subjectOf(job, files)).study : null;
  const runs = study ? study.members.length + study.extraTrials : 1;
  if (study === null || runs === 1) return { files, answers, cautions: [] };
  const present = presentFilesOf(study);
  const place =
    present.length === 1
      ? `This file has had ${counted(runs, 'run')}`
      : `This file is one of ${counted(runs, 'run')} in ${study.name}`;
  if (name !== best.name || answers.data?.kind !== 'all') {
    const caution = `${place}, and these figures ignore the others. If you picked it for its record, they flatter it.`;
    return { files, answers, cautions: [caution] };
  }
  const caution = `${place}. Its earlier runs are only counted here. The report uses their returns too.`;
  const { data, ...options } = verdictAnswers(job, analyse(study));
  return {
    files: present,
    answers: { ...options, ...answers, data },
    cautions: present.length < runs && !isRerunFile(study) ? [caution] : [],
  };
}

/** Runs one analysis of the catalogue by writing the call that a script would hold. */
export async function answer(
  job: Job,
  chosen: readonly string[],
  name: string,
  given: Answers,
): Promise<Answered> {
  const analysis = findAnalysis(name);
  if (analysis?.returns !== 'result') throw new InputError(`There is no analysis called ${name}.`);
  const { files, answers, cautions: onStudy } = await inStudy(job, chosen, name, given);
  const { lines, folder } = await linesFor(job, files, analysis, answers);
  const { value, diagnostics } = await evaluate(job, `${lines}result`, folder);
  if (value === undefined || !isResult(value)) {
    throw new InputError(
      diagnostics.find(({ severity }) => severity === 'error')?.message ??
        `${name} gave no result.`,
    );
  }
  const cautions = [
    ...onStudy,
    ...(await hindsightCautions(job, files, analysis, answers)),
    ...diagnostics.map(({ message, gist }) => gist ?? message),
    ...value.cautions,
  ];
  const result = { ...value, cautions };
  const { alternative } = answers;
  const test = withTest(lines, name, {
    level: typeof value.level === 'number' ? value.level : DEFAULT_LEVEL,
    alternative: alternative?.kind === 'string' ? alternative.value : undefined,
  });
  const { resultPage } = await import('../report/html/result-page');
  return {
    conclusion: result.conclusion,
    page: resultPage(analysis, result, lines),
    test,
    testFolder: folder,
  };
}
