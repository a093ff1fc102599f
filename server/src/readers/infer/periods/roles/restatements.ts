import { SHAPES } from '../../../thresholds/series';
import type { Name } from '../../../words';
import { named, tagged } from '../../field';
import { FORM, subjectOf } from '../../names';
import type { Survey } from '../../survey';
import { differByCosts, isPeakOf, isSumOf, MOST_COMPARED, neverTrails } from '../arithmetic';
import { holding, inForm, type Series, type SeriesList, setAside } from '../series';

/** The same strategy again, in another form or in part. */
export const RESTATEMENT_RULES = [
  overlapping,
  peaks,
  oneSided,
  relative,
  parts,
  beforeCosts,
  restated,
];

/** A return over the last five days, on every day, counts each day five times. So does a curve's moving average. */
function overlapping(open: SeriesList, aside: SeriesList, { options }: Survey) {
  const returns = [...open, ...aside].filter(holding('returns'));
  const overlaps = ({ shape, profile }: Series) =>
    shape === 'returns' && profile.count >= SHAPES.shortSeries && profile.roughness < SHAPES.rough;
  if (!options.kind && returns.some((field) => field.isLikeReturns))
    setAside(returns.filter(overlaps), 'it holds returns over several periods, which overlap');
  const curves = inForm(open, 'levels').slice(0, MOST_COMPARED);
  const isSmooth = (one: Series) =>
    !one.isFew && one.steps().roughness < SHAPES.smooth && one.isLikeCurve;
  if (curves.some((one) => one.isWalk)) setAside(curves.filter(isSmooth), 'it is smoothed');
}

/** The highest that a curve has been never falls, and would pass any test. */
function peaks(open: SeriesList) {
  const curves = open.filter(({ form }) => form === 'levels' || form === 'totals');
  for (const curve of curves.length <= MOST_COMPARED ? curves : []) {
    const found = curves.filter((one) => isPeakOf(one, curve));
    setAside(found, `it is the running peak of ${curve.title}`);
  }
}

/** Beside a result that gains and loses, what does only one is a part of it, an expectation or a rate. */
function oneSided(open: SeriesList) {
  const results = open.filter((one) => one.holds('returns', 'pnl') && one.isLikeReturns);
  const rest = results[0] ? inForm(open, 'changes').filter(({ shape }) => shape !== 'gross') : [];
  const onlyGains = ({ profile, isFew, name }: Series) =>
    profile.min >= 0 &&
    (name.has('profit') ? results.some(holding('pnl')) : profile.min > 0 && !isFew);
  setAside(rest.filter(onlyGains), 'it never loses');
  setAside(
    rest.filter((one) => one.profile.max < 0 && !one.isFew),
    'it never gains',
  );
}

/** A running total of returns that are there too says nothing new. */
function restated(open: SeriesList, _: SeriesList, { options }: Survey) {
  for (const { changes, curve } of options.kind ? [] : open.flatMap(({ links }) => links)) {
    const isSum =
      curve.form === 'totals' || (curve.name.has('cumulative') && !curve.holds('equity'));
    if (isSum && !changes.aside) setAside([curve], `it is the running total of ${changes.title}`);
  }
}

function relative(open: SeriesList, aside: SeriesList) {
  const absolute = open.filter(({ name, form }) => form && !name.has('relative'));
  if (absolute.length === 0 || !open.some(tagged('relative'))) return;
  const baseOf = (name: Name) =>
    name.without('relative', 'benchmark', 'marketIndex', ...FORM).join();
  const bases = new Set(absolute.map(({ name }) => baseOf(name)));
  const hasBase =
    aside.some((field) => ['benchmark', 'risk-free'].includes(field.aside!.role)) ||
    absolute.some(({ name }) => subjectOf(name) === '');
  const found = open.filter(tagged('relative')).filter(({ name, isStrategy }) => {
    if (isStrategy || name.has('style')) return bases.has(baseOf(name));
    return hasBase || name.is('relative', 'net', 'pct', 'percent', 'returns');
  });
  setAside(found, 'it is the difference between two series');
}

function beforeCosts(open: SeriesList, aside: SeriesList) {
  const grade = ({ name }: Series) =>
    (name.has('gross') ? -1 : 0) + Number(name.has('net') || name.is('cost', 'own', ...FORM));
  const series = open.filter(({ form }) => form);
  const costs = aside.filter(tagged('cost')).slice(0, MOST_COMPARED);
  if (costs.length === 0 && !series.some(grade)) return;
  const keyOf = (field: Series) => `${field.form} ${field.measure} ${subjectOf(field.name)}`;
  const netLast = series.toSorted((a, b) => grade(a) - grade(b));
  const netOf = new Map(netLast.map((one) => [keyOf(one), one]));
  const few = series.length > MOST_COMPARED ? [] : inForm(series, 'changes');
  for (const field of series) {
    const isNet = (other: Series) =>
      (grade(other) > grade(field) && neverTrails(field, other)) ||
      differByCosts(field, other, costs);
    const twin = netOf.get(keyOf(field))!;
    const others = few.includes(field) ? few.filter((other) => other !== field) : [];
    const net = grade(twin) > grade(field) ? twin : others.find(isNet);
    if (net) setAside([field], `the result after costs is in ${net.title}`);
  }
}

/** The legs or sleeves of one strategy, and the parts of its account, were not tried as its rivals. */
function parts(open: SeriesList, aside: SeriesList) {
  const cash = aside.filter(named('cash')).slice(0, 1);
  const floating = aside.filter(tagged('unrealised')).slice(0, 1);
  const isWhole = (field: Series) => field.isPrincipal || field.name.is('bothSides', ...FORM);
  // Under any other name, a sum stands after its parts.
  const last = open.length <= MOST_COMPARED ? open.slice(-1) : [];
  for (const total of new Set([...open.filter(isWhole).slice(0, MOST_COMPARED), ...last])) {
    const rest = open.filter((field) => field !== total && !isWhole(field));
    const sides = rest.filter(({ name }) => name.has('part') && !subjectOf(name).includes(' '));
    const others = rest.filter(({ form, shape }) => form === total.form || shape === 'constant');
    const alike = others.filter(({ measure }) => measure === total.measure);
    // Beside cash and their total, "equity" is the shares that are held.
    const held = inForm(open, 'levels').filter((one) => one !== total && one.isPrincipal);
    const groups = [
      [...held, ...cash],
      [...held, ...floating],
      others,
      alike,
      [...new Set([...others, ...sides])],
    ];
    const summed = groups.find((some) => some.length > 1 && !total.aside && isSumOf(total, some));
    const found = summed ?? (total.isPrincipal ? inForm(sides, total.form) : []);
    setAside(found, `it is a part of ${total.title}`);
  }
}
