import { computeMoments, usableMoments } from '../../inference/errors/moments';
import {
  autocorrelationCorrection,
  chiSquareTest,
  correlogram,
  ljungBox,
  robustPortmanteau,
  varianceRatio,
  withoutGaps,
  type Test,
} from '../../inference/single/dependence';
import {
  heteroskedasticDeflation,
  logReturns,
  simpleReturnBoost,
  volatilityVariation,
} from '../../inference/single/distortions';
import { InputError } from '../../base/errors';
import { counted, formatFixed, listNames } from '../../base/format';
import type { Kind } from '../../readers/backtest';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { annualiser } from '../values';
import { FEW_OBSERVATIONS, FIELDS, NOTES, perPeriod } from '../wording';

const USUAL_LAGS = 10;
const USUAL_HORIZONS = [2, 5, 10, 20];
const MOST_LAGS = 1000;
/** Unless asked, no test reaches over more than this share of the sample. */
const USUAL_REACH = 1 / 5;

function lagsFor(given: number | undefined, n: number): number {
  if (given === undefined) return Math.max(1, Math.min(USUAL_LAGS, Math.floor(n * USUAL_REACH)));
  if (given < n) return given;
  throw new InputError(`${counted(n, 'observation')} have no lag ${given}.`, 'lags');
}

function horizonsFor(given: readonly number[] | undefined, n: number): readonly number[] {
  if (given === undefined) return USUAL_HORIZONS.filter((periods) => periods <= n * USUAL_REACH);
  if (given.every((periods) => Number.isInteger(periods) && periods < n)) return given;
  throw new InputError(`Each horizon must be a whole number of periods below ${n}.`, 'horizons');
}

function logFigures(values: Float64Array, kind: Kind, scale: number) {
  const logs = kind === 'pnl' ? null : logReturns(values);
  if (logs === null) return { log_sharpe: null, simple_boost: null };
  const { mean, sd } = computeMoments(logs);
  return { log_sharpe: sd > 0 ? (mean / sd) * scale : null, simple_boost: simpleReturnBoost(logs) };
}

function rowOf(test: string, lags: number | null, { statistic, pValue }: Test) {
  return { test, lags, statistic, p_value: pValue };
}

