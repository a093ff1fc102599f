import { checkpoint } from '../../base/cancellation';
import { InputError } from '../../base/errors';
import { counted, formatCount, listNames } from '../../base/format';
import { originalsOf } from '../../inference/identity';
import type { Backtest, Kind, OtherColumn, OtherRole, Reading, ReadOptions } from '../backtest';
import { checkSeriesCount } from '../limits';
import { ruinOf, toReturns, variesOnlyByRounding } from './convert';
import { declined } from './question';
import { timingOf } from './timing';
import { type GappedSeries, reportGaps, spanNotes } from './gaps';
import { Problems } from '../support/problems';
import { isConstant, profileOf } from '../support/profile';
import { type RiskFree, riskFreeOf } from './risk-free';
import { matcherOf } from '../support/patterns';

/** These cast doubt on figures, of which a run that never traded has none. */
const ABOUT_FIGURES = ['duplicate-dates', 'ambiguous-reading'];

/** A series as stored, with NaN in its gaps. */
export interface DraftColumn extends GappedSeries {
  /** Where it is not that of the draft. */
  readonly kind?: Kind;
  /** Completes "left out because …" for a benchmark. */
  readonly benchmark?: string;
  /** Mends the returns once they are worked out, as for deposits. */
  adjust?(returns: Float64Array): Float64Array;
}

/** What any reader knows once it has found a file's series. */
export interface Draft extends Partial<Omit<Backtest, 'series' | 'trialTable' | 'question'>> {
  readonly format: string;
  readonly kind: Kind;
  /** Ascending. */
  readonly dates: Float64Array | null;
  readonly columns: readonly DraftColumn[];
  /** Left out, it comes from the dates. Null says that it is not known. */
  readonly periodsPerYear?: number | null;
}

/** Numbers the repeats of a name: a, a (2), a (3). */
export function uniqueNamer(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let unique = name;
    while (counts.has(unique)) {
      counts.set(name, counts.get(name)! + 1);
      unique = `${name} (${counts.get(name)})`;
    }
    counts.set(unique, 1);
    return unique;
  };
}

interface Converted extends DraftColumn {
  readonly isConstant: boolean;
}

function convert(column: DraftColumn, options: ReadOptions, problems: Problems, notes: string[]) {
  checkpoint();
  const { name, kind = 'returns', values: stored } = column;
  const report = (row: number, message: string) =>
    problems.add('bad-cell', () => ({ message, range: column.rangeAt?.(row) ?? column.range }));
  const bad = new Set<number>();
  const values = toReturns(stored, kind, options.capital, (row) => {
    if (bad.add(row).size > 1) return;
    report(
      row,
      kind === 'pnl'
        ? `${name} has lost all of its capital by this row, so the rest is left out. Check "capital".`
        : `${stored[row]} gives no return for ${name}, so it and any like it are left out. If the column ` +
            `does not hold ${kind === 'log' ? 'log returns' : 'prices or equity'}, set "kind".`,
    );
  });
  const ruin = kind === 'equity' ? ruinOf(stored) : -1;
  const lost = `${name} falls to ${stored[ruin]}, so it ends there with the loss of everything.`;
  if (ruin >= 0 && stored.findLastIndex((level) => level > 0) > ruin)
    report(ruin, `${lost} Its later rows are left out.`);
  else if (ruin >= 0) notes.push(lost);
  return {
    ...column,
    values: column.adjust?.(values) ?? values,
    isReported: (row: number) => bad.has(row) || (column.isReported?.(row) ?? false),
    isConstant: variesOnlyByRounding(stored, kind, values),
  };
}

function leftOut({ name, range, values }: Converted, role: OtherRole, reason: string): OtherColumn {
  return { name, range, role, reason, values };
}

/** The columns that have a Sharpe ratio of their own. The rest are added to `others`. */
function distinctTrials(
  columns: readonly Converted[],
  kind: Kind,
  others: OtherColumn[],
  problems: Problems,
): Converted[] {
  const live = columns.filter((column) => {
    const { name, range, values } = column;
    const { count } = profileOf(values);
    if (count < 2) {
      const reason = count === 0 ? 'it is empty' : 'it has one return only';
      others.push(leftOut(column, 'auxiliary', reason));
    } else if (column.isConstant) {
      const message = `${name} never varies, so it has no Sharpe ratio. It is not counted as a trial.`;
      problems.add('constant-series', () => ({ message, range }));
      others.push(leftOut(column, 'constant', 'it never varies'));
    }
    return count >= 2 && !column.isConstant;
  });
  const series = live.map(({ values }) => values);
  const originals = originalsOf(series, kind === 'pnl' ? 'money' : 'returns');
  return live.filter((column, index) => {
    const original = live[originals[index]];
    if (original === column) return true;
    const message = `${column.name} repeats ${original.name}, so the two count as one trial.`;
    problems.add('duplicate-series', () => ({ message, range: column.range }));
    others.push(leftOut(column, 'duplicate', `it repeats ${original.name}`));
    return false;
  });
}

