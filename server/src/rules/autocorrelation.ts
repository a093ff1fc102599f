import { NOTES } from '../analyses/wording';
import { serialDependenceOf } from '../inference/errors/robust';
import {
  autocorrelationCorrection,
  clearAutocorrelation,
  withoutGaps,
} from '../inference/single/dependence';
import { counted, formatFixed, formatPercent } from '../base/format';
import { normalInverseSf } from '../numeric/normal';
import type { StudyRule } from './rule';
import { highestOthers, winnerOf, type Winner } from './winner';

/** This much overstates an annual Sharpe ratio by over a fifth. */
const LEAST_AUTOCORRELATION = 0.2;
/** A real edge that comes and goes, as a trend follower's does, can give this much by itself. */
const ORDINARY_AUTOCORRELATION = 0.1;
const FALSE_ALARMS = 0.01;
/** Only the likeliest few besides the winner get a pass over their returns. */
const MOST_SUSPECTS = 5;

function messageFor({ data, estimates, scale }: Winner, index: number, value: number): string {
  const { name } = data.series[index];
  const sharpe = estimates.sharpes[index] * scale;
  return (
    `The returns of ${name} are autocorrelated, so its volatility looks lower than it is. Check for smoothed prices ` +
    `or overlapping periods. Autocorrelation ${formatFixed(value)}; Sharpe ${formatFixed(sharpe)}, or about ` +
    `${formatFixed(sharpe * autocorrelationCorrection(value))} corrected.`
  );
}

export const autocorrelation: StudyRule = {
  code: 'autocorrelation',
  scope: 'study',
  severity: 'warning',
  summary: 'Autocorrelated returns inflate the annual Sharpe ratio.',
  documentation: {
    when:
      `Lag-one autocorrelation is at least ${LEAST_AUTOCORRELATION}, and significantly above ` +
      `${ORDINARY_AUTOCORRELATION} at ${formatPercent(FALSE_ALARMS)}, allowing for clustered ` +
      'volatility. The winner is marked, and the clearest other case after allowing for the ' +
      'number of columns.',
    why:
      'An autocorrelation of 0.3 makes the annual figure 36% too high. The p-values allow for ' +
      'it, but the Sharpe ratio shown does not. In a liquid market it often points to a fault ' +
      'in the backtest.',
    remedy:
      'Look for stale prices, smoothing or overlapping returns. If the assets are truly ' +
      'illiquid, use less frequent returns, or `corrected_sharpe` from `assumptions`.',
    source: NOTES,
  },
  check(study) {
    const winner = winnerOf(study);
    if (!winner) return [];
    const { series } = winner.data;
    const fitted = series.map(({ values }) => serialDependenceOf(values).autocorrelation);
    // Weighting by length keeps short, noisy columns from crowding out a clear case.
    const evidence = fitted.map((value, j) => value * Math.sqrt(winner.estimates.observations[j]));
    const confirm = (index: number) => {
      const seriesLookedAt = index === winner.index ? 1 : series.length;
      const value = clearAutocorrelation([withoutGaps(series[index].values)], {
        least: LEAST_AUTOCORRELATION,
        ordinary: ORDINARY_AUTOCORRELATION,
        errors: normalInverseSf(FALSE_ALARMS / seriesLookedAt),
      });
      return value === null ? [] : [{ index, value }];
    };
    const cases = [
      ...confirm(winner.index),
      ...highestOthers(evidence, winner, MOST_SUSPECTS).flatMap(confirm).slice(0, 1),
    ];
    const alike = fitted.filter(
      (value, j) => value >= LEAST_AUTOCORRELATION && cases.every(({ index }) => index !== j),
    ).length;
    const rest = ` The estimate is ${LEAST_AUTOCORRELATION} or more in ${counted(alike, 'other strategy', 'other strategies')} too.`;
    return cases.map(({ index, value }, place) => ({
      location: study.locate(series[index].name),
      message: messageFor(winner, index, value) + (alike > 0 && place === 0 ? rest : ''),
    }));
  },
};
