import { listNames } from '../../base/format';
import type { Problem, Reading, TableRequest } from '../backtest';
import { JsonDocument } from '../decode/containers/json-document';
import { type FrameColumn, frameOf, withDates } from '../decode/containers/json-frames';
import { isRecord, isScalar, JsonNode } from '../decode/containers/json-values';
import { tableFromColumns } from '../decode/grid';
import type { Table } from '../decode/table';
import { withoutExtension } from '../file-names';
import { readKnown } from '../formats';
import { Survey } from '../infer/survey';
import { SHAPES } from '../thresholds/series';
import { isWanted } from '../wanted';
import { nameOf } from '../words';
import { type Candidate, chooseReading } from './choose';
import { frameOfRuns, frameOfSummary, isPartOfRun, withContext } from './json-runs';
import { readTable } from './table';

/** Scripts wrap their tables in a few objects at most, so a search need not go far. */
const MAX_DEPTH = 3;
const MAX_VISITS = 200;

const NO_BACKTEST: Reading = {
  status: 'declined',
  reason:
    'The JSON holds no table of returns, list of trades, table of trials or summary of a run.',
};

export function readJson(text: string, request: TableRequest): Reading {
  const document = new JsonDocument(text);
  const root = new JsonNode(document.value);
  return (
    readKnown((format) => format.json?.(root, document, request)) ??
    readAny(unwrapped(root), document, request)
  );
}

/** Scripts wrap a result in a list of one. */
function unwrapped(node: JsonNode): JsonNode {
  const { value } = node;
  const isWrapper = Array.isArray(value) && value.length === 1 && !isScalar(value[0]);
  return isWrapper ? unwrapped(node.get(0)) : node;
}

const figuresOf = (reading: Reading | null | undefined) =>
  reading?.status === 'read' ? reading.backtest.trialTable : null;

/** A table of several trials, as against the figures of one run. */
const isSearch = (reading: Reading | null) => (figuresOf(reading)?.rowCount ?? 0) > 1;

/** The file as one table, or else the best of the tables inside it and its own figures. */
function readAny(root: JsonNode, document: JsonDocument, request: TableRequest): Reading {
  const read = (node: JsonNode, insist: boolean) => {
    // A key such as "results" says less of the labels under it than no name does.
    const heading = nameOf(node.key).has('stretch', 'instrument') ? node.key : '';
    const columns =
      frameOfRuns(node.value, heading) ??
      frameOf(node.value, node === root ? withoutExtension(request.name) : node.key);
    return columns && readTable(tableAt(node, columns, document, request), { ...request, insist });
  };
  const whole = read(root, request.insist);
  if (!isRecord(root.value) || (whole?.status === 'read' && !figuresOf(whole)))
    return whole ?? NO_BACKTEST;

  const fields = frameOfSummary(root.value);
  const summary = fields && new Survey(tableAt(root, fields, document, request, []), request);
  const own = isSearch(whole) ? whole : summary && readTable(summary.table, request);
  const inner = isSearch(whole) ? [] : tablesWithin(root, (node) => read(node, false));
  const hasOwnSharpe = Boolean(figuresOf(own)?.sharpeColumn);
  const candidates = [
    ...inner.filter(
      ({ label, read }) =>
        !(hasOwnSharpe && isPartOfRun(label, read(false), summary!)) &&
        !(inner.length > 1 && nameOf(label).startsWith('benchmark')),
    ),
    ...(own?.status === 'read' && (isSearch(own) || !isQuoted(own, request))
      ? [{ label: "the file's own figures", read: () => own }]
      : []),
  ];
  const advice = 'Save them as one table, or set "trials" to count them all.';
  // A summary that was recognised knows best why it gives no verdict.
  const isRefused = own?.status === 'declined' && own.explanation?.chosen?.rows === 'trials';
  const refusal = whole?.status === 'failed' ? whole : isRefused ? own : NO_BACKTEST;
  const chosen = chooseReading(candidates, false, advice) ?? refusal;
  // Settings files have such figures too: the weights of a score, or the least to accept.
  const file = nameOf(request.name);
  const isSettings = file.has('settingsFile') && !file.has('searchFile') && !isWanted(request);
  if (figuresOf(chosen) && isSettings) return NO_BACKTEST;
  return summary ? withContext(chosen, summary) : chosen;
}

/** A file that is not named as a result may quote some of a backtest's figures, or hold them deep inside. */
function isQuoted(summary: Reading, request: TableRequest): boolean {
  if (isWanted(request) || nameOf(request.name).has('searchFile')) return false;
  const sharpe = figuresOf(summary)?.sharpeColumn;
  return !sharpe || sharpe.split('.').length > 2;
}

/** The backtests among the members of objects, outermost first. A table's own members are not searched. */
function tablesWithin(root: JsonNode, read: (node: JsonNode) => Reading | null): Candidate[] {
  const found: Candidate[] = [];
  const nodes = [root];
  for (const node of nodes) {
    const reading = node === root ? null : read(node);
    const isOneRun = isRecord(node.value) && figuresOf(reading)?.rowCount === 1;
    if (reading?.status === 'read' && !isOneRun) {
      found.push({ label: node.path.join('.'), read: () => reading });
    } else if (isRecord(node.value) && node.path.length - root.path.length < MAX_DEPTH) {
      const members = node.children.filter((child) => !isScalar(child.value));
      if (nodes.length + members.length <= MAX_VISITS) nodes.push(...members);
    }
  }
  return found;
}

function tableAt(
  node: JsonNode,
  columns: readonly FrameColumn[],
  document: JsonDocument,
  request: TableRequest,
  problems = listsLeftOut(node, columns, document),
): Table {
  const table = tableFromColumns('JSON', columns.map(withDates), request.options, {
    cell: (row, column) => document.rangeOf([...node.path, ...columns[column].pathOf(row)]),
    header: (column) => document.keyRangeOf([...node.path, ...columns[column].namePath]),
  });
  return { ...table, problems };
}

/** A list too short to line up with those beside it may still be a trial. Very short ones are parameters. */
function listsLeftOut(
  node: JsonNode,
  columns: readonly FrameColumn[],
  document: JsonDocument,
): Problem[] {
  if (!isRecord(node.value) || Array.isArray(node.value.data)) return [];
  const read = new Set(columns.map(({ namePath }) => namePath[0]));
  const lost = node.children.filter(
    ({ key, value }) =>
      !read.has(key) &&
      Array.isArray(value) &&
      value.length >= SHAPES.fewValues &&
      value.some((item) => typeof item === 'number' && !Number.isInteger(item)),
  );
  if (lost.length === 0) return [];
  const message = `Left out, as too short to line up with the other lists: ${listNames(lost.map(({ key }) => key))}. Pad any that is a strategy with null, or set "trials" to count it.`;
  return [{ code: 'ambiguous-reading', message, range: document.keyRangeOf(lost[0].path) }];
}
