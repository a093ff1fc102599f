import { indistinctRuns } from '../../inference/comparison/pairs';
import { descendingOrder } from '../../inference/multiple/scores';
import { asPValue } from '../../inference/single/sampling';
import { checkpoint } from '../../base/cancellation';
import { counted, formatCount, formatFixed, formatPValue } from '../../base/format';
import { median } from '../../numeric/vectors';
import { defineAnalysis } from '../analysis';
import { IMPLIED_ERRORS, LAG, LEVEL, SEED } from '../parameters';
import { checkSeriesCount } from '../series-count';
import { FIELDS, perPeriod, TEST_FIELDS } from '../wording';
import { annualiser, Summary } from '../values';
import { comparable, shortSample } from './difference';
import { posthocOfFigures, posthocOfReturns } from './posthoc-tests';

const MOST_SERIES = 500;
const MOST_LISTED_PAIRS = 1000;

const { default: _, ...OPTIONAL_SEED } = { ...SEED, optional: true } as const;

export const posthoc = defineAnalysis({
  name: 'posthoc',
  topic: 'comparison',
  question: 'Which pairs of Sharpe ratios differ?',
  documentation:
    'Tests every pair, holding the chance of even one false difference to 1 − `level`. It ' +
    'takes at most 500 series, and lists at most 1,000 pairs.',
  source: 'Pav, "A post hoc test on the Sharpe ratio"',
  example: 'show posthoc(load("results/assets.csv"))',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'Two or more strategies.' },
    method: {
      type: 'string',
      choices: ['tukey', 'tukey_normal', 'bonferroni', 'simulated'],
      optional: true,
      doc:
        'By default `"tukey"` where the returns fit its one common correlation, and otherwise ' +
        '`"simulated"`, which gives each pair its own error.',
    },
    correlation: {
      type: 'number',
      optional: true,
      above: -1,
      below: 1,
      doc: 'The common correlation, in place of the median over the pairs.',
    },
    errors: {
      ...IMPLIED_ERRORS,
      doc: 'For `"simulated"`: `"robust"` by default. The other methods have `"normal"` errors.',
    },
    lag: LAG,
    level: LEVEL,
    seed: OPTIONAL_SEED,
  },
  returns: 'result',
  highlights: {
    differing: 'Pairs that differ',
    range: 'Best less worst',
    hsd: 'Gap needed to differ',
  },
  fields: {
    hsd: 'Sharpe ratios further apart than this differ. With `"simulated"`, the median over the pairs.',
    rho: 'The common correlation.',
    range: 'The highest Sharpe ratio less the lowest.',
    p_value: 'The smallest adjusted p-value.',
    significant: TEST_FIELDS.significant,
    differing: 'How many pairs differ.',
    pairs:
      'Clearest first: `a`, the lower `b`, `difference`, `se`, `cutoff`, adjusted `p_value` and `significant`.',
    rows: 'Best first: `rank`, `name` and `sharpe`.',
    groups:
      'The longest stretches of `rows` in which no pair differs, which may overlap: ' +
      '`first_rank`, `last_rank`, `first` and `last`.',
    level: FIELDS.level,
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data: given, ...options }) {
    const { data, cautions } = comparable(given);
    const { names } = data;
    checkSeriesCount('A post hoc test', names.length, 2, MOST_SERIES);
    const test =
      data instanceof Summary ? posthocOfFigures(data, options) : posthocOfReturns(data, options);
    const scale = annualiser(data);
    const order = descendingOrder(test.sharpes);
    const rows = order.map((j, at) => ({
      rank: at + 1,
      name: names[j],
      sharpe: test.sharpes[j] * scale,
    }));
    const differing = test.pairs.filter(({ difference, cutoff }) => difference > cutoff);
    const listed = test.pairs.toSorted((a, b) => b.score - a.score).slice(0, MOST_LISTED_PAIRS);
    const pairs = listed.map(({ higher, lower, difference, standardError, cutoff, score }) => {
      checkpoint();
      return {
        a: names[higher],
        b: names[lower],
        difference: difference * scale,
        se: standardError * scale,
        cutoff: cutoff * scale,
        p_value: asPValue(test.pValue(score)),
        significant: difference > cutoff,
      };
    });
    const [clearest] = pairs;
    const decimals = Math.abs(clearest.difference - clearest.cutoff) < 0.01 ? 3 : 2;
    const all = counted(test.pairs.length, 'pair');
    const answer =
      differing.length === 0
        ? `No two of the ${formatCount(names.length)} Sharpe ratios are shown to differ`
        : `${formatCount(differing.length)} of ${all} ${differing.length === 1 ? 'differs' : 'differ'}`;
    return {
      conclusion: `${answer}. The clearest gap is ${clearest.a} over ${clearest.b}: ${formatFixed(clearest.difference, decimals)}${perPeriod(data)}, where ${formatFixed(clearest.cutoff, decimals)} is needed; ${formatPValue(clearest.p_value)}.`,
      hsd: median(test.pairs.map(({ cutoff }) => cutoff)) * scale,
      rho: test.correlation,
      range: rows[0].sharpe - rows[rows.length - 1].sharpe,
      p_value: clearest.p_value,
      significant: differing.length > 0,
      differing: differing.length,
      pairs,
      rows,
      groups: indistinctRuns(order, differing).map(([first, last]) => ({
        first_rank: first + 1,
        last_rank: last + 1,
        first: rows[first].name,
        last: rows[last].name,
      })),
      level: options.level,
      observations: test.observations,
      periods_per_year: data.periodsPerYear,
      method: test.method,
      assumptions: test.assumptions,
      cautions: [
        ...cautions,
        ...test.cautions,
        ...shortSample(test.observations),
        ...(listed.length < test.pairs.length
          ? [
              `Only the clearest ${formatCount(listed.length)} of ${all} are listed. The counts and groups cover them all.`,
            ]
          : []),
      ],
    };
  },
});
