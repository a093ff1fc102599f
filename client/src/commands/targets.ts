// Works out which files a command is about.
import path from 'node:path';
import * as vscode from 'vscode';
import { activeFile, fileIn } from '../active-file';
import { INSTALLED_PACKAGES, isResultFile, LIKELY_RESULT_GLOB } from '../documents';
import { FileSet, folderLabelOf } from '../files';
import type { Question } from '../prompts/prompter';
import { pickOne } from '../prompts/quick-input';

const MOST_FILES_LISTED = 5000;

/** Menus pass the clicked URI and then the selection. Code lenses pass a URI as a string. */
function filesIn([clicked, selection]: readonly unknown[]): vscode.Uri[] {
  const given = Array.isArray(selection) && selection.length > 0 ? selection : [clicked];
  return given
    .map((item) => (typeof item === 'string' ? vscode.Uri.parse(item) : item))
    .filter((item) => item instanceof vscode.Uri);
}

/** The files in the arguments, else those in view, else one that the user picks. */
export async function targetOf(
  args: readonly unknown[],
  ofActivePage: FileSet | undefined,
): Promise<FileSet | undefined> {
  const given = filesIn(args);
  if (given.length > 0) return new FileSet(given);
  if (ofActivePage) return ofActivePage;
  const active = activeFile();
  if (active && isResultFile(active)) return new FileSet([active]);
  // As beside the walkthrough, or beside the script that writes it.
  const inView = vscode.window.tabGroups.all
    .flatMap(({ activeTab }) => fileIn(activeTab) ?? [])
    .filter(isResultFile);
  if (inView.length === 1) return new FileSet(inView);
  const picked = await pickResultFile({ title: 'Sharpe Lens', prompt: 'Which result file?' });
  return picked && new FileSet([picked]);
}

/** Open files come first. */
export async function pickResultFile(question: Question): Promise<vscode.Uri | undefined> {
  const found = await vscode.workspace.findFiles(
    LIKELY_RESULT_GLOB,
    INSTALLED_PACKAGES,
    MOST_FILES_LISTED,
  );
  const inTabs = vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs.flatMap((tab) => fileIn(tab) ?? []))
    .filter(isResultFile);
  const distinct = new Map([...inTabs, ...new FileSet(found).uris].map((uri) => [`${uri}`, uri]));
  const choices = [...distinct.values()].map((uri) => ({
    label: path.basename(uri.fsPath),
    description: folderLabelOf(uri),
    value: uri,
  }));
  if (choices.length > 0) {
    const browse = { label: 'Browse…', value: null };
    const picked = await pickOne<vscode.Uri | null>(question, [...choices, browse]);
    if (picked !== null) return picked;
  }
  return (await vscode.window.showOpenDialog({ title: question.prompt }))?.[0];
}
