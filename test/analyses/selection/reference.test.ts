import { describe, expect, it, type TestContext } from 'vitest';
import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { above } from '../../../server/src/analyses/selection/above';
import { best } from '../../../server/src/analyses/selection/best';
import { top } from '../../../server/src/analyses/selection/top';
import { Summary } from '../../../server/src/analyses/values';
import { estimateSharpes } from '../../../server/src/inference/errors';
import { whitenedScores } from '../../../server/src/inference/selection/common-correlation';
import { conditionalCurve } from '../../../server/src/inference/selection/conditional';
import { maximumInverseSf } from '../../../server/src/inference/selection/maximum';
import { roomOfTop } from '../../../server/src/inference/selection/polyhedron';
import { sampleMaximum } from '../../../server/src/inference/selection/simulated-maximum';
import { expectClose } from '../../support/assertions';
import { readReference } from '../../support/reference';
import { hasShared, reference, sharedData } from '../../support/shared';

const OWN_CASES = readReference('maximum').cases;
const ownCase = (id: string) => OWN_CASES.find((each: any) => each.id === id);
const sharedCase = (id: string) => reference('maximum').cases.find((each: any) => each.id === id);

/** A case that rests on other people's returns skips where those are absent. */
function caseOf(id: string, { skip }: TestContext) {
  return ownCase(id) ?? (hasShared ? sharedCase(id) : skip());
}

function dataOf({ data, inputs }: any) {
  if (data) return sharedData(data);
  const names = inputs.sharpe.map((_: number, j: number) => `s${j}`);
  return new Summary(names, Float64Array.from(inputs.sharpe), inputs.n, null, inputs.rho);
}

const NULLS = ['industries/0', 'industries/0.12', 'plain/0', 'plain/0.03'];
const conditional = { method: 'conditional' };
const only = (name: string) => ({ weights: { [name]: 1 } });

describe('selection against the reference values', () => {
  it.for(NULLS)('gives the Bonferroni and common-correlation tests of %s', (id, context) => {
    const found = caseOf(`bonferroni/${id}`, context);
    const { values, inputs } = found;
    const run = (more: object) =>
      runWithDefaults(best, { data: dataOf(found), null: inputs.zeta0, ...more });
    const exact = run({ method: 'bonferroni' });
    expectClose(
      [exact.p_value, exact.lower],
      [values.pBonferroniExact, values.boundBonferroniExact],
    );
    const common = run({ method: 'common_correlation' });
    expectClose([common.p_value, common.lower], [values.pCorrelated, values.boundCorrelated]);
    expect(common.conclusion).toContain('no test of the winner');

    const data = new Summary(['a'], Float64Array.of(exact.sharpe), inputs.n, null, null);
    expectClose(run({ data, method: 'bonferroni' }).lower, values.naiveBoundExact);
    expectClose(run({ data }).lower, values.naiveBoundNormal);
    expectClose(run({ data, level: 1 - 0.05 / exact.trials }).lower, values.boundBonferroniNormal);
  });

  it.for(NULLS)('gives the tests on whitened Sharpe ratios of %s', (id, context) => {
    const found = caseOf(`max-test/${id}`, context);
    const { values, inputs } = found;
    const sample = {
      sharpes: Float64Array.from(inputs.sharpe),
      observations: inputs.n,
      correlation: inputs.rho,
    };
    expectClose(whitenedScores(sample, inputs.zeta0), values.xi);
    const run = (method: any) =>
      runWithDefaults(best, { data: dataOf(found), null: inputs.zeta0, method });
    const [whitened, chiBar] = [run('whitened'), run('chi_bar_square')];
    expectClose([whitened.p_value, whitened.lower], [values.pBonferroni, values.boundBonferroni]);
    expectClose([chiBar.p_value, chiBar.lower], [values.pChiBar, values.boundChiBar]);
    expectClose(run('follmann').p_value, values.pFollman);
  });

  it.for<[string, any, object]>([
    ['max/gaussian', best, conditional],
    ['max/elliptical', best, { ...conditional, errors: 'elliptical' }],
    ['max/factors', best, conditional],
    ['max/near-tie', best, conditional],
    ['top2/portfolio', top, { ...conditional, k: 2 }],
    ['top2/consumer', top, { ...conditional, k: 2, ...only('Consumer') }],
    ['threshold/portfolio', above, { ...conditional, threshold: 0.18 }],
    ['threshold/healthcare', above, { ...conditional, threshold: 0.18, ...only('Healthcare') }],
    ['max-abs/all-signs', best, { ...conditional, by: 'absolute_all_signs' }],
    ['max-abs/winner-sign', best, { ...conditional, by: 'absolute' }],
  ])('gives the conditional test of %s', ([id, analysis, options], context) => {
    const found = caseOf(`conditional/${id}`, context);
    const { values, inputs } = found;
    const data = dataOf(found);
    const run = (more = {}): any =>
      runWithDefaults(analysis, { data, errors: 'normal', ...options, ...more });
    const { sharpe, se, p_value, lower, adjusted } = run();
    expectClose(
      [sharpe, se, p_value, lower, adjusted],
      [values.estimate, values.se, values.pZero, values.lowerBound95, values.medianUnbiased],
    );
    expectClose(run({ null: inputs.zeta0 }).p_value, values.pZeta0);
    const interval = run({ alternative: 'two_sided' });
    expectClose([interval.lower, interval.upper], values.ci95);
    expectClose(run({ null: values.ci95[1], alternative: 'less' }).p_value, 0.025);
  });
});

