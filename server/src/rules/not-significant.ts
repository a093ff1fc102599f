import type { Verdict } from '../analyses/selection/verdict';
import { describeBorderline, describeFigures } from '../analyses/selection/wording';
import { isRunVerdict } from '../analyses/study/run-verdict';
import { describeSpan } from '../analyses/wording';
import { recordNeeded } from '../inference/single/projection';
import { StudentSampling } from '../inference/single/sampling';
import type { StudyRule } from './rule';

function messageFor(verdict: Verdict, degreesOfFreedom: number): string {
  const { name, sharpe, se, observations, level, periods_per_year } = verdict;
  const sampling = new StudentSampling(sharpe, se, degreesOfFreedom);
  const needed = recordNeeded(sampling, observations, 0, 1 - level);
  const [neededSpan, span] = [needed, observations].map((n) => describeSpan(n, periods_per_year));
  const shortfall =
    neededSpan === span
      ? `a little more than its ${span} to be significant`
      : needed > 1000 * observations
        ? `over a thousand times its ${span} to be significant`
        : `about ${neededSpan} to be significant, and it has ${span}`;
  const opening = `${name} may be luck: at this Sharpe ratio it would need ${shortfall}.`;
  return [opening, describeBorderline(verdict), describeFigures(verdict)].filter(Boolean).join(' ');
}

export const notSignificant: StudyRule = {
  code: 'not-significant',
  scope: 'study',
  severity: 'warning',
  summary: "A lone strategy's Sharpe ratio cannot be told from zero.",
  documentation: {
    when: 'The one-sided p-value of a lone strategy is not below 1 − `level`.',
    why:
      'The standard error of a Sharpe ratio is about 1 / √years, however often returns are ' +
      'sampled. A ratio of 1 needs nearly three years to pass, and 0.5 needs eleven.',
    remedy:
      'Extend the backtest, or test the same rule on other markets. If you tried other ' +
      'versions, say how many with the `trials` setting.',
    source: 'Pav, "Notes on the Sharpe ratio".',
  },
  check({ verdict, estimates, study, locate }) {
    if (!verdict || verdict.trials > 1 || verdict.significant) return [];
    const hasHistory = isRunVerdict(verdict) || study.setAside > 0;
    const message =
      verdict.sharpe <= 0 || hasHistory
        ? verdict.conclusion
        : messageFor(verdict, estimates?.degreesOfFreedom[0] ?? Infinity);
    return [{ message, location: locate(verdict.name) }];
  },
};
