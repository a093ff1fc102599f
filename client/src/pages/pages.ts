import * as vscode from 'vscode';
import { canonical, type FileSet } from '../files';
import { literal } from '../literal';
import { withProgress } from '../progress';
import type { Server } from '../server';
import { Panel, type Content, type Source } from './panel';
import { PAGE_VIEW } from './view-types';

/** The open reports and results. */
export class Pages implements vscode.Disposable {
  private readonly panels = new Set<Panel>();
  /** Sources on their way to a panel, and whether a file of theirs has changed meanwhile. */
  private readonly opening = new Map<Source, boolean>();
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly media: vscode.Uri,
  ) {
    server.listen('sharpeLens/changed', ({ uri }) => this.fileChanged(canonical(uri)));
    this.subscription = server.onDidStart(() => {
      this.watch();
      for (const panel of this.panels) void panel.refresh();
    });
  }

  /** The files behind the page that has the focus. */
  get activeFiles(): FileSet | undefined {
    return this.all.find(({ view }) => view.active)?.source.files;
  }

  async open(progressTitle: string, source: Source): Promise<void> {
    this.opening.set(source, false);
    this.watch();
    try {
      const panel = this.show(source, await withProgress(progressTitle, source.load));
      if (this.opening.get(source)) void panel.refresh();
    } finally {
      this.opening.delete(source);
      this.watch();
    }
  }

  /** Fills a view that VS Code has made: one that it restores, or a file's editor. */
  adopt(view: vscode.WebviewPanel, source: Source): void {
    void this.add(view, source, null).refresh();
  }

  /** The views stay open, so that VS Code can restore them. */
  dispose(): void {
    this.subscription.dispose();
  }

  private get all(): Panel[] {
    return [...this.panels];
  }

  private show(source: Source, content: Content): Panel {
    const existing = this.all.find((panel) => panel.source.key === source.key);
    if (existing) {
      existing.replace(source, content);
      return existing;
    }
    // Plots need the width, so the window is not split. Pages gather wherever the user has put one.
    const column = this.all.find(({ view }) => view.viewColumn)?.view.viewColumn;
    const view = vscode.window.createWebviewPanel(
      PAGE_VIEW,
      literal(content.title),
      column ?? vscode.ViewColumn.Active,
      { enableFindWidget: true },
    );
    view.iconPath = vscode.Uri.joinPath(this.media, 'icon.png');
    return this.add(view, source, content);
  }

  private add(view: vscode.WebviewPanel, source: Source, content: Content | null): Panel {
    const panel = new Panel(this.media, view, source, content);
    this.panels.add(panel);
    view.onDidDispose(() => {
      this.panels.delete(panel);
      this.watch();
    });
    this.watch();
    return panel;
  }

  private fileChanged(uri: string): void {
    for (const panel of this.panels) if (panel.source.reads.includes(uri)) void panel.refresh();
    for (const source of this.opening.keys()) {
      if (source.reads.includes(uri)) this.opening.set(source, true);
    }
  }

  private watch(): void {
    const sources = [...this.all.map(({ source }) => source), ...this.opening.keys()];
    const uris = new Set(sources.flatMap(({ reads }) => reads));
    this.server.notify('sharpeLens/watch', { uris: [...uris] });
  }
}
