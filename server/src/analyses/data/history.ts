import { InputError } from '../../base/errors';
import { defineAnalysis, type AnalysisContext } from '../analysis';
import type { Arguments } from '../parameters';
import { Pool } from '../study/pool';
import type { Study } from '../study/study';

const PARAMETERS = {
  path: { type: 'path', positional: true, doc: 'A result file, relative to the script.' },
  run: {
    type: 'integer',
    atLeast: 1,
    optional: true,
    doc: 'Gives just this run, even if it is set aside.',
  },
} as const;

export type HistoryArguments = Arguments<typeof PARAMETERS>;

export function openRuns(
  { path, run }: HistoryArguments,
  context: AnalysisContext,
): Promise<Study> {
  if (!context.openHistory) throw new InputError('No history of runs is kept here.');
  return context.openHistory(path, run);
}

export const history = defineAnalysis({
  name: 'history',
  topic: 'data',
  question: 'Read the recorded runs of a file.',
  documentation:
    'Gives the results that a file has held, named `run 1`, `run 2` and so on, without those ' +
    'set aside. `best` takes them as a steered search and judges the latest. A run whose ' +
    'copy is gone, or whose frequency differs, has no series but still counts as a trial.',
  example: 'show best(history("results/sweep.csv"))',
  parameters: PARAMETERS,
  returns: 'data',
  fields: {},
  async run(args, context) {
    const study = await openRuns(args, context);
    return new Pool(study).dataFor(study.members.find(({ isPast }) => !isPast)!);
  },
});
