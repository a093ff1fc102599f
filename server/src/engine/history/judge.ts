import type { CheckedFile } from '../../report/checked-file';
import { Job } from '../job';
import { checkResults } from '../results';
import { runIdOf } from './format';
import { overlaid } from './overlay';
import type { Snapshot } from './record';

/** Checks a file as it was in a snapshot, though the disk may hold its next run already. */
export async function checkSnapshot(
  { workspace, caches }: Job,
  { file, bytes, isNamed }: Omit<Snapshot, 'origin'>,
): Promise<CheckedFile> {
  const info = {
    type: 'file',
    size: bytes.length,
    stamp: runIdOf(bytes),
    modified: Date.now(),
  } as const;
  const held = new Map([[file, { info, content: () => bytes }]]);
  const { files, history } = workspace;
  const asItWas = {
    ...workspace,
    files: overlaid(files, held),
    history: history && { ...history, disk: overlaid(history.disk, held) },
  };
  return (await checkResults(new Job(asItWas, caches), file, isNamed)).checked;
}
