import { homedir } from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { decodeSource, isBinaryFileName, type ListedRun } from '../../../server/src/lsp/messages';
import { resultSource } from '../commands/analyses';
import type { Commands, Services } from '../commands/services';
import { FileSet } from '../files';
import { notify } from '../notifications';
import type { Answers } from '../prompts/interview';
import { OPEN_RUN, type RunItem } from './past-runs';

const SCHEME = 'sharpe-lens-run';

type Chosen = Pick<RunItem, 'file' | 'run'>;

function nameOf({ file, run }: Chosen): string {
  const { name, ext } = path.posix.parse(file.path);
  return `${name} (run ${run.run})${ext}`;
}

/** The one series that stands for a run. Without a run, for the file as it is. */
function seriesOf({ fsPath }: vscode.Uri, run: ListedRun | undefined) {
  return { kind: 'run', path: fsPath, run: run?.run, isBestOnly: run?.trials !== 1 } as const;
}

async function stopRecording(): Promise<void> {
  const settings = vscode.workspace.getConfiguration('sharpeLens');
  const isGlobal = settings.inspect('recordHistory')?.workspaceValue === undefined;
  await settings.update('recordHistory', false, isGlobal);
  notify(
    'information',
    `Sharpe Lens has stopped recording runs in ${isGlobal ? 'every' : 'this'} workspace, so reruns no longer count as trials.`,
    { Undo: () => settings.update('recordHistory', true, isGlobal) },
  );
}

/** The notice that recording has begun, and what can be done with a recorded run. */
export class History implements vscode.Disposable {
  readonly commands: Commands = {
    [OPEN_RUN]: ([chosen]) => this.open(chosen as Chosen),
    'sharpeLens.saveRun': ([chosen]) => this.save(chosen as Chosen),
    'sharpeLens.compareRun': ([chosen]) => this.compare(chosen as Chosen),
    'sharpeLens.setRunAside': ([chosen]) => this.setAside(chosen as Chosen, true),
    'sharpeLens.restoreRun': ([chosen]) => this.setAside(chosen as Chosen, false),
  };

  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: async ({ query }) =>
        decodeSource(await this.contentOf(JSON.parse(query))),
    }),
  );

  /** A run was recorded, set aside or counted again. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly services: Services,
    openManual: () => unknown,
  ) {
    services.server.listen('sharpeLens/recorded', ({ notice }) => {
      this.changed.fire();
      if (notice)
        notify('information', notice, { 'Learn More': openManual, 'Turn Off': stopRecording });
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async contentOf(params: { uri: string; id: string }): Promise<Uint8Array> {
    return Buffer.from(
      await this.services.server.request('sharpeLens/runContent', params),
      'base64',
    );
  }

  /** Text opens read-only. A workbook or the like has none to show, so it opens as its figures. */
  private async open({ file, run }: Chosen): Promise<void> {
    if (!isBinaryFileName(file.path)) {
      const query = JSON.stringify({ uri: file.toString(), id: run.id });
      const named = vscode.Uri.joinPath(file, '..', nameOf({ file, run }));
      await vscode.window.showTextDocument(named.with({ scheme: SCHEME, query }));
    } else if (run.rows === null) {
      await this.show(file, 'best', { data: { ...seriesOf(file, run), isBestOnly: false } });
    } else {
      await this.show(file, 'tear_sheet', { data: seriesOf(file, run) });
    }
  }

  /** Not beside the file, where the copy would be taken for a rival run. */
  private async save({ file, run }: Chosen): Promise<void> {
    const defaultUri = vscode.Uri.file(path.join(homedir(), nameOf({ file, run })));
    const target = await vscode.window.showSaveDialog({ defaultUri, title: `Save Run ${run.run}` });
    if (!target) return;
    const content = await this.contentOf({ uri: file.toString(), id: run.id });
    await vscode.workspace.fs.writeFile(target, content);
  }

  private async compare({ file, run }: Chosen): Promise<void> {
    const runs = await this.services.server.request('sharpeLens/runs', { uri: file.toString() });
    const present = runs.find(({ current }) => current);
    await this.show(file, 'compare', { a: seriesOf(file, present), b: seriesOf(file, run) });
  }

  private show(file: vscode.Uri, analysis: string, answers: Answers): Promise<void> {
    const files = new FileSet([file]);
    const source = resultSource(this.services, files, analysis, answers);
    return this.services.pages.open(`Reading the runs of ${files.label}`, source);
  }

  private async setAside({ file, run }: Chosen, isAside: boolean): Promise<void> {
    await this.services.server.request('sharpeLens/setAside', {
      uri: file.toString(),
      id: run.id,
      isAside,
    });
    this.changed.fire();
  }
}
