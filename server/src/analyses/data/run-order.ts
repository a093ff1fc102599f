import { indexOfMax } from '../../numeric/vectors';
import type { OpenedFile } from '../opened-file';
import type { Search } from '../search';
import { distinctTrials } from '../selection/trials';
import { evidenceOfSteering } from '../steered/reason';
import { annualiser, Summary, type Dataset } from '../values';
import { pickSeries } from './names';
import { scoresOf } from './sharpes';

/** One file's trials, under the names that they have among those of other files. */
interface Part extends Pick<OpenedFile, 'place'> {
  readonly data: Dataset | Summary;
}

function topSharpeOf(data: Dataset | Summary): number {
  return (
    scoresOf(data).reduce((most, score) => Math.max(most, score), -Infinity) * annualiser(data)
  );
}

/** Why the file that holds the best trial counts as steered by itself, or null. */
function steeringOfLeader(parts: readonly Part[]): string | null {
  const tops = parts.map(({ data }) => topSharpeOf(data));
  const leader = indexOfMax(tops);
  const { data } = parts[leader];
  if (data.names.length < 2 || tops[leader] === -Infinity) return null;
  const usable = data instanceof Summary ? data : distinctTrials(data).data;
  return evidenceOfSteering(usable, scoresOf(usable), 'auto')?.reason ?? null;
}

/**
 * The search of trials that were joined from these files, with what is known of their order. A file
 * has an order of its own even where the files have none.
 */
export function withOrderOf(parts: readonly Part[], search: Search): Search {
  if (parts.length > 1 && parts.some(({ place }) => place === null))
    return { ...search, order: 'unknown', steering: search.steering ?? steeringOfLeader(parts) };
  const inOrder = parts.toSorted((a, b) => (a.place ?? 0) - (b.place ?? 0));
  const isHeld = inOrder.every((part, index) => part === parts[index]);
  return { ...search, order: isHeld ? 'held' : inOrder.flatMap(({ data }) => data.names) };
}

/** Scripts rely on the order of a glob's columns, so they are rearranged only where it matters. */
export function heldInRunOrder(data: Dataset | Summary): Dataset | Summary {
  const { order } = data.search;
  if (typeof order === 'string') return data;
  const held = new Set(data.names);
  const names = order.filter((name) => held.has(name));
  if (names.length < held.size) return data;
  return pickSeries(data, names).with({ search: { ...data.search, order: 'held' } });
}
