import { groupBy } from '../../../base/collections';
import { TRADE_LISTS } from '../../thresholds/records';
import { nameOf } from '../../words';
import { type Field, keyIn, named } from '../field';
import type { Survey } from '../survey';
import { bearsOut, costOf, isAddedUp, type TradeColumns } from './columns';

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

/** Each row's whole fee. A "total" that never falls is that of all the rows so far. */
function feeOf({ numeric }: Survey): Field | undefined {
  const fees = numeric.filter(named('fee', 'overall', 'entry', 'exit')).filter(({ size }) => size);
  const isRunning = ({ name, values, shape }: Field) =>
    name.has('overall') && shape !== 'constant' && values.every((x, row) => !(x < values[row - 1]));
  const [first, second] = fees.filter((fee) => !isRunning(fee));
  if (!first?.name.has('entry', 'exit') || !second?.name.has('entry', 'exit')) return first;
  const both = first.values.map((fee, row) => fee + second.values[row]);
  return first.with(both, `${first.title} and ${second.title}`);
}

/** The stated profit less the fees that the prices and sizes show it to leave out. */
export function netOfFees(survey: Survey, found: TradeColumns): Field | undefined {
  const { profit, entryPrice, exitPrice, size } = found;
  const fee = feeOf(survey);
  if (!profit || !size || !fee) return profit;
  if (profit.name.has('net', 'afterCosts') || isAddedUp(survey, profit)) return profit;
  const title = `${profit.title} net of ${fee.title}`;
  const paid = fee.with(fee.values.map((cost, row) => profit.values[row] && Math.abs(cost)));
  const isFees = (count: number) => (share: number) =>
    Math.abs(share - count) < TRADE_LISTS.feeSlack;
  if (entryPrice && exitPrice) {
    const gross = (row: number) =>
      (exitPrice.values[row] - entryPrice.values[row]) * size.values[row];
    const gap = (row: number) => Math.abs(profit.values[row]) - Math.abs(gross(row));
    const net = profit.values.map((value, row) => value - (paid.values[row] || 0));
    return bearsOut(gap, paid, isFees(0)) ? profit.with(net, title) : profit;
  }
  // A fill's profit often leaves out the fee for opening, and sometimes its own too.
  const trips = roundTrips(survey, found)?.values;
  const excess = (row: number) => profit.values[row] - trips![row];
  const count = trips && [1, 2].find((fees) => bearsOut(excess, paid, isFees(fees)));
  if (!count) return profit;
  // Where the fills make no round trip, opening is taken to cost what closing does.
  const net = (row: number, fee = paid.values[row] || 0) =>
    trips[row] && isFees(count)(excess(row) / fee) ? trips[row] : profit.values[row] - count * fee;
  return profit.with(
    profit.values.map((_, row) => net(row)),
    title,
  );
}
