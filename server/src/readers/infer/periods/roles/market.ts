import { groupBy } from '../../../../base/collections';
import { matcherOf } from '../../../support/patterns';
import { CURVES, SHAPES } from '../../../thresholds/series';
import { nameOf } from '../../../words';
import { isTicker, tickerIn } from '../../../words/spellings';
import { named, tagged } from '../../field';
import { benchmarksAmong, benchmarkSign, namesAsset, subjectOf } from '../../names';
import type { Survey } from '../../survey';
import { isTimed, neverTrails } from '../arithmetic';
import { commonSize, holding, inForm, type Series, type SeriesList, setAside } from '../series';

/** What belongs to the market, and not to a strategy. A held asset's curve shows on the second look. */
export const MARKET_RULES = [prices, namedBenchmarks, moves, comparisons, moves, indicators];

/** KO beside KO_ret, or gold beside its return, where no other column could be a strategy's return. */
function quotedAssets(open: SeriesList, walks: SeriesList): SeriesList {
  const hasOwn = open.some((one) => one.isOwn);
  const isAsset = ({ name }: Series) =>
    namesAsset(name) || name.is('commodity') || (hasOwn && isTicker(name.text));
  const assets = walks.filter((one) => one.links.length > 0 && isAsset(one));
  const isTheirs = ({ links }: Series) => links.some(({ curve }) => assets.includes(curve));
  const size = commonSize(inForm(open, 'changes').filter(isTheirs));
  const rest = inForm(open, 'changes').filter((one) => one.isOnScale(size) && !isTheirs(one));
  return rest.every((one) => one.isOwn || one.name.is('commodity', 'returns')) ? assets : [];
}

/** Open, high, low and close under any names: two that cross, between a highest and a lowest. */
function barsAmong(walks: SeriesList): SeriesList {
  const bars = walks.slice(0, 4);
  const counts = bars.map((one) => bars.filter((other) => neverTrails(one, other, 0)).length);
  const isBar = counts.toSorted().join() === '1,2,2,4';
  // Curves part over time, and the prices of one bar never do.
  const staysNear = ({ profile }: Series) =>
    Math.abs(profile.mean - bars[0].profile.mean) < SHAPES.firstSteps * profile.step;
  return isBar && bars.every((one) => !one.isFew && staysNear(one)) ? bars : [];
}

/** Portfolios named Low and High are no prices, and nor is open_range among curves like it. */
function prices(open: SeriesList) {
  const quoted = inForm(open, 'levels').filter(holding('price'));
  const walks = inForm(open, 'levels').filter(({ measure }) => !measure);
  const isSure = ({ name }: Series) =>
    !name.is('tier') && (name.endsWith('price') || tickerIn(name.text));
  const standsApart = (one: Series) =>
    one.isWalk && !one.name.has('own', 'style') && !one.startsLike(walks);
  const found = quoted.some(isSure) ? quoted : quoted.filter(standsApart);
  for (const field of [...found, ...quotedAssets(open, walks), ...barsAmong(walks)])
    if (!field.isStrategy) setAside([field], 'it is a price', 'price');
}

function namedBenchmarks(open: SeriesList, _: SeriesList, { options }: Survey) {
  const isSet = matcherOf(options.benchmarks ?? []);
  const listed = open.filter(({ title }) => isSet(title));
  setAside(listed, 'the settings name it as a benchmark', 'benchmark');
  const series = open.filter(({ form }) => form);
  for (const alike of groupBy(series, ({ form }) => form).values()) {
    const company = alike.every(({ name }) => benchmarkSign(name)) ? series : alike;
    const reasonOf = benchmarksAmong(company.map(({ title }) => nameOf(title)));
    for (const field of alike) {
      const reason = !field.name.has('relative') && reasonOf(nameOf(field.title));
      // A price is never zero, and a holding is.
      const isHeld = namesAsset(field.name) && field.form === 'levels' && field.profile.min === 0;
      if (isHeld) setAside([field], 'it is a position');
      if (reason) setAside([field], reason, 'benchmark');
    }
  }
}

