/** Single words that settle a choice between two readings. */
export const PARTICULARS = {
  ratio: 'ratio',
  /** A file of this name is meant as a result, so it is parsed, and is a fault if broken. */
  resultFile: 'backtest*, returns, equity, pnl, sweep*, trials, trades, fthypt',
  /** Says that a return is no logarithm. */
  simple: 'simple, arithmetic, arith',
  logReturns: 'log ret, log rets, log return, log returns',
  /** A title over a table in percent. Ken French's files do not say so, but name their database. */
  percentTitle: 'in percent, in percentage, in %, crsp database, bloomberg database',
  /** The market's excess return, as published factors name it. */
  marketFactor: 'mkt rf, mktrf, rm rf, rmrf, mkt minus rf',
  /** After a number, as in ret_21d. */
  horizon: 'd, days, w, weeks, m, months',
  bookToMarket: 'bm',
  /** After a leverage, as in 3x. */
  times: 'x',
  exchangeRate: 'rate, fx rate, spot rate',
  /** A price of a bar, or one of several sorted portfolios. */
  tier: 'low, mid, high',
  /** The prices of a bar that it does not end at. */
  barRange: 'open, high, low',
  /** After a number, as in 10Y. */
  tenor: 'y, yr, m, mo',
  security: 'stock, stocks, asset, assets, share, shares, coin, coins',
  /** A fund's price, or a strategy's curve. */
  fundPrice: 'nav, navs, net asset value, 单位净值, 累计净值',
  fundListing: 'scheme, isin, amfi, fund code, 基金代码',
  yearToDate: 'ytd',
  volatility: 'volatility, vol, std, stdev',
  /** How well forecasts ranked what came next. */
  skill: 'ic, rankic, auc',
  excess: 'excess',
  unrealised: 'unrealized, unrealised, floating',
  product: 'sharpe lens, sharpelens',
  identifier: 'id',
  properName: 'name',
  timeframe: 'timeframe',
  daily: 'daily',
};
