import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { findRule } from '../../rules';
import type { Severity } from '../../rules/rule';
import type { CheckedFile } from '../checked-file';
import { toJson } from './json';

const LEVELS: Record<Severity, string> = {
  error: 'error',
  warning: 'warning',
  information: 'note',
  hint: 'note',
};

function describeRule(id: string) {
  const rule = findRule(id);
  if (!rule) return { id };
  const { when, why, remedy } = rule.documentation;
  const help = [when, why, remedy].join('\n\n');
  return {
    id,
    shortDescription: { text: rule.summary },
    fullDescription: { text: why },
    help: { text: help, markdown: help },
    defaultConfiguration: { level: LEVELS[rule.severity] },
  };
}

/** SARIF reads brackets in a message as a link, and braces as a placeholder. */
function literalMessage(message: string): string {
  return message.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');
}

function uriOf(file: string): string {
  return path.isAbsolute(file)
    ? pathToFileURL(file).href
    : file.split('/').map(encodeURIComponent).join('/');
}

/** SARIF 2.1.0, as code scanning services take it. */
export function sarifOutput(files: readonly CheckedFile[], version: string): string {
  const codes = [
    ...new Set(files.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))),
  ];
  const results = files.flatMap(({ path: file, diagnostics }) =>
    diagnostics.map(({ code, severity, message, range: { start, end } }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: { text: literalMessage(message) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: uriOf(file) },
            region: {
              startLine: start.line + 1,
              startColumn: start.character + 1,
              endLine: end.line + 1,
              endColumn: end.character + 1,
            },
          },
        },
      ],
    })),
  );
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'sharpe-lens', version, rules: codes.map(describeRule) } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  });
}