/** What a strategy holds or is set against: XLK_ret beside w_XLK, "Returns" beside "Strategy Returns". */
function comparisons(open: SeriesList, aside: SeriesList) {
  const changes = inForm(open, 'changes');
  const hasOwn = changes.some(({ name }) => name.has('own') && !name.has('relative'));
  const stakes = aside.filter(tagged('weight', 'position', 'signal'));
  const weighted = new Set(stakes.flatMap(({ name }) => tickerIn(name.text) ?? []));
  const held = changes.filter(({ name, isPrincipal }) => {
    if (name.has('own', 'net', 'gross', 'pnl')) return false;
    if (weighted.has(subjectOf(name).toUpperCase())) return true;
    return hasOwn && (namesAsset(name) || (isPrincipal && stakes.length > 0));
  });
  const reason = 'it is the return of an asset that the strategy holds';
  if (held.length < changes.length) setAside(held, reason, 'benchmark');
  const bare = open.filter(named('returns', 'cumulative', 'log', 'frequency'));
  const factors = open.filter(({ name }) => name.is('marketFactor') || name.is('publishedFactor'));
  for (const { form, title } of open.filter((one) => one.isPrincipal && one.name.has('own'))) {
    setAside(inForm(bare, form), `${title} is the strategy's, so this is a benchmark`, 'benchmark');
    if (factors.some(tagged('marketFactor'))) setAside(factors, 'it is a published factor');
  }
}

/** The return of a price, and the curve of that return, are the market's and not the strategy's. */
function moves(open: SeriesList) {
  const isMarket = ({ aside }: Series) => aside?.role === 'price' || aside?.role === 'benchmark';
  const links = open.flatMap((field) => (field.name.has('own') ? [] : field.links));
  const moved = links.filter(({ curve }) => isMarket(curve));
  for (const { changes, curve, isAhead } of moved) {
    if (isAhead) setAside([changes], `it is the next return of ${curve.title}`);
    setAside([changes], `it is the return of ${curve.title}, and so a benchmark`, 'benchmark');
  }
  for (const { changes, curve } of links) {
    const isMoved = isMarket(changes) || moved.some((link) => link.changes === changes);
    if (isMoved && !curve.holds('equity') && !curve.name.has('own'))
      setAside([curve], `it is the curve of ${changes.title}, and so a benchmark`, 'benchmark');
  }
}

/** Beside a price, a column is an indicator of that price until something shows it to be a result. */
function indicators(open: SeriesList, aside: SeriesList, { options, fileName }: Survey) {
  const quoted = aside.filter((field) => field.aside!.role === 'price');
  if (quoted.length === 0 || options.kind) return;
  const isTraded = fileName.has('own', 'style') || aside.some(named('position', 'qualifier'));
  const profits = inForm(open, 'changes').filter((one) => one.holds('pnl') && !one.isPrincipal);
  const markets = inForm(aside, 'changes').filter((one) => one.aside!.role === 'benchmark');
  const isResult = (field: Series) => {
    const { name, form, start, links } = field;
    if (name.has('own') || field.holds('pnl', 'profit', 'equity')) return true;
    if (form === 'levels') {
      // A ratio of prices starts near 1 too, and a moving average may start near 100.
      const isSum = start >= CURVES.leastCapital;
      const isCurve = field.isWalk && (isSum || isTraded || quoted.length === 1);
      const isFunded = isSum && field.startsRound && field.steps().roughness >= SHAPES.smooth;
      const hasCapital = field.hasCapital && (isCurve || isFunded);
      return (hasCapital || name.is('balance', 'filler')) && !field.startsLike(quoted);
    }
    if (links.some(({ curve }) => curve !== field && curve.holds('equity', 'balance'))) return true;
    if (field.isLikeReturns && markets.some((market) => isTimed(field, market))) return true;
    if (!field.holds('returns')) return field.isLikeReturns && field.isOnScale(commonSize(profits));
    return name.has('net', 'style') || (isTraded && !/\d/.test(name.text));
  };
  const found = open.filter((field) => field.form && !isResult(field));
  setAside(found, `nothing shows it to be more than an indicator of ${quoted[0].title}`);
}
