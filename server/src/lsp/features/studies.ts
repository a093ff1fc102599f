import { isInside } from '../../engine/file-system';
import { refusal } from '../refusals';
import type { Session } from '../session';
import { changedText, editOf, settingsTargetOf } from './settings-edits';

const KEY = 'studies';

function follow(session: Session): void {
  session.jobs.start(KEY, {
    files: [],
    delay: () => session.settings.debounceMilliseconds,
    run: (signal) => session.lanes.questions.run('overview', [session.documents.folders], signal),
    show: (outcome) => {
      const [studies, reason] = 'value' in outcome ? [outcome.value, null] : [[], outcome.refusal];
      session.backtests.add(studies.flatMap(({ runs }) => runs.map(({ path }) => path)));
      session.notify('sharpeLens/studies', { studies, refusal: reason });
    },
  });
}

async function takeOut(session: Session, uri: string): Promise<{ settingsUri: string }> {
  const file = session.documents.pathOf(uri);
  const target = await settingsTargetOf(session, file);
  const text = changedText(target, file, { study: false });
  const { workspace } = session.connection;
  if (text === null || !(await workspace.applyEdit(editOf(target, text))).applied) {
    throw refusal(
      'The settings could not be changed. Mend any mistakes in sharpe-lens.json first.',
    );
  }
  return { settingsUri: target.uri };
}

function announceFirstBacktest(session: Session): void {
  const { backtests, documents } = session;
  const isInWorkspace = (file: string) => documents.folders.some((each) => isInside(each, file));
  let isAnnounced = false;
  backtests.onDidGrow(() => {
    if (isAnnounced || !session.hasClientCommands || !backtests.files().some(isInWorkspace)) return;
    isAnnounced = true;
    session.notify('sharpeLens/foundBacktests', null);
  });
}

/** The requests behind the list of the workspace's studies. */
export function serveStudies(session: Session): void {
  announceFirstBacktest(session);
  session.onNotification('sharpeLens/followStudies', ({ isShown }) =>
    isShown ? follow(session) : session.jobs.stop(KEY),
  );
  session.onRequest('sharpeLens/takeOut', ({ uri }) => takeOut(session, uri));
}
