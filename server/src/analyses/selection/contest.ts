import { estimateSharpes } from '../../inference/errors';
import { shapeVariance } from '../../inference/errors/influence';
import { checkLag } from '../../inference/errors/lag-windows';
import type { ErrorModel, SharpeEstimates } from '../../inference/estimates';
import {
  assessTrial,
  isAbsolute,
  winnerBy,
  type Criterion,
} from '../../inference/selection/choice';
import type { Selected } from '../../inference/selection/conditional';
import type { Estimate } from '../../inference/single/sampling';
import {
  bonferroniMaximum,
  equicorrelatedMaximum,
  withIndependent,
  type MaximumSf,
} from '../../inference/selection/maximum';
import { sampleMaximum } from '../../inference/selection/simulated-maximum';
import { roomOfFigures } from '../../inference/selection/summary-figures';
import { NO_WIDENING, type Widening } from '../../inference/selection/widening';
import { InputError } from '../../base/errors';
import { indexOfMax } from '../../numeric/vectors';
import { heldInRunOrder } from '../data/run-order';
import type { SearchKind } from '../search';
import { checkSeriesCount } from '../series-count';
import { evidenceOfSteering } from '../steered/reason';
import { Summary, type Dataset } from '../values';
import { steeringOf, type Steering } from './steering';
import { countTrials, distinctTrials } from './trials';

export interface ContestOptions {
  readonly by: Criterion;
  readonly trials?: number;
  readonly errors: ErrorModel;
  readonly lag?: number;
  readonly seed: number;
  /** By default, what the data says. */
  readonly search?: SearchKind;
}

/** The trials and the one to judge, per period. It is what every method of `best` works from. */
export interface Contest {
  readonly options: ContestOptions;
  /** The trials that are held and have a Sharpe ratio, in the order in which they were run. */
  readonly data: Dataset | Summary;
  readonly sharpes: Float64Array;
  /** What the search ranked by. They are the Sharpe ratios, except in the test against a benchmark. */
  readonly scores: Float64Array;
  /** Null for summary figures. */
  readonly estimates: SharpeEstimates | null;
  /** Those held and those only declared. */
  readonly trials: number;
  /** The trial to judge: the search's current one, or else the best. */
  readonly index: number;
  readonly name: string;
  readonly isBest: boolean;
  readonly sign: number;
  readonly observations: number;
  readonly alone: Estimate;
  readonly widening: Widening;
  readonly widened: Estimate;
  /** Against the trials held. Null where it did not win, or its correlation with them is unknown. */
  readonly selected: Selected | null;
  readonly heldMaximum: MaximumSf;
  /** Of all the trials, as a fixed list. */
  readonly maximum: MaximumSf;
  /** Null for a fixed list. */
  readonly steering: Steering | null;
  readonly cautions: readonly string[];
}

export function contestOf(given: Dataset | Summary, options: ContestOptions): Contest {
  const data = heldInRunOrder(given);
  const fixed =
    data instanceof Summary ? contestOfFigures(data, options) : contestOfReturns(data, options);
  const search = options.search ?? data.search.kind;
  const evidence = fixed.trials > 1 ? evidenceOfSteering(fixed.data, fixed.scores, search) : null;
  return { ...fixed, steering: evidence && steeringOf(fixed, evidence, options.seed) };
}

/** How many more draws the maximum takes for the trials that are only declared. */
export function unseenDraws({ trials, sharpes, options }: Contest): number {
  return (isAbsolute(options.by) ? 2 : 1) * (trials - sharpes.length);
}

function contestOfReturns(given: Dataset, options: ContestOptions): Contest {
  const { by, errors, lag, seed } = options;
  const { data, cautions } = distinctTrials(given);
  const { columns, names } = data;
  const count = countTrials(columns.length, options.trials, data);
  const unseen = count.trials - columns.length;
  if (by === 'over_average') {
    checkSeriesCount('A lead over the average', columns.length, 2);
    if (unseen > 0) {
      throw new InputError('The average is unknown, since the data lacks some trials.', 'by');
    }
  }
  const estimates = estimateSharpes(columns, { errors, lag, names });
  const winner = winnerBy(estimates.sharpes, by);
  const index = by === 'sharpe' ? judgedIndex(data, winner) : winner;
  const { sign, alone, selected, widening } = assessTrial(columns, estimates, index, by);
  const heldMaximum =
    by === 'over_average'
      ? bonferroniMaximum(columns.length)
      : sampleMaximum(estimates, seed, isAbsolute(by));
  return {
    options,
    data,
    sharpes: estimates.sharpes,
    scores: estimates.sharpes,
    estimates,
    trials: count.trials,
    index,
    name: names[index],
    isBest: index === winner,
    sign,
    observations: estimates.observations[index],
    alone,
    widening,
    widened: selected,
    selected: index === winner ? selected : null,
    heldMaximum,
    maximum: withIndependent(heldMaximum, isAbsolute(by) ? 2 * unseen : unseen),
    steering: null,
    cautions: [...cautions, ...count.cautions],
  };
}

function contestOfFigures(data: Summary, options: ContestOptions): Contest {
  const { sharpes, observations, correlation } = data;
  if (options.by !== 'sharpe') {
    throw new InputError(`"${options.by}" needs returns, and not only summary figures.`, 'by');
  }
  if (sharpes.length === 0) throw new InputError('There is no trial to analyse.', 'data');
  if (observations < 2) {
    throw new InputError(
      'The backtest is too short for a Sharpe ratio: it needs two periods.',
      'data',
    );
  }
  checkLag(options, observations);
  const { trials, cautions } = countTrials(sharpes.length, options.trials, data);
  const winner = indexOfMax(sharpes);
  const index = judgedIndex(data, winner);
  const estimate = sharpes[index];
  const se = Math.sqrt(shapeVariance(estimate) / observations);
  if (!Number.isFinite(se)) {
    throw new InputError(
      `The Sharpe ratio of ${data.names[index]} is too large to be one.`,
      'data',
    );
  }
  const alone = { estimate, se, df: Infinity };
  const hasLimits = index === winner && (correlation !== null || sharpes.length === 1);
  const heldMaximum = equicorrelatedMaximum(sharpes.length, correlation ?? 0);
  return {
    options,
    data,
    sharpes,
    scores: sharpes,
    estimates: null,
    trials,
    index,
    name: data.names[index],
    isBest: index === winner,
    sign: 1,
    observations,
    alone,
    widening: NO_WIDENING,
    widened: alone,
    selected: hasLimits
      ? { ...alone, room: roomOfFigures(sharpes, index, correlation ?? 0) }
      : null,
    heldMaximum,
    maximum: withIndependent(heldMaximum, trials - sharpes.length),
    steering: null,
    cautions,
  };
}

function judgedIndex({ names, search }: Dataset | Summary, winner: number): number {
  const current = search.current === null ? -1 : names.indexOf(search.current);
  return current < 0 ? winner : current;
}
