import { differences } from '../../build/convert';
import { isWhole, profileOf } from '../../support/profile';
import { CURVES, LAYOUT, SHAPES, VOLATILITY } from '../../thresholds/series';
import { type Name, nameOf } from '../../words';
import { isTicker } from '../../words/spellings';
import { type Field, tagged } from '../field';
import { areNumbered, namesAsset, RESULTS } from '../names';
import { con, pro } from '../score';
import { mostly } from '../tally';
import { yieldsSharpe } from './arithmetic';
import { namesStrategy, type Plan } from './plan';
import { commonSize, type Form, holding, inForm, type Series, volatilityOf } from './series';

const WEEKS = 52;
const BYPRODUCTS = ['weight', 'position', 'signal', 'forecast', 'drawdown', 'statistic'] as const;

const namesSkill = (name: Name) => name.endsWith('skill');
const isCount = ({ values }: Series) => isWhole(values);

/** Whether numbers of each form behave as a strategy's would. Null where they say nothing either way. */
const BEHAVIOURS: Record<Form, (plan: Plan) => boolean | null> = {
  levels({ live, names, dates, offer, result, isNamed, areRebased, ...plan }) {
    const isBacked = isNamed || plan.hasCompanions;
    const areCurves = mostly(live, (field) => field.isLikeCurve);
    const areWalks = mostly(live, (field) => field.isWalk);
    if (result) return areCurves || (isBacked ? null : false);
    if (offer.isMarket) return dates !== null && areWalks;
    // Counts and parameters are whole, as no curve is but one in a currency without cents.
    const areCounts = mostly(
      live,
      (one) => isCount(one) && !(areRebased && one.size > CURVES.centless),
    );
    const root = Math.sqrt(plan.frequency.periodsPerYear ?? 1);
    const isWild = (one: Series) => one.steps(SHAPES.shortSeries).sd * root > VOLATILITY.absurd;
    if (areCounts || mostly(live, isWild)) return false;
    if (!areWalks) return isNamed && areRebased && areCurves;
    if (mostly(live, (field) => field.isFew) && !isNamed) return null;
    const isCredible = areRebased ? names.length > 1 || isBacked : dates !== null && isBacked;
    return isCredible || plan.skipsWeekends || mostly(names, namesAsset) || null;
  },
  totals({ live, result, isNamed, skipsWeekends, names }) {
    const hasRoughSteps = ({ values }: Series) => {
      const { min, roughness } = profileOf(differences(values));
      return min < 0 && roughness > SHAPES.rough;
    };
    if (!mostly(live, hasRoughSteps)) return false;
    const areSmall = mostly(live, ({ profile }) => profile.step < SHAPES.surelyFraction);
    return Boolean(result) || isNamed || (skipsWeekends && names.length > 1 && areSmall) || null;
  },
  changes({ live, names, dates, fields, frequency, result, isNamed, skipsWeekends }) {
    const neverLose = live.length > 1 && mostly(live, (one) => one.profile.min >= 0 && !one.isFew);
    if (!mostly(live, (field) => field.isLikeReturns)) return result && !neverLose ? null : false;
    const areFew = mostly(live, (field) => field.isFew);
    if (result || (isNamed && (dates || !areFew))) return true;
    if (areFew && (!dates || fields.length > live.length + 1)) return null;
    const volatility = volatilityOf(commonSize(live), frequency.periodsPerYear);
    if (volatility < VOLATILITY.doubtful) return volatility > VOLATILITY.least;
    if (volatility >= 100 * VOLATILITY.doubtful || live.some(isCount)) return null;
    // Much else in life is of the size of percent returns, so the calendar must be a market's too.
    const isSlow = (frequency.periodsPerYear ?? Infinity) <= WEEKS;
    return (
      skipsWeekends || (isSlow && (names.length > 1 || names[0].has('pct', 'percent'))) || null
    );
  },
};

