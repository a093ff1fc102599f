// Settings that only the user can know. The client asks for them, one after another.
import path from 'node:path';
import { formatCount } from '../../base/format';
import { SETTINGS_FILE } from '../../engine/settings/fields';
import { standingOf, type CheckedFile } from '../../report/checked-file';
import { awaitsAnswer, waysToVerdict } from '../../report/open-question';
import type { AskedSetting, SettingQuestion } from '../messages';
import { refusal } from '../refusals';
import type { Session } from '../session';
import { changedText, editOf, settingsTargetOf } from './settings-edits';
import { titleOf } from './settings-fixes';

function numberQuestion(setting: AskedSetting, checked: CheckedFile): SettingQuestion {
  const { verdict, provisional } = standingOf(checked);
  const seen = checked.data?.names.length ?? 1;
  const prompts: Record<AskedSetting, string> = {
    years:
      'How long was the backtest? Give years, as in 4.5, or dates, as in 2019-01-01 to 2023-06-30.',
    trials: `How many variants did you try in all, with those that you threw away? The verdict counts ${formatCount((verdict ?? provisional)?.trials ?? seen)} now.`,
    periods_per_year:
      'How many rows make a year? That is 252 trading days, 365 days, 52 weeks or 12 months.',
  };
  return { prompt: prompts[setting], setting };
}

/** What stands between a file and its verdict, if the user can tell. */
function nextQuestion(checked: CheckedFile): SettingQuestion | null {
  if (!awaitsAnswer(checked)) return null;
  const { provisional, reason } = standingOf(checked);
  if (provisional) return numberQuestion('years', checked);
  const choices = waysToVerdict(checked).map((change) => ({ label: titleOf(change), change }));
  // A list has room for one line, and the rest of the reason is on how to write the setting.
  return { prompt: reason?.split(/(?<=\.) (?=[A-Z])/)[0] ?? '', choices };
}

export function serveSettingsQuestions(session: Session): void {
  const { documents } = session;
  session.onRequest('sharpeLens/settingQuestion', async ({ uri, setting }, token) => {
    const { checked } = await session.ask(token, 'viewResults', documents.pathOf(uri), true);
    return setting ? numberQuestion(setting, checked) : nextQuestion(checked);
  });

  session.onRequest('sharpeLens/settingsEdit', async ({ uri, change }, token) => {
    const file = documents.pathOf(uri);
    const target = await settingsTargetOf(session, file);
    const { checked } = await session.ask(token, 'viewResults', file, true);
    // An answer holds for every run of a study, those still to come too.
    const text = changedText(target, checked.study?.pattern ?? file, change);
    if (text !== null) return { uri: target.uri, edit: editOf(target, text) };
    throw refusal(
      `The ${SETTINGS_FILE} in ${path.basename(path.dirname(target.path))} has a mistake. Correct it first.`,
    );
  });
}
