import {
  chanceOfLoss,
  haircutQuantile,
  haircutRulesOfThumb,
} from '../../inference/portfolio/achieved';
import { optimalEstimates } from '../../inference/portfolio/hotelling';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { describeSpan, NOTES, perPeriod } from '../wording';
import { annualiser, type Dataset } from '../values';
import { fit, linearOptimum } from './fitted';
import { PLAN_PARAMETERS, planOf } from './plan';
import { crowdingCautions, FIELDS, INDEPENDENT_NORMAL } from './wording';

const PROBABILITIES = [0.05, 0.25, 0.5, 0.75, 0.95];

export const haircut = defineAnalysis({
  name: 'haircut',
  topic: 'portfolio',
  question: 'How much of the best Sharpe ratio will estimation error cost?',
  documentation:
    'The haircut is the share of the true optimum that is lost by holding fitted weights. ' +
    'Use it to plan how many assets a history can bear. It ignores most error in the ' +
    'covariance, so the truth is somewhat larger.',
  source: `${NOTES}.`,
  example: 'show haircut(sharpe: 1.2, assets: 6, years: 4)',
  parameters: {
    ...PLAN_PARAMETERS,
    sharpe: {
      type: 'number',
      optional: true,
      above: 0,
      atMost: 1000,
      doc: 'The true optimum. With data, its `krs` estimate by default.',
    },
    method: {
      type: 'string',
      choices: ['t', 'adjusted'],
      default: 't',
      doc: '`"adjusted"` adds a small fitted allowance for error in the covariance.',
    },
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    median: { label: 'Typical haircut', as: 'percent' },
    lower: { label: 'Haircut', as: 'percent' },
    achieved: 'Typical Sharpe ratio left',
    chance_of_loss: 'Chance of a loss',
  },
  fields: {
    median: 'The median haircut. Above 1, the portfolio loses money.',
    lower: 'The range that holds it with probability `level`.',
    upper: 'The range that holds it with probability `level`.',
    achieved: "The fitted portfolio's median Sharpe ratio.",
    chance_of_loss: 'The chance that its mean is negative.',
    rows: 'Quantiles: `probability`, `haircut` and `achieved`.',
    rule_of_thumb: "Closed forms for the haircut's `median`, `mean` and `sd`.",
    sharpe: 'The true optimum that was assumed.',
    ...FIELDS,
  },
  run(args) {
    const plan = planOf(args);
    const { assets, observations } = plan;
    if (observations === null) throw new InputError('Give years or observations.', 'years');
    if (assets < 2) throw new InputError('A haircut needs at least 2 assets.', 'assets');
    const annual = annualiser(plan);
    const sharpe = args.sharpe ?? estimatedOptimum(args.data) * annual;
    const design = { sharpe: sharpe / annual, assets, observations };
    const quantile = (p: number) => haircutQuantile(design, p, args.method === 'adjusted');
    const [median, lower, upper] = [0.5, (1 - args.level) / 2, (1 + args.level) / 2].map(quantile);
    const achieved = sharpe * (1 - median);
    const percent = (fraction: number) => formatPercent(fraction, 0);
    return {
      conclusion: `Fitting ${counted(assets, 'asset')} to ${describeSpan(observations, plan.periodsPerYear)} typically loses ${percent(median)} of a true optimum of ${formatFixed(sharpe)}${perPeriod(plan)}, which leaves ${formatFixed(achieved)}. In ${formatPercent(args.level)} of samples the loss is from ${percent(lower)} to ${percent(upper)}.`,
      method: `Non-central t approximation${args.method === 'adjusted' ? ', adjusted' : ''}`,
      assumptions: [INDEPENDENT_NORMAL, 'The true optimal Sharpe ratio is as stated.'],
      cautions: [
        ...plan.cautions,
        ...(args.sharpe === undefined
          ? [
              'The true optimum was estimated from the same data, so this is no interval for the portfolio fitted to it. Use optimal for that.',
            ]
          : []),
        ...crowdingCautions(
          observations,
          assets,
          `error in the covariance takes about a further ${percent(1 - Math.sqrt(1 - assets / observations))} of what is left`,
        ),
      ],
      median,
      lower,
      upper,
      achieved,
      chance_of_loss: chanceOfLoss(design),
      rows: PROBABILITIES.map((probability) => {
        const haircut = quantile(probability);
        return { probability, haircut, achieved: sharpe * (1 - haircut) };
      }),
      rule_of_thumb: haircutRulesOfThumb(design),
      sharpe,
      assets,
      level: args.level,
      observations,
      periods_per_year: plan.periodsPerYear,
    };
  },
});

function estimatedOptimum(data: Dataset | undefined): number {
  if (!data) throw new InputError('Give the true optimal Sharpe ratio, or data.', 'sharpe');
  return optimalEstimates(linearOptimum(fit(data)).test).krs;
}
