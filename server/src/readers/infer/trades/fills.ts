import { groupBy } from '../../../base/collections';
import { TRADE_LISTS } from '../../thresholds/records';
import { nameOf } from '../../words';
import { type Field, keyIn } from '../field';
import type { Survey } from '../survey';
import { costOf, type TradeColumns } from './columns';

/**
 * The profit of each round trip from no position to none, on the fill that ends it, and 0 on the
 * others. Null unless nearly every fill belongs to one: what is sold from a position that stays
 * open is mostly its winners.
 */
export function roundTrips(survey: Survey, found: TradeColumns, price: Field, size: Field) {
  const [times, stated] = [found.time?.dates?.instants, costOf(survey)];
  // "cost" may also be what the whole order came to.
  const cost = stated && 2 * stated.size < price.size * size.size ? stated : undefined;
  const rows = times && times[0] > times.at(-1)! ? survey.rows.reverse() : survey.rows;
  const profits = new Float64Array(rows.length);
  let matched = 0;
  const owners = [found.instrument, survey.named('variant', 'naming', 'serial')];
  for (const fills of groupBy(rows, keyIn(owners)).values()) {
    let [held, cash, count] = [0, 0, 0];
    for (const row of fills) {
      const side = nameOf(found.side!.text(row));
      const sign = side.startsWith('longSide') ? 1 : side.startsWith('shortSide') ? -1 : NaN;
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
