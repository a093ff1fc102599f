import * as vscode from 'vscode';
import { CLIENT_COMMANDS } from '../../server/src/lsp/messages';
import { resultSource } from './commands/analyses';
import { fileCommands } from './commands/file-commands';
import { openExample } from './commands/navigation';
import { reportSource } from './commands/result-files';
import type { Commands, Services } from './commands/services';
import { FileSet } from './files';
import { History } from './history/history';
import { reportError } from './notifications';
import { Manual } from './pages/manual';
import { Pages } from './pages/pages';
import type { Recipe } from './pages/panel';
import { offerReport } from './pages/report-editor';
import { COMMAND_FILE } from './probe';
import { Server } from './server';
import { showStatusBar } from './status-bar';
import { studyCommands } from './studies/commands';
import type { StudiesTree } from './studies/tree';
import { StudiesView } from './studies/view';
import { TestExplorer } from './test-explorer';
import { Verdicts } from './verdicts';

/** Everything that exists once a backtest, a test file or a command has appeared. */
export class Session {
  readonly manual: Manual;
  private readonly server: Server;
  private readonly services: Services;
  private readonly commands: Commands;

  constructor(context: vscode.ExtensionContext, tree: StudiesTree) {
    const server = (this.server = new Server(context.asAbsolutePath(COMMAND_FILE)));
    const verdicts = new Verdicts(server);
    const pages = new Pages(server, vscode.Uri.joinPath(context.extensionUri, 'media'));
    this.manual = new Manual(context.extensionUri);
    context.subscriptions.push(
      pages,
      verdicts,
      showStatusBar(verdicts),
      new TestExplorer(server),
      server,
    );

    const services = (this.services = { server, verdicts, pages });
    const history = new History(services, () => this.manual.open('/guides/history.html'));
    const studies = new StudiesView(tree, server, history);
    context.subscriptions.push(history, studies);

    this.commands = {
      ...fileCommands(services),
      ...studyCommands(services),
      ...history.commands,
      [CLIENT_COMMANDS.showRuns]: ([uri]) =>
        studies.reveal(typeof uri === 'string' ? vscode.Uri.parse(uri) : undefined),
      'sharpeLens.clearFindings': () => verdicts.forgetAll(),
      'sharpeLens.openExample': ([which]) =>
        openExample(services, context, which === 'edge' ? 'sweep.csv' : 'noise.csv'),
      'sharpeLens.openManual': () => this.manual.open(),
      'sharpeLens.showOutput': () => server.output.show(),
      'sharpeLens.restart': async () => {
        await server.stop();
        await server.start();
      },
    };
  }

  async execute(id: string, args: readonly unknown[]): Promise<unknown> {
    try {
      return await this.commands[id](args);
    } catch (error) {
      return reportError(error);
    }
  }

  /** `state` is what the page last stored, which is nothing if it never loaded. */
  restorePage(view: vscode.WebviewPanel, state: unknown): void {
    const { recipe } = (state ?? {}) as { recipe?: Recipe };
    if (!recipe) return view.dispose();
    const { services } = this;
    const { uris, question } = recipe;
    const files = new FileSet(uris.map((uri) => vscode.Uri.parse(uri)));
    const source = question
      ? resultSource(services, files, question.analysis, question.answers)
      : reportSource(services, files);
    services.pages.adopt(view, source);
  }

  offerReport(uri: vscode.Uri): void {
    // Nobody asked for it, so a failure is not shown.
    offerReport(this.services, uri).catch((error) => this.server.output.warn(String(error)));
  }

  startServer(): void {
    // The language client has told the user already.
    this.server.start().catch((error) => this.server.output.error(error));
  }

  stopServer(): Promise<void> {
    return this.server.stop();
  }
}
