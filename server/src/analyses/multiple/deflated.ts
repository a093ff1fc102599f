import { meanPairwiseCorrelation } from '../../inference/correlation';
import { computeMoments, usableMoments } from '../../inference/errors/moments';
import { indexOfMax } from '../../numeric/vectors';
import {
  effectiveTrials,
  expectedMaximum,
  probabilisticScore,
} from '../../inference/multiple/deflated';
import { asPValue } from '../../inference/single/sampling';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatFixed, formatPercent } from '../../base/format';
import { normalCdf, normalSf } from '../../numeric/normal';
import { defineAnalysis } from '../analysis';
import { shortSample } from '../comparison/difference';
import { LEVEL, NULL } from '../parameters';
import { countTrials } from '../selection/trials';
import { FIELDS, perPeriod, unitCautions, TEST_FIELDS } from '../wording';
import { usableTrials } from '../usable-trials';
import { annualiser, Summary, type Dataset } from '../values';

interface Shape {
  readonly skew?: number;
  readonly kurtosis?: number;
}

export const deflated = defineAnalysis({
  name: 'deflated',
  topic: 'multiple',
  question: 'What are the probabilistic and deflated Sharpe ratios?',
  documentation:
    "The probabilistic Sharpe ratio is one minus the best trial's own p-value, allowing for " +
    'skew and kurtosis but not autocorrelation. The deflated one raises the null by what ' +
    'luck would give the best of so many. Neither is the chance that the strategy is good.',
  source: 'Bailey and López de Prado, "The Deflated Sharpe Ratio"',
  example: 'show deflated(load("results/sweep.csv"), trials: 100)',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'Every trial, or the best alone.' },
    trials: {
      type: 'integer',
      optional: true,
      atLeast: 1,
      doc: 'How many trials were run, if more than the data holds.',
    },
    method: {
      type: 'string',
      choices: ['raw', 'effective'],
      default: 'raw',
      doc: 'Which count of trials to use. `"effective"` allows for correlation twice, and passes more.',
    },
    spread: {
      type: 'number',
      optional: true,
      atLeast: 0,
      doc: "The standard deviation of the trials' Sharpe ratios. By default that of the data, or of luck for one series.",
    },
    skew: {
      type: 'number',
      optional: true,
      doc: "With `summary` figures: the best trial's, if not 0.",
    },
    kurtosis: {
      type: 'number',
      optional: true,
      doc: "With `summary` figures: the best trial's, if not 3.",
    },
    null: NULL,
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    sharpe: 'Sharpe ratio',
    threshold: 'Hurdle set by luck',
    probabilistic: { label: 'Probabilistic Sharpe ratio', as: 'percent' },
    deflated: { label: 'Deflated Sharpe ratio', as: 'percent' },
  },
  fields: {
    name: 'The trial with the highest Sharpe ratio.',
    sharpe: FIELDS.sharpe,
    probabilistic: 'The probabilistic Sharpe ratio, against `null`.',
    deflated: 'The same, against `threshold`.',
    p_value: 'One minus `deflated`.',
    significant: TEST_FIELDS.significant,
    threshold: '`null` plus the highest Sharpe ratio expected of luck.',
    spread: 'The figure that was used.',
    trials: 'The figure that was used.',
    effective_trials: 'How many independent trials they amount to. Missing ones count in full.',
    correlation: "The trials' mean correlation, or null.",
    skew: 'The figure that was used.',
    kurtosis: 'The figure that was used.',
    level: 'The confidence level.',
    observations: FIELDS.observations,
    periods_per_year: FIELDS.periods_per_year,
  },
  run(args) {
    const { level } = args;
    const { data, cautions } = usableTrials(args.data);
    const scale = annualiser(data);
    const { sharpes, best, record, correlation } =
      data instanceof Summary ? fromFigures(data, args) : fromReturns(data, args);
    const held = sharpes.length;
    const { trials, cautions: miscounted } = countTrials(held, args.trials, data);
    if (trials === 1 && args.spread !== undefined) {
      throw new InputError(
        'One trial has no spread. Say how many were run in `trials:`.',
        'spread',
      );
    }
    const effective = effectiveTrials(held, correlation ?? 0) + (trials - held);
    const usualSpread =
      held > 1 ? computeMoments(sharpes).sd : 1 / Math.sqrt(record.observations - 1);
    const spread = args.spread === undefined ? usualSpread : args.spread / scale;
    const used = args.method === 'raw' ? trials : effective;
    const threshold = args.null / scale + spread * expectedMaximum(used);
    const score = probabilisticScore(record, threshold);
    const figures = {
      name: data.names[best],
      sharpe: record.sharpe * scale,
      probabilistic: normalCdf(probabilisticScore(record, args.null / scale)),
      deflated: normalCdf(score),
      p_value: asPValue(normalSf(score)),
      significant: normalSf(score) < 1 - level,
      threshold: threshold * scale,
      spread: spread * scale,
      trials,
      effective_trials: effective,
      correlation,
      skew: record.skew,
      kurtosis: record.kurtosis,
      level,
      observations: record.observations,
      periods_per_year: data.periodsPerYear,
    };
    const answer = figures.significant
      ? 'passes'
      : record.sharpe > 0
        ? 'may be luck'
        : 'shows no edge';
    const [alone, after] = [figures.probabilistic, figures.deflated].map((p) => formatFixed(p, 3));
    return {
      conclusion:
        trials === 1
          ? `${figures.name} ${answer} at ${formatPercent(level)}: its probabilistic Sharpe ratio is ${alone}. Sharpe ${formatFixed(figures.sharpe)}${perPeriod(data)}, against ${formatFixed(figures.threshold)}.`
          : `${figures.name} ${answer} at ${formatPercent(level)}: its deflated Sharpe ratio is ${after} (probabilistic ${alone}). Sharpe ${formatFixed(figures.sharpe)}${perPeriod(data)}, against a threshold of ${formatFixed(figures.threshold)} for the best of ${counted(trials, 'trial')}.`,
      ...figures,
      method: `Deflated Sharpe ratio, with the ${args.method} count of trials`,
      assumptions: [
        'Returns are independent from one period to the next.',
        "The trials' Sharpe ratios are independent normal draws with this spread.",
      ],
      cautions: [
        ...unitCautions(data),
        ...cautions,
        ...miscounted,
        ...shortSample(record.observations),
        ...(trials > held && held > 1 && args.spread === undefined
          ? [
              `The spread comes from ${formatCount(held)} of the ${formatCount(trials)} trials. If only the better ones were kept, it is too small: give \`spread:\`.`,
            ]
          : []),
      ],
    };
  },
  selects: (result) => (result.trials > 1 ? [result.name] : []),
});

