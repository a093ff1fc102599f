import { samplingErrors } from '../../inference/portfolio/errors';
import {
  MGLH_STATISTICS,
  mglhF,
  mglhStatistics,
  type LinearHypothesis,
} from '../../inference/portfolio/mglh';
import { checkedSpan, everyAsset, sampleOf, type Sample } from '../../inference/portfolio/sample';
import { InputError } from '../../base/errors';
import { formatFixed, formatPValue, listNames } from '../../base/format';
import { identity } from '../../numeric/linear-algebra';
import { defineAnalysis } from '../analysis';
import { UnknownName } from '../data/names';
import { LEVEL, type Arguments } from '../parameters';
import { checkWidth } from '../argument-checks';
import { basketsOf, DATA, isNames, portfoliosParameter } from './inputs';
import { MODEL_PARAMETERS, modelOf } from './model';
import { measure } from './weight-table';
import { autocorrelationCautions, errorAssumption, FIELDS, MARKOWITZ_PAPER } from './wording';

const PARAMETERS = {
  data: DATA,
  ...MODEL_PARAMETERS,
  features: { ...MODEL_PARAMETERS.features, positional: true },
  portfolios: portfoliosParameter(
    'The rows of A: names of assets, or rows of weights. Every asset by default.',
  ),
  contrasts: {
    type: ['strings', 'matrix'],
    optional: true,
    doc:
      'The columns of C: names of features or `"intercept"`, or lists of numbers with the ' +
      'intercept first. By default every feature, or else the intercept.',
  },
  equals: {
    type: 'matrix',
    optional: true,
    doc: 'T, per period: a row for each portfolio. Zero by default.',
  },
  method: {
    type: 'string',
    choices: MGLH_STATISTICS,
    default: 'pillai',
    doc: 'The statistic that gives `p_value`.',
  },
  level: LEVEL,
} as const;

export const mglh = defineAnalysis({
  name: 'mglh',
  topic: 'portfolio',
  question: 'Do these features predict any of the returns?',
  documentation:
    'Regresses the returns on the features, with slopes B, and tests ABC = T: by default, ' +
    'that no feature predicts any return. The p-values need residuals whose variance does ' +
    "not depend on the features, and `errors` affects only the standard errors. Roy's " +
    'p-value is too small unless there is one portfolio or one contrast.',
  source: `${MARKOWITZ_PAPER}.`,
  example: `let signal = lag(load("results/signals.csv", kind: "returns"), 1)
show mglh(load("results/assets.csv"), features: signal)`,
  parameters: PARAMETERS,
  returns: 'result',
  fields: {
    statistic: 'The statistic that `method` names.',
    p_value: 'From its F approximation.',
    hotelling_lawley: 'The statistic of that name.',
    pillai: 'The statistic of that name.',
    wilks: 'The statistic of that name.',
    roy: 'The statistic of that name.',
    se: 'Their standard errors, by name.',
    rows: 'For each statistic: `name`, `value`, `se`, `f`, `df1`, `df2` and `p_value`.',
    ...FIELDS,
  },
  run(args) {
    const { data, level } = args;
    const model = modelOf(args);
    const sample = sampleOf(model.assets, model.features);
    const tested = args.portfolios
      ? basketsOf(data, args.portfolios, 'portfolios')
      : everyAsset(sample);
    const span = checkedSpan(sample, tested);
    const contrasts = contrastsOf(sample, args.contrasts);
    const hypothesis = { portfolios: tested.rows, contrasts: contrasts.rows, targets: args.equals };
    checkTargets(hypothesis);

    const statistics = mglhStatistics(sample, hypothesis);
    const gradients = MGLH_STATISTICS.map((name) => statistics[name].gradient);
    const errors = samplingErrors(sample, gradients, model.errorOptions, span.whitening);
    const rows = MGLH_STATISTICS.map((name, index) => {
      const { value, se } = measure(errors, index, statistics[name], name);
      const { pValue, ...f } = mglhF(
        name,
        value,
        hypothesis,
        sample.observations - sample.features,
      );
      return { name, value, se, ...f, p_value: pValue };
    });
    const chosen = rows[MGLH_STATISTICS.indexOf(args.method)];
    const isBound =
      args.method === 'roy' && Math.min(tested.rows.length, contrasts.rows.length) > 1;
    return {
      conclusion: `The data ${chosen.p_value < 1 - level ? 'reject' : 'do not reject'} the null that ${describeNull(args, contrasts.names)}: F = ${formatFixed(chosen.f)}, ${formatPValue(chosen.p_value)}.`,
      method: [
        `Multivariate linear hypothesis (${args.method})`,
        model.description,
        errors.description,
      ]
        .filter(Boolean)
        .join(', '),
      assumptions: [
        'For the p-values: residuals are uncorrelated over time, and their variance does not depend on the features.',
        `For the standard errors: ${errorAssumption(model.errorOptions.errors)}`,
        ...model.assumptions,
      ],
      cautions: [
        ...model.cautions,
        ...span.cautions,
        ...errors.cautions,
        ...autocorrelationCautions({ sample, span }),
        ...(isBound ? ['Roy’s F is an upper bound, so this p-value is too small.'] : []),
      ],
      statistic: chosen.value,
      p_value: chosen.p_value,
      hotelling_lawley: statistics.hotelling_lawley.value,
      pillai: statistics.pillai.value,
      wilks: statistics.wilks.value,
      roy: statistics.roy.value,
      se: Object.fromEntries(rows.map(({ name, se }) => [name, se])),
      rows,
      assets: tested.rows.length,
      level,
      observations: sample.observations,
      periods_per_year: data.periodsPerYear,
    };
  },
});

type TestArguments = Arguments<typeof PARAMETERS>;

function contrastsOf(sample: Sample, given: TestArguments['contrasts']) {
  const features = sample.names.slice(0, sample.features);
  if (given && !isNames(given)) {
    checkWidth(given, features.length, `of ${listNames(features)}`, 'contrasts');
    return { rows: given, names: null };
  }
  const skipsIntercept = features.length > 1 && features[0] === 'intercept';
  const names = given ?? features.slice(skipsIntercept ? 1 : 0);
  const units = identity(features.length);
  if (!given) return { rows: units.slice(features.length - names.length), names };
  const rows = names.map((name) => {
    if (features.includes(name)) return units[features.indexOf(name)];
    const known = `The features are ${listNames(features)}.`;
    throw new UnknownName(`There is no feature "${name}".`, name, features, known);
  });
  return { rows, names };
}

function checkTargets({ portfolios, contrasts, targets }: LinearHypothesis): void {
  if (!targets) return;
  checkWidth(targets, contrasts.length, 'contrast', 'equals');
  if (targets.length !== portfolios.length) {
    throw new InputError(`equals needs a row for each portfolio: ${portfolios.length}.`, 'equals');
  }
}

function describeNull({ equals, portfolios }: TestArguments, contrasts: readonly string[] | null) {
  if (equals || !contrasts) return 'ABC = T';
  const subject = portfolios ? 'the chosen portfolios' : 'the assets';
  return contrasts.length === 1 && contrasts[0] === 'intercept'
    ? `${subject} have no mean return of their own`
    : `${subject} have no slope on ${listNames(contrasts)}`;
}
