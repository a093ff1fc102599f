import {
  checkSize,
  constantColumn,
  type Baskets,
  type Column,
} from '../../inference/portfolio/sample';
import { InputError } from '../../base/errors';
import { identity, vectorOf, type Vector } from '../../numeric/linear-algebra';
import type { Arguments } from '../parameters';
import { checkCount, refuse } from '../argument-checks';
import type { Model } from './model';

export const FLATTEN_PARAMETERS = {
  flatten: {
    type: 'data',
    optional: true,
    doc: 'States known before each period. Adds each asset times each state, as `asset*state`.',
  },
  originals: {
    type: 'boolean',
    optional: true,
    doc: 'With `flatten`: `false` leaves out the plain assets.',
  },
  at: {
    type: 'numbers',
    optional: true,
    doc: "With `flatten`: a value of each state, at which to give the plain assets' holdings.",
  },
} as const;

/** The columns that are optimised, and how they relate to the user's assets. */
export interface Universe {
  readonly columns: readonly Column[];
  /** Turns baskets of the user's assets into baskets of the columns. */
  expand(baskets: Baskets): Baskets;
  /** The combinations of the columns' weights that are reported. */
  readonly readouts: Baskets;
}

/** Section 4.6 of the Markowitz paper where there are states, and the assets as they are otherwise. */
export function universeOf(model: Model, args: Arguments<typeof FLATTEN_PARAMETERS>): Universe {
  const { assets } = model;
  const own = { rows: identity(assets.length), names: assets.map(({ name }) => name) };
  if (!args.flatten) {
    refuse(args, ['originals', 'at'], 'applies only with flatten');
    return { columns: assets, expand: (baskets) => baskets, readouts: own };
  }
  const rows = assets[0].values.length;
  const constant = args.originals === false ? [] : [constantColumn(rows)];
  const states = [...constant, ...model.states];
  checkSize(rows, assets.length * states.length + model.features.length);
  const label = (name: string, state: Column) =>
    state === constant[0] ? name : `${name}*${state.name}`;
  const columns = assets.flatMap(({ name, values }) =>
    states.map((state) => ({
      name: label(name, state),
      values: values.map((value, row) => value * state.values[row]),
    })),
  );
  const kronecker = (basket: Vector, onStates: Vector) =>
    vectorOf(
      columns.length,
      (i) => basket[Math.floor(i / states.length)] * onStates[i % states.length],
    );

  if (!args.at) {
    const expand = ({ rows, names }: Baskets) => ({
      rows: rows.flatMap((row) => identity(states.length).map((unit) => kronecker(row, unit))),
      names: names.flatMap((name) => states.map((state) => label(name, state))),
    });
    return { columns, expand, readouts: expand(own) };
  }
  checkCount(args.at, model.states.length, 'state', 'at');
  if (args.at.includes(0)) {
    throw new InputError('A state cannot be zero here, since the method divides by it.', 'at');
  }
  const observed = [...constant.map(() => 1), ...args.at];
  const times = (onStates: Vector) => (baskets: Baskets) => ({
    names: baskets.names,
    rows: baskets.rows.map((row) => kronecker(row, onStates)),
  });
  return {
    columns,
    expand: times(observed.map((value) => 1 / value)),
    readouts: times(observed)(own),
  };
}
