import { groupBy } from '../../../base/collections';
import type { Kind, ReadOptions } from '../../backtest';
import { preferring } from '../../support/arrays';
import { matcherOf } from '../../support/patterns';
import { isWhole } from '../../support/profile';
import { SHAPES } from '../../thresholds/series';
import { isTicker } from '../../words/spellings';
import { tagged } from '../field';
import { areNumbered, subjectOf } from '../names';
import { breaksOf, mayBreakCurves } from './breaks';
import { companionOf } from './roles/companions';
import { commonSize, type Form, holding, inForm, type Series, type SeriesList } from './series';

/** Columns that could be the table's series, all of one form. */
export interface Offer {
  readonly form: Form;
  readonly fields: SeriesList;
  /** They are prices or returns of assets, and not the work of a strategy. */
  readonly isMarket?: boolean;
  /** The curves that these returns rebuild, which show what the table is. */
  readonly curves?: SeriesList;
}

const [isReturns, isMoney] = [holding('returns'), holding('pnl', 'profit')];

/** Fractions outrank money, simple returns their logarithms, and the table's own result the rest. */
function changesAmong(all: SeriesList, hasCompanions: boolean): SeriesList {
  const simple = all.filter((field) => isReturns(field) && !field.name.has('log'));
  const shares = new Set(
    all.filter((one) => isMoney(one) && one.saysPercent).map(({ name }) => subjectOf(name)),
  );
  const fractions = simple.filter((one) => !one.saysPercent);
  const fractionsOf = groupBy(fractions, ({ name }) => subjectOf(name));
  const restatesFraction = ({ name, size }: Series) =>
    fractionsOf.get(subjectOf(name))?.some((other) => other.isOnScale(size / 100));
  const fields = all.filter((field) => {
    const { name } = field;
    if (isMoney(field)) return field.saysPercent || !shares.has(subjectOf(name));
    if (isReturns(field) && field.saysPercent && restatesFraction(field)) return false;
    const isLog = isReturns(field) && name.has('log');
    return !(isLog && simple.some((other) => !name.has('own') || other.name.has('own')));
  });
  const inMoney = !fields.some(isReturns) && commonSize(fields) > SHAPES.surelyFraction;
  const isNamed = inMoney ? isMoney : isReturns;
  const named = fields.filter(isNamed);
  const size = commonSize(preferring(fields, isNamed));
  const hasPrincipal = named.some((field) => field.isPrincipal);
  // In the record of one run, with its companions, a loose column is one more of those.
  const isOneRun = hasPrincipal && (inMoney || hasCompanions);
  return fields.filter((field) => {
    const { name, shape } = field;
    if (isNamed(field) || shape === 'gross') return true;
    if ((hasPrincipal && isMoney(field)) || (isOneRun && !name.has('own', 'style'))) return false;
    if (inMoney && named.length > 0) return shape === 'returns' && field.isOnScale(size);
    if (field.size < SHAPES.largestFraction || name.has('percent', 'basisPoints')) return true;
    return !isMoney(field) && field.size < SHAPES.anotherUnit * size;
  });
}

/** The curves that are named as equity, with those of the rest that are their like. */
function curvesAmong(fields: SeriesList): SeriesList {
  const accounts = fields.filter((field) => field.holds('equity') || field.name.has('cumulative'));
  const equity = preferring(accounts, (one) => !(one.isPrincipal && one.name.has('barRange')));
  const named = equity.length > 0 ? equity : fields.filter(holding('balance'));
  if (named.length === 0) return fields;
  const isNamed = new Set([...named, ...accounts]);
  const rest = fields.filter((field) => !isNamed.has(field));
  const alike = rest.filter((field) => field.startsLike(named));
  // Beside "trend" and "carry", "value" is one strategy of several, wherever each starts.
  const isRival = (field: Series) => !field.measure && !isTicker(field.title) && field.isWalk;
  const rivals = rest.some(tagged('own', 'style')) ? rest.filter(isRival) : [];
  // An account's balance is the same strategy as its equity, unless there are other strategies too.
  const hasPeers = rivals.length > 0 || !alike.every(holding('balance'));
  const chosen = new Set(hasPeers ? [...named, ...rivals, ...alike] : named);
  return fields.filter((field) => chosen.has(field));
}

/** The pick of one form, and any of their sweep that have another shape, being ruined or idle. */
function offerOf(form: Form, open: SeriesList, pick: (some: SeriesList) => SeriesList): Offer {
  const fields = pick(inForm(open, form));
  if (fields.length === 0) return { form, fields };
  const chosen = new Set(fields);
  const belongs = (field: Series) => {
    const { shape, size, profile, values, measure } = field;
    if (measure !== fields[0].measure || companionOf(field) || field.form === form) return false;
    // Of thousands of short series, one drifts by chance.
    const isStray = form === 'changes' && profile.count < SHAPES.shortSeries && profile.min < 0;
    if (isStray && areNumbered([field.name, fields[0].name]))
      return field.isOnScale(fields[0].size);
    if (form === 'changes') return shape === 'constant' && size < SHAPES.largestFraction;
    if (fields.length === 1 && shape !== 'constant') return false;
    if (form === 'levels')
      return field.startsLike(fields) && (shape === 'constant' || !isWhole(values));
    const startsAtZero = Math.abs(values[profile.firstRow]) <= SHAPES.firstSteps * profile.step;
    return startsAtZero && (shape === 'constant' || profile.roughness < SHAPES.rough);
  };
  return { form, fields: open.filter((field) => chosen.has(field) || belongs(field)) };
}

