import { cholesky } from '../../numeric/linear-algebra';
import { term, type WithGradient } from './gradient';
import { Regression, type Moments } from './sample';

export interface PrecisionEntry extends WithGradient {
  readonly row: number;
  readonly column: number;
  /** The correlation of the two assets once all the others are hedged out. */
  readonly partialCorrelation: number;
}

/** The upper triangle of Σ⁻¹, the lower right block of Θ⁻¹ in the Markowitz paper's Theorem 2.5. */
export function precisionEntries(moments: Moments): PrecisionEntry[] {
  const regression = new Regression(moments);
  const inverse = cholesky(regression.covariance).inverse();
  const directions = inverse.map((row) => regression.residualDirection(row));
  return inverse.flatMap((values, row) =>
    Array.from(values.subarray(row), (value, offset) => {
      const column = row + offset;
      return {
        row,
        column,
        value,
        gradient: [term(directions[row], directions[column], -1)],
        partialCorrelation:
          offset === 0 ? 1 : -value / Math.sqrt(values[row] * inverse[column][column]),
      };
    }),
  );
}
