import { FILE_START } from '../readers/backtest';
import type { StudyRule } from './rule';

export const unreadableHistory: StudyRule = {
  code: 'unreadable-history',
  scope: 'study',
  severity: 'warning',
  summary: 'The history of runs cannot be used, so too few trials may be counted.',
  documentation: {
    when: 'A `.sharpe-lens` folder at or above the file is from a newer release, is a link, or cannot be read.',
    why: 'The file is judged as if it had never been run before, which can pass luck.',
    remedy:
      'Update Sharpe Lens, or repair the folder as the message says. To go without history, set `"history": false`.',
  },
  check: ({ judged: { path, historyFault } }) =>
    historyFault === undefined
      ? []
      : [
          {
            message: `Earlier runs are not counted. ${historyFault}`,
            location: { path, range: FILE_START },
          },
        ],
};
