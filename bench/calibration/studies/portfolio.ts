import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { likelihoodRatio } from '../../../server/src/analyses/portfolio/likelihood-ratio';
import { markowitz } from '../../../server/src/analyses/portfolio/markowitz';
import { mglh } from '../../../server/src/analyses/portfolio/mglh';
import { optimal } from '../../../server/src/analyses/portfolio/optimal';
import { spanning } from '../../../server/src/analyses/portfolio/spanning';
import { Dataset } from '../../../server/src/analyses/values';
import { reducedRankCoefficient } from '../../../server/src/inference/portfolio/reduced-rank';
import { formatCount, formatFixed } from '../../../server/src/base/format';
import { vectorOf } from '../../../server/src/numeric/linear-algebra';
import { dot } from '../../../server/src/numeric/vectors';
import { createRandom, type Random } from '../../../server/src/numeric/random';
import {
  caseLabel,
  pickOutcomes,
  ratesOver,
  sharesOf,
  functionTable,
  type Measured,
} from '../rates';
import { formatShare, type Study } from '../study';

const LAWS = ['normal', 'fat tails', 'clustered', 'autocorrelated'] as const;

type Law = (typeof LAWS)[number];
type Options = Parameters<typeof markowitz.run>[0];

const WEIGHT_DRAWS = 400;
const TEST_DRAWS = 2000;
const OUTLOOK_DRAWS = 1000;
const RHO = 0.2;

/** Each row's common volatility, with a mean square of one. */
function volatilities(random: Random, rows: number, law: Law): Float64Array {
  let level = random.normal();
  return vectorOf(rows, () => {
    if (law === 'fat tails') {
      const normals = vectorOf(6, () => random.normal());
      return Math.sqrt(4 / dot(normals, normals));
    }
    if (law !== 'clustered') return 1;
    level = 0.95 * level + Math.sqrt(1 - 0.95 ** 2) * random.normal();
    return Math.exp(0.4 * level - 0.16);
  });
}

function autoregression(random: Random, rows: number, rho: number): Float64Array {
  let level = random.normal();
  return vectorOf(rows, () => (level = rho * level + Math.sqrt(1 - rho ** 2) * random.normal()));
}

function datasetOf(columns: Float64Array[], prefix = 's'): Dataset {
  return new Dataset({ series: columns.map((values, j) => ({ name: prefix + j, values })) });
}

/** Uncorrelated assets of unit variance, so that the true weights are the means. */
function draw(random: Random, rows: number, means: ArrayLike<number>, law: Law): Dataset {
  const scales = volatilities(random, rows, law);
  return datasetOf(
    Array.from(means, (mean) =>
      autoregression(random, rows, law === 'autocorrelated' ? RHO : 0).map(
        (shock, row) => mean + scales[row] * shock,
      ),
    ),
  );
}

const equalMeans = (assets: number, sharpe: number) =>
  vectorOf(assets, () => sharpe / assets ** 0.5);

/** The share of the weights whose interval misses. */
function missed(options: Partial<Options>, truth: ArrayLike<number>): number {
  const { rows } = runWithDefaults(markowitz, options);
  return (
    rows.filter(({ lower, upper }, j) => truth[j] < lower || truth[j] > upper).length / rows.length
  );
}

function waldMisses(): Measured {
  const models = ['robust', 'normal', 'elliptical', 'iid', 'newey_west', 'andrews'] as const;
  const sizes = [
    { rows: 120, assets: 5, sharpe: 1 / 12 ** 0.5, draws: WEIGHT_DRAWS },
    { rows: 1008, assets: 5, sharpe: 1.5 / 252 ** 0.5, draws: WEIGHT_DRAWS },
    { rows: 252, assets: 50, sharpe: 1.5 / 252 ** 0.5, draws: WEIGHT_DRAWS / 5 },
  ];
  const cases = sizes.flatMap(({ rows, assets, sharpe, draws }, size) =>
    LAWS.map((law, index) => {
      const random = createRandom(1, 10 * size + index);
      const means = equalMeans(assets, sharpe);
      const rates = ratesOver(draws, () => {
        const data = draw(random, rows, means, law);
        return models.map((errors) => missed({ data, errors }, means));
      });
      return { label: caseLabel(`${assets} assets, ${law}`, rows), rates };
    }),
  );
  return [['`markowitz`', ...models.slice(1).map((errors) => `\`${errors}\``)], cases];
}

