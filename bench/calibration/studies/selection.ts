import { runWithDefaults } from '../../../server/src/analyses/defaults';
import { best } from '../../../server/src/analyses/selection/best';
import { formatCount } from '../../../server/src/base/format';
import { correlated, unequalSpans, withMeans } from '../markets';
import { sweepsOf } from '../passes';
import { summaryTable } from '../rates';
import {
  BOUNDS,
  CORRELATION,
  countMisses,
  ROWS,
  tableOf,
  TRIALS,
  TRUTHS,
} from '../selection-cases';
import { formatRate, markdownTable, type Study } from '../study';

const [SWEEPS, ESTIMATED, MANY] = [1000, 500, 20];

/** Four standard errors, per period. */
const REAL = 4 / Math.sqrt(ROWS);

/** These claim no lower bound where the trials differ. */
const TEST_OF_EQUALITY = /common_correlation|whitened|chi_bar_square|follmann/;

function boundsTable(): string {
  const cases = Object.entries(BOUNDS).flatMap(([call, bound]) =>
    Object.entries(TRUTHS)
      .filter(([, truth]) => truth === TRUTHS.equal || !TEST_OF_EQUALITY.test(call))
      .map(([name, truth]) => {
        const { lower, upper } = countMisses(bound, truth, SWEEPS);
        return { label: `\`${call}\`, ${name}`, rates: [lower / SWEEPS, upper / SWEEPS] };
      }),
  );
  return summaryTable([['Lower bound', 'Upper bound'], cases]);
}

/** How often `adjusted` is above the truth, from returns, from a table, and from the winner alone. */
function tooHigh(correlation: number, real: number): string[] {
  const sweep = withMeans(correlated(correlation), (trial) => (trial < real ? REAL : 0));
  const counts = [0, 0, 0];
  for (const data of sweepsOf({ sweep, rows: ROWS, trials: MANY, seed: 2 }, ESTIMATED)) {
    const whole = runWithDefaults(best, { data });
    const index = data.names.indexOf(whole.name);
    const verdicts = [
      whole,
      runWithDefaults(best, { data: tableOf(data) }),
      runWithDefaults(best, { data: data.with({ series: [data.series[index]] }), trials: MANY }),
    ];
    const truth = index < real ? REAL * Math.sqrt(252) : 0;
    verdicts.forEach(({ adjusted }, k) => (counts[k] += Number(adjusted > truth)));
  }
  return counts.map((count) => formatRate(count, ESTIMATED));
}

function aboveLuck(): string {
  let count = 0;
  for (const data of sweepsOf({ sweep: unequalSpans, rows: ROWS, trials: 5, seed: 3 }, ESTIMATED)) {
    const { sharpe, luck } = runWithDefaults(best, { data });
    count += Number(sharpe > luck);
  }
  return formatRate(count, ESTIMATED);
}

export const study: Study = {
  id: 'selection',
  title: 'Bounds and estimates after selection',
  run: () =>
    [
      `How often the bounds of \`best\`, \`top\` and \`above\` miss the truth, over ${formatCount(SWEEPS)} sweeps of ${TRIALS} Gaussian trials on ${ROWS} days, ` +
        `correlated at ${CORRELATION}. True Sharpe ratios are equal at 1.6 or, except for the tests of equality, spread from −1.6 to 3.2.`,
      boundsTable(),
      `How often \`adjusted\` is too high, which should be half the time, over ${formatCount(ESTIMATED)} sweeps of ${MANY} ` +
        'trials. A real trial is four standard errors above zero.',
      markdownTable(
        ['Trials', 'From returns', 'From a table', 'Rivals only declared'],
        [
          ['Independent, none real', ...tooHigh(0, 0)],
          ['Independent, one real', ...tooHigh(0, 1)],
          ['Correlated at 0.8, none real', ...tooHigh(0.8, 0)],
          ['Correlated at 0.8, one real', ...tooHigh(0.8, 1)],
        ],
      ),
      `The best of five trials with no skill and unequal spans exceeds \`luck\` in ${aboveLuck()} of sweeps, where half is right.`,
    ].join('\n\n'),
};
