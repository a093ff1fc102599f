import { achievedSharpe } from '../../inference/portfolio/achieved';
import { samplingErrors } from '../../inference/portfolio/errors';
import { sampleOf } from '../../inference/portfolio/sample';
import { performanceOf, readCoefficient, scaledToRisk } from '../../inference/portfolio/weights';
import { InputError, LimitError } from '../../base/errors';
import { counted, formatCount, formatFixed, formatPercent, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL, type Arguments } from '../parameters';
import { perPeriod } from '../wording';
import { annualiser } from '../values';
import { CONSTRAINT_PARAMETERS, estimatorOf } from './estimator';
import { keyed } from '../../base/collections';
import { refuse } from '../argument-checks';
import { DATA, RISK } from './inputs';
import { MODEL_PARAMETERS, modelOf } from './model';
import { FLATTEN_PARAMETERS, universeOf } from './universe';
import { brittenJonesRows, measure, weightNames, weightRow, type WeightRow } from './weight-table';
import {
  CHOSEN_IN_ADVANCE,
  crowdingCautions,
  errorAssumption,
  FIELDS,
  FREE_SHORTS,
  MARKOWITZ_PAPER,
} from './wording';

const MAX_VCOV_WEIGHTS = 500;

/** Honest signals seldom reach this, and one that peeks at its own period passes it easily. */
const LOOK_AHEAD_SHARPE = 5;

/** Scaling divides by the Sharpe ratio, which needs to be this many standard errors to be stable. */
const STABLE_SCALE_FROM = 4;

const PARAMETERS = {
  data: DATA,
  ...CONSTRAINT_PARAMETERS,
  risk: RISK,
  ...MODEL_PARAMETERS,
  ...FLATTEN_PARAMETERS,
  method: {
    type: 'string',
    choices: ['wald', 'britten_jones'],
    default: 'wald',
    doc: '`"britten_jones"` tests zero weights exactly, for normal returns.',
  },
  covariance_share: {
    type: 'boolean',
    optional: true,
    doc: 'Also computes `covariance_share`.',
  },
  vcov: {
    type: 'boolean',
    optional: true,
    doc: `Also computes \`vcov\`, for up to ${MAX_VCOV_WEIGHTS} weights.`,
  },
  level: LEVEL,
} as const;

type MarkowitzArguments = Arguments<typeof PARAMETERS>;

export const markowitz = defineAnalysis({
  name: 'markowitz',
  topic: 'portfolio',
  question: 'Which weights of the best portfolio are more than noise?',
  documentation:
    'The weights Σ⁻¹μ, each with a test that it is zero, not corrected for their number. ' +
    'Allow 20 rows or more for each asset. Without `risk` they are the growth-optimal ' +
    '(Kelly) leverage, far more than anyone should hold.',
  source: `${MARKOWITZ_PAPER}.`,
  example: 'show markowitz(load("results/assets.csv"), hedge: "stocks", risk: 10%)',
  parameters: PARAMETERS,
  returns: 'result',
  highlights: { sharpe: 'Sharpe ratio in sample', expected: 'To expect out of sample' },
  fields: {
    weights: 'The weights, by name.',
    se: 'Their standard errors, by name.',
    wald: 'Each weight over its error, by name.',
    rows: 'For each weight: `name`, `weight`, `se`, `lower`, `upper`, `wald` and a two-sided `p_value`.',
    sharpe: 'The best annual Sharpe ratio in sample.',
    sharpe_se: 'Its standard error.',
    expected: 'The Sharpe ratio to expect of the fitted weights out of sample.',
    covariance_share:
      "By name: the share of each weight's variance that comes from estimating the covariance.",
    vcov: 'The covariance matrix of the weights, in the order of `rows`.',
    ...FIELDS,
  },
  run(args) {
    const { data, level } = args;
    const fitted = fitWeights(args);
    const { names, sample, errors } = fitted;
    const rows =
      args.method === 'britten_jones' ? brittenJonesRows(sample, level) : waldRows(fitted, level);
    const outlook = outlookOf(fitted, annualiser(data), level);
    const split = args.covariance_share ? errors.covarianceShares(names.length) : null;
    const column = (field: 'weight' | 'se' | 'wald') =>
      keyed(
        names,
        rows.map((row) => row[field]),
      );
    return {
      conclusion: `${describeWeights(rows, level)} The portfolio's Sharpe ratio is ${formatFixed(outlook.sharpe)}${perPeriod(data)} in sample; expect about ${formatFixed(outlook.expected)} out of sample.`,
      method: describeMethod(fitted, args),
      assumptions: [
        errorAssumption(
          args.method === 'britten_jones' ? 'normal' : fitted.model.errorOptions.errors,
        ),
        CHOSEN_IN_ADVANCE,
        FREE_SHORTS,
        ...fitted.model.assumptions,
        ...fitted.estimator.assumptions,
      ],
      cautions: [...cautionsOf(fitted, outlook, args), ...(split?.cautions ?? [])],
      weights: column('weight'),
      se: column('se'),
      wald: column('wald'),
      rows,
      ...outlook,
      covariance_share: split && keyed(names, split.shares),
      vcov: args.vcov ? errors.covariance(names.length).map((row) => [...row]) : null,
      assets: fitted.estimator.assets,
      level,
      observations: sample.observations,
      periods_per_year: data.periodsPerYear,
    };
  },
});

