import { caseLabel, summaryTable } from '../rates';
import { CHECKED_RULES, CLEAN_CASES, countFindings, FAULTY_CASES } from '../rule-cases';
import { formatRate, markdownTable, type Study } from '../study';

const CLEAN_FILES = 400;
const FAULTY_FILES = 200;

function cleanTable(): string {
  const warnings = CHECKED_RULES.filter(({ severity }) => severity === 'warning');
  const cases = CLEAN_CASES.map((ruleCase) => {
    const { fired, warned } = countFindings(ruleCase, CLEAN_FILES);
    const counts = [warned, ...warnings.map(({ code }) => fired.get(code)!)];
    return {
      label: caseLabel(ruleCase.label, ruleCase.rows),
      rates: counts.map((count) => count / CLEAN_FILES),
    };
  });
  return summaryTable([['Any warning', ...warnings.map(({ code }) => `\`${code}\``)], cases]);
}

function faultyTable(): string {
  const rows = [...new Set(FAULTY_CASES.map(({ code }) => code))].map((rule) => {
    const found = FAULTY_CASES.filter(({ code }) => code === rule).map((ruleCase) => {
      const count = countFindings(ruleCase, FAULTY_FILES).fired.get(rule)!;
      return `${caseLabel(ruleCase.label, ruleCase.rows)}: ${formatRate(count, FAULTY_FILES)}.`;
    });
    return [`\`${rule}\``, found.join(' ')];
  });
  return markdownTable(['Rule', 'Found'], rows, 2);
}

export const study: Study = {
  id: 'rules',
  title: 'Rules on the returns',
  run: () =>
    [
      `How often a rule warns of a sweep with a real edge and no fault, in ${CLEAN_CASES.length} cases of ${CLEAN_FILES} daily or monthly files. The target for any warning is at most 10%.`,
      cleanTable(),
      `How often a rule finds a fault, in ${FAULTY_FILES} files:`,
      faultyTable(),
    ].join('\n\n'),
};
