import { volatilityOf } from '../../inference/portfolio/constrained-optima';
import { formatFixed, formatPValue } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { describeInterval, describeTest, NOTES, perPeriod, unitCautions } from '../wording';
import { annualiser, Summary } from '../values';
import { fit, returnsOf } from './fitted';
import { keyed } from '../../base/collections';
import { basketsOf } from './inputs';
import {
  OPTIMAL_PARAMETERS,
  outlookOf,
  solve,
  type OptimalArguments,
  type ReturnsArguments,
} from './optimum';
import { solveFigures } from './optimum-of-figures';
import {
  autocorrelationCautions,
  CHOSEN_IN_ADVANCE,
  FIELDS,
  FREE_SHORTS,
  INDEPENDENT_NORMAL,
  MARKOWITZ_PAPER,
} from './wording';

/** The achieved interval holds its level once this much of the in-sample ratio survives. */
const RELIABLE_SURVIVAL = 0.75;

export const optimal = defineAnalysis({
  name: 'optimal',
  topic: 'portfolio',
  question: 'How good is the best portfolio, and what should I expect of it?',
  documentation:
    'Noise inflates what an optimiser finds in sample, so plan with `expected`. The true ' +
    'optimum is what someone who knew the true means could earn. Fields that a constraint ' +
    'leaves unknown are null.',
  source: `${NOTES}; ${MARKOWITZ_PAPER}.`,
  example:
    'show optimal(load("results/assets.csv"))\n' +
    'show optimal(summary(sharpe: 1.8, observations: 1008, periods_per_year: 252), assets: ' +
    '10)',
  parameters: OPTIMAL_PARAMETERS,
  returns: 'result',
  highlights: {
    sharpe: 'Sharpe ratio in sample',
    expected: 'To expect out of sample',
    lower: 'True optimum',
    p_value: 'p-value',
  },
  fields: {
    sharpe: 'The best annual Sharpe ratio in sample.',
    expected: 'The Sharpe ratio to expect of the fitted weights out of sample.',
    p_value: 'Tests that the true optimum is above `null`.',
    lower: 'An exact interval for the true optimum.',
    upper: 'An exact interval for the true optimum.',
    mle: 'The most likely true optimum.',
    krs: 'Its Kubokawa-Robert-Saleh estimate.',
    unbiased_squared: 'An unbiased estimate of its square, before any hurdle.',
    sric: 'Like `expected`, but taking the covariance as known.',
    achieved_lower: "An approximate interval for the fitted weights' true Sharpe ratio.",
    achieved_upper: "An approximate interval for the fitted weights' true Sharpe ratio.",
    statistic: 'The F statistic.',
    df: 'Its two degrees of freedom.',
    t_squared: "Hotelling's T².",
    weights: 'By name: Σ⁻¹μ, unless `risk` or `l2` sets the scale. Long-only weights sum to one.',
    ridge: 'With `l2`: the γ of weights proportional to (Σ + γΓ)⁻¹μ, per period.',
    ...FIELDS,
  },
  run(args) {
    const { data } = args;
    const { solution, weights, assets, drag, cautions } =
      data instanceof Summary ? fromFigures(data, args) : fromReturns({ ...args, data });
    const { exact } = solution;
    const { observations } = solution.fit;
    const outlook = outlookOf(solution, args);

    const annual = annualiser(data);
    const shown = (sharpe: number) => sharpe * annual - drag;
    const ifAny = (sharpe: number | undefined) => (sharpe === undefined ? null : shown(sharpe));
    // The fit understates its own volatility, so out of sample the hurdle weighs less.
    const relief = (drag * solution.fit.assets) / observations;
    const later = (sharpe: number) => shown(sharpe) + relief;
    const figures = {
      sharpe: shown(solution.fit.sharpe),
      expected: later(outlook.expected),
      p_value: solution.pValue ?? null,
      lower: ifAny(exact?.lower),
      upper: ifAny(exact?.upper),
    };
    const isWeak = exact && outlook.expected < RELIABLE_SURVIVAL * solution.fit.sharpe;
    return {
      conclusion:
        weights === null || Object.values(weights).some((weight) => weight !== 0)
          ? conclusionOf(figures, args)
          : 'No portfolio allowed has a positive mean return in this sample, so the best holds nothing.',
      method: solution.method,
      assumptions: [
        INDEPENDENT_NORMAL,
        CHOSEN_IN_ADVANCE,
        ...(args.long_only ? [] : [FREE_SHORTS]),
      ],
      cautions: [
        ...cautions,
        ...(isWeak
          ? [
              `The signal is weak beside the noise of the fit, so ${outlook.achieved ? 'the interval for the result out of sample is too narrow' : 'no interval is given for the result out of sample'}.`,
            ]
          : []),
      ],
      ...figures,
      mle: ifAny(exact?.mle),
      krs: ifAny(exact?.krs),
      unbiased_squared: exact ? exact.unbiasedSquared * annual ** 2 : null,
      sric: ifAny(outlook.sric),
      achieved_lower: outlook.achieved ? later(outlook.achieved.lower) : null,
      achieved_upper: outlook.achieved ? later(outlook.achieved.upper) : null,
      statistic: exact?.statistic ?? null,
      df: exact ? [exact.df1, exact.df2] : null,
      t_squared: observations * solution.fit.sharpe ** 2,
      weights,
      ridge: solution.ridge ?? null,
      assets,
      level: args.level,
      observations,
      periods_per_year: data.periodsPerYear,
    };
  },
});

function fromReturns(args: ReturnsArguments) {
  const { data, hurdle } = args;
  const fitted = fit(data, args.within && basketsOf(data, args.within, 'within'));
  const solution = solve(fitted, args);
  const { weights } = solution;
  const volatility = volatilityOf(fitted.market, weights) * annualiser(data);
  return {
    solution,
    weights: keyed(data.names, weights),
    assets: fitted.within.rows.length,
    drag: hurdle === undefined ? 0 : hurdle / (args.risk ?? volatility),
    cautions: [...fitted.cautions, ...autocorrelationCautions(fitted, returnsOf(fitted, weights))],
  };
}

function fromFigures(data: Summary, args: OptimalArguments) {
  const solution = solveFigures(data, args);
  const cautions = [
    ...unitCautions(data),
    ...(data.names.length > 1
      ? [
          'Every pair is taken to have the given correlation in the sample, so the test is only approximate.',
        ]
      : []),
  ];
  return { solution, weights: null, assets: solution.fit.assets, drag: 0, cautions };
}

interface Figures {
  readonly sharpe: number;
  readonly expected: number;
  readonly p_value: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
}

function conclusionOf(figures: Figures, args: OptimalArguments): string {
  const { sharpe, expected, p_value, lower, upper } = figures;
  const outlook = `Expect a Sharpe ratio of about ${formatFixed(expected)}${perPeriod(args.data)}${args.hurdle === undefined ? '' : ' after the hurdle'} from the best portfolio, which shows ${formatFixed(sharpe)} in sample.`;
  if (p_value === null) return outlook;
  const verdict = describeTest(p_value < 1 - args.level, 'greater', args.null);
  const interval =
    lower === null || upper === null ? '' : `; ${describeInterval(args.level, lower, upper)}`;
  return `${outlook} The true optimum ${verdict} (${args.long_only ? 'conservative ' : ''}${formatPValue(p_value)}${interval}).`;
}
