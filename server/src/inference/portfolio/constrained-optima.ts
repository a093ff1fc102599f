import { InputError } from '../../base/errors';
import {
  apply,
  choleskyOr,
  combine,
  identity,
  multiply,
  sandwich,
  solveUpper,
  symmetricEigen,
  transpose,
  type Matrix,
  type Vector,
} from '../../numeric/linear-algebra';
import { dot, total } from '../../numeric/vectors';
import { minimiseNonNegative } from '../../numeric/quadratic-program';
import { findIncreasingRoot } from '../../numeric/roots';
import type { Baskets } from './sample';

/** The optima of section 3 of "Notes on the Sharpe ratio" that are not linear in the means. */
export interface Market {
  readonly means: Float64Array;
  readonly covariance: Matrix;
}

export function volatilityOf({ covariance }: Market, weights: Vector): number {
  return Math.sqrt(dot(weights, apply(covariance, weights)));
}

/** The baskets, as the assets of a market of their own. */
export function marketOf({ means, covariance }: Market, { rows }: Baskets): Market {
  return { means: apply(rows, means), covariance: sandwich(rows, covariance) };
}

/** The best weights that are never negative, in the scale of Σ⁻¹μ. All zero if no mean is positive. */
export function longOnlyWeights({ means, covariance }: Market): Float64Array {
  return minimiseNonNegative(covariance, means);
}

/**
 * Eq 39: the best weights of volatility `risk` whose covariance with each hedge is its target.
 * `hedged` is the optimum for targets of zero, in any scale.
 */
export function withTargetCovariance(
  market: Market,
  hedged: Float64Array,
  hedge: Baskets,
  targets: Vector,
  risk: number,
): Float64Array {
  const amounts = choleskyOr(
    marketOf(market, hedge).covariance,
    ({ column }) => new InputError(`${hedge.names[column]} repeats the other hedges.`, 'hedge'),
  ).solve(targets);
  const spare = risk ** 2 - dot(amounts, targets);
  if (spare < 0) {
    throw new InputError(
      'Those covariances take more risk than the budget allows.',
      'hedge_covariance',
    );
  }
  const volatility = volatilityOf(market, hedged);
  const factor = volatility > 0 ? Math.sqrt(spare) / volatility : 0;
  return combine(hedge.rows, amounts).map((weight, j) => weight + factor * hedged[j]);
}

export interface NormConstraint {
  /** Γ, positive definite. */
  readonly metric: Matrix;
  /** R, the bound on √(wᵀΓw). */
  readonly limit: number;
  /** r₀, which is positive: without it the Sharpe ratio ignores scale, and so the bound. */
  readonly hurdle: number;
}

export interface RidgeOptimum {
  readonly weights: Float64Array;
  /** γ: the weights are proportional to (Σ + γΓ)⁻¹μ. */
  readonly ridge: number;
  /** Stein's degrees of freedom at this γ, in the means and in the covariance. Both are p at zero. */
  readonly parameters: number;
  readonly assets: number;
}

/** Eq 43: maximises (wᵀμ − r₀) / √(wᵀΣw) subject to wᵀΓw ≤ R². */
export function normConstrainedWeights(market: Market, constraint: NormConstraint): RidgeOptimum {
  const { lower } = choleskyOr(
    constraint.metric,
    () => new InputError('The metric must be positive definite.', 'metric'),
  );
  const inverseRows = identity(lower.length).map((unit) => solveUpper(lower, unit));
  const { values, vectors } = symmetricEigen(sandwich(inverseRows, market.covariance));
  const basis = multiply(vectors, inverseRows);
  const means = apply(basis, market.means);
  const drag = constraint.hurdle / constraint.limit;
  if (!(Math.sqrt(dot(means, means)) > drag * (1 + 1e-9))) {
    throw new InputError('No portfolio within the limit earns more than the hurdle.', 'hurdle');
  }
  // The first-order condition of eq 46 is γ·‖(Λ + γ)⁻¹m‖ = r₀/R, whose left side rises with γ.
  const direction = (ridge: number) => means.map((mean, i) => mean / (values[i] + ridge));
  const length = (vector: Vector) => Math.sqrt(dot(vector, vector));
  const gap = (logRidge: number) =>
    logRidge + Math.log(length(direction(Math.exp(logRidge))) / drag);
  const ridge = Math.exp(findIncreasingRoot(gap, Math.log(drag / length(direction(0))), 1));

  const best = direction(ridge);
  const kept = values.map((value) => value / (value + ridge));
  const risks = best.map((weight, i) => values[i] * weight ** 2);
  return {
    weights: apply(transpose(basis), best).map((w) => (w * constraint.limit) / length(best)),
    ridge,
    parameters:
      1 + ((total(kept) - dot(kept, risks) / total(risks)) * dot(best, means)) / total(risks),
    assets: total(kept),
  };
}
