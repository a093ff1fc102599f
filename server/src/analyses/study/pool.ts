import { remembered } from '../../base/collections';
import { InputError } from '../../base/errors';
import { indexOfMax } from '../../numeric/vectors';
import { FILE_START } from '../../readers/backtest';
import { declaredShares, joinRuns, renamed, unseenIn, type JoinedRuns } from '../data/join-runs';
import { runNamesOf, trialsOf } from '../data/run-names';
import { withOrderOf } from '../data/run-order';
import { scoresOf } from '../data/sharpes';
import { dataOf } from '../from-backtest';
import { annualiser, Summary, type Dataset } from '../values';
import { countListedRuns } from './run-sharpes';
import type { Location, Member, Study } from './study';

/** Figures of unknown length are held as if over this many years, and judged at other lengths. */
const STAND_IN_YEARS = 1;

interface Trial {
  readonly name: string;
  /** Annual, where a year is known. */
  readonly sharpe: number;
}

interface Part {
  readonly member: Member;
  /** Under the names that its trials have in the study, or why it has none. */
  readonly data: Dataset | Summary | InputError;
  readonly best: Trial | null;
}

export function hasUnknownLength({ backtest }: Member): boolean {
  return backtest.trialTable?.years === null;
}

function dataOfMember(
  { backtest, search }: Member,
  declaredTrials: number | null,
): Dataset | Summary | InputError {
  const table = backtest.trialTable;
  try {
    const isStoodIn = table?.years === null && table.rows.length > 0;
    return dataOf(
      isStoodIn ? { ...backtest, trialTable: { ...table, years: STAND_IN_YEARS } } : backtest,
      declaredTrials,
      search,
    );
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function bestOf(data: Dataset | Summary): Trial | null {
  const sharpes = scoresOf(data);
  const index = indexOfMax(sharpes);
  return sharpes[index] > -Infinity
    ? { name: data.names[index], sharpe: sharpes[index] * annualiser(data) }
    : null;
}

/** The runs of a study mostly share one array of dates. */
const rowKeys = new WeakMap<Float64Array, string>();

/** Members with one key can be laid side by side. */
function layoutKeyOf(member: Member, data: Dataset | Summary): string {
  if (data instanceof Summary) {
    const length = hasUnknownLength(member) ? 'unknown' : data.observations.toPrecision(2);
    return `figures ${data.periodsPerYear} ${length}`;
  }
  const { dates, kind, periodsPerYear, rowCount } = data;
  const rows =
    dates === null
      ? rowCount
      : remembered(rowKeys, dates, () => (hasRepeats(dates) ? dates.join() : 'dated'));
  return `${kind === 'pnl' ? 'money' : 'returns'} ${periodsPerYear} ${rows}`;
}

function hasRepeats(ascending: Float64Array): boolean {
  for (let row = 1; row < ascending.length; row++)
    if (ascending[row] === ascending[row - 1]) return true;
  return false;
}

/** The first with the highest Sharpe ratio, or the first if none has one. */
function leaderOf(parts: readonly Part[]): Part {
  return parts[indexOfMax(parts.map(({ best }) => best?.sharpe ?? -Infinity))];
}

/**
 * The trials of a study. Members may differ in kind, frequency and length, so a trial is tested
 * beside the rivals that can be joined with it, and the others count as independent.
 */
export class Pool {
  private readonly parts: readonly Part[];
  private readonly joinedWith = new Map<Part, JoinedRuns>();
  private readonly trialCount: number;

  constructor(private readonly study: Study) {
    const { members } = study;
    const names = members.length > 1 || members[0].label ? runNamesOf(members) : null;
    const declared = declaredShares(members);
    const groups = new Map<string, { parts: Part[]; data: (Dataset | Summary)[] }>();
    let count = study.extraTrials;
    this.parts = members.map((member, index) => {
      const own = dataOfMember(member, declared[index]);
      if (own instanceof InputError) {
        count += Math.max(declared[index] ?? 0, member.backtest.trialTable?.rowCount ?? 0);
        return { member, data: own, best: null };
      }
      const data = names ? renamed(own, names[index]) : own;
      const part = { member, data, best: bestOf(data) };
      const key = layoutKeyOf(member, data);
      if (!groups.has(key)) groups.set(key, { parts: [], data: [] });
      groups.get(key)!.parts.push(part);
      groups.get(key)!.data.push(data);
      return part;
    });
    for (const group of groups.values()) {
      const { data, originals } = joinRuns(
        group.data,
        group.parts.map(({ member }) => member),
      );
      const placed = group.data.map((own, index) => ({
        data: own,
        place: group.parts[index].member.place,
      }));
      const joined = { data: data.with({ search: withOrderOf(placed, data.search) }), originals };
      for (const part of group.parts) this.joinedWith.set(part, joined);
      count += joined.data.names.length + unseenIn(joined.data);
    }
    this.trialCount = count - countListedRuns(members);
  }

  /** The one of these members that holds the highest Sharpe ratio. */
  leaderAmong(candidates: ReadonlySet<Member>): Member {
    return leaderOf(this.parts.filter(({ member }) => candidates.has(member))).member;
  }

  /** What to judge this member's best trial on. Throws an `InputError` if it has none. */
  dataFor(member: Member): Dataset | Summary {
    const part = this.parts.find((each) => each.member === member)!;
    if (part.data instanceof InputError) throw part.data;
    const joined = this.joinedWith.get(part)!.data;
    const kept = this.keptNameOf(part);
    const name = part.best?.name ?? null;
    // A repeat stands in for its original, so that the verdict speaks of the file that was asked about.
    const data = kept === name ? joined : withTrialRenamed(joined, kept!, name!);
    const { search, declaredTrials, members } = this.study;
    const isHistory = members.some(({ history }) => history?.hasRivals);
    // Where runs were overwritten, the latest was looked at for being the latest, even if it leads.
    const isPlainWinner = !isHistory && kept === this.keptNameOf(leaderOf(this.parts));
    return data.with({
      ...(part.data instanceof Summary && { observations: part.data.observations }),
      declaredTrials:
        this.trialCount > data.names.length
          ? Math.max(this.trialCount, declaredTrials ?? 0)
          : declaredTrials,
      search: {
        ...data.search,
        kind: search.kind,
        steering: search.steering ?? data.search.steering,
        current: isPlainWinner ? null : name,
        isHistory,
      },
    });
  }

  /** The index of the trial among the member's own, or −1. */
  columnOf(name: string, member: Member): number {
    const { data } = this.parts.find((part) => part.member === member)!;
    return data instanceof InputError ? -1 : data.names.indexOf(name);
  }

  /** Where a file names the trial. Failing that, the start of `fallback`. */
  locate(name: string, fallback: Member): Location {
    for (const { member, data } of this.parts) {
      const index = data instanceof InputError ? -1 : data.names.indexOf(name);
      if (index >= 0 && !member.isPast)
        return { path: member.path, range: trialsOf(member)[index].range };
    }
    const other = fallback.backtest.others.find((column) => column.name === name);
    return { path: fallback.path, range: other?.range ?? FILE_START };
  }

  private keptNameOf(part: Part): string | null {
    return (
      part.best && (this.joinedWith.get(part)!.originals.get(part.best.name) ?? part.best.name)
    );
  }
}

function withTrialRenamed(data: Dataset | Summary, from: string, to: string): Dataset | Summary {
  if (data instanceof Summary)
    return data.with({ names: data.names.map((name) => (name === from ? to : name)) });
  return data.with({
    series: data.series.map((series) => (series.name === from ? { ...series, name: to } : series)),
    others: data.others.filter(({ name }) => name !== to),
  });
}
