import { listNames } from '../base/format';
import { FILE_START } from '../readers/backtest';
import type { StudyRule } from './rule';

export const damagedHistory: StudyRule = {
  code: 'damaged-history',
  scope: 'study',
  severity: 'information',
  summary: 'A recorded run cannot be read, so it counts without its returns.',
  documentation: {
    when: 'Its files in `.sharpe-lens` are damaged, or unreadable under the present settings.',
    why: 'It counts as independent of the other runs, which can make the verdict too harsh.',
    remedy: 'Restore the files, or set the run aside with `sharpe-lens history forget ID`.',
  },
  check: ({ study }) =>
    study.members.flatMap(({ path, history }) =>
      history?.damage.length
        ? {
            message: `In this file's history, ${listNames(history.damage)}. ${history.damage.length > 1 ? 'They' : 'It'} still ${history.damage.length > 1 ? 'count' : 'counts'}.`,
            location: { path, range: FILE_START },
          }
        : [],
    ),
};
