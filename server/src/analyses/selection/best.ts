import type { ErrorModel } from '../../inference/estimates';
import { CRITERIA, type Criterion } from '../../inference/selection/choice';
import type { Alternative } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { completeRows } from '../align';
import { defineAnalysis } from '../analysis';
import { ALTERNATIVE, IMPLIED_ERRORS, LAG, LEVEL, NULL, SEED } from '../parameters';
import { SEARCH_KINDS } from '../search';
import { annualiser, Summary, type Dataset } from '../values';
import { FIELDS, TEST_FIELDS } from '../wording';
import { benchmarkOf } from './benchmark';
import { steeringCaution } from './cautions';
import { contestOf, type Contest } from './contest';
import { judge } from './judge';
import { isEqualityTest, METHODS, takesAnyErrors, type Method } from './methods';
import { testSettings } from './procedure';
import type { Verdict } from './verdict';
import { CONDITIONAL_INFERENCE } from './wording';

export const best = defineAnalysis({
  name: 'best',
  topic: 'selection',
  question: 'Is the best one luck?',
  documentation:
    'Picks the trial with the highest Sharpe ratio, and tests it allowing for the choice. ' +
    'This is the verdict that a result file gets. Its `method:` is one of:\n\n' +
    '- `"conditional"`, which conditions on this trial having won. Strong when it stands ' +
    'out, and weak in a near tie.\n' +
    '- `"max"`, which compares it with the best of equally correlated noise. Strong when ' +
    'many trials are good.\n' +
    '- `"hybrid"`, which combines those two. With summary figures or missing trials it rests ' +
    'on the maximum.\n' +
    '- `"bonferroni"` and `"subspace"`, which are harsh bounds for independent normal ' +
    'returns.\n' +
    '- `"common_correlation"`, `"whitened"`, `"chi_bar_square"` and `"follmann"`, which test ' +
    'that **all** Sharpe ratios equal the null, for such returns. They say nothing of the ' +
    'winner.',
  source: CONDITIONAL_INFERENCE,
  example: 'show best(load("results/sweep.csv"), trials: 500)',
  parameters: {
    data: {
      type: ['data', 'summary'],
      positional: true,
      namedInAdvance: true,
      doc: 'Every trial.',
    },
    trials: {
      type: 'integer',
      optional: true,
      atLeast: 1,
      atMost: 1e15,
      doc: 'How many trials were run, if more than the data holds. The rest count as independent.',
    },
    search: {
      type: 'string',
      choices: SEARCH_KINDS,
      optional: true,
      doc:
        'Whether trials were listed in advance or chosen after seeing earlier results. By ' +
        'default the `search` setting, or else `"auto"`.',
    },
    benchmark: {
      type: ['series', 'string'],
      optional: true,
      doc: "A series or column to measure the winner against. By default the file's own benchmark.",
    },
    by: {
      type: 'string',
      choices: CRITERIA,
      default: 'sharpe',
      doc:
        '`"absolute"` lets a trial win by being held short, and `"absolute_all_signs"` also ' +
        'conditions on every other sign. `"over_average"` tests the lead over the average trial.',
    },
    method: { type: 'string', choices: METHODS, default: 'hybrid', doc: 'The test.' },
    dimensions: {
      type: 'integer',
      optional: true,
      atLeast: 1,
      doc: 'For `"subspace"`: how many the trials span. By default enough for 99% of the variance.',
    },
    errors: IMPLIED_ERRORS,
    lag: LAG,
    level: LEVEL,
    null: NULL,
    alternative: ALTERNATIVE,
    seed: SEED,
  },
  returns: 'result',
  fields: {
    ...FIELDS,
    name: 'The winner, or in a history of runs the latest.',
    by: 'The option that was used.',
    direction: '`"short"` if it won with its sign reversed, or else `"long"`.',
    sharpe: 'Its annual Sharpe ratio as held, or its lead over the average.',
    se: 'The standard error, before selection.',
    trials: 'How many trials are allowed for. Repeats count once.',
    p_value: 'The p-value after selection.',
    conditional_p_value: 'That of the conditional test alone, or null where it cannot be run.',
    naive_p_value: 'The p-value that ignores selection.',
    lower: 'One-sided bounds after selection, or an interval with `alternative: "two_sided"`.',
    upper: 'One-sided bounds after selection, or an interval with `alternative: "two_sided"`.',
    adjusted:
      'An estimate without the luck of winning, about as likely too high as too low. With ' +
      'missing trials, steering or a `method:` that rests on the maximum, it is too low for a ' +
      'winner that truly stands out.',
    luck: 'The median Sharpe ratio of the best of these trials, with no skill.',
    widening: "The factor by which the test widens `se` for the other trials' skew and dependence.",
    long_spells_p_value:
      'Where a pass may rest on long good and bad spells: the p-value allowing for them in full.',
    significant: TEST_FIELDS.significant,
    borderline: 'Whether `p_value` is within a fifth of 1 − `level`.',
    search: '`"fixed"` or `"steered"`: what the test allowed for.',
    steering: 'Why the search counts as steered, or null.',
    benchmark:
      "Null, or its `name` and `benchmark_sharpe`, the winner's `beta` and annual `alpha`, and " +
      'the test of what is left beyond beta: `sharpe`, `se`, `p_value`, `lower`, ' +
      '`naive_p_value`, `significant` and `observations`.',
    strongest:
      'Null, or a longer or steadier trial that passes though the winner fails: `name`, ' +
      '`sharpe`, `se`, `p_value` and `observations`.',
    alternative: 'The option that was used.',
  },
  selects: (result: Verdict) => (result.trials > 1 ? [result.name] : []),
  run({ data, method, level, dimensions, alternative, ...options }): Verdict {
    checkMethod(method, options.by, alternative, dimensions);
    const errors = errorModelFor(data, method, options.errors);
    const rows = isEqualityTest(method) && !(data instanceof Summary) ? completeRows(data) : null;
    const used = rows?.parts[0] ?? data;
    const isOfWinner = options.by === 'sharpe' && !isEqualityTest(method);
    if (options.benchmark !== undefined && !isOfWinner) {
      throw new InputError(
        'A benchmark applies only to a test of the highest Sharpe ratio.',
        'benchmark',
      );
    }
    const benchmark = isOfWinner ? benchmarkOf(data, options.benchmark) : null;
    const contest = withUsableSteering(contestOf(used, { ...options, errors }), method);
    const settings = testSettings(level, alternative, options.null / annualiser(data));
    const verdict = judge(contest, method, { ...settings, dimensions }, benchmark);
    return { ...verdict, cautions: [...(rows?.cautions ?? []), ...verdict.cautions] };
  },
});

