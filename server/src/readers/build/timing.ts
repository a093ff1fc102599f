import { formatCount, formatFixed, formatPercent, listNames } from '../../base/format';
import { FILE_START } from '../backtest';
import { doubt, type Problems } from '../support/problems';
import { profileOf } from '../support/profile';
import { CALENDAR } from '../thresholds/calendar';
import { LAYOUT } from '../thresholds/series';
import { type Frequency, frequencyOf } from './frequency';
import type { GappedSeries } from './gaps';

export interface Timing extends Pick<Frequency, 'unit' | 'periodsPerYear'> {
  /** Series on a slower calendar than the rest, with the reason to leave each out. */
  readonly slower: ReadonlyMap<GappedSeries, string>;
  /** Every series keeps a slower calendar than the rows do, so blank rows are no gaps. */
  readonly skipsRows: boolean;
}

/** The calendar of a series that has values on few rows, if it keeps one: months among days. */
function ownCalendar(dates: Float64Array, { values }: GappedSeries): Frequency | null {
  const { count, firstRow, lastRow } = profileOf(values);
  if (count < CALENDAR.fewestOwn || 2 * count > lastRow - firstRow) return null;
  const frequency = frequencyOf(dates.filter((_, row) => !Number.isNaN(values[row])));
  return frequency.isIrregular || frequency.unit === 'bar' || frequency.idleShare
    ? null
    : frequency;
}

function reportDoubts(found: Frequency, series: readonly GappedSeries[], problems: Problems) {
  const { periodsPerYear, idleShare = 0 } = found;
  if (periodsPerYear === null) return;
  const range = series[0]?.range ?? FILE_START;
  const taken = `every row was taken as one of ${formatCount(periodsPerYear)} a year`;
  const overall = Number((periodsPerYear * (1 - idleShare)).toPrecision(3));
  const ask = (message: string, ...counts: number[]) =>
    problems.addAll([doubt(message, range, ...counts.map((n) => ({ periods_per_year: n })))]);
  if (found.doubt)
    ask(
      `${found.doubt}, and ${taken}. Keep one spacing, or set "periods_per_year".`,
      periodsPerYear,
    );
  else if (idleShare > LAYOUT.idleSpan) {
    const message =
      `Long breaks in the dates take up ${formatPercent(idleShare, 0)} of their span, and ${taken}. ` +
      `If the strategy was idle in the breaks, that overstates the Sharpe ratio ${formatFixed(1 / Math.sqrt(1 - idleShare))} times. ` +
      'Add the idle rows as zeros, or set "periods_per_year".';
    ask(message, overall, periodsPerYear);
  }
}

/** How many periods make a year. `stated` is what a setting or the format says, and null is "unknown". */
export function timingOf(
  dates: Float64Array | null,
  series: readonly GappedSeries[],
  stated: number | null | undefined,
  problems: Problems,
  notes: string[],
): Timing {
  const ofRows = frequencyOf(dates);
  const slower = new Map<GappedSeries, string>();
  if (stated !== undefined)
    return { unit: ofRows.unit, periodsPerYear: stated, slower, skipsRows: false };

  const calendars = series.map((one) => (dates && ownCalendar(dates, one)) ?? ofRows);
  const found = calendars.reduce(
    (fastest, one) => (one.periodsPerYear! > fastest.periodsPerYear! ? one : fastest),
    calendars[0] ?? ofRows,
  );
  calendars.forEach(({ unit }, i) => {
    if (unit !== found.unit)
      slower.set(series[i], `it has one value a ${unit}, not one a ${found.unit}`);
  });
  if (slower.size > 0) {
    const names = [...slower.keys()].map(({ name }) => name);
    const [[{ range }, reason]] = slower;
    const message =
      `Left out: ${listNames(names)}, since ${reason}, and Sharpe ratios on two calendars cannot be ranked. ` +
      'Count it in "trials", or judge it alone with "strategies".';
    problems.addAll([doubt(message, range, { strategies: names })]);
  }
  reportDoubts(found, series, problems);
  if (found.note) notes.push(found.note);
  const { unit, periodsPerYear } = found;
  return { unit, periodsPerYear, slower, skipsRows: unit !== ofRows.unit };
}
