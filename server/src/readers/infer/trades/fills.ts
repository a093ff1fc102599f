import { groupBy } from '../../../base/collections';
import { TRADE_LISTS } from '../../thresholds/records';
import { nameOf } from '../../words';
import { keyIn } from '../field';
import type { Survey } from '../survey';
import { costOf, type TradeColumns } from './columns';

/**
 * The profit of each round trip from no position to none, on the fill that ends it, and 0 on the
 * others. Null unless nearly every fill belongs to one: what is sold from a position that stays
 * open is mostly its winners.
 */
export function roundTrips(survey: Survey, found: TradeColumns) {
  const { price, size, side } = found;
  if (!price || !size || !side) return null;
  const [times, cost] = [found.time?.dates?.instants, costOf(survey)];
  const rows = times && times[0] > times.at(-1)! ? survey.rows.reverse() : survey.rows;
  const profits = new Float64Array(rows.length);
  let matched = 0;
  const owners = [found.instrument, survey.named('variant', 'naming', 'serial')];
  for (const fills of groupBy(rows, keyIn(owners)).values()) {
    let [held, cash, count] = [0, 0, 0];
    for (const row of fills) {
      const way = nameOf(side.text(row));
      // A stop or an exit goes against what is held.
      const closing = -Math.sign(held) || NaN;
      const sign = way.startsWith('longSide') ? 1 : way.startsWith('shortSide') ? -1 : closing;
      const bought = sign * Math.abs(size.values[row]);
      held += bought;
      cash -= bought * price.values[row] + Math.abs(cost?.values[row] || 0);
      count++;
      if (!(Math.abs(held / bought) < TRADE_LISTS.rounding)) continue;
      profits[row] = cash + held * price.values[row];
      matched += count;
      [held, cash, count] = [0, 0, 0];
    }
  }
  const title = cost ? `profit net of ${cost.title}` : 'profit of round trips';
  return matched >= TRADE_LISTS.nearlyAll * rows.length ? price.with(profits, title) : null;
}
