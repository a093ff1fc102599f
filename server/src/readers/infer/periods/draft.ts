import { remembered } from '../../../base/collections';
import { formatAmount } from '../../../base/format';
import type { Kind, OtherColumn, Range, Reading, TextLayout } from '../../backtest';
import { type Draft, type DraftColumn, finishBacktest, uniqueNamer } from '../../build/finish';
import { frequencyOf } from '../../build/frequency';
import { asking, emptyBacktest } from '../../build/question';
import { type Column, Mark } from '../../decode/table';
import { doubt } from '../../support/problems';
import { profileOf } from '../../support/profile';
import { ARITHMETIC } from '../../thresholds/series';
import { nameOf } from '../../words';
import { badCell, decimalDoubt, mixedCurrencies } from '../faults';
import { type Field, listFields, tagged } from '../field';
import { benchmarksAmong } from '../names';
import { SHAPE_REASONS } from '../shape';
import { present } from '../tally';
import { MOST_COMPARED } from './arithmetic';
import { breaksOf, mayBreakCurves, recurringLeapOf } from './breaks';
import { type Frame, type Group, KEY_SEPARATOR as separator, keyPrefix } from './frame';
import type { Plan } from './plan';
import { commonSize, type Series, type SeriesList } from './series';
import { kindsFor, unitsOf } from './units';

const MARKET_NOTE = 'These look like market data. To have them judged as trials, set "strategies".';
const SHARED_DATES =
  'Many rows share their date, and no column says which series each belongs to. Add the name of the strategy, or the time of day.';

/** Unique names for the columns. The `sole` column of series, if it has none, is named for its `kind`. */
function namingOf({ survey: { table }, fields, key }: Frame, sole?: Column, kind?: Kind) {
  const unique = uniqueNamer();
  const fallback = (column: Column) =>
    column !== sole ? `column ${column.index + 1}` : kind === 'percent' ? 'returns' : kind!;
  const nameFor = (column: Column) => unique(column.name || fallback(column));
  const names = new Map(fields.map(({ column }) => [column, nameFor(column)]));
  const labelRanges = new Map<Group, Range>();
  const firstRowOf = ({ rows }: Group) => rows.filter((row) => row >= 0).sort()[0];
  const isLong = key.length > 0;
  /** Of a column, or of one series in it. The series of a long table's only column go by their labels. */
  const placeOf = (field: Field, group?: Group) => {
    const name = names.get(field.column)!;
    if (!group || !isLong) return { name, range: field.range() };
    const range = remembered(labelRanges, group, () => key.at(-1)!.range(firstRowOf(group)));
    return { name: field.column === sole ? group.label : name + separator + group.label, range };
  };
  const leftOut = (field: Field, reason: string, values: Float64Array | null, group?: Group) =>
    ({ ...placeOf(field, group), role: 'auxiliary', reason, values }) as const;
  if (table.delimiter === null) return { placeOf, leftOut, layout: null };
  const labels = { fields: key.map(({ column }) => column.index), prefixes: key.map(keyPrefix) };
  const layout: TextLayout = {
    delimiter: table.delimiter,
    firstLine: (isLong ? table.cellRange(0, 0) : table.headerRange(0)).start.line,
    lastLine: table.cellRange(table.rowCount - 1, 0).end.line,
    fields: table.columns.map((one) =>
      isLong && one.type !== 'number' ? null : (names.get(one) ?? null),
    ),
    ...(isLong && { key: { ...labels, separator, qualified: !sole } }),
  };
  return { placeOf, leftOut, layout };
}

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
  const odd = field.hasPercentSigns
    ? `lacks the percent sign that most of ${name} has`
    : `has a percent sign, which most of ${name} lacks`;
  for (const [place, row] of marks ? groups[part].rows.entries() : []) {
    const report = (fault: string) => problems.add('bad-cell', () => badCell(field, row, fault));
    // A first return from a value of zero is infinite, and only means that nothing came before.
    const isInfinite =
      marks![row] === Mark.Infinite && place > profileOf(field.parts[part]).firstRow;
    if (isInfinite || marks![row] === Mark.Text)
      report(`is ${isInfinite ? 'infinite' : 'not a number'}, so it is left out of ${name}.`);
    else if (numbers[row] && (marks![row] === Mark.Percent) !== field.hasPercentSigns)
      report(`${odd}. It was read as ${numbers[row]}.`);
  }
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

function depositDoubt(curve: Series) {
  const leap = recurringLeapOf(curve);
  if (!leap) return undefined;
  const message = `${curve.title} keeps jumping by about ${formatAmount(leap, true)}. If those are deposits, they count as profit here: save them in a column named "deposit". If not, set "kind" to "equity".`;
  return doubt(message, curve.range(), { kind: 'equity' });
}

/** The values of a long table's series on each date as one, by `join`. Gaps are passed over. */
function joined({ parts }: Series, join: (soFar: number, value: number) => number): Float64Array {
  const add = (a: number, b: number) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : join(a, b));
  return parts.reduce((all, part) => all.map((soFar, row) => add(soFar, part[row])));
}

