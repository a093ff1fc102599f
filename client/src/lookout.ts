import * as vscode from 'vscode';
import { HEAD_LENGTH } from '../../server/src/lsp/messages';
import { isCode, isOurOwn, mayBeTextResult } from './documents';
import { watchNamedFiles } from './named-files';
import type { Probe } from './probe';
import { resultPathsIn, speaksOfBacktests } from './signs';

const TYPING_PAUSE_MILLISECONDS = 500;

/** A cell's URI is its notebook's, under another scheme. */
function fileOf({ uri }: vscode.TextDocument): vscode.Uri {
  const isOwner = (notebook: vscode.NotebookDocument) => notebook.uri.path === uri.path;
  return uri.scheme === 'file'
    ? uri
    : (vscode.workspace.notebookDocuments.find(isOwner)?.uri ?? uri);
}

function headOf(document: vscode.TextDocument): string {
  return document.getText(
    new vscode.Range(document.positionAt(0), document.positionAt(HEAD_LENGTH)),
  );
}

/** Waits for the first sign of a backtest among the open documents, and then stands down. */
export class Lookout implements vscode.Disposable {
  private readonly waiting = new Set<vscode.TextDocument>(vscode.workspace.textDocuments);
  /** By the path of a script or notebook. */
  private readonly watches = new Map<string, { paths: string; watch: vscode.Disposable }>();
  private timer = setTimeout(() => this.lookAround());
  private isDone = false;
  private readonly hooks = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.lookAfter(0, document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.lookAfter(0, document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      // The output panel changes all the time.
      if (document.uri.scheme !== 'output') this.lookAfter(TYPING_PAUSE_MILLISECONDS, document);
    }),
  );

  constructor(
    private readonly probe: Probe,
    private readonly onSign: () => void,
  ) {}

  dispose(): void {
    this.isDone = true;
    clearTimeout(this.timer);
    this.hooks.dispose();
    for (const { watch } of this.watches.values()) watch.dispose();
  }

  private lookAfter(milliseconds: number, document: vscode.TextDocument): void {
    this.waiting.add(document);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.lookAround(), milliseconds);
  }

  private lookAround(): void {
    const documents = [...this.waiting];
    this.waiting.clear();
    for (const document of documents.filter(({ isClosed }) => !isClosed)) {
      if (isOurOwn(document.uri)) return this.report();
      if (mayBeTextResult(document.uri, () => headOf(document))) void this.examine(document.uri);
    }
    const scripts = new Map(documents.filter(isCode).map((each) => [each.uri.path, fileOf(each)]));
    for (const file of scripts.values()) if (!this.isDone) this.lookAtCode(file);
  }

  private lookAtCode(file: vscode.Uri): void {
    const code = vscode.workspace.textDocuments
      .filter((document) => document.uri.path === file.path && isCode(document))
      .map((document) => document.getText())
      .join('\n');
    const written = resultPathsIn(code);
    if (written.length > 0 && speaksOfBacktests(code)) return this.report();

    const paths = written.join('\n');
    const before = this.watches.get(file.path);
    if (before?.paths === paths) return;
    before?.watch.dispose();
    this.watches.delete(file.path);
    if (written.length === 0) return;
    const watch = watchNamedFiles(file, written, (named) => this.examine(named));
    this.watches.set(file.path, { paths, watch });
  }

  private async examine(file: vscode.Uri): Promise<void> {
    if (!this.isDone && (await this.probe.isWorthServer(file))) this.report();
  }

  private report(): void {
    if (this.isDone) return;
    this.dispose();
    this.onSign();
  }
}
