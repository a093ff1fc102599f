import type { Range, Reading, ReportedSharpe, TableRequest } from '../backtest';
import type { JsonDocument } from '../decode/containers/json-document';
import type { JsonNode } from '../decode/containers/json-values';
import type { Workbook } from '../decode/containers/sheet';
import type { Field } from '../infer/field';
import type { Survey } from '../infer/survey';

/** What one tool writes. Each reader gives null for a file that is not the tool's. */
export interface Format {
  /** Text near the start of the tool's JSON, XML or HTML. Such a file is parsed, and is a fault if broken. */
  readonly signs?: readonly RegExp[];
  /** The name of its result in an archive that holds other files of the run too. */
  readonly member?: RegExp;
  /** A table from any container. */
  table?(survey: Survey): Reading | null;
  json?(root: JsonNode, document: JsonDocument, request: TableRequest): Reading | null;
  /** A workbook, or the tables of a web page. */
  workbook?(workbook: Workbook, request: TableRequest): Reading | null;
}

/** The first column with the tool's heading, as words: "Net P&L %" is `net pnl %`. */
export function headed({ fields }: Survey, heading: RegExp): Field | undefined {
  return fields.find(({ name }) => heading.test(name.words.join(' ')));
}

/** Gives the tool's own Sharpe ratio of a series, if it wrote a number. `convention` says how it works that out. */
export function reporter(tool: string, convention: string) {
  return (series: string, value: number, range: () => Range): ReportedSharpe[] =>
    Number.isFinite(value) ? [{ series, value, tool, convention, range: range() }] : [];
}
