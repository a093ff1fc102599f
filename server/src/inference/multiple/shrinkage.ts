import { findRoot } from '../../numeric/roots';
import { total } from '../../numeric/vectors';

export interface Shrinkage {
  readonly centre: number;
  /** For each estimate, the share of its distance from the centre that it keeps. */
  readonly kept: Float64Array;
  /** The standard deviation of the true values about the centre. */
  readonly spread: number;
}

/**
 * The positive-part James–Stein rule, toward `target` or else the mean. It takes the errors to be
 * independent, with the mean of `variances` for each.
 */
export function jamesStein(
  estimates: Float64Array,
  variances: Float64Array,
  target?: number,
): Shrinkage {
  const count = estimates.length;
  const centre = target ?? total(estimates) / count;
  const freedom = target === undefined ? count - 1 : count;
  const noise = total(variances) / count;
  const squares = total(estimates.map((estimate) => (estimate - centre) ** 2));
  const kept = squares > 0 ? Math.max(0, 1 - ((freedom - 2) * noise) / squares) : 0;
  return {
    centre,
    kept: estimates.map(() => kept),
    spread: Math.sqrt(Math.max(0, squares / freedom - noise)),
  };
}

/**
 * Posterior means under a normal prior, whose variance is fitted as Paule and Mandel do: so that
 * the standardised distances from the centre have a mean square of one. `variances` are positive.
 */
export function empiricalBayes(
  estimates: Float64Array,
  variances: Float64Array,
  target?: number,
): Shrinkage {
  const freedom = target === undefined ? estimates.length - 1 : estimates.length;
  function fit(priorVariance: number) {
    const weights = variances.map((variance) => 1 / (variance + priorVariance));
    const centre =
      target ?? total(weights.map((weight, j) => weight * estimates[j])) / total(weights);
    const misfit = total(weights.map((weight, j) => weight * (estimates[j] - centre) ** 2));
    return { centre, excess: misfit - freedom };
  }
  const atZero = fit(0);
  const ample = (2 * total(estimates.map((estimate) => (estimate - atZero.centre) ** 2))) / freedom;
  const priorVariance =
    atZero.excess > 0 ? findRoot((value) => fit(value).excess, 0, ample, ample * 1e-13) : 0;
  return {
    centre: fit(priorVariance).centre,
    kept: variances.map((variance) => priorVariance / (priorVariance + variance)),
    spread: Math.sqrt(priorVariance),
  };
}
