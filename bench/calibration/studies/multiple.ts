import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { deflated } from '../../../server/src/analyses/multiple/deflated';
import { pbo } from '../../../server/src/analyses/multiple/pbo';
import { stepdown } from '../../../server/src/analyses/multiple/stepdown';
import type { Dataset } from '../../../server/src/analyses/values';
import { confidenceSetPValues } from '../../../server/src/inference/multiple/confidence-set';
import {
  resampleScores,
  studentised,
  type ResampledScores,
} from '../../../server/src/inference/multiple/scores';
import { blockForSpells } from '../../../server/src/inference/multiple/spells';
import { defaultBlock } from '../../../server/src/inference/multiple/stationary-bootstrap';
import { superiorityPValue } from '../../../server/src/inference/multiple/superiority';
import {
  autoregressive,
  clustered,
  correlated,
  crossovers,
  gaussian,
  mostlyZero,
  negativeSkew,
  studentT4,
  wanderingMean,
  withMeans,
  type Sweep,
} from '../markets';
import { pickOutcomes, ratesByCase, functionTable, type RateCase } from '../rates';
import { formatShare, type Study } from '../study';

const SAMPLES = 1000;
const DRAWS = 200;
const ALPHA = 0.05;

/** Neighbouring crossovers can agree on every day, and a reader would count them as one. */
const distinctCrossovers: Sweep = (random, rows, trials) => {
  const distinct = crossovers(random, rows, trials).filter((values, j, all) =>
    all.slice(0, j).every((earlier) => earlier.some((value, row) => value !== values[row])),
  );
  return distinct.length > 1 ? distinct : distinctCrossovers(random, rows, trials);
};

const NO_SKILL: readonly RateCase[] = [
  ['Gaussian', 60, 20, gaussian],
  ['Gaussian', 250, 20, gaussian],
  ['Gaussian', 1000, 20, gaussian],
  ['Correlated at 0.8', 250, 20, correlated(0.8)],
  ['t(4)', 250, 20, studentT4],
  ['Skew −2', 60, 20, negativeSkew],
  ['Skew −2', 250, 20, negativeSkew],
  ['Clustered volatility', 250, 20, clustered],
  ['Mostly zero', 250, 20, mostlyZero],
  ['AR(1) at 0.2', 250, 20, autoregressive(0.2)],
  ['Wandering mean', 250, 20, wanderingMean],
  ['Three wandering means', 250, 3, wanderingMean],
  ['Crossovers', 250, 9, distinctCrossovers],
];

/** The first half of the trials are three standard errors above zero. */
const halfReal = (sweep = gaussian) =>
  withMeans(sweep, (trial, rows) => (trial < 10 ? 3 / Math.sqrt(rows) : 0));

const HALF_REAL: readonly RateCase[] = [
  ['Gaussian', 250, 20, halfReal()],
  ['Correlated at 0.8', 250, 20, halfReal(correlated(0.8))],
  ['Skew −2', 250, 20, halfReal(negativeSkew)],
];

function falseFindings(data: Dataset, seed: number) {
  const { columns, names, rowCount } = data;
  const resampled = (by: 'sharpe' | 'mean', longer: number | null) =>
    resampleScores(columns, names, by, {
      draws: DRAWS,
      block: longer ?? defaultBlock(rowCount),
      seed,
    });
  const longer = blockForSpells(columns, names, 'series');
  const longerInSet = blockForSpells(columns, names, 'differences');
  const [sharpe, mean] = [resampled('sharpe', longer), resampled('mean', null)];
  const setSharpe = longerInSet === longer ? sharpe : resampled('sharpe', longerInSet);
  const dropsOne = (scores: ResampledScores, method: 'range' | 'max') =>
    confidenceSetPValues(scores, data.names, method).some((p) => p < ALPHA);
  return [
    superiorityPValue(sharpe, 'consistent') < ALPHA,
    superiorityPValue(studentised(mean, data.names), 'consistent') < ALPHA,
    superiorityPValue(longer ? resampled('mean', longer) : mean, 'upper') < ALPHA,
    dropsOne(setSharpe, 'range'),
    dropsOne(setSharpe, 'max'),
    dropsOne(mean, 'range'),
    runWithDefaults(deflated, { data }).significant,
    runWithDefaults(pbo, { data, blocks: 6 }).pbo,
  ];
}

function stepdownFindings(data: Dataset, seed: number) {
  const { names } = runWithDefaults(stepdown, { data, seed, draws: DRAWS });
  const real = names.filter((name) => data.names.indexOf(name) < 10).length;
  return [real < names.length, real / 10];
}

export const study: Study = {
  id: 'multiple',
  title: 'Tests of many trials',
  run() {
    const noSkill = ratesByCase(NO_SKILL, SAMPLES, falseFindings);
    const halfReal = ratesByCase(HALF_REAL, SAMPLES, stepdownFindings);
    const rangeOfLast = (cases: typeof noSkill) => {
      const rates = cases.map(({ rates }) => rates.at(-1)!);
      return `${formatShare(Math.min(...rates))} to ${formatShare(Math.max(...rates))}`;
    };
    return [
      `False findings in ${NO_SKILL.length} cases of up to 20 trials with no edge, each with 1,000 samples of ${DRAWS} draws. For a confidence set, a finding is leaving any trial out. ` +
        `For \`stepdown\`, half the trials are real, at three standard errors, and it finds ${rangeOfLast(halfReal)} of those.`,
      functionTable(
        [['`spa`', 'by `t`', 'Reality Check'], pickOutcomes(noSkill, 0, 1, 2)],
        [['`confidence_set`', 'by `max`', 'by `mean`'], pickOutcomes(noSkill, 3, 4, 5)],
        [['`deflated`'], pickOutcomes(noSkill, 6)],
        [['`stepdown`'], pickOutcomes(halfReal, 0)],
      ),
      `The mean of \`pbo\` in 6 blocks, which should be 50%, is ${rangeOfLast(noSkill)}.`,
    ].join('\n\n');
  },
};
