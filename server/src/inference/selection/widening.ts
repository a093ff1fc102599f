import { momentsOf } from '../errors/moments';
import { nonZeroIndices } from '../errors/model';
import { beliefIn, evidenceOfSlowRatio, SLOWER, slowUncertainty } from '../errors/prewhitening';
import { cautiousShapeVariance, serialDependenceOf } from '../errors/robust';
import type { SharpeEstimates } from '../estimates';

/** Factors on the robust standard error of a chosen figure. None is below one. */
export interface Widening {
  readonly forSkew: number;
  readonly forSlowDependence: number;
  /** What more it would take for spells that are only hinted at. The test leaves it out. */
  readonly suspected: { readonly overWeeks: number; readonly overMonths: number };
}

export const NO_WIDENING: Widening = {
  forSkew: 1,
  forSlowDependence: 1,
  suspected: { overWeeks: 1, overMonths: 1 },
};

/** A variance ratio this many standard errors above one is a hint, though chance often gives it. */
const HINT_FROM = 0.75;

/**
 * A ratio over some lags shows only part of a dependence that lasts as long, and a power of it adds
 * the rest. Longer records have longer lags, which leave less of a spell of weeks unseen. Both
 * powers were set by simulation.
 */
const BEYOND_THE_LAGS = {
  overWeeks: (observations: number) => Math.min(2.4, Math.max(1, 0.8 + 400 / observations)),
  overMonths: 1.5,
};

/** The trials, and a figure chosen among them. */
interface Field {
  readonly columns: readonly Float64Array[];
  readonly estimates: SharpeEstimates;
  readonly weights: Float64Array;
  /** Of each Sharpe ratio with the chosen figure. */
  readonly correlations: Float64Array;
}

/**
 * A winner's own sample flatters it: it is the trial that happened to miss the crashes. So its
 * error is also worked out with the shape and the dependence that the trials show on average, and
 * the larger one is used.
 */
export function pooledWidening(field: Field): Widening {
  return { forSkew: field.columns.length > 1 ? skewWidening(field) : 1, ...slowWidening(field) };
}

function skewWidening(field: Field): number {
  const { sharpes, observations } = field.estimates;
  const moments = field.columns.map(momentsOf);
  const skew = -pooledWithoutOutliers(
    field,
    moments.map((each) => -each.skew),
  );
  // No more kurtosis than the skew implies: two fat tails make a test cautious already.
  const kurtosis = Math.min(
    3 + skew * skew,
    pooled(field, (j) => moments[j].kurtosis),
  );
  const ratio = chosen(
    field,
    (j) =>
      cautiousShapeVariance(sharpes[j], { skew, kurtosis, count: observations[j] }) /
      cautiousShapeVariance(sharpes[j], moments[j]),
  );
  return Math.sqrt(Math.max(1, ratio));
}

function slowWidening(field: Field): Omit<Widening, 'forSkew'> {
  const { columns, estimates, correlations } = field;
  const fits = columns.map((values) => serialDependenceOf(values));
  const uncertainty = pooled(field, (j) => slowUncertainty(estimates.observations[j]));
  // Trials that move together repeat each other's evidence.
  const repetition = pooled(field, (j) => Math.max(correlations[j] ** 2, 1 / columns.length));
  const [slow, slower] = [
    { ratios: fits.map((fit) => fit.slowRatio), variance: uncertainty },
    { ratios: fits.map((fit) => fit.slowerRatio), variance: SLOWER * uncertainty },
  ].map(({ ratios, variance }) => {
    const ratio = pooledWithoutOutliers(field, ratios, Math.exp(Math.sqrt(variance)));
    return { ratio, evidence: evidenceOfSlowRatio(ratio, repetition * variance) };
  });

  const own = chosen(field, (j) => fits[j].slowAllowance);
  const allowed = Math.max(own, slow.ratio ** beliefIn(slow.evidence));
  function hintedBy(horizons: readonly (typeof slow)[], power: number): number {
    if (horizons.every(({ evidence }) => evidence <= HINT_FROM)) return 1;
    const inFull = Math.max(...horizons.map(({ ratio }) => ratio)) ** power;
    return Math.sqrt(Math.max(1, inFull / allowed));
  }
  const observations = chosen(field, (j) => estimates.observations[j]);
  return {
    forSlowDependence: Math.sqrt(allowed / own),
    suspected: {
      overWeeks: hintedBy([slow], BEYOND_THE_LAGS.overWeeks(observations)),
      overMonths: hintedBy([slow, slower], BEYOND_THE_LAGS.overMonths),
    },
  };
}

function pooled({ columns, estimates }: Field, figure: (trial: number) => number): number {
  return average([...columns.keys()], estimates.observations, figure);
}

function chosen({ weights }: Field, figure: (trial: number) => number): number {
  return average(nonZeroIndices(weights), weights, figure);
}

/**
 * A tenth of the trials, or one or two of a handful, are too few to speak for the rest. They count
 * for at most `margin` times the next highest figure, but for the part that moves with the choice.
 */
function pooledWithoutOutliers(field: Field, figures: readonly number[], margin = 1): number {
  const count = figures.length;
  const few = Math.min(count - 1, Math.max(Math.floor(count / 10), count < 5 ? 1 : 2));
  const limit = margin * Float64Array.from(figures).sort()[count - 1 - few];
  const unrelated = (j: number) => Math.max(0, 1 - field.correlations[j] ** 2);
  return pooled(field, (j) => figures[j] - unrelated(j) * Math.max(0, figures[j] - limit));
}

function average(
  indices: readonly number[],
  weights: ArrayLike<number>,
  figure: (index: number) => number,
): number {
  let [sum, total] = [0, 0];
  for (const j of indices) {
    sum += Math.abs(weights[j]) * figure(j);
    total += Math.abs(weights[j]);
  }
  return sum / total;
}
