import { formatCount } from '../../../server/src/base/format';
import { maximumDrawdown } from '../../../server/src/inference/single/drawdown';
import { drawdownRange } from '../../../server/src/inference/single/drawdown-range';
import { logVolatilityOf, meanOf } from '../../../server/src/inference/single/performance';
import {
  autoregressive,
  clustered,
  fastRandom,
  gaussian,
  negativeSkew,
  studentT4,
} from '../markets';
import { formatRate, markdownTable, type Study } from '../study';

const DRAWS = 2000;
const DRAWDOWN_DRAWS = 600;
const LENGTHS = [48, 1008];

/** Each has a mean of zero and a standard deviation of one. */
const MARKETS = [
  ['Gaussian', gaussian],
  ['t(4)', studentT4],
  ['Skew −2', negativeSkew],
  ['Clustered volatility', clustered],
  ['AR(1) at 0.2', autoregressive(0.2)],
] as const;

function missRates(draw: () => Float64Array): string[] {
  const misses = [0, 0];
  for (let count = 0; count < DRAWS; count++) {
    const values = draw();
    [meanOf(values), logVolatilityOf(values)].forEach((sampling, index) => {
      const [lower, upper] = sampling.interval(0.025);
      misses[index] += Number(lower > 0 || upper < 0);
    });
  }
  return misses.map((count) => formatRate(count, DRAWS));
}

/** Both records come from one strategy with an annual Sharpe ratio of 0.5 over four years. */
function drawdownMissRate(draw: () => Float64Array): string {
  const record = () => draw().map((value, _, { length }) => value + 1 / Math.sqrt(length));
  let misses = 0;
  for (let count = 0; count < DRAWDOWN_DRAWS; count++) {
    const [lower, upper] = drawdownRange(record(), 0.025);
    const { depth } = maximumDrawdown(record());
    misses += Number(depth < lower || depth > upper);
  }
  return formatRate(misses, DRAWDOWN_DRAWS);
}

export const study: Study = {
  id: 'tear-sheet',
  title: 'The tear sheet',
  run: () =>
    [
      `How often the 95% intervals of \`tear_sheet\` miss the truth, in ${formatCount(DRAWS)} samples of four years of ` +
        'months or days. Volatility gets no interval with under 1,000 returns, and drawdown none with under 250, for the reason that the rows of months show. ' +
        `The range of the worst drawdown is checked against a second record, in ${DRAWDOWN_DRAWS} samples.`,
      markdownTable(
        ['Returns', 'n', 'Annual return', 'Volatility', 'Drawdown'],
        MARKETS.flatMap(([label, market], stream) =>
          LENGTHS.map((rows) => {
            const random = fastRandom(rows, stream);
            const draw = () => market(random, rows, 1)[0];
            return [label, formatCount(rows), ...missRates(draw), drawdownMissRate(draw)];
          }),
        ),
      ),
    ].join('\n\n'),
};