/** Returns beside an account may be an asset's, or before costs. The account is what was earned. */
function hasAccount({ all, live, offer, result }: Plan): boolean {
  const returns = inForm(all, 'changes').filter(holding('returns'));
  const isOneRun = [...live, ...returns].some((one) => one.isPrincipal);
  if (!result || (returns.length > offer.fields.length && !isOneRun)) return false;
  return live.some((one) => one.holds('equity', 'balance') && one.isLikeCurve);
}

/** Without dates, only a table of nothing else shows that unnamed columns are series. */
function holdsNothingElse({ dates, fields, offer, live, names, areRebased }: Plan): boolean {
  if (dates || names.length < 2 || fields.length > offer.fields.length + 1) return false;
  const areLabels =
    areNumbered(names) || names.every(({ text }) => text.length === 1 || isTicker(text));
  const areDaily =
    commonSize(live) < SHAPES.largestDaily && live[0]?.profile.count >= SHAPES.shortSeries;
  return areRebased || (areLabels && areDaily && !names[0].has('coordinate'));
}

/** What speaks for reading the columns on offer as series. */
export function groundsFor(plan: Plan) {
  const { dates, frequency, offer, live, result } = plan;
  const shareCapital =
    live.length > 1 &&
    live.every((field) => field.startsRound && field.startsLike(live)) &&
    mostly(live, (field) => !field.isFew && field.isWalk);
  const [link] = offer.fields.flatMap(({ links }) => links);
  const ofLink = result && !offer.isMarket ? 'arithmetic' : 'hint';
  const reported = plan.all.find(({ name, aside }) => aside && name.has('sharpe'));
  const isBorneOut = reported && offer.fields.some((one) => yieldsSharpe(one, reported, frequency));
  const keepsCalendar = dates && !frequency.isIrregular;
  return [
    pro('hint', keepsCalendar, `its dates keep a calendar, one row a ${frequency.unit}`),
    pro('sign', result, '{} is named as a result'),
    pro(result ? 'hint' : 'sign', plan.isNamed, 'the file or its series are named like a backtest'),
    pro('sign', hasAccount(plan), 'an account shows what was earned'),
    pro('structure', shareCapital, 'its curves start from one round capital'),
    pro('hint', holdsNothingElse(plan), 'it holds nothing but series of one sort'),
    pro(ofLink, link?.changes, `{} rebuilds ${link?.curve.title}`),
    pro('arithmetic', isBorneOut && reported, 'the returns give the last figure in {}'),
  ];
}

/** Temperatures, sales and the like. A factor named sales_growth among other factors says nothing. */
function foreignField({ key, fields, dates, offer, result }: Plan): Field | undefined {
  const isForeign = ({ name }: Field) =>
    name.has('foreign') && (name.has('epoch') || !name.has('own', ...RESULTS));
  const native = offer.fields.filter((field) => !isForeign(field));
  const size = 2 * native.length >= offer.fields.length ? commonSize(native) : NaN;
  const excused = new Set(offer.fields.map((field) => field.isOnScale(size) && field.column));
  const foreign = [...key, ...fields].filter((one) => isForeign(one) && !excused.has(one.column));
  const isOurs = result?.name.has('own') || (result?.isLikeReturns && !isCount(result));
  const areMany = foreign.length >= LAYOUT.foreignColumns * (key.length + fields.length);
  return areMany && !(isOurs && (dates || result?.isWalk)) ? foreign[0] : undefined;
}

/**
 * Whether columns that are no named result are lost among others. Much wanders like a curve, so one
 * with no name or capital of its own needs the table to itself.
 */
