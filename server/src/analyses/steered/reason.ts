import { firstBlend } from '../../inference/steered/blending';
import { MOST_FOLLOWED } from '../../inference/steered/course';
import { distanceOfReturns } from '../../inference/steered/distances';
import { sortingOf } from '../../inference/steered/leaders';
import { parameterSpaceOf, type Settings } from '../../inference/steered/parameter-space';
import { MOST_COMPARED, signOfSteering, type Sign } from '../../inference/steered/signs';
import type { SearchKind } from '../search';
import { Dataset, type Summary } from '../values';

const REASONS: Record<Sign, string> = {
  'follows-leader': 'trials resemble the best one before them more than the last one',
  'builds-on-gains': 'later trials keep the changes that helped',
  climbs: 'the scores climb with the order of the trials',
  'climbs-in-stretches': 'the scores climb, fall back and climb again',
};

/** Shares of all combinations of the parameters. A grid may skip some, as where fast ≥ slow. */
const COVERAGE = { likelyGrid: 0.45, fullGrid: 0.9 };

/** A trial's parameters, by its place in the data. */
export function settingsIn({ names, search }: Dataset | Summary): (trial: number) => Settings {
  return (trial) => search.parameters?.get(names[trial]) ?? {};
}

/** Why the search counts as steered, to follow "because", or null for a fixed list. */
export function reasonForSteering(
  data: Dataset | Summary,
  scores: Float64Array,
  kind: SearchKind,
): string | null {
  if (kind === 'fixed') return null;
  if (kind === 'steered') return '`search` says so';
  const first = scores.subarray(0, MOST_FOLLOWED);
  const space = parameterSpaceOf([...first.keys()].map(settingsIn(data)));
  const coverage = space?.coverage ?? 0;
  const { steering, current, order } = data.search;
  // An optimiser can be told to run a grid, but a history may stop at any run of one.
  if (steering !== null && (coverage < COVERAGE.fullGrid || current !== null)) return steering;
  if (coverage >= COVERAGE.likelyGrid || order === 'unknown') return null;
  if (data instanceof Dataset) return reasonInReturns(data, first);
  const sign = signOfSteering(first, space?.distance ?? null);
  if (sign === null || (!space && namesMakeGrid(data.names.slice(0, first.length)))) return null;
  return REASONS[sign];
}

function reasonInReturns({ columns }: Dataset, scores: Float64Array): string | null {
  const distance = distanceOfReturns(columns.slice(0, MOST_COMPARED));
  const sign = signOfSteering(scores, distance);
  if (sign) return REASONS[sign];
  const isBlended =
    !sortingOf(scores) && firstBlend(scores.subarray(0, MOST_COMPARED), distance) !== null;
  return isBlended ? 'a trial blends the best of those before it' : null;
}

/** As sma_5_50, sma_5_100, sma_10_50 and sma_10_100 do. */
function namesMakeGrid(names: readonly string[]): boolean {
  const numbersIn = (name: string) => (name.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  const space = parameterSpaceOf(
    names.map((name) => Object.fromEntries(numbersIn(name).entries())),
  );
  return space !== null && space.dimensions > 1 && space.coverage >= COVERAGE.likelyGrid;
}
