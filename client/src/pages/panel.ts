import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { Page } from '../../../server/src/lsp/messages';
import type { FileSet } from '../files';
import { messageOf, reportError } from '../notifications';
import type { Answers } from '../prompts/interview';

export interface Content {
  readonly page: Page;
  /** For its tab. */
  readonly title: string;
  /** The toolbar's buttons, by label. A sentence that one gives is shown beside them. */
  readonly actions: Readonly<Record<string, () => Promise<string | void>>>;
}

/** All that it takes to make a page again. VS Code stores it while the window reloads. */
export interface Recipe {
  readonly uris: readonly string[];
  /** Absent for a report. */
  readonly question?: { readonly analysis: string; readonly answers: Answers };
}

/** What a panel shows, and how to work it out again. */
export interface Source {
  /** Sources with the same key share a panel. */
  readonly key: string;
  readonly files: FileSet;
  readonly recipe: Recipe;
  /** The URIs of every file that the content depends on. */
  readonly reads: readonly string[];
  load(token: vscode.CancellationToken): Promise<Content>;
}

/** Messages to and from media/page.js. */
type ToPage =
  | { type: 'page'; page: Page; actions: string[] }
  | { type: 'state'; busy: boolean; problem: string | null; recipe: Recipe }
  | { type: 'note'; text: string };
type FromPage = { type: 'ready' } | { type: 'action'; label: string };

/** A webview that shows a report or a result, and keeps it fresh. */
export class Panel {
  private loading: vscode.CancellationTokenSource | undefined;
  private problem: string | null = null;
  private isStale = false;
  private isClosed = false;

  constructor(
    media: vscode.Uri,
    readonly view: vscode.WebviewPanel,
    public source: Source,
    private content: Content | null,
  ) {
    this.view.webview.options = { enableScripts: true, localResourceRoots: [media] };
    this.view.webview.html = frameFor(this.view.webview, media);
    this.view.webview.onDidReceiveMessage((message) => this.receive(message).catch(reportError));
    this.view.onDidChangeViewState(() => this.isStale && this.refresh());
    this.view.onDidDispose(() => {
      this.isClosed = true;
      this.stopLoading();
    });
  }

  replace(source: Source, content: Content): void {
    this.stopLoading();
    this.source = source;
    this.content = content;
    this.problem = null;
    this.draw();
    this.view.reveal();
  }

  /** A hidden panel waits until it is shown. */
  async refresh(): Promise<void> {
    this.isStale = !this.view.visible;
    if (this.isStale) return;
    this.stopLoading();
    const { token } = (this.loading = new vscode.CancellationTokenSource());
    this.drawState();

    const [outcome] = await Promise.allSettled([this.source.load(token)]);
    if (token.isCancellationRequested) return;
    this.stopLoading();
    if (outcome.status === 'fulfilled') this.content = outcome.value;
    this.problem = outcome.status === 'rejected' ? messageOf(outcome.reason) : null;
    this.draw();
  }

  private stopLoading(): void {
    this.loading?.cancel();
    this.loading?.dispose();
    this.loading = undefined;
  }

  private async receive(message: FromPage): Promise<void> {
    // VS Code discards a hidden page, which says `ready` again when it comes back.
    if (message.type === 'ready') return this.draw();
    const actions = this.content?.actions ?? {};
    const text = Object.hasOwn(actions, message.label) && (await actions[message.label]());
    if (text) this.post({ type: 'note', text });
  }

  private draw(): void {
    const { content } = this;
    if (content)
      this.post({ type: 'page', page: content.page, actions: Object.keys(content.actions) });
    this.drawState();
  }

  private drawState(): void {
    const { loading, problem, source } = this;
    this.post({ type: 'state', busy: loading !== undefined, problem, recipe: source.recipe });
  }

  private post(message: ToPage): void {
    if (!this.isClosed) void this.view.webview.postMessage(message);
  }
}

function frameFor(webview: vscode.Webview, media: vscode.Uri): string {
  const nonce = randomBytes(16).toString('hex');
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(media, name));
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <style id="page-style" nonce="${nonce}"></style>
    <link rel="stylesheet" nonce="${nonce}" href="${address('page.css')}">
  </head>
  <body>
    <div id="frame-bar">
      <div id="frame-actions" role="group" aria-label="Actions"></div>
      <span id="frame-note" role="status"></span>
      <p id="frame-problem" role="alert" hidden></p>
    </div>
    <div id="frame-content"></div>
    <script nonce="${nonce}" src="${address('page.js')}"></script>
  </body>
</html>`;
}
