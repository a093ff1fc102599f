import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import { usableMoments } from '../../inference/errors/moments';
import {
  decayTerm,
  fitFactors,
  timingTerm,
  type FactorFit,
  type Term,
} from '../../inference/single/regression';
import { pValueOf, type Alternative, type Sampling } from '../../inference/single/sampling';
import { InputError, LimitError } from '../../base/errors';
import { counted, formatFixed, formatPercent, formatPValue, listNames } from '../../base/format';
import { unitVector } from '../../numeric/vectors';
import { completeRows } from '../align';
import { defineAnalysis } from '../analysis';
import { UnknownName } from '../data/names';
import { ALTERNATIVE, IMPLIED_ERRORS, LAG, LEVEL, NULL } from '../parameters';
import { annualiser, type Dataset } from '../values';
import { errorModelOf } from './measure';
import {
  cautionsFor,
  describeInterval,
  describeTest,
  FIELDS,
  NAMED_IN_ADVANCE,
  NOTES,
  perPeriod,
  TEST_FIELDS,
} from '../wording';

const MOST_FACTORS = 200;

function termsOf(factors: readonly Term[], n: number, timing: readonly string[], decay: boolean) {
  const timed = timing.map((name) => {
    const factor = factors.find((each) => each.name === name);
    if (factor) return timingTerm(factor);
    const names = factors.map((each) => each.name);
    throw new UnknownName(`"${name}" is not among the factors.`, name, names);
  });
  const intercept = { name: 'alpha', values: new Float64Array(n).fill(1) };
  return [intercept, ...factors, ...timed, ...(decay ? [decayTerm(n)] : [])];
}

/** A reader sets a market column aside as a benchmark, where a user may well mean it as a factor. */
function unusedColumns(factors: Dataset | undefined, response: string): string[] {
  const names = (factors?.others ?? []).map(({ name }) => name).filter((name) => name !== response);
  if (names.length === 0) return [];
  return [
    `Not used: ${listNames(names)}. A benchmark is a factor only when picked by name, and a risk-free rate comes off only through risk_free in load.`,
  ];
}

interface Question {
  readonly level: number;
  readonly alternative: Alternative;
}

/** An estimate and its test, in the user's units, which are `scale` times those of `sampling`. */
function figuresOf(sampling: Sampling, scale: number, nullValue: number, question: Question) {
  const [lower, upper] = sampling.interval((1 - question.level) / 2);
  return {
    estimate: sampling.estimate * scale,
    se: sampling.se * scale,
    lower: lower * scale,
    upper: upper * scale,
    p_value: pValueOf(sampling, nullValue / scale, question.alternative),
  };
}

function checkContrast(contrast: readonly number[], terms: readonly Term[]): void {
  if (contrast.length !== terms.length) {
    const names = listNames(
      terms.map(({ name }) => name),
      8,
    );
    throw new InputError(
      `The contrast needs ${counted(terms.length, 'weight')}, for ${names}.`,
      'contrast',
    );
  }
  if (contrast.every((weight) => weight === 0)) {
    throw new InputError('Every weight of the contrast is zero.', 'contrast');
  }
}

function coefficientRows(fit: FactorFit, terms: readonly Term[]) {
  return terms.map(({ name }, j) => {
    const sampling = fit.combination(unitVector(terms.length, j));
    const { estimate, se } = sampling;
    return {
      name,
      estimate,
      se,
      statistic: estimate / se,
      p_value: pValueOf(sampling, 0, 'two_sided'),
    };
  });
}

