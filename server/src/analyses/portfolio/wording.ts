import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import type { PortfolioErrorOptions } from '../../inference/portfolio/errors';
import { autocorrelationToFear } from '../../inference/portfolio/autocorrelation';
import type { Sample, Span } from '../../inference/portfolio/sample';
import { counted, formatFixed } from '../../base/format';
import { FIELDS as COMMON_FIELDS } from '../wording';

export const MARKOWITZ_PAPER = 'Pav, "Asymptotic Distribution of the Markowitz Portfolio"';

export const INDEPENDENT_NORMAL = ERROR_ASSUMPTIONS.normal;
export const FREE_SHORTS =
  'Any asset can be held short, and then earns the negative of its returns: costs in them become gains.';
export const CHOSEN_IN_ADVANCE =
  'The assets and constraints were chosen before the returns were seen.';

/** Fields that mean the same in every result of this topic. */
export const FIELDS = {
  assets: 'How many assets or baskets the portfolio could hold.',
  level: COMMON_FIELDS.level,
  observations: COMMON_FIELDS.observations,
  periods_per_year: COMMON_FIELDS.periods_per_year,
};

/** For tests that assume independence. `decisive` is the portfolio that the result turns on. */
export function autocorrelationCautions(
  { sample, span }: { readonly sample: Sample; readonly span: Span },
  decisive?: Float64Array,
): string[] {
  const rho = autocorrelationToFear(sample, span, decisive);
  if (rho === null) return [];
  return [
    `The returns have an autocorrelation of ${formatFixed(rho)}, so this overstates the evidence: a test statistic is about ${formatFixed((1 + rho) / (1 - rho), 1)} times too large. The errors of markowitz allow for it.`,
  ];
}

/** The large-sample formulas start to fail with fewer rows than this for each asset. */
const ROWS_FOR_EACH_ASSET = 20;

export function crowdingCautions(observations: number, assets: number, effect: string): string[] {
  return observations < ROWS_FOR_EACH_ASSET * assets
    ? [`With ${counted(observations, 'row')} for ${counted(assets, 'asset')}, ${effect}.`]
    : [];
}

export function errorAssumption(errors: PortfolioErrorOptions['errors']): string {
  return errors === 'matrix_normal'
    ? 'Returns are normal with constant means, and all share one AR(1) autocorrelation.'
    : ERROR_ASSUMPTIONS[errors];
}
