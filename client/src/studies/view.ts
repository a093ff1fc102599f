import * as vscode from 'vscode';
import type { RunOverview, ServerNotifications } from '../../../server/src/lsp/messages';
import type { History } from '../history/history';
import { pastRunsOf } from '../history/past-runs';
import { messageOf } from '../notifications';
import type { Server } from '../server';
import { studyNode } from './nodes';
import type { StudiesTree, TreeNode } from './tree';

type Found = ServerNotifications['sharpeLens/studies'];

const LOOKING = 'Looking for backtests…';
const NONE_FOUND =
  'No backtests were found in this workspace. Save the returns or equity of each run as a file, and it will appear here.';

/** Keeps the Sharpe Lens view filled, and the server scanning, for as long as the view is shown. */
export class StudiesView implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private found: Found | undefined;
  /** The file whose runs were last asked for, and how many times runs have been. */
  private wanted = { path: '', request: 0 };
  private isRevealDue = false;

  constructor(
    private readonly tree: StudiesTree,
    private readonly server: Server,
    history: History,
  ) {
    server.listen('sharpeLens/studies', (found) => this.show(found));
    server.listen('sharpeLens/foundBacktests', () => void tree.offer());
    this.subscriptions = vscode.Disposable.from(
      tree.view.onDidChangeVisibility(() => this.follow()),
      history.onDidChange(() => tree.redraw()),
      server.onDidStart(() => this.follow()),
    );
    tree.show([], LOOKING);
    // Listeners must all be added before the server starts.
    queueMicrotask(() => this.follow());
  }

  /** Shows the view, opened at the runs of a file's study if one is given. */
  async reveal(file?: vscode.Uri): Promise<void> {
    await this.tree.focus();
    if (!file) return;
    this.wanted = { path: file.fsPath, request: this.wanted.request + 1 };
    this.isRevealDue = true;
    if (this.found) this.show(this.found);
  }

  /** Tells the server whether to scan, and starts it if it should. */
  private follow(): void {
    const { tree, server } = this;
    const isShown = tree.view.visible;
    if (isShown) server.start().catch((error) => tree.show([], messageOf(error)));
    server.notify('sharpeLens/followStudies', { isShown });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show(found: Found): void {
    const { studies, refusal } = (this.found = found);
    const { tree, server, wanted } = this;
    const isOnly = studies.filter(({ runs }) => runs.length > 1).length === 1;
    const pastRuns = (file: vscode.Uri) => pastRunsOf(server, file);
    const rows: TreeNode[] = studies.map((study) => studyNode(study, pastRuns, isOnly));
    const isWanted = ({ path }: RunOverview) => vscode.Uri.file(path).fsPath === wanted.path;
    const row = rows[studies.findIndex(({ runs }) => runs.some(isWanted))] as TreeNode | undefined;
    // A redraw undoes an expansion that is under way. A row with a new id starts as it is told.
    if (row?.collapsibleState) {
      row.id += ` ${wanted.request}`;
      row.collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
    }
    tree.show(rows, refusal ?? (studies.length === 0 ? NONE_FOUND : undefined));
    if (!row || !this.isRevealDue) return;
    this.isRevealDue = false;
    tree.view.reveal(row).then(undefined, (error) => server.output.warn(messageOf(error)));
  }
}
