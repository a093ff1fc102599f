import { InputError } from '../../base/errors';
import { fisherSf } from '../../numeric/fisher';
import {
  apply,
  cholesky,
  choleskyOr,
  combine,
  gram,
  multiply,
  sandwich,
  solveUpper,
  symmetricEigen,
  transpose,
  type Matrix,
} from '../../numeric/linear-algebra';
import { asPValue } from '../single/sampling';
import { scaled, term, type WithGradient } from './gradient';
import { Regression, type Moments } from './sample';

export const MGLH_STATISTICS = ['hotelling_lawley', 'pillai', 'wilks', 'roy'] as const;

export type MglhStatistic = (typeof MGLH_STATISTICS)[number];

/** A·B·C = T, where B holds the returns' slopes on the features. */
export interface LinearHypothesis {
  /** The rows of A. */
  readonly portfolios: Matrix;
  /** The columns of C. */
  readonly contrasts: Matrix;
  /** T, with a row for each portfolio. Zero by default. */
  readonly targets?: Matrix;
}

/** Section 6 of the Markowitz paper, with Pillai's trace as usually defined: Σ λ/(1 + λ). */
export function mglhStatistics(
  moments: Moments,
  hypothesis: LinearHypothesis,
): Record<MglhStatistic, WithGradient> {
  const roots = rootsOf(moments, hypothesis);
  const total = (of: (root: number) => number) =>
    roots.reduce((sum, { value }) => sum + of(value), 0);
  const chained = (slope: (root: number) => number) =>
    roots.flatMap(({ value, gradient }) => scaled(gradient, slope(value)));
  const wilks = Math.exp(-total(Math.log1p));
  return {
    hotelling_lawley: { value: total((root) => root), gradient: chained(() => 1) },
    pillai: {
      value: total((root) => root / (1 + root)),
      gradient: chained((root) => (1 + root) ** -2),
    },
    wilks: { value: wilks, gradient: chained((root) => -wilks / (1 + root)) },
    roy: roots[0],
  };
}

/** The eigenvalues of E⁻¹H that can be above zero, largest first. */
function rootsOf(
  moments: Moments,
  { portfolios, contrasts, targets }: LinearHypothesis,
): WithGradient[] {
  const regression = new Regression(moments);
  const error = cholesky(sandwich(portfolios, regression.covariance));
  const design = choleskyOr(
    sandwich(contrasts, regression.gammaInverse),
    ({ column }) =>
      new InputError(`Contrast ${column + 1} is empty or follows from the others.`, 'contrasts'),
  );
  // The columns of A·B·C − T.
  const gaps = multiply(contrasts, regression.slopes).map((slope, c) =>
    apply(portfolios, slope).map((value, a) => value - (targets?.[a][c] ?? 0)),
  );
  const whitened = transpose(gaps.map(error.whiten)).map(design.whiten);
  const { values, vectors } = symmetricEigen(gram(whitened));
  return vectors.slice(0, contrasts.length).map((vector, i) => {
    const mix = solveUpper(error.lower, vector);
    const residual = regression.residualDirection(combine(portfolios, mix));
    const fitted = regression.slopeDirection(combine(contrasts, design.solve(apply(gaps, mix))));
    const value = Math.max(0, values[i]);
    return {
      value,
      gradient: [term(residual, fitted, 2), term(fitted, fitted), term(residual, residual, -value)],
    };
  });
}

/**
 * The usual F approximations, as in R's `anova.mlm`. All are exact under normal errors when there is
 * one portfolio or one contrast. Otherwise Roy's is an upper bound, so its p-value is too small.
 */
export function mglhF(
  statistic: MglhStatistic,
  value: number,
  { portfolios, contrasts }: LinearHypothesis,
  residualFreedom: number,
) {
  const [a, c] = [portfolios.length, contrasts.length];
  const [fewer, more] = [Math.min(a, c), Math.max(a, c)];
  const rao = a * a + c * c > 5 ? Math.sqrt(((a * c) ** 2 - 4) / (a * a + c * c - 5)) : 1;
  const [ratio, df1, df2] = {
    hotelling_lawley: [value / fewer, a * c, fewer * (residualFreedom - a - 1) + 2],
    pillai: [value / (fewer - value), a * c, fewer * (residualFreedom - a + fewer)],
    wilks: [
      value ** (-1 / rao) - 1,
      a * c,
      rao * (residualFreedom - (a - c + 1) / 2) - (a * c - 2) / 2,
    ],
    roy: [value, more, residualFreedom - more + c],
  }[statistic];
  const f = (ratio * df2) / df1;
  return { f, df1, df2, pValue: asPValue(fisherSf(f, df1, df2)) };
}
