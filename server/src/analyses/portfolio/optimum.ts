import { achievedSharpe, sric, type Fit } from '../../inference/portfolio/achieved';
import {
  longOnlyWeights,
  marketOf,
  normConstrainedWeights,
  volatilityOf,
  withTargetCovariance,
} from '../../inference/portfolio/constrained-optima';
import {
  longOnlyPValue,
  optimalEstimates,
  optimalInterval,
  optimalPValue,
  type SharpeF,
} from '../../inference/portfolio/hotelling';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { combine, identity, sandwich } from '../../numeric/linear-algebra';
import { LEVEL, type Arguments } from '../parameters';
import { annualiser, type Dataset } from '../values';
import { linearOptimum, sharpeOf, type Fitted } from './fitted';
import { checkCount, checkSymmetric, refuse } from '../argument-checks';
import { basketsOf, DATA, HEDGE, RISK, WITHIN } from './inputs';

export const OPTIMAL_PARAMETERS = {
  data: {
    ...DATA,
    type: ['data', 'summary'],
    doc: "The assets' excess returns, or summary figures.",
  },
  assets: {
    type: 'integer',
    optional: true,
    atLeast: 1,
    atMost: 1e6,
    doc: "With an optimiser's Sharpe ratio from `summary`: how many assets it could hold.",
  },
  within: WITHIN,
  hedge: HEDGE,
  hedge_covariance: {
    type: 'numbers',
    optional: true,
    doc: 'The annual covariance wanted with each hedge, in place of zero. It needs `risk`.',
  },
  long_only: { type: 'boolean', optional: true, doc: 'Allows no negative weight.' },
  risk: RISK,
  l2: {
    type: 'number',
    optional: true,
    above: 0,
    doc: 'A bound on √(wᵀΓw), in place of `risk`. It needs `hurdle`.',
  },
  metric: { type: 'matrix', optional: true, doc: 'Γ for `l2`. The identity by default.' },
  hurdle: {
    type: 'number',
    optional: true,
    above: 0,
    doc: "An annual rate taken off the portfolio's return. It needs `risk` or `l2`.",
  },
  null: {
    type: 'number',
    default: 0,
    atLeast: 0,
    doc: 'The true optimum under the null.',
  },
  kurtosis_factor: {
    type: 'number',
    optional: true,
    atLeast: 1,
    doc: 'Kurtosis over three, for `expected` and the achieved interval. 1 by default.',
  },
  level: LEVEL,
} as const;

export type OptimalArguments = Arguments<typeof OPTIMAL_PARAMETERS>;
export type ReturnsArguments = OptimalArguments & { readonly data: Dataset };

/** Per period and before any hurdle. What a method cannot give is absent. */
export interface Solution {
  readonly method: string;
  readonly fit: Fit;
  readonly pValue?: number;
  readonly exact?: ReturnType<typeof exactInference>;
  readonly ridge?: number;
}

type Portfolio = Solution & { readonly weights: Float64Array };

export function solve(fitted: Fitted, args: ReturnsArguments): Portfolio {
  checkOptions(args);
  if (args.long_only) return longOnly(fitted, args);
  return args.l2 === undefined ? linear(fitted, args) : normConstrained(fitted, args, args.l2);
}

function checkOptions(args: ReturnsArguments): void {
  refuse(args, ['assets'], 'applies only to summary figures');
  if (args.l2 === undefined) refuse(args, ['metric'], 'applies only with l2');
  if (!args.hedge) refuse(args, ['hedge_covariance'], 'applies only with hedge');
  if (args.risk === undefined) refuse(args, ['hedge_covariance'], 'needs risk');
  if ((args.risk ?? args.l2) === undefined) refuse(args, ['hurdle'], 'needs risk or l2');
  if (args.long_only) refuse(args, ['hedge', 'l2', 'hurdle'], 'cannot be combined with long_only');
  if (args.l2 !== undefined) refuse(args, ['hedge', 'risk'], 'cannot be combined with l2');
  if (args.null > 0 && (args.long_only || args.l2 !== undefined || args.hedge_covariance)) {
    throw new InputError('There is no test of a null above zero under this constraint.', 'null');
  }
}

function scaledTo(fitted: Fitted, weights: Float64Array, args: ReturnsArguments): Float64Array {
  const volatility = volatilityOf(fitted.market, weights) * annualiser(args.data);
  const { risk } = args;
  return risk && volatility > 0 ? weights.map((weight) => (weight * risk) / volatility) : weights;
}

