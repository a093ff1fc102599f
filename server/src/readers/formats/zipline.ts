import { readSeries } from '../infer/periods';
import { profileOf } from '../support/profile';
import { type Format, reporter } from './format';

const report = reporter(
  'zipline',
  'It divides the mean daily return by its sample standard deviation, with 252 days a year and no risk-free rate.',
);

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
    const reported = report(returns.name, sharpe.numbers[row], () =>
      table.cellRange(row, sharpe.index),
    );
    return { status: 'read', backtest: { ...reading.backtest, reported } };
  },
};
