// What a name shows by the way that it is written, which its words alone do not.

/** SPY, BRK.B, ^GSPC, BTC-USD, 0700.HK. */
export function isTicker(text: string): boolean {
  return /^(?:\^?[A-Z]{1,5}(?:[-./=]?(?:USDT?|[A-Z]{1,2}))?|\d{4,6}\.[A-Z]{1,4})$/.test(text);
}

/** The ticker in a name such as w_XLK or Close/AAPL. */
export function tickerIn(text: string): string | undefined {
  return text.split(/[ _/]/).find((part) => part.length > 1 && isTicker(part));
}

/** "BTAL ETF", or as Bloomberg writes a security: "AAPL US Equity", "BRL Curncy", and in R "SPX.Index". */
export function isListing(text: string): boolean {
  return /^[^a-z ]+(?:[ .](?:[A-Z]{2}[ .]Equity|Curncy|Comdty|Govt|ETF)|\.Index)(?:_[xy])?$/.test(
    text,
  );
}

/** An index, a currency pair, or a ticker with its exchange. HML and LSTM are none of these. */
export function isQuotation(text: string): boolean {
  return /^(?:\^[A-Z]|[A-Z\d&-]+\.[A-Z]{1,2}$|USD\/?[A-Z]{3}\b|[A-Z]{2,5}[-/]?(?:USDT?|EUR|GBP|CHF|JPY)\b|\d{6}$)/.test(
    text,
  );
}

/** Coins that stand for the dollar count as dollars. */
export function currencyOf(code: string): string {
  return code.replace(/^USD[TC]$/, 'USD');
}

export function holdsYear(text: string): boolean {
  return /(?<![\d.])(?:19\d|20[0-4])\d(?!\d)/.test(text);
}

export function isNumeral(word: string): boolean {
  return /^\d+$/.test(word);
}

/** "fast" of params_fast, as optimisers write their parameters. */
export function withoutParameterPrefix(text: string): string {
  return text.replace(/^param(?:eter)?s?[_.]/, '');
}

const UNIT =
  /^[([]?(?:|-|%|pct|percent|bps?|fraction|ratio|units?|days?|date|y+-m+-d+|[$€£¥]|usd|eur|gbp|jpy|chf|cny)[)\]]?$|^[([].*[)\]]$/i;

/** A cell of a header row that gives the units: "%", "(USD)", "yyyy-mm-dd". */
export function isUnit(text: string): boolean {
  return UNIT.test(text);
}
