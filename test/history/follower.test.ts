import { appendFileSync, rmSync, truncateSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Follower } from '../../server/src/host/follower';
import { equityCsv, FILE, project, returnsWith, runCsv } from './support';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());

/** A followed file, on a clock that moves only in `pass`. */
function following() {
  const made = project();
  const refusals: string[] = [];
  const follower = new Follower(
    (file, bytes, origin) => made.run('recordRun', { file, bytes, isNamed: false, origin }),
    (_, reason) => refusals.push(reason),
  );
  follower.follow([made.at(FILE)]);
  return {
    ...made,
    follower,
    refusals,
    async pass(milliseconds: number) {
      for (let left = milliseconds; left > 0; left -= 50) {
        follower.look();
        while (follower.hasReady) await follower.offerNext();
        vi.advanceTimersByTime(50);
      }
    },
    rowCounts: async () => (await made.runs()).map(({ rows }) => rows),
  };
}

const firstLines = (text: string, count: number) => `${text.split('\n', count).join('\n')}\n`;

describe('a half-written result is not recorded', () => {
  it('while it is written in pieces, with pauses', async () => {
    const { write, at, pass, rowCounts } = following();
    for (const [seed, pause] of [
      [1, 800],
      [2, 3000],
    ]) {
      write(FILE, '');
      const lines = runCsv(seed).split(/(?<=\n)/);
      while (lines.length > 0) {
        appendFileSync(at(FILE), lines.splice(0, 130).join(''));
        await pass(pause);
      }
      await pass(1000);
    }
    expect(await rowCounts()).toEqual([505, 505]);
  });

  it('wherever in a row it stops, however long it stays so', async () => {
    const { write, pass, rowCounts } = following();
    const text = runCsv(1);
    const rowStart = firstLines(text, 300).length;
    for (let length = rowStart + 1; length < text.indexOf('\n', rowStart); length++) {
      // Two digits before the point look like the two after it.
      if (/,\d\d$/.test(text.slice(0, length))) continue;
      write(FILE, text.slice(0, length));
      await pass(6000);
    }
    expect(await rowCounts()).toEqual([]);
  });

  it.each([
    ['a rerun stops at the end of a row', [1, 2, [1, 300], [2, 300]], 6000, [505, 505]],
    ['a run pauses for long at the ends of rows', [1, [2, 200], [2, 480], 2], 12_000, [505, 505]],
    ['the first run pauses at the ends of rows', [[1, 200], [1, 300], 1], 4000, [505]],
  ] as const)('as a run of its own when %s', async (_, versions, pause, rows) => {
    const { write, pass, rowCounts } = following();
    for (const version of versions) {
      const [seed, lines] = typeof version === 'number' ? [version, 506] : version;
      write(FILE, firstLines(runCsv(seed), lines));
      await pass(pause);
    }
    expect(await rowCounts()).toEqual(rows);
  });
});

describe('a finished result is recorded', () => {
  it('though it is overwritten at once, and while recording is behind', async () => {
    const { write, at, follower, pass, runs } = following();
    for (let seed = 1; seed <= 5; seed++) {
      write(FILE, runCsv(seed, seed / 10));
      follower.look();
      rmSync(at(FILE));
      follower.look();
    }
    write(FILE, runCsv(6, 0.6));
    await pass(200);
    expect((await runs()).map(({ sharpe }) => Math.round(10 * sharpe!))).toEqual([
      1, 2, 3, 4, 5, 6,
    ]);
  });

  it('though it is shorter than the last, or has no final line break', async () => {
    const { write, pass, rowCounts } = following();
    for (const text of [runCsv(1), equityCsv(returnsWith(1, 2, 200)), runCsv(3).trimEnd()]) {
      write(FILE, text);
      await pass(5200);
    }
    expect(await rowCounts()).toEqual([505, 201, 505]);
  });

  it('though it is the first, and a later rerun extends it', async () => {
    const { write, pass, rowCounts } = following();
    for (const lines of [300, 506]) {
      write(FILE, firstLines(runCsv(1), lines));
      await pass(12_000);
    }
    expect(await rowCounts()).toEqual([299, 505]);
  });
});

it('a result past the size limit is refused once, unread', async () => {
  const { write, at, pass, refusals, runs } = following();
  write(FILE, runCsv(1));
  for (const extra of [1, 2]) {
    truncateSync(at(FILE), 128 * 2 ** 20 + extra);
    await pass(200);
  }
  expect(refusals).toEqual([expect.stringContaining('limit of 128 MiB')]);
  expect(await runs()).toEqual([]);
});
