import { conditionalCurve, mirrored, type Selected } from '../../inference/selection/conditional';
import { nullWithPValue, plainCurve, type PValueCurve } from '../../inference/selection/estimate';
import { asPValue, type Alternative, type Estimate } from '../../inference/single/sampling';

/** A test of a figure that was chosen by looking at the data. */
export interface Procedure {
  readonly title: string;
  readonly curve: PValueCurve;
  /**
   * The curve of the negated figure, which tests for a true one below the null. By default it
   * ignores selection, which is cautious on this side: being chosen flatters a figure.
   */
  readonly opposite?: PValueCurve;
  /** The median-unbiased estimate, where it is not the null whose p-value is ½. */
  readonly median?: () => number;
  /** For a steered search: the test had its trials been a fixed list. */
  readonly asFixedList?: PValueCurve;
  readonly assumptions?: readonly string[];
}

export interface TestSettings {
  readonly level: number;
  readonly alternative: Alternative;
  /** Per period. */
  readonly nullValue: number;
  /** The error rate of each bound. */
  readonly tail: number;
}

export function testSettings(
  level: number,
  alternative: Alternative = 'greater',
  nullValue = 0,
): TestSettings {
  const tail = (1 - level) / (alternative === 'two_sided' ? 2 : 1);
  return { level, alternative, nullValue, tail };
}

/** Both sides of a test, from the way that it makes the upper one. */
export function bothSides(selected: Selected, curveOf: (selected: Selected) => PValueCurve): Sides {
  return { curve: curveOf(selected), opposite: curveOf(mirrored(selected)) };
}

export function conditionalProcedure(selected: Selected): Procedure {
  return { title: 'Conditional test', ...bothSides(selected, conditionalCurve) };
}

type Sides = Pick<Procedure, 'curve' | 'opposite'>;

const negated = (figure: Estimate): Estimate => ({ ...figure, estimate: -figure.estimate });

function oppositeOf({ opposite }: Sides, figure: Estimate): PValueCurve {
  return opposite ?? plainCurve(negated(figure));
}

export function pValueBy(sides: Sides, figure: Estimate, settings: TestSettings): number {
  const { alternative, nullValue } = settings;
  if (alternative === 'greater') return asPValue(sides.curve(nullValue));
  const below = oppositeOf(sides, figure)(-nullValue);
  return asPValue(alternative === 'less' ? below : 2 * Math.min(sides.curve(nullValue), below));
}

/** The bounds and the estimate after selection, per period. */
export function boundsBy(procedure: Procedure, figure: Estimate, { tail }: TestSettings) {
  const lower = nullWithPValue(procedure.curve, tail, figure);
  const median = procedure.median?.() ?? nullWithPValue(procedure.curve, 0.5, figure);
  return {
    lower,
    upper: -nullWithPValue(oppositeOf(procedure, figure), tail, negated(figure)),
    adjusted: Math.max(median, lower),
  };
}
