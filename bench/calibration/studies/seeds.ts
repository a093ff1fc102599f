import { contestOf } from '../../../server/src/analyses/selection/contest';
import { procedureFor } from '../../../server/src/analyses/selection/methods';
import { boundsBy, testSettings } from '../../../server/src/analyses/selection/procedure';
import type { Dataset } from '../../../server/src/analyses/values';
import { crossovers, gaussian } from '../markets';
import { LEVEL, sweepsOf } from '../passes';
import type { Study } from '../study';

const [SWEEPS, SEEDS, ROWS] = [5, 20, 500];
const SIZES = [4, 8, 16, 48, 60, 200];

const MARKETS = [crossovers, gaussian];

/** The range of the p-value over seeds, with the null moved to where it is near 5%. */
function spreadOf(data: Dataset): number {
  const testOf = (seed: number, nullValue: number) => {
    const contest = contestOf(data, { by: 'sharpe', errors: 'robust', search: 'fixed', seed });
    return {
      contest,
      procedure: procedureFor(contest, 'hybrid', testSettings(LEVEL, 'greater', nullValue)),
    };
  };
  const { contest, procedure } = testOf(0, 0);
  const { lower } = boundsBy(procedure, contest.widened, testSettings(LEVEL));
  const pValues = Array.from({ length: SEEDS }, (_, i) =>
    testOf(i + 1, lower).procedure.curve(lower),
  );
  return Math.max(...pValues) - Math.min(...pValues);
}

export const study: Study = {
  id: 'seeds',
  title: 'The p-value across seeds',
  run() {
    const spreads = MARKETS.flatMap((sweep, seed) =>
      SIZES.flatMap((trials) =>
        Array.from(sweepsOf({ sweep, rows: ROWS, trials, seed }, SWEEPS), spreadOf),
      ),
    );
    return (
      `Near 0.05, the p-value ranges by at most ${Math.max(...spreads).toFixed(4)} over ${SEEDS} seeds, in ${spreads.length} sweeps ` +
      `of ${SIZES[0]} to ${SIZES.at(-1)} crossovers or independent trials on ${ROWS} days. The target is 0.01.`
    );
  },
};
