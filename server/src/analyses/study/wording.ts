import { counted, formatCount } from '../../base/format';
import { presentIn, type Study } from './study';

/** Follows a verdict that counts trials which are not in the file at hand. Empty if none are. */
export function describeRivals({ name, members, isAcrossMarkets }: Study): string {
  const files = new Set(members.map(({ path }) => path)).size;
  if (files < 2) return '';
  const gone = files - presentIn({ members }).length;
  const opening = ` The trials are from ${counted(files, 'file')} in ${name}${gone > 0 ? ` (${formatCount(gone)} since deleted)` : ''}`;
  return isAcrossMarkets
    ? `${opening}, which look like runs on different markets. Picking the best market is a search too; if you trade them all, judge them apart with "study": false.`
    : `${opening}.`;
}
