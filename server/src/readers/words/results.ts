/** Words for what a backtest earns, and for the form in which it is written. */
export const RESULTS = {
  returns: `return, returns, ret, rets, rtn, retn, ror, xret, exret, creturns, pct change, pct chg,
    rendite, rendement, rendements, rendimiento, rendimientos, rendimento, retorno, retornos,
    rentabilidad, rentabilidade, getiri, доходность, 收益率, 回报, 回报率, 報酬, 報酬率, 涨跌幅, リターン,
    収益率, 騰落率, 수익률`,
  /** Only traders have one. */
  pnl: 'pnl, pl, p l, profit and loss, profit loss, gewinn verlust, 盈亏, 盈虧, 損益, 损益, 收益, 손익',
  /** Any business has one. */
  profit: `profit, profits, gewinn, ganancia, beneficio, lucro, benefice, resultado, прибыль, 利润, 利益, 수익`,
  equity: `equity, nav, navs, wealth, portfolio value, portfolio values, port value, port val, portfolio val,
    account value, strategy value, net value, fund value, total value, total asset, total assets, net worth,
    net liquidation, net liquidity, net liq, net asset value, patrimonio, valor cartera, valor carteira, valeur portefeuille,
    depotwert, капитал, 净值, 淨值, 持有价值, 持有價值, 总价值, 總價值, 组合价值, 組合價值,
    权益, 權益, 总资产, 總資產, 総資産, 资金曲线, 評価額, 총자산, 평가금액`,
  /** A company's own, from its accounts. */
  bookEquity: `debt to equity, debt equity, return on equity, book equity, shareholders equity, stockholders equity,
    equity ratio, equity multiplier`,
  /** Equity only where nothing better is at hand. */
  balance: `balance, capital, kapital, growth, value, values, total, account, portfolio, curve, eq, wallet, saldo, solde,
    баланс, 余额, 资金, 資金, 资产, 資産, 残高, 잔고, 자산`,
  price: `close, closes, open, high, low, last, price, prices, px, vwap, bid, ask, mid, settle, quotes,
    exchange rate, fx rate, spot, kurs, preis, precio, cierre, preco, fechamento, prix, cloture, цена,
    收盘, 收盘价, 收盤價, 开盘, 开盘价, 最高价, 最低价, 价格, 價格, 股价, 股價, 終値, 始値, 高値, 安値, 価格, 종가, 시가, 고가, 저가`,
  adjusted: 'adj, adjusted',
  cumulative: `cum, cumul*, cumsum, cumprod, accumulated, accum, compounded, running, creturns, cstrategy,
    itd, acumulado, acumulada, acum, kumuliert, 累计, 累积, 累計, 累積, 누적`,
  log: 'log, ln, logarithmic, 对数, 対数',
  percent: '%, percent, percentage, pp, porcentaje, prozent',
  /** Often a fraction all the same, as pandas' pct_change is. */
  pct: 'pct, perc',
  basisPoints: 'bp, bps',
  net: `net, after cost, after costs, after fee, after fees, after commission, after commissions, after tax, aftertax, aft, with cost, with costs,
    after transaction cost, after transaction costs, after trading costs,
    w cost, neto, neta, netto, liquido, 净, 费后, 扣费`,
  gross: `gross, raw, before cost, before costs, before fees, pre cost, no cost, no costs, without cost,
    before transaction cost, before transaction costs, before trading costs,
    wo cost, pre tax, pretax, pre, bruto, bruta, brut, brutto, 毛, 费前`,
  /** Words that add nothing to the name of a result. */
  filler:
    'tr, change, chg, simple, period, day, week, month, series, of, usd, usdt, eur, end, ending, level, only',
  /** Phrases that only look like the words above. */
  notResult: `take profit, profit target, profit factor, log reg, log regression, log loss, log utility,
    log optimal, capital gains, market value, position value, positions value, holdings value,
    stock value, p value, return rate, open interest, high water, price to, close to close, per share,
    gross profitability, net profitability, gross margin, net margin, net issuance`,
};
