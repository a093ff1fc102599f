import { perPeriod } from '../analyses/wording';
import { criticalValue } from '../inference/single/sampling';
import { formatFixed, formatPercent } from '../base/format';
import type { StudyRule } from './rule';
import { winnerOf } from './winner';

const MOST_PLAUSIBLE = 3;
/** Market making and the like do reach high figures. */
const MOST_PLAUSIBLE_INTRADAY = 8;
/** Above the annual limit even if the periods are months. */
const MOST_PLAUSIBLE_PER_PERIOD = 1;
const DAYS_A_YEAR = 366;
const FALSE_ALARMS = 0.05;

function limitFor(periodsPerYear: number | null): number {
  if (periodsPerYear === null) return MOST_PLAUSIBLE_PER_PERIOD;
  return periodsPerYear > DAYS_A_YEAR ? MOST_PLAUSIBLE_INTRADAY : MOST_PLAUSIBLE;
}

export const implausibleSharpe: StudyRule = {
  code: 'implausible-sharpe',
  scope: 'study',
  severity: 'warning',
  summary: 'A Sharpe ratio is higher than luck or real strategies reach.',
  documentation: {
    when:
      `The winner's Sharpe ratio is above ${MOST_PLAUSIBLE} with ` +
      `${formatPercent(1 - FALSE_ALARMS)} confidence, after selection. The limit is ` +
      `${MOST_PLAUSIBLE_INTRADAY} for intraday returns, and ${MOST_PLAUSIBLE_PER_PERIOD} a ` +
      'period at an unknown frequency.',
    why: 'A test cannot tell an edge from a bug. The limits are a rule of thumb: a stock index has about 0.4.',
    remedy:
      'Look for look-ahead, missing costs, missing delisted assets and a risk-free rate left ' +
      'in. Check the kind and frequency that the file was read as. If the figure is real, turn ' +
      'the rule off.',
  },
  check(study) {
    const { verdict, data } = study;
    if (!verdict || !data) return [];
    const winner = winnerOf(study);
    const df = winner ? winner.estimates.degreesOfFreedom[winner.index] : verdict.observations - 1;
    // Bonferroni's bound, which a near tie between trials does not weaken.
    const least = verdict.sharpe - criticalValue(FALSE_ALARMS / verdict.trials, df) * verdict.se;
    if (least <= limitFor(data.periodsPerYear)) return [];
    return [
      {
        location: study.locate(verdict.name),
        message:
          `${verdict.name} looks too good to be true. Check for look-ahead, missing costs or a misread file. ` +
          `Sharpe ${formatFixed(verdict.sharpe)} ± ${formatFixed(verdict.se)}${perPeriod(data)}, and at least ` +
          `${formatFixed(least)} after allowing for luck.`,
      },
    ];
  },
};
