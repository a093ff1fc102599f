import { hasBlend } from '../../inference/steered/blending';
import { MOST_FOLLOWED } from '../../inference/steered/course';
import { distanceOfReturns } from '../../inference/steered/distances';
import { jumpIn } from '../../inference/steered/jumps';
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
  aims: 'the last trials lie where the scores of the earlier ones point',
  climbs: 'the scores climb with the order of the trials',
  'keeps-gains': 'the scores stay near each one that gained, as when a change is kept if it helps',
};

const REVERSED = 'the winner reverses a loser that the trials before it made worse';

/** Shares of all combinations of the parameters. A grid may skip some, as where fast ≥ slow. */
const COVERAGE = { likelyGrid: 0.45, fullGrid: 0.9 };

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
  if (data instanceof Dataset) return reasonInReturns(data, scores);
  if (!space) return reasonInScores(data, scores);
  const sign = signInDistances(scores, space.distance);
  return sign && REASONS[sign];
}

function reasonInReturns({ columns }: Dataset, scores: Float64Array): string | null {
  const distance = distanceOfReturns(columns.slice(0, MOST_COMPARED));
  const sign = signInDistances(scores, distance);
  // A blend aims too, and is the plainer reason.
  if (sign && sign !== 'aims') return REASONS[sign];
  const isBlended = hasBlend(scores.subarray(0, MOST_COMPARED), distance);
  return isBlended ? 'a trial blends the best of those before it' : sign && REASONS[sign];
}

function reasonInScores({ names, observations }: Summary, scores: Float64Array): string | null {
  if (namesMakeGrid(names.slice(0, scores.length))) return null;
  const deviates = scores.map((sharpe) => sharpe * Math.sqrt(observations));
  const sign = signInScores(deviates);
  if (sign) return REASONS[sign];
  return jumpIn(deviates) && 'the scores jump to what combining the best trials before would give';
}

/** As sma_5_50, sma_5_100, sma_10_50 and sma_10_100 do. */
function namesMakeGrid(names: readonly string[]): boolean {
  const numbersIn = (name: string) => (name.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  const space = parameterSpaceOf(
    names.map((name) => Object.fromEntries(numbersIn(name).entries())),
  );
  return space !== null && space.dimensions > 1 && space.coverage >= COVERAGE.likelyGrid;
}
