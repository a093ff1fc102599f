import { InputError } from '../../base/errors';
import { counted, formatAmount, formatFixed, formatPercent } from '../../base/format';
import { momentsOf, sharpeObstacle, usableMoments } from '../../inference/errors/moments';
import type { Series } from '../../readers/backtest';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { benchmarkOf } from '../selection/benchmark';
import {
  cautionsFor,
  describeSpan,
  FEW_OBSERVATIONS,
  FIELDS,
  NAMED_IN_ADVANCE,
  perPeriod,
  TEST_FIELDS,
} from '../wording';
import { Account } from './account';
import { figuresOf, type Figures } from './figures';
import { calendarOf, curveOf, rollingOf } from './over-time';

const SHORTEST_WINDOW = 12;
const DRAWDOWN_RANGE =
  'The range of the worst drawdown in another record as long. Null under 250 returns, or after a total loss.';

/** A year, or a quarter of the record where a year is unknown or too long. Null in a short record. */
function defaultWindow(observations: number, periodsPerYear: number | null): number | null {
  const year = Math.round(periodsPerYear ?? Infinity);
  const length = Math.max(FEW_OBSERVATIONS, 2 * year <= observations ? year : observations >> 2);
  return 2 * length <= observations ? length : null;
}

/** The benchmark while the strategy ran, or why it cannot be shown. */
function alongside(account: Account, benchmark: Series | null): Account | string | null {
  if (benchmark === null || benchmark.values === account.returns) return null;
  const { name } = benchmark;
  if (account.inMoney)
    return `${name} is not shown: profit needs a "capital" before it compares with returns.`;
  const [first, last] = [account.rows[0], account.rows.at(-1)!];
  // Across a gap in an equity curve the strategy goes on earning, so the benchmark does too.
  const isRunning = (row: number) =>
    account.data.kind === 'equity'
      ? row >= first && row <= last
      : !Number.isNaN(account.returns[row]);
  const values = benchmark.values.map((value, row) => (isRunning(row) ? value : NaN));
  const obstacle = sharpeObstacle(momentsOf(values));
  return obstacle === null
    ? new Account({ name, values }, account.data)
    : `${name} is not shown: on the strategy's rows it ${obstacle}.`;
}

function cautionsOf(account: Account, benchmark: Account | null): string[] {
  const { name, rows, ruin, gaps, periods, data } = account;
  const missing = benchmark ? rows.filter((row) => Number.isNaN(benchmark.gains[row])).length : 0;
  return [
    ruin !== null &&
      `${name} loses everything ${data.dates ? `on ${account.dateOf(ruin)}` : `in period ${ruin + 1}`}. If its numbers are not decimal returns, load it with another kind.`,
    gaps > 0 &&
      `${name} has no value on ${counted(gaps, 'row')} of its record, so a drawdown there is not seen.`,
    missing > 0 &&
      `${benchmark!.name} has no value on ${counted(missing, 'row')} that ${name} has.`,
    periods < 0.95 * (data.periodsPerYear ?? 0) &&
      'The record is shorter than a year, so its annual figures are extrapolated.',
  ].filter((caution) => caution !== false);
}

function describe(
  account: Account,
  own: Figures,
  benchmark: Figures | null,
  level: number,
): string {
  const { data, inMoney, periods } = account;
  const amount = (value: number) => formatAmount(value, inMoney);
  const per = data.periodsPerYear === null ? 'a period' : 'a year';
  const interval =
    own.return_lower === null
      ? ''
      : ` (${formatPercent(level)} interval ${amount(own.return_lower)} to ${amount(own.return_upper)})`;
  return (
    `${own.name} ${inMoney ? 'made' : 'returned'} ${amount(own.annual_return)} ${per} over ${describeSpan(periods, data.periodsPerYear)}${interval}, ` +
    `with a Sharpe ratio of ${formatFixed(own.sharpe)}${perPeriod(data)} and a worst drawdown of ${amount(own.max_drawdown)}.` +
    (benchmark ? ` ${benchmark.name} returned ${amount(benchmark.annual_return)} ${per}.` : '')
  );
}