describe.skipIf(!hasShared)('selection on real returns', () => {
  it('gives the conditional test for a covariance that is given', () => {
    const { inputs, values } = sharedCase('conditional/max/correlation-only');
    const winner = inputs.eta.indexOf(1);
    const variance = inputs.covariance[winner][winner];
    const sharpes = Float64Array.from(inputs.sharpe);
    const slopes = Float64Array.from(inputs.covariance[winner], (c: number) => c / variance);
    const room = roomOfTop({ sharpes, slopes }, [winner]);
    expectClose(sharpes[winner] - room.below, values.vMinus);
    const estimate = { estimate: sharpes[winner], se: Math.sqrt(variance) };
    const curve = conditionalCurve({ ...estimate, df: Infinity, room });
    expectClose([curve(0), curve(values.lowerBound95)], [values.pZero, 0.05]);
  });

  it.each([0, 1, 2])(
    'gives hybrid verdict %i, to the precision of the two simulations',
    (index) => {
      const { data: selection, winner, values } = reference('hybrid').cases[index];
      const data = sharedData({ ...selection, to: '2018-12-31' });
      expect(data.rowCount).toBe(selection.n);
      const maximum = sampleMaximum(estimateSharpes(data.columns, { errors: 'normal' }), 1);
      const capError = 0.005;
      expectClose(maximumInverseSf(maximum, 0.025), values.cap, 0, capError);

      const verdict = runWithDefaults(best, { data, errors: 'normal', null: 0.13 });
      expect(verdict.name).toBe(winner);
      expectClose(verdict.conditional_p_value!, values.pConditional, 0, 5e-5);
      expectClose(verdict.p_value, values.pSmallestLevel, 0, 0.002);
      const bounds = [verdict.lower, verdict.adjusted];
      expectClose(bounds, [values.lower, values.adjusted], 0, capError * values.se + 5e-5);
    },
  );

  it('finds that Healthcare is no luck', () => {
    const data = sharedData({ file: 'industries5-monthly.csv' }, 12);
    const verdict = runWithDefaults(best, { data });
    expect(verdict).toMatchObject({
      name: 'Healthcare',
      trials: 5,
      significant: true,
      cautions: [],
    });
    expectClose(verdict.sharpe, 0.667, 0, 5e-4);
  });
});
