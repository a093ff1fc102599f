// Commands that act on a result file as a whole.
import path from 'node:path';
import * as vscode from 'vscode';
import {
  CLIENT_COMMANDS,
  type AskedSetting,
  type FileStatus,
} from '../../../server/src/lsp/messages';
import { exists, FileSet } from '../files';
import { notify } from '../notifications';
import { copyAsTest, saveAs } from '../pages/actions';
import type { Content, Source } from '../pages/panel';
import { withProgress } from '../progress';
import type { Services } from './services';
import { completeSettings } from './settings';

const ANSWER = 'Get a verdict…';

export async function analyseFile(
  { server, verdicts }: Services,
  files: FileSet,
): Promise<FileStatus> {
  const status = await verdicts.check(files);
  const { executeCommand } = vscode.commands;
  if (status.state === 'ready') {
    const [uri] = files.params.uris;
    const isOpenQuestion =
      status.significant === null && (await server.request('sharpeLens/settingQuestion', { uri }));
    notify(status.significant === false ? 'warning' : 'information', status.detail, {
      ...(isOpenQuestion && { [ANSWER]: () => executeCommand(CLIENT_COMMANDS.askSetting, uri) }),
      'Open Report': () => executeCommand(CLIENT_COMMANDS.openReport, files.uris[0], files.uris),
      'Show Problems': () => executeCommand('workbench.panel.markers.view.focus'),
    });
  } else {
    notify(status.state === 'failed' ? 'error' : 'information', `${files.label}: ${status.detail}`);
  }
  return status;
}

/** Asks until there is a verdict, and gives it. */
export async function askSetting(services: Services, uri: string, setting?: AskedSetting) {
  const files = new FileSet([vscode.Uri.parse(uri)]);
  if (await completeSettings(services.server, files, setting)) await analyseFile(services, files);
}

export function reportSource({ server }: Services, files: FileSet): Source {
  async function load(token: vscode.CancellationToken) {
    const report = await server.request('sharpeLens/report', files.params, token);
    // The page follows the settings, so it shows the verdict by itself.
    const answer = async () => {
      await completeSettings(server, new FileSet([vscode.Uri.file(report.files[0])]));
    };
    const onFigures = {
      'Copy as test': () => copyAsTest(report),
      'Export CSV…': () => saveAs(report.csv, files.sibling('-ranking.csv')),
    };
    const actions: Content['actions'] = {
      ...(report.hasQuestion ? { [ANSWER]: answer } : onFigures),
      'Save HTML…': () => saveAs(report.html, files.sibling('-report.html')),
    };
    return { page: report.page, title: `Report: ${report.page.title}`, actions };
  }

  return {
    key: files.key,
    files,
    recipe: files.params,
    reads: files.params.uris,
    load,
  };
}

export async function openReport(services: Services, files: FileSet): Promise<void> {
  await services.pages.open(`Making the report on ${files.label}`, reportSource(services, files));
  services.verdicts.checkUnlessOpen(files);
}

async function unusedScript(folder: string, files: FileSet): Promise<vscode.Uri> {
  for (let attempt = 1; ; attempt++) {
    const name = files.stem + (attempt === 1 ? '' : `-${attempt}`);
    const uri = vscode.Uri.file(path.join(folder, `${name}.sharpe`));
    if (!(await exists(uri))) return uri;
  }
}

export async function createTests({ server }: Services, files: FileSet): Promise<void> {
  const { uri, text } = await withProgress(`Writing tests for ${files.label}`, async (token) => {
    const folder = await server.request('sharpeLens/starterFolder', files.params, token);
    const uri = await unusedScript(folder, files);
    const params = { ...files.params, scriptUri: uri.toString() };
    return { uri, text: await server.request('sharpeLens/starter', params, token) };
  });
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(uri, { overwrite: false, contents: Buffer.from(text) });
  if (!(await vscode.workspace.applyEdit(edit))) throw new Error(`Could not create ${uri.fsPath}.`);
  await vscode.window.showTextDocument(uri, { preview: false });
}
