import { InputError, LimitError } from '../../base/errors';
import { formatCount, formatPercent } from '../../base/format';
import { choleskyOr, identity } from '../../numeric/linear-algebra';
import { centred, dot, unitVector } from '../../numeric/vectors';
import { windowedProducts, type LagWindow } from '../errors/lag-windows';
import { vechLength } from './cholesky-constraints';
import { productsOf, residualsOf, type Sample } from './sample';

/** The regression is on every product of two assets' returns. */
const MAX_ASSETS = 30;

/** Bounds on the share that so many regressors would explain by chance. */
const NOTABLE_CHANCE_SHARE = 0.05;
const MAX_CHANCE_SHARE = 0.3;

export interface Shares {
  readonly shares: number[];
  readonly cautions: string[];
}

/**
 * Section 7.2.3 of the Markowitz paper: each series' R² on the influence of the precision matrix,
 * which spans the same space as the products of the residuals.
 */
export function regressionShares(
  sample: Sample,
  series: readonly Float64Array[],
  window: LagWindow,
): Shares {
  const { observations: n } = sample;
  const assets = sample.theta.length - sample.features;
  const count = vechLength(assets);
  const lagWeights = window.smooth(unitVector(n, n >> 1));
  const byChance = (count * dot(lagWeights, lagWeights)) / n;
  if (assets > MAX_ASSETS || byChance > MAX_CHANCE_SHARE) {
    const reason =
      assets > MAX_ASSETS
        ? `takes up to ${MAX_ASSETS} assets`
        : `needs about ${formatCount((n * byChance) / MAX_CHANCE_SHARE)} rows for ${assets} assets`;
    throw new LimitError(
      `The share of error from the covariance ${reason} with these errors. With "normal" or "elliptical" errors it has no limit.`,
      'covariance_share',
    );
  }
  const products = Array.from(productsOf(residualsOf(sample, identity(assets))), centred);
  const covariance = windowedProducts([...products, ...series], window);
  const { whiten } = choleskyOr(
    covariance.slice(0, count),
    () =>
      new InputError(
        `The errors of the covariance's entries cannot be told apart in this data. Use "iid" or "normal" errors.`,
        'covariance_share',
      ),
  );
  return {
    shares: covariance.slice(count).map((row, i) => {
      const explained = whiten(row);
      return shareOf(dot(explained, explained), row[count + i]);
    }),
    cautions:
      byChance > NOTABLE_CHANCE_SHARE
        ? [
            `The shares of error from the covariance are too high, since chance alone would give about ${formatPercent(byChance, 0)}.`,
          ]
        : [],
  };
}

export function shareOf(part: number, whole: number): number {
  return whole > 0 ? Math.min(1, Math.max(0, part / whole)) : 0;
}
