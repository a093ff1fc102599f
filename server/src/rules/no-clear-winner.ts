import { counted, formatCount, formatFixed, listNames } from '../base/format';
import { criticalValue } from '../inference/single/sampling';
import type { StudyRule } from './rule';
import { highestOthers, winnerOf, type Winner } from './winner';

function leadsOf({ estimates, index }: Winner) {
  const { sharpes, standardErrors } = estimates;
  const covariances = estimates.covarianceColumn(index);
  return (rival: number) => {
    const variance =
      standardErrors[index] ** 2 + standardErrors[rival] ** 2 - 2 * covariances[rival];
    return { lead: sharpes[index] - sharpes[rival], se: Math.sqrt(Math.max(variance, 0)) };
  };
}

export const noClearWinner: StudyRule = {
  code: 'no-clear-winner',
  scope: 'study',
  severity: 'hint',
  summary: 'The winner passes, but other trials may be just as good.',
  documentation: {
    when: 'The winner passes, but its lead over some other trial fails a two-sided paired test.',
    why:
      'Neighbouring variants nearly always differ by less than their error, so the order will ' +
      'change with new data. This is usual, and no fault.',
    remedy:
      'Choose among them by cost or simplicity, or hold several with `mix`. `confidence_set` ' +
      'lists those that may be the best.',
  },
  check(study) {
    const winner = winnerOf(study);
    if (!winner?.verdict.significant || winner.data.series.length < 2) return [];
    const { data, estimates, name, index, scale } = winner;
    const leadOver = leadsOf(winner);
    const critical = criticalValue((1 - study.level) / 2, estimates.degreesOfFreedom[index]);
    const tied = highestOthers(estimates.sharpes, winner, Infinity).filter((rival) => {
      const { lead, se } = leadOver(rival);
      return lead <= critical * se;
    });
    // A run that is judged for being asked about may lead nothing.
    if (tied.length === 0 || leadOver(tied[0]).lead < 0) return [];

    const names = tied.map((rival) => data.series[rival].name);
    const { lead, se } = leadOver(tied[0]);
    const others = data.series.length - 1;
    const share = tied.length === others ? 'all' : `${formatCount(tied.length)} of`;
    const which =
      others > 2 || tied.length < others ? ` (${share} ${counted(others, 'other trial')})` : '';
    return [
      {
        location: study.locate(name),
        message:
          `${name} is above zero, but is not clearly better than ${listNames(names, 2)}${which}. ` +
          `Its Sharpe ratio leads that of ${names[0]} by ${formatFixed(lead * scale)} ± ${formatFixed(se * scale)}.`,
      },
    ];
  },
};
