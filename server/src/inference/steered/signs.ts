import { dot, highestFirst } from '../../numeric/vectors';
import { unitDeviations } from '../correlation';
import type { Distance } from './distances';
import { leadersOf, sortingOf } from './leaders';

export type Sign = 'follows-leader' | 'builds-on-gains' | 'climbs' | 'climbs-in-stretches';

/** Distances are looked at among this many trials, from the first. */
export const MOST_COMPARED = 400;

/** The thresholds are normal deviates, but for the shares. They were set by simulation. */
const FOLLOWING = { share: 0.6, evidence: 2.4, mostInGrids: 0.3 };
const CLIMB = { withDistances: 2.5, alone: 2, beyondGrids: 0.75, inStretches: 3 };
const BUILDING = { inAnyOrder: 0.5, inGridOrder: 2.8, withNoClimb: 3.3 };
const KEEPING = { correlation: 0.55, evidence: 3.3 };
const GRID_ORDER_FROM = 0.65;

/** Short tables often climb by design, and counting their trials as independent is harsh enough. */
const FEWEST_BY_SCORES_ALONE = 12;

/**
 * What shows that trials were chosen after seeing the earlier ones, or null if nothing does.
 * `scores` are in run order.
 */
export function signOfSteering(scores: Float64Array, distance: Distance | null): Sign | null {
  if (scores.length < 4 || sortingOf(scores)) return null;
  const climb = correlationOf(
    ranksOf(scores),
    scores.map((_, k) => k),
  );
  const evidence = climb * Math.sqrt(scores.length - 1);
  const compared = scores.subarray(0, MOST_COMPARED);
  if (distance === null) {
    if (scores.length < FEWEST_BY_SCORES_ALONE) return null;
    const mayBeGrid = climb < CLIMB.beyondGrids && movesLikeGrid(compared);
    if (mayBeGrid) return null;
    if (evidence >= CLIMB.alone) return 'climbs';
    return climbInStretches(compared) >= CLIMB.inStretches ? 'climbs-in-stretches' : null;
  }
  const following = followingOfLeader(compared, distance);
  if (following.share >= FOLLOWING.share && following.evidence >= FOLLOWING.evidence) {
    return 'follows-leader';
  }
  const parents = nearestEarlier(compared.length, distance);
  if (keepsIfBetter(compared, parents, distance)) return 'builds-on-gains';
  // A grid climbs whenever its later rows happen to be the better ones.
  const mayBeGrid = following.share <= FOLLOWING.mostInGrids && isInGridOrder(parents);
  const withClimb = mayBeGrid ? BUILDING.inGridOrder : BUILDING.inAnyOrder;
  // A search that starts afresh now and then need not climb as a whole.
  const needed = evidence >= CLIMB.withDistances ? withClimb : BUILDING.withNoClimb;
  return buildingOnGains(compared, parents, distance) >= needed ? 'builds-on-gains' : null;
}

/** A trial follows when it has this much of the step by which its leader took the lead. */
const SHARE_OF_STEP = 0.3;

const EARLIER_COMPARED = 8;

/** The share of trials that resemble the leader of their time more than the trial before them. */
function followingOfLeader(scores: Float64Array, distance: Distance) {
  const leaders = leadersOf(scores);
  let [asked, following] = [0, 0];
  leaders.forEach((leader, k) => {
    if (leader === 0 || leader === k - 1) return;
    const former = leaders[leader];
    const pull = (j: number) => distance(j, former) - distance(j, leader);
    // A leader that resembles everything, as a broad portfolio does, also pulls earlier trials.
    const earlier = range(Math.max(0, leader - EARLIER_COMPARED), leader).filter(
      (j) => j !== former,
    );
    const hasStep = pull(k) - meanOf(earlier.map(pull)) > SHARE_OF_STEP * distance(leader, former);
    asked++;
    if (hasStep && distance(k, leader) < distance(k, k - 1)) following++;
  });
  if (asked === 0) return { share: 0, evidence: 0 };
  // In a shuffled list at most a third follow.
  const evidence = (following - asked / 3) / Math.sqrt((2 * asked) / 9);
  return { share: following / asked, evidence };
}

function nearestEarlier(count: number, distance: Distance): number[] {
  return range(0, count).map((k) => {
    let [nearest, least] = [0, Infinity];
    for (let j = 0; j < k; j++) {
      const gap = distance(j, k);
      if (gap <= least) [nearest, least] = [j, gap];
    }
    return nearest;
  });
}

