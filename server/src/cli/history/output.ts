import type { Recording } from '../../engine/history/record';
import { toJson } from '../../report/outputs/json';
import { logLine } from '../../report/plain-text';
import { shownPath, warn } from '../local-engine';

export type Format = 'text' | 'json';

export type Kept = Extract<Recording, { id: string }> & { readonly file: string };

export const say = (line: string) => console.log(logLine(line));

export function notRecorded(file: string, reason: string): void {
  warn(`${shownPath(file)} was not recorded. ${reason}`);
}

export function cautionAbout(file: string, { id, caution }: Omit<Kept, 'file'>): void {
  if (caution)
    warn(`${shownPath(file)}: ${caution} If so, run \`sharpe-lens history forget ${id}\`.`);
}

export function printKeptAsJson(kept: readonly Kept[]): void {
  const runs = kept.map(({ id, file, number, state }) => ({
    id,
    path: shownPath(file),
    run: number,
    new: state === 'recorded',
  }));
  process.stdout.write(toJson({ runs }));
}
