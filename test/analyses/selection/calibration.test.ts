// A quick subset of docs/methods/accuracy.md, on other seeds.
import { describe, expect, it } from 'vitest';
import {
  crossovers,
  gaussian,
  wanderingMean,
  type Sweep,
} from '../../../bench/calibration/markets';
import { countPasses } from '../../../bench/calibration/passes';
import { BOUNDS, countMisses, TRUTHS } from '../../../bench/calibration/selection-cases';
import {
  CORRELATED,
  countUnwarned,
  HALF_LOSING,
  TARGET_CASES,
  withSharpes,
} from '../../../bench/calibration/verdict-cases';
import { expectRate } from '../../support/assertions';

function passes(sweep: Sweep, rows: number, trials: number, sweeps: number): number {
  return countPasses({ sweep, rows, trials, seed: 7 }, sweeps);
}

describe('the default verdict', () => {
  it.each([{ label: 'Independent', sweep: gaussian }, CORRELATED, HALF_LOSING])(
    'passes one sweep of pure noise in twenty: $label',
    ({ sweep }) => expectRate(passes(sweep, 250, 50, 800), 800, 0.05),
  );

  it.each(TARGET_CASES)('passes at most one short sweep in ten: $label', ({ sweep }) => {
    expect(passes(sweep, 60, 50, 400)).toBeLessThanOrEqual(40);
  });

  it.each([1, 5])('warns of enough false passes among %i with a wandering mean', (trials) => {
    const { passed, unwarned } = countUnwarned(
      { sweep: wanderingMean, rows: 250, trials, seed: 7 },
      1000,
    );
    expect(unwarned).toBeLessThan(passed);
    expect(unwarned).toBeLessThanOrEqual(80);
  });

  it('finds a whole sweep that is real, and one real trial among losers', () => {
    // Ten points below the best rival in each case, which has 94% and 91%.
    expect(
      passes(
        withSharpes(crossovers, () => 3),
        500,
        64,
        200,
      ),
    ).toBeGreaterThanOrEqual(168);
    const oneReal = withSharpes(crossovers, (trial) => (trial === 27 ? 3 : -3));
    expect(passes(oneReal, 500, 64, 300)).toBeGreaterThanOrEqual(243);
  });
});

it.each(['best(d)', 'best(d, by: "over_average")', 'top(d, 3)', 'above(d, -0.5)'])(
  'the lower bound of %s misses one time in twenty, and the upper one no more often',
  (call) => {
    const { lower, upper } = countMisses(BOUNDS[call], TRUTHS.equal, 500);
    expectRate(lower, 500, 0.05);
    expect(upper).toBeLessThanOrEqual(25);
  },
);
