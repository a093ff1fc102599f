import { DAY } from '../../base/time';
import { formatDate } from '../../base/format';
import type { Reading, ReportedSharpe, TableRequest } from '../backtest';
import type { JsonDocument } from '../decode/containers/json-document';
import type { JsonNode } from '../decode/containers/json-values';
import { parseDate } from '../decode/dates';
import { finishBacktest } from '../build/finish';
import { type Format, reporter } from './format';
import { dailyCloses, leanConvention, pointsOf, timesOf, valuesOf, type Point } from './lean-chart';

/** QuantConnect's web interface and API wrap the result in one of these. */
const WRAPPERS = ['backtest', 'results', 'result'];

export const lean: Format = {
  signs: [
    /"(rollingWindow|totalPerformance|Strategy Equity)"\s*:\s*\{/i,
    /"(charts|orders)"\s*:\s*\{[^]{0,2000}"(chartType|securityType)"/i,
  ],
  json: readLean,
};

/** A backtest result or its summary, with keys in either letter case. */
function readLean(
  root: JsonNode,
  document: JsonDocument,
  { name: file, options }: TableRequest,
): Reading | null {
  const result = [root, ...WRAPPERS.map((key) => root.get(key))].find(isResult);
  if (!result) return null;
  const chart = result.get('charts', 'Strategy Equity', 'series');
  const daily = ['Return', 'Daily Performance']
    .map((key) => chart.get(key))
    .find((node) => isDaily(pointsOf(node.get('values'))));
  const stored = daily ?? chart.get('Equity');
  const stamped = pointsOf(stored.get('values'));
  const points = daily ? onSessionDays(stamped) : dailyCloses(stamped);
  if (points.length < 2)
    return { status: 'declined', reason: 'The LEAN result has no equity curve to read.' };

  const name = file.replace(/(-summary)?\.[^.]*$/, '');
  const notes = [
    daily
      ? `Daily returns come from the chart "${daily.key}". Days on which the market was closed count as zero, where LEAN lists them.`
      : `Returns come from the summary's equity, which ${thinning(points)}. The full result has daily returns, and is the same trial.`,
    ...earlyEnd(result, points.at(-1)!.time),
  ];
  return finishBacktest(
    {
      format: `QuantConnect LEAN ${daily ? 'result' : 'summary'}`,
      kind: daily ? 'percent' : 'equity',
      dates: timesOf(points),
      periodsPerYear: daily && coversEveryDay(stamped) ? 365 : undefined,
      columns: [{ name, range: document.keyRangeOf(stored.path), values: valuesOf(points) }],
      reported: reportedIn(result, name, document),
      notes,
    },
    options,
  );
}

function isResult(node: JsonNode): boolean {
  return (
    node.get('charts', 'Strategy Equity').exists ||
    node.get('totalPerformance', 'portfolioStatistics').exists
  );
}

function countDailySteps(points: readonly Point[]): number {
  return points.filter(({ time }, i) => i > 0 && time - points[i - 1].time < 1.5 * DAY).length;
}

/** A chart that was thinned for display no longer holds the return of each period. */
function isDaily(points: readonly Point[]): boolean {
  return points.length > 0 && countDailySteps(points) >= 0.6 * (points.length - 1);
}

function thinning(points: readonly Point[]): string {
  const days = Math.round((points.at(-1)!.time - points[0].time) / (points.length - 1) / DAY);
  return days > 1 ? `LEAN has thinned to one point in ${days} days` : 'has a point for each day';
}

function coversEveryDay(points: readonly Point[]): boolean {
  return countDailySteps(points) === points.length - 1;
}

/**
 * Old files stamp a session with its own date. Newer ones use the local midnight after it, which is
 * within half a day of midnight UTC, and give the last session its closing time.
 */
function onSessionDays(points: readonly Point[]): Point[] {
  const ownDates =
    !coversEveryDay(points) && points.slice(0, -1).every(({ time }) => time % DAY === 0);
  let previous = -Infinity;
  return points.map(({ time, value }) => {
    const day = ownDates ? Math.floor(time / DAY) : Math.round(time / DAY) - 1;
    previous = Math.max(day, previous + 1);
    return { time: previous * DAY, value };
  });
}

function earlyEnd(result: JsonNode, last: number): string[] {
  const end = parseDate(result.get('algorithmConfiguration', 'endDate').text);
  if (!(end - last > 10 * DAY)) return [];
  const cause = result.get('state', 'RuntimeError').text ? ', on a runtime error' : '';
  return [
    `The run stopped on ${formatDate(last)}${cause}, before its configured end of ${formatDate(end - (end % DAY))}.`,
  ];
}

function reportedIn(result: JsonNode, series: string, document: JsonDocument): ReportedSharpe[] {
  const places = [
    result.get('statistics', 'Sharpe Ratio'),
    result.get('totalPerformance', 'portfolioStatistics', 'sharpeRatio'),
  ];
  const days = result.get('algorithmConfiguration', 'tradingDaysPerYear').number;
  const report = reporter('LEAN', leanConvention(days));
  // Display strings follow the locale of the machine, and have no thousands separators.
  const figures = places.flatMap(({ text, path }) =>
    report(series, Number(text.replace(',', '.') || NaN), () => document.rangeOf(path)),
  );
  return figures.slice(0, 1);
}
