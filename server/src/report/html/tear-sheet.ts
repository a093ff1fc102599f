import type { Figures } from '../../analyses/tear-sheet/figures';
import type { TearSheet } from '../../analyses/tear-sheet/tear-sheet';
import { counted, formatAmount, formatFixed, formatPercent } from '../../base/format';
import { calendarTable } from './calendar';
import { markup, type Content, type Markup } from './markup';
import { note, section, table } from './parts';
import { bandPlot } from './plots/band';
import { growthPlot, underwaterPlot } from './plots/equity';
import { key } from './plots/figure';
import { timeOf } from './plots/timeline';

type CurvePoint = TearSheet['curve'][number];

function withDetail(figure: string, detail: string | null = null): Markup {
  return markup`<b>${figure}</b>${detail !== null && markup` <small>${detail}</small>`}`;
}

function drawdownDates({ peak, trough, recovery, recovered }: Figures): string | null {
  if (trough === null) return recovered ? null : 'not regained';
  const month = (date: string) => date.slice(0, 7);
  const end = recovery === null ? 'not regained' : `regained ${month(recovery)}`;
  return `${peak === null ? 'start' : month(peak)} to ${month(trough)}, ${end}`;
}

function figureTable(sheet: TearSheet, unit: string): Markup {
  const amount = (value: number) => formatAmount(value, sheet.in_money);
  const ratio = (value: number) => formatFixed(value, sheet.periods_per_year === null ? 3 : 2);
  const range = (show: typeof amount, value: number, lower: number | null, upper: number | null) =>
    withDetail(show(value), lower === null ? null : `${show(lower)} to ${show(upper!)}`);
  const nextDrawdown = ({ drawdown_lower: least, drawdown_upper: most }: Figures) =>
    markup`<small>${least === null ? 'not known' : `${amount(-least)} to ${amount(-most!)}, in a record as long`}</small>`;
  const isAnnual = sheet.periods_per_year !== null;
  const per = isAnnual ? 'per year' : `per ${unit}`;
  const gain = sheet.in_money ? 'Profit' : 'Return';
  const rows: [string, (of: Figures) => Markup][] = [
    [`${gain} ${per}`, (of) => range(amount, of.annual_return, of.return_lower, of.return_upper)],
    [
      `Volatility ${per}`,
      (of) => range(amount, of.volatility, of.volatility_lower, of.volatility_upper),
    ],
    [
      isAnnual ? 'Sharpe ratio' : `Sharpe ratio ${per}`,
      (of) => range(ratio, of.sharpe, of.lower, of.upper),
    ],
    ['Worst drawdown', (of) => withDetail(amount(-of.max_drawdown), drawdownDates(of))],
    ['Drawdown to expect', nextDrawdown],
    [`Total ${gain.toLowerCase()}`, (of) => withDetail(amount(of.total_return))],
    [`Best ${unit}`, (of) => withDetail(amount(of.best_period))],
    [`Worst ${unit}`, (of) => withDetail(amount(of.worst_period))],
    [
      `Winning ${unit}s`,
      (of) => withDetail(formatPercent(of.winning_share, 0), 'flat ones left out'),
    ],
  ];
  const columns: Figures[] = sheet.benchmark ? [sheet, sheet.benchmark] : [sheet];
  return table(
    'Performance',
    ['', ...columns.map(({ name }) => name)],
    rows.map(([title, cellOf]) => [title, ...columns.map(cellOf)]),
  );
}

function curvePlots({ name, curve, benchmark, in_money }: TearSheet, unit: string): Content {
  const pointsOf = (value: (point: CurvePoint) => number) =>
    curve.map((point) => ({ x: timeOf(point), y: value(point) }));
  const curvesOf = (own: (point: CurvePoint) => number, theirs: typeof own) => ({
    picked: pointsOf(own),
    benchmark: benchmark ? pointsOf(theirs) : [],
    inMoney: in_money,
    unit,
  });
  const growth = curvesOf(
    (point) => point.return,
    (point) => point.benchmark!,
  );
  const falls = curvesOf(
    (point) => -point.drawdown,
    (point) => -point.benchmark_drawdown!,
  );
  return [
    growthPlot(growth, benchmark && [key('pick', name), key('benchmark', benchmark.name)]),
    underwaterPlot(falls, 'Drawdown: how far it stood below its last peak.'),
  ];
}

/** `unit` is what one observation is, and `remarks` qualify the figures. */
export function tearSheetSections(
  sheet: TearSheet,
  unit: string,
  remarks: readonly string[] = [],
): Content {
  const level = formatPercent(sheet.level);
  const calendar = calendarTable(sheet);
  const rolling = bandPlot(sheet.rolling, {
    caption: [
      `Over the last ${counted(sheet.window ?? 0, unit)}, with its ${level} interval. Swings no wider than the band are to be expected of a steady strategy.`,
      key('luck', `whole record: ${formatFixed(sheet.sharpe)}`),
    ],
    unit,
    line: sheet.sharpe,
  });
  return [
    section(
      'Performance',
      note([`Ranges are ${level} intervals.`, ...remarks].join(' ')),
      markup`<div class="sheet">${figureTable(sheet, unit)}</div>`,
      curvePlots(sheet, unit),
    ),
    calendar && section(sheet.months.length > 0 ? 'By month and year' : 'By year', calendar),
    rolling && section('Rolling Sharpe ratio', rolling),
  ];
}
