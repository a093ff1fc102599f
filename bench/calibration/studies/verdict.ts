import { formatCount } from '../../../server/src/base/format';
import { median } from '../../../server/src/numeric/vectors';
import { wanderingMean } from '../markets';
import { countPasses } from '../passes';
import { printCases } from '../rates';
import { formatShare, markdownTable, type Study } from '../study';
import { countUnwarned, FURTHER_CASES, TARGET_CASES, type VerdictCase } from '../verdict-cases';

const LENGTHS = [60, 250, 1000];

const sweepsFor = (trials: number) => (trials >= 500 ? 500 : trials >= 100 ? 1000 : 2000);
const targetFor = (rows: number) => (rows >= 250 ? 0.07 : 0.1);

/** A row of the table for each case, and how many of all their cells meet the target. */
function gridOf(cases: readonly VerdictCase[], sizes: readonly number[], firstSeed: number) {
  let met = 0;
  const lines = cases.map(({ label, sweep }, index) => {
    const byLength = LENGTHS.map((rows) => {
      const rates = sizes.map((trials) => {
        const sweeps = sweepsFor(trials);
        return countPasses({ sweep, rows, trials, seed: firstSeed + index }, sweeps) / sweeps;
      });
      met += rates.filter((rate) => rate <= targetFor(rows)).length;
      return { label: `${label} (${rows})`, rates };
    });
    printCases([sizes.map(String), byLength]);
    const [short, ...longer] = byLength.map(({ rates }) => rates);
    const figures = [Math.max(...short), median(longer.flat()), Math.max(...longer.flat())];
    return [label, ...figures.map(formatShare)];
  });
  return { lines, tally: `${met} of ${cases.length * LENGTHS.length * sizes.length}` };
}

function worstUnwarned(): number {
  const rates = [250, 500, 1000].flatMap((rows) =>
    [1, 5, 20].map((trials) => {
      const sweeps = sweepsFor(trials);
      return (
        countUnwarned({ sweep: wanderingMean, rows, trials, seed: 300 }, sweeps).unwarned / sweeps
      );
    }),
  );
  return Math.max(...rates);
}

export const study: Study = {
  id: 'verdict',
  title: 'False passes of the verdict',
  run() {
    const main = gridOf(TARGET_CASES, [1, 10, 100, 500], 100);
    const further = gridOf(FURTHER_CASES, [1, 10, 100], 200);
    return [
      'How often the verdict passes a sweep with no skill, for 1, 10, 100 and 500 trials on 60, 250 and 1,000 days. ' +
        `A cell has ${formatCount(sweepsFor(1))} sweeps, or ${formatCount(sweepsFor(100))} of 100 trials and ${sweepsFor(500)} of 500, judged on the verdict's first draws. ` +
        `The target is at most 10% at 60 days, and 7% from 250. In the first ${TARGET_CASES.length} rows, **${main.tally} cells** meet it. ` +
        `In the rest, which stop at 100 trials, ${further.tally} do.`,
      markdownTable(
        ['Returns', '60 days: worst', 'Longer: median', 'Worst'],
        [...main.lines, ...further.lines],
      ),
      'Skewed returns are exponential, and clustering is GARCH(1, 1) with α = 0.1 and β = 0.85. ' +
        'Positions are held for 20 days on average, and mostly-zero trials trade one day in ten. ' +
        'Unequal spans cover a quarter of the days or more. Losing trials are three standard errors below zero. ' +
        'Rare crashes lose ten times the usual noise on one day in fifty.',
      'A wandering mean is an AR(1) at 0.9 under the noise. It doubles the variance of a long average, with an autocorrelation of only 0.05, ' +
        `so the verdict sees it only in part. With 1, 5 or 20 trials on 250 to 1,000 days, at most ${formatShare(worstUnwarned())} of such sweeps pass with no warning. The target is 8%.`,
    ].join('\n\n');
  },
};
