// Searches that played no part in designing the method. Move one to tuned-on.ts if it leads to a change.
import { addScaled, indexOfMax } from '../../../server/src/numeric/vectors';
import { bestPointsFirst, randomPoint, ruleSpaceIn } from './designed-on';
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

/** Draws each batch from a box around the best point so far, which shrinks by a third each time. */
export const zoom: SearchMethod = (shop) => {
  const tryPoint = ruleSpaceIn(shop, 10);
  let centre: readonly number[] = Array.from({ length: 10 }, () => 0.5);
  for (let width = 1; shop.trials.length < 72; width *= 2 / 3) {
    for (let run = 0; run < 12; run++) {
      tryPoint(centre.map((x) => clamp(x + width * (shop.random.uniform() - 0.5), 0, 1)));
    }
    [centre] = bestPointsFirst(shop);
  }
};

/** Starts with twelve filters, tries without each, and removes the worst, five times. */
export const backwardElimination: SearchMethod = (shop) => {
  const filters = shop.signals(12);
  const tryWith = (used: readonly Float64Array[]) =>
    shop.try(used.reduce((held, filter) => filtered(held, filter, 1.4), signOf(shop.idea)));
  tryWith(filters);
  for (let round = 0; round < 5; round++) {
    filters.splice(indexOfMax(filters.map((_, j) => tryWith(filters.toSpliced(j, 1)))), 1);
  }
};

/** Tries fifteen ideas alone, then adds each to the best of them, and keeps those that help. */
export const greedyPortfolio: SearchMethod = (shop) => {
  const ideas = shop.signals(15).with(shop.random.integer(15), shop.idea).map(signOf);
  const scores = ideas.map((position) => shop.try(position));
  let best = Math.max(...scores);
  let [held] = ideas.splice(indexOfMax(scores), 1);
  for (const position of ideas) {
    const candidate = plus(held, position, 1);
    const score = shop.try(candidate);
    if (score > best) [held, best] = [candidate, score];
  }
};
