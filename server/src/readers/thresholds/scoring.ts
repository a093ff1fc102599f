/** How readings of a table are weighed against each other. */
export const SCORING = {
  /** The least score of a reading that nobody asked for: one telling sign and a hint. */
  enough: 3,
  /** Somebody who asks for a file needs no proof, and one sign against it may pass. */
  enoughWhenAsked: -2,
  /** The least lead over a rival reading. With less, the reader asks. */
  lead: 1,
  /** The reader asks about a unit that would take a p-value across this, the usual level of a verdict. */
  alpha: 0.05,
  /** It asks how a total was made if that would move the Sharpe ratio by this many standard errors. */
  material: 0.25,
} as const;
