import { CancellationToken } from 'vscode-languageserver/node';
import type { Session } from '../session';

/** Answers the editor's questions about a file's recorded runs. */
export function servePastRuns(session: Session): void {
  const pathOf = (uri: string) => session.documents.pathOf(uri);
  session.onRequest('sharpeLens/runs', ({ uri }, token) =>
    session.ask(token, 'listRuns', pathOf(uri)),
  );
  session.onRequest('sharpeLens/runContent', async ({ uri, id }, token) =>
    Buffer.from(await session.ask(token, 'contentOfRun', pathOf(uri), id)).toString('base64'),
  );
  session.onRequest('sharpeLens/setAside', async ({ uri, id, isAside }) => {
    await session.ask(CancellationToken.None, 'setRunsAside', pathOf(uri), [id], isAside);
    return null;
  });
}
