/** Words for whose figures these are. */
export const SUBJECTS = {
  /** The author's own result, as against the market's. */
  own: `strat*, cstrategy, backtest*, portfolio, portfolios, port, algo, algorithm, estrategia, cartera, carteira,
    portefeuille, стратегия, 策略, 组合, 回测, 戦略, 전략`,
  /** How strategies are named. */
  style: `sma, ema, ma, macd, rsi, crossover, breakout, momentum, mom, trend, reversion, meanrev, carry,
    arbitrage, parity, long short, relative strength, relative value, equal weight, equal weighted,
    fund, factor, trial, trials, variant, fast, slow, lookback, sweep`,
  /** Initials of factors and portfolios, which look like tickers. */
  initials: 'smb, hml, umd, rmw, bab, qmj, erc, gmv',
  /** The factors that are published with the market's. */
  publishedFactor: 'smb, hml, umd, rmw, cma, mom, wml, st rev, lt rev',
  /** Draws from one strategy, and not trials. */
  resampled: 'monte carlo, bootstrap, bootstrapped, permutation, permutations, paths, pbo, cscv',
  /** How files of many trials are named. */
  search: 'sweep, trials, tearsheet',
  benchmark: `bench, benchmark, benchmarks, bmk, buy hold, buy and hold, buy n hold, bnh, b and h, bah, hodl,
    基准, 基準, 买入持有, ベンチマーク, 벤치마크`,
  /** Allocations that need no skill, which strategies are compared with. */
  naive: 'equal weight, equal weighted, equal weights, equally weighted, ew, 1 n, 60 40, 等权',
  /** Other rules for weighting assets or models. */
  allocator:
    'risk parity, min var, min variance, minimum variance, max sharpe, inverse vol, hrp, erc, tangency, ensemble',
  /** What a strategy is compared with, though one asset among others elsewhere. */
  baseline: 'stock, asset, cash',
  /** A benchmark, unless it is one of several sorted portfolios: big and high, book-to-market. */
  benchmarkInitials: 'bh, b h, bm',
  marketIndex: `market, mkt, index, passive, letf, underlying, asset return, asset returns, asset ret,
    stock return, stock returns, stock ret, spy, spx, gspc, qqq, ndx, s and p, s and p 500, sp 500,
    s p 500, snp 500, csi, hs 300, ftse, russell, nikkei, topix, nifty, stoxx, nasdaq, dax, kospi, ibov, ibovespa,
    ibex, cac, hsi, sti, bist, sensex, asx, tsx, dji, dow, msci, msci world, msci acwi,
    hfri fwc, hfri, hfrx, edhec, edhec ls eq, us 10 y, mercado, marche, markt, 指数, 沪深, 中证, 上证, 大盘, 市场`,
  /** Those that people compare with most, or that show a table to be one of assets. */
  asset: `btc, bitcoin, eth, gld, tlt, agg, bnd, ief, iwm, efa, eem, vti, voo, vnq, dia, xlk, xlf, xle, xlv, brk, berkshire, berkshire hathaway,
    aapl, msft, amzn, goog, googl, nvda, tsla, jpm, xom, jnj`,
  /** Other funds and indices that are often held, but seldom compared with. */
  heldFund:
    'xli, xlp, xlu, xly, xlb, hyg, lqd, shy, bil, uup, dxy, slv, uso, dbc, tqqq, upro, soxl',
  /** Named in full. They are sleeves of strategies too. */
  commodity: 'gold, silver, oil, wti, brent, copper',
  /** What is known of an asset, whoever trades it. */
  fundamental: `market cap, marketcap, mcap, pe, p e, pe ratio, pb, p b, pb ratio, dividend yield, div yield,
    52 w high, 52 week high, 市盈率, 市净率, 总市值`,
  /** Of a price, in a screen. */
  latest: 'current, latest',
  /** One side of a strategy, or one part of its profit. */
  part: 'long, short, realized, realised, unrealized, unrealised, trading, holding, overnight, intraday',
  /** The whole that such parts make. */
  bothSides: 'total, combined, long short, longshort, ls, l s',
  /** How the axes of other data are named. */
  coordinate: 'u, v, x, y, z, dim, emb, coef, axis, noise',
  /** What a long table's labels are of. */
  seriesKey: 'strategy, strat, model, trial, variant, run, portfolio, fund, variable, series',
  assetKey:
    'symbol, ticker, tic, asset, stock, code, permno, instrument, sector, industry, 代码, 股票, 종목',
  keyFiller: 'name, id',
  relative: 'excess, active, relative, diff, difference, vs, outperformance, 超额, 超過',
  /** From another field than trading. */
  foreign: `temp, temperature, tmax, tmin, tavg, celsius, humidity, pressure, rain, rainfall, precip*, wind,
    snow, snowfall, weather, climate, anomal*, co 2, tide, station, sensor, sensors, device, accel*, gyro*,
    vibration, strain, volt*, amp, amps, kw, kwh, watt, watts, reading, readings, measurement,
    measurements, calibration, telemetry, residual, residuals, error, errors, offset, deviation, latency,
    cpu, memory, request, requests, host, server, message, customer, customers, client, clients, user,
    users, visit*, click, clicks, sku, product, products, store, sales, revenue, revenues, expense,
    expenses, budget, refund, refunds, invoice, invoices, salary, inventory, description, payee, email,
    patient, patients, dose, latitude, longitude, lat, lon, population, inflation, cpi, gdp, jitter,
    channel, ch, polarity, loss, acc, unemployment, sentiment, accuracy, embedding, episode, episodes,
    reward, rewards, address, city, phone`,
  /** What is varied in a table of what would happen. */
  whatIf: 'shock, shocks, shocked, bump, stress, stressed, what if, scenario pnl',
  accounts: 'liabilit*, mortgage, receivables, payables, goodwill, total debt',
  /** Phrases that only look foreign. */
  notForeign: 'all weather, stop loss, profit loss, profit and loss, tracking error',
};