function areStray({ all, live, names, dates, fields, offer, ...plan }: Plan, isMarket: boolean) {
  if (plan.result || offer.isMarket) return false;
  const loose = all.filter((one) => !one.measure && !one.aside && one.shape !== 'constant');
  if (loose.length > LAYOUT.unexplained * offer.fields.length) return true;
  const isNamed = live.some(({ measure, name }) => measure ?? name.has('cumulative'));
  if (isMarket || isNamed || plan.areRebased) return false;
  const isExpected = ({ aside, name }: Series) =>
    aside && (aside.role !== 'auxiliary' || name.isOnly('drawdown', 'rowLabel'));
  const others = fields.length - offer.fields.length - all.filter(isExpected).length;
  const areChanges = (live[0]?.form ?? 'changes') === 'changes';
  if (areChanges) return !plan.hasCompanions && others > LAYOUT.unexplained * offer.fields.length;
  return others > (dates && !plan.key[0] && areNumbered(names) ? offer.fields.length : 0);
}

/** A list of trades has a profit, and often a balance that it rebuilds. A bar opens and closes too. */
function isOfTrade({ name }: Field): boolean {
  if (name.has('ofTrade') || (name.is('entry') && name.has('tradersWord'))) return true;
  const isOfBar = name.is('price') || name.has('closing');
  return name.has('entry', 'exit') && name.has('time', 'price') && !isOfBar;
}

/** portfolio_weights.csv and ic_monthly.csv, but not returns_by_signal.csv. */
function isByproduct({ survey: { fileName }, live, names }: Plan): boolean {
  const last = nameOf(fileName.without('frequency').join(' '));
  if (!last.endsWith(...BYPRODUCTS) || fileName.has('style', ...RESULTS)) return false;
  return !live.some((one) => one.isOwn) && !mostly(names, namesStrategy);
}

/** ret_21d, on every day, counts each day 21 times. */
function overlaps({ name, form, profile }: Series): boolean {
  const isNamed = name.has('returns') && name.has('horizon') && !name.has('cumulative');
  return isNamed && form !== 'levels' && profile.roughness < SHAPES.rough;
}

/** What shows the columns to be something else, unless the settings say what they are. */
export function doubtsOn(plan: Plan, isMarket: boolean) {
  const { dates, fields, key, offer, live, names, isNamed } = plan;
  const form = live[0]?.form ?? offer.form;
  const behaves = live.length > 0 ? BEHAVIOURS[form](plan) : null;
  const like = form === 'changes' ? 'like returns' : 'like a curve of returns';
  const isFraction = (field: Series) => field.isLikeReturns && field.size < SHAPES.largestFraction;
  const ofForeign = mostly(live, isFraction) ? 'sign' : 'arithmetic';
  const isScore = ({ profile: { mean, sd } }: Series) =>
    Math.abs(mean) + Math.abs(sd - 1) < SHAPES.standardised;
  const isSerial = ({ name }: Field) =>
    name.endsWith('identifier') && !name.has('seriesKey', 'attempt');
  const arePaths =
    plan.survey.fileName.has('resampled') || (!dates && !isNamed && key.some(isSerial));
  const keepsCalendar = dates && !plan.frequency.isIrregular && plan.displaced === 0;
  const detail = !keepsCalendar && fields.find(isOfTrade);
  return [
    pro('sign', behaves, `the values behave ${like}`),
    con('sign', behaves === false, `the values do not behave ${like}`),
    con('structure', areStray(plan, isMarket), 'its other columns show no backtest'),
    con(ofForeign, foreignField(plan), '{} belongs to another field than trading'),
    // A balance sheet and a mortgage have equity too.
    con('arithmetic', !isNamed && fields.find(tagged('accounts')), '{} belongs to bookkeeping'),
    con('structure', isByproduct(plan), 'the file is named after a by-product of a backtest'),
    con('arithmetic', mostly(live, isScore), 'the values are standardised, as scores are'),
    con('arithmetic', arePaths && areNumbered(names), 'its numbered series are simulated'),
    con('arithmetic', detail, '{} belongs to a trade, and the rows keep no calendar'),
    con('structure', !plan.result && mostly(names, namesSkill), 'its columns score forecasts'),
    con('structure', mostly(live, overlaps), 'its returns span several rows, and overlap'),
    con('structure', plan.sharesDates, 'many rows share their date'),
  ];
}
