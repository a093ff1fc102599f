import { areaY, line, ruleY } from '@observablehq/plot';
import type { Content, Markup } from '../markup';
import { figure } from './figure';
import { timeline, type Time } from './timeline';

export interface Point {
  readonly x: Time;
  readonly y: number;
}

export interface Curves {
  readonly picked: readonly Point[];
  readonly benchmark?: readonly Point[];
  readonly others?: readonly (readonly Point[])[];
  readonly inMoney: boolean;
  readonly unit: string;
}

const MOST_TICKS = 8;
/** For a curve that stays near 1. */
const EVEN_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1];

const XY = { x: 'x', y: 'y' };

/** The finest round levels of which no more than a few fall in range, or else evenly spaced ones. */
function logTicks(levels: readonly number[]): number[] {
  const least = levels.reduce((low, level) => Math.min(low, level), 1);
  const most = levels.reduce((high, level) => Math.max(high, level), 1);
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const decades = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const inRange = (level: number) => level >= least && level <= most;
  const round = [[1, 1.2, 1.5, 2, 3, 5, 7], [1, 2, 5], [1]].map((steps) =>
    decades.flatMap((power) => steps.map((step) => Number(`${step}e${power}`))).filter(inRange),
  );
  const sparse = round[2].filter(
    (_, index) => index % Math.ceil(decades.length / MOST_TICKS) === 0,
  );
  const even = EVEN_STEPS.map((step) =>
    Array.from(
      { length: 2 * MOST_TICKS + 1 },
      (_, index) => 1 + (index - MOST_TICKS) * step,
    ).filter(inRange),
  );
  const isReadable = (ticks: number[]) => ticks.length >= 3 && ticks.length <= MOST_TICKS;
  return [...round, sparse, ...even].find(isReadable) ?? [least, most];
}

/** "1.5k". Unlike the SI format, it has no prefix for small sums. */
function shortSum(sum: number): string {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(sum)) / 3)));
  const digits = Number((Math.abs(sum) / 1000 ** power).toPrecision(4));
  return `${sum < 0 ? '−' : ''}${digits}${['', 'k', 'M', 'B'][power]}`;
}

function amountAxis(inMoney: boolean) {
  return { label: null, grid: true, ticks: 5, tickFormat: inMoney ? shortSum : '~%' };
}

/** Curves of the return, or the profit, so far. `legend` follows the words on the scale. */
export function growthPlot(
  { picked, benchmark = [], others = [], inMoney, unit }: Curves,
  legend: Content,
): Markup {
  const levels = [picked, benchmark, ...others].flat().map(({ y }) => 1 + y);
  // A loss of everything has no place on a log scale, and money does not compound.
  const isLog = !inMoney && levels.every((level) => level > 0 && level < 1e100);
  const at = { x: 'x', y: ({ y }: Point) => (isLog ? 1 + y : y) };
  const measure = isLog ? 'Growth of 1, on a log scale' : `${inMoney ? 'Profit' : 'Return'} so far`;
  const logAxis = () => ({
    ...amountAxis(false),
    type: 'log' as const,
    ticks: logTicks(levels),
    tickFormat: (level: number) => String(Number(level.toPrecision(4))),
  });
  return figure(measure, [`${measure}.`, legend], ({ width }) => ({
    ...timeline(picked[0].x, unit),
    height: 140 + width / 6,
    y: isLog ? logAxis() : amountAxis(inMoney),
    marks: [
      ruleY([isLog ? 1 : 0], { strokeOpacity: 0.6 }),
      others.map((points) =>
        line(points, {
          ...at,
          strokeWidth: 1,
          strokeOpacity: others.length > 10 ? 0.3 : 0.7,
          className: 'faint',
        }),
      ),
      line(benchmark, { ...at, strokeWidth: 1.2, className: 'benchmark' }),
      line(picked, { ...at, strokeWidth: 1.8, className: 'pick' }),
    ],
  }));
}

/** Curves of the fall from the last peak, which is negative. */
export function underwaterPlot(
  { picked, benchmark = [], inMoney, unit }: Curves,
  caption: Content,
): Markup {
  return figure('Drawdown', caption, () => ({
    ...timeline(picked[0].x, unit),
    height: 170,
    y: { ...amountAxis(inMoney), nice: true },
    marks: [
      areaY(picked, { ...XY, fillOpacity: 0.25, className: 'pick' }),
      line(benchmark, { ...XY, strokeWidth: 1, className: 'benchmark' }),
      line(picked, { ...XY, strokeWidth: 1.2, className: 'pick' }),
      ruleY([0], { strokeOpacity: 0.6 }),
    ],
  }));
}
