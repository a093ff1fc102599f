import { indexOfMax } from '../../numeric/vectors';
import { Room, type Line } from '../selection/polyhedron';

/** For each trial, the best one before it. The first trial is its own leader. */
export function leadersOf(scores: ArrayLike<number>): Int32Array {
  const leaders = new Int32Array(scores.length);
  for (let k = 2; k < scores.length; k++) {
    leaders[k] = scores[k - 1] > scores[leaders[k - 1]] ? k - 1 : leaders[k - 1];
  }
  return leaders;
}

/** Every trial still beats the leader of its time, or still fails to. */
export function roomOfComparisons({ sharpes, slopes }: Line): Room {
  const room = new Room();
  const leaders = leadersOf(sharpes);
  for (let k = 1; k < sharpes.length; k++) {
    const lead = sharpes[k] - sharpes[leaders[k]];
    const side = lead > 0 ? 1 : -1;
    room.require(side * lead, side * (slopes[k] - slopes[leaders[k]]));
  }
  return room;
}

/** Fewer trials than this fall into order by chance too often. */
const FEWEST_SORTED = 6;

/** A list that was sorted by score has lost the order in which it was run. */
export function sortingOf(scores: Float64Array): 'rising' | 'falling' | null {
  if (scores.length < FEWEST_SORTED) return null;
  const later = scores.subarray(1);
  if (later.every((score, k) => score >= scores[k])) return 'rising';
  return later.every((score, k) => score <= scores[k]) ? 'falling' : null;
}

/** Costs keep a reversed strategy from winning quite what it lost. */
const REVERSAL_TOLERANCE = 0.1;

/** The scores before the winner, negated, if it gains about what the worst of those lost. */
export function beforeReversal(scores: Float64Array): Float64Array | null {
  const winner = indexOfMax(scores);
  const losses = scores.subarray(0, winner).map((score) => -score);
  const gap = Math.abs(losses[indexOfMax(losses)] - scores[winner]);
  return gap <= REVERSAL_TOLERANCE * scores[winner] ? losses : null;
}