export function buildSeries(plan: Plan, isMarket: boolean, known?: string): Reading {
  const { all, offer, dates, key, groups, notes, problems } = plan;
  const { table, options } = plan.survey;
  if (plan.sharesDates && dates!.length > ARITHMETIC.fewestRows) {
    const { range } = problems.list().find(({ code }) => code === 'duplicate-dates')!;
    return { status: 'failed', reason: SHARED_DATES, range };
  }
  const mixed = key.length === 0 && offer.fields.map((one) => mixedCurrencies(one)).find(Boolean);
  if (mixed) return asking(table.format, `${mixed} Convert them to one currency.`);

  // Only "strategies" can put returns and curves side by side, and each is then read as it is.
  const isTypical = ({ form = offer.form }: Series) =>
    !options.strategies || options.kind || form === offer.form;
  const units = unitsOf(plan, offer.form, offer.fields.filter(isTypical), options.kind);
  const sole = offer.fields.length === 1 ? offer.fields[0] : undefined;
  const { placeOf, leftOut, layout } = namingOf(plan, sole?.column, units.kind);
  const chosen = new Set(offer.fields);
  const unchosen = all.filter((field) => !chosen.has(field));
  const companions = unchosen.filter(mayBreakCurves).slice(0, MOST_COMPARED);
  const labels = groups.map(({ label }) => nameOf(label));
  const labelReasons = labels.map(benchmarksAmong(labels));

  const columnsOf = (field: Series): DraftColumn[] => {
    const benchmark = chosen.has(field) ? undefined : field.aside!.reason;
    const isAlike = benchmark
      ? field.form === offer.form && field.form !== 'totals'
      : isTypical(field);
    const { kind, prepare } = (isAlike ? units : unitsOf(plan, field.form!, [field])).of(field);
    const isCurve =
      kind === 'equity' && !prepare && field.form && !(isMarket || field.holds('price'));
    const isBad = (row: number) => field.column.marks?.[row] || table.raggedRows.has(row);
    return groups.map((group, part) => {
      const place = placeOf(field, group);
      const breaks = isCurve ? breaksOf(field, companions, part) : null;
      if (breaks) notes.add(breaks.note);
      else if (isCurve && field === sole && !key[0] && !options.kind)
        problems.addAll([depositDoubt(field)]);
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
  // The profits of several symbols are those of one book, unless "strategies" names them as trials.
  const isOfSymbols = key.length === 1 && key[0].name.has('assetKey') && !options.strategies;
  const book = isOfSymbols && units.kind === 'pnl' && offer.form === 'changes' && sole;
  const isRead = (one: Series) =>
    (chosen.has(one) && !book) || (one.aside?.role === 'benchmark' && one.form);
  const columns = all.filter(isRead).flatMap(columnsOf);
  if (book) columns.push({ ...placeOf(book), values: joined(book, (a, b) => a + b) });

  const others = all.flatMap((field): OtherColumn[] => {
    if (isRead(field)) return [];
    const { role, reason = reasonFor(field, plan, known) } = field.aside ?? {};
    if (role !== 'risk-free')
      return groups.map((one, i) => leftOut(field, reason, field.parts[i], one));
    // A rate is in the unit of the returns beside it. A long table repeats it for every series.
    const isPercent = units.kind === 'percent' || field.name.has('percent');
    const scale = isPercent && !field.hasPercentSigns ? 100 : 1;
    const rates = joined(field, (first) => first).map((rate) => rate / scale);
    return [{ ...leftOut(field, reason, rates), role }];
  });
  for (const field of plan.fields.filter((one) => one.isText || (one.title && !one.isNumeric)))
    others.push(leftOut(field, field.isText ? 'it holds text' : 'it is empty', null));
  const [message, ...kinds] = units.doubt ?? [];
  const unsure =
    message && doubt(message, offer.fields[0].range(), ...kinds.map((kind) => ({ kind })));
  problems.addAll(present([decimalDoubt(offer.fields), ...mixedUnits(plan, unchosen), unsure]));
  const draft: Omit<Draft, 'dates' | 'columns'> = {
    format: table.format,
    purpose: isMarket ? 'market' : 'backtest',
    kind: units.kind,
    kinds: [...new Set([units.kind, ...kindsFor(offer.fields)])],
    assumption: units.assumption,
    notes: present([...notes, units.note, isMarket && MARKET_NOTE]),
    problems: problems.list(),
  };
  return finishBacktest({ ...draft, dates, columns, others, layout }, options);
}

/** A dated table of rates or signals has no trials, but analyses of other files can use its columns. */
export function buildInputs(frame: Frame, all: SeriesList): Reading | null {
  const { survey, dates, key, notes, problems } = frame;
  const isRate = ({ aside }: Series) => aside?.role === 'risk-free';
  const hasInputs = all.some(isRate) || all.some(tagged('signal', 'forecast'));
  if (!dates || key.length > 0 || !hasInputs) return null;
  const { leftOut } = namingOf(frame);
  const others = all.map((field): OtherColumn => {
    const other = leftOut(field, field.aside?.reason ?? SHAPE_REASONS[field.shape], field.values);
    return isRate(field) ? { ...other, role: 'risk-free' } : other;
  });
  const { unit, periodsPerYear } = frequencyOf(dates);
  const timing = { unit, dates, periodsPerYear: survey.options.periods_per_year ?? periodsPerYear };
  const found = { ...timing, others, notes: [...notes], problems: problems.list() };
  return { status: 'read', backtest: { ...emptyBacktest(survey.table.format), ...found } };
}
