import { InputError } from '../../../base/errors';
import { counted, formatCount, formatFixed, listNames } from '../../../base/format';
import { TRADING_DAYS } from '../../../base/time';
import type { Problem, Reading, TrialTable } from '../../backtest';
import { asking, declined, emptyBacktest } from '../../build/question';
import { isComment } from '../../decode/header';
import { Mark } from '../../decode/table';
import { capProblems, doubt } from '../../support/problems';
import { nameOf, type Tag } from '../../words';
import { badCell, decimalDoubt, raggedRow } from '../faults';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';
import { present } from '../tally';
import {
  mayBeSharpe,
  perPeriodDoubt,
  rivalsAmong,
  type Roles,
  rolesOf,
  sharpeColumnsOf,
} from './columns';
import { type Length, lengthInRow } from './length';
import { bestOf, trialRowsOf } from './names';
import { type Conventions, selectTrials } from './selection';

/** What a tool's format knows of its table, beyond the names of the columns. */
interface TrialSource extends Conventions {
  readonly format: string;
  readonly counter?: Field;
  /** Results whose names do not show that they are. */
  readonly results?: Fields;
  /** How many of the periods that its Sharpe ratios are for make a year: 1 if they are annual. */
  readonly periodsInYear?: number;
  /** Null where the tool's figures cover a part of the test that the file does not date. */
  readonly length?: Length | null;
  /** Completes "the search was steered, because …". */
  readonly steering?: string;
  readonly notes?: readonly string[];
  /** Why the Sharpe column may not be what it seems. Naming it in the settings accepts it. */
  readonly doubt?: string;
  /** An objective in which lower is better. */
  readonly loss?: Field;
}

const NEVER_TRADED =
  'Each Sharpe ratio is exactly 0, as tools write for a run that made no trades.';
const RATE_UNAPPLIED = '"risk_free" is not applied: the table has no returns to take it from.';

/** The column that "sharpe_column" names, if the table has it. */
export function chosenColumn({ fields, options: { sharpe_column } }: Survey): Field | undefined {
  const alike = fields.filter(({ title }) => title.toLowerCase() === sharpe_column?.toLowerCase());
  return alike.find(({ title }) => title === sharpe_column) ?? alike.at(0);
}

/** A table with one row for each trial. Without a known Sharpe column it is read, but has no rows. */
export function readTrials(survey: Survey, source: TrialSource): Reading {
  const { table, fields, options } = survey;
  if (table.rowCount === 0) return declined('The table of trials has no rows.');
  const chosen = chosenColumn(survey);
  if (!chosen && options.sharpe_column !== undefined) {
    const names = survey.numeric.map(({ title }) => title);
    const message = `"sharpe_column" names ${options.sharpe_column}, which the table lacks. It has ${listNames(names, 8)}.`;
    throw new InputError(message, 'sharpe_column');
  }
  const known = sharpeColumnsOf(survey);
  const sharpe = chosen ?? known.at(0);
  const grain = sharpe && !chosen && !source.periodsInYear ? perPeriodDoubt(survey, sharpe) : null;
  const names = (chosen ? [] : rivalsAmong(known)).map(({ title }) => title);
  const answers = names.map((name) => ({ sharpe_column: name }));
  if (names.length > 1) {
    const message = `Which Sharpe ratio were the trials chosen by: ${listNames(names)}? Name it in "sharpe_column", and count every trial in "trials".`;
    return asking(source.format, message, ...answers);
  }
  if (grain && !options.periods_per_year) {
    const message = `${names[0]} may be per bar or per trade, because ${grain}. If so, give how many make a year in "periods_per_year". If it is annual, name it in "sharpe_column".`;
    return asking(source.format, message, { periods_per_year: TRADING_DAYS }, ...answers);
  }

  const candidates = fields.filter((field) => field !== sharpe && mayBeSharpe(field));
  const figures = present([...known, ...candidates, chosen, ...(source.results ?? [])]);
  const roles = { ...rolesOf(survey, figures), ...(source.counter && { counter: source.counter }) };
  const periodsInYear = (grain ? options.periods_per_year : source.periodsInYear) ?? 1;
  const found = sharpe && trialsIn(survey, roles, sharpe, { ...source, periodsInYear });
  if (found === null) return declined(NEVER_TRADED);
  const trialTable: TrialTable = {
    sharpeColumn: sharpe?.title ?? null,
    candidates: present(candidates.map((one) => one.isNumeric && one !== source.loss && one.title)),
    rows: found?.rows ?? [],
    pruned: found?.pruned ?? 0,
    steering: source.steering ?? steeringIn(survey, roles),
    rowCount: table.rowCount,
    years: options.years ?? (found ?? source.length)?.years ?? null,
    annual: Boolean(chosen || grain || source.periodsInYear || sharpe?.name.has('annual')),
    range: (sharpe ?? candidates.at(0) ?? fields[0]).range(),
  };
  const notes = [...table.notes, ...(source.notes ?? []), ...(found?.notes ?? [])];
  const backtest = {
    ...emptyBacktest(source.format),
    periodsPerYear: options.periods_per_year ?? null,
    trialTable,
    notes: present([...notes, options.risk_free !== undefined && RATE_UNAPPLIED]),
    problems: capProblems(table.problems.concat(sharpe ? problemsOf(survey, sharpe, source) : [])),
  };
  return { status: 'read', backtest };
}

