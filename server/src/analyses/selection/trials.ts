import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import { originalsOf } from '../../inference/identity';
import { InputError } from '../../base/errors';
import { counted, formatCount, listNames } from '../../base/format';
import type { Series } from '../../readers/backtest';
import type { Dataset, Summary } from '../values';

/** Leaves out series with no Sharpe ratio, as a window can make them, and repeats. */
export function distinctTrials(data: Dataset): { data: Dataset; cautions: string[] } {
  const obstacleOf = ({ values }: Series) => sharpeObstacle(momentsOf(values));
  const unusable = data.series.filter(obstacleOf);
  if (unusable.length === data.series.length) {
    if (unusable.length === 0) throw new InputError('There is no series to analyse.', 'data');
    const opening = unusable.length > 1 ? 'No series has a Sharpe ratio: ' : '';
    throw new InputError(`${opening}${unusable[0].name} ${obstacleOf(unusable[0])}.`, 'data');
  }

  const usable = data.series.filter((series) => !obstacleOf(series));
  const originals = originalsOf(
    usable.map(({ values }) => values),
    data.kind === 'pnl' ? 'money' : 'returns',
  );
  const repeats = usable.filter((_, j) => originals[j] !== j);
  const current = usable.findIndex(({ name }) => name === data.search.current);
  return {
    data: data.with({
      series: usable.filter((_, j) => originals[j] === j),
      // A current trial that repeats an earlier one is judged as that one.
      search:
        current < 0 ? data.search : { ...data.search, current: usable[originals[current]].name },
    }),
    cautions: [
      ...leftOut(unusable, 'for being constant or too short'),
      ...leftOut(repeats, 'for repeating another trial'),
    ],
  };
}

function leftOut(series: readonly Series[], reason: string): string[] {
  const names = series.map(({ name }) => name);
  return names.length === 0 ? [] : [`Left out ${listNames(names)} ${reason}.`];
}

/** The count to allow for: the argument, or else the setting, and never fewer than are held. */
export function countTrials(held: number, given: number | undefined, data: Dataset | Summary) {
  const declared = data.declaredTrials;
  // A history grows with each rerun, and must not break the test that was written on it.
  const { isHistory } = data.search;
  if (given !== undefined && given < held && !isHistory) {
    throw new InputError(
      `The data holds ${counted(held, 'trial')}, so there cannot have been only ${formatCount(given)}.`,
      'trials',
    );
  }
  const cautions =
    given === undefined && declared !== null && declared < held
      ? [
          `The settings declare ${counted(declared, 'trial')}, but the data holds ${formatCount(held)}, and all of them count.`,
        ]
      : [];
  return {
    trials: Math.max(given ?? declared ?? 0, isHistory ? (declared ?? 0) : 0, held),
    cautions,
  };
}
