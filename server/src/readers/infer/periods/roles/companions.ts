import { SHAPES } from '../../../thresholds/series';
import type { Tag } from '../../../words';
import { tagged } from '../../field';
import { benchmarkSign, FORM, RESULTS } from '../../names';
import type { Survey } from '../../survey';
import { commonSize, holding, inForm, type Series, type SeriesList, setAside } from '../series';

/** What a backtest keeps beside its result. */
export const COMPANION_RULES = [rates, rowLabels, forecasts, companions];

const COMPANIONS = {
  drawdown: 'a drawdown',
  peak: 'a running peak',
  previous: 'an earlier value',
  volume: 'a volume',
  turnover: 'turnover',
  flow: 'a cash flow',
  cash: 'cash',
  cost: 'a cost',
  position: 'a position',
  weight: 'a weight',
  dividend: 'a cash flow',
  count: 'a count',
  statistic: 'a statistic',
  signal: 'a signal',
  gauge: 'a gauge of the market',
} satisfies Partial<Record<Tag, string>>;

const COMPANION_TAGS = Object.keys(COMPANIONS) as (keyof typeof COMPANIONS)[];

export function companionOf({ name }: Series) {
  if (!name.has(...COMPANION_TAGS)) return undefined;
  // In nav_after_costs the costs are no column of their own.
  const tags = name.tags.filter((all) => !all.includes('net') && !all.includes('gross')).flat();
  return COMPANION_TAGS.find((tag) => tags.includes(tag));
}

/** A rate of interest barely moves and is hardly ever negative, unlike a random forest named rf. */
function rates(open: SeriesList, _: SeriesList, { options }: Survey) {
  const isRate = (field: Series) => {
    const { name, shape, profile } = field;
    if (!name.has('riskFree') || name.has('marketIndex')) return false;
    if (field.form === 'levels') return !(field.hasCapital && field.isWalk);
    return shape !== 'returns' || profile.roughness < SHAPES.smooth || profile.mean > profile.sd;
  };
  const found = open.filter((field) => isRate(field) || field.title === options.risk_free);
  setAside(found, 'it is a risk-free rate, subtracted only if "risk_free" names it', 'risk-free');
}

function rowLabels(open: SeriesList) {
  const isLabel = ({ name, title, column, shape, profile }: Series) => {
    const isNamed = name.words.length > 0 && name.isOnly('rowLabel', 'step', 'time');
    const isWhole = shape !== 'returns' && [profile.min, profile.max].every(Number.isInteger);
    return isWhole && (title ? isNamed : column.index === 0);
  };
  if (open.length > 1) setAside(open.filter(isLabel), 'it labels the rows');
}

/** What a model expected, what came next and what is still open were not earned. */
function forecasts(open: SeriesList) {
  const unearned = open.filter(({ name }) => !name.has('own', 'pnl', 'equity'));
  const found = unearned.filter(tagged('forecast'));
  const isAim = ({ name }: Series) =>
    name.has('outcome') &&
    (found.length > 0 || name.isOnlyNumbersAnd('outcome', 'returns', 'log', 'time', 'horizon'));
  setAside(open.filter(tagged('unrealised')), 'it is the profit of open positions alone');
  setAside(found, 'it is a forecast');
  setAside(unearned.filter(isAim), 'it is what a forecast aims at');
}

/** low_vol and equal_weight are strategies if they behave like the columns that surely are. */
function companions(open: SeriesList) {
  const plain = open.filter((field) => !companionOf(field));
  if (plain.length === open.length) return;
  const [changes, curves] = [inForm(plain, 'changes'), inForm(plain, 'levels')];
  const [size, principals] = [commonSize(changes), plain.filter((field) => field.isPrincipal)];
  const forms = new Set(open.flatMap(({ form }) => form ?? []));
  const isAccount = holding('equity', 'balance');
  const isTrial = (field: Series, tag: Tag) => {
    const { name, form, isLikeReturns } = field;
    // strategy_tc is after costs, and strategy_macd a rule, unless strategy_return stands beside it.
    const isVersion = tag === 'cost' || (tag === 'signal' && !principals.some(tagged('own')));
    if (field.isStrategy || (isVersion && name.has('own') && isLikeReturns)) return true;
    // Cash that moves by the profits, and not by the purchases, is the whole account.
    const isMoved = field.links.some(({ changes }) => changes.holds('pnl', 'profit'));
    if (tag === 'cash' && form === 'levels' && isMoved) return !curves.some(isAccount);
    const isBare = name.is(tag, 'qualifier', 'own', ...FORM) && !name.has('price');
    const isResult = field.holds(...RESULTS) && !isBare;
    if (isResult && form === 'changes') return isLikeReturns;
    if (field.shape === 'gross' && !name.has('style')) return false;
    if (isResult && !name.endsWith(tag)) return true;
    // equity_rsi is the rule's account, unless it is an indicator of an account beside it.
    const isOfRule = field.holds('equity') && name.has('style') && field.startsRound;
    if (isOfRule && !principals.some(isAccount)) return true;
    if (form === 'totals' || (principals.length > 0 && !name.has('style'))) return false;
    if (isBare && tag === 'gauge' && plain.every((peer) => benchmarkSign(peer.name))) return false;
    if (field.holds('equity') && !field.isWalk) return false;
    // A strategy may be named after the statistic that it seeks, and a factor after what it sorts by.
    const peers = form === 'changes' ? changes : curves;
    if (isBare && peers.length < (tag === 'statistic' ? Number(forms.size > 1) : 2)) return false;
    if (form === 'levels' && peers.length > 0) return field.isLikeCurve && field.startsLike(peers);
    if (form === 'levels') return field.hasCapital && field.isWalk && !name.endsWith('signal');
    if (peers.length > 0) return isLikeReturns && field.isOnScale(size);
    const couldBePercent = !isBare && tag !== 'signal' && open.length > 1;
    return isLikeReturns && (couldBePercent || field.size < SHAPES.largestFraction);
  };
  for (const field of open) {
    const tag = companionOf(field);
    if (tag && !isTrial(field, tag)) setAside([field], `it is ${COMPANIONS[tag]}`);
  }
}