/** Only some tests can allow for steering. The rest refuse to be asked, and own up to any found. */
function withUsableSteering(contest: Contest, method: Method): Contest {
  const { steering, options, cautions } = contest;
  if (!steering || (options.by === 'sharpe' && takesAnyErrors(method))) return contest;
  if (options.search === 'steered') {
    throw new InputError(
      'A steered search needs the method "hybrid", "conditional" or "max", and the highest Sharpe ratio as its winner.',
      'search',
    );
  }
  return { ...contest, steering: null, cautions: [steeringCaution(steering.reason), ...cautions] };
}

function checkMethod(
  method: Method,
  by: Criterion,
  alternative: Alternative,
  dimensions?: number,
): void {
  if (alternative !== 'greater' && isEqualityTest(method)) {
    throw new InputError(`The method "${method}" tests only "greater".`, 'alternative');
  }
  if (dimensions !== undefined && method !== 'subspace') {
    throw new InputError('dimensions applies only to the method "subspace".', 'dimensions');
  }
  if (by !== 'sharpe' && !takesAnyErrors(method)) {
    throw new InputError(`"${by}" needs the method "hybrid", "conditional" or "max".`, 'by');
  }
  if (by === 'absolute_all_signs' && method === 'max') {
    throw new InputError('The method "max" conditions on no sign. Use "absolute".', 'by');
  }
}

function errorModelFor(data: Dataset | Summary, method: Method, given?: ErrorModel): ErrorModel {
  if (!(data instanceof Summary) && takesAnyErrors(method)) return given ?? 'robust';
  if (given === undefined || given === 'normal') return 'normal';
  const subject =
    data instanceof Summary ? 'Summary figures allow' : `The method "${method}" allows`;
  throw new InputError(`${subject} only "normal" errors, not "${given}".`, 'errors');
}
