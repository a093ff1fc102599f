import { normalPdf, normalSf } from '../../numeric/normal';
import { highestFirst, indexOfMax, total } from '../../numeric/vectors';
import { computeMoments } from '../errors/moments';
import type { MaximumSf } from '../selection/maximum';
import type { Distance } from './distances';
import { leadersOf } from './leaders';
import { fitAsGrid, fitAsScatter, fitAsTrend } from './score-models';

/** Among fewer trials, a blend that was fixed in advance too often holds the best two. */
const FEWEST_BLENDED_FROM = 5;

/** The correlations that mark a blend. Parts that are more alike gain little by blending. */
const CORRELATION = { mostOfParts: 0.35, leastWithBlend: 0.78, leastOverOthers: 0.2 };

/** Each part costs a pass over those before it, and adds less than they did. */
const MOST_PARTS = 50;

type Correlation = (j: number, k: number) => number;

/**
 * The first trial that is nearly an equal blend of the best few before it, which are unlike each
 * other. Null if there is none up to the winner. `distance` is one minus the correlation.
 */
export function firstBlend(scores: Float64Array, distance: Distance): number | null {
  const correlation: Correlation = (j, k) => 1 - distance(j, k);
  const winner = indexOfMax(scores);
  const order = highestFirst(scores);
  for (let k = FEWEST_BLENDED_FROM; k <= winner; k++) {
    const ranked = order.filter((j) => j < k);
    if (correlation(ranked[0], ranked[1]) > CORRELATION.mostOfParts) continue;
    const [parts, others] = [ranked.slice(0, Math.ceil(k / 2)), ranked.slice(Math.ceil(k / 2))];
    // A blend of all the trials is like the best of them too, but chose nothing.
    const usual = others.reduce((sum, j) => sum + correlation(k, j), 0) / others.length;
    const ofBestTwo = Math.min(correlation(k, ranked[0]), correlation(k, ranked[1]));
    if (ofBestTwo < usual + CORRELATION.leastOverOthers) continue;
    if (highestOfBlends(parts, (j) => correlation(k, j), correlation) >= CORRELATION.leastWithBlend)
      return k;
  }
  return null;
}

/** Blending raises the score only where the trials are about as scattered as unrelated noise. */
const UNRELATED = { leastSpread: 0.7, highestMean: 1 };

/** Closer scores must jump by so many spreads, and late, since a grid's do so after its first row. */
const CLOSE = { leastJump: 3, leastShareBefore: 2 / 3 };

const JUMP = {
  fewestBefore: 8,
  /** Chance correlations between the parts move what they gain together by about this share. */
  tolerance: 0.15,
  leastShareStaying: 0.75,
  /** In log-likelihood, by which an order may explain the scores before it better than none. */
  mostOrder: 2,
};

/** Where a table's search is taken to have combined the best of its first trials. */
export interface Jump {
  /** How many came before. */
  readonly parts: number;
  /** Whether they were ideas that it blended, and not changes to one idea whose gains it added up. */
  readonly isBlend: boolean;
  /** What the winner has over the most that combining them would give. */
  readonly beyond: number;
}

/**
 * A table shows a combination only by its scores, which are in standard errors: after some in no
 * order, they jump no higher than combining the best of those would, and stay up.
 */
export function jumpIn(scores: Float64Array): Jump | null {
  const leaders = leadersOf(scores);
  for (let parts = JUMP.fewestBefore; parts < scores.length; parts++) {
    const score = scores[parts];
    if (score <= scores[leaders[parts]]) continue;
    const [before, after] = [scores.subarray(0, parts), scores.subarray(parts + 1)];
    const { mean, sd } = computeMoments(before);
    const isBlend = sd >= UNRELATED.leastSpread;
    const isJump = isBlend
      ? mean <= UNRELATED.highestMean
      : score >= mean + CLOSE.leastJump * sd && parts >= CLOSE.leastShareBefore * scores.length;
    const staying = after.filter((later) => later > (mean + score) / 2);
    if (!isJump || staying.length < JUMP.leastShareStaying * after.length) continue;
    const most = isBlend ? bestBlendOfUnrelated(before) : withEveryGain(before, mean);
    if (score > most + JUMP.tolerance * (most - mean)) continue;
    const order = Math.max(fitAsTrend(before), fitAsGrid(before)) - fitAsScatter(before);
    const beyond = Math.max(0, scores[indexOfMax(scores)] - most);
    return order > JUMP.mostOrder ? null : { parts, isBlend, beyond };
  }
  return null;
}

function bestBlendOfUnrelated(scores: Float64Array): number {
  return highestOfBlends(
    highestFirst(scores),
    (j) => scores[j],
    () => 0,
  );
}

function withEveryGain(scores: Float64Array, base: number): number {
  return base + total(scores.map((score) => Math.max(0, score - base)));
}

/** Of many unrelated trials, the best blend holds those above this score. */
const CUT = 0.612;

/** The score that it ends on with no skill, as normal with the moments of the delta method. */
export function blendedMaximum({ parts, beyond }: Jump): MaximumSf {
  const share = normalSf(CUT);
  const excess = normalPdf(CUT) - CUT * share;
  const sd = Math.sqrt((share - CUT * excess - excess ** 2) / share);
  const mean = normalPdf(CUT) * Math.sqrt(parts / share) + beyond;
  return (x) => normalSf((x - mean) / sd);
}

/** Of a figure that adds up like a score, over the blends of the first so many parts. */
function highestOfBlends(
  parts: readonly number[],
  figureOf: (part: number) => number,
  correlation: Correlation,
): number {
  let [sum, variance, highest] = [0, 0, -Infinity];
  parts.slice(0, MOST_PARTS).forEach((part, count) => {
    sum += figureOf(part);
    variance += 1;
    for (let earlier = 0; earlier < count; earlier++)
      variance += 2 * correlation(part, parts[earlier]);
    // Parts that cancel each other leave nothing to score.
    if (variance > 1e-6) highest = Math.max(highest, sum / Math.sqrt(variance));
  });
  return highest;
}