/** The returns that rebuild the curves, where all are there: they have the first period too. */
function returnsBehind(offer: Offer, all: SeriesList): Offer {
  const makers = offer.fields.map(({ links }) => {
    const usable = links.filter(({ as, changes }) => as !== 'differences' && !changes.aside);
    usable.sort((a, b) => a.error - b.error);
    return preferring(usable, ({ as }) => as === 'returns').at(0)?.changes;
  });
  if (makers.includes(undefined)) return offer;
  // The changes of a curve with deposits in it count them as profit.
  const companions = all.filter((one) => !offer.fields.includes(one) && mayBreakCurves(one));
  if (offer.fields.some((curve) => breaksOf(curve, companions, 0)?.hasFlows)) return offer;
  const fields = all.filter((field) => makers.includes(field));
  return { form: 'changes', fields, curves: offer.fields };
}

/** With `kind` set, shapes no longer decide. Features are loaded as "returns", whatever their size. */
function changesOfKind(kind: Kind, changes: SeriesList, open: SeriesList): Offer {
  const isStated = (one: Series) =>
    kind === 'log' ? one.name.has('log') : kind === 'pnl' && isMoney(one);
  const [found, size] = [new Set(changes), commonSize(changes)];
  const isLoose = (one: Series) => !one.measure && !['counter', 'constant'].includes(one.shape);
  const isLikely = (one: Series) =>
    found.has(one) || (isLoose(one) && (kind === 'returns' || one.isOnScale(size)));
  const likely = open.filter(
    open.some(isStated) ? isStated : (one) => !found.size || isLikely(one),
  );
  const fields = preferring(likely, ({ name }) => !name.has('cumulative'));
  return { form: fields.every(tagged('cumulative')) ? 'totals' : 'changes', fields };
}

/** What is left when no column is a strategy's: the returns of assets, or else their best prices. */
function marketOffer(all: SeriesList): Offer {
  const returns = inForm(all, 'changes').filter(({ aside }) => aside?.role === 'benchmark');
  if (returns.length > 0) return { form: 'changes', fields: returns, isMarket: true };
  const prices = all.filter(({ aside }) => aside?.role === 'price');
  const fields = preferring(preferring(prices, tagged('closing')), tagged('adjusted'));
  return { form: 'levels', fields, isMarket: true };
}

/** The best that each form has to offer, for the evidence to decide among. A setting leaves one. */
export function offersOf(all: SeriesList, options: ReadOptions, known?: string): Offer[] {
  const { kind, strategies } = options;
  // `strategies`, or a tool's format, names the trials whatever they look like.
  const isNamed = matcherOf(strategies ?? (known && !kind ? [known] : []));
  const named = all.filter(({ title }) => isNamed(title));
  if (named.length > 0) {
    const seen = named.find(({ form }) => form)?.form;
    const isCurve = kind ? kind === 'equity' : named[0].shape === 'amounts';
    const isKept = seen && (!kind || (isCurve && seen === 'totals'));
    return [{ form: isKept ? seen : isCurve ? 'levels' : 'changes', fields: named }];
  }
  const open = all.filter(({ aside }) => !aside);
  const namesTotal = ({ measure, name }: Series) => measure !== undefined || name.has('cumulative');
  const changes = offerOf('changes', open, (some) => changesAmong(some, all.some(companionOf)));
  const levels = offerOf('levels', open, curvesAmong);
  const totals = offerOf('totals', open, (some) => preferring(some, namesTotal));
  const market = marketOffer(all);
  const isFilled = ({ fields }: Offer) => fields.length > 0;
  const any = open.length > 0 ? open : all;
  if (kind && kind !== 'equity') return [changesOfKind(kind, changes.fields, any)];
  const curves = [levels, totals, market].filter(({ form }) => form !== 'changes');
  if (kind) return [curves.find(isFilled) ?? { form: 'levels', fields: any }];

  const offers = [changes, returnsBehind(levels, all), totals].filter(isFilled);
  if (offers.length > 0) return offers;
  const isFlat = all.every(({ shape }) => shape === 'constant');
  const idle = open.filter((field) => field.shape === 'constant' && (isFlat || field.isPrincipal));
  const form = idle.some(({ size }) => size > SHAPES.largestFraction) ? 'levels' : 'changes';
  return [market, { form, fields: idle } as const].filter(isFilled).slice(0, 1);
}
