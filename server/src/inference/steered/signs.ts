import { normalSf } from '../../numeric/normal';
import { average, dot, highestFirst, indexOfMax } from '../../numeric/vectors';
import { isAimed } from './aiming';
import { LONGEST_STEP, spreadOfContrast, type Distance } from './distances';
import { jumpIn } from './jumps';
import { leadersOf } from './leaders';
import { parentsOf, pursuesIdeas } from './lineage';
import { correlationOf, ranksOf, tallyOf } from './ranks';
import { fitAsGrid, fitAsKeeping, fitAsScatter, fitAsTrend, leadOfRows } from './score-models';

export type Sign =
  | 'follows-leader'
  | 'builds-on-gains'
  | 'pursues'
  | 'aims'
  | 'blends'
  | 'climbs'
  | 'keeps-gains'
  | 'jumps';

/** Signs other than a climb are looked for among this many trials, from the first. */
export const MOST_COMPARED = 400;

/** The thresholds are normal deviates, but for counts, shares and correlations. They were set by simulation. */
const FOLLOWING = { share: 0.6, evidence: 2.5, mostInGrids: 0.45 };
const CLIMB = { withDistances: 2.5, alone: 2, beyondGrids: 0.9 };
const BUILDING = { inAnyOrder: 0.5, inGridOrder: 2.8, withNoClimb: 3.3 };
const KEEPING = { correlation: 0.5, evidence: 3.3, fewestFlawless: 4 };
const MOST_CHANCE_OF_JUMP = 0.25;
const GRID_ORDER_FROM = 0.65;

/** By how much one account of a table's scores must beat the others, in log-likelihood. */
const LEAD = { ofKeeping: 1, ofGrid: 1, ofRows: 3, overRows: 3 };

/** Short tables often climb by design, and counting their trials as independent is harsh enough. */
const FEWEST = { withDistances: 4, byScoresAlone: 8 };

/**
 * What shows that trials were chosen after seeing the earlier ones, or null if nothing does.
 * `scores` are in run order and in standard errors. `isOffGrid` says that the parameters rule out a grid.
 */
export function signInDistances(
  scores: Float64Array,
  distance: Distance,
  isOffGrid = false,
): Sign | null {
  if (scores.length < FEWEST.withDistances) return null;
  const compared = scores.subarray(0, MOST_COMPARED);
  const parents = parentsOf(compared.length, distance);
  const following = followingOfLeader(compared, parents, distance);
  if (following.share >= FOLLOWING.share && following.evidence >= FOLLOWING.evidence)
    return 'follows-leader';
  if (keepsWhatHelped(compared, parents, distance)) return 'builds-on-gains';
  // A grid climbs whenever its later rows happen to be the better ones.
  const isRegular = isInGridOrder(parents);
  const mayBeGrid = isRegular && !isOffGrid && following.share <= FOLLOWING.mostInGrids;
  const withClimb = mayBeGrid ? BUILDING.inGridOrder : BUILDING.inAnyOrder;
  // A search that starts afresh now and then need not climb as a whole.
  const needed = climbOf(scores) >= CLIMB.withDistances ? withClimb : BUILDING.withNoClimb;
  if (buildingOnGains(compared, parents, distance) >= needed) return 'builds-on-gains';
  if (pursuesIdeas(compared, parents, distance)) return 'pursues';
  const isWhole = compared.length === scores.length;
  return isWhole && isAimed(scores, distance, isRegular) ? 'aims' : null;
}

/** The same from nothing but the scores. */
export function signInScores(scores: Float64Array): Sign | null {
  if (scores.length < FEWEST.byScoresAlone) return null;
  const compared = scores.subarray(0, MOST_COMPARED);
  const [asKeeping, asGrid] = [fitAsKeeping(compared), fitAsGrid(compared)];
  const beats = (rival: number, lead = LEAD.ofKeeping) => asKeeping >= rival + lead;
  // Ideas that are each tuned for as long, or in turn, make rows too.
  const hasRows = leadOfRows(scores) >= LEAD.ofRows && !beats(asGrid, LEAD.overRows);
  const fitsAsGrid = asGrid >= Math.max(asKeeping, fitAsTrend(compared)) + LEAD.ofGrid;
  const isGrid = hasRows || fitsAsGrid;
  if (climbOf(scores) >= CLIMB.alone && (!isGrid || outclimbsGrids(scores))) return 'climbs';
  const keeps = !isGrid && beats(asGrid) && beats(fitAsScatter(compared));
  // A fixed list could as well have been run backwards.
  if (keeps && beats(fitAsKeeping(compared.toReversed()))) return 'keeps-gains';
  // A jump alone can pass for a row, and a few blends after it for a smooth curve.
  if (hasRows && fitsAsGrid) return null;
  return standsOut(scores) && jumpIn(scores) ? 'jumps' : null;
}

