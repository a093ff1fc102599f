/** How columns of numbers are told apart. Roughness is one less the autocorrelation. */
export const SHAPES = {
  /** With fewer values than this, the autocorrelation tells nothing. */
  fewValues: 20,
  /** With fewer than this, it tells little. */
  shortSeries: 60,
  /** Curves are less rough than this. */
  smooth: 0.3,
  /** Returns are rougher than this. Those that overlap in time, and drawdowns, are not. */
  rough: 0.45,
  /** How far from 1 the roughness of a random walk's steps may be, beyond sampling error. */
  walkSlack: 0.2,
  /** A running total's first value is within this many steps of zero. */
  firstSteps: 5,
  /** Curves of one backtest start within this share of each other. */
  sameStart: 0.05,
  /** Series of one table differ in size by less than this factor. */
  sameScale: 5,
  /** The largest typical size of a return written as a fraction. */
  largestFraction: 0.2,
  /** Smaller values are fractions, whatever their name. */
  surelyFraction: 0.05,
  /** Unnamed values without dates pass for returns only if they are as small as daily ones. */
  largestDaily: 0.02,
  /** The largest typical size of a return in percent, where no dates show long periods. */
  largestPercent: 10,
  /** A column this many times the size of the returns is in another unit. */
  anotherUnit: 20,
  /** The mean of returns is less than this many standard deviations. */
  largestMean: 2,
  /** Scores miss a mean of 0 and a standard deviation of 1 by less than this in all. */
  standardised: 0.01,
} as const;

/** How an account's curve starts and moves. */
export const CURVES = {
  /** Any smaller start, but for 1, is no capital. */
  leastCapital: 100,
  /** A curve that starts within this of 1 grew from 1. */
  nearOne: 0.025,
  /** Its first row may lie this many standard deviations from its capital. */
  firstMoves: 4,
  /** That is never more than this share of the capital. */
  largestFirstMove: 0.1,
  /** Its returns have a smaller standard deviation than this. */
  largestMove: 0.4,
  /** Their roughness may be off by this many standard errors. */
  walkErrors: 3,
  /** Only above this may it be in whole numbers, as in a currency without cents. */
  centless: 5000,
  /** Curves cut to a later window start within this factor of each other. */
  drift: 2,
} as const;

/** How a table that is not wide tells its series apart. */
export const KEYS = {
  /** A long table may have this many times as many series as its fullest date has. */
  turnover: 20,
  /** It may always have this many. */
  alwaysPlausible: 50,
  /** This many dates in the header show that the series run across. */
  fewestAcross: 3,
} as const;

/** When wandering values are a running total. */
export const WALKS = {
  /** A random walk's roughness is about 5/n, and is hardly ever above this over n. */
  roughest: 30,
  /** However long the series, this roughness is still that of a walk. */
  leastBound: 0.03,
  /** Fewer values than this may follow each other by chance. */
  fewestSteps: 6,
  /** A total's first value is less than this share of its typical one. */
  startShare: 0.6,
  /** Its first steps are this many at most. */
  earlySteps: 40,
  /** They are at most this share of all. */
  earlyShare: 1 / 3,
  /** A start within this share of 1, 100, 1,000, … may be a capital. */
  nearCapital: 0.25,
  /** It is one unless it lies within this many steps of zero. */
  capitalSteps: 2,
} as const;

/** How columns without a negative value are told apart. */
export const POSITIVE = {
  /** With a mean below this share of the typical value, a column is mostly zeros. */
  idleMean: 0.3,
  /** One plus a return has a mean within this of 1. */
  grossSlack: 0.1,
  /** It is rougher than this. */
  grossRoughness: 0.65,
  /** Values larger than this are amounts, and not gains. */
  large: 0.5,
  /** A short column of large values is a curve if its steps are less than this share of its mean. */
  largeStep: 0.3,
  /** Likewise one of small values. */
  smallStep: 0.1,
} as const;

/** Annual volatilities, of values taken as fractions. */
export const VOLATILITY = {
  /** Below this, the numbers are too small for returns. */
  least: 0.001,
  /** Above this, the unit of returns is worth a note, and a running total may be in percent. */
  notable: 0.3,
  /** Above this, a name that says percent is believed. */
  high: 0.6,
  /** Above this, fractions are doubtful. */
  doubtful: 1.5,
  /** Above this, they are not believed. */
  absurd: 3,
} as const;

/** When one column counts as worked out from another. Errors are shares of the values' size. */
export const ARITHMETIC = {
  /** Rounding leaves less error than this, row by row. */
  rounding: 0.03,
  /** Rounding cancels out and costs do not, so the net error is less than this. */
  bias: 0.004,
  /** At most this share of rows may be far out, for deposits and restarts. */
  breaks: 0.1,
  /** Fewer rows than this bear nothing out. */
  fewestRows: 5,
  /** A step of this many times the typical one is far out. */
  jump: 5,
  /** Rare sums that show in a curve's steps by this many standard errors were paid into it. */
  beyondChance: 4,
  /** This many like jumps in a row are no coincidence. */
  fewestLeaps: 8,
} as const;

/** What a table's layout shows. */
export const LAYOUT = {
  /** With more of its rows repeating a date, a table is long, and has a key. */
  repeatedDates: 0.1,
  /** With more of its rows displaced by others of the same date, a table is not one series. */
  displacedRows: 0.3,
  /** A column with more distinct labels than this names each row. */
  distinctLabels: 0.9,
  /** With this share of its columns named for another field, a table belongs to that field. */
  foreignColumns: 0.25,
  /** A long table with less of its grid filled lists holdings that come and go. */
  filledGrid: 0.6,
  /** Unnamed series are lost among more than this many times as many other columns. */
  unexplained: 2,
  /** A column of numbers holds dates if this share of them can be. */
  numericDates: 0.9,
  /** This many tickers are no coincidence of capitals. */
  fewestTickers: 3,
  /** This many tickers are a universe of assets, and not the initials of strategies. */
  universe: 8,
  /** With more of its span in long breaks, a record may have left out its idle spells. */
  idleSpan: 0.1,
} as const;
