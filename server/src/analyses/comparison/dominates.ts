import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import { pValueOf, samplingOf } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPValue } from '../../base/format';
import { alignByDate } from '../align';
import { defineAnalysis } from '../analysis';
import { ERRORS, LAG, LEVEL } from '../parameters';
import { isSameSeries } from '../same-series';
import { FIELDS, perPeriod, TEST_FIELDS } from '../wording';
import type { Dataset } from '../values';
import { CHOSEN_IN_ADVANCE, pairOnSharedRows, shortSample } from './difference';

export const dominates = defineAnalysis({
  name: 'dominates',
  topic: 'comparison',
  question: 'Does this strategy beat every one of the others?',
  documentation:
    'Passes only if a one-sided paired test passes against each rival. Failing does not show ' +
    'that a rival is better.',
  source: 'Frahm, "An Intersection-Union Test for the Sharpe Ratio"',
  example:
    'let assets = load("results/assets.csv")\n' +
    'show dominates(assets["carry"], assets["stocks", "bonds", "gold"])',
  parameters: {
    x: {
      type: 'series',
      positional: true,
      namedInAdvance: true,
      doc: 'The strategy claimed to be best, named in advance.',
    },
    others: {
      type: 'data',
      positional: true,
      namedInAdvance: true,
      doc: 'Its rivals. `x` is left out if it is there.',
    },
    errors: ERRORS,
    lag: LAG,
    level: LEVEL,
    null: {
      type: 'number',
      default: 0,
      doc: 'The annual margin by which it must beat each. It may be negative.',
    },
  },
  returns: 'result',
  highlights: { closest: 'Closest rival', lower: 'Lead over the best rival', p_value: 'p-value' },
  fields: {
    name: FIELDS.name,
    p_value: 'The largest p-value of the paired tests.',
    significant: TEST_FIELDS.significant,
    closest: 'The rival with that p-value.',
    lower: 'A one-sided lower bound on its lead over the best rival.',
    rows:
      'For each rival: `name`, `sharpe`, the `difference` by which `x` leads, `se`, ' +
      '`statistic`, `p_value`, one-sided `lower` and `observations`.',
    level: FIELDS.level,
    errors: FIELDS.errors,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ x, others, errors, lag, level, null: margin }) {
    const [own, field] = alignByDate([x, others]);
    const [name] = x.names;
    const pairs = rivalsOf(own, field).map((rival) => ({
      rival: rival.names[0],
      ...pairOnSharedRows(own, rival, { errors, lag }),
    }));
    const rows = pairs.map(({ rival, sharpes, difference, observations }) => {
      const sampling = samplingOf(difference);
      return {
        name: rival,
        sharpe: sharpes[1],
        difference: difference.estimate,
        se: difference.se,
        statistic: (difference.estimate - margin) / difference.se,
        p_value: pValueOf(sampling, margin, 'greater'),
        lower: sampling.interval(1 - level)[0],
        observations: observations[0],
      };
    });
    const closest = rows.reduce((worst, row) => (row.p_value > worst.p_value ? row : worst));
    const significant = closest.p_value < 1 - level;
    const fewest = rows.reduce((least, row) => Math.min(least, row.observations), Infinity);
    const rivals =
      [closest.name, 'both rivals'][rows.length - 1] ?? `all ${counted(rows.length, 'rival')}`;
    return {
      conclusion: `${name} ${describeLead(significant, rivals, margin)}. The hardest to beat is ${closest.name}: difference ${formatFixed(closest.difference)} ± ${formatFixed(closest.se)}${perPeriod(pairs[0])}; ${formatPValue(closest.p_value)}.`,
      name,
      p_value: closest.p_value,
      significant,
      closest: closest.name,
      lower: rows.reduce((least, row) => Math.min(least, row.lower), Infinity),
      rows,
      level,
      errors,
      periods_per_year: pairs[0].periodsPerYear,
      method: `Intersection-union test with ${errors} errors`,
      assumptions: [ERROR_ASSUMPTIONS[errors], CHOSEN_IN_ADVANCE],
      cautions: [
        ...(fewest < own.rowCount
          ? [
              `Each pair uses the rows on which both have a value, which drops up to ${counted(own.rowCount - fewest, 'row')}.`,
            ]
          : []),
        ...shortSample(fewest),
      ],
    };
  },
});

function describeLead(significant: boolean, rivals: string, margin: number): string {
  if (margin < 0) {
    return `${significant ? 'is' : 'is not shown to be'} within ${formatFixed(-margin)} of ${rivals}, or ahead`;
  }
  const by = margin === 0 ? '' : ` by more than ${formatFixed(margin)}`;
  return `${significant ? 'beats' : 'is not shown to beat'} ${rivals}${by}`;
}

/** One dataset for each series of `field` but `own` itself. */
function rivalsOf(own: Dataset, field: Dataset): Dataset[] {
  const [{ name, values }] = own.series;
  const rivals = field.series
    .filter((series) => !isSameSeries(series, own.series[0]))
    .map((series) => field.with({ series: [series], others: [] }));
  if (rivals.length === 0) throw new InputError(`There is no rival but ${name} itself.`, 'others');
  const apart = rivals.find(({ columns }) =>
    values.every((value, row) => Number.isNaN(value + columns[0][row])),
  );
  if (apart) throw new InputError(`${name} and ${apart.names[0]} have no row in common.`, 'others');
  return rivals;
}
