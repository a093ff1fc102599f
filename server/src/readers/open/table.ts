import type { Reading, TableRequest } from '../backtest';
import type { Table } from '../decode/table';
import { readKnown } from '../formats';
import { inferTable } from '../infer';
import { Survey } from '../infer/survey';
import { TRIALS } from '../thresholds/records';

/** A table from any container: a known tool's, or else whatever its rows prove to be. */
export function readTable(table: Table, request: TableRequest): Reading {
  const survey = new Survey(table, request);
  const isNarrow = table.columns.length <= TRIALS.mostColumns;
  return (isNarrow && readKnown((format) => format.table?.(survey))) || inferTable(survey);
}
