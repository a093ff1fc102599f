import type { Verdict } from '../../analyses/selection/verdict';
import { describeFigures } from '../../analyses/selection/wording';
import { groupBy } from '../../base/collections';
import { counted, listNames } from '../../base/format';
import type { Range } from '../../readers/backtest';
import type {
  CheckedFile,
  CheckedStudy,
  DataReading,
  Diagnostic,
  Judgement,
} from '../checked-file';
import { logLine } from '../plain-text';
import { frequencyInWords, headline } from '../reading';
import { holdsWinner, placeInWords, studyInWords } from '../study-words';
import { headlineOf } from '../verdict-words';

/** A line of a file as text, or null where the file has none to show. */
export type LineReader = (path: string, line: number) => string | null;

const EXCERPT_WIDTH = 96;
const EXCERPT_LEAD = 32;
const MOST_REASONS = 5;
const MOST_FILES_MARKED = 3;
const TEST_MARKS = { passed: 'pass', failed: 'FAIL', errored: 'ERROR' };

/** The marked text with some on each side: a sweep's header can be thousands of characters long. */
function excerpt(line: string, { start, end }: Range): string[] {
  const from = line.length > EXCERPT_WIDTH ? Math.max(0, start.character - EXCERPT_LEAD) : 0;
  const to = Math.min(line.length, from + EXCERPT_WIDTH);
  const lead = from > 0 ? '…' : '';
  const markEnd = Math.min(end.line === start.line ? end.character : to, to);
  const number = String(start.line + 1);
  const mark =
    ' '.repeat(lead.length + start.character - from) +
    '^'.repeat(Math.max(1, markEnd - start.character));
  return [
    `  ${number} | ${lead}${line.slice(from, to)}${to < line.length ? '…' : ''}`,
    `  ${' '.repeat(number.length)} | ${mark}`,
  ];
}

export function diagnosticLines(
  path: string,
  { code, severity, message, range }: Diagnostic,
  readLine: LineReader,
): string[] {
  const { start, end } = range;
  const isWholeFile = end.line === 0 && end.character === 0;
  const line = isWholeFile ? null : readLine(path, start.line);
  return [
    `${path}:${start.line + 1}:${start.character + 1}: ${severity} [${code}] ${message}`,
    ...(line === null ? [] : excerpt(line, range)),
  ].map(logLine);
}

function leftOutLines({ left_out }: DataReading): string[] {
  const namesByReason = new Map<string, string[]>();
  for (const { name, reason } of left_out) {
    if (!namesByReason.get(reason)?.push(name)) namesByReason.set(reason, [name]);
  }
  const lines = [...namesByReason].map(
    ([reason, names]) =>
      `Left out ${listNames(names)}, ${names.length > 1 ? 'each ' : ''}because ${reason}.`,
  );
  const rest = [...namesByReason.values()].slice(MOST_REASONS).flat();
  return [
    ...lines.slice(0, MOST_REASONS),
    ...(rest.length > 0 ? [`Also left out ${listNames(rest)}.`] : []),
  ];
}

function verdictLines(verdict: Verdict, diagnostics: readonly Diagnostic[]): string[] {
  // This rule gives the verdict's figures in other words.
  if (diagnostics.some(({ code }) => code === 'not-significant')) return [];
  const { words, finding } = headlineOf(verdict, diagnostics);
  return finding
    ? [`${words}: see ${finding.code} below. Against zero: ${describeFigures(verdict)}`]
    : [verdict.conclusion];
}

/** What the diagnostics below do not say already. */
function answerLines({ verdict, reason }: Judgement, diagnostics: readonly Diagnostic[]): string[] {
  const answer = verdict
    ? [...verdictLines(verdict, diagnostics), ...verdict.cautions]
    : reason
      ? [reason]
      : [];
  return answer.filter((text) => !diagnostics.some(({ message }) => message.includes(text)));
}

/** Figures alone, since no rule has looked at that run, and one might find it too good to be true. */
function betterRunLine({ verdict, reason }: CheckedStudy): string {
  if (!verdict) return `Another run did better. ${reason}`;
  return `Another run did better: check ${verdict.name} for its verdict. ${describeFigures(verdict)}`;
}

