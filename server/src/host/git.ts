import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { InputError } from '../base/errors';

const MOST_OUTPUT_BYTES = 2 ** 30;
/** Versions are fetched in batches of about this size. */
const BATCH_BYTES = 32 * 2 ** 20;
const COMMIT_LINE = /^([0-9a-f]{40,64}) (\d+)$/;
/** The new mode and content of a change that leaves a regular file. */
const CHANGE_LINE = /^:\d+ 100\d+ [0-9a-f]+ ([0-9a-f]+) /;

export interface CommittedVersion {
  readonly file: string;
  readonly commit: string;
  /** Epoch milliseconds. */
  readonly time: number;
  readonly blob: string;
}

function git(repository: string, args: readonly string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync(
    'git',
    ['-C', repository, '--literal-pathspecs', ...args],
    // In a partial clone, git would otherwise fetch what is missing from the network.
    { input, maxBuffer: MOST_OUTPUT_BYTES, env: { ...process.env, GIT_NO_LAZY_FETCH: '1' } },
  );
  if (error) throw new InputError(`git could not be run: ${error.message}`);
  if (status !== 0) throw new InputError(`git failed: ${String(stderr).trim()}`);
  return stdout;
}

/** Every version of the files at or under `place`, oldest first. */
export function committedVersions(
  repository: string,
  place: string,
  isEveryBranch: boolean,
): CommittedVersion[] {
  const fields = String(
    git(repository, [
      ...[
        'log',
        '-z',
        '-m',
        '--root',
        '--raw',
        '--no-abbrev',
        '--no-renames',
        '--no-show-signature',
      ],
      ...['--full-history', '--reverse', '--author-date-order', '--format=%H %at'],
      // A new repository has no HEAD yet.
      ...(isEveryBranch ? ['--all', '--reflog'] : ['--ignore-missing', 'HEAD']),
      ...['--', path.relative(repository, place) || '.'],
    ]),
  ).split('\0');
  const versions: CommittedVersion[] = [];
  let [commit, time] = ['', 0];
  for (let index = 0; index < fields.length; index++) {
    const line = fields[index].trim();
    const header = COMMIT_LINE.exec(line);
    // Commits of one second keep their order.
    if (header) [commit, time] = [header[1], Math.max(time + 1, 1000 * Number(header[2]))];
    if (!line.startsWith(':')) continue;
    const file = path.join(repository, fields[++index]);
    const blob = CHANGE_LINE.exec(line)?.[1];
    if (blob) versions.push({ file, commit, time: Math.min(time, Date.now()), blob });
  }
  return versions;
}

/** Each version with its bytes, which are null if git lacks them or they are over `mostBytes`. */
export function* withContents(
  repository: string,
  versions: readonly CommittedVersion[],
  mostBytes: number,
): Generator<[CommittedVersion, Uint8Array | null]> {
  const request = (some: readonly CommittedVersion[]) =>
    some.map(({ blob }) => `${blob}\n`).join('');
  const sizes = String(
    git(repository, ['cat-file', '--batch-check=%(objectsize)'], request(versions)),
  )
    .split('\n')
    .map(Number);
  const isFetched = (index: number) => sizes[index] <= mostBytes;
  for (let start = 0, end = 0; start < versions.length; start = end) {
    for (let total = 0; end < versions.length && total < BATCH_BYTES; end++)
      total += isFetched(end) ? sizes[end] : 0;
    const batch = versions.slice(start, end).filter((_, index) => isFetched(start + index));
    const output = git(repository, ['cat-file', '--batch'], request(batch));
    for (let index = start, offset = 0; index < end; index++) {
      if (!isFetched(index)) {
        yield [versions[index], null];
        continue;
      }
      // Each is a line about it, its bytes and a line break.
      const from = output.indexOf('\n', offset) + 1;
      offset = from + sizes[index] + 1;
      yield [versions[index], output.subarray(from, offset - 1)];
    }
  }
}
