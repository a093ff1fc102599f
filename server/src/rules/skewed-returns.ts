import { NOTES } from '../analyses/wording';
import { computeMoments, momentsOf } from '../inference/errors/moments';
import { formatCount, formatFixed, formatPercent } from '../base/format';
import { median } from '../numeric/vectors';
import type { StudyRule } from './rule';
import { highestOthers, winnerOf, type Winner } from './winner';

const SKEWED = -1.5;
/** Fat tails alone can put one loss far out, so milder skew must outlast the worst loss. */
const STILL_SKEWED = -1;
const CRASHED = -3;

/** Crashes in this share of the trials, and in at least so many, belong to the whole sweep. */
const CRASHED_SHARE = 0.15;
const FEWEST_CRASHED = 3;

/** Skew over √n is that of the mean. Milder than this, the sample has seen enough of its losses. */
const SKEWED_MEAN = -0.02;

const RUNNERS_UP = 4;

/** Zero where the sample is so long that its skew does not matter. */
function tellingSkew(values: Float64Array): number {
  const { skew, count } = momentsOf(values);
  return skew / Math.sqrt(count) <= SKEWED_MEAN ? skew : 0;
}

function skewWithoutWorst(values: Float64Array): number {
  const worst = values.reduce((least, value) => (value < least ? value : least), Infinity);
  return computeMoments(values.with(values.indexOf(worst), NaN)).skew;
}

function ownSkew(name: string, values: Float64Array): string {
  const { count, mean, sd, skew } = momentsOf(values);
  const worst = values.reduce((most, value) => (mean - value > most ? mean - value : most), 0);
  return (
    `${name} makes small gains and rare large losses, so its Sharpe ratio may flatter it: the sample may hold ` +
    `too few of those losses. Skew ${formatFixed(skew, 1)}; worst of ${formatCount(count)} returns ` +
    `${formatFixed(worst / sd, 1)} standard deviations below the mean.`
  );
}

/** The best of many crash-prone trials is the one that was spared, and shows no skew of its own. */
function sparedWinner({ name, values }: Winner, skews: readonly number[]): string | null {
  const crashed = skews.filter((skew) => skew <= CRASHED).length;
  const skewed = skews.filter((skew) => skew <= SKEWED).length;
  const isCommon =
    (crashed >= FEWEST_CRASHED && crashed >= CRASHED_SHARE * skews.length) ||
    (skewed >= FEWEST_CRASHED && median(skews) <= SKEWED);
  if (!isCommon) return null;
  return (
    `${name} may lead only because it missed the rare large losses that hit other trials, and its p-value may not fully allow ` +
    `for that. Its skew is ${formatFixed(momentsOf(values).skew, 1)}; ${formatCount(skewed)} of ${formatCount(skews.length)} ` +
    `trials have a skew below ${formatFixed(SKEWED, 1)}.`
  );
}

export const skewedReturns: StudyRule = {
  code: 'skewed-returns',
  scope: 'study',
  severity: 'warning',
  summary: 'Rare large losses make the Sharpe ratio less sure than it looks.',
  documentation: {
    when:
      'In any of three cases:\n\n' +
      `- the winner's skew is below ${formatFixed(CRASHED, 0)}, or is below ${formatFixed(SKEWED, 1)} and stays below ` +
      `${formatFixed(STILL_SKEWED, 0)} without its worst loss;\n` +
      `- the winner passes and shows no such skew, but ${formatPercent(CRASHED_SHARE)} of the trials are below ${formatFixed(CRASHED, 0)} ` +
      `or half are below ${formatFixed(SKEWED, 1)}, and they number at least ${FEWEST_CRASHED};\n` +
      `- the winner passes, and one of the next ${RUNNERS_UP} trials has a positive Sharpe ratio and a skew below ${formatFixed(SKEWED, 1)} with and without its worst loss.\n\n` +
      `A skew counts only if it is below ${formatFixed(SKEWED_MEAN)} times the root of the number of returns. ` +
      'One trial is marked. Positive skew makes the tests cautious and is not reported.',
    why:
      'A strategy that sells insurance looks significant in a sample with too few claims. No ' +
      'test can see a loss that did not happen, and picking the best trial favours the one ' +
      'that was spared.',
    remedy:
      'Extend the backtest over more crises, or add a realistic stress loss. Size the strategy ' +
      "by its worst case. If the skew is known and priced in, lower this rule's severity.",
    source: NOTES,
  },
  check(study) {
    const winner = winnerOf(study);
    if (!winner) return [];
    const { series } = winner.data;
    const skews = series.map(({ values }) => tellingSkew(values));
    const staysBelow = (index: number, limit: number) =>
      skews[index] <= SKEWED && skewWithoutWorst(series[index].values) <= limit;
    const mark = (index: number, message = ownSkew(series[index].name, series[index].values)) => [
      { location: study.locate(series[index].name), message },
    ];

    if (skews[winner.index] <= CRASHED || staysBelow(winner.index, STILL_SKEWED)) {
      return mark(winner.index);
    }
    // The other two cases only put a pass in doubt.
    if (!winner.verdict.significant) return [];
    const spared = sparedWinner(winner, skews);
    if (spared) return mark(winner.index, spared);
    const { sharpes } = winner.estimates;
    const runnerUp = highestOthers(sharpes, winner, RUNNERS_UP).find(
      (index) => sharpes[index] > 0 && staysBelow(index, SKEWED),
    );
    return runnerUp === undefined ? [] : mark(runnerUp);
  },
};
