import { SHAPES } from '../../../thresholds/series';
import { tagged } from '../../field';
import { FORM, stemOf } from '../../names';
import type { Survey } from '../../survey';
import { differByCosts, isSumOf, MOST_COMPARED, neverTrails } from '../arithmetic';
import { inForm, type Series, type SeriesList, setAside } from '../series';

// The same strategy again, in another form or in part.

/** A return over the last five days, on every day, counts each day five times. So does a curve's moving average. */
export function overlapping(open: SeriesList, aside: SeriesList, { options }: Survey) {
  const returns = [...open, ...aside].filter(
    (one) => one.holds('returns') && one.shape === 'returns',
  );
  const overlaps = ({ profile }: Series) =>
    profile.count >= SHAPES.shortSeries && profile.roughness < SHAPES.rough;
  if (!options.kind && returns.some((field) => field.isLikeReturns))
    setAside(returns.filter(overlaps), 'it holds returns over several periods, which overlap');
  const curves = inForm(open, 'levels').slice(0, MOST_COMPARED);
  const averages = curves.filter(
    (one) => !one.isFew && one.steps().roughness < SHAPES.smooth && one.isLikeCurve,
  );
  if (averages[0] && curves.some((one) => one.isWalk)) setAside(averages, 'it is smoothed');
}

/** A running total of returns that are there too says nothing new. */
export function restated(open: SeriesList, _: SeriesList, { options }: Survey) {
  for (const { changes, curve } of options.kind ? [] : open.flatMap(({ links }) => links)) {
    const isRunning =
      curve.form === 'totals' || (curve.name.has('cumulative') && !curve.holds('equity'));
    if (isRunning && !changes.aside)
      setAside([curve], `it is the running total of ${changes.title}`);
  }
}

export function relative(open: SeriesList, aside: SeriesList) {
  const absolute = open.filter(({ name, form }) => form && !name.has('relative'));
  if (absolute.length === 0 || !open.some(tagged('relative'))) return;
  const subjectOf = ({ name }: Series) =>
    name.without('relative', 'benchmark', 'marketIndex', ...FORM).join(' ');
  const subjects = new Set(absolute.map(subjectOf));
  const hasBase =
    aside.some((field) => ['benchmark', 'risk-free'].includes(field.aside!.role)) ||
    absolute.some(({ name }) => stemOf(name) === '');
  const found = open.filter(tagged('relative')).filter((field) => {
    if (field.isStrategy || field.name.has('style')) return subjects.has(subjectOf(field));
    return hasBase || field.name.is('relative', 'net', 'pct', 'percent', 'returns');
  });
  setAside(found, 'it is the difference between two series');
}

export function beforeCosts(open: SeriesList, aside: SeriesList) {
  const grade = ({ name }: Series) =>
    (name.has('gross') ? -1 : 0) + Number(name.has('net') || name.is('cost', 'own', ...FORM));
  const series = open.filter(({ form }) => form);
  const costs = aside.filter(tagged('cost')).slice(0, MOST_COMPARED);
  if (costs.length === 0 && !series.some(grade)) return;
  const keyOf = (field: Series) => `${field.form} ${field.measure} ${stemOf(field.name)}`;
  const netOf = new Map(
    series.toSorted((a, b) => grade(a) - grade(b)).map((one) => [keyOf(one), one]),
  );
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
export function parts(open: SeriesList, aside: SeriesList) {
  // Beside cash and their total, "equity" is the shares that are held.
  const accounts = inForm(open, 'levels').filter((field) => field.isPrincipal);
  const cash = aside.find(({ name }) => name.is('cash'));
  for (const total of cash && accounts.length === 2 ? accounts : []) {
    const held = accounts.filter((other) => other !== total);
    if (!total.aside && isSumOf(total, [...held, cash!]))
      setAside(held, `it is a part of ${total.title}`);
  }
  const isWhole = (field: Series) => field.isPrincipal || field.name.is('bothSides', ...FORM);
  // Under any other name, a sum stands after its parts.
  const last = open.length <= MOST_COMPARED ? open.slice(-1) : [];
  for (const total of new Set([...open.filter(isWhole).slice(0, MOST_COMPARED), ...last])) {
    const rest = open.filter((field) => field !== total && !isWhole(field));
    const sides = rest.filter(({ name }) => name.has('part') && !stemOf(name).includes(' '));
    const others = rest.filter(({ form, shape }) => form === total.form || shape === 'constant');
    const alike = others.filter(({ measure }) => measure === total.measure);
    const groups = [others, alike, [...new Set([...others, ...sides])]];
    const summed = groups.find(
      (group) => group.length > 1 && !total.aside && isSumOf(total, group),
    );
    const found = summed ?? (total.isPrincipal ? inForm(sides, total.form) : []);
    setAside(found, `it is a part of ${total.title}`);
  }
}
