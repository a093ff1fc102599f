/** Words for the figures that a backtest keeps beside its result. */
export const COMPANIONS = {
  drawdown: `drawdown, drawdowns, draw down, dd, mdd, maxdd, underwater, просадка, 回撤, ドローダウン, 낙폭`,
  peak: `peak, hwm, high water, high water mark, high watermark, cummax, cum max, running max, rolling max,
    max equity, best equity, highest equity, equity max, max nav, max balance`,
  previous: 'prev, previous, prior, before, initial, starting, start, beginning, 期初',
  volume: 'volume, open interest, volumen, объем, 成交量, 成交额, 出来高, 거래량',
  turnover: 'turnover, 换手, 换手率, 回転率',
  cash: 'cash, margin, efectivo, caixa, 现金, 現金, 현금',
  cost: `cost, costs, fee, fees, commission, commissions, slippage, tc, tcost, tax, funding, borrow,
    comision, custo, frais, kosten, 手续费, 成本, 费用, 手数料, 수수료`,
  position: `holding, holdings, position, positions, pos, shares, qty, quantity, exposure, exposures,
    leverage, lev, market value, posicion, posicao, 持仓, 仓位, 市值, ポジション`,
  weight: `weight, weights, w, wt, wgt, allocation, alloc, scale, units, peso, poids, gewicht, 权重, 權重, 비중`,
  dividend: 'dividend, dividends, split, splits, capital gains',
  /** Money that the owner puts in or takes out. */
  flow: `invested, cash in, cash out, added, top up, injection, savings, sip, taken out, withdrawn,
    deposited, contributed, deposit, deposits, withdrawal, withdrawals, flow, flows, inflow, outflow, cash flow, contribution,
    contributions, aporte, einzahlung, 入金, 出金, 입금`,
  count: 'count, trades, orders, transactions, id, fold, seed, duration, seconds',
  /** A stretch of a walk-forward test. */
  segment: 'fold, split, window, segment',
  statistic: `sharpe, sharpes, sortino, sortinos, calmar, std, stdev, variance, win rate, hit rate, volatility, vol, beta,
    alpha, ic, ir, cvar, tracking error, corr, correlation, ytd, mtd, rolling, cagr, mean, median, avg, threshold, 波动率`,
  signal: `signal, signals, score, scores, z score, rsi, macd, atr, regime, flag, feat, feature, features,
    pc, prob, proba, probability, confidence, conviction, rank, ratio, importance, importances, 信号, 得分, 评分, 偏离, シグナル`,
  /** Measures of the market's mood, which cannot be held. */
  gauge:
    'vix, vvix, vxn, vxo, vstoxx, ovx, gvz, dvol, tnx, yield curve, term spread, credit spread',
  forecast: `pred, preds, predicted, prediction, predictions, forecast, forecasts, expected, yhat, y pred,
    预测, 予測, 예측`,
  /** What a forecast is set against. */
  outcome: 'actual, actuals, true, y true, target, label, forward, fwd, future, next, 实际, 未来',
  /** Words that leave a companion what it is. Numbers do not: cost_5 may be a trial. */
  qualifier: 'per, ann, annual, annualized, max, transaction, trading, long, short, stock, target',
  /** The price that a period ends at. */
  closing: 'close, last, settle, price, cierre, fechamento, cloture, 收盘, 收盘价, 終値, 종가',
  riskFree: `rf, rfr, risk free, t bill, t bills, tbill, tbills, sofr, libor, euribor, fed funds, cdi, selic,
    us 3 m, us 1 m, cash return, cash returns, cash rate, 无风险`,
};
