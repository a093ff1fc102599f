import { isRunVerdict } from '../analyses/study/run-verdict';
import { counted, formatFixed, formatPercent } from '../base/format';
import type { StudyRule } from './rule';

export const liveShortfall: StudyRule = {
  code: 'live-shortfall',
  scope: 'study',
  severity: 'warning',
  summary: "A run's new rows fall clearly short of its backtest.",
  documentation: {
    when:
      'A recorded run comes back with more rows, and the upper bound of `monitor` on those is ' +
      'below the Sharpe ratio of the old ones.',
    why:
      'The new rows played no part in choosing the strategy. Either luck or a mistake inflated ' +
      'the backtest, or the edge has gone.',
    remedy:
      'Stop sizing the position by the backtest, and look for costs or look-ahead that it ' +
      'missed. Tuning on the new rows would spoil them as a test.',
  },
  check({ verdict, locate }) {
    if (!isRunVerdict(verdict) || verdict.unseen?.state !== 'broken') return [];
    const { from, sharpe, upper, expected, observations } = verdict.unseen;
    const message =
      `The new rows${from === null ? '' : ` from ${from}`} fall short of the backtest. ` +
      `Sharpe ${formatFixed(sharpe)} over ${counted(observations, 'unseen return')}, against ${formatFixed(expected!)} before them; ` +
      `${formatPercent(verdict.level)} upper bound ${formatFixed(upper)}.`;
    return [{ message, location: locate(verdict.name) }];
  },
};
