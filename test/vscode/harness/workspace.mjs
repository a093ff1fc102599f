// The files that the tests open, made from the examples.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { temporaryFolder } from './cleanup.mjs';
import { ROOT } from './package.mjs';

export const example = (name) => readFileSync(path.join(ROOT, 'examples/results', name), 'utf8');

export const rowsOf = (csv) =>
  csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
export const toCsv = (rows) => rows.map((row) => `${row.join(',')}\n`).join('');

export function toParquet(csv) {
  const [header, ...rows] = rowsOf(csv);
  const columnData = header.map((name, index) => ({
    name,
    data: rows.map((row) => (index === 0 ? new Date(row[0]) : Number(row[index]))),
    type: index === 0 ? 'TIMESTAMP' : 'DOUBLE',
  }));
  return Buffer.from(parquetWriteBuffer({ columnData }));
}

/** A notebook of Python cells. */
export function toNotebook(...sources) {
  const cells = sources.map((source) => ({
    cell_type: 'code',
    metadata: {},
    outputs: [],
    execution_count: null,
    source,
  }));
  const metadata = { language_info: { name: 'python' } };
  return JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 2 });
}

/** The column with the highest mean over standard deviation, found without the product. */
export function winnerOf(csv) {
  const [header, ...rows] = rowsOf(csv);
  const ratios = header.slice(1).map((_, index) => {
    const values = rows.map((row) => Number(row[index + 1]));
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return mean / Math.sqrt(squares / (values.length - 1));
  });
  const best = Math.max(...ratios);
  return { name: header[ratios.indexOf(best) + 1], sharpe: best * Math.sqrt(252) };
}

export const BACKTEST_PY = `import pandas as pd

from strategies import crossover_sweep

returns = crossover_sweep(pd.read_parquet("prices.parquet"))
returns.to_csv("results/noise.csv")
`;

export const SWEEP_TESTS = `# Is the best crossover real?
let sweep = load("results/sweep.csv")
let winner = best(sweep)

test "the winner survives selection" {
  expect winner.p_value < 0.05
}

test "the winner is spectacular" {
  expect winner.sharpe > 5
}
`;

/** Writes `files`, keyed by relative path, into a new folder, and gives its path. */
export function makeFolder(files, name = 'research') {
  const folder = path.join(temporaryFolder(), name);
  mkdirSync(folder);
  for (const [relative, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, relative)), { recursive: true });
    writeFileSync(path.join(folder, relative), content);
  }
  return folder;
}

/** The first `count` strategies of a sweep, as one file each. */
export function filePerRun(csv, count) {
  const rows = rowsOf(csv).slice(1);
  const files = Array.from({ length: count }, (_, run) => [
    `runs/run_${run + 1}.csv`,
    toCsv([['date', 'return'], ...rows.map((row) => [row[0], row[run + 1]])]),
  ]);
  return Object.fromEntries(files);
}

/** The runs in a folder's history. */
export const recordedIn = (folder) =>
  readdirSync(path.join(folder, '.sharpe-lens'), { recursive: true }).filter((name) =>
    name.endsWith('.run'),
  );
