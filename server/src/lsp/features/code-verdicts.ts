// What code shows where it names a result: a warning, a hover and a lens.
import path from 'node:path';
import {
  MarkupKind,
  type CodeLens,
  type MarkupContent,
  type Range,
} from 'vscode-languageserver/node';
import { counted } from '../../base/format';
import type { NamedResults } from '../../engine/code';
import { portablePath } from '../../engine/file-system';
import { escapeMarkdown, messageMarkdown } from '../../language/markdown';
import { standingOf, type CheckedFile, type Diagnostic } from '../../report/checked-file';
import { clip, printable } from '../../report/plain-text';
import { headline } from '../../report/reading';
import { headlineOf } from '../../report/verdict-words';
import { CLIENT_COMMANDS } from '../messages';
import type { Marks } from '../problems';
import type { Session } from '../session';
import { lensMaker, questionLenses } from './lenses';
import { statusOf } from './status';

const VERDICT_RULES = new Set(['selection-bias', 'not-significant']);
const LONGEST_NAME = 60;

/** The verdict, or what outweighs it. The file's other findings stay in the file. */
function warningsOf(result: CheckedFile): Diagnostic[] {
  const { verdict } = standingOf(result);
  const worst = verdict && headlineOf(verdict, result.diagnostics).finding;
  return result.diagnostics.filter((each) => each === worst || VERDICT_RULES.has(each.code));
}

export function marksOn({ results }: NamedResults, range: Range): Marks {
  return results.flatMap((result) =>
    warningsOf(result).map((warning) => ({ ...warning, range, file: result.path })),
  );
}

/** A warning is shown in the same hover already, and is not said again. */
export function hoverOn({ results }: NamedResults): MarkupContent {
  const paragraphs = results.flatMap((result) => {
    const { verdict, reason } = standingOf(result);
    const answer = warningsOf(result).length > 0 ? [] : [verdict?.conclusion ?? reason ?? ''];
    return [
      `**Sharpe Lens** · ${escapeMarkdown(result.data ? headline(result.data) : '')}`,
      ...[...answer, ...(verdict?.cautions ?? [])].map(messageMarkdown),
    ];
  });
  return { kind: MarkupKind.Markdown, value: paragraphs.join('\n\n') };
}

/** The path was worked out, so the lens says which file or study it led to. */
function subjectOf({ documents }: Session, { path: file, study, run }: CheckedFile): string {
  if (study && run === null) return `${counted(study.runs, 'run')} in ${study.name}`;
  const root = documents.folderOf(file);
  return root ? portablePath(root, file) : path.basename(file);
}

export function lensesFor(session: Session, named: NamedResults, range: Range): CodeLens[] {
  const lens = lensMaker(range);
  if (named.scattered)
    return [
      lens(`No verdict: the ${counted(named.scattered, 'file')} that match are not one study`),
    ];
  return named.results.flatMap((result) => {
    const uri = session.documents.uriOf(result.path);
    const links = [
      ...questionLenses(lens, result, uri),
      lens('Open report', CLIENT_COMMANDS.openReport, uri),
      ...(result.study ? [lens('Show runs', CLIENT_COMMANDS.showRuns, uri)] : []),
    ];
    return [
      lens(statusOf(session, uri, result).label),
      lens(clip(printable(subjectOf(session, result)), LONGEST_NAME)),
      ...(session.hasClientCommands ? links : []),
    ];
  });
}
