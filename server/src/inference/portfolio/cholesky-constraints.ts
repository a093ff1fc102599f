import { InputError, LimitError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import {
  apply,
  cholesky,
  choleskyOr,
  combine,
  gram,
  identity,
  matrixOf,
  multiply,
  solveUpper,
  transpose,
  tryCholesky,
  type Matrix,
  type Vector,
} from '../../numeric/linear-algebra';
import { dot } from '../../numeric/vectors';
import { scaled, term, type Gradient, type Term } from './gradient';
import type { Moments } from './sample';
import type { Coefficient } from './weights';

/** Each weight's gradient has (constraints + 2) × columns terms. */
const MAX_TERMS = 1500;

/** 𝔇·vech(L) = b for the lower Cholesky factor L of Θ. vech lists L's lower triangle by column. */
export interface CholeskyConstraints {
  readonly rows: Matrix;
  readonly targets: Vector;
  /** 𝔚, the metric in which L is moved as little as possible. The identity by default. */
  readonly weighting?: Matrix;
  /** One row, whose target is only an upper bound. */
  readonly inequality?: boolean;
}

export function vechLength(size: number): number {
  return (size * (size + 1)) / 2;
}

function vechIndex(size: number, row: number, column: number): number {
  return vechLength(size) - vechLength(size - column) + row - column;
}

function lowerOf(vech: Vector, size: number): Float64Array[] {
  return matrixOf(size, size, (i, j) => (j <= i ? vech[vechIndex(size, i, j)] : 0));
}

function checkConstraintCount(size: number, count: number): void {
  if ((count + 2) * size > MAX_TERMS) {
    throw new LimitError(
      `With ${formatCount(size - 1)} series the Cholesky factor can take ${counted(Math.max(0, Math.floor(MAX_TERMS / size) - 2), 'constraint')}, and this has ${formatCount(count)}.`,
    );
  }
}

/** The rows of 𝔇 for A·B = 0: these portfolios have no mean, and the features do not predict them. */
export function zeroMeanRows({ theta, features }: Moments, portfolios: Matrix): Float64Array[] {
  const size = theta.length;
  checkConstraintCount(size, portfolios.length * features);
  return portfolios.flatMap((portfolio) =>
    Array.from({ length: features }, (_, k) => {
      const row = new Float64Array(vechLength(size));
      row.set(portfolio, vechIndex(size, features, k));
      return row;
    }),
  );
}

/** Theorem 5.1 of the Markowitz paper: `estimate`, applied to Θ rebuilt from the constrained factor. */
export function withCholeskyConstraints(
  moments: Moments,
  constraints: CholeskyConstraints,
  estimate: (constrained: Moments) => Coefficient,
): Coefficient {
  const size = moments.theta.length;
  checkConstraintCount(size, constraints.rows.length);
  const { lower } = cholesky(moments.theta);
  const vech = Float64Array.from(lower.flatMap((_, j) => lower.slice(j).map((row) => row[j])));
  const gaps = apply(constraints.rows, vech).map((value, c) => constraints.targets[c] - value);
  if (constraints.inequality && gaps[0] >= 0) return estimate(moments);

  const moves = leastMoves(constraints);
  const moved = lowerOf(
    combine(moves, gaps).map((move, i) => vech[i] + move),
    size,
  );
  const theta = gram(moved);
  if (!tryCholesky(theta)) {
    throw new InputError('The constraints make the covariance singular.', 'cholesky');
  }
  const inner = estimate({ features: moments.features, theta });
  const pullBack = pullBackOf(
    lower,
    moved,
    constraints.rows.map((row, c) => ({ row: lowerOf(row, size), move: lowerOf(moves[c], size) })),
  );
  return { weights: inner.weights, gradients: (a) => inner.gradients(a).map(pullBack) };
}

/** For each constraint, the least change in vech(L) that raises it by one and leaves the others. */
function leastMoves({ rows, weighting }: CholeskyConstraints): Float64Array[] {
  const metric =
    weighting &&
    choleskyOr(
      weighting,
      () => new InputError('The weighting must be positive definite.', 'cholesky_weighting'),
    );
  const steepest = rows.map((row) => (metric ? metric.solve(row) : row));
  const overlaps = choleskyOr(
    matrixOf(rows.length, rows.length, (i, j) => dot(rows[i], steepest[j])),
    ({ column }) => new InputError(`Constraint ${column + 1} is empty or follows from the others.`),
  );
  return multiply(overlaps.inverse(), steepest);
}

/**
 * Turns a gradient in the constrained Θ into one in the sample's. It rests on dL = L·Φ(L⁻¹·dΘ·L⁻ᵀ),
 * where Φ keeps the lower triangle and halves the diagonal.
 */
function pullBackOf(
  lower: Matrix,
  moved: Matrix,
  constraints: readonly { row: Matrix; move: Matrix }[],
): (gradient: Gradient) => Gradient {
  const size = lower.length;
  const inverseRows = identity(size).map((unit) => solveUpper(lower, unit));
  const halved = (i: number, j: number) => (j < i ? 1 : j === i ? 0.5 : 0);
  const partnersOf = (entry: (i: number, j: number) => number) =>
    multiply(matrixOf(size, size, entry), inverseRows);

  const constraintGradients = constraints.map(({ row }) => {
    const product = multiply(transpose(lower), row);
    const partners = partnersOf((i, j) => halved(i, j) * product[i][j]);
    return inverseRows.map((inverseRow, i) => term(inverseRow, partners[i]));
  });

  // Many terms have the same right side, so what depends on it alone is kept.
  const shared = new Map<Float64Array, ReturnType<typeof sharedBy>>();
  function sharedBy(right: Float64Array) {
    const [before, after] = [combine(lower, right), combine(moved, right)];
    return {
      below: partnersOf((i, j) => halved(i, j) * after[j]),
      above: partnersOf((j, i) => halved(i, j) * before[i]),
      corrections: constraints.map(({ move }) => {
        const second = apply(moved, combine(move, right));
        return apply(move, after).map((first, i) => first + second[i]);
      }),
    };
  }

  return (gradient) => {
    const terms: Term[] = [];
    const removed = new Float64Array(constraints.length);
    for (const { weight, left, right } of gradient) {
      if (!shared.has(right)) shared.set(right, sharedBy(right));
      const { below, above, corrections } = shared.get(right)!;
      const [before, after] = [combine(lower, left), combine(moved, left)];
      inverseRows.forEach((inverseRow, i) => {
        terms.push(term(inverseRow, below[i], weight * before[i]));
        terms.push(term(inverseRow, above[i], weight * after[i]));
      });
      corrections.forEach((correction, c) => (removed[c] += weight * dot(left, correction)));
    }
    return [...terms, ...constraintGradients.flatMap((each, c) => scaled(each, -removed[c]))];
  };
}
