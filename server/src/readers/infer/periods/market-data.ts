import { CURVES, LAYOUT } from '../../thresholds/series';
import type { Name } from '../../words';
import { isListing, isTicker } from '../../words/spellings';
import { named } from '../field';
import { areNumbered, benchmarkSign, namesAsset, RESULTS } from '../names';
import { mostly } from '../tally';
import { isSymbol, namesStrategy, type Plan } from './plan';

const namesMarket = (name: Name) => namesAsset(name) || benchmarkSign(name) !== null;

const isOfAsset = ({ names, survey: { fileName } }: Plan) =>
  names.length === 1 && !fileName.has('own') && namesMarket(fileName);

/** Curves with no capital, and none of a backtest's figures beside them. */
const areBare = ({ live, areRebased, hasCompanions }: Plan) =>
  live[0]?.form === 'levels' && !areRebased && !hasCompanions;

/** Factors and funds' prices, whose columns may be named as a strategy's are. */
function isPublished(plan: Plan): boolean {
  const { names, result, survey, live } = plan;
  if (!result && names.some((name) => name.is('marketFactor'))) return true;
  const isListed = (isOfAsset(plan) && !plan.areRebased) || survey.tagged('fundListing').length > 0;
  return isListed && !plan.hasCompanions && live.every(named('fundPrice'));
}

/** Prices by their own names, which a report may keep under its name. */
function isQuoted(plan: Plan): boolean {
  const { names, survey } = plan;
  if ((isOfAsset(plan) || survey.fileName.endsWith('price')) && !mostly(names, namesStrategy))
    return true;
  const areSymbols = names.length >= LAYOUT.fewestTickers && names.every(isSymbol);
  const areListed = names.every(({ text }) => isListing(text));
  return areBare(plan) && (areListed || (areSymbols && !survey.fileName.has(...RESULTS)));
}

function namesAssets(names: readonly Name[]): boolean {
  const known = names.filter(namesMarket);
  if (known.length === names.length) return true;
  if (!mostly(names, (name) => known.includes(name) || isTicker(name.text))) return false;
  const areMethods = names.some((name) => name.has('method', 'initials'));
  return known.some(namesAsset) || (names.length >= LAYOUT.universe && !areMethods);
}

function looksLikeMarket(plan: Plan): boolean {
  const { names, result, live, isNamed } = plan;
  const areFeatures = !result && !isNamed && plan.key.some(({ name }) => name.has('assetKey'));
  if (plan.dates && (areFeatures || namesAssets(names))) return true;
  if (!areBare(plan) || live.includes(result!)) return false;
  // Curves of one backtest, cut to a later window, have not drifted as far apart as prices lie.
  const starts = live.map(({ start }) => start);
  const startNear = starts.length > 2 && Math.max(...starts) < CURVES.drift * Math.min(...starts);
  return mostly(names, isSymbol) || !(isNamed || areNumbered(names) || startNear);
}

/**
 * Prices, the returns of assets and published factors are nobody's backtest. A column named as
 * the author's own outweighs all but the surest signs, and a file named so outweighs the weakest.
 */
export function isMarketData(plan: Plan): boolean {
  if (isPublished(plan)) return true;
  if ([...plan.live, ...plan.offer.fields].some((field) => field.isOwn)) return false;
  const isResultFile = plan.survey.fileName.has('own', 'search', 'pnl', 'equity');
  return isQuoted(plan) || (!isResultFile && looksLikeMarket(plan));
}
