import type { SharpeEstimates } from '../../inference/estimates';
import type { Selected } from '../../inference/selection/conditional';
import { independentMaximum, type MaximumSf } from '../../inference/selection/maximum';
import { courseOfReturns, MOST_REPLAYED } from '../../inference/steered/course';
import { roomOfComparisons } from '../../inference/steered/leaders';
import { replayedMaximum } from '../../inference/steered/maximum';
import { effectiveLooks } from '../../inference/steered/stopping';
import { courseOfTable } from '../../inference/steered/table-course';
import { counted } from '../../base/format';
import { settingsIn, type Evidence } from '../steered/reason';
import type { Dataset, Summary } from '../values';

/** The part of a contest that shows how its search went. */
interface Trials {
  readonly data: Dataset | Summary;
  readonly scores: Float64Array;
  readonly estimates: SharpeEstimates | null;
  readonly trials: number;
  readonly index: number;
  readonly observations: number;
  readonly maximum: MaximumSf;
}

/** What changes in the verdict when each trial was chosen after seeing the earlier ones. */
export interface Steering extends Evidence {
  /** The chance that the search reaches a normal score with no skill, in all its trials. */
  readonly maximum: MaximumSf;
  /** How many times the search was judged on its way. */
  readonly looks: number;
  /** The winner's truncation limits, given every comparison with the leader. */
  readonly room: Selected['room'] | null;
  readonly assumptions: readonly string[];
}

export function steeringOf(contest: Trials, evidence: Evidence, seed: number): Steering {
  const { data, scores, estimates, trials, index, observations } = contest;
  const { isInOrder, isReversed } = evidence;
  const courseOf = () =>
    estimates
      ? courseOfReturns(estimates, scores, isInOrder)
      : courseOfTable(
          scores.map((sharpe) => (isReversed ? -sharpe : sharpe) * Math.sqrt(observations)),
          settingsIn(data),
          isInOrder,
        );
  // Trials whose returns are unknown count as no less than they would in a fixed list.
  const floor = estimates ? independentMaximum(trials - scores.length + 1) : contest.maximum;
  const maximum = replayedMaximum(courseOf, trials, seed, floor, isReversed ? 2 : 1);
  return {
    ...evidence,
    maximum,
    looks: data.search.current === null ? 1 : effectiveLooks(maximum, trials),
    room: estimates && roomOf(estimates, index),
    assumptions: assumptionsOf(contest, isInOrder),
  };
}

function roomOf(estimates: SharpeEstimates, index: number): Selected['room'] {
  const covariances = estimates.covarianceColumn(index);
  const slopes = covariances.map((covariance) => covariance / covariances[index]);
  return roomOfComparisons({ sharpes: estimates.sharpes, slopes });
}

function assumptionsOf({ data, scores, estimates, trials }: Trials, isInOrder: boolean): string[] {
  const missing = trials - scores.length;
  return [
    'Each trial was chosen by the Sharpe ratios of the earlier ones, and not by looking at their returns.',
    isInOrder
      ? 'The trials are in the order in which they were run.'
      : 'The trials do not build on gains in the order given, so each is taken to be a new step from the best so far.',
    !estimates &&
      'With no returns, how alike the trials are is estimated from their scores and any parameters.',
    scores.length > MOST_REPLAYED &&
      `Each trial after the first ${MOST_REPLAYED} is taken to try something new, which is harsh.`,
    missing > 0 &&
      `The data lacks ${counted(missing, 'trial')}, taken to be further steps of the same search.`,
    data.search.current !== null && 'The search could have stopped at any run that passed.',
  ].filter((sentence) => sentence !== false);
}
