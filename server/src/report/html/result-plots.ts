// Plots go by the shape of a result, so a new analysis gets one with no code here.
import type { PlainRecord, Result } from '../../analyses/values';
import { formatCount, formatFixed, formatPercent } from '../../base/format';
import { isRecord } from '../../language/describe';
import { labelOf } from './labels';
import type { Content } from './markup';
import { bandPlot, type BandPoint } from './plots/band';
import { key } from './plots/figure';
import { correlationGrid, gridPlot, MOST_CORRELATED } from './plots/grid';
import { groupsPlot, MOST_GROUPED, type Groups } from './plots/groups';
import { intervalPlot, MOST_INTERVALS, type Interval } from './plots/intervals';

/** What a row can estimate. The first that it has is the one that its bounds belong to. */
const ESTIMATES = ['difference', 'weight', 'shrunk', 'sharpe'];

function rowsOf({ rows }: Result): PlainRecord[] {
  return Array.isArray(rows) ? rows.filter(isRecord) : [];
}

function levelOf({ level }: Result): string {
  return typeof level === 'number' ? `${formatPercent(level)} ` : '';
}

function boundsOverTime(result: Result): Content {
  const { path, expected } = result;
  if (!Array.isArray(path)) return null;
  const line = typeof expected === 'number' ? expected : null;
  return bandPlot(path as BandPoint[], {
    caption: [
      `The Sharpe ratio so far, between ${levelOf(result)}bounds that hold however often you look.`,
      line !== null && key('luck', `expected: ${formatFixed(line)}`),
    ],
    unit: 'period',
    line,
  });
}

function groups(result: Result): Content {
  const isGrouped = Array.isArray(result.groups) && rowsOf(result).length <= MOST_GROUPED;
  return isGrouped && groupsPlot(result as unknown as Groups);
}

/** A row's bar, and the words for it: its bounds, or else the way to where it came from. */
function barOf(row: PlainRecord, estimate: string, level: string): [unknown[], string] {
  if ('upper' in row) return [[row.lower, row.upper], `Bars are ${level}intervals.`];
  if ('lower' in row) return [[row.lower, Infinity], `Bars start at the ${level}lower bound.`];
  return estimate === 'shrunk'
    ? [[row.shrunk, row.sharpe], 'Each bar runs to the Sharpe ratio as observed.']
    : [[0, row[estimate]], ''];
}

function estimatesByRow(result: Result, given: readonly PlainRecord[]): Content {
  const estimate = given.length > 0 && ESTIMATES.find((field) => field in given[0]);
  if (!estimate || !('name' in given[0])) return null;
  // Weights come in the order of the data, and the largest matter most.
  const bySize = estimate === 'weight' && given.length > MOST_INTERVALS;
  const size = (row: PlainRecord) => Math.abs(Number(row[estimate]));
  const rows = bySize ? given.toSorted((a, b) => size(b) - size(a)) : given;
  const intervals = rows.slice(0, MOST_INTERVALS).map((row) => {
    const [[lower, upper]] = barOf(row, estimate, '');
    const isPicked = row.significant ?? row.included;
    return { name: row.name, value: row[estimate], lower, upper, isPicked } as Interval;
  });
  if (!intervals.every(({ value, lower }) => Number.isFinite(value + lower))) return null;
  const caption = [
    rows.length > MOST_INTERVALS &&
      `The ${bySize ? 'largest' : 'first'} ${MOST_INTERVALS} of ${formatCount(rows.length)}. `,
    barOf(rows[0], estimate, levelOf(result))[1],
    estimate === 'weight' &&
      ' Unless the risk option scales them, read the weights only as proportions.',
    intervals.some(({ isPicked }) => isPicked) &&
      key('pick', 'included' in rows[0] ? 'included' : 'significant'),
  ];
  return intervalPlot(intervals, { axis: labelOf(estimate), caption });
}

function oneDifference(result: Result): Content {
  const { difference, lower, upper } = result;
  if (upper === undefined || difference === undefined) return null;
  return estimatesByRow(result, [{ name: '', difference, lower, upper }]);
}

function correlations({ correlation = null }: Result): Content {
  if (!isRecord(correlation)) return null;
  const all = Object.keys(correlation);
  const names = all.slice(0, MOST_CORRELATED);
  const grid = correlationGrid(names, (row, column) =>
    Number((correlation[names[row]] as PlainRecord)[names[column]]),
  );
  const part = all.length > names.length ? ` of the first ${names.length}` : '';
  return names.length > 1 && gridPlot(grid, 'Correlations', `Correlations${part}.`);
}

export function plotOf(result: Result): Content {
  return (
    boundsOverTime(result) ||
    groups(result) ||
    estimatesByRow(result, rowsOf(result)) ||
    oneDifference(result) ||
    correlations(result)
  );
}
