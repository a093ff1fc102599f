import { equal } from '../../../server/src/analyses/comparison/equal';
import { runWithDefaults as run } from '../../../server/src/analyses/defaults';
import { precision } from '../../../server/src/analyses/portfolio/precision';
import { moments } from '../../../server/src/analyses/single/moments';
import { sharpe } from '../../../server/src/analyses/single/sharpe';
import type { Dataset } from '../../../server/src/analyses/values';
import {
  autoregressive,
  clustered,
  gaussian,
  negativeSkew,
  studentT4,
  type Sweep,
} from '../markets';
import { ratesByCase, summaryTable } from '../rates';
import type { Study } from '../study';

const MARKETS: readonly (readonly [string, Sweep])[] = [
  ['Gaussian', gaussian],
  ['t(4)', studentT4],
  ['Skew −2', negativeSkew],
  ['Clustered volatility', clustered],
  ['AR(1) at 0.2', autoregressive(0.2)],
];

function misses(data: Dataset) {
  const first = data.with({ series: [data.series[0]] });
  const parts = run(moments, { data: first });
  const exact = run(sharpe, { data: first, method: 'exact_variance' });
  return [
    parts.mean_lower > 0 || parts.mean_upper < 0,
    parts.volatility_lower > 1 || parts.volatility_upper < 1,
    exact.lower > 0 || exact.upper < 0,
    run(equal, { data, contrasts: [[1, -0.5, -0.5]] }).significant,
    run(precision, { data }).linked > 0,
  ];
}

export const study: Study = {
  id: 'moments',
  title: 'Moments, contrasts and the precision matrix',
  run: () =>
    [
      'Misses and false findings in 1,000 samples of three independent series, of five kinds and two lengths.',
      summaryTable([
        [
          '`moments`: mean',
          '`moments`: volatility',
          '`exact_variance`',
          'A contrast in `equal`',
          'Any link in `precision`',
        ],
        ratesByCase(
          MARKETS.flatMap(([label, sweep]) =>
            [250, 1000].map((rows) => [label, rows, 3, sweep] as const),
          ),
          1000,
          misses,
        ),
      ]),
    ].join('\n\n'),
};
