import { normalSf } from '../../numeric/normal';
import { findIncreasingRoot, findRoot } from '../../numeric/roots';
import { truncatedNormalSf } from '../../numeric/truncated-normal';
import { standardise, type Selected } from './conditional';
import { studentScore, type PValueCurve } from './estimate';
import { maximumInverseSf, type MaximumSf } from './maximum';

type Deviates = ReturnType<typeof standardise>;

/**
 * The hybrid of the conditional test and the maximum, with β = α/2. The p-value is the smallest
 * α at which that test rejects, so it depends on no level and has no jump at the cap.
 *
 * A near tie with a noisier copy can leave the winner almost no room to rise, and the published test
 * then rejects every null, even for a loser. So it is never below the one that ignores selection.
 */
export function hybridCurve(selected: Selected, maximum: MaximumSf): PValueCurve {
  // Each cap stands for the level 2β, where β is the maximum's tail there.
  const overLevel = ({ z, low, high }: Deviates, cap: number, beta = maximum(cap)) =>
    (1 - beta) * truncatedNormalSf(z, low, Math.min(high, cap)) - beta;

  function curve(nullValue: number): number {
    const at = standardise(selected, nullValue);
    const overAt = (cap: number) => overLevel(at, cap);
    const cap = overAt(at.z) >= 0 ? at.z : findIncreasingRoot(overAt, at.z, 1);
    return Math.min(1, Math.max(2 * maximum(cap), normalSf(at.z)));
  }

  // One level has one cap, so a bound needs no search for it at each null.
  function over(p: number) {
    const cap = maximumInverseSf(maximum, p / 2);
    return (nullValue: number) => {
      const at = standardise(selected, nullValue);
      return Math.max(at.z > cap ? -p / 2 : overLevel(at, cap, p / 2), normalSf(at.z) - p);
    };
  }
  return Object.assign(curve, { over });
}

/**
 * The true value that would make the estimate the median, within the cap of level `alpha` on both
 * sides. It is at most the estimate. In a near tie it would sink to the cap, so it stops where the
 * maximum alone gives the hybrid a p-value of ½.
 */
export function hybridMedian(selected: Selected, maximum: MaximumSf, alpha: number): number {
  const cap = maximumInverseSf(maximum, alpha / 2);
  const distanceTo = (score: number) => studentScore(score, selected.df) * selected.se;
  const reach = distanceTo(cap);
  const overHalf = (shift: number) => {
    if (Math.abs(shift) === reach) return Math.sign(shift) / 2;
    const { z, low, high } = standardise(selected, selected.estimate + shift);
    return truncatedNormalSf(z, Math.max(low, -cap), Math.min(high, cap)) - 0.5;
  };
  const least = -distanceTo(maximumInverseSf(maximum, 1 / 4));
  return selected.estimate + Math.min(Math.max(findRoot(overHalf, -reach, reach), least), 0);
}
