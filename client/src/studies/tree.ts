import * as vscode from 'vscode';

const VIEW = 'sharpeLens.studies';
/** The view's `when` clause, which is remembered for each workspace. */
const HAS_BACKTESTS = 'sharpeLens.hasBacktests';

/** An item that knows its own children. */
export interface TreeNode extends vscode.TreeItem {
  children?(): vscode.ProviderResult<TreeNode[]>;
}

/** The Sharpe Lens view before anything fills it. It costs nothing until it is shown. */
export class StudiesTree implements vscode.TreeDataProvider<TreeNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private roots: TreeNode[] = [];
  private offered: Thenable<unknown> | undefined;

  readonly onDidChangeTreeData = this.changed.event;
  readonly view = vscode.window.createTreeView(VIEW, {
    treeDataProvider: this,
    canSelectMany: true,
    showCollapseAll: true,
  });

  constructor(
    private readonly memory: vscode.Memento,
    onShown: () => unknown,
  ) {
    if (memory.get(HAS_BACKTESTS)) void this.offer();
    this.view.onDidChangeVisibility(({ visible }) => visible && onShown());
    if (this.view.visible) void Promise.resolve().then(onShown);
  }

  /** Whether this workspace is known to have backtests. */
  get isOffered(): boolean {
    return this.offered !== undefined;
  }

  /** Adds the view to the activity bar, where a project with no backtests never has it. */
  async offer(): Promise<void> {
    this.offered ??= Promise.all([
      vscode.commands.executeCommand('setContext', HAS_BACKTESTS, true),
      this.memory.update(HAS_BACKTESTS, true),
    ]);
    await this.offered;
  }

  async focus(): Promise<void> {
    await this.offer();
    await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  show(roots: TreeNode[], message?: string): void {
    this.roots = roots;
    this.view.message = message;
    this.redraw();
  }

  redraw(): void {
    this.changed.fire();
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    return node;
  }

  getChildren(node?: TreeNode): vscode.ProviderResult<TreeNode[]> {
    return node ? node.children?.() : this.roots;
  }

  /** Only the top rows are ever revealed. */
  getParent(): undefined {
    return undefined;
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}
