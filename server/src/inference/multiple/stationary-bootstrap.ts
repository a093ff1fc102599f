import { checkpoint } from '../../base/cancellation';
import { LimitError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { createRandom, type Random } from '../../numeric/random';

/** Series times draws: 320 MB of results. */
const MAX_RESAMPLED_FIGURES = 40_000_000;

/** Series times draws times blocks in a draw: about a minute. */
const MAX_BLOCK_SUMS = 3e10;

/** Draws are made in batches of about this many runs, which bounds the memory that they take. */
const RUNS_IN_BATCH = 250_000;

export interface BootstrapPlan {
  readonly draws: number;
  /** The mean length of a block. */
  readonly block: number;
  readonly seed: number;
}

/** Resamples, each a list of runs of neighbouring rows. */
export interface Batch {
  /** Pairs: a run's first row, and the row after its last. */
  readonly runs: Int32Array;
  /** For each resample, where its pairs end in `runs`. */
  readonly ends: Int32Array;
}

/** The usual cube-root rule, with a constant of one. */
export function defaultBlock(rows: number): number {
  return Math.max(1, Math.round(Math.cbrt(rows)));
}

/** Politis and Romano's resamples: blocks of geometric length, which wrap round the last row. */
export function* stationaryBatches(rows: number, plan: BootstrapPlan): Generator<Batch> {
  const random = createRandom(plan.seed);
  for (let left = plan.draws; left > 0;) {
    // A resample has at most one run for each row.
    const runs = new Int32Array(2 * (Math.min(RUNS_IN_BATCH, left * rows) + rows));
    const ends: number[] = [];
    for (let end = 0; left > 0 && end < 2 * RUNS_IN_BATCH; left--) {
      ends.push((end = writeResample(runs, end, rows, plan.block, random)));
    }
    yield { runs, ends: Int32Array.from(ends) };
  }
}

/** Writes from position `at`, and returns the position after. */
function writeResample(
  runs: Int32Array,
  at: number,
  rows: number,
  block: number,
  random: Random,
): number {
  const perLog = 1 / Math.log1p(-1 / block);
  for (let missing = rows; missing > 0;) {
    const start = random.integer(rows);
    const length = Math.min(1 + Math.floor(Math.log(1 - random.uniform()) * perLog), missing);
    runs[at++] = start;
    runs[at++] = Math.min(start + length, rows);
    if (start + length > rows) {
      runs[at++] = 0;
      runs[at++] = start + length - rows;
    }
    missing -= length;
  }
  return at;
}

/**
 * How well the bootstrap knows the variance of a mean of independent values: the share of it that
 * the resamples show on average, and the degrees of freedom of that estimate.
 */
export function bootstrapPrecision(rows: number, block: number) {
  let weights = 1;
  let squares = 1;
  for (let lag = 1, stay = 1 - 1 / block; lag < rows && stay > 1e-12; lag++) {
    const weight = (1 - lag / rows) * stay;
    weights += 2 * weight;
    squares += 2 * weight * weight;
    stay *= 1 - 1 / block;
  }
  return { share: 1 - weights / rows, degreesOfFreedom: (rows - weights) / squares };
}

/** Turns the mean and mean square of a resample of series `index`, less `centre`, into a figure. */
export type Figure = (index: number, mean: number, meanSquare: number) => number;

/**
 * A figure for each series in each resample. A run's sum is a difference of two running totals, so
 * the cost goes with the number of blocks and not of rows.
 */
export function resampleFigures(
  columns: readonly Float64Array[],
  centres: ArrayLike<number>,
  plan: BootstrapPlan,
  figure: Figure,
): Float64Array[] {
  const rows = columns[0].length;
  checkSize(rows, columns.length, plan);
  const figures = columns.map(() => new Float64Array(plan.draws));
  // Two series go side by side, so that each run is fetched once for both.
  const totals = new Float64Array(4 * (rows + 1));
  let done = 0;
  for (const batch of stationaryBatches(rows, plan)) {
    const sums = new Float64Array(4 * batch.ends.length);
    for (let first = 0; first < columns.length; first += 2) {
      checkpoint();
      const pair = first + 1 < columns.length ? [first, first + 1] : [first];
      pair.forEach((j, side) => fillTotals(columns[j], centres[j], totals, 2 * side));
      sumRuns(batch, totals, sums);
      pair.forEach((j, side) => {
        for (let draw = 0, at = 2 * side; at < sums.length; draw++, at += 4) {
          figures[j][done + draw] = figure(j, sums[at] / rows, sums[at + 1] / rows);
        }
      });
    }
    done += batch.ends.length;
  }
  return figures;
}

function checkSize(rows: number, series: number, { draws, block }: BootstrapPlan): void {
  const size = `${counted(draws, 'draw')} of ${counted(series, 'series', 'series')}`;
  if (series * draws > MAX_RESAMPLED_FIGURES) {
    throw new LimitError(
      `${size} are past the limit of ${formatCount(MAX_RESAMPLED_FIGURES)} resampled figures. Use fewer of either.`,
      'draws',
    );
  }
  // Drawing a block costs about as much as summing it for fifty series.
  if (((series + 50) * draws * rows) / block > MAX_BLOCK_SUMS) {
    throw new LimitError(
      `${size} over ${counted(rows, 'row')} would take too long. Use fewer draws, or a longer block.`,
      'draws',
    );
  }
}

function fillTotals(values: Float64Array, centre: number, totals: Float64Array, slot: number) {
  let sum = 0;
  let squares = 0;
  for (let row = 0, at = slot + 4; row < values.length; row++, at += 4) {
    const deviation = values[row] - centre;
    totals[at] = sum += deviation;
    totals[at + 1] = squares += deviation * deviation;
  }
}

function sumRuns({ runs, ends }: Batch, totals: Float64Array, sums: Float64Array): void {
  for (let draw = 0, at = 0; draw < ends.length; draw++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (const end = ends[draw]; at < end; at += 2) {
      const from = runs[at] << 2;
      const to = runs[at + 1] << 2;
      a += totals[to] - totals[from];
      b += totals[to | 1] - totals[from | 1];
      c += totals[to | 2] - totals[from | 2];
      d += totals[to | 3] - totals[from | 3];
    }
    sums[4 * draw] = a;
    sums[4 * draw + 1] = b;
    sums[4 * draw + 2] = c;
    sums[4 * draw + 3] = d;
  }
}
