import * as vscode from 'vscode';
import type { AnalysisInfo, FileOutline } from '../../../server/src/lsp/messages';
import type { FileSet } from '../files';
import { messageOf, notify } from '../notifications';
import { copyAsTest } from '../pages/actions';
import type { Source } from '../pages/panel';
import { withProgress } from '../progress';
import { type Answers, Interview } from '../prompts/interview';
import { suits } from '../prompts/parameters';
import { pickOne, quickInput } from '../prompts/quick-input';
import type { Services } from './services';
import { pickResultFile } from './targets';

/** In the order of the list. */
const TOPICS: Record<AnalysisInfo['topic'], string> = {
  selection: 'the best of many',
  single: 'one strategy',
  comparison: 'comparisons',
  multiple: 'many tests at once',
  portfolio: 'portfolios',
  data: 'data',
};

const OVERFITTING = ['best', 'pbo', 'holdout', 'deflated'];

const prompter = quickInput(async (question) => (await pickResultFile(question))?.fsPath);

export function readOutline({ server }: Services, files: FileSet): Promise<FileOutline> {
  return withProgress(`Reading ${files.label}`, (token) =>
    server.request('sharpeLens/outline', files.params, token),
  );
}

/** Typing in the list searches these too. */
const descriptionOf = ({ name }: AnalysisInfo) =>
  `${name}()${OVERFITTING.includes(name) ? ' · overfitting' : ''}`;

function pickAnalysis(analyses: readonly AnalysisInfo[], files: FileSet) {
  const choices = Object.entries(TOPICS).flatMap(([topic, group]) =>
    analyses
      .filter((analysis) => analysis.topic === topic)
      .map((value) => ({ label: value.question, description: descriptionOf(value), group, value })),
  );
  return pickOne({ title: `Analyse ${files.label}`, prompt: 'What do you want to know?' }, choices);
}

async function fittingAnalyses(services: Services, files: FileSet) {
  const outline = await readOutline(services, files);
  services.verdicts.checkUnlessOpen(files);
  const catalogue = await services.server.request('sharpeLens/catalogue', null);
  return { outline, fitting: catalogue.filter((analysis) => suits(analysis, outline)) };
}

/** Offers the few analyses that people mean by the word. */
export async function checkOverfitting(services: Services, files: FileSet): Promise<void> {
  const { fitting } = await fittingAnalyses(services, files);
  const offered = OVERFITTING.flatMap((name) => fitting.filter((each) => each.name === name));
  const analysis = await pickAnalysis(offered, files);
  if (analysis) await runAnalysis(services, files, analysis.name);
}

/** With a `name`, asks only what it must. Without, offers the catalogue and then every option. */
export async function runAnalysis(services: Services, files: FileSet, name?: string) {
  const { outline, fitting } = await fittingAnalyses(services, files);
  const analysis = name
    ? fitting.find((candidate) => candidate.name === name)
    : await pickAnalysis(fitting, files);
  if (name && !analysis) {
    throw new Error(
      `That analysis needs returns, and there are only summary figures in ${files.label}.`,
    );
  }
  if (!analysis) return;

  const interview = new Interview(analysis, outline, prompter);
  let answers = await interview.askRequired();
  if (answers && !name) answers = await interview.review();
  if (answers) await showResult(services, files, analysis, answers);
}

async function changeOptions(services: Services, files: FileSet, name: string, answers: Answers) {
  const outline = await readOutline(services, files);
  const catalogue = await services.server.request('sharpeLens/catalogue', null);
  const analysis = catalogue.find((candidate) => candidate.name === name)!;
  const changed = await new Interview(analysis, outline, prompter, answers).review();
  if (changed) await showResult(services, files, analysis, changed);
}

export function resultSource(
  services: Services,
  files: FileSet,
  analysis: string,
  answers: Answers,
): Source {
  async function load(token: vscode.CancellationToken) {
    const params = { ...files.params, analysis, answers };
    const result = await services.server.request('sharpeLens/analyse', params, token);
    const actions = {
      'Copy as test': () => copyAsTest(result),
      'Options…': () => changeOptions(services, files, analysis, answers),
    };
    return { page: result.page, title: `${analysis}: ${files.label}`, actions };
  }

  const otherFiles = Object.values(answers).flatMap((answer) =>
    answer.kind === 'file' ? [vscode.Uri.file(answer.path).toString()] : [],
  );
  return {
    key: `${analysis} ${files.key}`,
    files,
    recipe: { ...files.params, question: { analysis, answers } },
    reads: [...files.params.uris, ...otherFiles],
    load,
  };
}

async function showResult(
  services: Services,
  files: FileSet,
  { name, question }: AnalysisInfo,
  answers: Answers,
) {
  try {
    await services.pages.open(question, resultSource(services, files, name, answers));
  } catch (error) {
    if (error instanceof vscode.CancellationError) return;
    notify('error', messageOf(error), {
      'Options…': () => changeOptions(services, files, name, answers),
    });
  }
}
