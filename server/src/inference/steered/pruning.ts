import { normalPdf, normalSf } from '../../numeric/normal';
import type { MaximumSf } from '../selection/maximum';

/** A search read as trying to drop each of some equal, unrelated parts of a strategy, such as assets. */
export interface Pruning {
  readonly parts: number;
  /** How many of them it tries without. */
  readonly tried: number;
}

/** With half of them dropped on the way, a step's variance averages this over the number of parts. */
const STEP_VARIANCE_IN_PARTS = 2 * Math.LN2;

/** Dropping also the parts that gain less than the rest reaches this much further than dropping losers. */
const BEYOND_LOSERS = 1.05;

/** The luckiest pruning whose steps have a variance within a factor `margin` of this one. */
export function pruningOf(steps: number, stepVariance: number, margin: number): Pruning {
  const likeliest = STEP_VARIANCE_IN_PARTS / stepVariance;
  const parts = Math.min(Math.max(steps, likeliest / margin), likeliest * margin);
  return { parts, tried: Math.min(steps, parts) };
}

/** The score that it ends on with no skill, as normal with the moments of the delta method. */
export function prunedMaximum({ parts, tried }: Pruning): MaximumSf {
  const gain = normalPdf(0);
  const held = parts - tried / 2;
  const dilution = (tried * gain) / (2 * held);
  const varianceOfTry = 0.5 - gain ** 2 - gain * dilution + dilution ** 2 / 4;
  const mean = (BEYOND_LOSERS * tried * gain) / Math.sqrt(held);
  const sd = Math.sqrt((tried * varianceOfTry + parts - tried) / held);
  return (x) => normalSf((x - mean) / sd);
}
