import { momentsOf } from '../../inference/errors/moments';
import type { Series } from '../../readers/backtest';
import { Dataset, type Summary } from '../values';

/** Rows on which some series has a value. An equity curve's first row has no return. */
export function observedRowCount(series: readonly Series[]): number {
  // Mostly the first series has no gaps, and its moments are known already.
  const rowCount = series[0]?.values.length ?? 0;
  if (rowCount === 0 || momentsOf(series[0].values).count === rowCount) return rowCount;
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    if (series.some(({ values }) => !Number.isNaN(values[row]))) count++;
  }
  return count;
}

export function observationsOf(data: Dataset | Summary): number {
  return data instanceof Dataset ? observedRowCount(data.series) : data.observations;
}
