// A result that ends with a whole row may still be unfinished. The runs before it tell how likely.
import { formatDate } from '../../base/format';
import type { Backtest } from '../../readers/backtest';
import type { FileSystem } from '../file-system';
import { PATIENCE, startsWith } from './completeness';
import { endOf, haveSameRows, rowCountOf, timeOf } from './lineage';
import { reachOf, type Run } from './runs';
import { readCopy } from './store';

/** Trades end on different days, so only a result that lacks more than this share is far short. */
const USUAL_SHORTFALL = 0.1;
/** A first run that goes on within this many milliseconds had only paused. Nobody reran it. */
const LONGEST_PAUSE = 10_000;

export interface Watched {
  /** How long it was seen to stay unchanged, in milliseconds. */
  readonly stoodFor: number;
  /** What became of it. `continued` is a file that went on from these bytes. */
  readonly fate: 'standing' | 'replaced' | 'continued';
  /** The user says that it is finished, which shortens the wait. */
  readonly isAsked?: boolean;
}

/** A new result of a file, beside the runs that are recorded for it. */
export class Arrival {
  private readonly previous: Run | undefined;

  constructor(
    private readonly disk: FileSystem,
    private readonly bytes: Uint8Array,
    private readonly backtest: Backtest,
    private readonly runs: readonly Run[],
  ) {
    this.previous = runs.findLast((run) => run.backtest !== null);
  }

  /** The run that it is only the first part of. */
  whole(): Run | undefined {
    const rows = rowCountOf(this.backtest);
    const lastOf = ({ series }: Backtest) => series[0]?.values[rows - 1];
    return this.runs.find((run) => {
      if (!run.backtest || rowCountOf(run.backtest) <= rows) return false;
      // Comparing one return spares unpacking the copies of other trials.
      const isLikely = run === this.previous || lastOf(run.backtest) === lastOf(this.backtest);
      const copy = isLikely && readCopy(this.disk, run);
      return copy && startsWith(copy, this.bytes);
    });
  }

  /**
   * The last run, if that was only the first part of this one. A run that gains dates which no
   * earlier one reached is extended instead, since those are evidence of their own.
   */
  firstPart(watched: Watched): Run | undefined {
    const last = this.runs.at(-1);
    if (!last?.backtest || this.backtest.trialTable) return undefined;
    const earlier = this.runs.slice(0, -1);
    const wasPaused =
      earlier.length === 0 &&
      !watched.isAsked &&
      Date.now() - watched.stoodFor - last.recorded < LONGEST_PAUSE;
    const isCandidate =
      rowCountOf(last.backtest) < rowCountOf(this.backtest) &&
      (wasPaused || endOf(this.backtest) <= this.furthestOf(earlier));
    const copy = isCandidate && readCopy(this.disk, last);
    return copy && startsWith(this.bytes, copy) ? last : undefined;
  }

  /** How long it must stand. One with the rows of the run before is whole, and others wait longer. */
  patience(): number {
    const { backtest } = this;
    const before = this.previous?.backtest;
    if (!before) return PATIENCE.unfamiliar;
    if (backtest.trialTable) {
      const hasGrown = backtest.trialTable.rowCount >= (before.trialTable?.rowCount ?? Infinity);
      return hasGrown ? PATIENCE.usual : PATIENCE.unfamiliar;
    }
    if (haveSameRows(backtest, before)) return PATIENCE.usual;
    const isCurve = backtest.dates !== null && backtest.unit !== 'trade';
    const isShort = isCurve ? this.shortfall() > 0 : this.isFarShort();
    return isShort ? PATIENCE.short : PATIENCE.unfamiliar;
  }

  isFarShort(): boolean {
    return this.shortfall() > USUAL_SHORTFALL;
  }

  /** A sentence for the first of the runs that stop far short. It may be whole, or its writer died. */
  caution(): string | null {
    const { backtest, runs } = this;
    const before = this.previous?.backtest;
    if (!backtest.dates || !this.isFarShort() || (before && endOf(before) === endOf(backtest)))
      return null;
    return `It ends on ${formatDate(endOf(backtest))}, and earlier runs reached ${formatDate(this.furthestOf(runs))}, so it may be unfinished.`;
  }

  /** The share of the way to the end of earlier runs that it lacks. With no dates, of the last run. */
  private shortfall(): number {
    const { backtest, runs } = this;
    const reach = this.furthestOf(backtest.dates ? runs : runs.slice(-1));
    if (backtest.trialTable || reach <= endOf(backtest)) return 0;
    return (reach - endOf(backtest)) / (reach - timeOf(backtest, 0));
  }

  private furthestOf(runs: readonly Run[]): number {
    const isDated = this.backtest.dates !== null;
    return runs.reduce((most, run) => Math.max(most, reachOf(run, isDated) ?? most), -Infinity);
  }
}
