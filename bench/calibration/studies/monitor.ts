import { FIRST_LOOK, unseenEvidence } from '../../../server/src/analyses/monitor/evidence';
import { formatCount } from '../../../server/src/base/format';
import { TRADING_DAYS } from '../../../server/src/base/time';
import {
  autoregressive,
  clustered,
  fastRandom,
  gaussian,
  negativeSkew,
  rareCrashes,
  studentT4,
  wanderingMean,
  type Sweep,
} from '../markets';
import { formatRate, markdownTable, type Study } from '../study';

const RECORDS = 2000;
const DAYS = 5 * TRADING_DAYS;

/** The boundary is never below 2.7, so looks whose plain t-statistic is below this are skipped. */
const WORTH_A_LOOK = 2;

const MARKETS: readonly (readonly [string, Sweep])[] = [
  ['Normal', gaussian],
  ['Fat tails, t(4)', studentT4],
  ['Skew −2', negativeSkew],
  ['Volatility clustering', clustered],
  ['AR(1) at 0.2', autoregressive(0.2)],
  ['Rare crashes', rareCrashes],
  ['Wandering mean', wanderingMean],
];

/** The first day on which the bound on this side passes `against`, or infinity. */
function firstAlarm(returns: Float64Array, side: 'lower' | 'upper', against: number): number {
  const options = { periodsPerYear: TRADING_DAYS, level: 0.95, expected: null };
  const sign = side === 'lower' ? 1 : -1;
  let [sum, squares] = [0, 0];
  for (let days = 1; days <= returns.length; days++) {
    sum += returns[days - 1];
    squares += returns[days - 1] ** 2;
    const sharpe = sum / Math.sqrt(days * squares - sum * sum);
    const statistic = sign * (sharpe - against / Math.sqrt(TRADING_DAYS)) * Math.sqrt(days);
    if (days < FIRST_LOOK || statistic < WORTH_A_LOOK) continue;
    const evidence = unseenEvidence(returns.subarray(0, days), options)!;
    if (sign * (evidence[side] - against) > 0) return days;
  }
  return Infinity;
}

function recordsOf(market: Sweep, sharpe: number, stream: number): Float64Array[] {
  const mean = sharpe / Math.sqrt(TRADING_DAYS);
  return market(fastRandom(1, stream), DAYS, RECORDS).map((noise) => noise.map((x) => x + mean));
}

function rateBy(day: number, alarms: readonly number[]): string {
  return formatRate(alarms.filter((alarm) => alarm <= day).length, alarms.length);
}

function falseAlarms(): string {
  const rows = MARKETS.map(([label, market], stream) => {
    const records = recordsOf(market, 0, stream);
    const confirmed = records.map((returns) => firstAlarm(returns, 'lower', 0));
    const broken = records.map((returns) => firstAlarm(returns, 'upper', 0));
    const either = confirmed.map((day, record) => Math.min(day, broken[record]));
    return [label, ...[confirmed, broken, either].map((alarms) => rateBy(DAYS, alarms))];
  });
  return markdownTable(['Returns', 'Confirmed', 'Broken', 'Either'], rows);
}

function power(): string {
  const cases = [
    ['Confirmed, at a true Sharpe ratio of 1', 1, 'lower', 0],
    ['Confirmed, at 2', 2, 'lower', 0],
    ['Confirmed, at 3', 3, 'lower', 0],
    ['Broken, at 0 where 2 is expected', 0, 'upper', 2],
    ['Broken, at 2 where 2 is expected (false)', 2, 'upper', 2],
  ] as const;
  const rows = cases.map(([label, sharpe, side, against], stream) => {
    const alarms = recordsOf(gaussian, sharpe, 100 + stream).map((returns) =>
      firstAlarm(returns, side, against),
    );
    return [label, ...[1, 2, 5].map((years) => rateBy(years * TRADING_DAYS, alarms))];
  });
  return markdownTable(['Normal returns', 'Within 1 year', '2 years', '5 years'], rows);
}

export const study: Study = {
  id: 'monitor',
  title: 'Unseen dates',
  run: () =>
    [
      `How often \`monitor\` ever raises a false alarm when asked daily for five years, over ${formatCount(RECORDS)} records whose true and ` +
        'expected Sharpe ratios are zero. The target is at most 6% in the first five rows.',
      falseAlarms(),
      'How soon it decides:',
      power(),
    ].join('\n\n'),
};