function fromReturns(data: Dataset, shape: Shape) {
  for (const parameter of ['skew', 'kurtosis'] as const) {
    if (shape[parameter] !== undefined) {
      throw new InputError(
        `${parameter} is measured from the returns. Give it only with summary figures.`,
        parameter,
      );
    }
  }
  const moments = data.series.map(({ name, values }) => usableMoments(values, name));
  const sharpes = Float64Array.from(moments, ({ mean, sd }) => mean / sd);
  const best = indexOfMax(sharpes);
  const { count, skew, kurtosis } = moments[best];
  return {
    sharpes,
    best,
    record: { sharpe: sharpes[best], observations: count, skew, kurtosis },
    correlation: sharpes.length > 1 ? meanPairwiseCorrelation(data.columns) : null,
  };
}

function fromFigures(
  { sharpes, observations, correlation }: Summary,
  { skew = 0, kurtosis = 3 }: Shape,
) {
  if (kurtosis < 1 + skew * skew) {
    throw new InputError(
      `With a skew of ${formatFixed(skew)}, kurtosis is at least ${formatFixed(1 + skew * skew)}. Give the raw figure, which is 3 for normal returns, and not the excess.`,
      'kurtosis',
    );
  }
  const best = indexOfMax(sharpes);
  return {
    sharpes,
    best,
    record: { sharpe: sharpes[best], observations, skew, kurtosis },
    correlation,
  };
}
