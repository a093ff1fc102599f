/** Words of lists of trades and fills. */
export const TRADES = {
  entry: `entry, enter, entered, open, opened, opening, buy, bought, in, entrada, einstieg, entree, 开仓, 買入, 买入, 建仓,
    入场, 進場, エントリー, 진입, 매수`,
  exit: `exit, exited, close, closed, closing, sell, sold, out, salida, saida, ausstieg, sortie, 平仓, 賣出, 卖出, 出场,
    出場, 決済, 청산, 매도`,
  /** After an end of a trade: entry_at, exit_bar, open_rate. */
  moment: 'at, utc, gmt, est, et, ist, local, bar, idx, index',
  quote: 'rate, fill, 价, 價, 가',
  side: 'side, direction, dir, action, type, market pos, position, signal, operation, richtung, lado, direccion, direcao, sens, 方向, 操作, 売買',
  /** What a column of sides holds. */
  longSide: 'buy, long, b, compra, 买, 買, 多, 매수',
  shortSide: 'sell, short, s, venta, venda, 卖, 賣, 売, 空, 매도',
  tradeSize: 'qty, quantity, size, lot, lots, shares, contracts, units, amount, 数量, 手数',
  trade: `trade, trades, deal, deals, fill, fills, order, orders, ticket, transaction, transactions,
    execution, executions, journal, 交易`,
  /** A business opens, closes and takes orders, but does not say these. */
  tradersWord: 'entry, exit, trades',
  /** A row that moves money, and is no trade. */
  transfer: 'balance, deposit, withdrawal, credit, transfer, 入金, 出金',
  isOpen: 'is open',
  /** What a status holds while the trade runs. */
  stillOpen: 'open, active, true',
  /** Only one trade has these. */
  ofTrade: `exit reason, close reason, sell reason, exit type, mae, mfe, bars held, holding days, hold days,
    holding hours, hold bars, magic, r multiple`,
  won: 'win, won, is win, winner, is winner, profitable, is profitable',
  realised: 'realized, realised, gain',
  /** Costs that are paid apart. Slippage may be in the prices already. */
  fee: 'fee, fees, commission, commissions, transaction cost, transaction costs, 手续费',
  afterCosts: 'pnl comm, net of',
  weighted: 'weighted',
  inTicks: 'points, pts, pips, ticks',
  riskMultiple: 'r, r multiple, r mult',
  /** A profit, but not the one that the trade closed with. */
  notClosing: `unrealized, unrealised, u pnl, open pnl, floating, max, min, avg, average, peak, best, worst, highest, lowest,
    target, potential, daily, mae, mfe`,
  currency: 'currency, ccy',
  /** A bar has these, and no trade does. */
  barExtreme: 'high, low, 最高价, 最低价, 高値, 安値',
};
