/** Words with which people name the files and folders of their runs. */
export const ARRANGEMENT = {
  /** One try of many. */
  attempt: `run, trial, exp, experiment, iter, iteration, attempt, version, v, seed, variant, job, config,
    candidate, param, backtest, sweep, 实验`,
  /** A folder of them. */
  attempts: `runs, trials, exps, experiments, iterations, attempts, versions, seeds, variants, jobs, configs,
    candidates, params, backtests, strategies, sweep, sweeps, multirun, mlruns`,
  /** A file of many tries. */
  sweepFile: 'sweep, sweeps, grid, gridsearch, optim*, opt, optuna, tuning, trials, search',
  /** A folder to which earlier runs are moved. */
  archive: `archive, archives, archived, old, older, backup, backups, bak, previous, deprecated, obsolete,
    failed, rejected, discarded, unused`,
  /** A folder that holds another go at the run above it. */
  revision: 'run, rerun, baseline, original, improved, enhanced, optimized, optimised, tuned',
  /** Which of a run's files this is. */
  output: `result, results, summary, metrics, stats, statistics, performance, perf, report, output, tearsheet,
    history, series, data, log, detailed, details, metadata, meta, dist, distribution, curves, detail, logs, debug, timeseries, card,
    scorecard, overview, manifest, kpi, kpis,
    resumen, resultados, metricas, mensuales, 结果, 結果`,
  /** A file of a run's trades. */
  ledger: 'trade, trades, deals, fills, orders, transactions, positions, executions, 交易',
  /** Parts of a run besides its samples: a check of it, its errors, or its life after the backtest. */
  stage: `eval, evaluation, std, stderr, live, paper, smoke, quick test, dry run, stress, robustness, monte carlo, bootstrap, placebo,
    cost sensitivity, fee sensitivity, slippage sensitivity, high cost, low cost, high friction`,
  /** Beside a number, the costs that one rule was run under. */
  friction: 'cost, costs, fee, fees, slippage, commission, tc, friction',
  /** One half of a portfolio. */
  leg: 'long, short, leg, legs, side',
  /** All the markets as one. */
  pooled: 'all, combined, aggregate, aggregated, overall, merged',
  /** Some of a run's trades, picked by how they ended. */
  hindsight: 'profitable, unprofitable, winning, losing, winners, losers, win, wins, loss, losses',
  /** Followed by its number. */
  cut: 'fold, split, segment, chunk',
  /** A stretch of dates, or else a parameter. */
  window: 'window, wf, wfa, wfo, walk forward, walkforward, period, step',
  /** An account that is written down as time passes. */
  diary:
    'live, paper, daily, eod, log, logs, snapshot, snapshots, account, statement, statements, session',
  /** Figures that are saved again and again as something runs. */
  monitored:
    'live, paper, realtime, dashboard, monitor*, snapshot, snapshots, session, sessions, health, status',
  /** Markets that people write in lower case too. */
  ticker: `btc, btcusd, btcusdt, eth, ethusd, ethusdt, sol, usd, usdt, eur, gbp, jpy, eurusd, gbpusd, usdjpy,
    xau, xauusd, gold, oil, aapl, msft, nvda, tsla, amzn, googl, tlt, gld, iwm, sp, es, nq`,
  /** Capitals that are no ticker. */
  method:
    'lstm, gru, rnn, cnn, tcn, mlp, svm, rf, xgb, lgbm, ols, pca, hmm, ppo, dqn, ddpg, sac, td, hrp, mvo, bb',
};