/** Gives the role and reason of a column that is no trial. The settings outrank the reader. */
function exclusionsOf(columns: readonly Converted[], options: ReadOptions) {
  const isBenchmark = matcherOf(options.benchmarks ?? []);
  const isStrategy = options.strategies && matcherOf(options.strategies);
  if (isStrategy && !columns.some(({ name }) => isStrategy(name))) {
    const names = columns.map(({ name }) => name);
    const message = `"strategies" matches none of the series: ${listNames(names, 8)}.`;
    throw new InputError(message, 'strategies');
  }
  return ({ name, benchmark }: Converted): [OtherRole, string] | null => {
    if (name === options.risk_free) return ['risk-free', 'it is the risk-free rate'];
    if (isBenchmark(name)) return ['benchmark', 'the settings name it as a benchmark'];
    if (isStrategy?.(name)) return null;
    if (benchmark) return ['benchmark', benchmark];
    return isStrategy ? ['auxiliary', 'it is not among the "strategies" of the settings'] : null;
  };
}

function netOf(riskFree: RiskFree | null, column: Converted): Converted {
  if (!riskFree) return column;
  const values = riskFree.subtractFrom(column.values);
  return { ...column, values, isConstant: column.isConstant || isConstant(profileOf(values)) };
}

/**
 * Turns stored series into trials: converts them, applies the settings (all but `kind`), and sets
 * aside what is no trial. Throws an `InputError` for a setting that is at odds with the file.
 */
export function finishBacktest(draft: Draft, options: ReadOptions): Reading {
  checkSeriesCount(draft.columns.length);
  const problems = new Problems().addAll(draft.problems ?? []);
  const notes = [...(draft.notes ?? [])];
  const uniqueName = uniqueNamer();
  const columns = draft.columns.map((column): Converted => {
    const named = { ...column, kind: column.kind ?? draft.kind, name: uniqueName(column.name) };
    return convert(named, options, problems, notes);
  });
  const longest = columns.reduce((most, { values }) => Math.max(most, profileOf(values).count), 0);
  const tooFew = `The file has ${counted(longest, 'return')}, and a Sharpe ratio needs at least two.`;
  if (longest < 2) return declined(tooFew);
  const given = (draft.others ?? []).map((other): OtherColumn => {
    const name = uniqueName(other.name);
    return name === options.risk_free
      ? { ...other, name, role: 'risk-free', reason: 'it is the risk-free rate' }
      : { ...other, name };
  });
  const isFunded = draft.kind === 'pnl' && options.capital !== undefined;
  const kind = isFunded ? 'returns' : draft.kind;
  if (isFunded)
    notes.push(`Profits became returns on a starting capital of ${formatCount(options.capital!)}.`);

  const exclusionOf = exclusionsOf(columns, options);
  const stated = options.periods_per_year ?? draft.periodsPerYear;
  const entrants = columns.filter((column) => !exclusionOf(column));
  const timing = timingOf(draft.dates, entrants, stated, problems, notes);
  const { periodsPerYear } = timing;
  const riskFree = riskFreeOf(options.risk_free, kind, [...columns, ...given], periodsPerYear);
  problems.addAll(riskFree?.problems ?? []);

  const others: OtherColumn[] = [];
  const eligible = columns.flatMap((column) => {
    const slower = timing.slower.get(column);
    const exclusion = exclusionOf(column) ?? (slower ? (['auxiliary', slower] as const) : null);
    const net = exclusion?.[0] === 'risk-free' ? column : netOf(riskFree, column);
    if (exclusion) others.push(leftOut(net, exclusion[0], exclusion[1]));
    return exclusion ? [] : [net];
  });
  const trials = distinctTrials(eligible, kind, others, problems);
  if (!timing.skipsRows) reportGaps(trials, draft.dates, problems);

  const isIdle = trials.length === 0 && others.some(({ role }) => role === 'constant');
  const backtest: Backtest = {
    format: draft.format,
    purpose: draft.purpose ?? 'backtest',
    kind,
    unit: draft.unit ?? timing.unit,
    dates: draft.dates,
    periodsPerYear,
    series: trials.map(({ name, range, values }) => ({ name, range, values })),
    others: [...others, ...given],
    trialTable: null,
    reported: draft.reported ?? [],
    notes: [...notes, ...(riskFree ? [riskFree.note] : []), ...spanNotes(trials)],
    problems: problems.list().filter(({ code }) => !isIdle || !ABOUT_FIGURES.includes(code)),
    layout: draft.layout ?? null,
    kinds: draft.kinds,
    assumption: draft.assumption,
  };
  return { status: 'read', backtest };
}
