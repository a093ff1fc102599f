import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import type { ErrorModel, SharpeEstimates } from '../../inference/estimates';
import { assessChoice } from '../../inference/selection/choice';
import { guardedCurve, type Selected } from '../../inference/selection/conditional';
import { plainCurve } from '../../inference/selection/estimate';
import { bonferroniMaximum } from '../../inference/selection/maximum';
import { keepOrder, type Line, type Room } from '../../inference/selection/polyhedron';
import { portfolioOf } from '../../inference/selection/returns-correlation';
import type { Alternative } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatFixed, formatPValue, listNames } from '../../base/format';
import { highestFirst, dot } from '../../numeric/vectors';
import { UnknownName } from '../data/names';
import { heldInRunOrder } from '../data/run-order';
import { scoresOf } from '../data/sharpes';
import { ALTERNATIVE, ERRORS, LAG, LEVEL, NULL, type ArgumentTypes } from '../parameters';
import { evidenceOfSteering } from '../steered/reason';
import { describeTest, FIELDS, perPeriod, TEST_FIELDS } from '../wording';
import { annualiser, type Dataset } from '../values';
import {
  closeCallCautions,
  shortSampleCautions,
  steeringCaution,
  wideningCautions,
} from './cautions';
import {
  bothSides,
  boundsBy,
  conditionalProcedure,
  pValueBy,
  testSettings,
  type Procedure,
} from './procedure';
import { distinctTrials } from './trials';
import { describeBounds } from './wording';

const GROUP_METHODS = ['guarded', 'conditional'] as const;

export const GROUP_PARAMETERS = {
  weights: {
    type: 'weights',
    optional: true,
    doc: 'Units of volatility, fixed in advance: a list by rank, or a record by name. Equal by default.',
  },
  method: {
    type: 'string',
    choices: GROUP_METHODS,
    default: 'guarded',
    doc:
      '`"conditional"` is the published test, which is erratic after a close call. `"guarded"` ' +
      'keeps it between the naive test and one that holds for any choice.',
  },
  errors: ERRORS,
  lag: LAG,
  level: LEVEL,
  null: NULL,
  alternative: ALTERNATIVE,
} as const;

export const GROUP_FIELDS = {
  names: 'The chosen trials, best first.',
  sharpe: 'The annual Sharpe ratio of their portfolio.',
  se: 'The standard error, before selection.',
  trials: 'How many trials they were chosen from.',
  p_value: 'The p-value after selection.',
  conditional_p_value: 'That of the conditional test alone, or null where it cannot be run.',
  naive_p_value: 'The p-value that ignores selection.',
  lower: 'One-sided bounds after selection, or an interval with `alternative: "two_sided"`.',
  upper: 'One-sided bounds after selection, or an interval with `alternative: "two_sided"`.',
  adjusted: 'An estimate without the luck of being chosen.',
  significant: TEST_FIELDS.significant,
  rows: "Each chosen trial's `name`, `sharpe` and `weight`.",
  alternative: 'The side of the null that was tested.',
  level: FIELDS.level,
  errors: FIELDS.errors,
  periods_per_year: FIELDS.periods_per_year,
};

interface GroupOptions {
  readonly weights?: ArgumentTypes['weights'];
  readonly method: (typeof GROUP_METHODS)[number];
  readonly alternative: Alternative;
  readonly errors: ErrorModel;
  readonly lag?: number;
  readonly level: number;
  readonly null: number;
}

/** A rule that picks the first few of a ranking. */
export interface GroupRule {
  /** How many it picks, from Sharpe ratios per period in descending order. */
  sizeOf(descending: readonly number[]): number;
  roomOf(line: Line, chosen: readonly number[]): Room;
}

