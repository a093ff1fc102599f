import type { ReportedSharpe } from '../backtest';
import { readSeries } from '../infer/periods';
import { profileOf } from '../support/profile';
import type { Format } from './format';

const CONVENTION =
  'It divides the mean daily return by its sample standard deviation, with 252 days a year and no risk-free rate.';

/** The frame that `run_algorithm` returns. Users record columns of their own in it, which are no trials. */
export const zipline: Format = {
  table(survey) {
    const { table } = survey;
    const named = (name: string) => table.columns.find((column) => column.name === name);
    const [returns, sharpe] = [named('returns'), named('sharpe')];
    if (!returns || !(named('algorithm_period_return') ?? named('starting_cash'))) return null;
    const reading = readSeries(survey, 'zipline result', returns.name);
    const row = sharpe ? profileOf(sharpe.numbers).lastRow : -1;
    if (reading.status !== 'read' || !sharpe || row < 0) return reading;
    const reported: ReportedSharpe = {
      series: returns.name,
      value: sharpe.numbers[row],
      tool: 'zipline',
      convention: CONVENTION,
      range: table.cellRange(row, sharpe.index),
    };
    return { status: 'read', backtest: { ...reading.backtest, reported: [reported] } };
  },
};
