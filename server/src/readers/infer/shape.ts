import { isWhole, type Profile, profileOf, typicalSize } from '../support/profile';
import { CURVES, POSITIVE, SHAPES, WALKS } from '../thresholds/series';

/** What a column's numbers may look like, whatever its name. Each completes "left out because …". */
export const SHAPE_REASONS = {
  empty: 'it is empty',
  constant: 'it never varies',
  flags: 'it holds only −1, 0 and 1',
  counter: 'it counts the rows',
  /** Gains and losses, each little tied to the one before. */
  returns: 'it is not named as a result, or is on another scale',
  'one-sided': 'its values all have one sign',
  gross: 'it holds one plus a return',
  /** Positive, and moving in small steps: a price or an equity curve. */
  level: 'it is not named as an equity curve and does not start like one',
  /** Positive, large and jumping about: a volume or a count. */
  amounts: 'it holds amounts that are neither returns nor a curve',
  /** Wandering off from zero. */
  cumulative: 'it is a running total',
  drawdown: 'it is a drawdown',
  /** Wandering, and not always positive. */
  drifting: 'it drifts, which returns do not',
};

export type Shape = keyof typeof SHAPE_REASONS;

function wanders({ count, roughness }: Profile): boolean {
  const bound = Math.min(SHAPES.smooth, Math.max(WALKS.leastBound, WALKS.roughest / count));
  return count >= SHAPES.fewValues && roughness < bound;
}

/** A few steps of a walk are rough by chance, but they set out from exactly zero and go on moving. */
function isShortTotal(values: Float64Array, { count, firstRow, roughness }: Profile): boolean {
  const isShort = count >= WALKS.fewestSteps && count < SHAPES.shortSeries;
  return (
    isShort &&
    values[firstRow] === 0 &&
    values.lastIndexOf(0) === firstRow &&
    roughness < SHAPES.rough
  );
}

/** From the nearest of 1, 100, 1,000, …, as a share of it. */
export function distanceFromRound(value: number): number {
  const base = 10 ** Math.round(Math.log10(value));
  return base === 1 || base >= CURVES.leastCapital ? Math.abs(value / base - 1) : Infinity;
}

/** The first value is no more than a step. Early steps count, since a price's grow with it. */
function startsFromZero(values: Float64Array): boolean {
  const start = values.findIndex((value) => Math.abs(value) > 0);
  const { count, min } = profileOf(values);
  const length = Math.min(WALKS.earlySteps, Math.ceil(count * WALKS.earlyShare));
  const early = profileOf(values.subarray(start, start + length));
  const first = Math.abs(values[start]);
  // A yearly curve from 100 takes steps that are not much smaller than its start.
  const isCapital = min > 0 && distanceFromRound(first) < WALKS.nearCapital;
  const steps = isCapital ? WALKS.capitalSteps : SHAPES.firstSteps;
  return first <= steps * early.step && first < WALKS.startShare * typicalSize(values);
}

function positiveShape(values: Float64Array, profile: Profile): Shape {
  const { count, min, max, mean, step, roughness } = profile;
  const size = typicalSize(values);
  // A strategy that seldom traded, and happened to win each time.
  if (min === 0 && mean < POSITIVE.idleMean * size && roughness >= SHAPES.smooth)
    return 'one-sided';
  const isSmooth = count >= SHAPES.fewValues && roughness < SHAPES.smooth;
  if (isSmooth) return startsFromZero(values) ? 'cumulative' : 'level';
  // Gross returns step further than they stray from 1, even in a short sample.
  const isAboutOne =
    min > 0 &&
    !Number.isInteger(min + max) &&
    Math.abs(mean - 1) < Math.min(POSITIVE.grossSlack, step);
  if (isAboutOne && count >= SHAPES.fewValues && roughness > POSITIVE.grossRoughness)
    return 'gross';
  const isLarge = size > POSITIVE.large;
  const longestStep = (isLarge ? POSITIVE.largeStep : POSITIVE.smallStep) * mean;
  if (count < SHAPES.shortSeries && min > 0 && step < longestStep) return 'level';
  return isLarge ? 'amounts' : 'one-sided';
}

export function shapeOf(values: Float64Array): Shape {
  const profile = profileOf(values);
  const { count, min, max, step } = profile;
  if (count === 0) return 'empty';
  if (min === max) return 'constant';
  if (min >= -1 && max <= 1 && max - min >= 1 && isWhole(values)) return 'flags';
  if (step === 1 && max - min === count - 1 && (min === 0 || min === 1)) return 'counter';
  if (isShortTotal(values, profile)) return 'cumulative';
  if (min >= 0) return positiveShape(values, profile);
  if (max <= 0)
    return count >= SHAPES.fewValues && profile.roughness < SHAPES.rough ? 'drawdown' : 'one-sided';
  if (!wanders(profile)) return 'returns';
  return startsFromZero(values) ? 'cumulative' : 'drifting';
}
