import { runWithDefaults } from '../../analyses/defaults';
import type { Verdict } from '../../analyses/selection/verdict';
import { power } from '../../analyses/single/power';
import { confirmingRowsOf } from '../../analyses/study/run-verdict';
import { describeSpan, perPeriod } from '../../analyses/wording';
import { InputError } from '../../base/errors';
import { counted, formatFixed, formatPercent } from '../../base/format';
import { findRule } from '../../rules';
import { isFailure, type Diagnostic } from '../checked-file';
import { awaitsAnswer, waysToVerdict } from '../open-question';
import { headlineOf } from '../verdict-words';
import { markup, type Content } from './markup';
import { message, prose, section } from './parts';
import { attempt, type Subject } from './subject';
import { VERDICT_RULES } from './verdict-section';

function step(lead: string, ...rest: Content[]): Content {
  return markup`<li><strong>${lead}</strong> ${rest}</li>`;
}

function warningSteps(diagnostics: readonly Diagnostic[]): Content[] {
  const codes = new Set(diagnostics.filter(isFailure).map(({ code }) => code));
  return [...codes].flatMap((code) => {
    const rule = VERDICT_RULES.has(code) ? undefined : findRule(code);
    return rule ? [step(`Look into the ${code} warning.`, prose(rule.documentation.remedy))] : [];
  });
}

function timeToConfirm({ sharpe, level, periods_per_year }: Verdict): Content {
  if (periods_per_year === null) return null;
  const needed = attempt(() => runWithDefaults(power, { sharpe, level, periods_per_year }));
  return (
    !(needed instanceof InputError) &&
    ` Even if ${formatFixed(sharpe)} is its true Sharpe ratio, an ${formatPercent(needed.power, 0)} chance of passing takes about ${describeSpan(needed.observations, periods_per_year)} of new data.`
  );
}

function stepsAfterPass(verdict: Verdict): Content[] {
  const { trials, periods_per_year } = verdict;
  const { lower } = confirmingRowsOf(verdict) ?? verdict;
  const counts = trials === 1 ? 'assumes a single try' : `allows for ${counted(trials, 'trial')}`;
  return [
    step(
      'Count every try.',
      `The verdict ${counts}. `,
      prose('If you ran more, give the number as `trials` in `sharpe-lens.json`.'),
    ),
    step(
      'Check what returns cannot show:',
      'look-ahead, survivorship, and costs that were left out.',
    ),
    step(
      'Plan on the lower bound,',
      `a Sharpe ratio of ${formatFixed(lower)}${perPeriod({ periodsPerYear: periods_per_year })}, and not on the backtest's figure.`,
    ),
    step('Keep watching.', prose('`monitor` judges new dates, however often you look.')),
  ];
}

function stepsAfterDoubt(verdict: Verdict): Content[] {
  if (verdict.sharpe <= 0)
    return [step('Try another idea.', 'Tuning this one until it gains would only find luck.')];
  return [
    step(
      'Do not count on this Sharpe ratio yet.',
      'It may be real, but these results cannot show it.',
    ),
    step(
      'Freeze the strategy, and test it on dates or markets that played no part in making it.',
      timeToConfirm(verdict),
    ),
    step(
      'Keep the tries that failed.',
      'Each new one raises the bar, and deleting one hides the search without undoing it.',
    ),
  ];
}

function verdictSteps({ analysed, checked }: Subject): Content[] {
  const { verdict, provisional } = analysed;
  // A finding that outweighs a pass has its own step, and leaves no bound to plan on.
  if (verdict && headlineOf(verdict, checked.diagnostics).finding) return [];
  if (verdict) return verdict.significant ? stepsAfterPass(verdict) : stepsAfterDoubt(verdict);
  if (awaitsAnswer(checked)) {
    const [example] = provisional ? [{ years: 5 }] : waysToVerdict(checked);
    const how = `Choose “Get a verdict…” in the editor, or give this file a setting such as \`${JSON.stringify(example)}\` in \`sharpe-lens.json\`.`;
    return [
      step(
        provisional ? 'Give the length of the backtest.' : 'Supply what is missing.',
        message(how),
      ),
    ];
  }
  return checked.reason
    ? [step('Supply what is missing,', 'as the top of this page says.')]
    : [step('Open a backtest for a verdict.', 'These series can be its benchmark.')];
}

export function nextSteps(subject: Subject): Content {
  const steps = [warningSteps(subject.checked.diagnostics), verdictSteps(subject)];
  return section('What to do next', markup`<ol>${steps}</ol>`);
}