function studyLines(study: CheckedStudy, diagnostics: readonly Diagnostic[]): string[] {
  const { notes, absentees, standing } = study;
  return [
    ...notes,
    ...absentees
      .slice(0, MOST_REASONS)
      .map(({ path, reason }) => `Did not count ${path}: ${reason}`),
    ...(absentees.length > MOST_REASONS
      ? [`Nor ${listNames(absentees.slice(MOST_REASONS).map(({ path }) => path))}.`]
      : []),
    ...(holdsWinner(study) ? [] : [betterRunLine(study)]),
    ...answerLines(standing, diagnostics),
  ];
}

function block(heading: string, details: readonly string[]): string[] {
  return [heading, ...details.map((line) => `  ${line}`)].map(logLine);
}

function fileLines(file: CheckedFile, readLine: LineReader): string[] {
  const { path, data, study, source, diagnostics } = file;
  if (file.state === 'skipped') return [logLine(`${path}: skipped. ${file.reason}`)];
  const details = [
    ...(data ? [...data.notes, ...leftOutLines(data)] : []),
    ...(source ? [`It is of the same run as ${source}, and the verdict rests on that file.`] : []),
    // The verdict on a lone file with a history starts with its place.
    ...(study && !(study.isOneFile && study.verdict) ? [`${placeInWords(file)}.`] : []),
    ...(study ? studyLines(study, diagnostics) : answerLines(file, diagnostics)),
    ...file.shown.map(({ source, text }) => `${source}: ${text}`),
    ...file.tests.map(({ name, status }) => `${TEST_MARKS[status]}  ${name}`),
  ];
  const heading = data ? `${path}: ${headline(data)} · ${frequencyInWords(data)}` : path;
  return [
    ...(data || details.length > 0 ? block(heading, details) : []),
    ...diagnostics.flatMap((diagnostic) => diagnosticLines(path, diagnostic, readLine)),
  ];
}

/** One script wrote every run, so a fault in one is often in all. The first few files show it. */
function foldedDiagnostics(files: readonly CheckedFile[], readLine: LineReader): string[] {
  const found = files.flatMap(({ path, diagnostics }) =>
    diagnostics.map((diagnostic) => ({ path, diagnostic })),
  );
  return [...groupBy(found, ({ diagnostic }) => diagnostic.code)].flatMap(([code, ofCode]) => {
    const byFile = [...groupBy(ofCode, ({ path }) => path).values()];
    const rest = byFile.slice(MOST_FILES_MARKED).map(([{ path }]) => path);
    return [
      ...byFile
        .slice(0, MOST_FILES_MARKED)
        .flat()
        .flatMap(({ path, diagnostic }) => diagnosticLines(path, diagnostic, readLine)),
      ...(rest.length > 0 ? [logLine(`  There is more [${code}] in ${listNames(rest, 2)}.`)] : []),
    ];
  });
}

/** Several files of one study, under its one verdict. */
function wholeStudyLines(study: CheckedStudy, files: readonly CheckedFile[], readLine: LineReader) {
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const reading = study.data.notes.filter((note) => !study.notes.includes(note));
  return [
    ...block(`${study.name}: ${studyInWords(study)} · ${frequencyInWords(study.data)}`, [
      ...reading,
      ...leftOutLines(study.data),
      ...studyLines(study, diagnostics),
    ]),
    ...foldedDiagnostics(files, readLine),
  ];
}

function totals(files: readonly CheckedFile[]): string {
  const diagnostics = files.flatMap((file) => file.diagnostics);
  const count = (severity: string) =>
    counted(diagnostics.filter((each) => each.severity === severity).length, severity);
  const tests = files.flatMap((file) => file.tests);
  const passed = tests.filter(({ status }) => status === 'passed').length;
  const checked = files.filter(({ state }) => state !== 'skipped').length;
  const testTotals =
    tests.length > 0 ? `; ${passed} of ${counted(tests.length, 'test')} passed` : '';
  return `Checked ${counted(checked, 'file')}: ${count('error')}, ${count('warning')}${testTotals}.`;
}

export function textOutput(files: readonly CheckedFile[], readLine: LineReader): string {
  const blocks = [...groupBy(files, (file) => file.study ?? file).values()]
    .map((group) => {
      const [first] = group;
      return first.study && group.length > 1
        ? wholeStudyLines(first.study, group, readLine)
        : fileLines(first, readLine);
    })
    .map((lines) => lines.join('\n'))
    .filter(Boolean);
  return `${[...blocks, totals(files)].join('\n\n')}\n`;
}
