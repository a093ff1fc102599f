import type { TrialRow } from '../readers/backtest';

export const SEARCH_KINDS = ['auto', 'fixed', 'steered'] as const;

export type SearchKind = (typeof SEARCH_KINDS)[number];

/** What is known of how the trials came about, beyond their figures. */
export interface Search {
  /** From the settings. The argument of `best` wins over it. */
  readonly kind: SearchKind;
  /** Outside evidence of steering, such as overwritten runs. Completes "because …". */
  readonly steering: string | null;
  /** The trial to judge even if another did better: the latest run of a file. */
  readonly current: string | null;
  /** They are the recorded runs of a file, and so grow in number with each rerun. */
  readonly isHistory: boolean;
  /** The order in which they were run: as they are held, not known, or that of these names. */
  readonly order: 'held' | 'unknown' | readonly string[];
  /** Each trial's parameters by its name, where a table gives them. */
  readonly parameters: ParametersByName | null;
}

/** The kind of a search made of these parts. One steered part makes the whole steered. */
export function commonKind(kinds: readonly SearchKind[]): SearchKind {
  return kinds.includes('steered') ? 'steered' : kinds.includes('auto') ? 'auto' : 'fixed';
}

export const UNKNOWN_SEARCH: Search = {
  kind: 'auto',
  steering: null,
  current: null,
  isHistory: false,
  order: 'held',
  parameters: null,
};

export type ParametersByName = Pick<ReadonlyMap<string, TrialRow['parameters']>, 'get'>;

/** Goes no further down the rows than it is asked to, since a verdict needs few of a million. */
export function parametersOfRows(rows: readonly TrialRow[]): ParametersByName {
  const known = new Map<string, TrialRow['parameters']>();
  let next = 0;
  return {
    get(name) {
      for (; next < rows.length && !known.has(name); next++)
        known.set(rows[next].name, rows[next].parameters);
      return known.get(name);
    },
  };
}
