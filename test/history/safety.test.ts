import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, sharpeLens } from '../support/command';
import { FILE, project, runCsv, treeOf } from './support';

const CHANGES = ['mkdirSync', 'openSync', 'writeFileSync', 'fsyncSync', 'renameSync', 'rmSync'];
const isWindows = process.platform === 'win32';

type Call = (...args: unknown[]) => unknown;

/** Runs `action`, and calls `before` ahead of each change to the disk and halfway through each write. */
async function interrupting<T>(before: () => void, action: () => Promise<T>): Promise<T> {
  const calls = fs as unknown as Record<string, Call>;
  const originals = Object.fromEntries(CHANGES.map((name) => [name, calls[name]]));
  let isNested = false;
  let isOver = false;
  for (const name of CHANGES) {
    calls[name] = (...args) => {
      const isRead = name === 'openSync' && args[1] === 'r';
      const isResult = name === 'writeFileSync' && typeof args[0] === 'string';
      if (isOver || isNested || isRead) return originals[name](...args);
      isNested = true;
      try {
        if (isResult) return originals[name](...args);
        before();
        if (name !== 'writeFileSync') return originals[name](...args);
        const bytes = args[1] as Uint8Array;
        originals[name](args[0], bytes.subarray(0, bytes.length >> 1));
        before();
        return originals[name](args[0], bytes.subarray(bytes.length >> 1));
      } finally {
        isNested = false;
      }
    };
  }
  syncBuiltinESMExports();
  try {
    return await action();
  } finally {
    // Parts of Node that loaded meanwhile keep hold of the stand-ins.
    isOver = true;
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  }
}

function offer({ run, at }: ReturnType<typeof project>) {
  const origin = { stoodFor: 60_000, fate: 'standing' } as const;
  const file = at(FILE);
  return run('recordRun', { file, bytes: fs.readFileSync(file), isNamed: true, origin });
}

describe('a process that is killed', () => {
  it.each([0, 2])('at any point, after %i runs, leaves a sound history', async (earlier) => {
    const source = project();
    for (let seed = 1; seed <= earlier; seed++) await source.rerun(runCsv(seed));
    source.write(FILE, runCsv(9));
    const states: ReturnType<typeof project>[] = [];
    const keepState = () => {
      states.push(project());
      fs.cpSync(source.root, states.at(-1)!.root, { recursive: true });
    };
    await interrupting(keepState, () => offer(source));
    expect(states.length).toBeGreaterThan(10);

    for (const state of states) {
      expect((await state.runs()).length).toBeGreaterThanOrEqual(earlier);
      await offer(state);
      const runs = await state.runs();
      expect(runs.map(({ damage, shrunk }) => [damage, shrunk])).toEqual(
        Array(earlier + 1).fill([null, false]),
      );
      expect(fs.readFileSync(state.at(FILE), 'utf8')).toBe(runCsv(9));
      expect(fs.readFileSync(state.at('.sharpe-lens/.gitignore'), 'utf8')).toMatch(/^\*$/m);
    }
  });

  it('leaves a draft that counts for nothing, and is cleared an hour later', async () => {
    const { root, at, write, rerun, runs, stored } = project({
      'kill.cjs': `require('node:fs').renameSync = () => process.kill(process.pid, 'SIGKILL');`,
    });
    await rerun(runCsv(1));
    write(FILE, runCsv(2));
    const { status } = spawnSync(
      process.execPath,
      ['-r', at('kill.cjs'), COMMAND, 'record', FILE],
      {
        cwd: root,
      },
    );
    expect(status).not.toBe(0);
    expect(await runs()).toHaveLength(1);
    const [draft] = stored('.draft');
    fs.utimesSync(draft, 0, Date.now() / 1000 - 4000);
    await rerun(runCsv(2));
    expect(stored('.draft')).toEqual([]);
    expect(await runs()).toHaveLength(2);
  });
});

describe('a disk that fills up', () => {
  it('at any point loses no run, and says why it cannot record', async () => {
    for (let room = 0, isFull = true; isFull; room++) {
      const state = project();
      await state.rerun(runCsv(1));
      const before = treeOf(state.root);
      state.write(FILE, runCsv(2));
      let changes = 0;
      const fill = () => {
        if (changes++ === room) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      };
      const outcome = await interrupting(fill, () => offer(state)).catch((error: Error) => error);
      isFull = changes > room;
      const runs = await state.runs();
      if (outcome instanceof Error) expect(outcome.message).toMatch(/: the disk is full\.$/);
      expect(runs.map(({ damage }) => damage)).toEqual(
        outcome instanceof Error ? [null] : [null, null],
      );
      expect(treeOf(state.root)).toMatchObject({ ...before, [path.normalize(FILE)]: runCsv(2) });
      expect(state.stored('.draft')).toEqual([]);
    }
  });

  it.skipIf(isWindows)('still counts a run whose copy does not fit', async () => {
    const { root, write, rerun, runs } = project();
    await rerun(runCsv(1));
    write(FILE, runCsv(2));
    execFileSync(
      'sh',
      ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, COMMAND, 'record', FILE],
      {
        cwd: root,
      },
    );
    expect((await runs()).map(({ shrunk }) => shrunk)).toEqual([false, true]);
  });
});

