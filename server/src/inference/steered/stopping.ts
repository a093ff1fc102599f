import { normalSf } from '../../numeric/normal';
import { maximumInverseSf, type MaximumSf } from '../selection/maximum';

const USUAL_ALPHA = 0.05;

/** A search with no skill is taken to have had at most this chance of passing at an earlier run. */
const EARLIER_PASS = 0.1;

/**
 * How many tests a search amounts to when it is judged after every run. Run k adds a chance of about
 * α/k to those before, and this many keeps their sum near 1.4α for a hundred unrelated runs.
 */
export function effectiveLooks(maximum: MaximumSf, trials: number): number {
  const unrelatedRuns = USUAL_ALPHA / normalSf(maximumInverseSf(maximum, USUAL_ALPHA));
  return 1 + 8 * Math.log(Math.min(Math.max(unrelatedRuns, 1), trials));
}

/**
 * The p-value of a run at which the search could stop, from that of a search which had to end there.
 * Multiplying by the looks sets the pass mark, but is far too much for a run that fails. Its p-value
 * is the chance that luck either gets as far, or passes earlier and so ends the search.
 */
export function allowingForStopping(pValue: number, looks: number): number {
  const atAnyLook = -Math.expm1(looks * Math.log1p(-pValue));
  return Math.min(atAnyLook, EARLIER_PASS + (1 - EARLIER_PASS) * pValue);
}
