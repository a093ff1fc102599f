import { optimalInterval, optimalPValue } from '../../inference/portfolio/hotelling';
import { counted, formatFixed, formatPValue, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { NOTES, perPeriod } from '../wording';
import { annualiser } from '../values';
import { fit, linearOptimum, returnsOf } from './fitted';
import { basketsOf, DATA, isNames } from './inputs';
import {
  autocorrelationCautions,
  CHOSEN_IN_ADVANCE,
  FIELDS,
  FREE_SHORTS,
  INDEPENDENT_NORMAL,
} from './wording';

export const spanning = defineAnalysis({
  name: 'spanning',
  topic: 'portfolio',
  question: 'Do the other assets add anything to these?',
  documentation:
    'Tests whether the best portfolio of all the assets beats that of `by` alone. It is the ' +
    'Gibbons-Ross-Shanken test of zero alphas.',
  source: `${NOTES}, after Rao and Giri.`,
  example: 'show spanning(load("results/assets.csv"), by: ["stocks", "bonds"])',
  parameters: {
    data: DATA,
    by: {
      type: ['names', 'matrix'],
      positional: true,
      namedInAdvance: true,
      doc: 'What you hold already: names, or rows of weights.',
    },
    null: {
      type: 'number',
      default: 0,
      atLeast: 0,
      doc: 'The Sharpe ratio that the others add under the null.',
    },
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    sharpe_by: 'Best Sharpe ratio without them',
    sharpe: 'With them',
    lower: 'What they truly add',
    p_value: 'p-value',
  },
  fields: {
    statistic: 'The F statistic.',
    df: 'Its two degrees of freedom.',
    p_value: 'Tests that the others add more than `null`.',
    sharpe: 'The best annual Sharpe ratio in sample.',
    sharpe_by: 'That of `by` alone.',
    added: 'That of the best portfolio hedged against `by`.',
    lower: 'An exact interval for the true `added`.',
    upper: 'An exact interval for the true `added`.',
    ...FIELDS,
  },
  run({ data, by, null: nullSharpe, level }) {
    const fitted = fit(data);
    const base = basketsOf(data, by, 'by');
    const { test, weights, sharpe: added, ofHedges } = linearOptimum(fitted, base, 'by');
    const annual = annualiser(data);
    const pValue = optimalPValue(test, nullSharpe / annual);
    const { lower, upper } = optimalInterval(test, level);
    const [before, after] = [ofHedges!.sharpe, Math.hypot(ofHedges!.sharpe, added)];

    const held = isNames(by) ? listNames(base.names) : counted(base.rows.length, 'given portfolio');
    const amount = nullSharpe > 0 ? ` more than ${formatFixed(nullSharpe)}` : '';
    const verdict =
      pValue < 1 - level ? `add${amount}` : `are not shown to add${amount || ' anything'}`;
    return {
      conclusion: `The other assets ${verdict} to ${held} (${formatPValue(pValue)}). In sample they raise the best Sharpe ratio from ${formatFixed(before * annual)} to ${formatFixed(after * annual)}${perPeriod(data)}.`,
      method: 'Rao-Giri spanning test',
      assumptions: [INDEPENDENT_NORMAL, CHOSEN_IN_ADVANCE, FREE_SHORTS],
      cautions: [
        ...fitted.cautions,
        ...autocorrelationCautions(fitted, returnsOf(fitted, weights)),
      ],
      statistic: test.statistic,
      df: [test.df1, test.df2],
      p_value: pValue,
      sharpe: after * annual,
      sharpe_by: before * annual,
      added: added * annual,
      lower: lower * annual,
      upper: upper * annual,
      assets: data.series.length,
      level,
      observations: fitted.sample.observations,
      periods_per_year: data.periodsPerYear,
    };
  },
});
