import { RULES } from '../../server/src/rules';
import type { Rule } from '../../server/src/rules/rule';
import { list, page, sourceLine } from './markdown';

const SCOPES: Record<Rule['scope'], string> = {
  study: 'The verdict and its history',
  reading: 'Reading a file',
  script: 'Tests',
};

function rulePage({ code, summary, severity, documentation }: Rule): string {
  return page(
    `# ${code}`,
    `${summary} [Default severity](../reference/rules.md): ${severity}.`,
    '## When',
    documentation.when,
    '## Why it matters',
    documentation.why,
    '## What to do',
    documentation.remedy,
    sourceLine(documentation.source),
  );
}

function indexPage(): string {
  const line = ({ code, summary }: Rule) => `[\`${code}\`](../rules/${code}.md): ${summary}`;
  return page(
    '# Rules',
    'A warning or an error makes `sharpe-lens check` exit with 1. Change the severity of a rule, or turn it off, in the [settings](settings.md).',
    ...Object.entries(SCOPES).flatMap(([scope, title]) => [
      `## ${title}`,
      list(RULES.filter((rule) => rule.scope === scope).map(line)),
    ]),
  );
}

/** The text of each page, by its path in the repository. */
export function rulePages(): [string, string][] {
  return [
    ['docs/reference/rules.md', indexPage()],
    ...RULES.map((rule): [string, string] => [`docs/rules/${rule.code}.md`, rulePage(rule)]),
  ];
}
