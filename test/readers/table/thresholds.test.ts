import { choose as chooseAmong } from '../../../server/src/readers/infer/score';
import { tableFromColumns } from '../../../server/src/readers/decode/grid';
import { Field } from '../../../server/src/readers/infer/field';
import { Series } from '../../../server/src/readers/infer/periods/series';
import { shapeOf } from '../../../server/src/readers/infer/shape';
import type { RowKind } from '../../../server/src/readers/backtest';
import { SCORING } from '../../../server/src/readers/thresholds/scoring';
import {
  ARITHMETIC,
  CURVES,
  KEYS,
  LAYOUT,
  POSITIVE,
  SHAPES,
  VOLATILITY,
  WALKS,
} from '../../../server/src/readers/thresholds/series';
import { nameOf } from '../../../server/src/readers/words';
import { pinThresholds } from '../pins';
import {
  attempt,
  codesOf,
  type Columns,
  compound,
  csv,
  everyDay,
  type How,
  namesOf,
  noise,
  read,
  runningSum,
  times,
  tradingDays,
} from './fixtures';

const N = 400;
const date = tradingDays(N);
const [a, b] = [1, 2].map((seed) => noise(N, seed, 0.01, 0));
const rows = date.map((_, row) => row);
/** Up and down by 1, with no memory, so that every size is exact. */
const signs = a.map((value) => (value < 0 ? -1 : 1));
/** A wave whose roughness, one less its autocorrelation, is as given. */
const wave = (roughness: number) =>
  rows.map((row) => 0.01 * Math.sin(row * Math.acos(1 - roughness) + 1));
/** Daily returns of this annual volatility. */
const withVolatility = (volatility: number) => times(signs, volatility / 1.48 / Math.sqrt(252));
const curve = (values: number[], start = 100) => compound(values, start);

async function seen(columns: Columns, how?: How) {
  const reading = await attempt(csv(columns), how);
  if (reading.status !== 'read') return reading.status;
  const { backtest } = reading;
  return [
    backtest.purpose,
    backtest.kind,
    namesOf(backtest),
    codesOf(backtest),
    backtest.notes.length,
  ];
}

const shaped = (length: number, valueAt: (row: number) => number) =>
  shapeOf(Float64Array.from({ length }, (_, row) => valueAt(row)));
/** Waves about `mean`. At a roughness of 1, the step is the height. */
const waving = (length: number, mean: number, height: number, roughness = 1) =>
  shaped(length, (row) => mean + height * Math.sin(row * Math.acos(1 - roughness) + 1));

/** Hardly moving from 10, until one large step. */
const jumpingAt = (length: number) => (jump: number) =>
  shaped(length, (row) => (row < jump ? 10 + row / 1000 : 200 + row));

function seriesOf(cells: number[], name = 'equity') {
  const table = tableFromColumns('CSV', [{ header: [name], cells }], {});
  const field = new Field({ table, options: {} }, table.columns[0]);
  return new Series(field, nameOf(name), [field.values]);
}

pinThresholds('walks', WALKS, {
  earlySteps: [39, 40, jumpingAt(N)],
  fewestSteps: [5, 6, (length) => shaped(length, (row) => row * (row - 1.5))],
  earlyShare: [19, 20, jumpingAt(60)],
  roughest: [28, 32, (factor) => waving(N, 0, 1, factor / N)],
  leastBound: [0.028, 0.032, (roughness) => waving(4000, 0, 1, roughness)],
  startShare: [
    0.58,
    0.62,
    (share) =>
      shaped(N, (row) =>
        row === 0 ? 10 * share : row < 40 ? 7 + 2 * (row % 2) : row < 300 ? 10 : 30,
      ),
  ],
  nearCapital: [0.22, 0.28, (share) => shaped(30, (row) => 100 * (1 + share) + 40 * row)],
  capitalSteps: [1.9, 2.1, (steps) => shaped(30, (row) => 100 + (100 / steps) * row)],
});

