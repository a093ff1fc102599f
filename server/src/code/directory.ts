import { LOST, normalise, START, UNKNOWN, within } from './library';
import { union, UNKNOWN_VALUE, type Value } from './values';

/** A script's working directory, as far as the trace has got. */
export class Directory {
  /** Each folder that it may be. None is relative. */
  now: Value = [{ text: START }];

  /** For a function that takes just one. */
  get only(): string {
    return this.now.length === 1 ? this.now[0].text : LOST;
  }

  change(to: Value): void {
    const folders = this.now.flatMap((from) =>
      to.map(({ text }) => normalise(within(from.text, text))),
    );
    this.becomeAnyOf([
      folders.map((folder) => ({ text: folder.startsWith(UNKNOWN) ? LOST : folder })),
    ]);
  }

  becomeAnyOf(folders: readonly Value[]): void {
    const all = union(folders);
    this.now = all === UNKNOWN_VALUE ? [{ text: LOST }] : all;
  }
}

/** Where a path leads from a folder, relative to where the script starts. Nowhere if that is unknown. */
export function pathsFrom(folder: string, path: string): string[] {
  const whole = normalise(within(folder, path));
  if (whole.startsWith(LOST)) return [];
  return [whole.startsWith(START) ? normalise(`./${whole.slice(START.length)}`) : whole];
}
