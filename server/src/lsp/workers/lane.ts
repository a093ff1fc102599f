import { fork, type ChildProcess } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import type { Outcome, TaskArguments, TaskName, TaskValue } from '../../engine';
import { Cancelled } from '../../base/cancellation';
import type { FromWorker, TextInfo, ToLane } from './protocol';
import { TextSender } from './text-transfer';

/** A cancelled task that reaches no checkpoint in this time is ended with its process. */
const GRACE_MILLISECONDS = 3000;
/** A script is cheaper to send with the task than to be asked for. */
const LONGEST_SENT_UNASKED = 1 << 14;
/** V8 compiles on four threads by default, which on a small machine crowd out the analysis. */
const HELPER_THREADS = Math.min(Math.max(availableParallelism() - 1, 1), 4);

export interface OpenText {
  readonly stamp: string;
  /** The text, in runs of whole lines. */
  readonly parts: readonly string[];
}

/** What a task sees of the editor, taken when the task starts. */
export interface EditorState {
  readonly texts: ReadonlyMap<string, OpenText>;
  readonly confinedTo: readonly string[] | null;
  readonly folders: readonly string[];
  readonly cacheBytes: number;
}

interface Queued {
  readonly name: TaskName;
  readonly args: readonly unknown[];
  readonly signal?: AbortSignal;
  readonly settle: (result: Outcome<unknown> | Error) => void;
}

interface Running extends Queued {
  readonly texts: EditorState['texts'];
}

function infoOf({ stamp, parts }: OpenText): TextInfo {
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  return { stamp, size, text: size <= LONGEST_SENT_UNASKED ? parts.join('') : undefined };
}

/** A queue of tasks for one worker process, which starts on demand and is replaced if it dies. */
export class Lane {
  private readonly queue: Queued[] = [];
  private running: Running | null = null;
  private worker: { readonly child: ChildProcess; readonly cacheBytes: number } | null = null;
  private sender = new TextSender();
  private graceTimer: NodeJS.Timeout | undefined;

  constructor(private readonly editorState: () => EditorState) {}

  get isStarted(): boolean {
    return this.worker !== null;
  }

  /** Rejects with `Cancelled` once `signal` aborts, and with an Error if the worker fails. */
  run<Name extends TaskName>(
    name: Name,
    args: TaskArguments<Name>,
    signal?: AbortSignal,
  ): Promise<Outcome<TaskValue<Name>>> {
    return new Promise((resolve, reject) => {
      const onAbort = () => {
        reject(new Cancelled());
        if (this.running?.settle === settle) this.interrupt();
      };
      const settle: Queued['settle'] = (result) => {
        signal?.removeEventListener('abort', onAbort);
        if (result instanceof Error) reject(result);
        else resolve(result as Outcome<TaskValue<Name>>);
      };
      signal?.addEventListener('abort', onAbort);
      this.queue.push({ name, args, signal, settle });
      this.startNext();
    });
  }

  private interrupt(): void {
    this.send({ type: 'cancel' });
    this.graceTimer = setTimeout(() => this.abandonWorker(new Cancelled()), GRACE_MILLISECONDS);
  }

  private startNext(): void {
    while (this.running === null && this.queue.length > 0) {
      const task = this.queue.shift()!;
      if (task.signal?.aborted) {
        task.settle(new Cancelled());
        continue;
      }
      const { texts, cacheBytes, ...places } = this.editorState();
      if (this.worker?.cacheBytes !== cacheBytes) this.startWorker(cacheBytes);
      this.running = { ...task, texts };
      this.sender.keepOnly(texts);
      const infos = new Map([...texts].map(([file, text]) => [file, infoOf(text)]));
      this.send({ type: 'task', name: task.name, args: task.args, texts: infos, ...places });
    }
  }

  private startWorker(cacheBytes: number): void {
    this.worker?.child.kill('SIGKILL');
    const child = fork(
      fileURLToPath(new URL('./supervisor.js', import.meta.url)),
      [String(cacheBytes)],
      {
        execArgv: [...process.execArgv, `--v8-pool-size=${HELPER_THREADS}`],
        serialization: 'advanced',
        // Standard output carries the protocol, so a stray print in a worker must not reach it.
        stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
      },
    );
    this.worker = { child, cacheBytes };
    this.sender = new TextSender();
    const isCurrent = () => this.worker?.child === child;
    const lost = () =>
      isCurrent() &&
      this.abandonWorker(new Error('The analysis stopped, most likely for lack of memory.'));
    child.on('message', (bytes: Uint8Array) => isCurrent() && this.receive(deserialize(bytes)));
    child.on('error', lost).on('exit', lost);
  }

  private send(message: ToLane): void {
    this.worker?.child.send(message);
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'need-text':
        return this.send({
          type: 'text',
          patch: this.sender.patchFor(
            message.file,
            this.running?.texts.get(message.file)?.parts ?? [],
          ),
        });
      case 'done':
        return this.finish(message.outcome);
      case 'cancelled':
        return this.finish(new Cancelled());
      case 'crashed':
        // What threw may have left the caches half changed.
        return this.abandonWorker(new Error(`The analysis crashed (${message.message}).`));
    }
  }

  private abandonWorker(reason: Error): void {
    this.worker?.child.kill('SIGKILL');
    this.worker = null;
    this.finish(reason);
  }

  private finish(result: Outcome<unknown> | Error): void {
    clearTimeout(this.graceTimer);
    const task = this.running;
    this.running = null;
    task?.settle(result);
    this.startNext();
  }
}
