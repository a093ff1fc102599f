import path from 'node:path';
import * as vscode from 'vscode';
import { INSTALLED_PACKAGES } from './documents';
import { glanceAt } from './probe';
import { looksLikeResults } from './signs';

const MOST_PATHS = 20;
const MOST_FILES = 20;

/**
 * For code that does not speak of backtests: calls `onFound` with each file that it names and
 * that looks like one, now or when it is written. Folders are not worked out here, so any file of
 * that name counts.
 */
export function watchNamedFiles(
  code: vscode.Uri,
  written: readonly string[],
  onFound: (file: vscode.Uri) => void,
): vscode.Disposable {
  async function look(uri: vscode.Uri): Promise<void> {
    const file = await glanceAt(uri);
    if (file && looksLikeResults(path.basename(uri.fsPath), file.head)) onFound(uri);
  }

  const paths = written.slice(0, MOST_PATHS);
  // A path may lead out of the workspace, where nothing is read until that is trusted.
  for (const each of vscode.workspace.isTrusted ? paths : [])
    void look(vscode.Uri.file(path.resolve(path.dirname(code.fsPath), each)));

  const folder = vscode.workspace.getWorkspaceFolder(code);
  if (!folder) return vscode.Disposable.from();
  const names = paths.map((each) => path.posix.basename(each).replace(/[[\]{},]/g, '?'));
  const pattern = new vscode.RelativePattern(folder, `**/{${[...new Set(names)].join(',')}}`);
  void vscode.workspace
    .findFiles(pattern, INSTALLED_PACKAGES, MOST_FILES)
    .then((found) => found.forEach(look));
  const watcher = vscode.workspace.createFileSystemWatcher(pattern, false, false, true);
  const lookUnlessInstalled = (uri: vscode.Uri) => uri.path.includes('/node_modules/') || look(uri);
  watcher.onDidCreate(lookUnlessInstalled);
  watcher.onDidChange(lookUnlessInstalled);
  return watcher;
}
