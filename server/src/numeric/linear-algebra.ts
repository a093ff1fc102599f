import { EigenvalueDecomposition, QrDecomposition, Matrix as DenseMatrix } from 'ml-matrix';
import { checkpoint } from '../base/cancellation';
import { InputError } from '../base/errors';
import { listNames } from '../base/format';
import { dot } from './vectors';

export type Vector = ArrayLike<number>;

/** By row. Data are the exception: a list of columns, one for each series. */
export type Matrix = readonly Vector[];

/** A column counts as dependent when the others explain all but this share of its square. */
const DEPENDENT_BELOW = 1e-11;

/** A smaller part in a dependence, relative to the dependent column's size, is rounding. */
const NEGLIGIBLE_PART = 1e-4;

/** Column `column` is a combination of the earlier columns `dependsOn`, or zero if there are none. */
export class SingularError extends InputError {
  override name = 'SingularError';

  constructor(
    readonly column: number,
    readonly dependsOn: readonly number[],
    names?: readonly string[],
  ) {
    const nameOf = (index: number) => names?.[index] ?? `column ${index + 1}`;
    super(
      dependsOn.length === 0
        ? `${nameOf(column)} does not vary. Leave it out.`
        : `${nameOf(column)} adds nothing to ${listNames(dependsOn.map(nameOf), 5)}: they are linearly dependent. Leave one of them out.`,
    );
  }
}

export function vectorOf(length: number, entry: (index: number) => number): Float64Array {
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) vector[i] = entry(i);
  return vector;
}

