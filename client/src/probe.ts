import { execFile } from 'node:child_process';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import { HEAD_LENGTH } from '../../server/src/lsp/messages';

export const COMMAND_FILE = 'dist/cli.js';

/** A larger file is left alone until the user asks for it. */
const MOST_BYTES = 256 * 2 ** 20;
const TELLING_CHARACTERS = 200;

/** A file's size and the start of its text. Null if it cannot be read, or is empty as a pipe is. */
export async function glanceAt(uri: vscode.Uri): Promise<{ size: number; head: string } | null> {
  try {
    const { size } = await vscode.workspace.fs.stat(uri);
    if (size === 0) return null;
    const handle = await open(uri.fsPath);
    const { buffer, bytesRead } = await handle
      .read(Buffer.alloc(HEAD_LENGTH), 0, HEAD_LENGTH, 0)
      .finally(() => handle.close());
    return { size, head: buffer.toString('utf8', 0, bytesRead) };
  } catch {
    return null;
  }
}

/**
 * Only the readers can tell a backtest from other dated figures. The command runs them once and
 * exits, so a project with no backtests is left with no server.
 */
export class Probe {
  /** By URI: what the file looked like when the readers passed it over. */
  private readonly declined = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly command: string,
    private readonly expectsBacktests: () => boolean,
  ) {}

  /** Whether the server would have anything to say about the file as it is saved. */
  async isWorthServer(uri: vscode.Uri): Promise<boolean> {
    // Unlike the server, the command would read outside an untrusted workspace.
    if (this.expectsBacktests() || !vscode.workspace.isTrusted) return true;
    const answer = this.queue.then(() => this.ask(uri));
    this.queue = answer;
    return answer;
  }

  private async ask(uri: vscode.Uri): Promise<boolean> {
    const file = await glanceAt(uri);
    if (file === null || file.size > MOST_BYTES) return false;
    // A log that grows is tried again only when it has doubled.
    const look = `${Math.floor(Math.log2(file.size))} ${file.head.slice(0, TELLING_CHARACTERS)}`;
    if (this.declined.get(`${uri}`) === look) return false;
    const isRead = await this.isRead(uri.fsPath);
    if (!isRead) this.declined.set(`${uri}`, look);
    return isRead;
  }

  private async isRead(file: string): Promise<boolean> {
    try {
      const { stdout } = await promisify(execFile)(
        process.execPath,
        [this.command, 'explain', file, '--format', 'json'],
        { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, windowsHide: true },
      );
      return JSON.parse(stdout).data !== null;
    } catch {
      // The file or its settings have a fault, which the server will report.
      return true;
    }
  }
}
