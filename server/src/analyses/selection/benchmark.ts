import { estimateSharpes } from '../../inference/errors';
import { momentsOf } from '../../inference/errors/moments';
import { assessChoice } from '../../inference/selection/choice';
import { plainCurve } from '../../inference/selection/estimate';
import { exposureTo, type Exposure } from '../../inference/selection/exposure';
import { withIndependent } from '../../inference/selection/maximum';
import { Room, roomOfTop } from '../../inference/selection/polyhedron';
import { sampleMaximum } from '../../inference/selection/simulated-maximum';
import { asPValue } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { unitVector } from '../../numeric/vectors';
import type { Series } from '../../readers/backtest';
import { pickSeries, resolveNames } from '../data/names';
import { ontoRows } from '../data/onto-rows';
import { needsReturns } from '../figure-errors';
import { annualiser, Dataset, type Summary } from '../values';
import type { Contest } from './contest';
import { procedureFor } from './methods';
import { boundsBy, pValueBy, testSettings } from './procedure';
import { steeringOf } from './steering';
import type { BenchmarkTest } from './verdict';

/** With fewer rows in common, an exposure is a guess. */
const FEWEST_SHARED = 12;

/** A benchmark that covers less of the winner's record than this gets a caution. */
const USUAL_COVER = 0.9;

/** The benchmark that an argument names or holds, on the rows of the data. By default the data's. */
export function benchmarkOf(data: Dataset | Summary, given?: Dataset | string): Series | null {
  if (!(data instanceof Dataset)) {
    if (given === undefined) return null;
    throw needsReturns('A benchmark', 'benchmark');
  }
  if (given === undefined) return data.benchmark;
  if (typeof given !== 'string') return onRowsOf(data, given);
  const names = resolveNames(data, [given]);
  if (names.length > 1) {
    throw new InputError(`"${given}" matches ${formatCount(names.length)} series.`, 'benchmark');
  }
  return (pickSeries(data, names) as Dataset).series[0];
}

function onRowsOf(data: Dataset, benchmark: Dataset): Series {
  const [{ name, values }] = benchmark.series;
  try {
    return { name, values: ontoRows(values, benchmark, data) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name} ${error.message}`, 'benchmark');
  }
}

/** What the judged trial earns beyond its exposure to the benchmark, tested after selection. */
export function testAgainst(
  contest: Contest,
  benchmark: Series,
  level: number,
): { test: BenchmarkTest | null; cautions: string[] } {
  const { data, index, name, observations } = contest;
  if (!(data instanceof Dataset)) return { test: null, cautions: [] };
  const exposures = data.columns.map((values) => exposureTo(benchmark.values, values));
  const own = exposures[index];
  if (own === null || own.observations < FEWEST_SHARED) {
    const why = `${benchmark.name} moves on too few of the same dates`;
    return { test: null, cautions: [`${name} is not tested against the benchmark: ${why}.`] };
  }

  const scale = annualiser(data);
  const test = {
    name: benchmark.name,
    benchmark_sharpe: scale * own.benchmarkSharpe,
    beta: own.beta,
    alpha: own.residuals ? scale ** 2 * momentsOf(own.residuals).mean : 0,
    ...(own.residuals ? figuresOf(contestBeyond(contest, data, exposures), level) : NOTHING_BEYOND),
    observations: own.observations,
  };
  const cautions =
    own.observations < USUAL_COVER * observations
      ? [
          `${benchmark.name} covers only ${formatCount(own.observations)} of the ${counted(observations, 'observation')} of ${name}.`,
        ]
      : [];
  return { test, cautions };
}

/** Of a trial that only holds the benchmark. */
const NOTHING_BEYOND = {
  sharpe: 0,
  se: 0,
  p_value: 1,
  naive_p_value: 1,
  lower: 0,
  significant: false,
};

function figuresOf(contest: Contest, level: number) {
  const { data, alone, widened } = contest;
  const settings = testSettings(level);
  const procedure = procedureFor(contest, 'hybrid', settings);
  const pValue = pValueBy(procedure, widened, settings);
  const scale = annualiser(data);
  return {
    sharpe: scale * alone.estimate,
    se: scale * alone.se,
    p_value: pValue,
    naive_p_value: asPValue(plainCurve(alone)(0)),
    lower: scale * boundsBy(procedure, widened, settings).lower,
    significant: pValue < 1 - level,
  };
}

/** The same search and the same choice, with each trial's exposure taken out of its returns. */
function contestBeyond(
  raw: Contest,
  data: Dataset,
  exposures: readonly (Exposure | null)[],
): Contest {
  const { errors, lag, seed } = raw.options;
  const own = exposures[raw.index]!;
  const fewest = Math.max(FEWEST_SHARED, (lag ?? 0) + 2);
  const kept = [...exposures.keys()].filter(
    (j) => j === raw.index || (exposures[j]?.residuals && exposures[j].observations >= fewest),
  );
  const beyond = data.with({
    series: kept.map((j) => ({ name: data.series[j].name, values: exposures[j]!.residuals! })),
  });
  const { columns, names } = beyond;
  const index = kept.indexOf(raw.index);
  const estimates = estimateSharpes(columns, { errors, lag, names });
  const { alone, selected, widening } = assessChoice(
    columns,
    estimates,
    unitVector(kept.length, index),
    () => (raw.isBest ? roomOfRawChoice(raw, data, columns[index]) : new Room()),
  );
  const plain = { ...alone, se: alone.se * own.errorFactor };
  // Positions held for months time a real market's long spells by chance, so a hint of those counts.
  const widened = { ...alone, se: selected.se * own.errorFactor * widening.suspected.overMonths };
  const heldMaximum = sampleMaximum(estimates, seed);
  const unseen = raw.trials - raw.sharpes.length;
  const fixed: Contest = {
    ...raw,
    data: beyond,
    sharpes: estimates.sharpes,
    scores: Float64Array.from(kept, (j) => raw.scores[j]),
    estimates,
    trials: kept.length + unseen,
    index,
    observations: own.observations,
    alone: plain,
    widening,
    widened,
    selected: raw.isBest ? { ...widened, room: selected.room } : null,
    heldMaximum,
    maximum: withIndependent(heldMaximum, unseen),
    steering: null,
  };
  return { ...fixed, steering: raw.steering && steeringOf(fixed, raw.steering, seed) };
}

/** How far the Sharpe ratio of the winner's residuals could move with the same trial winning. */
function roomOfRawChoice(raw: Contest, data: Dataset, residuals: Float64Array): Room {
  const { errors, lag } = raw.options;
  const last = data.series.length;
  const joint = estimateSharpes([...data.columns, residuals], { errors, lag });
  const covariances = joint.covarianceColumn(last);
  const slopes = covariances.subarray(0, last).map((covariance) => covariance / covariances[last]);
  return roomOfTop({ sharpes: raw.scores, slopes }, [raw.index]);
}
