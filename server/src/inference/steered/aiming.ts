import { vectorOf } from '../../numeric/linear-algebra';
import { average, centred, dot, indexOfMax } from '../../numeric/vectors';
import { LONGEST_STEP, spreadOfContrast, type Distance } from './distances';

/** The trials are split before each of the last few, and then at this share of the split after. */
const SPLITS = { closing: 8, spacing: 0.8, fewestBefore: 3 };

/** A trial's distances from unrelated ones vary by less than this share, through chance alone. */
const LEAST_CONTRAST = 0.12;

/** In standard errors. A choice that was worth less is no sign, however clear. */
const LEAST_GAIN = 0.5;

/** A choice among a few ideas can never give strong evidence, so little is asked. */
const EVIDENCE = { least: 1.3, fewestBefore: 4 };

/** The later trials' spread as a share of that of as many before, or the share that vary the leader. */
const CLOSING_IN = { fewest: 3, mostSpread: 0.4, leastOnLeader: 0.75 };

interface Layout {
  readonly count: number;
  readonly distance: Distance;
  /** The mean distance from a trial to the others in a stretch, which ends before `to`. */
  gap(trial: number, from: number, to: number): number;
}

interface Aim {
  /** In a fixed list with no skill, it is about a standard normal deviate. */
  readonly evidence: number;
  /** What the later trials could expect from lying where they do, in the units of the scores. */
  readonly gain: number;
}

const NO_AIM: Aim = { evidence: 0, gain: 0 };

/**
 * Whether the trials from some point on, among them the winner, lie where the scores before it point:
 * among the variants of an idea that did well, in a finer grid, or up a fitted slope. The later rows
 * of a grid may lie there by chance, but they do not close in. Scores are in standard errors.
 */
export function isAimed(scores: Float64Array, distance: Distance, mayBeGrid: boolean): boolean {
  const layout = layoutOf(scores.length, distance);
  const winner = indexOfMax(scores);
  return splitsOf(scores.length).some((split) => {
    if (split > winner) return false;
    const first = scores.subarray(0, split);
    const { evidence, gain } = aimAfter(first, layout);
    const isClear = !mayBeGrid && split >= EVIDENCE.fewestBefore && evidence >= EVIDENCE.least;
    return gain >= LEAST_GAIN && (isClear || closesIn(first, layout));
  });
}

export function layoutOf(count: number, distance: Distance): Layout {
  const sums = Array.from({ length: count }, () => new Float64Array(count + 1));
  // In this order each row's running sum grows from left to right, and each pair is asked for once.
  for (let k = 0; k < count; k++) {
    for (let j = 0; j <= k; j++) {
      const between = distance(j, k);
      sums[j][k + 1] = sums[j][k] + between;
      sums[k][j + 1] = sums[k][j] + between;
    }
  }
  const gap = (trial: number, from: number, to: number) =>
    (sums[trial][to] - sums[trial][from]) / (to - from - Number(trial >= from && trial < to));
  return { count, distance, gap };
}

function splitsOf(count: number): number[] {
  const splits = [];
  for (let split = count - 1; split >= SPLITS.fewestBefore;) {
    splits.push(split);
    split = split > count - SPLITS.closing ? split - 1 : Math.floor(SPLITS.spacing * split);
  }
  return splits;
}

/** The first scores, each weighted by how much nearer to it the later trials are than the first ones. */
export function aimAfter(first: Float64Array, { count, distance, gap }: Layout): Aim {
  const split = first.length;
  const usual = vectorOf(split, (j) => gap(j, 0, split));
  const weights = centred(vectorOf(split, (j) => usual[j] - gap(j, split, count)));
  const [contrast, squares] = [dot(weights, first), dot(weights, weights)];
  if (contrast <= 0 || Math.sqrt(squares / split) < LEAST_CONTRAST * average(usual)) return NO_AIM;
  const spread = 2 * spreadOfContrast(weights, distance);
  if (spread <= 0) return NO_AIM;
  const deviations = centred(first);
  const perDistance = dot(deviations, deviations) / (split - 1) / average(usual);
  return {
    evidence: contrast / Math.sqrt(perDistance * spread),
    gain: (contrast * squares) / spread,
  };
}

/** Whether the trials after the first ones keep close to each other, or to the best of those. */
function closesIn(first: Float64Array, { count, distance, gap }: Layout): boolean {
  const [split, leader] = [first.length, indexOfMax(first)];
  const later = count - split;
  if (later < CLOSING_IN.fewest) return false;
  const spreadOf = (from: number, to: number) =>
    average(vectorOf(to - from, (j) => gap(from + j, from, to)));
  const before = spreadOf(Math.max(0, split - later), split);
  if (spreadOf(split, count) < CLOSING_IN.mostSpread * before) return true;
  function variesLeader(k: number): boolean {
    const step = distance(leader, k);
    return step < LONGEST_STEP && first.every((_, j) => distance(j, k) >= step);
  }
  const onLeader = average(vectorOf(later, (k) => Number(variesLeader(split + k))));
  // Any list goes on from its last trial.
  return leader < split - 1 && onLeader >= CLOSING_IN.leastOnLeader;
}
