import { formatFixed, formatPercent } from '../../base/format';
import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import { usableMoments } from '../../inference/errors/moments';
import { momentErrors } from '../../inference/single/moment-errors';
import { criticalValue } from '../../inference/single/sampling';
import { defineAnalysis } from '../analysis';
import { ERRORS, LAG, LEVEL } from '../parameters';
import { annualiser } from '../values';
import { cautionsFor, FIELDS, NAMED_IN_ADVANCE, perPeriod } from '../wording';

/** A shorter record may hold too few calm and stormy spells to show how much volatility varies. */
const ENOUGH_FOR_VOLATILITY = 1000;

const SHORT_FOR_VOLATILITY =
  'The record is short. If its volatility comes in spells, the interval for the volatility is too narrow.';

export const moments = defineAnalysis({
  name: 'moments',
  topic: 'single',
  question: 'How sure are the mean return and the volatility?',
  documentation:
    'The two parts of a Sharpe ratio. The mean is the plain average, not the compound return.',
  source: 'Frahm, "An Intersection–Union Test for the Sharpe Ratio"',
  example: 'show moments(load("results/assets.csv")["carry"])',
  parameters: {
    data: {
      type: 'series',
      positional: true,
      namedInAdvance: true,
      doc: 'One strategy.',
    },
    errors: ERRORS,
    lag: LAG,
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    mean: { label: 'Mean return', as: 'amount' },
    mean_se: { label: 'Its standard error', as: 'amount' },
    volatility: { label: 'Volatility', as: 'amount' },
    volatility_se: { label: 'Its standard error', as: 'amount' },
  },
  fields: {
    name: FIELDS.name,
    mean: 'The annual mean return.',
    mean_se: 'The standard error.',
    mean_lower: 'The two-sided interval.',
    mean_upper: 'The two-sided interval.',
    mean_variance_ratio: 'The sampling variance, over that of independent returns.',
    volatility: 'The annual standard deviation.',
    volatility_se: 'The standard error.',
    volatility_lower: 'The two-sided interval.',
    volatility_upper: 'The two-sided interval.',
    volatility_variance_ratio: 'The sampling variance, over that of independent returns.',
    in_money: 'Whether figures are sums of money, not fractions.',
    level: FIELDS.level,
    errors: FIELDS.errors,
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data, errors, lag, level }) {
    const [{ name, values }] = data.series;
    const { count } = usableMoments(values, name);
    const observed = values.filter((value) => !Number.isNaN(value));
    const { mean, sd } = momentErrors(observed, { errors, lag }, name);
    const root = annualiser(data);
    const tail = (1 - level) / 2;
    const reach = criticalValue(tail, mean.df) * mean.se;
    const factor = Math.exp((criticalValue(tail, sd.df) * sd.se) / sd.estimate);
    const figures = {
      mean: mean.estimate * root ** 2,
      mean_se: mean.se * root ** 2,
      mean_lower: (mean.estimate - reach) * root ** 2,
      mean_upper: (mean.estimate + reach) * root ** 2,
      mean_variance_ratio: mean.varianceRatio,
      volatility: sd.estimate * root,
      volatility_se: sd.se * root,
      volatility_lower: (sd.estimate / factor) * root,
      volatility_upper: sd.estimate * factor * root,
      volatility_variance_ratio: sd.varianceRatio,
    };
    const inMoney = data.kind === 'pnl';
    const shown = (value: number) => (inMoney ? formatFixed(value) : formatPercent(value, 2));
    return {
      conclusion: `${name} has a mean of ${shown(figures.mean)} ± ${shown(figures.mean_se)} and a volatility of ${shown(figures.volatility)} ± ${shown(figures.volatility_se)}${perPeriod(data) || ' a year'}.`,
      name,
      ...figures,
      in_money: inMoney,
      level,
      errors,
      observations: count,
      periods_per_year: data.periodsPerYear,
      method: `Delta method with ${errors} errors`,
      assumptions: [ERROR_ASSUMPTIONS[errors], NAMED_IN_ADVANCE],
      cautions: [
        ...cautionsFor(data, count),
        ...(count < ENOUGH_FOR_VOLATILITY ? [SHORT_FOR_VOLATILITY] : []),
      ],
    };
  },
});
