import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../base/errors';
import { PATIENCE } from '../../engine/history/completeness';
import { MOST_RECORDED_BYTES, TOO_LARGE } from '../../engine/history/format';
import type { Recording } from '../../engine/history/record';
import { DISK } from '../../host/disk';
import { readUnchanged } from '../../host/follower';
import { EXIT } from '../exit-codes';
import { runTask, shownPath, warn } from '../local-engine';
import { cautionAbout, notRecorded, printKeptAsJson, say, type Kept, type Format } from './output';
import { resultFilesAt } from './targets';

/** A file that is still changing after this long is given up on. */
const LONGEST_WAIT_MILLISECONDS = 5000;

type Settled = Exclude<Recording, { state: 'waiting' }>;

async function recordWhenSettled(file: string, isNamed: boolean): Promise<Settled> {
  const deadline = Date.now() + LONGEST_WAIT_MILLISECONDS;
  let seen = { stamp: '', since: 0 };
  for (let patience: number = PATIENCE.usual; ;) {
    const info = DISK.stat(file);
    if (info?.type !== 'file')
      throw new InputError(info ? 'It is not a regular file.' : 'It does not exist.');
    if (info.size > MOST_RECORDED_BYTES) throw new InputError(TOO_LARGE);
    if (info.stamp !== seen.stamp) {
      if (Date.now() > deadline) throw new InputError('It is still being written.');
      seen = { stamp: info.stamp, since: Math.min(Date.now(), info.modified ?? Infinity) };
    }
    const stoodFor = Date.now() - seen.since;
    const bytes = stoodFor >= patience ? readUnchanged(file, info) : null;
    if (bytes === null) {
      await sleep(Math.max(1, patience - stoodFor));
      continue;
    }
    // A backtest that crashed leaves an empty file, but so does much else in a folder.
    if (bytes.length === 0)
      return { state: isNamed ? 'unfinished' : 'skipped', reason: 'The file is empty.' };
    const origin = { stoodFor, fate: 'standing', isAsked: true } as const;
    const { value } = await runTask('recordRun', { file, bytes, isNamed, origin });
    if (value.state !== 'waiting') return value;
    patience = value.milliseconds;
  }
}

export async function record(paths: readonly string[], format: Format): Promise<number> {
  const kept: Kept[] = [];
  let hasFailed = false;
  for (const [file, isNamed] of resultFilesAt(paths)) {
    const recording = await recordWhenSettled(file, isNamed).catch((error: unknown): Settled => {
      if (error instanceof InputError) return { state: 'unfinished', reason: error.message };
      throw error;
    });
    if ('id' in recording) {
      kept.push({ ...recording, file });
      const verb = recording.state === 'recorded' ? 'recorded' : 'already recorded';
      if (format === 'text')
        say(`${shownPath(file)}: ${verb} as run ${recording.number} (${recording.id}).`);
      cautionAbout(file, recording);
    } else if (isNamed || recording.state === 'unfinished') {
      notRecorded(file, recording.reason);
      hasFailed ||= recording.state === 'unfinished';
    }
  }
  if (format === 'json') printKeptAsJson(kept);
  if (kept.length === 0 && !hasFailed) warn(`found nothing to record in ${paths.join(', ')}.`);
  return hasFailed ? EXIT.couldNotRun : EXIT.clean;
}
