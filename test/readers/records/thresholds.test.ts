import { TRADE_LISTS, TRIALS } from '../../../server/src/readers/thresholds/records';
import { backtestIn } from '../../support/result-files';
import { pinThresholds } from '../pins';
import { csv, hour, irregular, namesIn, outcomeOf, profit, tableIn, times } from './fixtures';

const day = (days: number) => hour(24 * days).slice(0, 10);
const ends = (i: number) => [hour(irregular(i)), hour(irregular(i) + 1)];
const trades = (header: string, rows: readonly unknown[][]) =>
  backtestIn('out.csv', csv(`entry_time,exit_time,${header}`, rows));
const isDated = async (text: string) => (await tableIn(text)).years !== null;

/** Of trades whose stakes grow by `growth` half way. */
async function kindOfGrowing(growth: number) {
  const rows = times(100, (i) => [...ends(i), (i < 50 ? 10 : 10 * growth) * profit(i), profit(i)]);
  return (await trades('pnl,return_pct', rows)).kind;
}

pinThresholds('tables of trials', TRIALS, {
  mostColumns: [
    450,
    550,
    (count) =>
      outcomeOf(
        csv(
          `sharpe,max_dd,${times(count, (i) => `p${i}`)}`,
          [1.2, 0.5].map((x) => [x, -x / 9, ...times(count, () => 1)]),
        ),
      ),
  ],
  mostStatistics: [
    270,
    330,
    (count) =>
      outcomeOf(
        csv('metric,value', [
          'Sharpe,1.2',
          'CAGR,0.1',
          ...times(count, (i) => `note ${i},${i % 7}`),
        ]),
      ),
  ],
  largestPerBar: [
    0.13,
    0.17,
    (size) =>
      outcomeOf(
        csv(
          'fast,sharpe',
          times(5, (i) => [i + 5, size / (i + 1)]),
        ),
      ),
  ],
  fewestPerBar: [
    3,
    4,
    (count) =>
      outcomeOf(
        csv(
          'fast,sharpe',
          times(count, (i) => [i + 5, 0.01 / (i + 1)]),
        ),
      ),
  ],
  annualSlack: [
    0.23,
    0.27,
    (gap) =>
      outcomeOf(
        csv('annual_return,annual_vol,sharpe', [[0.02 * 252 ** 0.5 * (1 + gap), 0.2, 0.1]]),
      ),
  ],
  largestDaily: [
    0.45,
    0.55,
    (size) =>
      outcomeOf(
        csv('fast,daily_sharpe', [
          [5, size],
          [9, 0.1],
        ]),
      ),
  ],
  tellingDigits: [
    11,
    12,
    (digits) =>
      namesIn(
        csv(
          'fast,sharpe',
          [5, 9].map((fast) => [fast, (4 / 3).toPrecision(digits)]),
        ),
      ),
  ],
  fewestDays: [
    2,
    3,
    (days) =>
      isDated(
        csv(
          'fast,sharpe,start,end',
          [5, 9].map((fast) => [fast, fast / 7, day(0), day(days)]),
        ),
      ),
  ],
  sweptRatio: [
    1.2,
    1.4,
    (ratio) =>
      isDated(
        csv('days,sharpe', [
          [500, 1.2],
          [500 * ratio, 0.5],
        ]),
      ),
  ],
  lengthTolerance: [
    0.025,
    0.035,
    (error) =>
      isDated(
        csv(
          'fast,sharpe,total_return,cagr',
          [0.1, 0.05, 0.2].map((rate, i) => [
            i + 5,
            1 - i / 7,
            (1 + rate) ** (6 + 6 * error * Math.sign(i)) - 1,
            rate,
          ]),
        ),
      ),
  ],
  largestWindowShare: [
    11,
    13,
    (count) =>
      outcomeOf(
        csv(
          'fast,year,sharpe',
          times(20, (i) => [i + 5, i < count ? 2020 : 2021, profit(i) / 7]),
        ),
      ),
  ],
  unevenness: [
    11,
    13,
    (more) =>
      outcomeOf(
        csv(
          'date,sharpe,max_dd',
          times(9, (i) => [day(100 * i + more * (i >> 1)), profit(i) / 7, -0.1 - i / 70]),
        ),
      ),
  ],
  longestWindow: [
    1.9,
    2.1,
    (factor) =>
      outcomeOf(
        csv('start,end,sharpe', [
          [day(0), day(100 * factor), 1.2],
          [day(300), day(400), 0.5],
          [day(570), day(670), 0.7],
        ]),
      ),
  ],
  manyFigures: [
    2,
    3,
    (count) =>
      outcomeOf(csv('metric,value', ['Sortino,1.2', 'CAGR,0.1', 'Calmar,0.8'].slice(0, count))),
  ],
  earliestSerial: [
    29_000,
    31_000,
    (serial) =>
      isDated(
        csv(
          'fast,sharpe,start,end',
          [5, 9].map((fast) => [fast, fast / 7, serial, serial + 500]),
        ),
      ),
  ],
  longestName: [
    75,
    85,
    async (length) =>
      (
        await namesIn(
          csv('model,sharpe', [
            ['m'.repeat(length), 1.2],
            ['b', 0.5],
          ]),
        )
      )[0].endsWith('…'),
  ],
  mostDescribed: [
    45_000,
    55_000,
    async (count) =>
      (
        await namesIn(
          csv(
            'fast,sharpe',
            times(count, (i) => [i + 5, (i % 97) / 50]),
          ),
        )
      )[0],
  ],
});

