import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { autoregressive, fastRandom } from '../../../bench/calibration/markets';
import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { sharpe } from '../../../server/src/analyses/single/sharpe';
import { tearSheet } from '../../../server/src/analyses/tear-sheet/tear-sheet';
import type { Dataset } from '../../../server/src/analyses/values';
import { momentsOf } from '../../../server/src/inference/errors/moments';
import { drawdownAt, maximumDrawdown } from '../../../server/src/inference/single/drawdown';
import { drawdownRange } from '../../../server/src/inference/single/drawdown-range';
import { logVolatilityOf, meanOf } from '../../../server/src/inference/single/performance';
import { expectClose, expectRate } from '../../support/assertions';
import { hasShared, sharedData } from '../../support/shared';
import { dailyData } from '../../support/simulate';
import { expectRefusal, normalReturns, undated } from './helpers';

const sheetOf = (data: Dataset, options = {}) => runWithDefaults(tearSheet, { data, ...options });
const near = (value: number) => expect.closeTo(value, 9);

/** Month ends from November 2020. */
function monthly(values: number[], changes: Parameters<Dataset['with']>[0] = {}): Dataset {
  const dates = Float64Array.from(values, (_, row) => Date.UTC(2020, 11 + row, 0));
  return undated(values).with({ dates, periodsPerYear: 12, ...changes });
}

it.skipIf(!hasShared)('agrees with pandas on momentum and the market, 2005 to 2018', () => {
  const factor = (name: string) =>
    sharedData({ file: 'factors-daily.csv', columns: [name], from: '2005-01-01' }, 252);
  const sheet = sheetOf(factor('UMD'), { benchmark: factor('MktRF') });
  expect(sheet).toMatchObject({
    total_return: near(0.181019696487),
    annual_return: near(0.011972123703),
    volatility: near(0.1501436017),
    sharpe: near(0.154738038917),
    max_drawdown: near(0.637047857454),
    peak: '2008-11-20',
    trough: '2010-01-29',
    recovery: null,
    worst_period: -0.0821,
    winning_share: near(0.545558739255),
    benchmark: {
      annual_return: near(0.065593615558),
      volatility: near(0.188429341663),
      max_drawdown: near(0.558138058887),
      recovery: '2012-03-26',
    },
  });
  expect([sheet.years[4], sheet.months[51], sheet.rolling[0], sheet.rolling.at(-1)]).toMatchObject([
    { year: 2009, return: near(-0.509508354229), benchmark: near(0.281296506397) },
    { year: 2009, month: 4, return: near(-0.269712038157) },
    { date: '2005-12-30', sharpe: near(1.993867633635) },
    { date: '2018-12-31', sharpe: near(1.318291024274) },
  ]);
});

it('compounds returns, and finds the worst fall with its dates', () => {
  expect(sheetOf(monthly([0.1, -0.5, 0.2, 1]))).toMatchObject({
    total_return: near(0.32),
    annual_return: near(1.32 ** 3 - 1),
    max_drawdown: near(0.5),
    peak: '2020-11-30',
    trough: '2020-12-31',
    recovery: '2021-02-28',
    years: [
      { year: 2020, return: near(-0.45) },
      { year: 2021, return: near(1.4) },
    ],
    cautions: expect.arrayContaining([expect.stringContaining('shorter than a year')]),
  });
});

it('does not count a flat period as a loss', () => {
  expect(sheetOf(monthly([0.1, 0, 0, 0, -0.05, 0.2, 0.1])).winning_share).toBe(0.75);
});

it('adds profits up, and sets no benchmark beside them', () => {
  const benchmark = { name: 'index', values: Float64Array.of(0.01, 0.02, -0.01, 0) };
  const sheet = sheetOf(monthly([-100, 300, -250, 90], { kind: 'pnl', benchmark }));
  expect(sheet).toMatchObject({
    in_money: true,
    total_return: near(40),
    annual_return: near(120),
    max_drawdown: 250,
    recovered: false,
    years: [{ return: 200 }, { return: -160 }],
    benchmark: null,
  });
  expect(sheet.cautions.join(' ')).toContain('index is not shown');
});

it('gives figures per period, and no calendar, to undated trades', () => {
  const sheet = sheetOf(undated([50, -20, 30]).with({ kind: 'pnl' }));
  expect(sheet).toMatchObject({ annual_return: near(20), peak: null, years: [], months: [] });
  expect(sheet.conclusion).toContain('made 20.00 a period');
});