type Case = (random: Random) => { options: Partial<Options>; truth: ArrayLike<number> };

function optionCases(rows: number): Record<string, Case> {
  const means = [0.06, 0.05, 0.04, 0.03, 0];
  const sharpe = Math.hypot(...means);
  const plain =
    (options: Partial<Options>, truth: ArrayLike<number>, law: Law = 'normal'): Case =>
    (random) => ({
      options: { data: draw(random, rows, means, law), ...options },
      truth,
    });
  const transformed = (random: Random, change: (x: number, row: number, j: number) => number) =>
    datasetOf(
      draw(random, rows, means, 'normal').columns.map((values, j) =>
        values.map((x, row) => change(x, row, j)),
      ),
    );
  const sizes = [0.03, 0.025, 0.02, 0.002, 0.001];
  return {
    '`risk`': plain(
      { risk: 1 },
      means.map((mean) => mean / sharpe),
    ),
    '`hedge`, an equal-weighted basket': plain(
      { hedge: [[1, 1, 1, 1, 1]] },
      means.map((mean) => mean - 0.036),
    ),
    '`within`, two baskets': plain(
      {
        within: [
          [1, 1, 0, 0, 0],
          [0, 0, 1, 1, 1],
        ],
      },
      [0.055, 0.055, 0.07 / 3, 0.07 / 3, 0.07 / 3],
    ),
    '`zero_mean`, two assets': plain(
      {
        zero_mean: [
          [1, -1.2, 0, 0, 0],
          [0, 0, 1, -4 / 3, 1],
        ],
      },
      means,
    ),
    '`method: "britten_jones"`': plain(
      { method: 'britten_jones' },
      means.map((mean) => mean / (1 + sharpe ** 2)),
    ),
    '`errors: "matrix_normal"`, autocorrelated': plain(
      { errors: 'matrix_normal' },
      means,
      'autocorrelated',
    ),
    '`rank`, three of five components': (random) => {
      const theta = [1, ...means.map((mean, j) => mean * sizes[j])];
      const data = transformed(random, (x, _, j) => x * sizes[j]);
      return { options: { data, rank: 4 }, truth: reducedRankTruth(theta, sizes) };
    },
    '`features`, one that is persistent': (random) => {
      const feature = autoregression(random, rows, 0.95);
      const data = transformed(random, (x, row, j) => x + means[j] * feature[row]);
      return {
        options: { data, features: datasetOf([feature], 'f') },
        truth: [...means, ...means],
      };
    },
    '`volatility`, floating': (random) => {
      const scales = volatilities(random, rows, 'clustered');
      const data = transformed(random, (x, row, j) => means[j] + scales[row] * (x - means[j]));
      return {
        options: { data, volatility: datasetOf([scales], 'v'), model: 'floating' },
        truth: means,
      };
    },
  };
}

function reducedRankTruth(mean: number[], sizes: number[]): Float64Array {
  const theta = mean.map((a, i) =>
    mean.map((b, j) => a * b + (i === j && i > 0 ? sizes[i - 1] ** 2 : 0)),
  );
  return reducedRankCoefficient({ features: 1, theta }, 4).weights[0];
}

function optionMisses(): Measured {
  const cases = [252, 2520].flatMap((rows) =>
    Object.entries(optionCases(rows)).map(([label, simulate], index) => {
      const random = createRandom(2, rows + index);
      const rates = ratesOver(WEIGHT_DRAWS, () => {
        const { options, truth } = simulate(random);
        return [missed(options, truth)];
      });
      return { label: caseLabel(label, rows), rates };
    }),
  );
  return [['With one of nine options'], cases];
}