export const assumptions = defineAnalysis({
  name: 'assumptions',
  topic: 'single',
  question: 'Are these returns independent and normal, and does it matter?',
  documentation:
    'Tests what the textbook standard error takes for granted. Real returns nearly always ' +
    'fail normality, which matters little unless they are skewed. Autocorrelation matters ' +
    'most, since it makes the annual figure wrong.',
  source: NOTES,
  example: 'show assumptions(load("results/sweep.csv")["sma_5_50"])',
  parameters: {
    data: { type: 'series', positional: true, doc: 'One strategy.' },
    lags: {
      type: 'integer',
      optional: true,
      atLeast: 1,
      atMost: MOST_LAGS,
      doc: `Lags in the Ljung-Box tests: ${USUAL_LAGS}, or fewer in a short sample.`,
    },
    horizons: {
      type: 'numbers',
      optional: true,
      atLeast: 2,
      atMost: MOST_LAGS,
      doc: `Periods in each variance ratio: ${listNames(USUAL_HORIZONS.map(String))} by default.`,
    },
    volatility_variation: {
      type: 'number',
      optional: true,
      atLeast: 0,
      doc: 'The variation of the volatility, if known. Otherwise it is estimated.',
    },
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    skew: 'Skew',
    excess_kurtosis: 'Excess kurtosis',
    autocorrelation: 'Autocorrelation',
    sharpe: 'Sharpe ratio',
    corrected_sharpe: 'Corrected for autocorrelation',
  },
  fields: {
    name: FIELDS.name,
    sharpe: FIELDS.sharpe,
    skew: 'The shape of the returns. It is 0 for normal ones.',
    excess_kurtosis: 'The shape of the returns. It is 0 for normal ones.',
    normality_p_value: 'The Jarque-Bera test of normality.',
    autocorrelation: 'The autocorrelation at lag one.',
    corrected_sharpe: '`sharpe` × √((1 − autocorrelation) / (1 + autocorrelation)).',
    ljung_box_p_value:
      'The Ljung-Box test of autocorrelation. Clustered volatility makes it too small.',
    autocorrelation_p_value: 'The robust Ljung-Box test, which the conclusion uses.',
    clustering_p_value: 'The Ljung-Box test on squared deviations, for clustered volatility.',
    volatility_variation: 'The standard deviation of the volatility over its mean.',
    deflation: 'The factor by which changing volatility lowers the Sharpe ratio, or null.',
    steady_sharpe: 'The Sharpe ratio at constant volatility, if the mean moves with it, or null.',
    log_sharpe: 'The Sharpe ratio of log returns. Null for profits, or after a total loss.',
    simple_boost: 'Roughly the share by which `sharpe` exceeds a positive `log_sharpe`, or null.',
    tests: 'Each test: `test`, `lags`, `statistic` and `p_value`.',
    variance_ratios:
      'For each horizon: `periods`, `ratio`, `statistic`, two-sided `p_value` and annual `sharpe`.',
    level: FIELDS.level,
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data, level, ...given }) {
    const [{ name, values: withGaps }] = data.series;
    const { count, mean, sd, skew, kurtosis } = usableMoments(withGaps, name);
    const values = withoutGaps(withGaps);
    const scale = annualiser(data);
    const sharpe = (mean / sd) * scale;

    const lags = lagsFor(given.lags, count);
    const horizons = horizonsFor(given.horizons, count);
    const serial = correlogram(
      values,
      horizons.reduce((a, b) => Math.max(a, b - 1), lags),
    );
    const [autocorrelation] = serial.correlations;
    const corrected = sharpe * autocorrelationCorrection(autocorrelation);
    const normality = chiSquareTest((count / 6) * (skew ** 2 + (kurtosis - 3) ** 2 / 4), 2);
    const [classical, robust] = [ljungBox(serial, lags), robustPortmanteau(serial, lags)];
    const squares = values.map((value) => ((value - mean) / sd) ** 2);
    const clustering = ljungBox(correlogram(squares, lags), lags);
    const variation = given.volatility_variation ?? volatilityVariation(values);
    const deflation = heteroskedasticDeflation(mean / sd, variation);

    const faults = [
      { test: robust, text: 'autocorrelation' },
      { test: clustering, text: 'clustered volatility' },
      { test: normality, text: 'a non-normal shape' },
    ].flatMap(({ test, text }) => (test.pValue < 1 - level ? [text] : []));
    return {
      conclusion:
        `The returns of ${name} show ${faults.length > 0 ? listNames(faults) : 'no significant departure from independence or normality'}. ` +
        `Skew ${formatFixed(skew)}; excess kurtosis ${formatFixed(kurtosis - 3)}; autocorrelation ${formatFixed(autocorrelation)}, ` +
        `which would correct the Sharpe ratio from ${formatFixed(sharpe)} to ${formatFixed(corrected)}${perPeriod(data)}.`,
      name,
      sharpe,
      skew,
      excess_kurtosis: kurtosis - 3,
      normality_p_value: normality.pValue,
      autocorrelation,
      corrected_sharpe: corrected,
      ljung_box_p_value: classical.pValue,
      autocorrelation_p_value: robust.pValue,
      clustering_p_value: clustering.pValue,
      volatility_variation: variation,
      deflation,
      steady_sharpe: deflation === null ? null : sharpe * deflation,
      ...logFigures(values, data.kind, scale),
      tests: [
        rowOf('Jarque-Bera', null, normality),
        rowOf('Ljung-Box', lags, classical),
        rowOf('Ljung-Box, robust', lags, robust),
        rowOf('Ljung-Box on squares', lags, clustering),
      ],
      variance_ratios: horizons.map((periods) => {
        const { ratio, statistic, pValue } = varianceRatio(serial, periods);
        return { periods, ratio, statistic, p_value: pValue, sharpe: sharpe / Math.sqrt(ratio) };
      }),
      level,
      observations: count,
      periods_per_year: data.periodsPerYear,
      method: 'Jarque-Bera, Ljung-Box and variance-ratio tests',
      assumptions: ['Returns are stationary. Those on either side of a gap count as neighbours.'],
      cautions:
        count < FEW_OBSERVATIONS
          ? [`With ${counted(count, 'observation')} these tests can detect very little.`]
          : [],
    };
  },
});
