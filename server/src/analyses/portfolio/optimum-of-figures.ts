import { InputError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { optimalPValue, sharpeF } from '../../inference/portfolio/hotelling';
import { dot } from '../../numeric/vectors';
import { annualiser, type Summary } from '../values';
import { refuse } from '../argument-checks';
import { exactInference, type OptimalArguments, type Solution } from './optimum';

const NEED_RETURNS = [
  'within',
  'hedge',
  'hedge_covariance',
  'long_only',
  'risk',
  'l2',
  'metric',
  'hurdle',
] as const;

/** The best Sharpe ratio in sample, per period, and how many assets it was fitted on. */
function optimumOf({ sharpes, correlation }: Summary, assets: number | undefined) {
  const count = sharpes.length;
  if (count === 1) {
    if (assets === undefined) {
      throw new InputError('Give assets: how many the optimiser could hold.', 'data');
    }
    if (sharpes[0] < 0) {
      throw new InputError(
        'The best portfolio in a sample cannot have a Sharpe ratio below zero.',
        'data',
      );
    }
    return { sharpe: sharpes[0], assets };
  }
  if (assets !== undefined) {
    throw new InputError(
      'assets applies only to one figure: that of the best portfolio.',
      'assets',
    );
  }
  if (correlation === null) {
    throw new InputError(
      'The best portfolio depends on the correlation. Give it in summary.',
      'data',
    );
  }
  // ζᵀR⁻¹ζ, where R has one eigenvalue along the average and another across it.
  const average = sharpes.reduce((sum, sharpe) => sum + sharpe) / count;
  const deviations = sharpes.map((sharpe) => sharpe - average);
  const along = (count * average ** 2) / (1 + (count - 1) * correlation);
  return {
    sharpe: Math.sqrt(along + dot(deviations, deviations) / (1 - correlation)),
    assets: count,
  };
}

/** The unconstrained optimum, whose inference needs only its size and the sample's. */
export function solveFigures(data: Summary, args: OptimalArguments): Solution {
  refuse(args, NEED_RETURNS, 'needs returns, and the data holds only summary figures');
  const { observations } = data;
  const { sharpe, assets } = optimumOf(data, args.assets);
  if (observations < assets + 3) {
    throw new InputError(
      `A portfolio of ${counted(assets, 'asset')} needs at least ${formatCount(assets + 3)} observations, and there are ${formatCount(observations)}.`,
      'data',
    );
  }
  const test = sharpeF({ sharpe, assets }, observations);
  return {
    method: 'Hotelling’s test, with the non-central F',
    fit: { sharpe, observations, parameters: assets, assets },
    pValue: optimalPValue(test, args.null / annualiser(data)),
    exact: exactInference(test, args.level),
  };
}