pinThresholds('positive columns', POSITIVE, {
  idleMean: [0.28, 0.32, (share) => shaped(N, (row) => ((row * 37) % 100 < 100 * share ? 2 : 0))],
  grossSlack: [0.09, 0.11, (slack) => waving(N, 1 + slack, 0.2, 1.2)],
  grossRoughness: [0.62, 0.68, (roughness) => waving(N, 1, 0.01, roughness)],
  large: [0.45, 0.55, (size) => waving(N, size, 0.05, 1.2)],
  largeStep: [0.28, 0.32, (share) => waving(40, 50, 50 * share)],
  smallStep: [0.09, 0.11, (share) => waving(40, 0.05, 0.05 * share)],
});

const balanced = [...signs.slice(N / 2), ...times(signs.slice(N / 2), -1)];

pinThresholds('shapes', SHAPES, {
  surelyFraction: [0.045, 0.055, (size) => seen({ date, pnl: times(signs, size) })],
  largestDaily: [
    0.018,
    0.022,
    (size) => seen({ s0: times(signs, size), s1: times(balanced, size) }),
  ],
  largestPercent: [9.5, 10.5, (size) => seen({ return: times(signs, size) })],
  anotherUnit: [
    19,
    21,
    (factor) => seen({ date, x_ret: times(signs, 0.02), y: times(balanced, 0.02 * factor) }),
  ],
  largestMean: [
    1.9,
    2.1,
    (mean) => seriesOf(balanced.map((sign) => mean + sign).with(0, -0.1), 'x').isLikeReturns,
  ],
  standardised: [0.007, 0.011, (gap) => seen({ date, ret: times(balanced, 1 + gap) })],
  shortSeries: [59, 60, (count) => waving(count, 50, 1, 1.2)],
  fewValues: [19, 20, (zeros) => seen({ date, ret: a.map((v, row) => (row < zeros ? 0 : v)) })],
  smooth: [0.28, 0.32, (roughness) => seen({ date, rf: wave(roughness), x: a })],
  rough: [0.42, 0.48, (roughness) => seen({ date, x_ret: a, y_ret: wave(roughness) })],
  // Sampling error adds 0.15 to the slack at this length.
  walkSlack: [
    0.17,
    0.23,
    (slack) => seen({ date, foo: curve(wave(0.85 - slack).map((value) => value + 0.002)) }),
  ],
  firstSteps: [
    4.5,
    5.5,
    (steps) =>
      seen({
        date,
        strategy: runningSum(
          rows.map((row) =>
            row === 0 ? steps : row < 60 ? (row % 2 ? 1 : -1) : 0.3 + a[row] * 100,
          ),
        ),
      }),
  ],
  sameStart: [
    0.045,
    0.055,
    (gap) => seen({ date, equity: curve(times(a, 0.1)), x: curve(times(b, 0.1), 100 + 100 * gap) }),
  ],
  sameScale: [
    4.5,
    5.5,
    (factor) =>
      seen({ date, x: times(signs, 0.002), low_vol: times(signs.toReversed(), 0.002 * factor) }),
  ],
  largestFraction: [
    0.18,
    0.22,
    (size) => seen({ date, x_ret: times(a, 0.1), y: times(signs, size) }),
  ],
});

const hasCapital = (move: number, start: number) =>
  seriesOf(curve(times(balanced, move), start)).hasCapital;

pinThresholds('curves', CURVES, {
  leastCapital: [99, 110, (start) => seriesOf(curve(a, start)).startsRound],
  nearOne: [1.02, 1.03, (start) => seriesOf(curve(a, start)).startsRound],
  firstMoves: [3.7, 4.3, (moves) => hasCapital(0.005, 100 + moves / 2)],
  largestFirstMove: [109.1, 110.9, (start) => hasCapital(0.05, start)],
  largestMove: [
    0.38,
    0.42,
    (sd) => seriesOf(rows.map((row) => 100 * (sd + Math.hypot(sd, 1)) ** (row % 2))).isLikeCurve,
  ],
  walkErrors: [
    2.7,
    3.3,
    (errors) =>
      seriesOf(
        curve(
          wave(0.8 - errors / 10)
            .slice(0, 101)
            .map((value) => value + 0.002),
        ),
      ).isWalk,
  ],
  centless: [4800, 5200, (start) => seen({ date, x: curve(times(a, 0.1), start).map(Math.round) })],
  drift: [
    1.9,
    2.1,
    (factor) =>
      seen({
        date,
        foo: curve(a, 1213),
        bar: curve(b, 1577),
        baz: curve(a.toReversed(), 1213 * factor),
      }),
  ],
});

