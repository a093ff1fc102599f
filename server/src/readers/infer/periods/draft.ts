import type { Kind, OtherColumn, Reading } from '../../backtest';
import { type Draft, type DraftColumn, finishBacktest } from '../../build/finish';
import { frequencyOf } from '../../build/frequency';
import { asking, emptyBacktest } from '../../build/question';
import { Mark } from '../../decode/table';
import { profileOf } from '../../support/profile';
import { ARITHMETIC } from '../../thresholds/series';
import { nameOf } from '../../words';
import { badCell, decimalDoubts, doubt, mixedCurrencies } from '../faults';
import { listFields, tagged } from '../field';
import { benchmarksAmong } from '../names';
import { SHAPE_REASONS } from '../shape';
import { breaksOf } from './breaks';
import type { Frame } from './frame';
import { namingOf } from './naming';
import type { Plan } from './plan';
import { commonSize, type Series, type SeriesList } from './series';
import { kindsFor, unitsOf } from './units';

const MARKET_NOTE = 'These look like market data. To have them judged as trials, set "strategies".';
const SHARED_DATES =
  'Many rows share their date, and no column says which series each belongs to. Add the name of the strategy, or the time of day.';

/** Completes "left out because …" for a column that could have been chosen. */
function reasonFor(field: Series, { offer, survey }: Plan, known?: string): string {
  if (survey.options.strategies) return 'it is not among the "strategies" of the settings';
  if (offer.fields.includes(field)) return 'it is summed with the other symbols of the book';
  const maker = field.links.find(({ changes }) => offer.fields.includes(changes))?.changes;
  if (maker) return `${maker.title} rebuilds it, and is used`;
  const isOutranked = known ?? field.measure ?? (field.form && field.form !== offer.form);
  return isOutranked ? `the result is in ${listFields(offer.fields)}` : SHAPE_REASONS[field.shape];
}

/** Reports the cells of one series that could not be read, or that differ from the rest in unit. */
function reportCells({ problems, groups }: Frame, field: Series, part: number, name: string) {
  const { marks, numbers } = field.column;
  if (!marks) return;
  const odd = field.hasPercentSigns
    ? `lacks the percent sign that most of ${name} has`
    : `has a percent sign, which most of ${name} lacks`;
  groups[part].rows.forEach((row, place) => {
    const report = (fault: string) => problems.add('bad-cell', () => badCell(field, row, fault));
    // A first return from a value of zero is infinite, and only means that nothing came before.
    const isInfinite =
      marks[row] === Mark.Infinite && place > profileOf(field.parts[part]).firstRow;
    if (isInfinite || marks[row] === Mark.Text)
      report(`is ${isInfinite ? 'infinite' : 'not a number'}, so it is left out of ${name}.`);
    else if (numbers[row] && (marks[row] === Mark.Percent) !== field.hasPercentSigns)
      report(`${odd}. It was read as ${numbers[row]}.`);
  });
}

/** A column about a hundred times the size of the returns may be one more strategy, in percent. */
function mixedUnits({ offer, survey }: Plan, unchosen: SeriesList) {
  if (survey.options.strategies || offer.form !== 'changes') return [];
  const size = offer.fields.some(({ measure }) => measure) ? NaN : commonSize(offer.fields);
  return unchosen.flatMap((field) => {
    const isHundredfold = Math.round(Math.log10(field.size / size)) === 2;
    if (field.aside || field.measure || !field.isLikeReturns || !isHundredfold) return [];
    const message = `${field.title} is about ${Math.round(field.size / size)} times the size of the other returns, and was left out. It may be a strategy in percent: list the trials in "strategies".`;
    return doubt(message, field.range());
  });
}

/** A rate is in the unit of the returns beside it. A long table repeats it for every series. */
function ratesIn({ parts, name, hasPercentSigns }: Series, kind: Kind): Float64Array {
  const scale = !hasPercentSigns && (kind === 'percent' || name.has('percent')) ? 100 : 1;
  const rateAt = (row: number) => parts.find((part) => !Number.isNaN(part[row]))?.[row] ?? NaN;
  return parts[0].map((_, row) => rateAt(row) / scale);
}

/** The profits of several symbols are those of one book, unless "strategies" names them as trials. */
function bookOf({ offer: { fields, form }, key, survey }: Plan, kind: Kind): DraftColumn | null {
  const isBook =
    kind === 'pnl' && form === 'changes' && key.length === 1 && key.every(tagged('assetKey'));
  if (!isBook || fields.length > 1 || survey.options.strategies) return null;
  const add = (sum: number, value: number) => (Number.isNaN(value) ? sum : (sum || 0) + value);
  const values = fields[0].parts.reduce((sums, part) => sums.map((sum, i) => add(sum, part[i])));
  return { name: fields[0].title, range: fields[0].range(), values };
}

/** What stops a table of series from being read at all. */
function obstacleTo({ offer, survey, dates, key, problems, sharesDates }: Plan): Reading | null {
  if (sharesDates && dates!.length > ARITHMETIC.fewestRows) {
    const { range } = problems.list().find(({ code }) => code === 'duplicate-dates')!;
    return { status: 'failed', reason: SHARED_DATES, range };
  }
  const mixed = key.length === 0 && offer.fields.map((one) => mixedCurrencies(one)).find(Boolean);
  const message = `${mixed} Convert them to one currency.`;
  return mixed ? asking(survey.table.format, { message, settings: [] }) : null;
}

