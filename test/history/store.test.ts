import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { FileSystem } from '../../server/src/engine/file-system';
import { folderNameOf, recordName } from '../../server/src/engine/history/format';
import { DISK } from '../../server/src/host/disk';
import { HISTORY_ON_DISK } from '../../server/src/host/history-access';
import { folderWith } from '../support/folder';
import { equityCsv, FILE, project, returnsWith, runCsv, treeOf } from './support';

async function projectWithRuns(count: number, ...args: Parameters<typeof project>) {
  const made = project(...args);
  for (let seed = 1; seed <= count; seed++) await made.rerun(runCsv(seed, seed / 10));
  made.restart();
  return made;
}

const codesOf = ({ diagnostics }: { diagnostics: readonly { code: string }[] }) =>
  diagnostics.map(({ code }) => code);

describe('recording', () => {
  it('keeps each distinct result once, whatever its bytes or its capital', async () => {
    const { rerun, runs } = project();
    const returns = returnsWith(0.5, 1);
    const states = [
      await rerun(equityCsv(returns)),
      await rerun(runCsv(2)),
      await rerun(equityCsv(returns)),
      await rerun(equityCsv(returns).replaceAll('\n', '\r\n')),
      await rerun(equityCsv(returns, 1e7)),
    ];
    expect(states).toMatchObject([
      { state: 'recorded', number: 1 },
      { state: 'recorded', number: 2 },
      ...Array(3).fill({ state: 'known', number: 1 }),
    ]);
    expect((await runs()).map(({ sharpe }) => sharpe?.toFixed(2))).toEqual(['0.50', '0.30']);
  });

  it.each([
    ['a file that is no backtest', {}, 'name,town\nAda,London\n'],
    ['history turned off', { 'sharpe-lens.json': '{"history": false}' }, runCsv(1)],
    [
      'it off for one glob',
      { 'sharpe-lens.json': '{"files": {"results": {"history": false}}}' },
      runCsv(1),
    ],
    [
      'an ignored file',
      { 'sharpe-lens.json': '{"files": {"results": {"ignore": true}}}' },
      runCsv(1),
    ],
  ])('writes nothing for %s', async (_, files, text) => {
    const { rerun, at } = project(files);
    expect(await rerun(text)).toMatchObject({ state: 'skipped' });
    expect(DISK.stat(at('.sharpe-lens'))).toBeNull();
  });

  it('cautions once when runs begin to stop short', async () => {
    const { rerun } = await projectWithRuns(1);
    const short = (seed: number) => rerun(equityCsv(returnsWith(1, seed, 200)));
    expect([await short(2), await short(3)]).toMatchObject([
      { caution: expect.stringContaining('2020-10-12, and earlier runs reached 2021-12-10') },
      { state: 'recorded', caution: null },
    ]);
  });

  it('writes nothing in an untrusted workspace', async () => {
    const { rerun, at } = project({}, { confinedTo: [] });
    await expect(rerun(runCsv(1))).rejects.toThrow('not trusted');
    expect(DISK.stat(at('.sharpe-lens'))).toBeNull();
  });

  it('still counts earlier runs when new settings move the history', async () => {
    const { write, rerun, check, at, runs } = await projectWithRuns(2);
    write('results/sharpe-lens.json', '{}');
    expect(await rerun(runCsv(3))).toMatchObject({ state: 'recorded', number: 3 });
    expect(DISK.stat(at('results/.sharpe-lens'))).not.toBeNull();
    await rerun(runCsv(4), 'results/more/other.csv');
    expect((await runs()).map(({ run }) => run)).toEqual([1, 2, 3, 1]);
    expect((await check()).verdict.trials).toBe(3);
  });

  it('reads past runs again under a later setting', async () => {
    const { write, runs } = await projectWithRuns(2);
    write('sharpe-lens.json', '{"files": {"results": {"periods_per_year": 63}}}');
    expect((await runs()).map(({ sharpe }) => sharpe?.toFixed(2))).toEqual(['0.05', '0.10']);
  });

  it('reads nothing back for one more run', async () => {
    const read: string[] = [];
    const disk: FileSystem = {
      ...DISK,
      readAt: (file, ...rest) => (read.push(path.extname(file)), DISK.readAt(file, ...rest)),
    };
    const { rerun, check } = await projectWithRuns(
      5,
      {},
      { history: { ...HISTORY_ON_DISK, disk } },
    );
    await rerun(runCsv(6));
    await check();
    read.length = 0;
    await rerun(runCsv(7));
    expect((await check()).verdict.trials).toBe(7);
    expect(read.filter((ending) => ending && ending !== '.csv')).toEqual(['.run']);
  });
});

