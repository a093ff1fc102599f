import { TRADE_LISTS } from '../../thresholds/records';
import { type Field, named } from '../field';
import type { Survey } from '../survey';
import { bearsOut, costOf, isAddedUp, type TradeColumns } from './columns';
import { roundTrips } from './fills';

/** Each row's whole fee, in money. A "total" that never falls is that of all the rows so far. */
function feeOf({ numeric }: Survey, { entryPrice, size }: TradeColumns): Field | undefined {
  const rate = numeric.find(({ name }) => name.has('fee') && name.is('basisPoints', 'fee'));
  if (rate && entryPrice && size)
    return rate.with(
      rate.values.map((points, row) => (points / 1e4) * entryPrice.values[row] * size.values[row]),
    );
  const fees = numeric.filter(named('fee', 'overall', 'entry', 'exit')).filter(({ size }) => size);
  const isRunning = ({ name, values, shape }: Field) =>
    name.has('overall') && shape !== 'constant' && values.every((x, row) => !(x < values[row - 1]));
  const [first, second] = fees.filter((fee) => !isRunning(fee));
  if (!first?.name.has('entry', 'exit') || !second?.name.has('entry', 'exit')) return first;
  const both = first.values.map((fee, row) => fee + second.values[row]);
  return first.with(both, `${first.title} and ${second.title}`);
}

function less(profit: Field, cost: Field): Field {
  const net = profit.values.map((gain, row) => gain && gain - Math.abs(cost.values[row] || 0));
  return profit.with(net, `${profit.title} net of ${cost.title}`);
}

/** The stated profit less the costs that the balance, another profit, or the prices and sizes show it to leave out. */
export function netOfCosts(survey: Survey, found: TradeColumns): Field | undefined {
  const { profit, entryPrice, exitPrice, size } = found;
  if (!profit || isAddedUp(survey, profit)) return profit;
  const [cost, fee] = [costOf(survey), feeOf(survey, found)];
  const net = cost && less(profit, cost);
  const taken = net?.with(net.values.map((left, row) => profit.values[row] - left));
  const isNet = ({ values }: Field) => bearsOut((row) => profit.values[row] - values[row], taken!);
  if (net && (isAddedUp(survey, net) || survey.tagged('pnl', 'profit', 'net').some(isNet)))
    return net;
  if (!size || !fee || profit.name.has('net', 'afterCosts')) return profit;
  const paid = fee.with(fee.values.map((cost, row) => profit.values[row] && Math.abs(cost)));
  const isFees = (count: number) => (share: number) =>
    Math.abs(share - count) < TRADE_LISTS.feeSlack;
  if (entryPrice && exitPrice) {
    const gross = (row: number) =>
      (exitPrice.values[row] - entryPrice.values[row]) * size.values[row];
    const gap = (row: number) => Math.abs(profit.values[row]) - Math.abs(gross(row));
    return bearsOut(gap, paid, isFees(0)) ? less(profit, fee) : profit;
  }
  // A fill's profit often leaves out the fee for opening, and sometimes its own too.
  const trips = roundTrips(survey, found)?.values;
  const excess = (row: number) => profit.values[row] - trips![row];
  const count = trips && [1, 2].find((fees) => bearsOut(excess, paid, isFees(fees)));
  if (!count) return profit;
  // Where the fills make no round trip, opening is taken to cost what closing does.
  const charged = (_: number, row: number) =>
    trips[row] && isFees(count)(excess(row) / paid.values[row])
      ? excess(row)
      : count * paid.values[row];
  return less(profit, fee.with(profit.values.map(charged)));
}

/** Tools differ on whether a plain "profit" is net of the commission beside it. */
export function noteOnCosts(
  survey: Survey,
  { profit, ratio, side }: TradeColumns,
): string | undefined {
  const sides = side ? '' : ' Every trade is taken to be long.';
  if (!profit)
    return ratio ? undefined : `Returns come from the prices, and so are before costs.${sides}`;
  if (profit.name.has('gross')) return `${profit.title} is before costs, which are not taken off.`;
  const cost = costOf(survey);
  if (!cost || profit.name.has('net', 'afterCosts')) return undefined;
  return `${profit.title} is taken to be after costs, so ${cost.title} is not subtracted from it.`;
}
