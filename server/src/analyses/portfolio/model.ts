import { centred } from '../../numeric/vectors';
import {
  PORTFOLIO_ERROR_MODELS,
  type PortfolioErrorOptions,
} from '../../inference/portfolio/errors';
import { checkSize, constantColumn, type Column } from '../../inference/portfolio/sample';
import { InputError } from '../../base/errors';
import { formatDate } from '../../base/format';
import { type Arguments, IMPLIED_ERRORS, LAG } from '../parameters';
import type { Dataset } from '../values';
import { refuse } from '../argument-checks';
import { DATA, sharedRows } from './inputs';

/** What is known before each period, and how errors are estimated: shared by `markowitz` and `mglh`. */
export const MODEL_PARAMETERS = {
  features: {
    type: 'data',
    optional: true,
    doc: 'Series that predict the returns of the same date, so lag them first.',
  },
  intercept: {
    type: 'boolean',
    optional: true,
    doc: '`false` leaves out the constant before the features.',
  },
  centre: {
    type: 'boolean',
    optional: true,
    doc: "Subtracts each feature's mean, so that the intercept is the average position.",
  },
  quietude: {
    type: 'series',
    optional: true,
    doc: 'One over a forecast of volatility, known before each period.',
  },
  volatility: {
    type: 'series',
    optional: true,
    doc: 'The forecast itself, in place of `quietude`.',
  },
  model: {
    type: 'string',
    optional: true,
    choices: ['constant', 'floating', 'mixed'],
    doc:
      'With `quietude`: means move with volatility (`"constant"`, the default without ' +
      'features), stay put (`"floating"`, the default with them), or both.',
  },
  errors: {
    ...IMPLIED_ERRORS,
    choices: PORTFOLIO_ERROR_MODELS,
    doc: 'What the standard errors allow for: `"robust"` by default.',
  },
  lag: LAG,
  autocorrelation: {
    type: 'number',
    optional: true,
    above: -1,
    below: 1,
    doc: 'For `"matrix_normal"`: the common AR(1) coefficient. Estimated by default.',
  },
  row_volatility: {
    type: 'series',
    optional: true,
    doc: 'For `"matrix_normal"`: the relative volatility of each period.',
  },
} as const;

type ModelArguments = Arguments<typeof MODEL_PARAMETERS & { data: typeof DATA }>;

export interface Model {
  /** On the complete rows, each times the quietude. */
  readonly assets: Column[];
  readonly features: Column[];
  /** The series of `states` on the same rows. */
  readonly states: readonly Column[];
  readonly errorOptions: PortfolioErrorOptions;
  readonly description: string | null;
  readonly assumptions: string[];
  readonly cautions: string[];
}

export function modelOf(args: ModelArguments, states?: Dataset): Model {
  checkOptions(args);
  const inputs = [args.data, args.features, args.quietude ?? args.volatility, args.row_volatility];
  const given = [...inputs, states].filter((input) => input !== undefined);
  const { parts, cautions } = sharedRows(args.data, ...given.slice(1));
  const [data, predictors, scale, profile, aligned] = [...inputs, states].map(
    (input) => input && parts[given.indexOf(input)],
  );
  const rows = data!.rowCount;
  checkSize(rows, data!.series.length + (predictors?.series.length ?? 0) + 1);

  const plain = [
    ...(args.intercept === false ? [] : [constantColumn(rows)]),
    ...(predictors?.series ?? []).map(({ name, values }) => ({
      name,
      values: args.centre ? centred(values) : values,
    })),
  ];
  const errorOptions = {
    errors: args.errors ?? 'robust',
    lag: args.lag,
    autocorrelation: args.autocorrelation,
    volatilities: profile && positiveValues(profile, 'row_volatility'),
  };
  const common = {
    states: aligned?.series ?? [],
    errorOptions,
    cautions,
    assumptions:
      predictors || scale || states
        ? ['Every feature, state and forecast was known before the period that it is dated with.']
        : [],
  };
  if (!scale) return { ...common, assets: [...data!.series], features: plain, description: null };

  const quietude = args.quietude
    ? positiveValues(scale, 'quietude')
    : positiveValues(scale, 'volatility').map((volatility) => 1 / volatility);
  const weighted = ({ name, values }: Column) => ({
    name,
    values: values.map((value, row) => value * quietude[row]),
  });
  const floating = ({ name, values }: Column) =>
    weighted({ name: name === 'intercept' ? 'quietude' : `${name}:quietude`, values });
  const model = args.model ?? (predictors ? 'floating' : 'constant');
  return {
    ...common,
    assets: data!.series.map(weighted),
    features: {
      constant: () => plain,
      floating: () => plain.map(weighted),
      mixed: () => [...plain, ...plain.map(floating)],
    }[model](),
    description: `the ${model} model of volatility`,
  };
}

function checkOptions(args: ModelArguments): void {
  if (!args.features) refuse(args, ['intercept', 'centre'], 'applies only with features');
  if (args.quietude) refuse(args, ['volatility'], 'and quietude say the same thing. Give one');
  else if (!args.volatility) refuse(args, ['model'], 'applies only with quietude or volatility');
  if (args.errors !== 'matrix_normal') {
    refuse(args, ['autocorrelation', 'row_volatility'], 'applies only to "matrix_normal" errors');
  }
}

function positiveValues({ series: [{ name, values }], dates }: Dataset, parameter: string) {
  const row = values.findIndex((value) => value <= 0);
  if (row < 0) return values;
  throw new InputError(
    `${parameter} must be above zero, and ${name} is ${values[row]}${dates ? ` on ${formatDate(dates[row])}` : ''}. Load it with kind: "returns" to keep its numbers as they are.`,
    parameter,
  );
}
