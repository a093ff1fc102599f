import { counted, listNames } from '../../base/format';
import { labelsOf } from '../data/run-names';
import type { Member, Study } from './study';

export const runLabel = (run: number) => `run ${run}`;

export function isOneFile({ members }: Pick<Study, 'members'>): boolean {
  return members.every(({ path }) => path === members[0].path);
}

/** Completes "because …". */
export function whyOverwritingSteers(study: Pick<Study, 'members'>): string {
  return isOneFile(study) ? 'each run overwrote the last' : 'some runs overwrote earlier ones';
}

/** Says that history counted: for `files` that have gone, and for the other runs among `members`. */
export function historyNotes(files: readonly Member[], members: readonly Member[]): string[] {
  const gone = labelsOf(files).filter((_, index) => files[index].isPast);
  const histories = members.flatMap(({ history }) => history ?? []);
  const others = histories.reduce((sum, { runs, setAside }) => sum + runs - setAside - 1, 0);
  const whose = isOneFile({ members }) ? 'this file' : counted(histories.length, 'file');
  return [
    gone.length > 0 &&
      `History counted: ${counted(gone.length, 'deleted file')} (${listNames(gone)}), kept in .sharpe-lens. To set a run aside, use \`sharpe-lens history forget\`.`,
    others > 0 &&
      `History counted: ${counted(others, 'other run')} of ${whose}, kept in .sharpe-lens.`,
  ].filter((note) => note !== false);
}
