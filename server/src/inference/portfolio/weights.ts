import { checkpoint } from '../../base/cancellation';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import {
  apply,
  cholesky,
  choleskyOr,
  combine,
  identity,
  matrixOf,
  multiply,
  sandwich,
  type Vector,
} from '../../numeric/linear-algebra';
import { dot } from '../../numeric/vectors';
import { scaled, term, type WithGradient, type Gradient } from './gradient';
import { joined, Regression, type Baskets, type Moments } from './sample';

/** The Markowitz coefficient W, under any constraints. With the constant alone it is the portfolio. */
export interface Coefficient {
  /** The assets' weights on each feature. */
  readonly weights: readonly Float64Array[];
  /** Of aᵀ·weights[k], for each feature k. */
  gradients(a: Vector): Gradient[];
}

export interface Constraints {
  /** The portfolio is a combination of these. */
  readonly within: Baskets;
  /** It is uncorrelated with these, which need not be among the baskets. */
  readonly hedge?: Baskets;
}

/** Solves Σw + ΣGᵀλ = b on the baskets, with GΣw = 0. Gives w and Gᵀλ. */
function constrainedSolver(covariance: readonly Float64Array[], { within, hedge }: Constraints) {
  const baskets = cholesky(sandwich(within.rows, covariance), within.names);
  const free = (b: Vector) => combine(within.rows, baskets.solve(apply(within.rows, b)));
  if (!hedge) return (b: Vector) => ({ portfolio: free(b), offset: null });

  if (hedge.rows.length >= within.rows.length) {
    throw new InputError(
      `Nothing is left to hold after ${counted(hedge.rows.length, 'hedge')} on ${counted(within.rows.length, 'asset')}.`,
      'hedge',
    );
  }
  const exposures = multiply(hedge.rows, covariance);
  const replicas = exposures.map(free);
  const hedges = choleskyOr(
    matrixOf(replicas.length, replicas.length, (i, j) => dot(exposures[i], replicas[j])),
    ({ column }) =>
      new InputError(
        `The hedge against ${hedge.names[column]} constrains nothing that the others do not.`,
        'hedge',
      ),
  );
  return (b: Vector) => {
    const multipliers = hedges.solve(apply(replicas, b));
    const sold = combine(replicas, multipliers);
    return {
      portfolio: free(b).map((weight, j) => weight - sold[j]),
      offset: combine(hedge.rows, multipliers),
    };
  };
}

/**
 * Pav, "Asymptotic Distribution of the Markowitz Portfolio", Theorems 2.5, 4.4, 4.8, 4.12 and 4.15.
 * Differentiating the first-order conditions gives them all, and hedges outside the subspace too.
 */
export function markowitzCoefficient(moments: Moments, constraints: Constraints): Coefficient {
  const regression = new Regression(moments);
  const solve = constrainedSolver(regression.covariance, constraints);
  const units = identity(moments.features);
  const solutions = regression.slopes.map((slope, k) => {
    const { portfolio, offset } = solve(slope);
    const held = regression.residualDirection(portfolio);
    const exposed = offset ? regression.residualDirection(offset) : null;
    const surprise = regression
      .slopeDirection(units[k])
      .map((entry, i) => entry - held[i] - (exposed?.[i] ?? 0));
    return { portfolio, held, surprise };
  });
  return {
    weights: solutions.map(({ portfolio }) => portfolio),
    gradients(a) {
      const { portfolio, offset } = solve(a);
      const response = regression.residualDirection(portfolio);
      const hedged = offset && regression.residualDirection(offset);
      return solutions.map(({ held, surprise }) =>
        hedged ? [term(response, surprise), term(hedged, held, -1)] : [term(response, surprise)],
      );
    },
  };
}

export interface Performance {
  /** The in-sample mean of the portfolio's conditional variance. */
  readonly variance: WithGradient;
  /** Its mean return over its volatility. With features, the root of the Hotelling-Lawley trace. */
  readonly sharpe: WithGradient;
}

/** A squared Sharpe ratio below this is rounding. */
const NO_SIGNAL = 1e-24;

export function performanceOf(coefficient: Coefficient, moments: Moments): Performance {
  const regression = new Regression(moments);
  const { weights } = coefficient;
  const noAssets = new Float64Array(weights[0].length);
  const featureUnits = identity(moments.features).map((unit) => joined(unit, noAssets));
  const crossMoments = multiply(regression.gamma, regression.slopes);
  const mixed = multiply(regression.gamma, weights);

  let [mean, variance] = [0, 0];
  const [meanGradient, varianceGradient]: Gradient[][] = [[], []];
  weights.forEach((portfolio, k) => {
    const risks = apply(regression.covariance, mixed[k]);
    const own = apply(regression.covariance, portfolio);
    mean += dot(portfolio, crossMoments[k]);
    variance += dot(portfolio, risks);
    meanGradient.push(coefficient.gradients(crossMoments[k])[k], [
      term(joined(new Float64Array(moments.features), portfolio), featureUnits[k]),
    ]);
    varianceGradient.push(
      scaled(coefficient.gradients(risks)[k], 2),
      [term(regression.residualDirection(portfolio), regression.residualDirection(mixed[k]))],
      weights.map((other, l) => term(featureUnits[k], featureUnits[l], dot(own, other))),
    );
  });
  if (!(variance > NO_SIGNAL)) {
    throw new InputError(
      'Every portfolio allowed has a mean return of zero, so none is best. Was the mean taken off the returns?',
    );
  }
  const volatility = Math.sqrt(variance);
  return {
    variance: { value: variance, gradient: varianceGradient.flat() },
    sharpe: {
      value: mean / volatility,
      gradient: [
        ...scaled(meanGradient.flat(), 1 / volatility),
        ...scaled(varianceGradient.flat(), -mean / (2 * variance * volatility)),
      ],
    },
  };
}

/** Corollary 2.7: the weight of a portfolio with this variance, after scaling to volatility `risk`. */
export function scaledToRisk(
  weight: WithGradient,
  variance: WithGradient,
  risk: number,
): WithGradient {
  const factor = risk / Math.sqrt(variance.value);
  return {
    value: factor * weight.value,
    gradient: [
      ...scaled(weight.gradient, factor),
      ...scaled(variance.gradient, (-factor * weight.value) / (2 * variance.value)),
    ],
  };
}

/** aᵀ·W for each row a of `readouts`, feature by feature. */
export function readCoefficient(
  coefficient: Coefficient,
  readouts: readonly Vector[],
): WithGradient[] {
  const gradients = readouts.map((a) => {
    checkpoint();
    return coefficient.gradients(a);
  });
  return coefficient.weights.flatMap((portfolio, k) =>
    readouts.map((a, j) => ({ value: dot(a, portfolio), gradient: gradients[j][k] })),
  );
}
