import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nullWithPValue } from '../../../server/src/inference/selection/estimate';
import { hybridCurve } from '../../../server/src/inference/selection/hybrid';
import { equicorrelatedMaximum } from '../../../server/src/inference/selection/maximum';

it('finds the bound of the hybrid where its p-value crosses the level, ties included', () => {
  const room = fc.constantFrom(0, 1e-9, 0.01, 0.3, 2, Infinity);
  const cases = fc.record({
    room: fc.record({ below: room, above: room }),
    df: fc.constantFrom(3, 40, Infinity),
    trials: fc.constantFrom(1, 2, 500),
    p: fc.constantFrom(0.001, 0.05, 0.5, 0.9),
  });
  fc.assert(
    fc.property(cases, ({ trials, p, ...shape }) => {
      const selected = { estimate: 1.5, se: 0.5, ...shape };
      const curve = hybridCurve(selected, equicorrelatedMaximum(trials, 0));
      const bound = nullWithPValue(curve, p, selected);
      expect(curve(bound - 1e-5)).toBeLessThanOrEqual(p);
      expect(curve(bound + 1e-5)).toBeGreaterThanOrEqual(p);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
