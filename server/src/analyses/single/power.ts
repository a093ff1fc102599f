import { TRADING_DAYS } from '../../base/time';
import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import {
  detectableSharpe,
  FEWEST_TESTED,
  powerOf,
  sampleSizeFor,
  type PlannedTest,
} from '../../inference/single/power';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPercent } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { ALTERNATIVE, LEVEL, NULL } from '../parameters';
import { PERIODS, periodsIn, YEARS } from './span';
import { describeNull, describeSpan, FIELDS, NOTES } from '../wording';

const USUAL_POWER = 0.8;

interface Plan {
  readonly sharpe: number;
  readonly n: number;
  readonly power: number;
}

/** Fills in whichever of the three is missing. */
function solve(test: PlannedTest, { sharpe, n, power: given }: Partial<Plan>): Plan {
  if (sharpe !== undefined && n !== undefined) {
    if (given === undefined) return { sharpe, n, power: powerOf(test, sharpe, n) };
    throw new InputError(
      'Give at most two of sharpe, years and power. The third follows.',
      'power',
    );
  }
  const power = given ?? USUAL_POWER;
  if (power <= test.size) {
    throw new InputError(
      `The test passes ${formatPercent(test.size)} of the time with no skill, so the power must be more than that.`,
      'power',
    );
  }
  if (n !== undefined) {
    const detectable = detectableSharpe(test, n, power);
    if (Number.isFinite(detectable)) return { sharpe: detectable, n, power };
    throw new InputError(
      'The record is too short for any difference to reach that power.',
      'power',
    );
  }
  if (sharpe === undefined) throw new InputError('Give sharpe, years or both.');
  const needed = sampleSizeFor(test, sharpe, power);
  // The shortest record there can be may have more power than was asked for.
  if (needed === FEWEST_TESTED) return { sharpe, n: needed, power: powerOf(test, sharpe, needed) };
  if (Number.isFinite(needed)) return { sharpe, n: needed, power };
  throw new InputError(
    'No length of record gives that power: the Sharpe ratio must lie beyond the null, on the side tested.',
    'sharpe',
  );
}

function rivalOf(
  { versus, correlation }: { versus?: number; correlation?: number },
  scale: number,
) {
  if (versus !== undefined && correlation !== undefined)
    return { sharpe: versus / scale, correlation };
  if (versus === undefined && correlation === undefined) return undefined;
  throw new InputError(
    'A test of a difference needs both versus and correlation.',
    versus === undefined ? 'correlation' : 'versus',
  );
}

export const power = defineAnalysis({
  name: 'power',
  topic: 'single',
  question: 'How much data does it take to detect a Sharpe ratio?',
  documentation:
    'Give two of `sharpe`, `years` and `power`, and it finds the third. The power is 80% by ' +
    'default, which takes about 6.2 / sharpe² years.',
  source: NOTES,
  example:
    'show power(sharpe: 1, years: 3)\n' + 'show power(sharpe: 1, versus: 0.7, correlation: 0.9)',
  parameters: {
    sharpe: {
      type: 'number',
      optional: true,
      atLeast: -1000,
      atMost: 1000,
      doc: 'The true annual Sharpe ratio.',
    },
    versus: {
      type: 'number',
      optional: true,
      atLeast: -1000,
      atMost: 1000,
      doc: 'Plans the paired test of `compare`, against this true Sharpe ratio.',
    },
    correlation: {
      type: 'number',
      optional: true,
      above: -1,
      below: 1,
      doc: 'With `versus`: the correlation of the two.',
    },
    years: { ...YEARS, doc: 'The length of the record.' },
    observations: PERIODS,
    power: {
      type: 'number',
      optional: true,
      above: 0,
      below: 1,
      doc: 'The chance that the test rejects the null.',
    },
    periods_per_year: {
      type: 'number',
      default: TRADING_DAYS,
      above: 0,
      doc: 'Periods in a year.',
    },
    trials: {
      type: 'integer',
      default: 1,
      atLeast: 1,
      doc: "How many strategies will be tried, for Bonferroni's correction.",
    },
    level: LEVEL,
    null: NULL,
    alternative: ALTERNATIVE,
  },
  returns: 'result',
  highlights: {
    sharpe: 'True Sharpe ratio',
    years: 'Years of data',
    power: 'Chance of detecting it',
  },
  fields: {
    sharpe: 'As given, or as solved for.',
    years: 'As given, or as solved for.',
    observations: 'The length in periods, rounded up.',
    power: 'As given, or as solved for.',
    constant: 'The c of years ≈ c / (sharpe − versus − null)².',
    trials: 'As given, or as solved for.',
    level: FIELDS.level,
    periods_per_year: FIELDS.periods_per_year,
  },
  run(args) {
    const { periods_per_year, trials, level, alternative } = args;
    const scale = Math.sqrt(periods_per_year);
    const rival = rivalOf(args, scale);
    const test = { size: (1 - level) / trials, nullSharpe: args.null / scale, alternative, rival };
    const plan = solve(test, {
      sharpe: args.sharpe === undefined ? undefined : args.sharpe / scale,
      n: periodsIn(
        { years: args.years, periods: args.observations },
        periods_per_year,
        FEWEST_TESTED,
        'observations',
      ),
      power: args.power,
    });
    const sharpe = args.sharpe ?? plan.sharpe * scale;
    const years = plan.n / periods_per_year;
    const versus = args.versus ?? 0;
    const subject = rival
      ? `a true difference of ${formatFixed(sharpe - versus)} (Sharpe ${formatFixed(sharpe)} less ${formatFixed(versus)}, at a correlation of ${formatFixed(rival.correlation)})`
      : `a true Sharpe ratio of ${formatFixed(sharpe)}`;
    return {
      conclusion:
        `With ${describeSpan(plan.n, periods_per_year)} of returns, ${subject} is detected ` +
        `${formatPercent(plan.power, 1)} of the time by a ${alternative === 'two_sided' ? 'two' : 'one'}-sided test ` +
        `against ${describeNull(args.null)} at ${formatPercent(1 - level)}` +
        `${trials > 1 ? `, corrected for ${counted(trials, 'trial')}` : ''}.`,
      sharpe,
      years,
      observations: Math.ceil(plan.n),
      power: plan.power,
      constant: years * (sharpe - versus - args.null) ** 2,
      trials,
      level,
      periods_per_year,
      method: rival
        ? 'Large-sample power of the paired test'
        : 'Power of the exact test, from the non-central t distribution',
      assumptions: [ERROR_ASSUMPTIONS.normal],
      cautions: [],
    };
  },
});
