import { TRADING_DAYS } from '../../base/time';
import {
  drawdownAt,
  drawdownChance,
  lossBound,
  sharpeToAvoid,
} from '../../inference/single/drawdown';
import { asPValue } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { formatFixed, formatPercent, formatProbability } from '../../base/format';
import { normalSf } from '../../numeric/normal';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { annualiser } from '../values';
import { recordOf } from './drawdown-record';
import { PERIODS, periodsIn, YEARS, yearsIn } from './span';
import { describeSpan, FIELDS, NOTES, perPeriod } from '../wording';

const USUAL_CHANCE = 0.01;

/** Turns a fall in summed gains into the loss that a user reads, and back. */
interface Units {
  lossOf(depth: number): number;
  depthOf(loss: number): number;
  format(loss: number): string;
}

const SHARE_OF_PEAK: Units = {
  lossOf: (depth) => 0 - Math.expm1(-depth),
  depthOf(loss) {
    if (loss < 1) return -Math.log1p(-loss);
    throw new InputError('The knockout is a share of the peak value, such as 20%.', 'knockout');
  },
  format: (loss) => formatPercent(loss, 1),
};

const MONEY: Units = { lossOf: (depth) => depth, depthOf: (loss) => loss, format: formatFixed };

/** Normal gains over a span, per period. */
interface Model {
  readonly sharpe: number;
  readonly volatility: number;
  readonly periods: number;
}

/** Equation 67: the funds whose chance of a knockout is acceptable. */
function knockoutFigures(model: Model, depth: number, chance: number, scale: number) {
  const { sharpe, volatility, periods } = model;
  const risk = asPValue(drawdownChance(depth / volatility, sharpe, periods));
  return {
    knockout_chance: risk,
    acceptable: risk <= chance,
    max_volatility: (depth / drawdownAt(chance, sharpe, periods)) * scale,
    min_sharpe: sharpeToAvoid(depth / volatility, chance, periods) * scale,
  };
}

const NO_KNOCKOUT = {
  knockout_chance: null,
  acceptable: null,
  max_volatility: null,
  min_sharpe: null,
};
const NO_EPISODE = { peak: null, trough: null, recovery: null, periods_under_water: null };

function required(value: number | undefined, parameter: string): number {
  if (value !== undefined) return value;
  throw new InputError(`Give the returns of a strategy, or else ${parameter}.`);
}

