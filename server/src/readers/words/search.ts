/** Words for the trials of a search, and for the stretches of time on which they were tested. */
export const SEARCH = {
  setting: `param, params, parameter, parameters, inp, target, threshold, thresh, window, windows, period, periods, lookback,
    len, length, stop, stop loss, stoploss, take profit, sl, tp, limit, min, trigger, mult*, fast, slow,
    weights, roi t, roi p`,
  /** First in a name, it says that the column is a parameter. */
  parameter: 'param*',
  /** As Optuna writes it. Whatever follows is then a parameter's name. */
  parameterList: 'params',
  /** Only a rule of trading has such a setting. */
  tradingRule: `trading, stop loss, stoploss, sl, tp, sma, ema, ma, rsi, macd, atr, adx, bb, bollinger, fast,
    slow, lookback, entry, exit, buy, sell, leverage, rebalanc*, holding, btc*`,
  /** Names a strategy. */
  variant: `strategy, model, variant, config, configuration, experiment, candidate, scenario, case,
    method, algorithm, algo, system, policy, agent, estrategia, 策略, 模型, 戦略, 전략`,
  naming: 'name, label, tag, title, key, 名称',
  instrument: `symbol, symbols, ticker, tickers, pair, asset, instrument, stock, coin, contract, security,
    code, market, item, 代码, 股票, 品种, 銘柄, 종목`,
  /** Counts the trials as they are run. */
  ordinal: 'trial, run, iteration, iter, epoch, pass, experiment, attempt, round',
  serial: 'id, #, no, number, num, idx, index, unnamed, 代碼, 编号, 編號',
  /** Differs between repeats of one trial, and is no parameter. */
  bookkeeping: `rank, elapsed, runtime, duration, seconds, timestamp, datetime, created, updated, finished,
    system attrs, user attrs, commit, hash, sha, path, file, filename, dir, note, notes, description,
    comment, reason, error, hypothesis, uuid`,
  objective: 'value, values, objective, score, loss, fitness, result, metric, custom',
  /** As Optuna writes several objectives. */
  objectiveList: 'value, values',
  /** Counts the passes of one model over its data. */
  epoch: 'epoch, episode, step, steps, timestep, timesteps, global step, update',
  /** What is watched while a model is trained. */
  learning:
    'loss, lr, learning rate, reward, entropy, grad, gradient, epsilon, acc, mse, rmse, mae, time',
  /** How many trials there were, as a run's summary may say. */
  trialCount: `trials, combinations, combos, evaluations, candidates, candidate count, subsets, grid size, grid points,
    param sets, parameter sets`,
  /** A count of these is one of trials only in the summary of a winner. */
  tries: 'configs, configurations, variants, runs, iterations, experiments, strategies, models',
  winner: 'best, winner, optimal, champion',
  /** An evolutionary search breeds each of these from the best of the last. */
  generation: 'generation, gen',
  searchFile: `sweep, grid, optim*, opt, tuning, trials, backtest*, results, result, summary, comparison,
    metrics, performance, stats, statistics, leaderboard, experiments, report`,
  settingsFile: 'config, configs, settings, threshold, thresholds, criteria, schema, limits',
};

/** Words for how a trial ended. */
export const STATES = {
  state: 'state, status, decision, action, outcome, verdict',
  crashed: 'fail, failed, failure, error, crash, crashed, running, waiting, timeout',
  /** Beside it, "fail" is a judgement on a trial that ran to its end. */
  passed: 'pass, passed, passes',
  pruned: 'pruned',
  kept: 'keep, kept, accept, accepted, improved',
  discarded: 'discard, discarded, revert, reverted',
  /** Starts the label of a row that a spreadsheet puts below, or among, its data. */
  summaryRow: `total, totals, grand total, subtotal, subtotals, sub total, sum, summe, gesamt, mean, average, avg,
    median, std, stdev, sd, min, max, best, worst, overall, count, sharpe, cagr, 合计, 合計, итого`,
  /** Of a closing row that sums up the others. */
  recap: `total, totals, grand total, sum, mean, average, avg, median, std, min, max, best, worst,
    overall, all, 合计, 总计, 平均, 合計`,
};

/** Words for which part of the data a figure comes from, and how long that is. */
export const SPANS = {
  wholeSample:
    'full, full sample, whole, entire, all, overall, combined, aggregate, 全样本, 全期間',
  inSample: 'is, ins, in sample, insample, train*, dev, development, 样本内, 训练',
  validation: 'val, valid, validation, cv',
  outOfSample: `oos, os, out of sample, out sample, test, testing, forward, walk forward, wf, wfa, holdout,
    样本外, 测试`,
  /** One of several stretches of time. */
  stretch: `fold, folds, window, windows, split, splits, period, periods, subperiod, segment, phase, regime,
    regimes, year, years, yearly, quarter, month, monthly, 年份, 年度, 視窗, 视窗, 窗口`,
  /** A count of them, as in positive_folds. */
  stretches: 'folds, windows, splits, periods, regimes, years',
  /** What a run is compared with, which is a run too. */
  baselines: 'base, baseline, baselines',
  breakdown: 'by, per, breakdown',
  begin: 'start, started, from, begin, first, inicio, 开始, 起始, 開始, 시작',
  finish: 'end, to, until, last, fin, 结束, 結束, 終了, 종료',
  dateRange: 'range, timerange, span, dates, 区间, 期間, 기간',
  howMany:
    'n, num, number, #, total, count, length, duration, span, sample, tested, evaluated, tried, searched, completed',
  inYears: 'years, yrs, 年数',
  inMonths: 'months',
  inWeeks: 'weeks',
  inDays: 'days, 天数, 日数',
  inBars: 'obs, nobs, observations, bars, periods',
  tradingDays: 'trading, business, 交易',
  calendarDays: 'calendar, backtest, duration, period',
};