describe('past the size budget', () => {
  const SMALL = { 'sharpe-lens.json': '{"history_megabytes": 0.012}' };

  it('the oldest runs shrink to their figures, and still count', async () => {
    const { runs, check, stored } = await projectWithRuns(6, SMALL);
    const listed = await runs();
    expect(listed.map(({ shrunk }) => shrunk)).toEqual([true, true, true, false, false, false]);
    expect(listed[0].sharpe).toBeCloseTo(0.1, 4);
    expect(stored('.copy').reduce((sum, file) => sum + DISK.stat(file)!.size, 0)).toBeLessThan(
      12_583,
    );
    expect((await check()).verdict.trials).toBe(6);
  });

  it('a run that keeps growing stays one trial', async () => {
    const { rerun, check, runs } = project(SMALL);
    for (let days = 500; days < 508; days++)
      await rerun(equityCsv(returnsWith(1, 1, 600).slice(0, days)));
    expect((await runs())[0].shrunk).toBe(true);
    expect((await check()).verdict.trials).toBe(1);
  });
});

describe('a damaged run', () => {
  const DAMAGE: Record<string, (file: string) => void> = {
    emptied: (file) => writeFileSync(file, ''),
    'cut short': (file) => writeFileSync(file, readFileSync(file).subarray(0, 100)),
    'changed in one byte': (file) =>
      writeFileSync(
        file,
        readFileSync(file).map((byte, at) => byte ^ Number(at === 60)),
      ),
    'replaced by a folder': (file) => (rmSync(file), mkdirSync(file)),
    'replaced by a packed gigabyte': (file) =>
      writeFileSync(file, Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 20))))),
  };

  it.each(Object.keys(DAMAGE))('is named and still counted when %s', async (kind) => {
    const { stored, runs, check, restart } = await projectWithRuns(4);
    const ids = (await runs()).map(({ id }) => id);
    const filesOf = (run: number, ending: string) =>
      stored(ending).filter((file) => file.includes(ids[run]));
    [...filesOf(0, '.run'), ...filesOf(1, '.copy'), ...filesOf(2, '')].forEach(DAMAGE[kind]);
    restart();
    const checked = await check();
    expect(checked.verdict.trials).toBe(4);
    const { message } = checked.diagnostics.find(({ code }) => code === 'damaged-history')!;
    for (const id of ids.slice(0, 3)) expect(message).toContain(id);
    expect((await runs()).map(({ damage }) => damage)).toEqual([
      'has a damaged record',
      'has a damaged copy',
      'has a damaged copy',
      null,
    ]);
  });
});

describe('the version of the format', () => {
  it.each([
    ['2\n', /format version 2, .* left untouched\. Update Sharpe Lens/],
    ['<<<<<<<', /holds no version number/],
  ])('leaves a history of version %j untouched', async (version, message) => {
    const { at, write, rerun, runs, check, run, root } = await projectWithRuns(2);
    const [{ id }] = await runs();
    write('.sharpe-lens/version', version);
    const before = treeOf(at('.sharpe-lens'));
    await expect(rerun(runCsv(3))).rejects.toThrow(message);
    await expect(runs()).rejects.toThrow(message);
    await expect(run('setRunsAside', root, [id], true)).rejects.toThrow(message);
    expect((await check()).diagnostics).toContainEqual(
      expect.objectContaining({ severity: 'warning', message: expect.stringMatching(message) }),
    );
    expect(treeOf(at('.sharpe-lens'))).toEqual(before);
  });

  // The fixture is never regenerated: it stands for the histories that users have.
  it('opens version 1', async () => {
    const { at, write, runs, run, check } = project();
    cpSync(path.join(import.meta.dirname, 'version-1'), at('.sharpe-lens'), { recursive: true });
    const listed = await runs();
    expect(
      listed.map(({ sharpe, shrunk, set_aside, damage }) => [
        sharpe?.toFixed(2),
        shrunk,
        set_aside,
        damage,
      ]),
    ).toEqual([
      ['0.10', true, false, null],
      ['0.20', false, true, null],
      ['0.30', false, false, null],
      ['0.40', false, false, null],
    ]);
    expect(listed[3]).toMatchObject({ path: at(FILE), rows: 61, from: '2020-01-06' });
    write(FILE, await run('contentOfRun', at(FILE), listed[3].id));
    expect((await check()).verdict).toMatchObject({ trials: 3, history: { run: 4, set_aside: 1 } });
  });
});

