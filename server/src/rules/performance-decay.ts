import { perPeriod } from '../analyses/wording';
import { clearestDecay } from '../inference/single/decay';
import { withoutGaps } from '../inference/single/dependence';
import type { Sampling } from '../inference/single/sampling';
import { counted, formatDate, formatFixed, formatPercent, formatPValue } from '../base/format';
import type { StudyRule } from './rule';
import { winnerOf } from './winner';

const FALSE_ALARMS = 0.02;
/** A part of the record shows an edge when it is significant alone at this size. */
const SHOWS_EDGE = 0.05;
/** A late figure that is still significant must be below this share of the early one. */
const MOST_LEFT = 1 / 3;

export const performanceDecay: StudyRule = {
  code: 'performance-decay',
  scope: 'study',
  severity: 'warning',
  summary: "The winner's gains came early in the backtest.",
  documentation: {
    when:
      "At a third, a half or three quarters of the record, the winner's Sharpe ratio falls " +
      'from a significant figure to one that is not, or to under a third of it. The fall must ' +
      `be significant at ${formatPercent(FALSE_ALARMS)}, allowing for the three tries.`,
    why:
      'The verdict is about the whole backtest, but edges fade. The test needs a large fall, ' +
      'so silence does not show a steady edge.',
    remedy:
      'Judge the strategy by the recent years, with `window` or `holdout`. `attribution` with ' +
      '`decay: true` tests the edge that is left at the end.',
  },
  check(study) {
    const winner = winnerOf(study);
    const decay = winner && clearestDecay(withoutGaps(winner.values));
    if (!decay || decay.pValue >= FALSE_ALARMS) return [];
    const { early, late, split, pValue } = decay;
    const edgeRemains = late.above(0) < SHOWS_EDGE;
    if (early.above(0) >= SHOWS_EDGE) return [];
    if (edgeRemains && late.estimate > MOST_LEFT * early.estimate) return [];

    const { data, name, values, scale } = winner;
    const dates = data.dates?.filter((_, row) => !Number.isNaN(values[row]));
    const [before, after] = dates
      ? [`before ${formatDate(dates[split])}`, 'since']
      : [`in the first ${counted(split, study.backtest.unit)}`, 'after'];
    const figure = ({ estimate, se }: Sampling) =>
      `${formatFixed(estimate * scale)} ± ${formatFixed(se * scale)}${perPeriod(data)}`;
    return [
      {
        location: study.locate(name),
        message:
          (edgeRemains
            ? `${name} may have mostly stopped working. `
            : `${name} may have stopped working: its later returns are not shown to be above zero. `) +
          `Sharpe ${figure(early)} ${before}, and ${figure(late)} ${after}; ${formatPValue(pValue)} for the fall.`,
      },
    ];
  },
};
