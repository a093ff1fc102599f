import { estimateSharpes } from '../../inference/errors';
import { pairedDifference, scaled } from '../../inference/comparison/difference';
import type { ErrorOptions } from '../../inference/estimates';
import { pValueOf, type Alternative, type Sampling } from '../../inference/single/sampling';
import { formatFixed, formatPValue } from '../../base/format';
import { completeRows } from '../align';
import { describeInterval, FEW_OBSERVATIONS, unitCautions, FIELDS, TEST_FIELDS } from '../wording';
import { completeTrials } from '../usable-trials';
import { annualiser, Summary, type Dataset } from '../values';

export const DIFFERENCE_FIELDS = {
  se: 'The standard error of the difference.',
  statistic: 'The difference less `null`, over its standard error.',
  lower: 'The two-sided interval of the difference.',
  upper: 'The two-sided interval of the difference.',
  significant: TEST_FIELDS.significant,
  level: FIELDS.level,
  errors: FIELDS.errors,
} as const;

export const CHOSEN_IN_ADVANCE = 'The strategies were chosen before these returns were seen.';

export const UNKNOWN_CORRELATION =
  'The correlation is unknown and taken as zero. If it is positive, real differences are easily missed.';

interface Hypothesis {
  readonly null: number;
  readonly alternative: Alternative;
  readonly level: number;
}

/** The fields of a test of one difference. `scale` turns `sampling` into the units of the null. */
export function testDifference(sampling: Sampling, hypothesis: Hypothesis, scale = 1) {
  const { level, alternative } = hypothesis;
  const truth = hypothesis.null / scale;
  const [lower, upper] = sampling.interval((1 - level) / 2);
  const pValue = pValueOf(sampling, truth, alternative);
  return {
    difference: sampling.estimate * scale,
    se: sampling.se * scale,
    statistic: (sampling.estimate - truth) / sampling.se,
    p_value: pValue,
    lower: lower * scale,
    upper: upper * scale,
    significant: pValue < 1 - level,
    level,
  };
}

/** "difference 0.31 ± 0.20; p = 0.061 (one-sided); 95% interval −0.08 to 0.70". */
export function describeDifference(
  test: ReturnType<typeof testDifference>,
  alternative: Alternative,
): string {
  const sides = alternative === 'two_sided' ? '' : ' (one-sided)';
  return `difference ${formatFixed(test.difference)} ± ${formatFixed(test.se)}; ${formatPValue(test.p_value)}${sides}; ${describeInterval(test.level, test.lower, test.upper)}`;
}

/** Annual figures for two series, on the rows where both have a value. */
export function pairOnSharedRows(a: Dataset, b: Dataset, options: ErrorOptions) {
  const { parts, cautions } = completeRows(a, b);
  const names = [a.names[0], b.names[0]];
  const columns = parts.map((part) => part.columns[0]);
  const estimates = estimateSharpes(columns, { errors: options.errors, lag: options.lag, names });
  const periodsPerYear = a.periodsPerYear ?? b.periodsPerYear;
  const scale = annualiser({ periodsPerYear });
  return {
    sharpes: Array.from(estimates.sharpes, (sharpe) => sharpe * scale),
    difference: scaled(pairedDifference(estimates, names, 0, 1), scale),
    observations: [estimates.rowCount, estimates.rowCount],
    periodsPerYear,
    cautions,
  };
}

/** What a test of all the series at once works on. */
export function comparable(data: Dataset | Summary) {
  return data instanceof Summary ? { data, cautions: unitCautions(data) } : completeTrials(data);
}

export function shortSample(observations: number): string[] {
  return observations < FEW_OBSERVATIONS
    ? [`With only ${observations} observations the errors are rough, and may be too small.`]
    : [];
}