describe.skipIf(process.platform === 'win32')('a history from a cloned repository', () => {
  /** The project, a folder outside it, and every path outside that the engine has opened or listed. */
  async function cloned() {
    const outside = folderWith({
      'sharpe-lens.json': '{}',
      'old.draft': 'kept',
      'equity.csv': runCsv(8),
    });
    const reached: string[] = [];
    const note = (file: string) => {
      if (DISK.realPath(file).startsWith(outside.root)) reached.push(file);
    };
    const disk: FileSystem = {
      ...DISK,
      read: (file) => (note(file), DISK.read(file)),
      readAt: (file, ...rest) => (note(file), DISK.readAt(file, ...rest)),
      list: (folder) => (note(folder), DISK.list(folder)),
    };
    const settings = { 'sharpe-lens.json': '{"history_megabytes": 0.009}' };
    const made = await projectWithRuns(2, settings, {
      files: disk,
      history: { ...HISTORY_ON_DISK, disk },
    });
    async function expectContained() {
      const before = treeOf(outside.root);
      const ids = made.stored('.run').map((file) => path.basename(file).split('-')[1]);
      for (const action of [
        () => made.check(),
        () => made.runs(),
        () => made.run('contentOfRun', made.at(FILE), ids[0] ?? 'none'),
        ...ids.map((id) => () => made.run('setRunsAside', made.root, [id], true)),
        () => made.rerun(runCsv(3)),
        () => made.rerun(runCsv(4), 'other.csv'),
      ])
        await action().catch((error: Error) => expect(error.name).toBe('Error'));
      expect(treeOf(outside.root)).toEqual(before);
      expect(reached).toEqual([]);
    }
    return { ...made, outside, expectContained };
  }

  const PLACES = [
    '',
    'version',
    '.gitignore',
    'drafts',
    'drafts/.gitignore',
    'history',
    `history/${folderNameOf(FILE)}`,
    '.run',
    '.copy',
  ];

  it.each(
    PLACES.flatMap((place) => [
      [place, 'a link'],
      [place, 'a broken link'],
    ]),
  )('reaches nothing outside when .sharpe-lens/%s is %s', async (place, kind) => {
    const { at, stored, outside, expectContained } = await cloned();
    const link = /^\.(run|copy)$/.test(place)
      ? stored(place)[0]
      : at(path.join('.sharpe-lens', place));
    if (kind === 'a link') cpSync(link, outside.at('target'), { recursive: true });
    rmSync(link, { recursive: true });
    symlinkSync(outside.at('target'), link);
    await expectContained();
    expect(DISK.stat(outside.at('target')) === null).toBe(kind !== 'a link');
  });

  it.each(['absolute', 'relative', 'linked'])(
    'reaches nothing by the %s path in a record',
    async (kind) => {
      const { root, at, write, stored, outside, expectContained } = await cloned();
      symlinkSync(outside.root, at('results/linked'));
      const target = outside.at('equity.csv');
      const written =
        { absolute: target, relative: path.relative(root, target) }[kind] ??
        'results/linked/equity.csv';
      const text = JSON.stringify({
        ...JSON.parse(readFileSync(stored('.run')[0], 'utf8')),
        path: written,
      });
      write(
        `.sharpe-lens/history/${folderNameOf(written)}/${recordName('0123456789ab', 0, text)}`,
        text,
      );
      await expectContained();
    },
  );

  it('says that a linked history is not used', async () => {
    const { at, outside, check } = await cloned();
    rmSync(at('.sharpe-lens'), { recursive: true });
    symlinkSync(outside.root, at('.sharpe-lens'));
    expect(codesOf(await check())).toContain('unreadable-history');
  });
});
