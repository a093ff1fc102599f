import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import { plainCurve } from '../../inference/selection/estimate';
import type { Series } from '../../readers/backtest';
import { annualiser } from '../values';
import { unitCautions } from '../wording';
import { testAgainst } from './benchmark';
import {
  closeCallCautions,
  EQUALITY_CAUTION,
  longSpellCautions,
  shortSampleCautions,
  wideningCautions,
} from './cautions';
import type { Contest } from './contest';
import {
  conditionalOf,
  isEqualityTest,
  procedureFor,
  type Method,
  type MethodSettings,
} from './methods';
import { luckOf } from './noise';
import { boundsBy, pValueBy } from './procedure';
import { strongestTrial } from './strongest';
import type { Verdict, VerdictFigures } from './verdict';
import { describeEquality, describeVerdict } from './wording';

/** A p-value within this share of the threshold, as 0.04 to 0.06 are of 0.05, is borderline. */
const BORDERLINE = 0.2;

/** The verdict on a contest's trial, with its figures made annual and put into words. */
export function judge(
  contest: Contest,
  method: Method,
  settings: MethodSettings,
  benchmark: Series | null,
): Verdict {
  const { data, options, alone, widened, steering } = contest;
  const { level, alternative } = settings;
  const alpha = 1 - level;
  const procedure = procedureFor(contest, method, settings);
  const pValue = pValueBy(procedure, widened, settings);
  const { lower, upper, adjusted } = boundsBy(procedure, widened, settings);
  const conditional = conditionalOf(contest);
  const against = benchmark && testAgainst(contest, benchmark, level);

  const scale = annualiser(data);
  const figures: VerdictFigures = {
    name: contest.name,
    by: options.by,
    direction: contest.sign < 0 ? 'short' : 'long',
    sharpe: scale * alone.estimate,
    se: scale * alone.se,
    trials: contest.trials,
    p_value: pValue,
    conditional_p_value: conditional && pValueBy(conditional, widened, settings),
    naive_p_value: pValueBy({ curve: plainCurve(alone) }, alone, settings),
    lower: scale * lower,
    upper: scale * upper,
    adjusted: scale * adjusted,
    luck: scale * luckOf(contest)(0.5),
    widening: widened.se / alone.se,
    long_spells_p_value: pValue < alpha ? pValueIfSpellsAreReal(contest, method, settings) : null,
    significant: pValue < alpha,
    borderline: Math.abs(pValue - alpha) <= BORDERLINE * alpha,
    search: steering ? 'steered' : 'fixed',
    steering: steering?.reason ?? null,
    benchmark: against?.test ?? null,
    strongest: pValue < alpha || isEqualityTest(method) ? null : strongestTrial(contest, settings),
    alternative,
    level,
    errors: options.errors,
    observations: contest.observations,
    periods_per_year: data.periodsPerYear,
  };
  const { asFixedList } = procedure;
  const context = {
    by: options.by,
    isBest: contest.isBest,
    nullValue: scale * settings.nullValue,
    passesAsFixedList:
      asFixedList !== undefined &&
      pValueBy({ ...procedure, curve: asFixedList }, widened, settings) < alpha,
  };
  return {
    conclusion: isEqualityTest(method)
      ? describeEquality(figures, context.nullValue)
      : describeVerdict(figures, context),
    ...figures,
    method: `${procedure.title}, with ${options.errors} errors`,
    assumptions: [
      ERROR_ASSUMPTIONS[options.errors],
      ...(procedure.assumptions ?? []),
      ...(steering || contest.trials === 1
        ? []
        : ['The trials are a fixed list: none was chosen after seeing how the others did.']),
      'No other trial was run and discarded.',
    ],
    cautions: [
      ...(isEqualityTest(method) ? [EQUALITY_CAUTION] : []),
      ...(method === 'conditional' ? closeCallCautions(lower, widened, settings.tail, scale) : []),
      ...unitCautions(data),
      ...shortSampleCautions(contest.observations),
      ...wideningCautions(contest.widening),
      ...longSpellCautions(figures),
      ...contest.cautions,
      ...(against?.cautions ?? []),
    ],
  };
}

function pValueIfSpellsAreReal(contest: Contest, method: Method, settings: MethodSettings) {
  const { widening, selected } = contest;
  const { overWeeks } = widening.suspected;
  if (overWeeks === 1) return null;
  const widened = { ...contest.widened, se: contest.widened.se * overWeeks };
  const doubted = { ...contest, widened, selected: selected && { ...selected, se: widened.se } };
  return pValueBy(procedureFor(doubted, method, settings), widened, settings);
}
