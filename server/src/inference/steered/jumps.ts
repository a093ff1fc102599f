import { normalPdf, normalSf } from '../../numeric/normal';
import { highestFirst, indexOfMax, total } from '../../numeric/vectors';
import { computeMoments } from '../errors/moments';
import type { MaximumSf } from '../selection/maximum';
import { highestOfBlends } from './blending';
import { leadersOf } from './leaders';
import { fitAsGrid, fitAsScatter, fitAsTrend } from './score-models';

/** Blending raises the score only where the trials are about as scattered as unrelated noise. */
const UNRELATED = { leastSpread: 0.7, highestMean: 1 };

/** Closer scores must jump by so many spreads, and late, since a grid's do so after its first row. */
const CLOSE = { leastJump: 3, leastShareBefore: 2 / 3 };

const JUMP = {
  fewestBefore: 7,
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
