import betainc from '@stdlib/math-base-special-betainc';
import { dbeta, dpois } from 'lib-r-math.js';
import { checkpoint } from '../base/cancellation';
import { LimitError } from '../base/errors';
import { findIncreasingRoot } from './roots';

/*
 * The non-central F is a Poisson(ncp/2) mixture over j of Beta(df1/2 + j, df2/2) variables. Each
 * tail is summed in the direction in which its recurrence only adds, so small tails keep their digits.
 */

/** The sums take about √ncp terms. */
const MAX_NCP = 1e10;
const NEGLIGIBLE = 1e-17;
const SMALLEST = 1e-305;

interface Mixture {
  /** The beta variable, and one minus it. */
  readonly x: number;
  readonly y: number;
  readonly a: number;
  readonly b: number;
  readonly mean: number;
  /** The Poisson weights further than this from `mean` sum to nothing beside the rest. */
  readonly reach: number;
}

function mixtureAt(f: number, df1: number, df2: number, ncp: number): Mixture {
  checkpoint();
  if (ncp > MAX_NCP) {
    throw new LimitError('The Sharpe ratio is too large for the non-central F distribution.');
  }
  const total = df1 * f + df2;
  const mean = ncp / 2;
  const reach = 9 * Math.sqrt(mean) + 30;
  return { x: (df1 * f) / total, y: df2 / total, a: df1 / 2, b: df2 / 2, mean, reach };
}

/** log of I(x; a + j, b) − I(x; a + j + 1, b). */
function logStep({ x, y, a, b }: Mixture, j: number): number {
  const logDensity =
    x < y ? dbeta(x, a + j, b, undefined, true) : dbeta(y, b, a + j, undefined, true);
  return logDensity + Math.log((x * y) / (a + j));
}

function betaTail({ x, y, a, b }: Mixture, j: number, upper: boolean): number {
  return x < y ? betainc(x, a + j, b, true, upper) : betainc(y, b, a + j, true, !upper);
}

/** P(F > f). */
export function noncentralFSf(f: number, df1: number, df2: number, ncp: number): number {
  if (f <= 0 || f === Infinity) return f <= 0 ? 1 : 0;
  const mixture = mixtureAt(f, df1, df2, ncp);
  const { x, a, b, mean, reach } = mixture;
  let j = Math.max(0, Math.floor(mean - reach));
  let weight = dpois(j, mean);
  let tail = betaTail(mixture, j, true);
  let step = logStep(mixture, j);
  let sum = 0;
  for (; j <= mean || weight > NEGLIGIBLE * sum + SMALLEST; j++) {
    sum += weight * tail;
    tail += Math.exp(step);
    step += Math.log((x * (a + b + j)) / (a + j + 1));
    weight *= mean / (j + 1);
  }
  return Math.min(1, sum);
}

export function noncentralFCdf(f: number, df1: number, df2: number, ncp: number): number {
  if (f <= 0 || f === Infinity) return f <= 0 ? 0 : 1;
  const mixture = mixtureAt(f, df1, df2, ncp);
  const { x, a, b, mean, reach } = mixture;
  if (mean === 0) return betaTail(mixture, 0, false);
  let j = Math.ceil(mean + reach);
  // In logs, since the first weight underflows when the mean is tiny.
  let logWeight = dpois(j, mean, true);
  let tail = betaTail(mixture, j, false);
  let step = logStep(mixture, j);
  let sum = 0;
  for (; j >= 0; j--) {
    const weight = Math.exp(logWeight);
    if (j < mean && weight <= NEGLIGIBLE * sum) break;
    sum += weight * tail;
    step -= Math.log((x * (a + b + j - 1)) / (a + j));
    tail += Math.exp(step);
    logWeight += Math.log(j / mean);
  }
  return Math.min(1, sum);
}

export function noncentralFLogPdf(f: number, df1: number, df2: number, ncp: number): number {
  if (f <= 0 || f === Infinity) return -Infinity;
  const mixture = mixtureAt(f, df1, df2, ncp);
  const { x, a, b, mean } = mixture;
  const ratioAfter = (j: number) => (mean * x * (a + b + j)) / ((j + 1) * (a + j));
  // The largest term is near the root of ratioAfter(j) = 1, a quadratic.
  const half = (mean * x - a - 1) / 2;
  const root = half + Math.sqrt(Math.max(0, half * half + mean * x * (a + b) - a));
  const peak = Math.max(0, Math.ceil(root));
  let sum = 1;
  for (let j = peak, term = 1; term > NEGLIGIBLE; j++) sum += term *= ratioAfter(j);
  for (let j = peak - 1, term = 1; j >= 0 && term > NEGLIGIBLE; j--) sum += term /= ratioAfter(j);
  return dpois(peak, mean, true) + logStep(mixture, peak) + Math.log(((a + peak) * sum) / f);
}

/** The non-centrality at which P(F > f) = `tail`, or 0 where even the central F exceeds that. */
export function noncentralityForSf(f: number, df1: number, df2: number, tail: number): number {
  const gap = (root: number) => {
    const ncp = Math.max(0, root) ** 2;
    return tail < 0.5
      ? noncentralFSf(f, df1, df2, ncp) - tail
      : 1 - tail - noncentralFCdf(f, df1, df2, ncp);
  };
  if (gap(0) >= 0) return 0;
  return findIncreasingRoot(gap, Math.sqrt(df1 * Math.max(0, f - 1)), 1) ** 2;
}

/** The non-centrality that makes `f` most likely. It is 0 for f ≤ 1 (Spruill). */
export function noncentralityMle(f: number, df1: number, df2: number): number {
  if (f <= 1) return 0;
  // The density's derivative in ncp is half its gap to the density with two more degrees of freedom.
  const shrink = df1 / (df1 + 2);
  const descent = (root: number) => {
    const ncp = Math.max(0, root) ** 2;
    const raised = noncentralFLogPdf(f * shrink, df1 + 2, df2, ncp) + Math.log(shrink);
    return noncentralFLogPdf(f, df1, df2, ncp) - raised;
  };
  if (descent(0) >= 0) return 0;
  return findIncreasingRoot(descent, Math.sqrt(df1 * (f - 1)), 1) ** 2;
}
