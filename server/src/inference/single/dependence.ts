import { checkpoint } from '../../base/cancellation';
import { chiSquareSf } from '../../numeric/chi-square';
import { normalSf } from '../../numeric/normal';
import { sumProducts, writeScaled, writeSquares } from '../../numeric/passes';
import { computeMoments } from '../errors/moments';
import { asPValue } from './sampling';

export function withoutGaps(values: Float64Array): Float64Array {
  return values.includes(NaN) ? values.filter((value) => !Number.isNaN(value)) : values;
}

/** Sample autocorrelations from lag one, as R's `acf` gives them. */
export interface Correlogram {
  readonly count: number;
  readonly correlations: Float64Array;
  /** Of each correlation, where returns are unpredictable but their volatility may cluster. */
  readonly variances: Float64Array;
}

/** `values` has no gaps. A constant series has no autocorrelation. */
export function correlogram(values: Float64Array, lags: number): Correlogram {
  const { count, mean, sd } = computeMoments(values);
  const [unit, squares] = [new Float64Array(values.length), new Float64Array(values.length)];
  if (sd > 0) writeScaled(unit, values, mean, 1 / (sd * Math.sqrt(count - 1)));
  writeSquares(squares, unit);
  const lagged = (series: Float64Array) =>
    Float64Array.from({ length: lags }, (_, k) => {
      checkpoint();
      return sumProducts(series.subarray(k + 1), series);
    });
  return { count, correlations: lagged(unit), variances: lagged(squares) };
}

/** The mean over series without gaps of their autocorrelation at lag one, and its standard error. */
export function autocorrelationOf(series: readonly Float64Array[]) {
  const each = series.map((values) => correlogram(values, 1));
  const moving = each.filter(({ variances }) => variances[0] > 0);
  const mean = (figure: (one: Correlogram) => number) =>
    moving.reduce((sum, one) => sum + figure(one) / moving.length, 0);
  const variance = Math.max(
    mean(({ variances }) => variances[0]),
    1 / each[0].count,
  );
  return {
    value: mean(({ correlations }) => correlations[0]),
    se: Math.sqrt(variance / series.length),
  };
}

/** What an autocorrelation must reach to be worth a word. */
interface Bar {
  readonly least: number;
  /** It must also be `errors` standard errors above `ordinary`. */
  readonly ordinary: number;
  readonly errors: number;
}

/** That autocorrelation, or null where it is small or within chance. The series are uncorrelated. */
export function clearAutocorrelation(
  series: readonly Float64Array[],
  { least, ordinary, errors }: Bar,
): number | null {
  const { value, se } = autocorrelationOf(series);
  return value >= least && value > ordinary + errors * se ? value : null;
}

export interface Test {
  readonly statistic: number;
  readonly pValue: number;
}

export function ljungBox({ count, correlations }: Correlogram, lags: number): Test {
  let statistic = 0;
  for (let k = 0; k < lags; k++) {
    statistic += (count * (count + 2) * correlations[k] ** 2) / (count - k - 1);
  }
  return chiSquareTest(statistic, lags);
}

/** Ljung-Box takes clustered volatility for autocorrelation. Weighting each lag by its own variance does not. */
export function robustPortmanteau({ correlations, variances }: Correlogram, lags: number): Test {
  let statistic = 0;
  for (let k = 0; k < lags; k++) {
    if (variances[k] > 0) statistic += correlations[k] ** 2 / variances[k];
  }
  return chiSquareTest(statistic, lags);
}

export function chiSquareTest(statistic: number, df: number): Test {
  return { statistic, pValue: asPValue(chiSquareSf(statistic, df)) };
}

/**
 * The variance of returns over `periods` periods, relative to what independence would give, with
 * Lo and MacKinlay's two-sided test that allows for changing volatility.
 */
export function varianceRatio({ correlations, variances }: Correlogram, periods: number) {
  let ratio = 1;
  let variance = 0;
  for (let lag = 1; lag < periods; lag++) {
    const weight = 2 * (1 - lag / periods);
    ratio += weight * correlations[lag - 1];
    variance += weight ** 2 * variances[lag - 1];
  }
  const statistic = variance > 0 ? (ratio - 1) / Math.sqrt(variance) : 0;
  return { ratio, statistic, pValue: asPValue(2 * normalSf(Math.abs(statistic))) };
}

/** Equation 18 of Pav, "Notes on the Sharpe ratio": the factor that undoes an AR(1)'s inflation. */
export function autocorrelationCorrection(autocorrelation: number): number {
  return Math.sqrt((1 - autocorrelation) / (1 + autocorrelation));
}
