import { KINDS, ROW_KINDS, type ReadOptions } from '../../readers/backtest';
import { defineAnalysis, type AnalysisContext } from '../analysis';
import type { OpenedFile } from '../opened-file';
import type { Arguments, Parameter } from '../parameters';
import { Dataset } from '../values';
import { joinFiles, seriesLocator } from './files';
import { subtractRate } from './risk-free';

const READ_OPTIONS = {
  rows: {
    type: 'string',
    choices: ROW_KINDS,
    optional: true,
    doc: 'What each row of the table is.',
  },
  kind: {
    type: 'string',
    choices: KINDS,
    optional: true,
    doc: 'What the numbers are.',
  },
  periods_per_year: {
    type: 'number',
    above: 0,
    optional: true,
    doc: 'Periods in a year. By default from the dates.',
  },
  risk_free: {
    type: ['number', 'string', 'series'],
    above: -1,
    below: 1,
    optional: true,
    doc: 'An annual rate, or a column or series with the rate of each period.',
  },
  benchmarks: {
    type: 'strings',
    optional: true,
    doc: 'Columns that are not trials. `*` matches any text.',
  },
  strategies: {
    type: 'strings',
    optional: true,
    doc: 'Names or `*` patterns of the only columns that are trials.',
  },
  date_order: {
    type: 'string',
    choices: ['day-first', 'month-first'],
    optional: true,
    doc: 'How to read a date such as 03/04/2020.',
  },
  decimal: { type: 'string', choices: ['.', ','], optional: true, doc: 'The decimal mark.' },
  encoding: { type: 'string', optional: true, doc: 'The text encoding, such as `"shift_jis"`.' },
  capital: {
    type: 'number',
    above: 0,
    optional: true,
    doc: "For trades and profits: the account's starting value.",
  },
  sharpe_column: {
    type: 'string',
    optional: true,
    doc: 'For tables of trials: the column of annual Sharpe ratios.',
  },
  years: {
    type: 'number',
    above: 0,
    optional: true,
    doc: 'For tables of trials: the length of the backtest.',
  },
  sheet: { type: 'string', optional: true, doc: 'For workbooks: the sheet to read.' },
} as const satisfies Record<keyof ReadOptions, Parameter>;

const PARAMETERS = {
  path: { type: 'path', positional: true, doc: 'A file or a glob, relative to the script.' },
  ...READ_OPTIONS,
} as const;

export type LoadArguments = Arguments<typeof PARAMETERS>;

/** The files that a call of `load` reads. */
export function openFiles(
  { path, risk_free, ...rest }: LoadArguments,
  context: AnalysisContext,
): Promise<readonly OpenedFile[]> {
  // A series replaces any rate in the file's settings, and is taken off after reading.
  const options = { ...rest, risk_free: risk_free instanceof Dataset ? 0 : risk_free };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return context.open(path, Object.fromEntries(given));
}

export function isSweep(pattern: string, files: readonly OpenedFile[]): boolean {
  const isLiteral = files[0].path.replaceAll('\\', '/').endsWith(pattern.replace(/^(\.*\/)+/, ''));
  return files.length > 1 || (/[*?{]/.test(pattern) && !isLiteral);
}

export const load = defineAnalysis({
  name: 'load',
  topic: 'data',
  question: 'Read a result file, or a folder of runs as one sweep.',
  documentation:
    'Reads a file as `sharpe-lens check` does. A table with a row for each trial gives ' +
    'figures only, as `summary` does.\n\n' +
    'A glob such as `"runs/*.csv"` joins its files by date. A lone series is named after its ' +
    'file, and names that repeat become `file/column`. Each file of a list such as ' +
    '`"runs/{fast,slow}.csv"` must exist.',
  example: 'let sweep = load("results/sweep.csv", risk_free: 2%)\nshow sweep.observations',
  parameters: PARAMETERS,
  returns: 'data',
  fields: {},
  async run(args, context) {
    const files = await openFiles(args, context);
    const sweep = isSweep(args.path, files);
    const data = joinFiles(files, sweep);
    if (!(args.risk_free instanceof Dataset)) return data;

    const notReturns = new Set(
      files
        .flatMap((file) => file.backtest.others)
        .filter(({ role }) => role === 'auxiliary' || role === 'risk-free')
        .map(({ range }) => range),
    );
    const placeOf = seriesLocator(files, sweep);
    return subtractRate(data, args.risk_free, (name) => !notReturns.has(placeOf(name)!.range));
  },
});
