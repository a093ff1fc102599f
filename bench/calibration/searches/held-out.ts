// Searches that were written after the method was last changed. Move one to tuned-on.ts if it
// leads to another change.
import { addScaled } from '../../../server/src/numeric/vectors';
import { randomPoint, ruleSpaceIn } from './designed-on';
import { clamp, filtered, plus, signOf, type SearchMethod } from './workshop';

/** Keeps the best three strategies, and tries three new signals on each of them in every round. */
export const beam: SearchMethod = (shop) => {
  const scored = (signal: Float64Array) => ({ signal, score: shop.try(signOf(signal)) });
  let kept = [scored(shop.idea)];
  for (let round = 0; round < 7; round++) {
    const children = kept.flatMap(({ signal }) =>
      shop.signals(3).map((extra) => scored(plus(signal, extra, 0.5))),
    );
    kept = [...kept, ...children].sort((a, b) => b.score - a.score).slice(0, 3);
  }
};

/** Each of twelve points gives way to a better mix of itself and the differences of others. */
export const differentialEvolution: SearchMethod = (shop) => {
  const { random } = shop;
  const tryPoint = ruleSpaceIn(shop, 12);
  const scored = (point: number[]) => ({ point, score: tryPoint(point) });
  const population = Array.from({ length: 12 }, () => scored(randomPoint(shop, 12)));
  for (let run = 12; run < 120; run++) {
    const [a, b, c] = [0, 1, 2].map(() => population[random.integer(12)].point);
    const parent = population[run % 12];
    const child = scored(
      parent.point.map((own, j) =>
        random.uniform() < 0.7 ? clamp(a[j] + 0.6 * (b[j] - c[j]), 0, 1) : own,
      ),
    );
    if (child.score > parent.score) population[run % 12] = child;
  }
};

/** Tries sitting out each month of the year, each weekday and each week of the month. */
export const skipCalendar: SearchMethod = (shop) => {
  const cycles = [
    { count: 12, days: 21 },
    { count: 5, days: 1 },
    { count: 4, days: 5 },
  ];
  const periods = cycles.flatMap(({ count, days }) =>
    Array.from({ length: count }, (_, period) =>
      shop.idea.map((_, day) => Number(Math.floor(day / days) % count === period)),
    ),
  );
  shop.keepIfBetter(
    1 + periods.length,
    signOf(shop.idea),
    (position) => filtered(position, periods[shop.trials.length - 1], 1),
    (position) => shop.try(position),
  );
};

/** Gives one of twenty assets a new weight at each run, long or short. */
export const reweighAssets: SearchMethod = (shop) => {
  const { random, days } = shop;
  const assets = shop.assets(20);
  shop.keepIfBetter(
    50,
    assets.map(() => 1),
    (weights) => weights.with(random.integer(20), 3 * random.uniform() - 1),
    (weights) => {
      const returns = new Float64Array(days);
      assets.forEach((asset, j) => addScaled(returns, asset, weights[j]));
      return shop.record(returns, Math.sqrt(days) * Math.hypot(...weights), weights);
    },
  );
};

/** Adds filters to each of four ideas in turn, fifteen runs apiece. */
export const restarts: SearchMethod = (shop) => {
  const turn = shop.random.integer(4);
  for (let idea = 0; idea < 4; idea++) {
    shop.keepIfBetter(
      15 * (idea + 1),
      signOf(idea === turn ? shop.idea : shop.signal()),
      (position) => filtered(position, shop.signal(), 1),
      (position) => shop.try(position),
    );
  }
};
