import * as vscode from 'vscode';
import type { ServerNotifications } from '../../../server/src/lsp/messages';
import type { History } from '../history/history';
import { pastRunsOf } from '../history/past-runs';
import { messageOf, reportError } from '../notifications';
import type { Server } from '../server';
import { studyNode } from './nodes';
import type { StudiesTree, TreeNode } from './tree';

const LOOKING = 'Looking for backtests…';
const NONE_FOUND =
  'No backtests were found in this workspace. Save the returns or equity of each run as a file, and it will appear here.';

/** Keeps the Sharpe Lens view filled, and the server scanning, for as long as the view is shown. */
export class StudiesView implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  /** The row of each file's study, by the file's URI. */
  private rows = new Map<string, TreeNode>();
  /** A file whose study is to be shown as soon as it is listed. */
  private wanted: string | undefined;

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
    this.wanted = file?.toString();
    await this.tree.focus();
    await this.revealWanted();
  }

  private async revealWanted(): Promise<void> {
    const row = this.wanted && this.rows.get(this.wanted);
    if (!row) return;
    this.wanted = undefined;
    await this.tree.view.reveal(row, { expand: true });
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

  private show({ studies, refusal }: ServerNotifications['sharpeLens/studies']): void {
    const isOnly = studies.filter(({ runs }) => runs.length > 1).length === 1;
    const pastRuns = (file: vscode.Uri) => pastRunsOf(this.server, file);
    const rows = studies.map((study) => studyNode(study, pastRuns, isOnly));
    this.rows = new Map(
      studies.flatMap(({ runs }, index) =>
        runs.map(({ path }) => [vscode.Uri.file(path).toString(), rows[index]] as const),
      ),
    );
    this.tree.show(rows, refusal ?? (studies.length === 0 ? NONE_FOUND : undefined));
    this.revealWanted().catch(reportError);
  }
}
