import type { CodeLens, Range } from 'vscode-languageserver/node';
import type { CheckedFile } from '../../report/checked-file';
import { awaitsAnswer } from '../../report/open-question';
import { CLIENT_COMMANDS } from '../messages';

/** Makes the lenses of one line. One with no command is plain text. */
export function lensMaker(range: Range) {
  return (title: string, command = '', ...args: unknown[]): CodeLens => ({
    range,
    command: { title, command, arguments: args },
  });
}

/** A link that asks for what the file's verdict needs, if the user can tell. */
export function questionLenses(
  lens: ReturnType<typeof lensMaker>,
  checked: CheckedFile,
  uri: string,
): CodeLens[] {
  return awaitsAnswer(checked) ? [lens('Get a verdict…', CLIENT_COMMANDS.askSetting, uri)] : [];
}
