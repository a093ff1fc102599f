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
import { caseLabel, pickOutcomes, ratesOver, summaryTable, type CaseRates } from '../rates';
import type { Study } from '../study';

const DRAWS = 2000;
const DRAWDOWN_DRAWS = 600;

/** Each has a mean of zero and a standard deviation of one. */
const MARKETS = [
  ['Gaussian', gaussian],
  ['t(4)', studentT4],
  ['Skew −2', negativeSkew],
  ['Clustered volatility', clustered],
  ['AR(1) at 0.2', autoregressive(0.2)],
] as const;

function misses(values: Float64Array): boolean[] {
  return [meanOf(values), logVolatilityOf(values)].map((sampling) => {
    const [lower, upper] = sampling.interval(0.025);
    return lower > 0 || upper < 0;
  });
}

/** Both records come from one strategy with an annual Sharpe ratio of 0.5 over four years. */
function missesDrawdown(draw: () => Float64Array): boolean[] {
  const record = () => draw().map((value, _, { length }) => value + 1 / Math.sqrt(length));
  const [lower, upper] = drawdownRange(record(), 0.025);
  const { depth } = maximumDrawdown(record());
  return [depth < lower || depth > upper];
}

function casesOf(rows: number): CaseRates[] {
  return MARKETS.map(([label, market], stream) => {
    const random = fastRandom(rows, stream);
    const draw = () => market(random, rows, 1)[0];
    return {
      label: caseLabel(label, rows),
      rates: [
        ...ratesOver(DRAWS, () => misses(draw())),
        ...ratesOver(DRAWDOWN_DRAWS, () => missesDrawdown(draw)),
      ],
    };
  });
}

export const study: Study = {
  id: 'tear-sheet',
  title: 'The tear sheet',
  run() {
    const [months, days] = [48, 1008].map(casesOf);
    return [
      `How often the intervals of \`tear_sheet\` miss, in ${formatCount(DRAWS)} samples of four years, or ${DRAWDOWN_DRAWS} for the worst drawdown of a second record. ` +
        'The rows of months show why volatility gets no interval with under 1,000 returns, and drawdown none with under 250.',
      summaryTable(
        [['Annual return'], pickOutcomes([...months, ...days], 0)],
        [['Volatility, days', 'Drawdown, days'], pickOutcomes(days, 1, 2)],
        [['Volatility, months', 'Drawdown, months'], pickOutcomes(months, 1, 2)],
      ),
    ].join('\n\n');
  },
};
