import path from 'node:path';
import { MessageType, ShowMessageNotification } from 'vscode-languageserver/node';
import { messageOf } from '../../base/errors';
import { isInside, STORE_FOLDER } from '../../engine/file-system';
import type { Watched } from '../../engine/history/arrival';
import type { Recording } from '../../engine/history/record';
import { SETTINGS_FILE } from '../../engine/settings/fields';
import { DISK } from '../../host/disk';
import { Follower } from '../../host/follower';
import type { Session } from '../session';

const LOOK_MILLISECONDS = 100;

const NOTICE = `Sharpe Lens keeps each result of your backtests in ${STORE_FOLDER}, so that reruns count as trials. Git ignores that folder.`;

/** Records each new result of the backtests that the editor knows, in view or not. */
export class Recorder {
  private readonly follower = new Follower(
    (...version) => this.offer(...version),
    (file, reason) => this.warnOnce(`${path.basename(file)}: ${reason}`),
  );
  private readonly recalled = new Set<string>();
  private readonly failures = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private isOffering = false;
  private hasAnnounced = false;

  constructor(private readonly session: Session) {
    session.backtests.onDidGrow(() => this.update());
  }

  /** Follows what the settings, the workspace's folders and its trust now allow. */
  update(): void {
    const { isTrusted, settings, documents, backtests } = this.session;
    const folders = isTrusted && settings.recordHistory ? documents.folders : [];
    const files = backtests.files().filter((file) => folders.some((each) => isInside(each, file)));
    this.follower.follow(files);
    if (files.length > 0) this.timer ??= setInterval(() => this.tick(), LOOK_MILLISECONDS).unref();
    for (const folder of folders) if (!this.recalled.has(folder)) void this.recall(folder);
  }

  /** A file with a history is known from an earlier day. */
  private async recall(folder: string): Promise<void> {
    const { lanes, backtests } = this.session;
    this.recalled.add(folder);
    if (DISK.stat(path.join(folder, STORE_FOLDER)) === null) return;
    // A history that cannot be used is reported on the files that it concerns.
    const outcome = await lanes.files.run('filesWithRuns', [folder]).catch(() => null);
    if (outcome && 'value' in outcome) backtests.add(outcome.value);
  }

  private tick(): void {
    this.follower.look();
    if (!this.isOffering) void this.offerReady();
    if (!this.follower.isIdle) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private async offerReady(): Promise<void> {
    this.isOffering = true;
    while (this.follower.hasReady) await this.follower.offerNext();
    this.isOffering = false;
  }

  private async offer(file: string, bytes: Uint8Array, origin: Watched): Promise<Recording | null> {
    const { session } = this;
    if (!session.settings.recordHistory) return null;
    const outcome = await session.lanes.files
      .run('recordRun', [{ file, bytes, isNamed: false, origin }])
      .catch((error: unknown) => ({ refusal: messageOf(error) }));
    if ('refusal' in outcome) {
      this.warnOnce(outcome.refusal);
      return null;
    }
    if (outcome.value.state === 'recorded') this.announce(file, outcome.value.isStoreNew);
    return outcome.value;
  }

  private announce(file: string, isStoreNew = false): void {
    const { session } = this;
    const notice = isStoreNew && !this.hasAnnounced ? NOTICE : null;
    this.hasAnnounced ||= isStoreNew;
    session.notify('sharpeLens/recorded', { uri: session.documents.uriOf(file), notice });
    if (notice !== null && !session.hasClientCommands)
      this.show(
        MessageType.Info,
        `${notice} To stop it, set "history": false in ${SETTINGS_FILE}.`,
      );
  }

  private warnOnce(failure: string): void {
    // One cause, such as a full disk, stops the runs of every file.
    const cause = failure.slice(failure.lastIndexOf(':') + 1);
    if (this.failures.has(cause)) return;
    this.failures.add(cause);
    this.show(MessageType.Warning, `Sharpe Lens could not record a run. ${failure}`);
  }

  private show(type: MessageType, text: string): void {
    // A path may come from a cloned repository, and editors turn `[a](b)` in a message into a link.
    const message = text.replaceAll('](', '] (');
    void this.session.connection.sendNotification(ShowMessageNotification.type, { type, message });
  }
}
