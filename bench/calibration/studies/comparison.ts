import { compare } from '../../../server/src/analyses/comparison/compare';
import { dominates } from '../../../server/src/analyses/comparison/dominates';
import { equal } from '../../../server/src/analyses/comparison/equal';
import { holdout } from '../../../server/src/analyses/comparison/holdout';
import { posthoc } from '../../../server/src/analyses/comparison/posthoc';
import { runWithDefaults as run } from '../../../server/src/analyses/defaults';
import type { Dataset } from '../../../server/src/analyses/values';
import { InputError } from '../../../server/src/base/errors';
import {
  autoregressive,
  clustered,
  correlated,
  gaussian,
  negativeSkew,
  studentT4,
  withMeans,
  type Sweep,
} from '../markets';
import { ratesByCase, functionTable, type RateCase } from '../rates';
import { formatShare, type Study } from '../study';

/** A shared factor that is independent over time, and own parts that are not. */
const smoothedDifferences: Sweep = (random, rows, trials) => {
  const [common] = gaussian(random, rows, 1);
  return autoregressive(0.3)(random, rows, trials).map((own) =>
    own.map((value, row) => Math.sqrt(0.9) * common[row] + Math.sqrt(0.1) * value),
  );
};

/** Trials i and j have a correlation of 0.9 to the power |i − j|, as along one axis of a sweep. */
const neighbours: Sweep = (random, rows, trials) => {
  const columns = gaussian(random, rows, trials);
  for (let j = 1; j < trials; j++) {
    columns[j] = columns[j].map((own, row) => 0.9 * columns[j - 1][row] + Math.sqrt(0.19) * own);
  }
  return columns;
};

const MARKETS: readonly (readonly [string, number, Sweep])[] = [
  ['Gaussian', 60, correlated(0.8)],
  ['Gaussian', 250, correlated(0.8)],
  ['Gaussian', 1000, correlated(0.8)],
  ['Chained correlation', 250, neighbours],
  ['t(4)', 250, studentT4],
  ['Skew −2', 250, negativeSkew],
  ['Clustered volatility', 250, clustered],
  ['AR(1) at 0.2', 250, autoregressive(0.2)],
  ['AR(1) differences', 250, smoothedDifferences],
];

const equalSharpes = (trials: number): RateCase[] =>
  MARKETS.map(([label, rows, sweep]) => [label, rows, trials, withMeans(sweep, () => 0.06)]);

/** Every trial has a Sharpe ratio of 0.3 a period in the first half, and none in the second. */
const fading: Sweep = (random, rows, trials) =>
  correlated(0.8)(random, rows, trials).map((values) =>
    values.map((value, row) => value + (row < rows / 2 ? 0.3 : 0)),
  );

function pairFindings(data: Dataset) {
  const [a, b] = data.series.map((series) => data.with({ series: [series] }));
  const byModel = (['robust', 'normal', 'newey_west', 'andrews'] as const).map(
    (errors) => run(compare, { a, b, errors }).significant,
  );
  try {
    return [
      ...byModel,
      run(dominates, { x: a, others: b, errors: 'box', lag: 12 }).significant,
      false,
    ];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [...byModel, false, true];
  }
}

function equalityFindings(data: Dataset) {
  const published = run(equal, { data, errors: 'iid' });
  return [run(equal, { data }).significant, published.significant, published.f_p_value! < 0.05];
}

function posthocFindings(data: Dataset, seed: number) {
  return [
    run(posthoc, { data }).significant,
    run(posthoc, { data, method: 'tukey' }).significant,
    run(posthoc, { data, method: 'bonferroni' }).significant,
    run(posthoc, { data, method: 'simulated', seed }).significant,
  ];
}

function holdoutFindings(data: Dataset) {
  const result = run(holdout, { data, from: 0.5 });
  return [result.significant, result.lower > 0 || result.upper < 0, result.naive_p_value < 0.05];
}

export const study: Study = {
  id: 'comparison',
  title: 'Comparisons',
  run() {
    const holdouts = ratesByCase(
      [...equalSharpes(20), ['Fading', 500, 20, fading]],
      500,
      holdoutFindings,
    );
    const power = holdouts.pop()!.rates[0];
    return [
      'False findings among series with equal Sharpe ratios, in nine cases of 60 to 1,000 returns. `compare` and `dominates` have 2,000 samples of two series, ' +
        '`equal` 1,000 of ten, `posthoc` 500 of six and `holdout` 500 of twenty. Box errors are at lag 12, and are refused where their variance is negative.',
      functionTable(
        [
          [
            '`compare`, `dominates`',
            '`normal`',
            '`newey_west`',
            '`andrews`',
            '`box`',
            '`box` refused',
          ],
          ratesByCase(equalSharpes(2), 2000, pairFindings),
        ],
        [['`equal`', '`iid`', '`iid` by F'], ratesByCase(equalSharpes(10), 1000, equalityFindings)],
        [
          ['`posthoc`', '`tukey`', '`bonferroni`', '`simulated`'],
          ratesByCase(equalSharpes(6), 500, posthocFindings),
        ],
        [['`holdout`', 'interval', 'naive test'], holdouts],
      ),
      `Where a Sharpe ratio of 0.3 a period vanishes halfway through 500 returns, \`holdout\` finds the fall in ${formatShare(power)} of samples.`,
    ].join('\n\n');
  },
};
