import type { Name } from '../../words';
import type { Field, Fields } from '../field';
import type { Survey } from '../survey';
import { isObjective, namesResult, partOf, PARTS } from './figures';
import { namesEnd } from './length';

/** What the columns of a table of trials are for. */
export interface Roles {
  readonly results: Fields;
  /** Text that names a trial, such as a strategy or a symbol. */
  readonly labels: Fields;
  readonly parameters: Fields;
  /** Every column that may tell two trials apart: the labels, the parameters and what is unknown. */
  readonly identifying: Fields;
  /** Numbers the trials as they were run. */
  readonly counter?: Field;
  readonly state?: Field;
  /** Says whether each row is in sample, out of sample or both. */
  readonly part?: Field;
}

function isLabel({ name, isText }: Field): boolean {
  const isNamed =
    name.without('rowLabel').length === 0 ||
    (name.endsWith('naming', 'timeframe') && !name.has('bookkeeping')) ||
    name.is('variant', 'serial') ||
    name.is('instrument') ||
    name.is('ordinal');
  return isText && isNamed && !name.startsWith('parameterList');
}

function isBookkeeping({ name }: Field): boolean {
  const isNamed =
    name.has('bookkeeping') ||
    name.without('serial', 'ordinal', 'state', 'rowLabel').length === 0 ||
    name.endsWith('identifier') ||
    namesEnd(name, 'begin', 'finish');
  return isNamed && !name.startsWith('parameterList');
}

function tellsParts({ labels }: Field): boolean {
  const namesPart = (label: Name) =>
    label.has(...PARTS.slice(1)) || label.is('wholeSample', 'section', 'stretch');
  return labels.every(namesPart) && new Set(labels.map(partOf)).size > 1;
}

/** `figures` are known to be results, whatever their names. */
export function rolesOf({ fields }: Survey, figures: Fields): Roles {
  const part = fields.find(tellsParts);
  const filled = fields.filter((field) => field !== part && field.column.type !== 'empty');
  const results = filled.filter(
    (field) =>
      figures.includes(field) ||
      (field.isNumeric && (namesResult(field.name) || isObjective(field))),
  );
  const labels = filled.filter(isLabel);
  const rest = filled.filter((field) => !results.includes(field) && !isBookkeeping(field));
  // An optimiser writes its objective first, and its other results after the parameters.
  const first = results.find((field) => !isObjective(field)) ?? results.at(0);
  // Those that say so; or those before the results, as in most tables; or else those after them.
  const groups = [
    rest.filter(({ name }) => name.startsWith('parameter')),
    rest.filter(({ column }) => column.index < (first?.column.index ?? 0)),
    rest.filter(({ column }) => column.index > (results.at(-1)?.column.index ?? 0)),
  ];
  return {
    results,
    labels,
    parameters: groups.find((group) => group.length > 0) ?? [],
    identifying: [...new Set([...labels, ...rest])],
    counter: filled.find(({ name, isNumeric }) => isNumeric && name.is('ordinal', 'serial')),
    state: filled.find(({ name, isText }) => isText && name.endsWith('state')),
    part,
  };
}
