import path from 'node:path';
import type { Diagnostic } from '../../report/checked-file';
import { isInside, portablePath } from '../file-system';
import { folderAbove } from '../glob';
import { SETTINGS_FILE } from './fields';

/** JSON on one line, spaced as a person would write it. */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, each]) => `${inline(key)}: ${inline(each)}`);
  return `{ ${fields.join(', ')} }`;
}

/**
 * Ends a message that asks for a setting with the JSON to write and the file to write it in.
 * `settingsPath` is the settings file in force for `file`, if there is one. `pattern` is an
 * absolute glob of the files that the setting would hold for as well.
 */
export function withSettingsAdvice(
  diagnostic: Diagnostic,
  file: string,
  settingsPath: string | null,
  pattern: string | null,
): Diagnostic {
  const [first, ...others] = diagnostic.settings ?? [];
  if (first === undefined) return diagnostic;
  const top = pattern ? folderAbove(pattern) : path.dirname(file);
  const target = settingsPath ?? path.join(top, SETTINGS_FILE);
  // A run's own settings file cannot speak for the others.
  const files = pattern && isInside(path.dirname(target), top) ? pattern : file;
  const json = inline({ files: { [portablePath(path.dirname(target), files)]: first } });
  const route = portablePath(path.dirname(file), target);
  const place = route === SETTINGS_FILE ? `${route} beside this file` : route;
  const action =
    settingsPath === null
      ? `put ${json} in a new ${place}`
      : `add ${json} to ${route === SETTINGS_FILE ? 'the ' : ''}${place}`;
  const opening = others.length > 0 ? 'For example,' : 'To set it,';
  return { ...diagnostic, message: `${diagnostic.message} ${opening} ${action}.` };
}
