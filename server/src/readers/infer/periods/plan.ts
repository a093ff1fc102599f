import { TRADING_DAYS } from '../../../base/time';
import { frequencyOf } from '../../build/frequency';
import { LAYOUT, SHAPES } from '../../thresholds/series';
import { type Name, nameOf } from '../../words';
import { isTicker } from '../../words/spellings';
import { tagged } from '../field';
import { RESULTS } from '../names';
import { mostly } from '../tally';
import type { Frame } from './frame';
import type { Offer } from './offers';
import type { Series, SeriesList } from './series';

const SAMPLED_SERIES = 60;

export const namesStrategy = (name: Name) => name.has('own', 'style', 'benchmark');
export const isSymbol = ({ text }: Name) => text.length > 1 && isTicker(text);

/** A shop's returns are counts or a rate, a heating's are a temperature, and an agent's are large. */
function isResult(field: Series, keepsDays: boolean): boolean {
  const { form, shape, size, name, links } = field;
  if (field.holds('balance') && links.some(({ changes }) => changes.holds(...RESULTS))) return true;
  if (!field.holds(...RESULTS)) return name.has('own') && (field.hasCapital || field.isLikeReturns);
  if (form === 'levels') return field.holds('equity') || field.hasCapital;
  if (form === 'totals' || field.holds('pnl')) return true;
  if (shape !== 'returns') return size < SHAPES.largestFraction || shape === 'gross';
  return keepsDays || size < SHAPES.largestPercent;
}

/** One price may lie near 100 by chance, and several near each other. */
function areRebased(live: SeriesList, names: readonly Name[]): boolean {
  if (live[0]?.form !== 'levels') return false;
  const haveCapital = live.every((field) => field.hasCapital);
  if (!mostly(names, isSymbol)) return haveCapital || live.every((field) => field.startsLike(live));
  return names.length < LAYOUT.fewestTickers ? live.every((one) => one.startsRound) : haveCapital;
}

export type Plan = ReturnType<typeof planOf>;

/** A table as it would be read if its rows were periods of the series on offer, among `all` its series. */
export function planOf(frame: Frame, all: SeriesList, offer: Offer) {
  const { key, groups, dates, survey } = frame;
  const frequency = frequencyOf(dates);
  const fields = (offer.curves ?? offer.fields).slice(0, SAMPLED_SERIES);
  const labels = groups.slice(0, SAMPLED_SERIES).map(({ label }) => label);
  const names = (key.length > 0 ? labels : fields.map(({ title }) => title)).map(nameOf);
  const titles = survey.table.preamble.map((cells) => nameOf(cells.join(' ')));
  const aside = all.filter((field) => field.aside);
  const live = fields.filter(({ shape }) => shape !== 'constant');
  const keepsDays = dates !== null && frequency.unit !== 'bar';
  return {
    ...frame,
    all,
    offer,
    frequency,
    /** The first few columns on offer that vary, or the curves that they rebuild. */
    live,
    /** Of the first few series. */
    names,
    /** A column on offer that is named as a result, and whose numbers allow that. */
    result: [...fields, ...offer.fields].find((field) => isResult(field, keepsDays)),
    /** The file, its title or its series are named like a backtest's. */
    isNamed:
      [survey.fileName, ...titles].some((name) => name.has('own', 'search', ...RESULTS)) ||
      key.some(({ name }) => namesStrategy(name)) ||
      mostly(names, namesStrategy),
    /** It has figures that only a backtest keeps. */
    hasCompanions: aside.some(tagged('drawdown', 'position', 'turnover', 'benchmark')),
    /** They are curves that start from a capital, as no prices do. */
    areRebased: areRebased(live, names),
    skipsWeekends: frequency.periodsPerYear === TRADING_DAYS && dates!.length >= SHAPES.fewValues,
    sharesDates: frame.displaced > LAYOUT.displacedRows && offer.form === 'changes',
  };
}
