import { normalCdf, normalScaledLogSf, normalSf } from './normal';

/** Gauss-Legendre nodes and weights on [−1, 1], five points. */
const NODES = [0, -0.5384693101056831, 0.5384693101056831, -0.906179845938664, 0.906179845938664];
const WEIGHTS = [
  128 / 225,
  0.47862867049936647,
  0.47862867049936647,
  0.23692688505618908,
  0.23692688505618908,
];

/**
 * log P(a < Z < b) + anchor²/2. Masses far in a tail are compared at a common anchor, so the large
 * squares cancel exactly and are never formed.
 */
function anchoredLogMass(a: number, b: number, anchor: number): number {
  if (a >= b) return -Infinity;
  if (b <= 0 && a < 0) return anchoredLogMass(-b, -a, -anchor);
  const fromAnchor = -0.5 * (a - anchor) * (a + anchor);
  const width = b - a;
  if (width * Math.max(1, Math.abs(a), Math.abs(b)) < 0.1) {
    // A difference of tails would cancel here.
    let sum = 0;
    for (let i = 0; i < NODES.length; i++) {
      const offset = (width * (1 + NODES[i])) / 2;
      sum += WEIGHTS[i] * Math.exp(-offset * (a + offset / 2));
    }
    return fromAnchor + Math.log((sum * width) / 2) - 0.5 * Math.log(2 * Math.PI);
  }
  if (a < 0) return Math.log1p(-normalCdf(a) - normalSf(b)) + 0.5 * anchor * anchor;
  const logTail = normalScaledLogSf(a);
  if (b === Infinity) return fromAnchor + logTail;
  const logRatio = normalScaledLogSf(b) - logTail - 0.5 * width * (a + b);
  return fromAnchor + logTail + Math.log(-Math.expm1(logRatio));
}

/** log P(Z > x | a < Z < b) for a standard normal Z. */
export function truncatedNormalLogSf(x: number, a: number, b: number): number {
  if (x <= a) return 0;
  if (x >= b) return -Infinity;
  const logOdds = anchoredLogMass(a, x, x) - anchoredLogMass(x, b, x);
  return logOdds > 0 ? -logOdds - Math.log1p(Math.exp(-logOdds)) : -Math.log1p(Math.exp(logOdds));
}

export function truncatedNormalSf(x: number, a: number, b: number): number {
  return Math.exp(truncatedNormalLogSf(x, a, b));
}
