import type { Range } from '../../readers/backtest';
import type { OpenedFile } from '../opened-file';
import { commonKind, type Search } from '../search';

export interface Location {
  /** Absolute. */
  readonly path: string;
  readonly range: Range;
}

/** What the recorded runs of its file say of a member that is on disk. */
export interface MemberHistory {
  /** Its place among those runs, from 1, whether or not it is recorded yet. */
  readonly run: number;
  readonly runs: number;
  /** Some other run held a trial that it does not, so it is the end of a steered search. */
  readonly hasRivals: boolean;
  readonly setAside: number;
  /** A clause on each run that is counted but cannot be read. */
  readonly damage: readonly string[];
  /** For each of its series: the last date, or row, that any run had when that series first ran. */
  readonly seenUntil: readonly number[];
}

/** One run of a study, or several that one file holds, with that file's own settings. */
export interface Member extends OpenedFile {
  readonly level: number;
  /** What its trials are named after. By default, the part of its path that tells it from the rest. */
  readonly label?: string;
  /** The file held it once, or has been deleted. It counts as a rival, and is never the one that is judged. */
  readonly isPast?: boolean;
  /** Other files of the same run, such as its trades and summary. They are not rivals. */
  readonly companions?: readonly Member[];
  /** The table of trials that it is taken to have won, where their returns were not kept. */
  readonly parentTable?: string;
  readonly history?: MemberHistory;
  /** Why its history, if it has one, cannot be used. */
  readonly historyFault?: string;
}

/** A file that would be a member, but cannot be read. */
export interface Absentee {
  readonly path: string;
  readonly reason: string;
}

/** The rival runs of one search, wherever they are kept. */
export interface Study {
  /** For people: "runs/*.csv", or the name that the settings give it. */
  readonly name: string;
  /** For a study that was found: an absolute glob of its files. */
  readonly pattern: string | null;
  /** Its runs look like one rule on different markets. */
  readonly isAcrossMarkets: boolean;
  /** In run order. There is at least one that is not past. */
  readonly members: readonly Member[];
  readonly search: Pick<Search, 'kind' | 'steering'>;
  /** From the settings or a parent table: how many trials the whole search ran. */
  readonly declaredTrials: number | null;
  /** Trials of which nothing is known but that they were run. */
  readonly extraTrials: number;
  /** Recorded runs that the user has set aside. They do not count. */
  readonly setAside: number;
  /** Sentences on which files were joined, and why. */
  readonly notes: readonly string[];
  readonly absentees: readonly Absentee[];
}

/** A study of these members that knows only what their own settings say. */
export function studyOf(name: string, members: readonly Member[]): Study {
  return {
    name,
    pattern: null,
    isAcrossMarkets: false,
    members,
    search: { kind: commonKind(members.map(({ search }) => search)), steering: null },
    declaredTrials: members.length === 1 ? members[0].declaredTrials : null,
    extraTrials: 0,
    setAside: 0,
    notes: [],
    absentees: [],
  };
}

/** Whether there is more to the study than one file as it stands. */
export function isWiderThanFile({ members, extraTrials }: Study): boolean {
  return members.length + extraTrials > 1 || members[0].history !== undefined;
}

/** The members that are on disk now. */
export function presentIn({ members }: Pick<Study, 'members'>): Member[] {
  return members.filter(({ isPast }) => !isPast);
}

/** The file that a run is read from, and its companions. */
export function filesOfRun(run: Member): Member[] {
  return [run, ...(run.companions ?? [])];
}
