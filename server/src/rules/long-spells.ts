import { longSpellCautions } from '../analyses/selection/cautions';
import type { StudyRule } from './rule';

/** From about five years of days, the verdict's own allowance sees spells that last for weeks. */
const LONG_ENOUGH = 1250;

/** Slower data has no spells of weeks to miss. */
const FEWEST_PERIODS_PER_YEAR = 52;

export const longSpells: StudyRule = {
  code: 'long-spells',
  scope: 'study',
  severity: 'warning',
  summary: 'The winner passes, but would not if the long spells that its returns hint at are real.',
  documentation: {
    when:
      'The verdict passes, sums of returns over weeks vary more than single returns ' +
      'suggest, and allowing for that in full would make the verdict fail. The verdict itself ' +
      'allows only for the part that is beyond doubt. From 1,250 observations that part is enough, ' +
      'and there, as on monthly data, the hint is only a caution in the verdict.',
    why:
      'Returns that stay good or bad for weeks hold fewer independent pieces of luck than there ' +
      'are days, so one good spell can look like skill. From one day to the next the dependence ' +
      'is too faint to see. Chance gives the same hint in about one file in five, so the rule ' +
      'speaks only where it decides the verdict.',
    remedy:
      'Look at the equity curve for one stretch that made most of the gain. Extend the backtest, ' +
      'or test on unseen dates. `assumptions` gives the variance ratios.',
  },
  check({ verdict, locate }) {
    if (!verdict || verdict.observations >= LONG_ENOUGH) return [];
    if ((verdict.periods_per_year ?? Infinity) < FEWEST_PERIODS_PER_YEAR) return [];
    return longSpellCautions(verdict).map((message) => ({
      message,
      location: locate(verdict.name),
    }));
  },
};
