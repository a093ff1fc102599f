// Activation only sets hooks. All else is in session.ts, a bundle that loads when one of them fires.
import * as vscode from 'vscode';
import { CLIENT_COMMANDS } from '../../server/src/lsp/messages';
import { activeFile, isTooLargeToOpen } from './active-file';
import { mayBeBinaryResult, SCRIPT_GLOB } from './documents';
import { Lookout } from './lookout';
import { MANUAL_EDITOR, PAGE_VIEW, REPORT_EDITOR } from './pages/view-types';
import { COMMAND_FILE, Probe } from './probe';
import type { Session } from './session';
import { StudiesTree } from './studies/tree';

type Load = () => Promise<Session>;

let session: Promise<Session> | undefined;

function registerCommands(context: vscode.ExtensionContext, load: Load): vscode.Disposable[] {
  const declared: { command: string }[] = context.extension.packageJSON.contributes.commands;
  const ids = new Set([
    ...declared.map(({ command }) => command),
    ...Object.values(CLIENT_COMMANDS),
  ]);
  return [...ids].map((id) =>
    vscode.commands.registerCommand(id, async (...args) => (await load()).execute(id, args)),
  );
}

function registerEditor(
  viewType: string,
  show: (view: vscode.WebviewPanel, uri: vscode.Uri) => Promise<void>,
): vscode.Disposable {
  return vscode.window.registerCustomEditorProvider(
    viewType,
    {
      openCustomDocument: (uri: vscode.Uri) => ({ uri, dispose() {} }),
      resolveCustomEditor: ({ uri }: vscode.CustomDocument, view: vscode.WebviewPanel) =>
        show(view, uri),
    },
    { webviewOptions: { enableFindWidget: true } },
  );
}

function registerPages(load: Load): vscode.Disposable[] {
  return [
    vscode.window.registerWebviewPanelSerializer(PAGE_VIEW, {
      deserializeWebviewPanel: async (view, state) => (await load()).restorePage(view, state),
    }),
    registerEditor(REPORT_EDITOR, async (view, uri) =>
      (await load()).restorePage(view, { recipe: { uris: [uri.toString()] } }),
    ),
    registerEditor(MANUAL_EDITOR, async (view, uri) => (await load()).manual.show(view, uri)),
  ];
}

/** Binary and very large files have a tab, but never become documents. */
function followTabs(load: Load, probe: Probe): vscode.Disposable {
  const { tabGroups } = vscode.window;
  let latest: string | undefined;
  async function considerActiveTab(): Promise<void> {
    const uri = activeFile();
    // The same file in another editor is the user's choice, and is left alone.
    const isSameFile = uri?.toString() === latest;
    latest = uri?.toString();
    if (!uri || isSameFile) return;
    if (await isTooLargeToOpen(uri)) await load();
    if (mayBeBinaryResult(uri) && (await probe.isWorthServer(uri))) (await load()).offerReport(uri);
  }
  void considerActiveTab();
  return tabGroups.onDidChangeTabs(considerActiveTab);
}

export function activate(context: vscode.ExtensionContext): void {
  const load: Load = () =>
    (session ??= import('./session.js').then((m) => new m.Session(context, tree)));
  const tree = new StudiesTree(context.workspaceState, load);
  const probe = new Probe(context.asAbsolutePath(COMMAND_FILE), () => tree.isOffered);
  context.subscriptions.push(
    tree,
    ...registerCommands(context, load),
    ...registerPages(load),
    followTabs(load, probe),
    new Lookout(probe, async () => (await load()).startServer()),
  );
  // The Test Explorer has to be there before any test file is opened.
  void vscode.workspace.findFiles(SCRIPT_GLOB, undefined, 1).then(([script]) => script && load());
}

export async function deactivate(): Promise<void> {
  await (await session)?.stopServer();
}
