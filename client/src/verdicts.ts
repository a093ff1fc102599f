import * as vscode from 'vscode';
import type { FileStatus } from '../../server/src/lsp/messages';
import { canonical, type FileSet, openDocumentFor } from './files';
import { withProgress } from './progress';
import type { Server } from './server';

/** The server keeps one sweep of several files: a new one replaces it. */
const slotOf = (files: FileSet) => (files.uris.length > 1 ? 'sweep' : files.key);

/** What the server last said of each file, and which files it was asked to keep checking. */
export class Verdicts implements vscode.Disposable {
  private readonly statuses = new Map<string, FileStatus>();
  private readonly checked = new Map<string, FileSet>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {
    server.listen('sharpeLens/status', (status) => {
      this.statuses.set(canonical(status.uri), status);
      this.changed.fire();
      if (status.state !== 'analysing') {
        server.output.info(`${vscode.Uri.parse(status.uri).fsPath}: ${status.detail}`);
      }
    });
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      server.onDidStop(() => {
        this.statuses.clear();
        this.changed.fire();
      }),
      server.onDidStart(() => {
        for (const files of this.checked.values()) this.checkInBackground(files);
      }),
    );
  }

  of(uri: vscode.Uri): FileStatus | undefined {
    return this.statuses.get(uri.toString());
  }

  /** Analyses files on demand. Their findings stay in Problems until they are forgotten. */
  async check(files: FileSet): Promise<FileStatus> {
    const status = await withProgress(`Analysing ${files.label}`, (token) =>
      this.server.request('sharpeLens/check', files.params, token),
    );
    this.checked.set(slotOf(files), files);
    return status;
  }

  /** Sends to Problems the findings of files that no editor has handed to the server. */
  checkUnlessOpen(files: FileSet): void {
    const isOpen = files.uris.length === 1 && openDocumentFor(files.uris[0]) !== undefined;
    const isChecked = this.checked.get(slotOf(files))?.key === files.key;
    if (!isOpen && !isChecked) this.checkInBackground(files);
  }

  forget(files: FileSet): void {
    this.server.notify('sharpeLens/forget', files.params);
    this.checked.delete(slotOf(files));
    for (const uri of files.uris) if (!openDocumentFor(uri)) this.statuses.delete(`${uri}`);
    this.changed.fire();
  }

  forgetAll(): void {
    for (const files of this.checked.values()) this.forget(files);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private checkInBackground(files: FileSet): void {
    this.checked.set(slotOf(files), files);
    this.server
      .request('sharpeLens/check', files.params)
      .catch((error) => this.server.output.warn(`Could not check ${files.label}: ${error}`));
  }
}
