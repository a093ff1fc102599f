import type { TrialRow } from '../../backtest';
import { uniqueNamer } from '../../build/finish';
import { withoutExtension } from '../../file-names';
import { TRIALS } from '../../thresholds/records';
import { withoutParameterPrefix } from '../../words/spellings';
import { type Field, type Fields, kindsIn } from '../field';
import type { Survey } from '../survey';
import type { Roles } from './columns';

type Namer = (row: number) => string;

const LONGEST = TRIALS.longestName;

export function bestOf({ values }: Field, rows: Int32Array): number {
  return rows.reduce((best, row) => (values[row] > values[best] ? row : best));
}

export function trialRowsOf(survey: Survey, roles: Roles, sharpe: Field, rows: Int32Array) {
  const [describe, unique] = [describer(survey, roles, rows), uniqueNamer()];
  const clipped = (text: string) =>
    text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text;
  const described = rows.length > TRIALS.mostDescribed ? [bestOf(sharpe, rows)] : [...rows];
  const names = new Map(described.map((row) => [row, unique(clipped(describe(row)))]));
  const settingAt = (row: number) => (field: Field) => [
    withoutParameterPrefix(field.title),
    Number.isNaN(field.values[row]) ? field.text(row) : field.values[row],
  ];
  /** A view of one row, so that a million of them take little time and memory. */
  class View implements TrialRow {
    constructor(private readonly row: number) {}
    get name() {
      return names.get(this.row) ?? `#${this.row + 1}`;
    }
    get sharpe() {
      return sharpe.values[this.row];
    }
    get range() {
      return sharpe.range(this.row);
    }
    get parameters() {
      return Object.fromEntries(roles.parameters.map(settingAt(this.row)));
    }
  }
  return Array.from(rows, (row): TrialRow => new View(row));
}

/** "north tree fast=5, slow=50". */
function namerOf(fields: Fields, { labels }: Roles): Namer {
  return (row) => {
    const filled = fields.filter((one) => one.text(row) !== '');
    const words = filled.filter((one) => labels.includes(one)).map((one) => one.text(row));
    const setting = (one: Field) => `${withoutParameterPrefix(one.title)}=${one.text(row)}`;
    const settings = filled.filter((one) => !labels.includes(one)).map(setting);
    return [...words, settings.join(', ')].join(' ').trim() || `trial ${row + 1}`;
  };
}

/** Names a trial by as little as tells `rows` apart: labels, or the tool's number, or parameters. */
function describer({ table, request }: Survey, roles: Roles, rows: Int32Array): Namer {
  const { labels, parameters, identifying, counter } = roles;
  if (rows.length > TRIALS.mostDescribed)
    return namerOf([...new Set([...labels, ...parameters])], roles);
  if (table.rowCount === 1) {
    const strategy = labels.find(({ name }) => name.has('variant')) ?? labels.at(0);
    return (row) => strategy?.text(row) || withoutExtension(request.name);
  }
  const tellsAll = (fields: Fields) => fields.length > 0 && kindsIn(fields, rows) === rows.length;
  const refine = (chosen: Fields, field: Field) => {
    const [kinds, more] = [chosen.length && kindsIn(chosen, rows), [...chosen, field]];
    const least = rows.length > 1 ? Math.max(1, kinds) : 0;
    return kinds < rows.length && kindsIn(more, rows) > least ? more : chosen;
  };
  const labelled = labels.reduce(refine, []);
  if (tellsAll(labelled)) return namerOf(labelled, roles);
  if (counter && tellsAll([counter])) {
    const noun = counter.name.without('serial')[0] ?? 'trial';
    return (row) => `${noun} ${counter.text(row)}`;
  }
  const title = parameters.find((field) => field.isText && tellsAll([field]));
  if (title && labelled.length === 0) return namerOf([title], roles);
  const swept = parameters.filter((field) => !labels.includes(field) && kindsIn([field], rows) > 1);
  const inFull = namerOf([...labelled, ...swept], roles);
  if (swept.length > 0 && rows.every((row) => inFull(row).length <= LONGEST)) return inFull;
  // A column that differs in every row, and is no parameter, is more likely an unknown result.
  const others = identifying.filter((field) => field.isText || field.variety < 1);
  return namerOf([...swept, ...others].reduce(refine, labelled), roles);
}
