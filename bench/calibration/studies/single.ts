import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { assumptions } from '../../../server/src/analyses/single/assumptions';
import { attribution } from '../../../server/src/analyses/single/attribution';
import { predict } from '../../../server/src/analyses/single/predict';
import { sharpe } from '../../../server/src/analyses/single/sharpe';
import { Dataset } from '../../../server/src/analyses/values';
import { drawdownAt, maximumDrawdown } from '../../../server/src/inference/single/drawdown';
import { formatCount } from '../../../server/src/base/format';
import type { Random } from '../../../server/src/numeric/random';
import {
  autoregressive,
  clustered,
  fastRandom,
  gaussian,
  negativeSkew,
  positiveSkew,
  studentT4,
  type Sweep,
} from '../markets';
import { caseLabel, pickOutcomes, ratesOver, functionTable, type CaseRates } from '../rates';
import type { Study } from '../study';

const [DRAWS, PATHS] = [2000, 10_000];
const SIZE = 0.05;

const MARKETS: readonly (readonly [string, Sweep])[] = [
  ['Gaussian', gaussian],
  ['t(4)', studentT4],
  ['Skew −2', negativeSkew],
  ['Skew +2', positiveSkew],
  ['Clustered volatility', clustered],
  ['AR(1) at 0.2', autoregressive(0.2)],
];

/** Five years of months and four of days, at an annual Sharpe ratio of one. */
const RECORDS = [
  { rows: 60, truth: 1 / Math.sqrt(12), year: 12 },
  { rows: 1008, truth: 1 / Math.sqrt(252), year: 252 },
];

type Length = (typeof RECORDS)[number];

/** Draws returns with the true Sharpe ratio, and says which outcomes came about. */
type Trial = (draw: (rows: number) => Float64Array, record: Length, random: Random) => boolean[];

function dataOf(...columns: Float64Array[]): Dataset {
  return new Dataset({ series: columns.map((values, j) => ({ name: `s${j}`, values })) });
}

function casesOf(seed: number, trial: Trial): CaseRates[] {
  return MARKETS.flatMap(([label, market], stream) =>
    RECORDS.map((record) => {
      const random = fastRandom(seed + record.rows, stream);
      const draw = (n: number) => market(random, n, 1)[0].map((value) => value + record.truth);
      const rates = ratesOver(DRAWS, () => trial(draw, record, random));
      return { label: caseLabel(label, record.rows), rates };
    }),
  );
}

const misses = (truth: number, { lower, upper }: { lower: number; upper: number }) =>
  truth < lower || truth > upper;

const testSharpe: Trial = (draw, { rows, truth }) => {
  const data = dataOf(draw(rows));
  const results = (['delta', 'exact', 'lo', 'mertens'] as const).map((method) =>
    runWithDefaults(sharpe, { data, method, null: truth }),
  );
  return results.flatMap((result) => [result.significant, misses(truth, result)]);
};

const testPrediction: Trial = (draw, { rows, year }) => {
  const values = draw(rows + year);
  const later = runWithDefaults(sharpe, { data: dataOf(values.subarray(rows)), method: 'lo' });
  const data = dataOf(values.subarray(0, rows));
  return (['delta', 'walck'] as const).map((method) =>
    misses(later.sharpe, runWithDefaults(predict, { data, method, periods: year })),
  );
};

const testAttribution: Trial = (draw, { rows, truth }, random) => {
  const [factor] = gaussian(random, rows, 1).map((values) => values.map((value) => value + 0.1));
  const data = dataOf(draw(rows).map((value, row) => value + 0.8 * factor[row]));
  return (['delta', 'exact'] as const).flatMap((method) => {
    const result = runWithDefaults(attribution, {
      data,
      factors: dataOf(factor),
      method,
      null: truth,
    });
    return [result.significant, misses(truth, result)];
  });
};

const testAssumptions: Trial = (draw, { rows }) => {
  const result = runWithDefaults(assumptions, { data: dataOf(draw(rows)), horizons: [5] });
  return [
    result.ljung_box_p_value,
    result.autocorrelation_p_value,
    result.variance_ratios[0].p_value,
    result.clustering_p_value,
    result.normality_p_value,
  ].map((p) => p < SIZE);
};

function drawdownCases(): CaseRates[] {
  const cases = [
    [gaussian, 'Gaussian', 12, 0.3],
    [gaussian, 'Gaussian', 252, 0.06],
    [gaussian, 'Gaussian', 2520, 0.06],
    [gaussian, 'Gaussian', 2520, -0.23],
    [studentT4, 't(4)', 252, 0.06],
    [clustered, 'Clustered volatility', 252, 0.06],
    [autoregressive(0.2), 'AR(1) at 0.2', 252, 0.06],
  ] as const;
  return cases.map(([market, label, n, truth], stream) => {
    const random = fastRandom(5, stream);
    const limit = drawdownAt(SIZE, truth, n);
    const rates = ratesOver(PATHS, () => [
      maximumDrawdown(market(random, n, 1)[0].map((value) => value + truth)).depth > limit,
    ]);
    return { label: caseLabel(label, n), rates };
  });
}

export const study: Study = {
  id: 'single',
  title: 'One strategy',
  run() {
    const [sharpes, predictions, attributions, checks] = [
      testSharpe,
      testPrediction,
      testAttribution,
      testAssumptions,
    ].map((trial, index) => casesOf(index + 1, trial));
    const checksWithout = (fault: RegExp) => checks.filter(({ label }) => !fault.test(label));
    return [
      `False findings and misses in ${formatCount(DRAWS)} samples with a true Sharpe ratio of 1, for six kinds of returns over 60 months or 1,008 days. ` +
        `The three checks of \`assumptions\` count only where their null is true. For \`drawdown\`, the rate is of ${formatCount(PATHS)} paths passing the depth that it gives a chance of 5%.`,
      functionTable(
        [
          ['`sharpe`', 'interval', '`exact`', '`lo`', '`mertens`'],
          pickOutcomes(sharpes, 0, 1, 2, 4, 6),
        ],
        [['`predict`', '`walck`'], predictions],
        [['`attribution`', 'interval', '`exact`'], pickOutcomes(attributions, 0, 1, 2)],
        [
          ['Autocorrelation', 'Ljung-Box', 'variance ratio'],
          pickOutcomes(checksWithout(/AR/), 1, 0, 2),
        ],
        [['Clustering'], pickOutcomes(checksWithout(/AR|Clustered/), 3)],
        [['Normality'], pickOutcomes(checksWithout(/t\(4\)|Skew|Clustered/), 4)],
        [['`drawdown`'], drawdownCases()],
      ),
    ].join('\n\n');
  },
};
