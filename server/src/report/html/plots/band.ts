import { areaY, line, ruleY } from '@observablehq/plot';
import type { Moment } from '../../../analyses/tear-sheet/over-time';
import { median } from '../../../numeric/vectors';
import type { Content } from '../markup';
import { figure } from './figure';
import { timeline, timeOf } from './timeline';

/** Early bounds can be far wider than the rest. The axis fits those up to this many typical widths. */
const MOST_WIDTHS = 2;

export type BandPoint = Moment & {
  readonly sharpe: number | null;
  readonly lower: number | null;
  readonly upper: number | null;
};

interface BandPlot {
  readonly caption: Content;
  readonly unit: string;
  /** Where to draw a dashed line. */
  readonly line: number | null;
}

/** A Sharpe ratio over time, between its bounds. The line breaks where there is none. */
export function bandPlot(points: readonly BandPoint[], options: BandPlot): Content {
  const known = points.filter(({ sharpe }) => sharpe !== null);
  if (known.length < 2) return null;
  const widthOf = ({ lower, upper }: BandPoint) => upper! - lower!;
  const widest = MOST_WIDTHS * median(known.map(widthOf));
  const settled = known.filter((point) => widthOf(point) <= widest);
  const levels = [0, options.line ?? 0, ...settled.flatMap(({ lower, upper }) => [lower!, upper!])];
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const inFrame = (bound: number | null) => bound && Math.min(Math.max(bound, least), most);
  const estimateOf = ({ sharpe }: BandPoint) => (inFrame(sharpe) === sharpe ? sharpe : null);
  return figure('Sharpe ratio over time', options.caption, () => ({
    ...timeline(timeOf(points[0]), options.unit),
    height: 230,
    y: { label: null, grid: true, ticks: 5, domain: [least, most] },
    marks: [
      areaY(points, {
        x: timeOf,
        y1: ({ lower }: BandPoint) => inFrame(lower),
        y2: ({ upper }: BandPoint) => inFrame(upper),
        fillOpacity: 0.16,
        className: 'pick',
      }),
      ruleY([0], { strokeOpacity: 0.6 }),
      ruleY([options.line], { strokeDasharray: '5 3', strokeWidth: 1.5, className: 'luck' }),
      line(points, { x: timeOf, y: estimateOf, strokeWidth: 1.8, className: 'pick' }),
    ],
  }));
}