function steeringIn(survey: Survey, { state }: Roles): string | null {
  const says = (tag: 'kept' | 'discarded') => state?.labels.some((label) => label.has(tag));
  if (says('kept') && says('discarded'))
    return `${state!.title} says which changes were kept and which were discarded`;
  const generation = survey.named('generation');
  return generation && generation.shape !== 'constant' ? 'the trials come in generations' : null;
}

/** Null where no trial traded. */
function trialsIn(survey: Survey, roles: Roles, stored: Field, source: TrialSource) {
  const { title } = stored;
  const { periodsInYear = 1 } = source;
  const factor = (stored.name.has('negated') ? -1 : 1) * Math.sqrt(periodsInYear);
  const sharpe = factor === 1 ? stored : stored.with(stored.values.map((value) => factor * value));
  const { rows: all, pruned, notes } = selectTrials(survey, roles, sharpe, source);
  if (all.length === 0) return { rows: [], pruned, years: null, notes };

  const traded = all.filter((row) => sharpe.values[row] !== 0);
  if (traded.length === 0) return null;
  const best = bestOf(sharpe, traded);
  // A trial that never traded counts, but does not beat those that lost.
  const rows = sharpe.values[best] < 0 ? traded : all;
  const inFile =
    source.length === undefined ? lengthInRow(survey, stored.name, best) : source.length;
  const length = survey.options.years === undefined ? inFile : null;
  const elsewhere = sharpeColumnsOf(survey)
    .filter((field) => field !== stored && !Number.isNaN(field.values[best]))
    .map((field) => `${formatFixed(field.values[best])} in ${field.title}`);
  const zeros = all.length - traded.length;
  // The summary of a search's winner may say how many trials it beat.
  const unlisted = survey.table.rowCount === 1 ? statedTrials(survey) - 1 : 0;
  const remarks = [
    factor < 0 && `${title} is a negated Sharpe ratio, so its sign is reversed.`,
    periodsInYear > 1 &&
      `${title} is made annual, at ${formatCount(periodsInYear)} periods a year.`,
    (zeros > 1 || rows.length < all.length) &&
      `${counted(zeros, 'row has', 'rows have')} a figure of exactly 0, as tools write for a run with no trades. Such a row counts, but cannot win.`,
    length?.note,
    elsewhere.length > 0 &&
      `Trials are ranked by ${title}; set "sharpe_column" for another. The best has ${listNames(elsewhere)}.`,
    unlisted > 0 && `The file says that this is the best of ${counted(unlisted + 1, 'trial')}.`,
    (all.length > 1 || (unlisted === 0 && stored.name.has('winner'))) &&
      `If more than ${counted(all.length + pruned, 'trial was', 'trials were')} run, give their number in "trials".`,
  ];
  return {
    rows: trialRowsOf(survey, roles, sharpe, rows),
    pruned: pruned + unlisted + all.length - rows.length,
    years: length?.years,
    notes: [...notes, ...remarks],
  };
}

/** How many trials a summary says that there were, and 1 if it does not say. */
export function statedTrials(survey: Survey): number {
  const nouns: Tag[] = survey.tagged('winner')[0] ? ['trialCount', 'tries'] : ['trialCount'];
  // Under whatever section, but for that of a simulation.
  const isCount = ({ name, title }: Field) => {
    const own = nameOf(title.split('.').at(-1)!);
    return own.isOnly(...nouns, 'howMany', 'section', 'searchFile') && !name.has('resampled');
  };
  const count = survey.tagged(...nouns).find((one) => isCount(one) && one.profile.max > 1);
  return Math.floor(count?.profile.max ?? 1);
}

function problemsOf({ table, options }: Survey, sharpe: Field, source: TrialSource): Problem[] {
  const { title, column } = sharpe;
  const problems = present([decimalDoubt([sharpe])]);
  const fault = `in ${title} is not a number, so this trial is left out.`;
  for (const [row, mark] of column.marks?.entries() ?? [])
    if (mark === Mark.Text) problems.push(badCell(sharpe, row, fault));
  for (const row of table.raggedRows.keys())
    if (!isComment([table.text(row, 0)])) problems.push(raggedRow(table, row));
  const isLoss = `${title} is a loss, in which lower is better, so this verdict is on the worst trial. Remove "sharpe_column".`;
  if (sharpe === source.loss) problems.push(doubt(isLoss, sharpe.range()));
  if (source.doubt && options.sharpe_column === undefined)
    problems.push(doubt(source.doubt, sharpe.range(), { sharpe_column: title }));
  return problems;
}
