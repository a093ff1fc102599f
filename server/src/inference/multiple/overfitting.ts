import { checkpoint } from '../../base/cancellation';
import { InputError, LimitError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { median } from '../../numeric/vectors';

/** Splits times series: about ten seconds. */
const MAX_SPLIT_SCORES = 2_000_000_000;

export interface Overfitting {
  readonly splits: number;
  /** The share of splits whose winner falls below the median out of sample. At it counts half. */
  readonly probability: number;
  /** The share of splits whose winner has a negative mean out of sample. */
  readonly lossProbability: number;
  /** Medians over the splits, for the winner. */
  readonly inSample: number;
  readonly outOfSample: number;
  /** From 0, the worst, to 1. */
  readonly relativeRank: number;
  /** Of the winner's Sharpe ratio out of sample on that in sample. Null if that never varies. */
  readonly slope: number | null;
}

/** For some of the rows: each series' sum, then each series' sum of squares. */
interface Part {
  readonly sums: Float64Array;
  rows: number;
}

/**
 * Combinatorially symmetric cross-validation, from Bailey, Borwein, López de Prado and Zhu, "The
 * Probability of Backtest Overfitting". The columns have no gaps, and `blocks` is even.
 */
export function backtestOverfitting(
  columns: readonly Float64Array[],
  names: readonly string[],
  blocks: number,
): Overfitting {
  const splits = countSplits(blocks, columns.length);
  const [inSample, outOfSample, ranks] = [0, 1, 2].map(() => new Float64Array(splits));
  const [firstKeys, secondKeys] = [0, 1].map(() => new Float64Array(columns.length));
  let split = 0;
  function record(winner: number, training: Part, testing: Part, testingKeys: Float64Array) {
    inSample[split] = sharpeIn(training, winner, names);
    outOfSample[split] = sharpeIn(testing, winner, names);
    ranks[split++] = midRank(testingKeys, winner) / (columns.length + 1);
  }
  forEachHalving(blockSums(columns, blocks), (first, second) => {
    checkpoint();
    const firstWinner = fillKeys(first.sums, firstKeys);
    const secondWinner = fillKeys(second.sums, secondKeys);
    record(firstWinner, first, second, secondKeys);
    record(secondWinner, second, first, firstKeys);
  });
  return {
    splits,
    probability: ranks.reduce((sum, rank) => sum + (1 + Math.sign(0.5 - rank)) / 2, 0) / splits,
    lossProbability: outOfSample.filter((sharpe) => sharpe < 0).length / splits,
    inSample: median(inSample),
    outOfSample: median(outOfSample),
    relativeRank: median(ranks),
    slope: slopeOf(inSample, outOfSample),
  };
}

function countSplits(blocks: number, series: number): number {
  let splits = 1;
  for (let k = 1; k <= blocks / 2; k++) splits = (splits * (blocks / 2 + k)) / k;
  if (splits * series > MAX_SPLIT_SCORES) {
    throw new LimitError(
      `${counted(splits, 'split')} of ${formatCount(series)} series are past the limit of ${formatCount(MAX_SPLIT_SCORES)} Sharpe ratios. Use fewer blocks.`,
      'blocks',
    );
  }
  return splits;
}

/** Blocks differ in length by a row at most, so that none is left over. */
function blockSums(columns: readonly Float64Array[], blocks: number): Part[] {
  const edge = (block: number) => Math.floor((block * columns[0].length) / blocks);
  return Array.from({ length: blocks }, (_, block) => {
    checkpoint();
    const [from, to] = [edge(block), edge(block + 1)];
    const sums = new Float64Array(2 * columns.length);
    columns.forEach((values, j) => {
      let sum = 0;
      let squares = 0;
      for (let row = from; row < to; row++) {
        sum += values[row];
        squares += values[row] * values[row];
      }
      sums[j] = sum;
      sums[columns.length + j] = squares;
    });
    return { sums, rows: to - from };
  });
}

/**
 * Visits each way to deal the blocks into two equal halves, once. Neighbouring deals share most of
 * their sums. Nothing is ever subtracted, so a series that is flat in a half sums to exactly 0.
 */
function forEachHalving(blocks: readonly Part[], visit: (first: Part, second: Part) => void): void {
  const half = blocks.length / 2;
  const emptyPart = (): Part => ({ sums: new Float64Array(blocks[0].sums.length), rows: 0 });
  const scratch = blocks.map(emptyPart);
  // Once one half is full the other takes all the rest, so those totals are made in advance.
  const tails = [...blocks.map(emptyPart), emptyPart()];
  for (let b = blocks.length - 1; b >= half; b--) add(blocks[b], tails[b + 1], tails[b]);

  function deal(next: number, inFirst: number, first: Part, second: Part): void {
    if (inFirst === half) return visit(first, add(second, tails[next], scratch[next]));
    if (next - inFirst === half) return visit(add(first, tails[next], scratch[next]), second);
    deal(next + 1, inFirst + 1, add(first, blocks[next], scratch[next]), second);
    deal(next + 1, inFirst, first, add(second, blocks[next], scratch[next]));
  }
  deal(1, 1, blocks[0], emptyPart());
}

function add(a: Part, b: Part, total: Part): Part {
  const [left, right, sums] = [a.sums, b.sums, total.sums];
  for (let i = 0; i < sums.length; i++) sums[i] = left[i] + right[i];
  total.rows = a.rows + b.rows;
  return total;
}

/** Writes keys that sort as the Sharpe ratios do but need no root. Returns the best series. */
function fillKeys(sums: Float64Array, keys: Float64Array): number {
  let winner = 0;
  let best = -Infinity;
  for (let j = 0; j < keys.length; j++) {
    const squares = sums[keys.length + j];
    const key = squares > 0 ? (sums[j] * Math.abs(sums[j])) / squares : 0;
    keys[j] = key;
    if (key > best) {
      best = key;
      winner = j;
    }
  }
  return winner;
}

/** From 1, the worst. Ties share the mean of their ranks. */
function midRank(keys: Float64Array, index: number): number {
  const own = keys[index];
  let lead = 0;
  // Adding the comparisons avoids a branch that cannot be predicted.
  for (let j = 0; j < keys.length; j++) lead += +(keys[j] < own) - +(keys[j] > own);
  return (keys.length + 1 + lead) / 2;
}

/** Zero for a series that is out of the market throughout. */
function sharpeIn({ sums, rows }: Part, index: number, names: readonly string[]): number {
  const [sum, squares] = [sums[index], sums[sums.length / 2 + index]];
  if (squares === 0) return 0;
  const spread = squares - (sum * sum) / rows;
  if (!(spread > 1e-12 * squares)) {
    throw new InputError(
      `${names[index]} earns the same in every period of half the data, so it has no Sharpe ratio there. Leave it out, or take off the risk-free rate.`,
      'data',
    );
  }
  return sum / rows / Math.sqrt(spread / (rows - 1));
}

function slopeOf(x: Float64Array, y: Float64Array): number | null {
  const meanX = x.reduce((sum, value) => sum + value) / x.length;
  const squares = x.reduce((sum, value) => sum + (value - meanX) ** 2, 0);
  const products = x.reduce((sum, value, i) => sum + (value - meanX) * y[i], 0);
  return squares > 1e-24 * x.length ? products / squares : null;
}
