import { answersFor, decidingRunOf } from '../analyses/study/waiting';
import type { StudyRule } from './rule';
import { FILE_START } from '../readers/backtest';

/** The first is the message's example. */
const COMMON_LENGTHS = [5, 1, 10].map((years) => ({ years }));

export const noVerdict: StudyRule = {
  code: 'no-verdict',
  scope: 'study',
  severity: 'information',
  summary: 'A backtest lacks something that a verdict needs.',
  documentation: {
    when:
      "A table of trials does not give the backtest's length or name its Sharpe ratio, or no " +
      'series has enough observations.',
    why: 'A guess would give a confident figure with nothing behind it.',
    remedy:
      'Set what the message asks for, such as `years` or `sharpe_column`. Raise this rule to ' +
      '`"error"` if CI should fail on such a file.',
  },
  check({
    backtest: { trialTable, series, question },
    obstacle,
    provisional,
    study,
    judged,
    locate,
  }) {
    if (provisional) {
      const { conclusion, name, years_needed } = provisional;
      if (years_needed === null) return [{ message: conclusion, location: locate(name) }];
      const message = `${conclusion} The file does not say how long it was: give its length in "years".`;
      return [{ message, location: locate(name), settings: COMMON_LENGTHS }];
    }
    if (obstacle === null) return [];
    const range = trialTable?.range ?? series[0]?.range ?? FILE_START;
    const settings = answersFor(decidingRunOf(study, judged).backtest);
    return [
      {
        message: `No verdict yet. ${obstacle}`,
        location: { path: judged.path, range },
        settings,
        explainedBy:
          series.length === 0 && !trialTable && !question ? 'constant-series' : undefined,
      },
    ];
  },
};
