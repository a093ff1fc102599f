/** How dates show the number of periods in a year. Steps and spans are in days. */
export const CALENDAR = {
  /** A usual step below this is that of bars within a day. */
  shortestDay: 0.8,
  /** From this on, it is that of a slower calendar. */
  longestDay: 1.5,
  /** Friday to Monday, or over Easter, is one day's step in a record of two or three rows. */
  longWeekend: 4,
  /** Such a record has fewer steps than this. */
  briefSteps: 4,
  /** With fewer values than this, a series among others keeps no calendar of its own. */
  fewestOwn: 5,
  /** A step longer than this, and than `breakSteps` usual ones, is a break in the record. */
  longBreak: 31,
  breakSteps: 4,
  /** A shorter daily record goes by its weekdays, and not by its count of rows. */
  shortDaily: 60,
  /** With this many rows a year, a market never closes. */
  everyDay: 330,
  /** Between these counts of rows a year, it keeps trading days. */
  fewestTradingDays: 215,
  mostTradingDays: 290,
  /** Bars with no longer pause than this, over at least `wholeDay`, run round the clock. */
  longestPause: 0.1,
  wholeDay: 0.9,
  /** Over this span, bars have their share of nights, weekends and holidays. */
  longIntraday: 180,
  /** Over this one, their count is better than that of a usual day, if days differ. */
  unevenIntraday: 14,
  /** Steps within this share of the usual one are the same. */
  gridSlack: 0.01,
  /** Weeks, months and the like may miss their count by this share, once there are `fewSteps`. */
  countSlack: 0.15,
  fewSteps: 12,
  /** The spacing has changed if this many steps at one end are `coarser` times those at the other. */
  endSteps: 11,
  coarser: 4,
  /** Those steps must lie within this factor of each other. */
  evenness: 1.5,
} as const;

/** The least and the greatest usual step of the slower calendars, in days. */
export const STEPS = {
  shortestWeek: 5,
  longestWeek: 9,
  shortestMonth: 26,
  longestMonth: 35,
  shortestQuarter: 84,
  longestQuarter: 98,
  shortestYear: 350,
  longestYear: 380,
} as const;

/** How a column of risk-free rates is read. */
export const RATES = {
  /** One that adds up to more than this in a year may hold annual rates. */
  high: 0.15,
  /** Past this, it is taken to. A mean above it is in percent. */
  highest: 0.3,
  /** The value of a deposit is larger than this. */
  leastDeposit: 0.5,
  /** It never falls by this share. */
  depositDip: 0.001,
} as const;
