import type { Verdict } from '../analyses/selection/verdict';
import { SHORT_SAMPLE } from '../analyses/selection/cautions';
import { describeSpan, FEW_OBSERVATIONS, NOTES, perPeriod } from '../analyses/wording';
import { counted, formatCount, formatFixed } from '../base/format';
import type { AnalysedStudy, StudyRule } from './rule';
import { winnerOf } from './winner';

const FEWEST_YEARS = 0.5;
/** Few returns that span this long, as monthly ones do, have had the chance to see a crash. */
const SEASONED_YEARS = 3;
const FEWEST_ACTIVE = 24;
const MOST_TRIALS_AN_OBSERVATION = 5;

function countActive(values: Float64Array): number {
  return values.reduce((count, value) => count + Number(Math.abs(value) > 0), 0);
}

/** What is short, as the end of a sentence about the winner. */
function shortfall(
  study: AnalysedStudy,
  { observations, trials, periods_per_year }: Verdict,
): string | null {
  const { backtest } = study;
  // A table of trials gives years, and its count of periods is only assumed.
  const isCounted = backtest.trialTable === null || backtest.periodsPerYear !== null;
  const length = isCounted
    ? counted(observations, backtest.trialTable ? 'period' : backtest.unit)
    : describeSpan(observations, periods_per_year);
  if (isCounted && observations < FEW_OBSERVATIONS) return `it has only ${length}`;
  if (periods_per_year !== null && observations < FEWEST_YEARS * periods_per_year) {
    return `it covers less than half a year (${length})`;
  }
  const isSeasoned = periods_per_year !== null && observations >= SEASONED_YEARS * periods_per_year;
  if (isCounted && observations < SHORT_SAMPLE && !isSeasoned) {
    return `it passes, but ${length} can easily miss a rare loss`;
  }
  const winner = winnerOf(study);
  const active = winner ? countActive(winner.values) : Infinity;
  if (active < FEWEST_ACTIVE)
    return `only ${formatCount(active)} of its ${length} gained or lost anything`;
  return isCounted && trials > MOST_TRIALS_AN_OBSERVATION * observations
    ? `it is the best of ${formatCount(trials)} trials on only ${length}`
    : null;
}

export const shortHistory: StudyRule = {
  code: 'short-history',
  scope: 'study',
  severity: 'warning',
  summary: 'The history is too short to trust a pass.',
  documentation: {
    when:
      'The winner passes with any of these:\n\n' +
      `- under ${FEW_OBSERVATIONS} returns, half a year, or ${FEWEST_ACTIVE} periods with a ` +
      'gain or loss;\n' +
      `- under ${SHORT_SAMPLE} returns that are not known to cover ${SEASONED_YEARS} years;\n` +
      `- over ${MOST_TRIALS_AN_OBSERVATION} trials for each return.`,
    why:
      'A short sample says little about skew and autocorrelation, so luck can pass more often ' +
      'than the level says, above all among many trials.',
    remedy:
      'Backtest over more years, or try fewer variants. `power` and `track_record` say how many years it takes.',
    source: NOTES,
  },
  check(study) {
    const { verdict, data } = study;
    const reason = verdict?.significant && shortfall(study, verdict);
    if (!reason || !data) return [];
    return [
      {
        location: study.locate(verdict.name),
        message:
          `The history is too short to judge ${verdict.name} reliably: ${reason}. ` +
          `Sharpe ${formatFixed(verdict.sharpe)} ± ${formatFixed(verdict.se)}${perPeriod(data)}.`,
      },
    ];
  },
};