export const drawdown = defineAnalysis({
  name: 'drawdown',
  topic: 'single',
  question: 'How deep a drawdown should I expect?',
  documentation:
    'Compares the worst drawdown with those that independent normal log returns would have. ' +
    'Drawdowns are shares of the peak, or sums of money. The model takes the Sharpe ratio as ' +
    'known, so also try a lower bound from `best`. Subtract half the volatility from that ' +
    'first, since the model uses log returns.',
  source: NOTES,
  example: 'show drawdown(sharpe: 1, volatility: 15%, years: 1, knockout: 25%)',
  parameters: {
    data: {
      type: 'series',
      positional: true,
      optional: true,
      doc: 'One strategy. Without it, give `sharpe` and `volatility`; the observed figures are then null.',
    },
    sharpe: {
      type: 'number',
      optional: true,
      atLeast: -1000,
      atMost: 1000,
      doc: 'The true annual figure, of log returns. By default that of the data.',
    },
    volatility: {
      type: 'number',
      optional: true,
      above: 0,
      doc: 'The true annual figure, of log returns. By default that of the data.',
    },
    years: {
      ...YEARS,
      doc: "The span to look ahead. By default the data's length, or one year.",
    },
    periods: PERIODS,
    knockout: {
      type: 'number',
      optional: true,
      above: 0,
      doc: 'A drawdown that must be avoided. `knockout_chance`, `acceptable` and the two limits need it.',
    },
    chance: {
      type: 'number',
      optional: true,
      atLeast: 1e-9,
      below: 1,
      doc: 'The acceptable chance of the knockout: 1% by default.',
    },
    periods_per_year: {
      type: 'number',
      optional: true,
      above: 0,
      doc: `Without data, how often a year the value is marked: ${TRADING_DAYS} by default.`,
    },
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    observed: { label: 'Worst drawdown seen', as: 'amount' },
    median: { label: 'Typical worst drawdown', as: 'amount' },
    upper: { label: 'With bad luck', as: 'amount' },
    loss_chance: 'Chance of ending in a loss',
    knockout_chance: 'Chance of the knockout',
  },
  fields: {
    name: FIELDS.name,
    observed: 'The largest fall from a peak.',
    peak: 'The date of this point in the worst drawdown, or null.',
    trough: 'The date of this point in the worst drawdown, or null.',
    recovery: 'The date of this point in the worst drawdown, or null.',
    periods_under_water: 'Periods spent below that peak.',
    p_value:
      "The model's chance of so deep a drawdown over the data's length. It is a test only if `sharpe:` is given.",
    sharpe: 'The figure that the model used.',
    volatility: 'The figure that the model used.',
    periods: 'The length of the span.',
    years: 'The length of the span.',
    median: 'The median worst drawdown within the span.',
    upper: 'The drawdown that is exceeded with chance 1 − `level`.',
    loss_chance: 'The chance that the span ends in a loss.',
    loss_bound: "Cantelli's bound on `loss_chance`, for any uncorrelated returns.",
    knockout_chance: 'The chance of the knockout within the span.',
    acceptable: 'Whether `knockout_chance` is at most `chance`.',
    max_volatility: 'The highest acceptable volatility at this Sharpe ratio.',
    min_sharpe: 'The lowest acceptable Sharpe ratio at this volatility.',
    in_money: 'Whether figures are sums of money, not fractions.',
    level: FIELDS.level,
    periods_per_year: FIELDS.periods_per_year,
  },
  run(args) {
    const { data, knockout, level } = args;
    if (data && args.periods_per_year !== undefined) {
      throw new InputError(
        'The data has its own periods a year. Set them in load.',
        'periods_per_year',
      );
    }
    if (args.chance !== undefined && knockout === undefined) {
      throw new InputError('chance needs a knockout.', 'chance');
    }
    const periodsPerYear = data ? data.periodsPerYear : (args.periods_per_year ?? TRADING_DAYS);
    const scale = annualiser({ periodsPerYear });
    const units = data?.kind === 'pnl' ? MONEY : SHARE_OF_PEAK;
    const record = data && recordOf(data);
    const own = record?.moments;
    const annual = {
      sharpe: required(args.sharpe ?? (own && (own.mean / own.sd) * scale), 'sharpe'),
      volatility: required(args.volatility ?? (own && own.sd * scale), 'volatility'),
    };
    const [sharpe, volatility] = [annual.sharpe / scale, annual.volatility / scale];
    const periods = periodsIn(args, periodsPerYear, 1) ?? own?.count ?? Math.ceil(periodsPerYear!);

    const lossAt = (chance: number) =>
      units.lossOf(volatility * drawdownAt(chance, sharpe, periods));
    const [median, upper] = [lossAt(0.5), lossAt(1 - level)];
    const observed = record ? units.lossOf(record.depth) : null;
    const pValue = record
      ? asPValue(drawdownChance(record.depth / volatility, sharpe, record.moments.count))
      : null;
    const allowed = args.chance ?? USUAL_CHANCE;
    const limits =
      knockout === undefined
        ? NO_KNOCKOUT
        : knockoutFigures({ sharpe, volatility, periods }, units.depthOf(knockout), allowed, scale);

    const sentences = [
      record && `The worst drawdown of ${record.name} was ${units.format(observed!)}.`,
      `Over ${describeSpan(periods, periodsPerYear)} at a Sharpe ratio of ${formatFixed(annual.sharpe)}${perPeriod({ periodsPerYear })}${units === MONEY ? '' : ' in log returns'}, ` +
        `expect one of about ${units.format(median)}, with a ${formatPercent(1 - level)} chance of more than ${units.format(upper)}.`,
      limits.knockout_chance !== null &&
        `The risk of losing ${units.format(knockout!)} is ${limits.acceptable ? 'acceptable' : 'too high'} ` +
          `(chance ${formatProbability(limits.knockout_chance)}, limit ${allowed}).`,
    ];
    return {
      conclusion: sentences.filter(Boolean).join(' '),
      name: record?.name ?? null,
      observed,
      ...(record?.episode ?? NO_EPISODE),
      p_value: pValue,
      ...annual,
      periods,
      years: yearsIn(periods, periodsPerYear),
      median,
      upper,
      loss_chance: normalSf(sharpe * Math.sqrt(periods)),
      loss_bound: lossBound(sharpe, periods),
      ...limits,
      in_money: units === MONEY,
      level,
      periods_per_year: periodsPerYear,
      method: 'Drawdown distribution of a normal random walk, by quadrature',
      assumptions: [
        `${units === MONEY ? 'Profits' : 'Log returns'} are normal, and independent from one period to the next.`,
        'The Sharpe ratio and volatility are the true ones.',
      ],
      cautions: record?.cautions ?? [],
    };
  },
});
