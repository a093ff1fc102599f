import type { Backtest } from '../readers/backtest';
import type { SearchKind } from './search';

export interface OpenedFile {
  /** Absolute. */
  readonly path: string;
  /** Changes when the content or the file's settings do. */
  readonly version: string;
  readonly backtest: Backtest;
  readonly declaredTrials: number | null;
  /** The entry of the settings that declares them. One that covers several files counts once. */
  readonly declaredBy?: string;
  readonly search: SearchKind;
  /** When it was run, among the files that it was opened with. Null where nothing tells. */
  readonly place?: number | null;
  /** The user has said what risk-free rate applies, if only that none does. */
  readonly hasRateSetting?: boolean;
}
