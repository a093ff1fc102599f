// The tests that rest on a distribution of the maximum: alone, in the hybrid, or from a replay.
import {
  largerOf,
  nullWithPValue,
  scoreAt,
  type PValueCurve,
} from '../../inference/selection/estimate';
import { hybridCurve, hybridMedian } from '../../inference/selection/hybrid';
import { withIndependent, type MaximumSf } from '../../inference/selection/maximum';
import { correlationFromSpread, medianOfFigures } from '../../inference/selection/summary-figures';
import { allowingForStopping } from '../../inference/steered/stopping';
import { counted, formatFixed } from '../../base/format';
import { Summary } from '../values';
import { unseenDraws, type Contest } from './contest';
import { bothSides, type Procedure, type TestSettings } from './procedure';
import type { Steering } from './steering';

/** A first p-value within these multiples of a threshold is worked out again, with more draws. */
const NEAR_THRESHOLD = [0.4, 2];

/** Readers hold any p-value against this, whatever the level. */
const USUAL_THRESHOLD = 0.05;

/** The maximum, from more draws where their noise could turn the test that `curveOf` makes of it. */
function steadyMaximum(
  maximum: MaximumSf,
  curveOf: (maximum: MaximumSf) => PValueCurve,
  { nullValue, tail }: TestSettings,
): MaximumSf {
  if (!maximum.refined) return maximum;
  const p = curveOf(maximum)(nullValue);
  const [from, to] = NEAR_THRESHOLD;
  const isNear = [tail, USUAL_THRESHOLD].some((alpha) => p > from * alpha && p < to * alpha);
  return isNear ? maximum.refined() : maximum;
}

function maximumCurve({ widened }: Contest, maximum: MaximumSf): PValueCurve {
  return (nullValue) => maximum(scoreAt(widened, nullValue));
}

export function maximumProcedure(contest: Contest, settings: TestSettings): Procedure {
  const { data, sharpes, trials, heldMaximum } = contest;
  // The draws do not depend on how many trials are declared, so more of those never lower p.
  const held = steadyMaximum(heldMaximum, (maximum) => maximumCurve(contest, maximum), settings);
  const assumptions = [];
  if (data instanceof Summary && sharpes.length > 1) {
    assumptions.push(
      data.correlation === null
        ? 'The trials count as independent, which is harsh on variants of one idea.'
        : describeCommonCorrelation(data.correlation),
    );
  }
  if (trials > sharpes.length) {
    assumptions.push(
      `The data lacks ${counted(trials - sharpes.length, 'trial')}, taken to be independent and no better than the winner.`,
    );
  }
  return {
    title: 'Distribution of the maximum',
    curve: maximumCurve(contest, withIndependent(held, unseenDraws(contest))),
    assumptions,
  };
}

export function hybridProcedure(contest: Contest, settings: TestSettings): Procedure {
  const { data, selected, heldMaximum, sharpes, trials } = contest;
  if (data instanceof Summary) return tableProcedure(contest, data, settings);
  if (selected === null) return maximumProcedure(contest, settings);

  const maximum = steadyMaximum(heldMaximum, (each) => hybridCurve(selected, each), settings);
  const hybrid = {
    title: 'Hybrid of the conditional test and the maximum',
    ...bothSides(selected, (side) => hybridCurve(side, maximum)),
    median: () => hybridMedian(selected, maximum, 1 - settings.level),
  };
  return trials > sharpes.length
    ? atLeastAsStrict(maximumProcedure(contest, settings), hybrid, contest)
    : hybrid;
}

/** A table's p-value rests on the maximum. Its estimate can also use the lead over the runner-up. */
function tableProcedure(contest: Contest, table: Summary, settings: TestSettings): Procedure {
  const { sharpes, trials, index, isBest, alone } = contest;
  const procedure = maximumProcedure(contest, settings);
  if (trials > sharpes.length || !isBest) return procedure;
  const correlation = table.correlation ?? correlationFromSpread(sharpes, alone.se);
  const median = () => medianOfFigures(sharpes, index, alone, correlation, 1 - settings.level);
  return { ...procedure, median };
}

/** The test against the replayed search. */
export function steeredProcedure(
  contest: Contest,
  { maximum, looks, assumptions }: Steering,
  asFixedList: Procedure,
  settings: TestSettings,
): Procedure {
  const curveOf = (each: MaximumSf): PValueCurve => {
    const once = maximumCurve(contest, each);
    return (nullValue) => allowingForStopping(once(nullValue), looks);
  };
  const steady = steadyMaximum(maximum, curveOf, settings);
  const replay = {
    title: 'Replay of the search on noise',
    curve: curveOf(steady),
    median: () => nullWithPValue(maximumCurve(contest, steady), 0.5, contest.widened),
    assumptions,
  };
  return { ...atLeastAsStrict(replay, asFixedList, contest), asFixedList: asFixedList.curve };
}

/** Owning up to more of a search must never improve its verdict, though it changes the test. */
function atLeastAsStrict(test: Procedure, milder: Procedure, { widened }: Contest): Procedure {
  const medianOf = ({ median, curve }: Procedure) =>
    median?.() ?? nullWithPValue(curve, 0.5, widened);
  return {
    ...test,
    curve: largerOf(test.curve, milder.curve),
    opposite: milder.opposite,
    median: () => Math.min(medianOf(test), medianOf(milder)),
  };
}

export function describeCommonCorrelation(correlation: number): string {
  return `Every pair of trials has a correlation of ${formatFixed(correlation)}.`;
}