export function buildSeries(plan: Plan, isMarket: boolean, known?: string): Reading {
  const obstacle = obstacleTo(plan);
  if (obstacle) return obstacle;
  const { all, offer, groups, notes, problems } = plan;
  const { table, options } = plan.survey;
  // Only "strategies" can put returns and curves side by side, and each is then read as it is.
  const isTypical = ({ form = offer.form }: Series) =>
    !options.strategies || options.kind || form === offer.form;
  const units = unitsOf(plan, offer.form, offer.fields.filter(isTypical), options.kind);
  const { placeOf, leftOut, layout } = namingOf(plan, offer.fields, units.kind);
  const chosen = new Set(offer.fields);
  const unchosen = all.filter((field) => !chosen.has(field));
  const companions = unchosen.filter(tagged('flow', 'segment'));
  const labels = groups.map(({ label }) => nameOf(label));
  const labelReasons = labels.map(benchmarksAmong(labels));

  const columnsOf = (field: Series): DraftColumn[] => {
    const benchmark = chosen.has(field) ? undefined : field.aside!.reason;
    const isAlike = benchmark
      ? field.form === offer.form && field.form !== 'totals'
      : isTypical(field);
    const { kind, prepare } = (isAlike ? units : unitsOf(plan, field.form!, [field])).of(field);
    const isCurve = kind === 'equity' && !prepare && field.shape !== 'constant';
    const isBad = (row: number) => field.column.marks?.[row] || table.raggedRows.has(row);
    return groups.map((group, part) => {
      const place = placeOf(field, group);
      const breaks = isCurve ? breaksOf(field, companions, part) : null;
      if (breaks) notes.add(breaks.note);
      reportCells(plan, field, part, place.name);
      return {
        ...place,
        values: prepare?.(field.parts[part]) ?? field.parts[part],
        kind,
        benchmark: benchmark ?? labelReasons[part],
        adjust: breaks?.adjust,
        rangeAt: (i) => (group.rows[i] < 0 ? undefined : field.range(group.rows[i])),
        isReported: (i) => Boolean(isBad(group.rows[i]) || breaks?.restarts.has(i)),
      };
    });
  };
  const book = bookOf(plan, units.kind);
  const isRead = (one: Series) =>
    (chosen.has(one) && !book) || (one.aside?.role === 'benchmark' && one.form);
  const columns = all
    .filter(isRead)
    .flatMap(columnsOf)
    .concat(book ?? []);
  const numeric = all.flatMap((field): OtherColumn | OtherColumn[] => {
    if (isRead(field)) return [];
    const { role, reason = reasonFor(field, plan, known) } = field.aside ?? {};
    if (role === 'risk-free')
      return { ...leftOut(field, reason, ratesIn(field, units.kind)), role };
    return groups.map((group, part) => leftOut(field, reason, field.parts[part], group));
  });
  const wordy = plan.fields.flatMap((field) => {
    if (field.isText) return leftOut(field, 'it holds text', null);
    return field.isNumeric || !field.title ? [] : leftOut(field, 'it is empty', null);
  });
  const [message, ...kinds] = units.doubt ?? [];
  const settings = kinds.map((kind) => ({ kind }));
  problems.addAll([...decimalDoubts(offer.fields), ...mixedUnits(plan, unchosen)]);
  if (message) problems.addAll([doubt(message, offer.fields[0].range(), settings)]);
  const draft: Draft = {
    format: table.format,
    purpose: isMarket ? 'market' : 'backtest',
    kind: units.kind,
    kinds: [...new Set([units.kind, ...kindsFor(offer.fields)])],
    assumption: units.assumption,
    dates: plan.dates,
    columns,
    others: [...numeric, ...wordy],
    notes: [...notes, units.note, isMarket && MARKET_NOTE].flatMap((note) => note || []),
    problems: problems.list(),
    layout,
  };
  return finishBacktest(draft, options);
}

/** A dated table of rates or signals has no trials, but analyses of other files can use its columns. */
export function buildInputs(frame: Frame, all: SeriesList): Reading | null {
  const { survey, dates, key, notes, problems } = frame;
  const isRate = ({ aside }: Series) => aside?.role === 'risk-free';
  const hasInputs = all.some(isRate) || all.some(tagged('signal', 'forecast'));
  if (!dates || key.length > 0 || !hasInputs) return null;
  const { leftOut } = namingOf(frame, [], 'returns');
  const others = all.map((field): OtherColumn => {
    const other = leftOut(field, field.aside?.reason ?? SHAPE_REASONS[field.shape], field.values);
    return isRate(field) ? { ...other, role: 'risk-free' } : other;
  });
  const { unit, periodsPerYear } = frequencyOf(dates);
  const timing = { unit, dates, periodsPerYear: survey.options.periods_per_year ?? periodsPerYear };
  const found = { ...timing, others, notes: [...notes], problems: problems.list() };
  return { status: 'read', backtest: { ...emptyBacktest(survey.table.format), ...found } };
}
