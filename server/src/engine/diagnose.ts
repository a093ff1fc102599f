import type { ScriptRun } from '../language';
import { Cancelled } from '../base/cancellation';
import type { Backtest } from '../readers/backtest';
import { internalError, type Diagnostic } from '../report/checked-file';
import { RULES } from '../rules';
import { SEVERITIES, type Finding, type Rule, type StudyRule } from '../rules/rule';
import type { RuleSettings } from './settings/fields';

type Found = Diagnostic & Pick<Finding, 'explainedBy'>;

/** One cause gives one diagnostic, unless a rule that was raised to fail a build would be hidden. */
function withoutExplained(found: readonly Found[]): Diagnostic[] {
  const rank = ({ severity }: Found) => SEVERITIES.indexOf(severity);
  return found.flatMap(({ explainedBy, ...diagnostic }) =>
    explainedBy &&
    found.some((cause) => cause.code === explainedBy && rank(cause) <= rank(diagnostic))
      ? []
      : [diagnostic],
  );
}

function applyRules(
  severities: RuleSettings,
  findingsOf: (rule: Rule) => readonly Finding[],
): Diagnostic[] {
  const found = RULES.flatMap((rule): Found[] => {
    const { code } = rule;
    const severity = severities[code] ?? rule.severity;
    if (severity === 'off') return [];
    try {
      return findingsOf(rule).map(({ message, figures, range, settings, explainedBy }) => ({
        code,
        severity,
        ...(figures ? { message: `${message} ${figures}`, gist: message } : { message }),
        range,
        settings,
        explainedBy,
      }));
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      return [internalError(`The rule ${code} could not run, and can be turned off`, error)];
    }
  });
  return withoutExplained(found);
}

/** What is wrong with a file's reading, and what the rules about its study found in it. */
export function diagnoseFile(
  backtest: Backtest,
  foundInStudy: (rule: StudyRule) => readonly Finding[],
  severities: RuleSettings,
): Diagnostic[] {
  if (backtest.purpose === 'market') return [];
  return applyRules(severities, (rule) => {
    if (rule.scope === 'script') return [];
    return rule.scope === 'reading' ? rule.check(backtest) : foundInStudy(rule);
  });
}

export function diagnoseScript(run: ScriptRun, severities: RuleSettings): Diagnostic[] {
  const findings = applyRules(severities, (rule) =>
    rule.scope === 'script'
      ? rule.check(run)
      : run.readingProblems.filter(({ code }) => code === rule.code),
  );
  const errors = run.problems.map((problem): Diagnostic => ({ ...problem, severity: 'error' }));
  return [...errors, ...findings].sort(
    ({ range: a }, { range: b }) =>
      a.start.line - b.start.line || a.start.character - b.start.character,
  );
}
