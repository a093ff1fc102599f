// When two files are of one form, as those that one script writes are.
import path from 'node:path';
import { answersFor } from '../../analyses/study/waiting';
import { trialCountOf, type Backtest } from '../../readers/backtest';
import { isDelimitedFileName } from '../../readers/file-names';
import { maskedKeys } from './heads';
import { countsRuns, isRun, nameKeysOf, stemOf } from './path-words';

/** What is kept of a file that was read. */
export interface Form {
  /** What files must share to be rivals, whatever their names. */
  readonly shape: string;
  /** What they must share if their names or their folder say that they are runs of one search. */
  readonly looseShape: string;
  /** Siblings of one shape are of one form if they share one of these. */
  readonly columns: readonly string[];
  /** It holds many series, and so is a search in itself. */
  readonly isSweep: boolean;
  readonly isTable: boolean;
  /** Its shape is not known until a setting is given. */
  readonly isWaiting: boolean;
  readonly mayAccompany: boolean;
}

export function formOf(backtest: Backtest, file: string): Form {
  return {
    shape: shapeOf(backtest),
    looseShape: looseShapeOf(backtest, file),
    columns: columnKeysOf(backtest, file),
    isSweep: backtest.series.length > 1,
    isTable: backtest.trialTable !== null,
    isWaiting: answersFor(backtest).length > 0,
    mayAccompany: mayAccompany(backtest, file),
  };
}

function columnKeysOf({ series, others, trialTable, explanation }: Backtest, file: string) {
  // The header of delimited text has matched already.
  if (isDelimitedFileName(file)) return [''];
  const namesOf = (columns: readonly { name: string }[]) => columns.map(({ name }) => name);
  if (!trialTable) return maskedKeys(namesOf([...series, ...others]), file);
  const figures = explanation?.columns.filter(({ role }) => role === 'result') ?? [];
  return maskedKeys(namesOf(figures), file);
}

/** The kind is left out, since one script's files can be read as returns here and profits there. */
export function shapeOf(backtest: Backtest): string {
  const { format, unit, dates, series, trialTable } = backtest;
  const answers = answersFor(backtest);
  if (answers.length > 0) return JSON.stringify([format, answers[0]]);
  if (trialTable) return JSON.stringify([format, trialTable.sharpeColumn]);
  return JSON.stringify([format, unit, dates !== null, series.length > 1]);
}

/** A script changes what it saves as it grows, and a run with no trades may leave only its summary. */
function looseShapeOf(backtest: Backtest, file: string): string {
  if (countsRuns(stemOf(file).text)) return `run ${nameKeysOf(file)[0]}`;
  if (isRun(path.dirname(file))) return `run ${nameKeysOf(file)[1]}`;
  return backtest.trialTable?.rows.length === 1 ? 'summary' : shapeOf(backtest);
}

/** Whether the file holds a trial that could win. */
export function holdsTrials(backtest: Backtest): boolean {
  return backtest.purpose === 'backtest' && trialCountOf(backtest) > 0;
}

/** The same, or it would once a setting is given. */
export function mayHoldTrials(backtest: Backtest): boolean {
  return holdsTrials(backtest) || answersFor(backtest).length > 0;
}

/** Whether it may be one of several files of a run. Most that await a setting could be whole sweeps. */
export function mayAccompany(backtest: Backtest, file: string): boolean {
  return holdsTrials(backtest) || stemOf(file).has('ledger');
}
