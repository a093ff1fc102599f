import { contestOf, type Contest } from '../../server/src/analyses/selection/contest';
import { procedureFor } from '../../server/src/analyses/selection/methods';
import { testSettings } from '../../server/src/analyses/selection/procedure';
import { Dataset } from '../../server/src/analyses/values';
import { momentsOf, sharpeObstacle } from '../../server/src/inference/errors/moments';
import type { MaximumSf } from '../../server/src/inference/selection/maximum';
import { DEFAULT_SEED } from '../../server/src/numeric/random';
import { fastRandom, type Sweep } from './markets';

export const LEVEL = 0.95;

/** Those of the default verdict. */
export const OPTIONS = { by: 'sharpe', errors: 'robust', seed: DEFAULT_SEED } as const;

export interface Setting {
  readonly sweep: Sweep;
  readonly rows: number;
  readonly trials: number;
  readonly seed: number;
}

/** Sweeps of daily returns. One in which nothing ever trades has no verdict, and is drawn again. */
export function* sweepsOf({ sweep, rows, trials, seed }: Setting, count: number) {
  const random = fastRandom(seed, 1000 * rows + trials);
  for (let made = 0; made < count;) {
    const series = sweep(random, rows, trials)
      .filter((values) => !sharpeObstacle(momentsOf(values)))
      .map((values, index) => ({ name: `s${index}`, values }));
    if (series.length === 0) continue;
    made++;
    yield new Dataset({ series, periodsPerYear: 252 });
  }
}

/** The first sweeps of a setting are all judged in full, and show how far luck reaches in it. */
const PILOT_SWEEPS = 20;

/** A typical pass mark, at which the reach of two sweeps is compared. */
const PASS_MARK = 3;

/**
 * The sweeps whose winner `best` finds significant. It leaves out what costs most of the time: the
 * bounds, the further draws near the threshold, and any draws for a sweep that fails by far even
 * against the mildest maximum of the pilot.
 */
export function* passingSweeps(setting: Setting, count: number) {
  const pilot: MaximumSf[] = [];
  for (const data of sweepsOf(setting, count)) {
    const contest = contestOf(data, { ...OPTIONS, search: 'fixed' });
    const pValueWith = (heldMaximum: MaximumSf, steering: Contest['steering']) =>
      procedureFor({ ...contest, heldMaximum, steering }, 'hybrid', testSettings(LEVEL)).curve(0);
    const firstDraws = (x: number) => contest.heldMaximum(x);
    if (pilot.length < PILOT_SWEEPS) {
      pilot.push(firstDraws);
      pilot.sort((a, b) => a(PASS_MARK) - b(PASS_MARK));
    } else if (pValueWith(pilot[0], null) >= 2 * (1 - LEVEL)) continue;
    if (pValueWith(firstDraws, null) >= 1 - LEVEL) continue;
    // A steered p-value is never below the fixed one, so only a pass is searched for signs of steering.
    if (pValueWith(firstDraws, contestOf(data, OPTIONS).steering) < 1 - LEVEL) yield data;
  }
}

export function countPasses(setting: Setting, count: number): number {
  return Array.from(passingSweeps(setting, count), () => 1).length;
}
