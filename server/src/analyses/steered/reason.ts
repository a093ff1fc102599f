import { hasBlend } from '../../inference/steered/blending';
import { MOST_FOLLOWED } from '../../inference/steered/course';
import { distanceOfReturns } from '../../inference/steered/distances';
import { beforeReversal, sortingOf } from '../../inference/steered/leaders';
import {
  parameterSpaceOf,
  type ParameterSpace,
  type Settings,
} from '../../inference/steered/parameter-space';
import {
  MOST_COMPARED,
  signInDistances,
  signInScores,
  type Sign,
} from '../../inference/steered/signs';
import type { SearchKind } from '../search';
import { Dataset, type Summary } from '../values';

const REASONS: Record<Sign, string> = {
  'follows-leader': 'trials resemble the best one before them more than the last one',
  'builds-on-gains': 'later trials keep the changes that helped',
  pursues: 'the ideas that started well got the most variants',
  aims: 'later trials lie near the earlier ones that did well',
  blends: 'a trial blends the best of those before it',
  climbs: 'the scores climb with the order of the trials',
  'keeps-gains': 'the scores stay near each one that gained, as when a change is kept if it helps',
  jumps: 'the scores jump to what combining the best trials before would give',
};

const REVERSED = 'the winner reverses a loser that the trials before it made worse';

/** Shares of all combinations of the parameters. A grid may skip some, as where fast ≥ slow. */
const COVERAGE = { noGrid: 0.01, likelyGrid: 0.45, fullGrid: 0.9 };

/**
 * In standard errors. Steering cannot have gained more than the range of a table's scores, and
 * counting its trials as independent already allows for this much.
 */
const LEAST_RANGE = 0.5;

/** A trial's parameters, by its place in the data. */
export function settingsIn({ names, search }: Dataset | Summary): (trial: number) => Settings {
  return (trial) => search.parameters?.get(names[trial]) ?? {};
}

export interface Evidence {
  /** Why the search counts as steered. Completes "because …". */
  readonly reason: string;
  /** Whether the trials can be trusted to be in the order in which they were run. */
  readonly isInOrder: boolean;
  /** Whether the search made a loser worse, and then traded against it. */
  readonly isReversed: boolean;
}

/** Null for a fixed list. */
export function evidenceOfSteering(
  data: Dataset | Summary,
  scores: Float64Array,
  kind: SearchKind,
): Evidence | null {
  if (kind === 'fixed') return null;
  const first = scores.subarray(0, MOST_FOLLOWED);
  const space = parameterSpaceOf([...first.keys()].map(settingsIn(data)));
  const coverage = space?.coverage ?? 0;
  const { steering, current, isHistory, order } = data.search;
  // An optimiser can be told to run a grid, but a history may stop at any run of one.
  const outside = coverage < COVERAGE.fullGrid || current !== null ? steering : null;
  const told = kind === 'steered' ? '`search` says so' : outside;
  if (told === null && (coverage >= COVERAGE.likelyGrid || order === 'unknown')) return null;

  const losses = beforeReversal(first);
  if (losses && reasonInOrder(data, losses, space) !== null)
    return { reason: told ?? REVERSED, isInOrder: false, isReversed: true };
  // Where steering does not show in this order, the trials may have been rearranged.
  const isRecorded = told !== null && (isHistory || current !== null);
  const seen = isRecorded ? told : reasonInOrder(data, first, space);
  const reason = told ?? seen;
  return reason === null ? null : { reason, isInOrder: seen !== null, isReversed: false };
}

function reasonInOrder(
  data: Dataset | Summary,
  scores: Float64Array,
  space: ParameterSpace | null,
): string | null {
  if (sortingOf(scores)) return null;
  const length = data instanceof Dataset ? data.rowCount : data.observations;
  const deviates = scores.map((sharpe) => sharpe * Math.sqrt(length));
  const sign =
    data instanceof Dataset ? signInReturns(data, deviates) : signInTable(data, deviates, space);
  return sign && REASONS[sign];
}

function signInReturns({ columns }: Dataset, deviates: Float64Array): Sign | null {
  const distance = distanceOfReturns(columns.slice(0, MOST_COMPARED));
  const sign = signInDistances(deviates, distance);
  // A blend aims too, and is the plainer reason.
  if (sign && sign !== 'aims') return sign;
  return hasBlend(deviates.subarray(0, MOST_COMPARED), distance) ? 'blends' : sign;
}

function signInTable(
  { names }: Summary,
  deviates: Float64Array,
  space: ParameterSpace | null,
): Sign | null {
  if (Math.max(...deviates) - Math.min(...deviates) < LEAST_RANGE) return null;
  if (space) return signInDistances(deviates, space.distance, space.coverage < COVERAGE.noGrid);
  return namesMakeGrid(names.slice(0, deviates.length)) ? null : signInScores(deviates);
}

/** As sma_5_50, sma_5_100, sma_10_50 and sma_10_100 do. */
function namesMakeGrid(names: readonly string[]): boolean {
  const numbersIn = (name: string) => (name.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  const space = parameterSpaceOf(
    names.map((name) => Object.fromEntries(numbersIn(name).entries())),
  );
  return space !== null && space.dimensions > 1 && space.coverage >= COVERAGE.likelyGrid;
}