/** The conditional test of a portfolio of the trials that a rule picks. */
export function testGroup(given: Dataset, rule: GroupRule, options: GroupOptions) {
  const { errors, lag, level, weights, method, alternative } = options;
  const { data, cautions } = distinctTrials(given);
  const { columns, names } = data;
  const estimates = estimateSharpes(columns, { errors, lag, names });
  const { sharpes } = estimates;
  const ranking = highestFirst(sharpes);
  const chosen = ranking.slice(0, rule.sizeOf(ranking.map((j) => sharpes[j])));

  const units = unitsOf(names, chosen, weights);
  const { exposures, volatility } = portfolioOf(columns, units);
  if (!(volatility > 1e-7 * units.reduce((sum, unit) => sum + Math.abs(unit), 0))) {
    throw new InputError('These weights leave nothing held among the chosen trials.', 'weights');
  }
  const scaled = exposures.map((exposure) => exposure / volatility);
  const { alone, selected, widening } = assessChoice(columns, estimates, scaled, (line) => {
    const room = rule.roomOf(line, chosen);
    // Weights that go by rank make the order part of the choice.
    if (new Set(Array.isArray(weights) ? weights : []).size > 1) keepOrder(line, chosen, room);
    return room;
  });

  const scale = annualiser(data);
  const settings = testSettings(level, alternative, options.null / scale);
  const conditional = conditionalProcedure(selected);
  const procedure =
    method === 'conditional'
      ? conditional
      : guardedProcedure(selected, alone.se, scaled, estimates);
  const { lower, upper, adjusted } = boundsBy(procedure, selected, settings);
  const figures = {
    names: chosen.map((j) => names[j]),
    sharpe: scale * alone.estimate,
    se: scale * alone.se,
    trials: columns.length,
    p_value: pValueBy(procedure, selected, settings),
    conditional_p_value: pValueBy(conditional, selected, settings),
    naive_p_value: pValueBy({ curve: plainCurve(alone) }, alone, settings),
    lower: scale * lower,
    upper: scale * upper,
    adjusted: scale * adjusted,
    alternative,
    level,
  };
  const significant = figures.p_value < 1 - level;
  const held = chosen.filter((j) => units[j] !== 0);
  const opening =
    chosen.length === columns.length
      ? 'With no trial left out'
      : `Chosen from ${counted(columns.length, 'trial')}`;
  return {
    conclusion:
      `${opening}, ${held.length > 1 ? 'the portfolio of ' : ''}${listNames(held.map((j) => names[j]))} ` +
      `${describeTest(significant, alternative, options.null)}. ` +
      `Sharpe ${formatFixed(figures.sharpe)} ± ${formatFixed(figures.se)}${perPeriod(data)}; ` +
      `${formatPValue(figures.p_value)} after selection; ` +
      `${describeBounds(figures)}.`,
    ...figures,
    significant,
    rows: chosen.map((j) => ({ name: names[j], sharpe: scale * sharpes[j], weight: units[j] })),
    errors,
    periods_per_year: data.periodsPerYear,
    method: `${procedure.title}, with ${errors} errors`,
    assumptions: [
      ERROR_ASSUMPTIONS[errors],
      'Volatilities and correlations count as known.',
      'The rule of choice and the weights were fixed before these returns were seen.',
    ],
    cautions: [
      ...(method === 'conditional' ? closeCallCautions(lower, selected, settings.tail, scale) : []),
      ...groupCautions(data, estimates, held),
      ...wideningCautions(widening),
      ...cautions,
    ],
  };
}

/** Whatever is chosen, its error is at most the largest of the trials' errors, in each one it holds. */
function guardedProcedure(
  selected: Selected,
  se: number,
  weights: Float64Array,
  { standardErrors }: SharpeEstimates,
): Procedure {
  const sides = weights.some((weight) => weight < 0) ? 2 : 1;
  const maximum = bonferroniMaximum(sides * weights.length);
  const reach = dot(weights.map(Math.abs), standardErrors) / se;
  return {
    title: 'Guarded conditional test',
    ...bothSides(selected, (side) => guardedCurve(side, (score) => maximum(score / reach))),
  };
}

/** One weight for each series, and zero for those not chosen. */
function unitsOf(
  names: readonly string[],
  chosen: readonly number[],
  weights: GroupOptions['weights'],
) {
  const units = new Float64Array(names.length);
  if (weights === undefined) {
    for (const j of chosen) units[j] = 1 / chosen.length;
  } else if (Array.isArray(weights)) {
    if (weights.length !== chosen.length) {
      throw new InputError(
        `The list has ${counted(weights.length, 'weight')} for ${counted(chosen.length, 'chosen trial')}.`,
        'weights',
      );
    }
    chosen.forEach((j, rank) => (units[j] = weights[rank]));
  } else {
    const byName = new Map(Object.entries(weights));
    const known = new Set(names);
    for (const name of byName.keys()) {
      if (!known.has(name)) throw new UnknownName(`There is no trial "${name}".`, name, names);
    }
    for (const j of chosen) units[j] = byName.get(names[j]) ?? 0;
  }
  return units;
}

function groupCautions(data: Dataset, { observations }: SharpeEstimates, held: readonly number[]) {
  const cautions = shortSampleCautions(
    held.reduce((n, j) => Math.min(n, observations[j]), Infinity),
  );
  const [first, ...rest] = held.map((j) => data.series[j].values);
  const differs = (values: Float64Array) =>
    values.some((value, row) => Number.isNaN(value) !== Number.isNaN(first[row]));
  if (rest.some(differs)) {
    cautions.push(
      'The chosen trials cover different dates. Each counts as flat where only the others have returns.',
    );
  }
  if (data.declaredTrials !== null && data.declaredTrials > data.series.length) {
    cautions.push(
      `The settings declare ${counted(data.declaredTrials, 'trial')}, and this test allows only for the ${formatCount(data.series.length)} in the data.`,
    );
  }
  const inOrder = heldInRunOrder(data);
  const steering = evidenceOfSteering(inOrder, scoresOf(inOrder), data.search.kind);
  if (steering) cautions.push(steeringCaution(steering.reason));
  return cautions;
}