/** `width` rows for each date, of `count` series that take turns. */
const inTurns = (width: number) => async (count: number) =>
  (
    await attempt(
      csv({
        date: rows.map((row) => date[Math.floor(row / width)]),
        who: rows.map((row) => `k${row % count}`),
        ret: a,
      }),
    )
  ).status;

pinThresholds('keys', KEYS, {
  turnover: [58, 62, inTurns(3)],
  alwaysPlausible: [48, 52, inTurns(2)],
  fewestAcross: [
    2,
    3,
    async (count) => {
      const days = date.slice(0, count).map((day, i) => [day, [a[i], b[i]]]);
      const reading = await attempt(csv({ name: ['x', 'y'], ...Object.fromEntries(days) }), {
        insist: true,
      });
      return reading.status === 'read' && namesOf(reading.backtest).includes('x');
    },
  ],
});

pinThresholds('volatility', VOLATILITY, {
  notable: [0.28, 0.32, (volatility) => seen({ date, ret: withVolatility(volatility) })],
  least: [0.0009, 0.0011, (volatility) => seen({ date, x: withVolatility(volatility) })],
  high: [0.55, 0.65, (volatility) => seen({ date, 'return %': withVolatility(volatility) })],
  doubtful: [1.4, 1.6, (volatility) => seen({ date, ret: withVolatility(volatility) })],
  absurd: [2.8, 3.2, (volatility) => seen({ date, ret: withVolatility(volatility) })],
});

const even = times(signs, 0.01);
const beside = (shift: (row: number) => number) =>
  seen({ date, ret: even, equity: curve(even.map((value, row) => value + shift(row))) });

/** An account that moves by 1,000 a day, with ten deposits that show by so many standard errors. */
function savingBy(errors: number) {
  const extra = rows.map((row) => (row % 40 === 20 ? Math.round((1000 * errors) / 10 ** 0.5) : 0));
  const steps = rows.map((row) => extra[row] || 1000 * signs[row]);
  return seen({ date, equity: runningSum(steps).map((sum) => 1e6 + sum), extra });
}

pinThresholds('arithmetic', ARITHMETIC, {
  fewestRows: [4, 5, (steps) => seen({ date: date.slice(0, steps + 1), ret: a, equity: curve(a) })],
  rounding: [0.027, 0.033, (error) => beside((row) => (row % 2 ? 0.01 : -0.01) * error)],
  bias: [0.0036, 0.0044, (bias) => beside(() => -0.01 * bias)],
  breaks: [
    0.09,
    0.11,
    (share) => beside((row) => (row % 100 < 100 * share && row > 0 ? (row % 2 ? 0.1 : -0.1) : 0)),
  ],
  jump: [4.5, 5.5, (jump) => beside((row) => (row % 40 === 5 ? 0.01 * jump : 0))],
  beyondChance: [3.8, 4.4, savingBy],
  fewestLeaps: [
    7,
    8,
    (count) =>
      seen({
        date,
        equity: curve(even.map((x, row) => (row % 20 === 9 && row < 20 * count ? 0.06 : x))),
      }),
  ],
});

const share = (part: number) => (row: number) => row % 100 < Math.round(100 * part);
const labelled = (count: number, name: (index: number) => string) =>
  Object.fromEntries(rows.slice(0, count).map((index) => [name(index), noise(N, index + 1)]));