it.skipIf(isWindows)(
  'a read-only history is read, and is named when it cannot be written',
  async () => {
    const { root, at, write, rerun } = project();
    await rerun(runCsv(1));
    write(FILE, runCsv(2));
    // Root may write anywhere, so the command runs as a user who may not, from a copy that it can read.
    fs.cpSync(path.dirname(COMMAND), at('command'), { recursive: true });
    const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};
    const command = (...args: string[]) =>
      spawnSync(process.execPath, [at('command/cli.js'), ...args], {
        cwd: root,
        encoding: 'utf8',
        ...user,
      });
    const before = treeOf(at('.sharpe-lens'));
    execFileSync('chmod', ['-R', 'a=rX', root]);
    const [recorded, checked] = [command('record', FILE), command('check', FILE)];
    execFileSync('chmod', ['-R', 'u+w', root]);
    expect(recorded.status).toBe(2);
    expect(recorded.stderr).toMatch(
      /was not recorded\. Cannot write in .*: permission is denied\./,
    );
    expect(checked.stdout).toContain('Run 2 of this file');
    expect(treeOf(at('.sharpe-lens'))).toEqual(before);
  },
);

describe('a history that is shared through git', () => {
  const git = (folder: string, ...args: string[]) =>
    execFileSync(
      'git',
      [
        '-c',
        'user.name=test',
        '-c',
        'user.email=test@example.com',
        '-c',
        'core.autocrlf=true',
        ...args,
      ],
      { cwd: folder, encoding: 'utf8', stdio: 'pipe' },
    );
  const commit = (folder: string) => {
    git(folder, 'add', '--all');
    git(folder, 'commit', '--message', 'Runs');
  };

  it('is ignored until its ignore file goes, and then merges with no conflict', async () => {
    const [ours, theirs] = [project({ '.gitignore': 'results/\n*.json\n*.gz\n' }), project()];
    git(ours.root, 'init');
    commit(ours.root);
    const { id } = (await ours.rerun(runCsv(1))) as { id: string };
    expect(git(ours.root, 'status', '--porcelain')).toBe('');
    fs.rmSync(ours.at('.sharpe-lens/.gitignore'));
    commit(ours.root);
    git(theirs.root, 'clone', ours.root, '.');

    for (const [person, seed] of [
      [ours, 3],
      [theirs, 4],
    ] as const) {
      await person.rerun(runCsv(2));
      await person.rerun(runCsv(seed));
      await person.run('setRunsAside', person.root, [id], true);
      commit(person.root);
    }
    git(ours.root, 'pull', '--no-rebase', '--no-edit', theirs.root, 'HEAD');

    const runs = await ours.runs();
    expect(runs.map(({ set_aside }) => set_aside)).toEqual([true, false, false, false]);
    expect(runs.filter(({ damage, shrunk }) => damage !== null || shrunk)).toEqual([]);
    expect(runs[0].commit).toBe(git(ours.root, 'rev-list', '--max-parents=0', 'HEAD').trim());
    expect(fs.existsSync(ours.at('.sharpe-lens/.gitignore'))).toBe(false);
  });

  it('takes earlier versions from git, in order and once', async () => {
    const { root, write, runs } = project({ 'package.json': '{}' });
    git(root, 'init');
    expect(sharpeLens(root, 'history', 'import').stderr).toContain('git holds no results');
    for (const sharpe of [0.1, 0.2, 0.3, 0.9]) {
      write(FILE, runCsv(10 * sharpe, sharpe));
      commit(root);
    }
    git(root, 'reset', '--hard', 'HEAD~');
    expect(sharpeLens(root, 'history', 'import').stdout).toBe(`${FILE}: imported 3 new runs.\n`);
    expect((await runs()).map(({ commit }) => commit)).toEqual(
      git(root, 'rev-list', '--reverse', 'HEAD').trim().split('\n'),
    );
    expect(sharpeLens(root, 'history', 'import', '--all', FILE).stdout).toContain('1 new run.');
    expect((await runs()).map(({ sharpe }) => sharpe?.toFixed(2))).toEqual([
      '0.10',
      '0.20',
      '0.30',
      '0.90',
    ]);
  });
});