pinThresholds('lists of trades', TRADE_LISTS, {
  nearlyAll: [
    15,
    17,
    async (whole) => {
      const rows = times(20, (i) => [
        [...ends(i), 0.4, profit(i)],
        [...ends(i), i < whole ? 0.6 : 0.3, 1],
      ]);
      return (await trades('share,pnl', rows.flat())).series[0].values.length;
    },
  ],
  rounding: [
    0.009,
    0.013,
    async (error) => {
      const rows = times(6, (i) => [
        [...ends(i), 0.4, profit(i)],
        [...ends(i), 0.6 + error, 1],
      ]);
      return (await trades('share,pnl', rows.flat())).series[0].values.length;
    },
  ],
  largestFraction: [
    0.45,
    0.55,
    async (size) =>
      (
        await trades(
          'pnl_pct',
          [0.1, -0.2, size].map((x, i) => [...ends(i), x]),
        )
      ).kind,
  ],
  curveShare: [
    28,
    33,
    (count) => {
      const list = times(40, (i) => ({
        entry_time: ends(i)[0],
        exit_time: ends(i)[1],
        pnl: profit(i),
      }));
      let equity = 1000;
      const curve = times(count, (i) => ({ date: day(i), equity: (equity += profit(i)) }));
      return outcomeOf(JSON.stringify({ curve, list }), 'backtest.json');
    },
  ],
  openingShare: [
    3,
    5,
    async (zeros) => {
      const rows = times(20, (i) => [ends(i)[0], 'buy', i > 0 && i <= zeros ? 0 : profit(i)]);
      return (await backtestIn('out.csv', csv('time,side,pnl', rows))).series[0].values.includes(0);
    },
  ],
  recurringShare: [
    5,
    7,
    async (shared) => {
      const rows = times(20, (i) => [
        ...ends(i < 2 * shared ? i >> 1 : i),
        i % 2 ? 'a' : 'b',
        profit(i),
      ]);
      return (await trades('strategy,pnl', rows)).series.length;
    },
  ],
  smoothestProfits: [
    0.77,
    0.82,
    (step) =>
      outcomeOf(
        csv(
          'entry_time,exit_time,pnl',
          times(200, (i) => [...ends(i), Math.sin(step * i)]),
        ),
        'out.csv',
      ),
  ],
  compounding: [2.8, 3.2, kindOfGrowing],
  feeSlack: [
    0.2,
    0.3,
    async (gap) => {
      const rows = times(12, (i) => [day(i), 500, 500 + profit(i), 1, 1, profit(i) + gap]);
      const header = 'exit_time,entry_price,exit_price,qty,fee,pnl';
      return (await backtestIn('out.csv', csv(header, rows))).series[0].name;
    },
  ],
  weekendShare: [
    9,
    11,
    async (count) => {
      const rows = times(100, (i) => [day(7 * i), day(7 * i + (i < count ? 5 : 1)), profit(i)]);
      return (await backtestIn('out.csv', csv('entry_time,exit_time,pnl', rows), { capital: 1000 }))
        .periodsPerYear;
    },
  ],
});