export const tearSheet = defineAnalysis({
  name: 'tear_sheet',
  topic: 'single',
  question: 'What did it earn, and how rough was the ride?',
  documentation:
    'Gives the return, volatility, drawdown and rolling Sharpe ratio that a report shows. ' +
    'Returns compound, after any risk-free rate, and profits add up. The figures do not ' +
    'allow for selection.',
  example: 'show tear_sheet(load("results/assets.csv")["carry"]).max_drawdown',
  parameters: {
    data: {
      type: 'series',
      positional: true,
      namedInAdvance: true,
      doc: 'One strategy.',
    },
    benchmark: {
      type: 'series',
      optional: true,
      doc: "Returns to show beside it. By default the file's own benchmark.",
    },
    window: {
      type: 'integer',
      optional: true,
      atLeast: SHORTEST_WINDOW,
      doc:
        'Periods in each rolling Sharpe ratio. By default a year, or a quarter of a record under ' +
        `two years, and at least ${FEW_OBSERVATIONS}.`,
    },
    level: LEVEL,
  },
  returns: 'result',
  fields: {
    name: FIELDS.name,
    total_return: 'The compound return, or the profit.',
    annual_return: 'The compound return, or the profit, in a year.',
    return_lower: 'The two-sided interval of the annual return. Null after a total loss.',
    return_upper: 'The two-sided interval of the annual return. Null after a total loss.',
    volatility: 'The annual standard deviation.',
    volatility_lower:
      "The volatility's two-sided interval. Null under 1,000 returns or four years.",
    volatility_upper:
      "The volatility's two-sided interval. Null under 1,000 returns or four years.",
    sharpe: FIELDS.sharpe,
    lower: TEST_FIELDS.lower,
    upper: TEST_FIELDS.upper,
    max_drawdown: 'The largest fall from a peak.',
    drawdown_lower: DRAWDOWN_RANGE,
    drawdown_upper: DRAWDOWN_RANGE,
    peak: 'The date of this point in the worst drawdown, or null.',
    trough: 'The date of this point in the worst drawdown, or null.',
    recovery: 'The date of this point in the worst drawdown, or null.',
    recovered: 'Whether the peak was regained.',
    best_period: 'The highest return of one period.',
    worst_period: 'The lowest return of one period.',
    winning_share: 'The share of periods that gained, ignoring flat ones.',
    observations: FIELDS.observations,
    benchmark: 'The same figures for the benchmark while the strategy ran, or null.',
    years: 'For each `year`: its `return`, and that of the `benchmark`.',
    months: 'The same by `year` and `month`. Empty for quarterly and annual data.',
    curve:
      'Points to plot: `date`, `observations`, `return`, `drawdown`, `benchmark` and `benchmark_drawdown`.',
    window: "The rolling window's length, or null if the record is too short.",
    rolling:
      'For each window: its last `date`, `observations` so far, `sharpe`, `lower` and `upper`.',
    in_money: 'Whether figures are sums of money, not fractions.',
    level: FIELDS.level,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data, level, ...args }) {
    if (args.benchmark?.kind === 'pnl')
      throw new InputError('A benchmark must be returns or prices, not profit.', 'benchmark');
    const [series] = data.series;
    const { count } = usableMoments(series.values, series.name);
    const window = args.window ?? defaultWindow(count, data.periodsPerYear);
    if (window !== null && window > count) {
      throw new InputError(
        `The window is longer than the ${counted(count, 'return')} of ${series.name}.`,
        'window',
      );
    }
    const account = new Account(series, data);
    const found = alongside(account, benchmarkOf(data, args.benchmark));
    const benchmark = found instanceof Account ? found : null;
    const [own, theirs] = [figuresOf(account, level), benchmark && figuresOf(benchmark, level)];
    return {
      conclusion: describe(account, own, theirs, level),
      ...own,
      benchmark: theirs,
      ...calendarOf(account, benchmark),
      curve: curveOf(account, benchmark),
      window,
      rolling: window === null ? [] : rollingOf(account, window, level),
      in_money: account.inMoney,
      level,
      periods_per_year: data.periodsPerYear,
      method:
        'Robust errors for the return and the Sharpe ratio, batch means for volatility, and a block bootstrap for drawdown',
      assumptions: [
        account.inMoney
          ? 'The size of the positions does not grow with the profits.'
          : 'Each return is on the whole account, and is reinvested.',
        'Returns are stationary. Long spells of calm or storm make the interval for volatility too narrow.',
        NAMED_IN_ADVANCE,
      ],
      cautions: [
        ...cautionsOf(account, benchmark),
        ...(typeof found === 'string' ? [found] : []),
        ...cautionsFor(data, count),
      ],
    };
  },
});

export type TearSheet = Awaited<ReturnType<typeof tearSheet.run>>;
