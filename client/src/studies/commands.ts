// What can be done with the rows of the Sharpe Lens view.
import * as vscode from 'vscode';
import { readOutline, resultSource, runAnalysis } from '../commands/analyses';
import { saveSettings } from '../commands/settings';
import { openReport } from '../commands/result-files';
import type { Commands, Services } from '../commands/services';
import { FileSet } from '../files';
import { notify } from '../notifications';
import { pickOne } from '../prompts/quick-input';
import { isFileNode, type FileNode } from './nodes';

/** A view passes the clicked row, and then the selection if there are several. */
function rowsIn([clicked, selection]: readonly unknown[]): FileNode[] {
  return (Array.isArray(selection) ? selection : [clicked]).filter(isFileNode);
}

async function reportOnRow(services: Services, [row]: readonly unknown[]): Promise<void> {
  if (isFileNode(row)) await openReport(services, new FileSet([row.file]));
}

function pickRival(run: FileNode): Promise<FileNode | undefined> {
  const choices = (run.rivals?.() ?? []).map((value) => ({
    label: String(value.label),
    description: String(value.description),
    value,
  }));
  return pickOne({ title: `Compare ${run.label}`, prompt: 'With which run?' }, choices);
}

/** Compares the two selected runs, or one with another that the user picks. */
async function compareRuns(services: Services, args: readonly unknown[]): Promise<void> {
  const rows = rowsIn(args);
  if (rows.length === 0 || rows.length > 2) throw new Error('Select one or two runs to compare.');
  const other = rows[1] ?? (await pickRival(rows[0]));
  if (!other) return;
  const files = new FileSet([rows[0].file, other.file]);
  const { series, isSummary } = await readOutline(services, files);
  if (series.length === 1 && !isSummary)
    throw new Error(
      `${rows[0].label} and ${other.label} are one trial, or cannot be laid side by side.`,
    );
  if (series.length !== 2 || isSummary) return runAnalysis(services, files, 'compare');
  const [a, b] = series.map(({ name }) => ({ kind: 'series', names: [name] }) as const);
  // The better one comes first, so a one-sided test would pass twice as often as it should.
  const alternative = { kind: 'string', value: 'two_sided' } as const;
  await services.pages.open(
    'Comparing two runs',
    resultSource(services, files, 'compare', { a, b, alternative }),
  );
}

async function takeOut({ server }: Services, args: readonly unknown[]): Promise<void> {
  const rows = rowsIn(args);
  const changed = new Set<string>();
  for (const { file } of rows) {
    const { settingsUri } = await server.request('sharpeLens/takeOut', { uri: file.toString() });
    await saveSettings(settingsUri);
    changed.add(settingsUri);
  }
  const [settings] = changed;
  if (!settings) return;
  notify(
    'information',
    `Took ${rows.map(({ label }) => label).join(', ')} out of the study. Taking out a run because it lost hides the search without undoing it.`,
    { 'Open Settings': () => vscode.window.showTextDocument(vscode.Uri.parse(settings)) },
  );
}

export function studyCommands(services: Services): Commands {
  return {
    'sharpeLens.reportOnStudy': (args) => reportOnRow(services, args),
    'sharpeLens.compareRuns': (args) => compareRuns(services, args),
    'sharpeLens.takeOutRun': (args) => takeOut(services, args),
  };
}
