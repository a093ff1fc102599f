import type { Analysis } from '../../analyses/analysis';
import { best } from '../../analyses/selection/best';
import type { Verdict } from '../../analyses/selection/verdict';
import { tearSheet, type TearSheet } from '../../analyses/tear-sheet/tear-sheet';
import type { Plain, Result } from '../../analyses/values';
import { isRecord } from '../../language/describe';
import { layOut, type FieldTable } from '../fields';
import type { Page } from '../page';
import { leadingFigures } from './highlights';
import { fieldTable, labelOf } from './labels';
import { Markup, markup, type Content } from './markup';
import { bullets, callout, folded, note, numeric, prose, section, table, type Tone } from './parts';
import { plotOf } from './result-plots';
import { STYLE } from './style';
import { tearSheetSections } from './tear-sheet';
import { benchmarkSection } from './verdict-section';

/** A longer text, such as a list of names, wraps and is not lined up as a number. */
const LONGEST_FIGURE = 24;

/** What one row is, by the periods in a year. */
const UNITS = new Map<Plain, string>([
  [252, 'day'],
  [365, 'day'],
  [52, 'week'],
  [12, 'month'],
]);

/** Lists that the plot shows better than a table would. */
const PLOTTED = new Set(['path', 'groups']);

/** Weights that a result gives only by name become its rows. */
function withRows(result: Result): Result {
  const { rows, weights = null } = result;
  if (rows !== undefined || !isRecord(weights)) return result;
  return { ...result, rows: Object.entries(weights).map(([name, weight]) => ({ name, weight })) };
}

/** Lists of records, and tests within the result, under plain headings. */
function tableSections(result: Result): Content {
  const asList = ([field, value]: [string, Plain]) => [
    field,
    isRecord(value) && 'p_value' in value ? [value] : value,
  ];
  const { tables } = layOut(Object.fromEntries(Object.entries(result).map(asList)));
  return tables
    .filter(({ title }) => !PLOTTED.has(title))
    .map(({ title, header, rows }) => {
      const heading = title === 'rows' ? 'In detail' : labelOf(title);
      return section(heading, fieldTable(heading, header, rows));
    });
}

/** Every field under the name that the language gives it. */
function allFields({ fields }: Analysis, result: Result): Content {
  const { figures, tables } = layOut(result);
  const rows: (string | Markup)[][] = [];
  const records: FieldTable[] = [];
  for (const [field, text] of figures) {
    const value = result[field];
    const meaning = fields[field]?.replaceAll('`', '') ?? '';
    if (isRecord(value))
      records.push({ title: field, header: ['name', 'value'], rows: Object.entries(value) });
    else rows.push([field, text.length > LONGEST_FIGURE ? text : numeric(text), meaning]);
  }
  return folded(
    'fields',
    'All fields',
    table('All fields', ['Field', 'Value', 'Meaning'], rows),
    [...records, ...tables].map(({ title, header, rows }) => [
      markup`<p><code>${title}</code>: ${prose(fields[title] ?? '')}</p>`,
      table(title, header, rows),
    ]),
  );
}

function findings(analysis: Analysis, result: Result): Content {
  if (analysis.name === tearSheet.name)
    return tearSheetSections(result as TearSheet, UNITS.get(result.periods_per_year) ?? 'period');
  if (analysis.name === best.name)
    return [leadingFigures(result), benchmarkSection(result as Verdict)];
  const shown = withRows(result);
  return [leadingFigures(result, analysis.highlights), plotOf(shown), tableSections(shown)];
}

function toneOf({ cautions, state }: Result): Tone {
  if (cautions.length > 0 || state === 'broken') return 'doubt';
  return state === 'confirmed' ? 'good' : 'plain';
}

/** The page for one analysis. `source` is the call in the language that gave it. */
export function resultPage(analysis: Analysis, result: Result, source: string): Page {
  const { conclusion, cautions, method, assumptions } = result;
  const lines = source
    .trim()
    .split('\n')
    .map((line) => [line, new Markup('\n')]);
  const body = markup`<main>${[
    callout(toneOf(result), analysis.question, conclusion, cautions),
    findings(analysis, result),
    section(
      'Method',
      markup`<p>${prose(analysis.documentation.split('\n\n')[0])}</p>`,
      markup`<p>${method}</p>`,
      bullets(assumptions),
      analysis.source ? note(analysis.source) : null,
    ),
    allFields(analysis, result),
    folded('source', 'In the test language', markup`<pre>${lines}</pre>`),
  ]}</main>`;
  return { title: analysis.name, style: STYLE, body: body.html };
}
