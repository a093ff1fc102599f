import type { Reading } from '../backtest';
import { TRIALS } from '../thresholds/records';
import type { Candidate } from './candidate';
import { proposePeriods } from './periods';
import { choose } from './score';
import type { Survey } from './survey';
import { proposeTrades } from './trades/propose';
import { proposeTrials } from './trials/propose';
import { turned } from './trials/turned';

/** The readings of a table whose rows are not periods: trades, trials, windows or statistics. */
function proposeRecords(survey: Survey): Candidate[] {
  const runs = turned(survey);
  if (runs) return proposeTrials(runs, true);
  if (survey.fields.length > TRIALS.mostColumns) return [];
  return [...proposeTrades(survey), ...proposeTrials(survey)];
}

/** Reads a table that no known tool wrote, by asking what its rows are. */
export function inferTable(survey: Survey): Reading {
  const candidates = [...proposeRecords(survey), ...proposePeriods(survey)];
  return choose(candidates, survey.request, survey.table.format);
}
