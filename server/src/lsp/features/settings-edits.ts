// Changes to sharpe-lens.json, in whatever form the editor can apply.
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import {
  CreateFile,
  TextDocumentEdit,
  type ClientCapabilities,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decodeSource, portablePath } from '../../engine/file-system';
import { folderAbove } from '../../engine/glob';
import { withFileSettings } from '../../engine/settings/edit';
import { SETTINGS_FILE, type FileEntry } from '../../engine/settings/fields';
import { nearestSettingsPath } from '../../engine/settings/lookup';
import { DISK } from '../../host/disk';
import type { Session } from '../session';

/** Run by the server, for an editor whose edits cannot create a file. Arguments: a path and a change. */
export const CREATE_SETTINGS = 'sharpeLens.createSettings';

export interface SettingsTarget {
  readonly path: string;
  readonly uri: string;
  readonly text: string;
  readonly exists: boolean;
}

export function canCreateFiles({ workspace }: ClientCapabilities): boolean {
  const { documentChanges, resourceOperations } = workspace?.workspaceEdit ?? {};
  return documentChanges === true && resourceOperations?.includes('create') === true;
}

/** The nearest settings file, or a new one at the top of the workspace folder. `file` may be a glob. */
export async function settingsTargetOf(
  { documents }: Session,
  file: string,
): Promise<SettingsTarget> {
  const root = documents.folderOf(file);
  const nearest = nearestSettingsPath(DISK, file);
  const settingsPath = nearest ?? path.join(root ?? folderAbove(file), SETTINGS_FILE);
  const uri = documents.uriOf(settingsPath);
  const text =
    documents.get(uri)?.getText() ??
    (nearest === null ? '' : decodeSource(await DISK.read(nearest)));
  return { path: settingsPath, uri, text, exists: nearest !== null };
}

/** `files` is an absolute path or glob. Null when the settings have mistakes. */
export function changedText(target: SettingsTarget, files: string, change: FileEntry) {
  return withFileSettings(target.text, portablePath(path.dirname(target.path), files), change);
}

export function editOf({ uri, text, exists }: SettingsTarget, newText: string): WorkspaceEdit {
  const end = TextDocument.create(uri, 'jsonc', 0, text).positionAt(text.length);
  const edits = [{ range: { start: { line: 0, character: 0 }, end }, newText }];
  if (exists) return { changes: { [uri]: edits } };
  return {
    documentChanges: [
      CreateFile.create(uri, { ignoreIfExists: true }),
      TextDocumentEdit.create({ uri, version: null }, edits),
    ],
  };
}

/** Never writes over a file. */
export async function createSettings(session: Session, file: string, change: FileEntry) {
  const target = await settingsTargetOf(session, file);
  await writeFile(target.path, changedText(target, file, change) ?? '', { flag: 'wx' });
}
