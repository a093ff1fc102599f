import type { Reading } from '../backtest';
import { TRIALS } from '../thresholds/records';
import { proposePeriods } from './periods';
import { choose } from './score';
import type { Survey } from './survey';
import { proposeTrades } from './trades/propose';
import { proposeTrials } from './trials/propose';
import { turned } from './trials/turned';

/** Reads a table that no known tool wrote, by asking what its rows are. */
export function inferTable(survey: Survey): Reading {
  const runs = turned(survey);
  const mayListRecords = !runs && survey.fields.length <= TRIALS.mostColumns;
  const records = mayListRecords ? [...proposeTrades(survey), ...proposeTrials(survey)] : [];
  const candidates = [...(runs ? proposeTrials(runs, true) : records), ...proposePeriods(survey)];
  return choose(candidates, survey.request, survey.table.format);
}
