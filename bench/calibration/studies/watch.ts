import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { formatCount, formatDate } from '../../../server/src/base/format';
import { DAY } from '../../../server/src/base/time';
import { Engine } from '../../../server/src/engine';
import { PATIENCE } from '../../../server/src/engine/history/completeness';
import { DISK } from '../../../server/src/host/disk';
import { HISTORY_ON_DISK } from '../../../server/src/host/history-access';
import { standingOf } from '../../../server/src/report/checked-file';
import { fastRandom } from '../markets';
import { addFilters, addSignals, tuneTwoWindows, unrelatedIdeas } from '../searches/designed-on';
import { pValueOfLatest } from '../searches/outcomes';
import { Workshop, type SearchMethod, type Trial } from '../searches/workshop';
import { sharesOf } from '../rates';
import { formatShare, markdownTable, type Study } from '../study';

const SCRIPTS = { noSkill: 500, real: 100 };
/** The true t-statistic of an idea that is real. */
const EDGE = 4;
const DAYS = 250;
const UNSEEN_DAYS = 250;
const MONDAY = Date.UTC(2020, 0, 6);
/** To save time, the engine is not asked about a run that is below these t-statistics, or above this p-value. */
const HOPELESS = { alone: 1.4, onUnseenDays: 2, pValue: 0.09 };

const DATES = Array.from({ length: DAYS + UNSEEN_DAYS }, (_, row) =>
  formatDate(MONDAY + DAY * (row + 2 * Math.floor(row / 5))),
);

/** A file in a folder of its own, and the two tasks that `watch` runs on each of its results. */
class WatchedFile {
  private readonly folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'sharpe-lens-')));
  private readonly engine = new Engine();
  private readonly file = path.join(this.folder, 'returns.csv');
  private readonly workspace = {
    files: DISK,
    confinedTo: null,
    folders: [this.folder],
    history: HISTORY_ON_DISK,
  };

  private readonly waiting: ArrayLike<number>[] = [];

  /** Makes a run. It is recorded before the next one that is judged. */
  run(returns: ArrayLike<number>): void {
    this.waiting.push(returns);
  }

  /** Makes a run, and tells whether it passes. */
  async passes(returns: ArrayLike<number>): Promise<boolean> {
    for (const earlier of this.waiting.splice(0)) await this.record(earlier);
    const snapshot = await this.record(returns);
    const checked = await this.engine.run(this.workspace, 'checkSnapshot', snapshot);
    if ('refusal' in checked) throw new Error(checked.refusal);
    return standingOf(checked.value).verdict?.significant ?? false;
  }

  private async record(returns: ArrayLike<number>) {
    const rows = Array.from(returns, (value, row) => `${DATES[row]},${(value / 100).toFixed(8)}\n`);
    const snapshot = {
      file: this.file,
      bytes: Buffer.from(`date,returns\n${rows.join('')}`),
      isNamed: true,
    };
    writeFileSync(this.file, snapshot.bytes);
    const origin = { stoodFor: PATIENCE.short, fate: 'standing' } as const;
    const recorded = await this.engine.run(this.workspace, 'recordRun', { ...snapshot, origin });
    if ('refusal' in recorded) throw new Error(recorded.refusal);
    return snapshot;
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}

/** Makes the runs until one passes, and tells whether any did. */
async function passesAtSomeRun(watched: WatchedFile, trials: readonly Trial[]): Promise<boolean> {
  for (const [run, { returns, score }] of trials.entries()) {
    const isHopeless =
      score < HOPELESS.alone || pValueOfLatest(trials.slice(0, run + 1)) > HOPELESS.pValue;
    if (isHopeless) watched.run(returns);
    else if (await watched.passes(returns)) return true;
  }
  return false;
}

const bestFirst = ({ trials }: Workshop) => trials.toSorted((a, b) => b.score - a.score);

async function passesOnUnseenDays(watched: WatchedFile, shop: Workshop): Promise<boolean> {
  for (const { returns } of bestFirst(shop).slice(0, 3)) {
    const unseen = Array.from({ length: UNSEEN_DAYS }, () => shop.random.normal());
    const score = unseen.reduce((sum, value) => sum + value) / Math.sqrt(UNSEEN_DAYS);
    if (score < HOPELESS.onUnseenDays) watched.run([...returns, ...unseen]);
    else if (await watched.passes([...returns, ...unseen])) return true;
  }
  return false;
}

async function falsePasses(watched: WatchedFile, shop: Workshop): Promise<boolean[]> {
  const atSomeRun = await passesAtSomeRun(watched, shop.trials);
  const atAll = atSomeRun || (await passesOnUnseenDays(watched, shop));
  return [bestFirst(shop)[0].score > 1.645, atSomeRun, atAll];
}

async function truePasses(watched: WatchedFile, shop: Workshop): Promise<boolean[]> {
  for (const { returns } of shop.trials) watched.run(returns);
  return [await watched.passes(bestFirst(shop)[0].returns)];
}

const SEARCHES: readonly (readonly [string, SearchMethod])[] = [
  ['Unrelated ideas', unrelatedIdeas],
  ['Tune two windows', tuneTwoWindows],
  ['Add signals', addSignals(30)],
  ['Add filters', addFilters],
];

async function ratesOf(search: SearchMethod, stream: number, edge: number): Promise<string[]> {
  const [scripts, follow] = edge ? [SCRIPTS.real, truePasses] : [SCRIPTS.noSkill, falsePasses];
  const random = fastRandom(1 + edge, stream);
  const outcomes = [];
  while (outcomes.length < scripts) {
    const [watched, shop] = [new WatchedFile(), new Workshop(random, DAYS, edge)];
    search(shop);
    outcomes.push(await follow(watched, shop));
    watched.remove();
  }
  return sharesOf(outcomes).map(formatShare);
}

export const study: Study = {
  id: 'watch',
  title: 'A script that tunes under watch',
  async run() {
    const rows = [];
    for (const [stream, [label, search]] of SEARCHES.entries()) {
      // Crossovers never try the starting idea.
      const power = search === tuneTwoWindows ? [''] : await ratesOf(search, stream, EDGE);
      rows.push([label, ...(await ratesOf(search, stream, 0)), ...power]);
    }
    return [
      `A script overwrites one file of ${DAYS} Gaussian days 30 times, and the code behind \`sharpe-lens watch\` records and judges each result. ` +
        `Of ${formatCount(SCRIPTS.noSkill)} scripts with no skill, at most 8% should pass by stopping at the first pass, or by then rerunning their best three on ${UNSEEN_DAYS} unseen days. ` +
        `Power is of ${SCRIPTS.real} scripts with an idea ${EDGE} standard errors above zero, which make all their runs and return to the best.`,
      markdownTable(
        ['Search', 'Best, without history', 'First pass', 'Or on unseen days', 'Power'],
        rows,
      ),
    ].join('\n\n');
  },
};
