import picomatch from 'picomatch';
import { defineAnalysis, type Analysis } from '../../server/src/analyses/analysis';
import { DATA_ANALYSES } from '../../server/src/analyses/data';
import { UnknownName } from '../../server/src/analyses/data/names';
import { LEVEL } from '../../server/src/analyses/parameters';
import type { Dataset } from '../../server/src/analyses/values';
import { EvaluationCache, runScript, type ScriptHost } from '../../server/src/language';
import { Source } from '../../server/src/language/syntax/source';
import { InputError } from '../../server/src/base/errors';
import type { Backtest, Range, ReadOptions } from '../../server/src/readers/backtest';

export const days = (count: number, from = '2020-01-01') =>
  Float64Array.from({ length: count }, (_, day) => Date.parse(from) + day * 86_400_000);

export const cell = (field: number): Range => ({
  start: { line: 0, character: 10 * field },
  end: { line: 0, character: 10 * field + 1 },
});

type Columns = Record<string, number[]> | [string, number[]][];

/** Daily returns from 2020-01-01. Columns whose names are in capitals are benchmarks. */
export function backtestOf(columns: Columns, changes: Partial<Backtest> = {}): Backtest {
  const all = (Array.isArray(columns) ? columns : Object.entries(columns)).map(
    ([name, values], field) => ({
      name,
      values: Float64Array.from(values),
      range: cell(field + 1),
    }),
  );
  const isBenchmark = ({ name }: { name: string }) => /^[A-Z]{3}$/.test(name);
  return {
    format: 'CSV',
    purpose: 'backtest',
    kind: 'returns',
    unit: 'day',
    dates: days(all[0]?.values.length ?? 0),
    periodsPerYear: 365,
    series: all.filter((column) => !isBenchmark(column)),
    others: all.filter(isBenchmark).map((column) => ({ ...column, role: 'benchmark', reason: '' })),
    trialTable: null,
    reported: [],
    notes: [],
    problems: [],
    layout: null,
    ...changes,
  };
}

export const SWEEP = backtestOf({
  sma_5: [1, 2, 3, 4],
  sma_10: [4, 4, 4, 8],
  ema_5: [0, 1, 0, 1],
  SPY: [2, 2, 1, 1],
});

/** Files in memory, under /project. */
export class MemoryHost implements ScriptHost {
  level = 0.95;
  readonly requests: ReadOptions[] = [];
  private readonly files = new Map<string, { backtest: Backtest; version: string }>();
  private writes = 0;

  constructor(
    files: Record<string, Backtest> = { 'sweep.csv': SWEEP },
    private readonly root = '/project',
  ) {
    for (const [name, backtest] of Object.entries(files)) this.write(name, backtest);
  }

  write(name: string, backtest: Backtest): void {
    this.files.set(name, { backtest, version: String(++this.writes) });
  }

  async open(pattern: string, options: ReadOptions) {
    this.requests.push(options);
    const names = [...this.files.keys()];
    const matches = picomatch(pattern);
    const found = names.filter((name) => matches(name)).sort();
    if (found.length === 0) throw new UnknownName(`There is no file "${pattern}".`, pattern, names);
    return found.map((name) => ({
      path: `${this.root}/${name}`,
      declaredTrials: null,
      search: 'auto',
      ...this.files.get(name)!,
    }));
  }
}

const BASE = { conclusion: 'Done.', method: 'sum', assumptions: [], cautions: [] };

function totalsOf(data: Dataset) {
  return data.series
    .map(({ name, values }) => ({ name, total: values.reduce((sum, x) => sum + (x || 0), 0) }))
    .sort((a, b) => b.total - a.total);
}

const ENTRY = {
  topic: 'single',
  question: '',
  documentation: '',
  example: '',
  returns: 'result',
} as const;

/** Entries whose answers can be worked out by eye, beside the real data functions. */
const TEST_CATALOGUE: readonly Analysis[] = [
  ...DATA_ANALYSES,
  defineAnalysis({
    ...ENTRY,
    name: 'total',
    parameters: {
      x: { type: 'series', positional: true, namedInAdvance: true, doc: '' },
      level: LEVEL,
    },
    fields: { total: '', level: '' },
    run: ({ x, level }) => ({ ...BASE, total: totalsOf(x)[0].total, level }),
  }),
  defineAnalysis({
    ...ENTRY,
    name: 'largest',
    parameters: {
      data: { type: 'data', positional: true, doc: '' },
      count: { type: 'integer', default: 1, atLeast: 1, doc: '' },
      against: { type: 'names', optional: true, namedInAdvance: true, doc: '' },
    },
    fields: { name: '', names: '', rows: '', missing: '' },
    selects: (result) => result.names,
    run({ data, count }) {
      const rows = totalsOf(data);
      if (count > rows.length) throw new InputError('Too few series.', 'count');
      const names = rows.slice(0, count).map(({ name }) => name);
      return { ...BASE, name: names[0], names, rows, missing: null };
    },
  }),
  defineAnalysis({
    ...ENTRY,
    name: 'faulty',
    parameters: { how: { type: 'string', choices: ['throws', 'nan'], positional: true, doc: '' } },
    fields: { figures: '' },
    run({ how }) {
      if (how === 'throws') throw new TypeError('a bug');
      return { ...BASE, figures: [1, NaN] };
    },
  }),
];

export const newCache = () => new EvaluationCache(1e7);

export function run(text: string, host: ScriptHost = new MemoryHost(), cache = newCache()) {
  return runScript(text, host, cache, { catalogue: TEST_CATALOGUE });
}

export const LOAD = 'let d = load("sweep.csv")\n';

/** The value of an expression in which `d` is the sweep. */
export async function valueOf(expression: string, host?: ScriptHost): Promise<any> {
  const { problems, shown } = await run(`${host ? '' : LOAD}show ${expression}`, host);
  if (problems.length > 0) throw new Error(problems[0].message);
  return shown[0].value;
}

export function textAt(text: string, { start, end }: Range): string {
  const source = new Source(text);
  return text.slice(source.offsetAt(start), source.offsetAt(end));
}

/** The problems of a script, each with the text that it marks. */
export async function problemsOf(text: string, host?: ScriptHost) {
  const { problems } = await run(text, host);
  return problems.map(({ range, ...rest }) => ({ at: textAt(text, range), ...rest }));
}
