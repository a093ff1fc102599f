import type { Name, Tag } from '../words';
import { isListing, isNumeral, isQuotation, isTicker, tickerIn } from '../words/spellings';

const UNITS = ['log', 'percent', 'pct', 'frequency'] as const;
const STAGES = ['cumulative', 'net', 'gross', 'filler'] as const;

/** Words that say how a series is written, and not whose it is. */
export const FORM: readonly Tag[] = ['returns', 'equity', 'balance', 'price', ...UNITS, ...STAGES];

/** What a column of numbers may say that it holds. */
export const MEASURES = ['returns', 'pnl', 'profit', 'equity', 'price', 'balance'] as const;

/** Those that only a strategy has. */
export const RESULTS = ['returns', 'pnl', 'equity'] as const;

export function namesAsset(name: Name): boolean {
  return (
    isQuotation(name.text) ||
    isListing(name.text) ||
    name.is('exchangeRate') ||
    name.is('asset', ...FORM) ||
    name.is('heldFund', ...FORM)
  );
}

/** s0, s1, …; 5, 10, 20; (5, 50), (5, 100): one pattern with other numbers, as a loop makes them. */
export function areNumbered(names: readonly Name[]): boolean {
  const patterns = new Set(names.map(({ text }) => text.replace(/\d+(?:\.\d+)?/g, '#')));
  if (names.length < 2 || patterns.size > 1) return false;
  // Assets are numbered too, by their codes or their tenors.
  const [first] = names;
  const isTenor = first.endsWith('tenor') && isNumeral(first.words.at(-2) ?? '');
  return !isTenor && !first.has('security') && !/\d{4}/.test(first.text);
}

/** "named" for benchmark_return, and "index" for SP500, which is a benchmark only beside strategies. */
export function benchmarkSign(name: Name): 'named' | 'index' | null {
  if (name.has('benchmark')) return 'named';
  if (isListing(name.text) && !name.has('style')) return 'index';
  if (!name.has('benchmarkInitials', 'marketIndex', 'asset')) return null;
  const about = ['times', 'horizon', 'previous', 'baselines', ...FORM] as const;
  const rest = name.without('benchmarkInitials', 'marketIndex', 'asset', ...about);
  // Among sorted portfolios, BH is big and high, and BM is book-to-market.
  const isOfSomething = name.has('benchmarkInitials') && name.words.length > 1;
  if (name.has('bookToMarket')) return isOfSomething && rest.length === 0 ? 'named' : null;
  const held = isOfSomething && tickerIn(name.text)?.toLowerCase();
  if (!rest.every((word) => isNumeral(word) || word === held)) return null;
  return isOfSomething ? 'named' : 'index';
}

/**
 * "Equal Weight" beside "Regime Strategy", or listed with a benchmark. It is a rival in a contest of
 * allocations, as beside "Risk Parity" or among other portfolios.
 */
function isBaseline(name: Name, rivals: readonly Name[], hasBenchmark: boolean): boolean {
  // What is weighted equally may follow, but no rule that picks it.
  const rules = name.without('naive').length - name.without('naive', 'style', 'own').length;
  const universe = ['marketIndex', 'wholeSample', 'security'] as const;
  const isNaive =
    name.is('naive', 'own', 'pnl', ...universe, ...FORM) || (name.startsWith('naive') && !rules);
  if (!isNaive && !name.is('baseline', 'own', 'pnl', ...FORM)) return false;
  const claimsMore = ({ words, tags }: Name) =>
    words.some((word, i) => tags[i].includes('own') && !name.words.includes(word));
  const isContest =
    rivals.some((one) => one.has('allocator')) || rivals.every((one) => one.has('naive'));
  const isListed = hasBenchmark || rivals.filter((one) => one.has('naive')).length > 1;
  return rivals.some(claimsMore) || (isNaive && isListed && !isContest);
}

/**
 * Says why a name is a benchmark in this company, if it is one. Benchmarks alone are none, and
 * among symbols SPY is one more symbol.
 */
export function benchmarksAmong(company: readonly Name[], areSymbols = false) {
  const rest = company.filter((name) => benchmarkSign(name) === null);
  const tickers = rest.filter((name) => isTicker(name.text) && !name.has('method', 'style'));
  const areAssets = areSymbols || 2 * tickers.length > rest.length;
  return (name: Name): string | undefined => {
    if (rest.length === 0) return undefined;
    const sign = benchmarkSign(name);
    if (sign === 'named') return 'it is a benchmark';
    if (areAssets) return undefined;
    if (isBaseline(name, rest, rest.length < company.length))
      return 'it is a baseline for the strategy, and so a benchmark';
    return sign ? 'it is a market index or an asset, and so a benchmark' : undefined;
  };
}

/** The name is of a strategy, whatever sort: regime_strategy, but not strategy_turnover. */
export function endsAsOwn(name: Name): boolean {
  const last = name.tags.findLast((tags) => !tags.some((tag) => FORM.includes(tag)));
  return (last?.includes('own') ?? false) && !name.endsWith('price');
}

/** The words that tell a series from others of its form: "trend" of trend_ret_net. */
export function subjectOf(name: Name): string {
  return name.without('own', 'pnl', 'profit', ...FORM).join(' ');
}
