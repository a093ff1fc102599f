import path from 'node:path';
import * as vscode from 'vscode';
import type { TestOutcome } from '../../server/src/lsp/messages';
import { INSTALLED_PACKAGES, isScript, SCRIPT_GLOB } from './documents';
import { folderLabelOf, toRange } from './files';
import { literal, withoutBackticks } from './literal';
import { messageOf } from './notifications';
import type { Server } from './server';

type FoundTest = Pick<TestOutcome, 'name' | 'range'>;

const childrenOf = (items: vscode.TestItemCollection) => [...items].map(([, item]) => item);

/** Lists each `.sharpe` file with its tests, runs them, and follows open files as they are typed. */
export class TestExplorer implements vscode.Disposable {
  private registered:
    { controller: vscode.TestController; profile: vscode.TestRunProfile } | undefined;
  private readonly watcher = vscode.workspace.createFileSystemWatcher(SCRIPT_GLOB);
  /** What is on show for each file, so that a keystroke that changes nothing starts no run. */
  private readonly shown = new WeakMap<vscode.TestItem, string>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    server.listen('sharpeLens/tested', ({ uri, tests }) => {
      this.showLive(vscode.Uri.parse(uri), tests);
    });
    this.subscriptions = vscode.Disposable.from(
      this.watcher,
      this.watcher.onDidCreate((uri) => this.findTests(this.fileItem(uri))),
      this.watcher.onDidChange((uri) => this.findTests(this.fileItem(uri))),
      this.watcher.onDidDelete((uri) => this.registered?.controller.items.delete(`${uri}`)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.findFiles()),
      // The watcher says nothing of the files in a folder that is moved or deleted whole.
      vscode.workspace.onDidRenameFiles(() => this.findFiles()),
      vscode.workspace.onDidDeleteFiles(() => this.findFiles()),
    );
    void this.findFiles();
  }

  dispose(): void {
    this.registered?.controller.dispose();
    this.subscriptions.dispose();
  }

  private get controller(): vscode.TestController {
    return this.register().controller;
  }

  /** This adds the Testing icon to the activity bar, so it waits for the first test file. */
  private register() {
    if (this.registered) return this.registered;
    const controller = vscode.tests.createTestController('sharpeLens', 'Sharpe Lens');
    controller.resolveHandler = (file) => (file ? this.findTests(file) : this.findFiles());
    controller.refreshHandler = () => this.findFiles();
    const kind = vscode.TestRunProfileKind.Run;
    const profile = controller.createRunProfile('Run', kind, this.run.bind(this), true);
    return (this.registered = { controller, profile });
  }

  private async findFiles(): Promise<void> {
    const onDisk = await vscode.workspace.findFiles(SCRIPT_GLOB, INSTALLED_PACKAGES);
    const open = vscode.workspace.textDocuments.map(({ uri }) => uri).filter(isScript);
    const files = new Set([...onDisk, ...open].map((uri) => this.fileItem(uri)));
    this.registered?.controller.items.replace([...files]);
  }

  private fileItem(uri: vscode.Uri): vscode.TestItem {
    const known = this.controller.items.get(uri.toString());
    if (known) return known;
    const file = this.controller.createTestItem(`${uri}`, literal(path.basename(uri.fsPath)), uri);
    file.description = literal(folderLabelOf(uri));
    file.canResolveChildren = true;
    this.controller.items.add(file);
    return file;
  }

  private async findTests(file: vscode.TestItem): Promise<void> {
    try {
      this.setTests(file, await this.server.request('sharpeLens/findTests', { uri: file.id }));
      file.error = undefined;
    } catch (error) {
      file.error = messageOf(error);
    }
  }

  /** Gives an item for each test, in order. Ids follow names, so results survive an edit above. */
  private setTests(file: vscode.TestItem, tests: readonly FoundTest[]): vscode.TestItem[] {
    const counts = new Map<string, number>();
    const items = tests.map(({ name, range }) => {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const id = JSON.stringify([name, counts.get(name)]);
      const label = literal(name) || 'Unnamed test';
      const item = file.children.get(id) ?? this.controller.createTestItem(id, label, file.uri);
      item.range = toRange(range);
      return item;
    });
    file.children.replace(items);
    return items;
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken) {
    const run = this.controller.createTestRun(request);
    const included = request.include ?? childrenOf(this.controller.items);
    const holds = (items: readonly vscode.TestItem[] | undefined, test: vscode.TestItem) =>
      items?.some((item) => item === test || item === test.parent);
    const isWanted = (test: vscode.TestItem) =>
      holds(included, test) && !holds(request.exclude, test);

    for (const file of new Set(included.map((item) => item.parent ?? item))) {
      if (token.isCancellationRequested) break;
      if (request.exclude?.includes(file)) continue;
      const started = childrenOf(file.children).filter(isWanted);
      for (const test of started) run.started(test);
      try {
        const outcomes = await this.server.request('sharpeLens/runTests', { uri: file.id }, token);
        this.setTests(file, outcomes).forEach((test, index) => {
          if (isWanted(test)) record(run, test, outcomes[index], { inline: true });
        });
      } catch (error) {
        if (token.isCancellationRequested) break;
        const message = new vscode.TestMessage(messageOf(error));
        for (const item of started.length > 0 ? started : [file]) run.errored(item, message);
      }
    }
    run.end();
  }

  private showLive(uri: vscode.Uri, outcomes: readonly TestOutcome[]): void {
    const file = this.fileItem(uri);
    const tests = this.setTests(file, outcomes);
    const summary = JSON.stringify(
      outcomes.map(({ name, status, failures }) => [name, status, failures.map((f) => f.message)]),
    );
    if (tests.length === 0 || this.shown.get(file) === summary) return;
    this.shown.set(file, summary);

    // A continuous run that preserves focus opens no panel or peek view over the user's typing.
    const request = new vscode.TestRunRequest(
      tests,
      undefined,
      this.register().profile,
      true,
      true,
    );
    const run = this.controller.createTestRun(request, file.label, false);
    // Failures are marked in the text already, and inline messages would cover the inlay hints.
    tests.forEach((test, index) => record(run, test, outcomes[index], { inline: false }));
    run.end();
  }
}

function record(
  run: vscode.TestRun,
  test: vscode.TestItem,
  outcome: TestOutcome,
  { inline }: { inline: boolean },
): void {
  const lines = [
    `${outcome.status}: ${outcome.name}`,
    ...outcome.failures.map(({ message }) => `  ${withoutBackticks(message)}`),
  ];
  // The output is a terminal, which would obey control characters in a name.
  for (const line of lines) run.appendOutput(`${line.replace(/\p{Cc}/gu, ' ')}\r\n`);
  if (outcome.status === 'passed') return run.passed(test);
  const messages = outcome.failures.map(({ message, range }) => {
    // A string, unlike Markdown, is shown as it is.
    const shown = new vscode.TestMessage(withoutBackticks(message));
    if (inline) shown.location = new vscode.Location(test.uri!, toRange(range));
    return shown;
  });
  run[outcome.status](test, messages);
}
