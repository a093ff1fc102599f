/** Tables whose rows are trials or windows. */
export const TRIALS = {
  /** Tables of trials and lists of trades are narrow, so a wider table is not searched by name. */
  mostColumns: 500,
  /** More rows than any tool's list of statistics has. */
  mostStatistics: 300,
  /** A search whose Sharpe ratios all lie this near zero has hardly reported annual ones. */
  largestPerBar: 0.15,
  /** With fewer trials, that can be chance. */
  fewestPerBar: 4,
  /** No strategy reaches this in a day, so a "daily" figure beyond it is an annual one from daily returns. */
  largestDaily: 0.5,
  /** Compounding and a risk-free rate move return over volatility this far from a Sharpe ratio, as a share. */
  annualSlack: 0.25,
  /** With this many digits among their results, two trials do not agree by chance. */
  tellingDigits: 12,
  /** Any shorter span is how long the computer took. */
  fewestDays: 3,
  /** A count of days that is this many times larger in some rows than in others is a parameter. */
  sweptRatio: 1.3,
  /** How closely two ways to the length of a backtest must agree, as a share of it. */
  lengthTolerance: 0.03,
  /** Windows share the rows out. If one span has more than this share, the others are strays. */
  largestWindowShare: 0.6,
  /** Steps of a calendar differ by up to this share, as months do. */
  unevenness: 0.12,
  /** Runs on whatever data was at hand differ in length by this factor, and windows do not. */
  longestWindow: 2,
  /** This many figures of a whole test are no coincidence of names. */
  manyFigures: 3,
  /** 1982, as a spreadsheet counts days. Smaller numbers are years, or the numbers of bars. */
  earliestSerial: 30_000,
  longestName: 80,
  /** Past this, descriptive names cost more time than reading the file does, so only the best gets one. */
  mostDescribed: 50_000,
} as const;

/** Lists of trades. */
export const TRADE_LISTS = {
  /** The share of rows on which a piece of arithmetic must hold. Edits and restarts break a few. */
  nearlyAll: 0.8,
  /** How far rounding may take a sum from its parts, as a share of it. */
  rounding: 0.011,
  /** A column named as a percentage holds fractions if no trade made or lost more than this. */
  largestFraction: 0.5,
  /** A curve beside a list follows its trades if it has at least this share of as many points. */
  curveShare: 0.75,
  /** Fills that open a position have no profit. A smaller share of zeros are trades that broke even. */
  openingShare: 0.2,
  /** The share of entries that must recur for rows in order of time to be those of rival runs. */
  recurringShare: 0.3,
  /** Separate profits have a roughness near 1, and a running total near 0. */
  smoothestProfits: 0.3,
  /** Stakes that grew or shrank by this factor have profits that cannot be pooled. */
  compounding: 3,
  /** Two profits within this share of a fee are the same, as far as rounded prices show. */
  feeSlack: 0.25,
  /** Markets that close at weekends still show a few Sunday evenings and Saturday mornings. */
  weekendShare: 0.1,
} as const;
