import { ERROR_ASSUMPTIONS, estimateSharpes } from '../../inference/errors';
import { checkLag } from '../../inference/errors/lag-windows';
import { usableMoments } from '../../inference/errors/moments';
import { type ErrorModel } from '../../inference/estimates';
import {
  exact,
  lo,
  loSmallSample,
  mertens,
  walck,
  withExactVariance,
} from '../../inference/single/closed-forms';
import { StudentSampling, type Sampling } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted } from '../../base/format';
import { needsReturns, normalErrorsOnly } from '../figure-errors';
import { ALTERNATIVE, IMPLIED_ERRORS, LAG, LEVEL, NULL } from '../parameters';
import { Summary, type Dataset } from '../values';
import { NAMED_IN_ADVANCE } from '../wording';

const NORMAL_FORMS = {
  exact,
  exact_variance: withExactVariance,
  lo,
  lo_small_sample: loSmallSample,
  walck,
};

const METHOD_NAMES = {
  exact: 'Non-central t distribution',
  exact_variance: 'The exact variance for normal returns',
  lo: "Lo's standard error",
  lo_small_sample: "Lo's standard error, over n − 1",
  walck: "Walck's normal approximation",
  mertens: "Mertens' standard error",
};

export const ONE_STRATEGY = {
  type: ['series', 'summary'],
  positional: true,
  namedInAdvance: true,
  doc: 'One strategy.',
} as const;

export const METHOD = {
  type: 'string',
  choices: ['delta', 'exact', 'exact_variance', 'lo', 'lo_small_sample', 'walck', 'mertens'],
  default: 'delta',
  doc: '`"delta"` follows `errors:`. The rest assume independent returns, and all but `"mertens"` normal ones.',
} as const;

/** Shared by `sharpe` and `ranking`, which must agree. */
export const TEST_OPTIONS = {
  method: METHOD,
  errors: IMPLIED_ERRORS,
  lag: LAG,
  level: LEVEL,
  null: NULL,
  alternative: ALTERNATIVE,
} as const;

export interface MeasureOptions {
  readonly method: (typeof METHOD.choices)[number];
  readonly errors?: ErrorModel;
  readonly lag?: number;
}

/** The Sharpe ratio of each series, per period, by one method. */
export interface Measurement {
  readonly errors: ErrorModel;
  readonly method: string;
  readonly assumptions: readonly string[];
  readonly sharpes: Float64Array;
  observations(index: number): number;
  sampling(index: number): Sampling;
}

export function measure(data: Dataset | Summary, options: MeasureOptions): Measurement {
  const { method } = options;
  const errors = errorModelOf(data, options);
  const described = {
    errors,
    method: method === 'delta' ? `Delta method with ${errors} errors` : METHOD_NAMES[method],
    assumptions: [ERROR_ASSUMPTIONS[errors]],
  };
  if (method === 'delta' && !(data instanceof Summary)) {
    const { sharpes, standardErrors, degreesOfFreedom, observations } = estimateSharpes(
      data.columns,
      { errors, lag: options.lag, names: data.names },
    );
    return {
      ...described,
      sharpes,
      observations: (j) => observations[j],
      sampling: (j) => new StudentSampling(sharpes[j], standardErrors[j], degreesOfFreedom[j]),
    };
  }

  checkLag({ errors, lag: options.lag }, Infinity);
  if (data instanceof Summary) {
    if (method === 'mertens') throw needsReturns('"mertens"', 'method');
    const form = NORMAL_FORMS[method === 'delta' ? 'lo' : method];
    return {
      ...described,
      sharpes: data.sharpes,
      observations: () => data.observations,
      sampling: (j) => form(data.sharpes[j], data.observations),
    };
  }

  const moments = data.series.map(({ name, values }) => usableMoments(values, name));
  const sharpes = Float64Array.from(moments, ({ mean, sd }) => mean / sd);
  return {
    ...described,
    sharpes,
    observations: (j) => moments[j].count,
    sampling(j) {
      if (method in NORMAL_FORMS) {
        return NORMAL_FORMS[method as keyof typeof NORMAL_FORMS](sharpes[j], moments[j].count);
      }
      const sampling = mertens(sharpes[j], moments[j]);
      if (sampling.se > 0) return sampling;
      throw new InputError(`Mertens' error for ${data.series[j].name} is zero.`, 'method');
    },
  };
}

/** As `measure`, for an analysis of one strategy. */
export function measureOne(data: Dataset | Summary, options: MeasureOptions) {
  const { names } = data;
  if (names.length !== 1) {
    throw new InputError(
      `The data holds ${counted(names.length, 'strategy', 'strategies')}, and this needs one. Pick it by name, or use best.`,
      'data',
    );
  }
  const { errors, method, assumptions, sampling, observations } = measure(data, options);
  return {
    name: names[0],
    errors,
    method,
    assumptions: [...assumptions, NAMED_IN_ADVANCE],
    sampling: sampling(0),
    observations: observations(0),
  };
}

export function errorModelOf(
  data: Dataset | Summary,
  { method, errors }: MeasureOptions,
): ErrorModel {
  if (method !== 'delta') {
    const implied = method === 'mertens' ? 'iid' : 'normal';
    if (errors === undefined || errors === implied) return implied;
    throw new InputError(
      `The method "${method}" implies "${implied}" errors. Leave out the method to use "${errors}".`,
      'errors',
    );
  }
  return data instanceof Summary ? normalErrorsOnly({ errors }) : (errors ?? 'robust');
}
