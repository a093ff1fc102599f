import { ERROR_MODELS, type ErrorModel } from '../inference/estimates';
import { DEFAULT_SEED } from '../numeric/random';
import type { Dataset, DateValue, Summary } from './values';

/** What `run` receives for each type of parameter. */
export interface ArgumentTypes {
  /** Returns of one or more series. */
  data: Dataset;
  /** Returns of exactly one series. */
  series: Dataset;
  summary: Summary;
  number: number;
  integer: number;
  /** A list of numbers. A lone number counts as a list of one. */
  numbers: readonly number[];
  /** A list of equally long lists of numbers, by row. */
  matrix: readonly (readonly number[])[];
  /** A list of numbers, or a record of them keyed by series name. */
  weights: readonly number[] | Readonly<Record<string, number>>;
  string: string;
  /** A list of strings. A lone string counts as a list of one. */
  strings: readonly string[];
  /** Names of series of the first argument. A lone name counts as a list of one. */
  names: readonly string[];
  path: string;
  date: DateValue;
  boolean: boolean;
}

export type ParameterType = keyof ArgumentTypes;

/** Plain data, so that the editor's prompts can be built from it. */
export interface Parameter {
  readonly type: ParameterType | readonly ParameterType[];
  /** A sentence. */
  readonly doc: string;
  /** It can be given without its name, in the order declared. Any argument can be named. */
  readonly positional?: boolean;
  /** It takes all remaining positional arguments, as one list. */
  readonly rest?: boolean;
  /** A parameter with neither this nor a default must be given. */
  readonly optional?: boolean;
  readonly default?: number | string | boolean;
  readonly choices?: readonly string[];
  /** Bounds on a number, or on each number of a list. */
  readonly above?: number;
  readonly below?: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The analysis treats these series as chosen before the data were seen. */
  readonly namedInAdvance?: boolean;
}

type TypeOf<T> = T extends readonly ParameterType[]
  ? ArgumentTypes[T[number]]
  : T extends ParameterType
    ? ArgumentTypes[T]
    : never;

type Argument<P extends Parameter> =
  | (P extends { choices: readonly (infer Choice)[] } ? Choice : TypeOf<P['type']>)
  | (P extends { optional: true } ? undefined : never);

export type Arguments<P extends Readonly<Record<string, Parameter>>> = {
  readonly [Name in keyof P]: Argument<P[Name]>;
};

export const ERRORS = {
  type: 'string',
  choices: ERROR_MODELS,
  default: 'robust' satisfies ErrorModel,
  doc: 'What the standard error allows for. By default `"robust"`, unless the method or summary figures imply another.',
} as const;

export const LAG = {
  type: 'integer',
  optional: true,
  atLeast: 0,
  doc: 'The last lag that `newey_west` and `box` errors include.',
} as const;

/** A `level` setting replaces this default. */
export const LEVEL = {
  type: 'number',
  default: 0.95,
  above: 0.5,
  below: 1,
  doc: 'The confidence level.',
} as const;

export const NULL = {
  type: 'number',
  default: 0,
  doc: 'The annual Sharpe ratio, or difference, under the null hypothesis.',
} as const;

export const ALTERNATIVE = {
  type: 'string',
  choices: ['greater', 'less', 'two_sided'],
  default: 'greater',
  doc: 'The side of the null that the p-value looks for.',
} as const;

export const SEED = {
  type: 'integer',
  default: DEFAULT_SEED,
  atLeast: 0,
  atMost: 2 ** 32 - 1,
  doc: 'Seeds the simulation. The same seed gives the same figures.',
} as const;

/** No default, so that a choice at odds with the method can be refused. */
export const IMPLIED_ERRORS = {
  type: 'string',
  choices: ERROR_MODELS,
  optional: true,
  doc: ERRORS.doc,
} as const;
