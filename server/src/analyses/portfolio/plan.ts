import { TRADING_DAYS } from '../../base/time';
import { InputError } from '../../base/errors';
import { counted, formatCount } from '../../base/format';
import { completeRows } from '../align';
import type { Arguments } from '../parameters';
import { refuse } from '../argument-checks';

/** The size of a study, from data or from figures: shared by `haircut` and `optimal_power`. */
export const PLAN_PARAMETERS = {
  data: {
    type: 'data',
    positional: true,
    optional: true,
    doc: 'Returns from which to take the number of assets and the length.',
  },
  assets: {
    type: 'integer',
    optional: true,
    atLeast: 1,
    atMost: 100_000,
    doc: 'The number of assets, without data.',
  },
  years: {
    type: 'number',
    optional: true,
    above: 0,
    atMost: 10_000,
    doc: 'The length of the history, without data.',
  },
  observations: {
    type: 'integer',
    optional: true,
    atLeast: 4,
    atMost: 1e9,
    doc: 'The length of the history, without data.',
  },
  periods_per_year: {
    type: 'number',
    optional: true,
    above: 0,
    atMost: 1e6,
    doc: 'Without data: 252 by default.',
  },
} as const;

export interface Plan {
  readonly assets: number;
  readonly observations: number | null;
  readonly periodsPerYear: number | null;
  readonly cautions: string[];
}

export function planOf(args: Arguments<typeof PLAN_PARAMETERS>): Plan {
  const plan = args.data ? fromData(args) : fromFigures(args);
  const needed = plan.assets + 3;
  if (plan.observations !== null && plan.observations < needed) {
    throw new InputError(
      `A portfolio of ${counted(plan.assets, 'asset')} needs at least ${formatCount(needed)} periods, and this has ${formatCount(plan.observations)}.`,
    );
  }
  return plan;
}

function fromData(args: Arguments<typeof PLAN_PARAMETERS>): Plan {
  refuse(args, ['assets', 'years', 'observations', 'periods_per_year'], 'comes from the data');
  const { parts, cautions } = completeRows(args.data!);
  const [{ series, rowCount, periodsPerYear }] = parts;
  return { assets: series.length, observations: rowCount, periodsPerYear, cautions };
}

function fromFigures(args: Arguments<typeof PLAN_PARAMETERS>): Plan {
  const { assets, years, periods_per_year: periodsPerYear = TRADING_DAYS } = args;
  if (assets === undefined) throw new InputError('Give data, or the number of assets.', 'assets');
  if (years !== undefined) refuse(args, ['observations'], 'and years say the same thing. Give one');
  const observations = years === undefined ? (args.observations ?? null) : years * periodsPerYear;
  return { assets, observations, periodsPerYear, cautions: [] };
}