function fitWeights(args: MarkowitzArguments) {
  const regressing = args.method === 'britten_jones';
  if (regressing) checkBrittenJones(args);
  if (args.rank !== undefined) refuse(args, ['at'], 'cannot be combined with rank');
  const model = modelOf(args, args.flatten);
  const universe = universeOf(model, args);
  const names = weightNames(
    universe.readouts.names,
    model.features.map(({ name }) => name),
  );
  if (args.vcov && names.length > MAX_VCOV_WEIGHTS) {
    throw new LimitError(`vcov takes up to ${MAX_VCOV_WEIGHTS} weights.`, 'vcov');
  }
  const sample = sampleOf(universe.columns, model.features);
  const estimator = estimatorOf(sample, universe, args);
  const { sharpe, variance } = performanceOf(estimator.coefficient, sample);

  const plain = readCoefficient(estimator.coefficient, universe.readouts.rows);
  const risk = args.risk === undefined ? null : args.risk / annualiser(args.data);
  const shown = risk ? plain.map((weight) => scaledToRisk(weight, variance, risk)) : plain;
  const estimates = [...shown, sharpe, ...(risk ? plain : [])];
  const errors = samplingErrors(
    sample,
    estimates.map(({ gradient }) => gradient),
    regressing ? { errors: 'normal' } : model.errorOptions,
    estimator.whitening,
  );
  const at = (index: number, subject: string) => measure(errors, index, estimates[index], subject);
  return {
    names,
    model,
    sample,
    estimator,
    errors,
    sharpe: at(names.length, 'the Sharpe ratio'),
    shown: (j: number) => at(j, `the weight of ${names[j]}`),
    unscaled: risk ? (j: number) => at(names.length + 1 + j, `the weight of ${names[j]}`) : null,
  };
}

type FittedWeights = ReturnType<typeof fitWeights>;

function waldRows({ names, shown, unscaled }: FittedWeights, level: number): WeightRow[] {
  return names.map((name, j) => weightRow(name, shown(j), level, unscaled?.(j)));
}

function outlookOf(
  { sharpe: ratio, sample, estimator }: FittedWeights,
  annual: number,
  level: number,
) {
  const { observations } = sample;
  const toSample = Math.sqrt((observations - 1) / observations);
  const sharpe = ratio.value * toSample;
  const fit = {
    sharpe,
    observations,
    parameters: estimator.parameters,
    assets: estimator.freeAssets,
  };
  const centre = sharpe > 0 ? achievedSharpe(fit, level).centre : 0;
  return {
    sharpe: sharpe * annual,
    sharpe_se: ratio.se * toSample * annual,
    expected: Math.max(0, Math.min(centre, sharpe)) * annual,
  };
}

function describeMethod({ estimator, model, errors }: FittedWeights, args: MarkowitzArguments) {
  const regressing = args.method === 'britten_jones';
  return [
    regressing ? 'Britten-Jones regression' : 'Markowitz weights',
    ...estimator.descriptions,
    args.features && counted(args.features.series.length, 'feature'),
    model.description,
    args.flatten && `flattened on ${counted(args.flatten.series.length, 'state')}`,
    !regressing && errors.description,
  ]
    .filter(Boolean)
    .join(', ');
}

function cautionsOf(
  { model, estimator, errors, sample }: FittedWeights,
  { sharpe, sharpe_se, expected }: ReturnType<typeof outlookOf>,
  args: MarkowitzArguments,
): string[] {
  const cautions = [...model.cautions, ...estimator.cautions, ...errors.cautions];
  const [n, assets] = [sample.observations, estimator.freeAssets];
  const excess = formatPercent(n / Math.max(1, n - assets - 2) - 1, 0);
  cautions.push(
    ...crowdingCautions(
      n,
      assets,
      `the weights before any scaling are on average ${excess} too large`,
    ),
  );
  if (args.risk !== undefined && sharpe < STABLE_SCALE_FROM * sharpe_se) {
    cautions.push(
      'The scale rests on a Sharpe ratio that is itself uncertain, so the intervals of the scaled weights are rough. The Wald statistics do not depend on it.',
    );
  }
  const isConditional = args.features ?? args.flatten ?? args.quietude ?? args.volatility;
  if (isConditional && args.data.periodsPerYear && expected > LOOK_AHEAD_SHARPE) {
    cautions.push(
      'A Sharpe ratio this high suggests a series that was not known before the period it is dated with. Lag it.',
    );
  }
  return cautions;
}

function checkBrittenJones(args: MarkowitzArguments): void {
  const constraints = Object.keys(CONSTRAINT_PARAMETERS) as (keyof MarkowitzArguments)[];
  const reason = 'does not apply to the Britten-Jones regression';
  refuse(
    args,
    [...constraints, 'risk', 'features', 'at', 'lag', 'covariance_share', 'vcov'],
    reason,
  );
  if (args.model !== 'constant') refuse(args, ['model'], `${reason}, unless it is "constant"`);
  if (args.errors !== undefined && args.errors !== 'normal') {
    throw new InputError('The Britten-Jones regression has its own, normal errors.', 'errors');
  }
}

/** With this many false findings expected by chance, the conclusion says so. */
const NOTABLE_CHANCE_COUNT = 0.5;

function describeWeights(rows: readonly WeightRow[], level: number): string {
  const free = rows.filter(({ se }) => se > 0);
  const clear = free.filter((row) => row.p_value < 1 - level).sort((a, b) => a.p_value - b.p_value);
  const threshold = `from zero at the ${formatPercent(1 - level)} level`;
  if (clear.length === 0) return `No weight is shown to differ ${threshold}.`;
  const byChance = free.length * (1 - level);
  const chance =
    byChance >= NOTABLE_CHANCE_COUNT
      ? ` Chance alone would give about ${formatCount(Math.max(1, byChance))}.`
      : '';
  const verb = clear.length === 1 ? 'differs' : 'differ';
  return `${formatCount(clear.length)} of ${counted(free.length, 'weight')} ${verb} ${threshold}: ${listNames(clear.map(({ name }) => name))}.${chance}`;
}