export const attribution = defineAnalysis({
  name: 'attribution',
  topic: 'single',
  question: 'What is left of the Sharpe ratio after known factors?',
  documentation:
    'Regresses a strategy on factors, joined by date. Give excess returns on both sides.',
  source: NOTES,
  example: 'show attribution(load("results/assets.csv")["carry"], load("results/factors.csv"))',
  parameters: {
    data: {
      type: 'series',
      positional: true,
      namedInAdvance: true,
      doc: 'One strategy.',
    },
    factors: {
      type: 'data',
      positional: true,
      optional: true,
      doc: "The factors' returns. Leave them out to test for decay alone.",
    },
    timing: {
      type: 'strings',
      optional: true,
      doc:
        'Factors that it may be timing. Each adds a put, whose coefficient is positive for a ' +
        'good timer. Alpha is then net of it.',
    },
    decay: {
      type: 'boolean',
      default: false,
      doc: 'Fits a straight trend in alpha, which is then given at the end of the sample.',
    },
    contrast: {
      type: 'numbers',
      optional: true,
      doc: 'A weight for each of `rows`, alpha first. Their weighted sum is tested.',
    },
    equals: {
      type: 'number',
      optional: true,
      doc: 'The contrast under the null. Zero by default.',
    },
    method: {
      type: 'string',
      choices: ['delta', 'exact'],
      default: 'delta',
      doc: '`"exact"` uses the non-central t, as `errors: "normal"` does.',
    },
    errors: {
      ...IMPLIED_ERRORS,
      choices: ['robust', 'normal', 'iid', 'newey_west', 'andrews', 'box'],
      doc: 'What the standard errors allow for: `"robust"` by default.',
    },
    lag: LAG,
    level: LEVEL,
    null: NULL,
    alternative: ALTERNATIVE,
  },
  returns: 'result',
  highlights: {
    raw_sharpe: 'Sharpe ratio',
    sharpe: 'Net of the factors',
    lower: 'Net',
    p_value: 'p-value',
    r_squared: 'Variance explained',
  },
  fields: {
    ...FIELDS,
    sharpe: 'The annual alpha over the residual volatility.',
    ...TEST_FIELDS,
    raw_sharpe: 'The plain Sharpe ratio on the same rows.',
    alpha: 'The annual alpha.',
    residual_volatility: 'The annual volatility of the residuals.',
    r_squared: 'The share of variance explained.',
    rows: 'Each coefficient, per period: `name`, `estimate`, `se`, `statistic` and a two-sided `p_value`.',
    decay_p_value: 'Tests that alpha is falling. Null without `decay`.',
    contrast: "The contrast's `estimate`, `se`, `lower`, `upper` and `p_value`, or null.",
    contrast_sharpe:
      'The same over the residual volatility, made annual and tested against `null`.',
  },
  run(args) {
    const { data, factors, contrast, level, alternative } = args;
    if (args.equals !== undefined && !contrast)
      throw new InputError('equals needs a contrast.', 'equals');
    if (factors?.series.length === 0) {
      throw new InputError(
        'The factors hold only benchmarks and the like. Pick them by name.',
        'factors',
      );
    }
    if (factors && factors.series.length > MOST_FACTORS) {
      throw new LimitError(`An attribution takes at most ${MOST_FACTORS} factors.`, 'factors');
    }
    const errors = errorModelOf(data, args);
    const { parts, cautions } = completeRows(data, ...(factors ? [factors] : []));
    const [response] = parts[0].series;
    const { count, mean, sd } = usableMoments(response.values, response.name);
    const terms = termsOf(parts[1]?.series ?? [], count, args.timing ?? [], args.decay);
    if (contrast) checkContrast(contrast, terms);
    const fit = fitFactors(response, terms, { errors, lag: args.lag });

    const scale = annualiser(data);
    const rows = coefficientRows(fit, terms);
    const alphaOverSigma = fit.ratio(unitVector(terms.length, 0));
    const { estimate: sharpe, ...net } = figuresOf(alphaOverSigma, scale, args.null, args);
    const significant = net.p_value < 1 - level;
    const trend = args.decay ? fit.combination(unitVector(terms.length, terms.length - 1)) : null;
    const subject = `${factors ? `Net of ${listNames(factors.names)}, the` : 'The'} Sharpe ratio of ${response.name}`;
    return {
      conclusion:
        `${subject}${args.decay ? ' at the end of the sample' : ''} ${describeTest(significant, alternative, args.null)}. ` +
        `Sharpe ${formatFixed(sharpe)} ± ${formatFixed(net.se)}${perPeriod(data)} (raw ${formatFixed((mean / sd) * scale)}); ` +
        `${formatPValue(net.p_value)}; ${describeInterval(level, net.lower, net.upper)}; ` +
        `${formatPercent(fit.rSquared, 0)} of the variance explained.`,
      name: response.name,
      sharpe,
      ...net,
      significant,
      raw_sharpe: (mean / sd) * scale,
      alpha: rows[0].estimate * scale ** 2,
      residual_volatility: fit.sigma * scale,
      r_squared: fit.rSquared,
      rows,
      decay_p_value: trend && pValueOf(trend, 0, 'greater'),
      contrast: contrast ? figuresOf(fit.combination(contrast), 1, args.equals ?? 0, args) : null,
      contrast_sharpe: contrast ? figuresOf(fit.ratio(contrast), scale, args.null, args) : null,
      level,
      errors,
      observations: count,
      periods_per_year: data.periodsPerYear,
      method: `Least squares, with ${errors === 'normal' ? 'the non-central t distribution' : `${errors} errors`}`,
      assumptions: [
        ERROR_ASSUMPTIONS[errors],
        'Exposures to the factors are constant.',
        NAMED_IN_ADVANCE,
      ],
      cautions: [
        ...cautions,
        ...unusedColumns(factors, response.name),
        ...cautionsFor(data, count),
      ],
    };
  },
});