function testErrors(): Measured[] {
  const [rows, means] = [120, [0.2, 0.15, 0.1, 0, 0]];
  const misses = (result: { lower: number | null; upper: number | null }, truth: number) =>
    truth < result.lower! || truth > result.upper!;
  const cases = LAWS.map((law, index) => {
    const random = createRandom(3, index);
    const rates = ratesOver(TEST_DRAWS, () => {
      const noise = draw(random, rows, [0, 0, 0, 0, 0], law);
      const data = datasetOf(noise.columns.map((values, j) => values.map((x) => x + means[j])));
      const features = datasetOf(
        [0, 0.9].map((rho) => autoregression(random, rows, rho)),
        'f',
      );
      const { p_value: pValue, cautions } = runWithDefaults(optimal, { data: noise });
      const isCautioned = cautions.some((caution) => caution.includes('autocorrelation'));
      return [
        pValue! < 0.05,
        pValue! < 0.05 && !isCautioned,
        misses(runWithDefaults(optimal, { data }), Math.hypot(...means)),
        runWithDefaults(optimal, { data: noise, long_only: true }).p_value! < 0.05,
        runWithDefaults(spanning, { data, by: ['s0', 's1', 's2'] }).p_value < 0.05,
        misses(runWithDefaults(spanning, { data, by: ['s0'] }), Math.hypot(...means.slice(1))),
        runWithDefaults(likelihoodRatio, { data, zero: ['s3', 's4'] }).p_value < 0.05,
        runWithDefaults(likelihoodRatio, { data, unrelated: ['s0', 's1'] }).p_value < 0.05,
        ...runWithDefaults(mglh, { data, features, errors: 'iid' }).rows.map(
          ({ p_value }) => p_value < 0.05,
        ),
      ];
    });
    return { label: law, rates };
  });
  return [
    [['`optimal`', 'with no caution', 'interval', '`long_only`'], pickOutcomes(cases, 0, 1, 2, 3)],
    [['`spanning`', 'interval'], pickOutcomes(cases, 4, 5)],
    [['`likelihood_ratio`, `zero`', '`unrelated`'], pickOutcomes(cases, 6, 7)],
    [
      ['`mglh`, `hotelling_lawley`', '`pillai`', '`wilks`', '`roy`'],
      pickOutcomes(cases, 8, 9, 10, 11),
    ],
  ];
}

/** How the figures of `optimal` compare with the true Sharpe ratio of the weights that it fits. */
function describeOutlook(): string {
  const cases = [
    [120, 5, 0],
    [120, 5, 0.5],
    [120, 5, 1],
    [120, 5, 2],
    [120, 30, 0],
    [120, 30, 1],
    [120, 30, 2],
    [600, 5, 1],
  ];
  const annual = Math.sqrt(12);
  const outlooks = cases.map(([rows, assets, sharpe], index) => {
    const random = createRandom(4, index);
    const means = equalMeans(assets, sharpe / annual);
    const misses: boolean[][] = [];
    const excesses = ratesOver(OUTLOOK_DRAWS, () => {
      const data = draw(random, rows, means, 'normal').with({ periodsPerYear: 12 });
      const result = runWithDefaults(optimal, { data });
      const weights = Object.values(result.weights!);
      const achieved = (annual * dot(weights, means)) / Math.hypot(...weights);
      const { achieved_lower: lower, achieved_upper: upper } = result;
      if (lower !== null) misses.push([achieved < lower || achieved > upper!]);
      return [result.sharpe, result.sric!, result.expected].map((figure) => figure - achieved);
    });
    return [...excesses, ...sharesOf(misses)];
  });
  const worst = (k: number) => Math.max(...outlooks.map((figures) => figures[k]));
  return (
    `With 5 or 30 assets, 10 or 50 years of normal months and a true optimum of 0 to 2, the \`sharpe\` of \`optimal\` exceeds what its weights achieve by up to ${formatFixed(worst(0))} ` +
    `on average over ${formatCount(OUTLOOK_DRAWS)} samples, \`sric\` by ${formatFixed(worst(1))} and \`expected\` by ${formatFixed(worst(2))}. ` +
    `The interval for what they achieve misses up to ${formatShare(worst(3))}.`
  );
}

export const study: Study = {
  id: 'portfolio',
  title: 'Portfolios',
  run: () =>
    [
      `Misses of the intervals of \`markowitz\`, over ${formatCount(5 * WEIGHT_DRAWS)} weights or more, then false findings and misses in ${formatCount(TEST_DRAWS)} samples of five assets over 120 months. ` +
        `Assets are uncorrelated, and are normal, multivariate t(6), clustered by a shared volatility, or AR(1) at ${RHO}. Only \`markowitz\` allows for autocorrelation.`,
      functionTable(waldMisses(), optionMisses(), ...testErrors()),
      describeOutlook(),
    ].join('\n\n'),
};