/** Any late record looks like a jump, so it must be one that unrelated trials do not often set. */
function standsOut(scores: Float64Array): boolean {
  return scores.length * normalSf(scores[indexOfMax(scores)]) < MOST_CHANCE_OF_JUMP;
}

/** Of ranks with the root of the trial's number, since luck adds up fastest at first. */
function climbOf(scores: Float64Array): number {
  const roots = scores.map((_, k) => Math.sqrt(k));
  return correlationOf(ranksOf(scores), roots) * Math.sqrt(scores.length - 1);
}

/** An optimiser that repeats its probes at each step makes rows too, but each clears the last. */
function outclimbsGrids(scores: Float64Array): boolean {
  const runs = scores.map((_, k) => k);
  return correlationOf(ranksOf(scores), runs) >= CLIMB.beyondGrids;
}

/** A trial follows when it has this much of the step by which its leader took the lead. */
const SHARE_OF_STEP = 0.3;

const EARLIER_COMPARED = 8;

/** Of the trials that do not go on from the last, the share that go back to the leader. */
function followingOfLeader(scores: Float64Array, parents: readonly number[], distance: Distance) {
  const leaders = leadersOf(scores);
  let [asked, following] = [0, 0];
  leaders.forEach((leader, k) => {
    if (leader === 0 || leader === k - 1 || parents[k] === k - 1) return;
    const former = leaders[leader];
    const pull = (j: number) => distance(j, former) - distance(j, leader);
    // A leader that resembles everything, as a broad portfolio does, also pulls earlier trials.
    const earlier = range(Math.max(0, leader - EARLIER_COMPARED), leader).filter(
      (j) => j !== former,
    );
    const hasStep = pull(k) - average(earlier.map(pull)) > SHARE_OF_STEP * distance(leader, former);
    asked++;
    if (hasStep && distance(k, leader) < distance(k, k - 1)) following++;
  });
  if (asked === 0) return { share: 0, evidence: 0 };
  // In a shuffled list at most a third follow.
  const evidence = (following - asked / 3) / Math.sqrt((2 * asked) / 9);
  return { share: following / asked, evidence };
}

/**
 * Whether a step is kept just when it raised the score, leader or no leader: by the next trial, by
 * any later one, or by a winner that gathers steps which were each tried alone.
 */
function keepsWhatHelped(scores: Float64Array, parents: readonly number[], distance: Distance) {
  const gains = (k: number) => scores[k] > scores[parents[k]];
  function goesWithGains(steps: readonly number[], isKept: (step: number) => boolean): boolean {
    const correlation = correlationOf(
      Float64Array.from(steps, (k) => Number(gains(k))),
      Float64Array.from(steps, (k) => Number(isKept(k))),
    );
    return correlation >= Math.max(KEEPING.correlation, KEEPING.evidence / Math.sqrt(steps.length));
  }
  const has = (trial: number, step: number) =>
    distance(trial, step) < distance(trial, parents[step]);
  const steps = range(1, scores.length - 1);
  const isKeptByNext = (k: number) => has(k + 1, k);
  // A short search cannot give much evidence, but it can keep every gain and nothing else.
  const isFlawless =
    steps.length >= KEEPING.fewestFlawless &&
    new Set(steps.map(gains)).size > 1 &&
    steps.every((k) => gains(k) === isKeptByNext(k) && distance(k, parents[k]) < LONGEST_STEP);
  const [winner, base] = [indexOfMax(scores), indexOfMax(tallyOf(parents))];
  const triedAlone = steps.filter((k) => k < winner && parents[k] === base);
  return (
    isFlawless ||
    goesWithGains(steps, isKeptByNext) ||
    goesWithGains(steps, (k) => parents.includes(k)) ||
    goesWithGains(triedAlone, (k) => has(winner, k))
  );
}

/** Nested loops put a trial's nearest forerunner at one of a few fixed places behind it. */
function isInGridOrder(parents: readonly number[]): boolean {
  const lags = parents.map((parent, k) => k - parent).slice(1);
  const commonest = highestFirst(tallyOf(lags)).slice(0, 3);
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
    return [{ k, parent, size, kept: average(shares) }];
  });
  const usual = average(steps.map(({ kept }) => kept));
  const weights = new Float64Array(count);
  for (const { k, parent, size, kept } of steps) {
    weights[k] += (kept - usual) / Math.sqrt(size);
    weights[parent] -= (kept - usual) / Math.sqrt(size);
  }
  const perDistance = average(
    steps.map(({ k, parent, size }) => (scores[k] - scores[parent]) ** 2 / size),
  );
  const variance = spreadOfContrast(weights, distance) * perDistance;
  return variance > 0 ? dot(weights, scores) / Math.sqrt(variance) : 0;
}

function range(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, offset) => from + offset);
}
