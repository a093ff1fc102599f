import { matrixOf } from '../../numeric/linear-algebra';
import { median } from '../../numeric/vectors';
import { courseOfSteps, MOST_FOLLOWED, MOST_REPLAYED, type Course } from './course';
import type { Distance } from './distances';
import { blendedMaximum, jumpIn } from './jumps';
import { leadersOf, sortingOf } from './leaders';
import { linksOf } from './lineage';
import { parameterSpaceOf, type Settings } from './parameter-space';
import { prunedMaximum, pruningOf } from './pruning';
import { recipesOf } from './recipes';

/**
 * A table has no correlations. They are taken to fall exponentially with the distance between the
 * parameters or, where that explains the scores less well, to be the same at every step.
 * The scores are in standard errors.
 */
export function courseOfTable(
  allScores: Float64Array,
  settingsOf: (trial: number) => Settings,
  isInOrder: boolean,
): Course {
  const scores = allScores.subarray(0, MOST_FOLLOWED);
  const pairs = stepsAmong(scores);
  const fitTo = (between: Distance) =>
    fitDecay(pairs.map(([j, k]) => ({ from: scores[j], to: scores[k], size: between(j, k) })));
  const even = fitTo(() => 1);
  const stepVariance = -Math.expm1(-2 * even.likeliest);
  const margin = marginFor(pairs.length, MARGIN_ERRORS.pruning);
  const jump = isInOrder ? jumpIn(scores) : null;
  const lookalikes = [
    prunedMaximum(pruningOf(pairs.length, stepVariance, margin)),
    ...(jump?.isBlend ? [blendedMaximum(jump)] : []),
  ];
  const distance = parameterSpaceOf([...scores.keys()].map(settingsOf))?.distance;
  const spatial = distance && fitTo(distance);
  if (!spatial || spatial.likelihood <= even.likelihood)
    return courseOfSteps(even.steps, lookalikes);

  const first = scores.subarray(0, MOST_REPLAYED);
  const correlations = matrixOf(first.length, first.length, (j, k) =>
    Math.exp(-spatial.rate * distance(j, k)),
  );
  if (!isInOrder) return courseOfSteps(linksOf(correlations), lookalikes);
  const recipes = recipesOf({ correlations, isModelled: true, scores: first, deviates: first });
  return { recipes, steps: spatial.steps, lookalikes };
}

/** From its leader to each trial. Sorting puts like scores side by side, so then from the best. */
function stepsAmong(scores: Float64Array): (readonly [from: number, to: number])[] {
  const origins = leadersOf(scores);
  if (sortingOf(scores) === 'rising') origins.fill(scores.length - 1);
  return Array.from(origins, (from, to) => [from, to] as const).filter(([from, to]) => from !== to);
}

interface Step {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** From steps that change next to nothing to steps that start afresh, each a fifth above the last. */
const RATES = Array.from({ length: 70 }, (_, place) => 1e-4 * 1.2 ** place);

/** So that a few trials far below the leader, such as fresh starts, do not set every step's size. */
const STRAY = { share: 0.1, spread: 3 };

/** Steps that are taken too small let luck through, so the rate gains this many standard errors. */
const MARGIN_ERRORS = { replay: 3, pruning: 2 };

/** The factor on a rate that is so many of its standard errors. */
function marginFor(steps: number, errors: number): number {
  return Math.exp(errors * Math.sqrt(2 / Math.max(1, steps)));
}

/** Steps with less correlation than this add up less luck again, so the margin stops here. */
const LUCKIEST_STEP = 0.7;

/** A cautious rate, where each score is normal about ρ times its leader's and ρ = e^(−rate · size). */
function fitDecay(steps: readonly Step[]) {
  const density = (error: number, variance: number) =>
    Math.exp((-0.5 * error * error) / variance) / Math.sqrt(variance);
  function likelihoodAt(rate: number): number {
    let sum = 0;
    for (const { from, to, size } of steps) {
      const correlation = Math.exp(-rate * size);
      const near = density(to - correlation * from, Math.max(1 - correlation ** 2, 1e-6));
      const stray = to < from ? density(to - from, STRAY.spread ** 2) : 0;
      sum += Math.log((1 - STRAY.share) * near + STRAY.share * stray + Number.MIN_VALUE);
    }
    return sum;
  }
  const { rate: likeliest, likelihood } = RATES.map((rate) => ({
    rate,
    likelihood: likelihoodAt(rate),
  })).reduce((best, fit) => (fit.likelihood > best.likelihood ? fit : best));
  const raised = likeliest * marginFor(steps.length, MARGIN_ERRORS.replay);
  const luckiest = -Math.log(LUCKIEST_STEP) / (median(steps.map(({ size }) => size)) || 1);
  const rate = Math.max(likeliest, Math.min(raised, luckiest));
  const correlations = Float64Array.from(steps, ({ size }) => Math.exp(-rate * size));
  return { likeliest, rate, likelihood, steps: correlations };
}
