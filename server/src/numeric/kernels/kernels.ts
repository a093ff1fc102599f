/** How many draws `rankScores` makes at once. */
export const RANKED_DRAWS = 8;

/** The functions of kernels/, which documents them. Addresses are in bytes. */
export interface Kernels {
  /** At least this much scratch memory. It belongs to the caller until the next call. */
  reserve(bytes: number): ArrayBuffer;
  addProducts(
    left: number,
    right: number,
    out: number,
    leftCount: number,
    rightCount: number,
    length: number,
  ): void;
  fillNormals(seeded: number, edges: number, out: number, count: number): void;
  raiseExtremes(
    columns: number,
    pool: number,
    highs: number,
    lows: number,
    length: number,
    draws: number,
    step: number,
  ): void;
  rankScores(weights: number, tops: number, scores: number, count: number): void;
  readCells(
    powers: number,
    points: number,
    values: number,
    percents: number,
    cursor: number,
    end: number,
    field: number,
    width: number,
    depth: number,
    delimiter: number,
  ): number;
  tallyThresholds(
    factor: number,
    leverages: number,
    normals: number,
    scratch: number,
    tallies: number,
    count: number,
    draws: number,
    grain: number,
    reach: number,
  ): void;
}