describe('gaps', () => {
  const values = [NaN, 0.1, NaN, NaN, 0.1, -0.1, NaN];
  const benchmark = { name: 'index', values: Float64Array.of(9, 0.01, 0.02, 0.03, 0.04, 0.05, 9) };

  it('count for nothing among returns, for the benchmark too', () => {
    const sheet = sheetOf(monthly(values, { benchmark }));
    expect(sheet.months.map(({ month }) => month)).toEqual([12, 3, 4]);
    expectClose(sheet.annual_return, 1.089 ** 4 - 1);
    expectClose(sheet.benchmark!.total_return, 1.01 * 1.04 * 1.05 - 1);
    expect(sheet.cautions[0]).toContain('no value on 2 rows');
  });

  it('are time that passed in an equity curve', () => {
    const sheet = sheetOf(monthly(values, { benchmark, kind: 'equity' }));
    expectClose(sheet.annual_return, 1.089 ** (12 / 5) - 1);
    expectClose(sheet.benchmark!.total_return, 1.01 * 1.02 * 1.03 * 1.04 * 1.05 - 1);
    expectClose(sheet.curve.at(-1)!.benchmark!, sheet.benchmark!.total_return);
  });
});

it('does not recover from a total loss', () => {
  expect(sheetOf(monthly([0.1, -1.5, -2, 5]))).toMatchObject({
    total_return: -1,
    annual_return: -1,
    return_lower: null,
    max_drawdown: 1,
    drawdown_lower: null,
    trough: '2020-12-31',
    recovered: false,
  });
});

it('rolls the same Sharpe ratio and interval that sharpe gives, and skips flat windows', () => {
  const values = normalReturns(1, 600, 0.05).fill(0, 0, 260);
  const { rolling, window } = sheetOf(dailyData([values]));
  const last = runWithDefaults(sharpe, { data: dailyData([values.slice(-252)]) });
  expect(window).toBe(252);
  expect(rolling[0]).toMatchObject({ observations: 252, sharpe: null, lower: null });
  expect(rolling.at(-1)).toMatchObject({ sharpe: near(last.sharpe), lower: near(last.lower) });
  expectRefusal(() => sheetOf(dailyData([values]), { window: 601 }), /longer than/, 'window');
});

it('has a curve and a calendar that agree with its figures, whatever the returns', () => {
  const returns = fc.array(fc.constantFrom(0, 0.01, -0.01, 0.3, -0.25, NaN), { size: 'large' });
  fc.assert(
    fc.property(returns, (rest) => {
      const sheet = sheetOf(dailyData([Float64Array.of(0.02, -0.01, 0.01, ...rest)]));
      const compound = (rows: readonly { return: number }[]) =>
        rows.reduce((value, row) => value * (1 + row.return), 1);
      expectClose(Math.max(...sheet.curve.map(({ drawdown }) => drawdown)), sheet.max_drawdown);
      for (const rows of [sheet.years, sheet.months, sheet.curve.slice(-1)])
        expectClose(compound(rows), 1 + sheet.total_return);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('has intervals for the mean and volatility that miss as often as they say', () => {
  const [random, draws] = [fastRandom(7, 0), 1000];
  const misses = [0, 0];
  for (let draw = 0; draw < draws; draw++) {
    const [values] = autoregressive(0.2)(random, 1008, 1);
    [meanOf(values), logVolatilityOf(values)].forEach((sampling, index) => {
      const [lower, upper] = sampling.interval(0.05);
      misses[index] += Number(lower > 0 || upper < 0);
    });
  }
  for (const count of misses) expectRate(count, draws, 0.1);
});

describe('the range of the worst drawdown', () => {
  it('misses that of a second record as often as it says', () => {
    const [random, draws] = [fastRandom(8, 0), 250];
    const record = () => autoregressive(0.2)(random, 250, 1)[0].map((gain) => gain + 0.05);
    let misses = 0;
    for (let draw = 0; draw < draws; draw++) {
      const [lower, upper] = drawdownRange(record(), 0.1);
      const { depth } = maximumDrawdown(record());
      misses += Number(depth < lower || depth > upper);
    }
    expectRate(misses, draws, 0.2);
  });

  it('is near the exact law for normal gains, in a record too long to follow step by step', () => {
    const gains = normalReturns(3, 20_000, 0.05);
    const { mean, sd } = momentsOf(gains);
    const exact = [0.75, 0.25].map((chance) => sd * drawdownAt(chance, mean / sd, gains.length));
    drawdownRange(gains, 0.25).forEach((depth, end) => expectClose(depth, exact[end], 0.1));
  });
});