export function exactInference(test: SharpeF, level: number) {
  return { ...test, ...optimalInterval(test, level), ...optimalEstimates(test) };
}

function linear(fitted: Fitted, args: ReturnsArguments): Portfolio {
  const annual = annualiser(args.data);
  const hedge = args.hedge && basketsOf(args.data, args.hedge, 'hedge');
  const optimum = linearOptimum(fitted, hedge);
  const { observations } = fitted.sample;
  const free = optimum.test.df1;
  const fit = { sharpe: optimum.sharpe, observations, parameters: free, assets: free };
  if (hedge && args.hedge_covariance) return targeted(fitted, args, optimum.weights, fit);
  const drag = args.hurdle === undefined ? 0 : args.hurdle / args.risk!;
  return {
    method: hedge
      ? `Rao-Giri test, with ${counted(hedge.rows.length, 'hedge')}`
      : 'Hotelling’s test, with the non-central F',
    weights: scaledTo(fitted, optimum.weights, args),
    fit,
    pValue: optimalPValue(optimum.test, (args.null + drag) / annual),
    exact: exactInference(optimum.test, args.level),
  };
}

function targeted(
  fitted: Fitted,
  args: ReturnsArguments,
  hedged: Float64Array,
  fit: Fit,
): Portfolio {
  const annual = annualiser(args.data);
  const hedge = basketsOf(args.data, args.hedge!, 'hedge');
  checkCount(args.hedge_covariance!, hedge.rows.length, 'hedge', 'hedge_covariance');
  const targets = args.hedge_covariance!.map((covariance) => covariance / annual ** 2);
  const weights = withTargetCovariance(fitted.market, hedged, hedge, targets, args.risk! / annual);
  return {
    method: 'Optimum with given covariances to the hedges',
    weights,
    fit: { ...fit, sharpe: sharpeOf(fitted.market, weights) },
  };
}

function longOnly(fitted: Fitted, args: ReturnsArguments): Portfolio {
  const { market, within, sample } = fitted;
  const amounts = longOnlyWeights(marketOf(market, within));
  const total = amounts.reduce((sum, amount) => sum + amount);
  const shares = amounts.map((amount) => (total > 0 ? amount / total : 0));
  const weights = combine(within.rows, shares);
  const sharpe = sharpeOf(market, weights);
  const held = amounts.filter((amount) => amount > 0).length;
  return {
    method: 'Long-only optimum, with a conservative test',
    weights: scaledTo(fitted, weights, args),
    // By Stein's lemma, only the assets that are held count.
    fit: { sharpe, observations: sample.observations, parameters: held, assets: held },
    pValue: longOnlyPValue({ sharpe, assets: amounts.length }, sample.observations),
  };
}

function normConstrained(fitted: Fitted, args: ReturnsArguments, limit: number): Portfolio {
  const { market, within, sample } = fitted;
  if (args.hurdle === undefined) {
    throw new InputError(
      'l2 needs a hurdle. Without one the Sharpe ratio does not depend on the size of the weights, so a bound on their size changes nothing.',
      'l2',
    );
  }
  if (args.metric) checkSymmetric(args.metric, market.means.length, 'metric');
  const optimum = normConstrainedWeights(marketOf(market, within), {
    metric: sandwich(within.rows, args.metric ?? identity(market.means.length)),
    limit,
    hurdle: args.hurdle / annualiser(args.data) ** 2,
  });
  const weights = combine(within.rows, optimum.weights);
  const { parameters, assets, ridge } = optimum;
  const sharpe = sharpeOf(market, weights);
  return {
    method: 'Optimum under an ℓ2 bound on the weights',
    weights,
    fit: { sharpe, observations: sample.observations, parameters, assets },
    ridge,
  };
}

/** What the fitted weights are worth, per period. The interval needs the exact theory's conditions. */
export function outlookOf({ fit, exact }: Solution, { level, kurtosis_factor }: OptimalArguments) {
  if (!(fit.sharpe > 0)) return { expected: Math.min(0, fit.sharpe) };
  const { centre, lower, upper } = achievedSharpe(fit, level, kurtosis_factor);
  return {
    expected: Math.max(0, Math.min(centre, fit.sharpe)),
    sric: sric(fit),
    // The expansion divides by the sample ratio. Wholly below zero, it has broken down.
    achieved: exact && upper > 0 ? { lower, upper } : undefined,
  };
}
