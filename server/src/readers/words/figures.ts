/** Words for the figures that sum up a whole backtest. */
export const FIGURES = {
  sharpe: `sharpe, sharpes, sharpe ratio, sharp ratio, ratio de sharpe, indice de sharpe, шарп*,
    коэффициент шарпа, 夏普, 夏普率, 夏普值, 夏普比, 夏普比率, シャープ, シャープレシオ, 샤프, 샤프지수, 샤프비율`,
  /** A Sharpe ratio only beside other figures of trading. */
  sharpeInitials: 'sr, sh, shp, sharp, asr',
  /** Nothing but a test of trading has one. */
  tradingFigure: `sortino, calmar, sqn, expectancy, expected payoff, profit factor, pf, recovery factor,
    information ratio, max drawdown, maximum drawdown, maximal drawdown, max draw down, max dd, mdd, maxdd,
    最大回撤, 盈亏比, 卡玛, 索提诺, 最大ドローダウン, 최대낙폭`,
  tradeCount: `trades, trade count, n trade, num trade, total trade, operaciones, 交易次数, 交易次數,
    取引回数, 거래횟수, 거래수`,
  winRate: `win rate, winrate, win ratio, win %, win pct, wr, hit rate, hit ratio, hit %,
    percent profitable, 胜率, 勝率, 승률`,
  growthRate: 'cagr, arr, compounding annual return',
  otherFigure: `omega, payoff, recovery, exposure, wins, losses, roi, gain, skew, kurtosis, fitness, ar,
    volatility, ic, icir, accuracy`,
  annual: 'ann, annual*, anual*, yearly, pa, p a, 年化, 年率, 연환산',
  /** A rate that is annual without saying so. */
  yield: 'yield, yields',
  /** Makes a figure of a whole test out of a return or a profit. */
  overall: 'total, final, ending, terminal, 总, 總, 最终, 総, 最終, 총, 최종',
  average: 'avg, average, mean, median, 平均',
  /** The figure is that of one period or one trade. */
  grain: 'per, per bar, per trade, per period, trade, bar, period',
  negated: 'neg, negative, negated, minus',
  /** A figure about a figure, or a demand on one. */
  aboutFigure: `prob*, psr, deflated, dsr, roll*, running, std, stdev, sd, se, err*, var, p, pvalue, t,
    tstat, z, rank, delta, gap, decay, degradation, improvement*, change, uplift, drop, retention,
    stability, vs, max, maximum, min, minimum, worst, ci, lower, upper, lo, hi, weight, weights,
    threshold*, target*, criteria, required, expected, window, lookback, score, loss, lens, base, baseline,
    null, shuffled, tolerance, rtol, atol, decline`,
  /** Anywhere in its name, it shows a column to compare runs, and not to be one. */
  comparison: `diff, difference, ci, confidence, interval, bound, minus, p value, pvalue, t stat, tstat, std err,
    stderr, standard error, better, percentile, quantile, std, stdev`,
  /** Says where a figure is kept, and nothing of what it is. */
  section: `metric*, stat, stats, statistics, result, results, performance, perf, summary, analysis,
    report, overview, kpi, kpis, risk, risk adjusted, ratio, ratios, user attrs, value, values, info,
    meta, metadata, data, backtest, run, config, params, parameters, settings, observed, of, the, 指标`,
};