pinThresholds('layouts', LAYOUT, {
  unexplained: [
    2,
    3,
    (count) =>
      seen({
        date,
        x: a,
        y: times(b, 1e4).map(Math.abs),
        ...(count > 2 && { z: times(a, 1e4).map(Math.abs) }),
      }),
  ],
  numericDates: [
    44,
    46,
    (count) =>
      seen({
        date: date.slice(0, 50).map((day, row) => (row < count ? day.replaceAll('-', '') : 5)),
        ret: a,
      }),
  ],
  fewestTickers: [
    2,
    3,
    async (count) => {
      const prices = ['QAZ', 'QBZ', 'QCZ']
        .slice(0, count)
        .map((name, i) => [name, curve(noise(N, i), 37 * 2 ** i)]);
      return namesOf(
        await read(csv({ date, ...Object.fromEntries(prices), COST: curve(b, 555) })),
      ).includes('COST');
    },
  ],
  repeatedDates: [
    0.09,
    0.11,
    (part) => {
      const extra = Math.round(N * part);
      return seen({
        date: rows.map((row) => date[row % (N - extra)]),
        who: rows.map((row) => (row < N - extra ? 'x' : 'y')),
        ret: a,
      });
    },
  ],
  displacedRows: [
    0.28,
    0.32,
    (part) => seen({ date: rows.map((row) => date[row % Math.round(N * (1 - part))]), ret: a }),
  ],
  distinctLabels: [
    0.88,
    0.92,
    (part) =>
      seen({
        note: rows.slice(0, 100).map((row) => (share(part)(row) ? `n${row}` : 'n0')),
        ret: a,
      }),
  ],
  foreignColumns: [
    3,
    4,
    (others) =>
      seen({ date, ...labelled(others, (index) => `x${index}`), city: date.map(() => 'Oslo') }),
  ],
  filledGrid: [
    0.55,
    0.65,
    (part) => {
      const cells = rows.flatMap((row) => (share(part)(row * 37) ? [row] : []));
      return seen({
        date: cells.map((row) => date[row % 40]),
        sector: cells.map((row) => `s${Math.floor(row / 40)}`),
        ret: cells.map((row) => a[row]),
      });
    },
  ],
  universe: [
    7,
    8,
    (count) => seen({ date, ...labelled(count, (index) => `Q${'ABCDEFGH'[index]}Z`) }),
  ],
  idleSpan: [
    0.09,
    0.11,
    (part) =>
      seen({
        date: everyDay(1000).filter((_, row) => row < 100 || row >= 100 + 1000 * part),
        ret: noise(1000, 1),
      }),
  ],
});

function choose(scores: Partial<Record<RowKind, number>>, insist = false) {
  const candidates = Object.entries(scores).map(([kind, weight]) => ({
    rows: kind as RowKind,
    reading: kind,
    evidence: [{ weight, text: 'it says so' }],
    build: () => ({ status: 'declined' as const, reason: 'built' }),
  }));
  const reading = chooseAmong(candidates, { name: 'a.csv', options: {}, insist }, 'CSV');
  return reading.status === 'read' ? reading.backtest.question?.settings : reading.reason;
}

pinThresholds('scoring', SCORING, {
  // Returns that are this many standard errors above zero, and 0.5 more if they are logarithms.
  alpha: [
    1.6,
    1.7,
    (score) => seen({ date, ret: balanced.map((sign) => 0.05 * (sign + score / 20)) }),
  ],
  enough: [2, 3, (periods) => choose({ periods })],
  enoughWhenAsked: [-3, -2, (periods) => choose({ periods }, true)],
  // Summed returns with this drift. At 0.2, compounding them moves the score by over a quarter.
  material: [
    0.16,
    0.2,
    (drift) =>
      seen({
        date,
        cum_ret: runningSum(rows.map((row) => 0.05 * (drift + [1, -1, -1, 1][row % 4]))),
      }),
  ],
  lead: [0, 1, (lead) => choose({ periods: 5 + lead, trades: 5 })],
});