export function matrixOf(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Float64Array[] {
  return Array.from({ length: rows }, (_, i) => {
    checkpoint();
    return vectorOf(columns, (j) => entry(i, j));
  });
}

export function identity(size: number): Float64Array[] {
  return matrixOf(size, size, (i, j) => (i === j ? 1 : 0));
}

export function transpose(a: Matrix): Float64Array[] {
  return matrixOf(a[0]?.length ?? 0, a.length, (i, j) => a[j][i]);
}

/** A·x. */
export function apply(a: Matrix, x: Vector): Float64Array {
  return vectorOf(a.length, (i) => dot(a[i], x));
}

/** Σ weights[j] · vectors[j], which is Aᵀ·weights. */
export function combine(vectors: Matrix, weights: Vector): Float64Array {
  const sum = new Float64Array(vectors[0]?.length ?? 0);
  vectors.forEach((vector, j) => {
    const weight = weights[j];
    if (weight !== 0) for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
  });
  return sum;
}

/** A·B. */
export function multiply(a: Matrix, b: Matrix): Float64Array[] {
  return a.map((row) => {
    checkpoint();
    return combine(b, row);
  });
}

/** M·A·Mᵀ, for a symmetric A. Quick where M is sparse. */
export function sandwich(m: Matrix, a: Matrix): Float64Array[] {
  return multiply(m, transpose(multiply(m, a)));
}

/** The dot product of every pair of the vectors, times `scale`. */
export function gram(vectors: Matrix, scale = 1): Float64Array[] {
  const products = matrixOf(vectors.length, vectors.length, (i, j) =>
    j <= i ? scale * dot(vectors[i], vectors[j]) : 0,
  );
  products.forEach((row, i) => {
    for (let j = 0; j < i; j++) products[j][i] = row[j];
  });
  return products;
}

export interface Cholesky {
  /** L, where A = L·Lᵀ. */
  readonly lower: readonly Float64Array[];
  readonly logDeterminant: number;
  /** L⁻¹·b. Its squared length is bᵀA⁻¹b. */
  whiten(b: Vector): Float64Array;
  /** A⁻¹·b. */
  solve(b: Vector): Float64Array;
  inverse(): Float64Array[];
}

/**
 * Factors a symmetric positive definite matrix, or throws a `SingularError` that uses `names`.
 * Written out because ml-matrix neither says which pivot failed nor notices one lost in rounding.
 */
export function cholesky(
  a: Matrix,
  names?: readonly string[],
  dependentBelow = DEPENDENT_BELOW,
): Cholesky {
  const lower: Float64Array[] = [];
  let logDeterminant = 0;
  for (let i = 0; i < a.length; i++) {
    checkpoint();
    const row = new Float64Array(a.length);
    row.set(solveLower(lower, a[i]));
    const pivot = a[i][i] - dot(row, row, i);
    if (!(pivot > dependentBelow * a[i][i])) {
      const parts = solveUpper(lower, row);
      const least = Math.max(NEGLIGIBLE_PART, Math.sqrt(dependentBelow)) * Math.sqrt(a[i][i]);
      const matters = (j: number) => Math.abs(parts[j]) * Math.sqrt(a[j][j]) > least;
      throw new SingularError(i, [...parts.keys()].filter(matters), names);
    }
    row[i] = Math.sqrt(pivot);
    logDeterminant += Math.log(pivot);
    lower.push(row);
  }
  const whiten = (b: Vector) => solveLower(lower, b);
  const solve = (b: Vector) => solveUpper(lower, whiten(b));
  const inverse = () =>
    identity(a.length).map((unit) => {
      checkpoint();
      return solve(unit);
    });
  return { lower, logDeterminant, whiten, solve, inverse };
}

/** As `cholesky`, but null where the matrix is not positive definite. */
export function tryCholesky(a: Matrix): Cholesky | null {
  try {
    return cholesky(a);
  } catch (error) {
    if (error instanceof SingularError) return null;
    throw error;
  }
}

/** As `cholesky`, with the caller's own error where a row depends on earlier ones. */
export function choleskyOr(a: Matrix, explain: (fault: SingularError) => InputError): Cholesky {
  try {
    return cholesky(a);
  } catch (error) {
    throw error instanceof SingularError ? explain(error) : error;
  }
}

/** L⁻¹·b. */
function solveLower(lower: Matrix, b: Vector): Float64Array {
  const x = new Float64Array(lower.length);
  for (let i = 0; i < x.length; i++) x[i] = (b[i] - dot(lower[i], x, i)) / lower[i][i];
  return x;
}

/** L⁻ᵀ·b. */
export function solveUpper(lower: Matrix, b: Vector): Float64Array {
  const x = vectorOf(lower.length, (i) => b[i]);
  for (let i = x.length - 1; i >= 0; i--) {
    const row = lower[i];
    const value = (x[i] /= row[i]);
    for (let j = 0; j < i; j++) x[j] -= row[j] * value;
  }
  return x;
}

export interface Eigensystem {
  /** Largest first. */
  readonly values: Float64Array;
  /** `vectors[i]` has length one and belongs to `values[i]`. */
  readonly vectors: Float64Array[];
}

export function symmetricEigen(a: Matrix): Eigensystem {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(dense(a), {
    assumeSymmetric: true,
  });
  const last = a.length - 1;
  return {
    values: Float64Array.from(realEigenvalues).reverse(),
    vectors: matrixOf(a.length, a.length, (i, j) => eigenvectorMatrix.get(j, last - i)),
  };
}

export interface LeastSquares {
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
  /** (XᵀX)⁻¹. Times the residual variance, it is the classical covariance of the coefficients. */
  readonly inverseGram: Float64Array[];
}

/** Regresses `response` on `columns`, with no intercept added. Throws a `SingularError`. */
export function leastSquares(
  columns: Matrix,
  response: Vector,
  names?: readonly string[],
): LeastSquares {
  const inverseGram = cholesky(gram(columns), names).inverse();
  const solution = new QrDecomposition(dense(transpose(columns))).solve(
    DenseMatrix.columnVector(Array.from(response)),
  );
  const coefficients = Float64Array.from(solution.getColumn(0));
  const residuals = combine(columns, coefficients).map((fitted, i) => response[i] - fitted);
  return { coefficients, residuals, inverseGram };
}

function dense(a: Matrix): DenseMatrix {
  return new DenseMatrix(a.map((row) => Array.from(row)));
}
