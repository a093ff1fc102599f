import { hotellingPower, hotellingSampleSize } from '../../inference/portfolio/hotelling';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { describeSpan, NOTES, perPeriod } from '../wording';
import { annualiser } from '../values';
import { OPTIMAL_PARAMETERS } from './optimum';
import { PLAN_PARAMETERS, planOf } from './plan';
import { FIELDS, INDEPENDENT_NORMAL } from './wording';

/** A smaller gap to the null needs so long a history that the F distribution loses its accuracy. */
const SMALLEST_GAP = 1e-4;

export const optimalPower = defineAnalysis({
  name: 'optimal_power',
  topic: 'portfolio',
  question: 'How much history does it take to show that some portfolio is good?',
  documentation:
    'The power and sample size of the test in `optimal`. Each further asset adds noise.',
  source: `${NOTES}.`,
  example: 'show optimal_power(sharpe: 1, assets: 5, years: 10)',
  parameters: {
    ...PLAN_PARAMETERS,
    sharpe: {
      type: 'number',
      above: 0,
      atMost: 1000,
      doc: 'The true optimal annual Sharpe ratio.',
    },
    power: {
      type: 'number',
      default: 0.8,
      above: 0,
      below: 1,
      doc: 'The power to plan for.',
    },
    null: OPTIMAL_PARAMETERS.null,
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    power: 'Chance of detecting it',
    years_needed: 'Years needed',
    observations_needed: 'Returns needed',
  },
  fields: {
    power: 'The power of the given history, or null.',
    observations_needed: 'The length that gives the planned power, not rounded.',
    years_needed: 'The length that gives the planned power, not rounded.',
    ...FIELDS,
    observations: 'The given history in periods, or null.',
  },
  run(args) {
    const plan = planOf(args);
    const { assets, observations, periodsPerYear } = plan;
    const annual = annualiser(plan);
    const [sharpe, nullSharpe] = [args.sharpe / annual, args.null / annual];
    if (sharpe - nullSharpe < SMALLEST_GAP) {
      throw new InputError(
        `sharpe must be above the null by at least ${Number((SMALLEST_GAP * annual).toPrecision(2))}.`,
        'sharpe',
      );
    }
    const design = { sharpe, nullSharpe, assets, alpha: 1 - args.level };
    const needed = hotellingSampleSize(design, args.power);
    const power = observations === null ? null : hotellingPower(design, observations);
    const given =
      power === null
        ? ''
        : ` With ${describeSpan(observations!, periodsPerYear)} the chance is ${formatPercent(power, 0)}.`;
    return {
      conclusion: `It takes ${describeSpan(needed, periodsPerYear)} to detect a true optimum of ${formatFixed(args.sharpe)}${perPeriod(plan)} among ${counted(assets, 'asset')} ${formatPercent(args.power)} of the time.${given}`,
      method: 'Power of Hotelling’s test, with the non-central F',
      assumptions: [INDEPENDENT_NORMAL],
      cautions: plan.cautions,
      power,
      observations_needed: needed,
      years_needed: periodsPerYear === null ? null : needed / periodsPerYear,
      assets,
      level: args.level,
      observations,
      periods_per_year: periodsPerYear,
    };
  },
});