/** Whether the next trial keeps a step just when it raised the score, leader or no leader. */
function keepsIfBetter(scores: Float64Array, parents: readonly number[], distance: Distance) {
  const steps = range(1, scores.length - 1);
  const correlation = correlationOf(
    Float64Array.from(steps, (k) => Number(scores[k] > scores[parents[k]])),
    Float64Array.from(steps, (k) => Number(distance(k + 1, k) < distance(k + 1, parents[k]))),
  );
  return correlation >= Math.max(KEEPING.correlation, KEEPING.evidence / Math.sqrt(steps.length));
}

/** Nested loops put a trial's nearest forerunner at one of a few fixed places behind it. */
function isInGridOrder(parents: readonly number[]): boolean {
  const lags = parents.map((parent, k) => k - parent).slice(1);
  const counts = new Int32Array(parents.length);
  for (const lag of lags) counts[lag]++;
  const commonest = highestFirst(counts).slice(0, 3);
  const regular = lags.filter((lag, k) => commonest.includes(lag) || lag === lags[k - 1]);
  return regular.length >= GRID_ORDER_FROM * lags.length;
}

/**
 * How much more the next trials keep a step when it raised the score. The sum is linear in the
 * scores, with weights that a fixed list sets in advance, so with no skill it is about standard
 * normal whatever the list's order.
 */
function buildingOnGains(scores: Float64Array, parents: readonly number[], distance: Distance) {
  const count = scores.length;
  const reach = Math.max(6, Math.floor(count / 8));
  const steps = range(1, count - 1).flatMap((k) => {
    const [parent, size] = [parents[k], distance(k, parents[k])];
    if (size === 0) return [];
    const shares = range(k + 1, Math.min(count, k + 1 + reach)).map((later) =>
      Math.min(1, Math.max(-1, (distance(later, parent) - distance(later, k)) / size)),
    );
    return [{ k, parent, size, kept: meanOf(shares) }];
  });
  const usual = meanOf(steps.map(({ kept }) => kept));
  const weights = new Float64Array(count);
  for (const { k, parent, size, kept } of steps) {
    weights[k] += (kept - usual) / Math.sqrt(size);
    weights[parent] -= (kept - usual) / Math.sqrt(size);
  }
  // The variance of a contrast follows from those of the differences, which go with the distance.
  let spread = 0;
  for (let k = 1; k < count; k++) {
    for (let j = 0; j < k; j++) spread -= weights[j] * weights[k] * distance(j, k);
  }
  const perDistance = meanOf(
    steps.map(({ k, parent, size }) => (scores[k] - scores[parent]) ** 2 / size),
  );
  const variance = spread * perDistance;
  return variance > 0 ? dot(weights, scores) / Math.sqrt(variance) : 0;
}

const STRETCH = 3;

/** Kendall's statistic, as a normal deviate, over the pairs of trials that are within a stretch. */
function climbInStretches(scores: Float64Array): number {
  let [rises, variance] = [0, 0];
  scores.forEach((score, k) => {
    const [before, after] = [k, scores.length - 1 - k].map((rest) => Math.min(STRETCH, rest));
    for (let lag = 1; lag <= before; lag++) rises += Math.sign(score - scores[k - lag]);
    variance += (before + (before - after) ** 2) / 3;
  });
  return rises / Math.sqrt(variance);
}

/** Tries from one leader bounce back at once, which gives their changes a correlation near −½. */
const WANDERING_ABOVE = -0.1;

const REPEATING_FROM = 0.45;

/** Whether the scores wander from each to the next, or rise and fall again with a period. */
function movesLikeGrid(scores: Float64Array): boolean {
  const changes = ranksOf(scores.subarray(1).map((score, k) => score - scores[k]));
  const at = (lag: number) => correlationOf(changes.subarray(lag), changes.subarray(0, -lag));
  const repeats = (lag: number) =>
    at(lag) >= Math.max(REPEATING_FROM, 3 / Math.sqrt(changes.length - lag));
  return at(1) > WANDERING_ABOVE || range(2, Math.floor(changes.length / 3) + 1).some(repeats);
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, offset) => from + offset);
}

/** Zero for no values. */
function meanOf(values: readonly number[] | Float64Array): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / Math.max(1, values.length);
}

/** Equal values share their mean rank. */
function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const places = new Map<number, [first: number, last: number]>();
  sorted.forEach((value, place) => places.set(value, [places.get(value)?.[0] ?? place, place]));
  return values.map((value) => meanOf(places.get(value)!));
}

function correlationOf(a: Float64Array, b: Float64Array): number {
  return dot(unitDeviations(a), unitDeviations(b));
}
