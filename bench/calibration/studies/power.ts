import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { deflated } from '../../../server/src/analyses/multiple/deflated';
import { spa } from '../../../server/src/analyses/multiple/spa';
import { contestOf } from '../../../server/src/analyses/selection/contest';
import { procedureFor } from '../../../server/src/analyses/selection/methods';
import { testSettings } from '../../../server/src/analyses/selection/procedure';
import type { Dataset } from '../../../server/src/analyses/values';
import { formatCount } from '../../../server/src/base/format';
import { DEFAULT_SEED } from '../../../server/src/numeric/random';
import { crossovers } from '../markets';
import { countPasses, LEVEL, sweepsOf } from '../passes';
import { sharesOf } from '../rates';
import { formatShare, markdownTable, type Study } from '../study';
import { withSharpes } from '../verdict-cases';

const [ROWS, TRIALS, SPA_DRAWS] = [1000, 100, 200];
const SWEEPS = { verdict: 2000, rivals: 500 };
const MIDDLE_OF_GRID = 44;

const CASES: readonly [label: string, errorsOf: (trial: number) => number][] = [
  ['No skill', () => 0],
  ['No skill, half the sweep loses money', (trial) => (trial < TRIALS / 2 ? 0 : -3)],
  ['Whole sweep real', () => 3],
  ['One real, the rest lose', (trial) => (trial === MIDDLE_OF_GRID ? 3 : -3)],
];

const TESTS = ['Verdict', 'Bonferroni', 'Conditional', 'Deflated Sharpe', 'SPA'];

function rejections(data: Dataset): boolean[] {
  const normal = contestOf(data, { by: 'sharpe', errors: 'normal', seed: DEFAULT_SEED });
  const pValues = [
    procedureFor(normal, 'bonferroni', testSettings(LEVEL)).curve(0),
    procedureFor(normal, 'conditional', testSettings(LEVEL)).curve(0),
    runWithDefaults(deflated, { data }).p_value,
    runWithDefaults(spa, { data, draws: SPA_DRAWS }).p_value,
  ];
  return pValues.map((p) => p < 1 - LEVEL);
}

export const study: Study = {
  id: 'power',
  title: 'Power of the verdict',
  run() {
    const rows = CASES.map(([label, errorsOf], seed) => {
      const setting = {
        sweep: withSharpes(crossovers, errorsOf),
        rows: ROWS,
        trials: TRIALS,
        seed,
      };
      const rates = [
        countPasses(setting, SWEEPS.verdict) / SWEEPS.verdict,
        ...sharesOf(Array.from(sweepsOf(setting, SWEEPS.rivals), rejections)),
      ];
      return [label, ...rates.map(formatShare)];
    });
    return [
      `How often each test passes ${TRIALS} crossovers on ${formatCount(ROWS)} Gaussian days, over ${formatCount(SWEEPS.verdict)} sweeps for the verdict and ${SWEEPS.rivals} for the rest. ` +
        'Real trials are three standard errors above zero, and losing ones three below. The target is a verdict within 10 points of the best test. ' +
        'Bonferroni and the conditional test are told that returns are normal, and the deflated Sharpe ratio gets the raw count of trials.',
      markdownTable(['Case', ...TESTS], rows),
    ].join('\n\n');
  },
};
