import { formatFixed } from '../../base/format';
import { YEAR } from '../../base/time';
import type { Reading, ReadOptions, TableRequest } from '../backtest';
import type { JsonDocument } from '../decode/containers/json-document';
import { isScalar, type JsonNode } from '../decode/containers/json-values';
import { tableFromColumns } from '../decode/grid';
import { parseDate } from '../decode/dates';
import { finishBacktest } from '../build/finish';
import { readTrials } from '../infer/trials/read';
import { Survey } from '../infer/survey';
import { type Format, reporter } from './format';
import { dailyCloses, leanConvention, pointsOf, timesOf, valuesOf, type Point } from './lean-chart';

const FORMAT = 'QuantConnect LEAN optimisation';

/** A run's statistics are a bare list, or an object with the list's positions as keys. */
const POSITIONS = { 'Sharpe Ratio': 15, 'Net Profit': 12, Drawdown: 7, 'Total Fees': 16 };

/** With fewer points, the curves say less than the reported figures. */
const LEAST_POINTS = 20;

interface Run {
  readonly name: string;
  readonly node: JsonNode;
  readonly equity: readonly Point[];
}

export const leanOptimisation: Format = {
  signs: [/"parameterSet"\s*:\s*\{/i],
  json: readLeanOptimisation,
};

/** The runs' equity curves where they share their dates, and otherwise their reported figures. */
function readLeanOptimisation(
  root: JsonNode,
  document: JsonDocument,
  request: TableRequest,
): Reading | null {
  const nodes = [root.get('optimization', 'backtests'), root.get('backtests')]
    .flatMap(({ children }) => children)
    .filter((node) => node.get('parameterSet').exists);
  if (nodes.length === 0) return null;
  const runs = nodes.map((node) => ({
    node,
    name: nameOf(node),
    equity: dailyCloses(pointsOf(node.get('equity'))),
  }));
  const longest = runs.reduce((best, run) =>
    run.equity.length > best.equity.length ? run : best,
  ).equity;
  // A run that stopped early has the first part of the dates.
  const aligned = runs.every(
    ({ equity }) => equity.length > 0 && equity.every(({ time }, i) => time === longest[i].time),
  );
  return aligned && longest.length >= LEAST_POINTS
    ? fromCurves(runs, longest, document, request.options)
    : fromFigures(runs, longest, document, request);
}

function nameOf(run: JsonNode): string {
  const parameters = run.get('parameterSet').children.filter(({ value }) => isScalar(value));
  return (
    parameters.map(({ key, text }) => `${key}=${text}`).join(', ') ||
    run.get('name').text ||
    run.key
  );
}

function statistic(run: JsonNode, name: keyof typeof POSITIONS): JsonNode {
  const named = run.get('statistics', name);
  return named.exists ? named : run.get('statistics', POSITIONS[name]);
}

function fromCurves(
  runs: readonly Run[],
  longest: readonly Point[],
  document: JsonDocument,
  options: ReadOptions,
): Reading {
  const columns = runs.map(({ name, node, equity }) => {
    const values = new Float64Array(longest.length).fill(NaN);
    values.set(valuesOf(equity));
    return { name, values, range: document.keyRangeOf(node.get('parameterSet').path) };
  });
  const reported = runs.flatMap(({ name, node }) => {
    const { number, path } = statistic(node, 'Sharpe Ratio');
    return reporter('LEAN', leanConvention())(name, number, () => document.rangeOf(path));
  });
  const notes = ["Returns come from each run's equity curve, which LEAN thins on long backtests."];
  return finishBacktest(
    { format: FORMAT, kind: 'equity', dates: timesOf(longest), columns, reported, notes },
    options,
  );
}

function fromFigures(
  runs: readonly Run[],
  longest: readonly Point[],
  document: JsonDocument,
  request: TableRequest,
): Reading {
  const names = Object.keys(POSITIONS) as (keyof typeof POSITIONS)[];
  const figures = names.map((name) => ({
    header: [name],
    cells: runs.map(({ node }) => statistic(node, name).text),
  }));
  const table = tableFromColumns(
    FORMAT,
    [{ header: ['name'], cells: runs.map(({ name }) => name) }, ...figures],
    request.options,
    {
      cell: (row) => document.rangeOf(statistic(runs[row].node, 'Sharpe Ratio').path),
      header: () => document.keyRangeOf(runs[0].node.path.slice(0, -1)),
    },
  );
  const [start, end] = ['startDate', 'endDate'].map((key) => parseDate(runs[0].node.get(key).text));
  const span = end - start || (longest.at(-1)?.time ?? 0) - (longest[0]?.time ?? 0);
  const source = {
    format: FORMAT,
    periodsInYear: 1,
    length:
      span > 0
        ? { years: span / YEAR, note: `The runs cover ${formatFixed(span / YEAR)} years.` }
        : null,
    notes: [`The figures are LEAN's own. ${leanConvention()}`],
  };
  return readTrials(new Survey(table, request), source);
}
