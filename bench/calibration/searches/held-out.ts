// Searches that played no part in designing the method. Move one to tuned-on.ts if it leads to a change.
import { combine } from '../../../server/src/numeric/linear-algebra';
import { average, highestFirst, indexOfMax } from '../../../server/src/numeric/vectors';
import { randomPoint, ruleSpaceIn } from './designed-on';
import { clamp, plus, signOf, type SearchMethod } from './workshop';

/** Nelder and Mead's method: the worst of nine points is reflected through the middle of the rest. */
export const simplex: SearchMethod = (shop) => {
  const tryPoint = ruleSpaceIn(shop, 8);
  const scored = (point: number[]) => ({ point, score: tryPoint(point) });
  const corners = Array.from({ length: 9 }, () => scored(randomPoint(shop, 8)));
  while (shop.trials.length < 70) {
    const worst = corners.sort((a, b) => b.score - a.score).pop()!;
    const middle = combine(
      corners.map(({ point }) => point),
      corners.map(() => 1 / corners.length),
    );
    const beyond = (share: number) =>
      scored(Array.from(middle, (x, j) => clamp(x + share * (x - worst.point[j]), 0, 1)));
    const reflected = beyond(1);
    if (reflected.score > corners[0].score) {
      const further = beyond(2);
      corners.push(further.score > reflected.score ? further : reflected);
    } else corners.push(reflected.score > corners.at(-1)!.score ? reflected : beyond(-0.5));
  }
};

/** Tries new variants of six ideas, each time of the one whose variants so far promise most. */
export const bandit: SearchMethod = (shop) => {
  const ideas = shop.signals(6).with(shop.random.integer(6), shop.idea);
  const tryVariant = (idea: Float64Array) => shop.try(signOf(plus(idea, shop.signal(), 0.5)));
  const scores = ideas.map((idea) => [tryVariant(idea)]);
  while (shop.trials.length < 60) {
    const chosen = indexOfMax(scores.map((own) => average(own) + 1 / Math.sqrt(own.length)));
    scores[chosen].push(tryVariant(ideas[chosen]));
  }
};

/** Tries six random halves of 64 assets, keeps the best half, and does so again, four times. */
export const halveTheUniverse: SearchMethod = (shop) => {
  const tryHolding = (held: readonly Float64Array[]) =>
    shop.record(
      combine(held, new Float64Array(held.length).fill(1)),
      Math.sqrt(shop.days * held.length),
    );
  let held = shop.assets(64);
  tryHolding(held);
  for (let round = 0; round < 4; round++) {
    const halves = Array.from({ length: 6 }, () =>
      highestFirst(randomPoint(shop, held.length))
        .slice(0, held.length / 2)
        .map((asset) => held[asset]),
    );
    held = halves[indexOfMax(halves.map(tryHolding))];
  }
};

/** Tries twenty ideas, then each of the best two against each of the worst two. */
export const bestAgainstWorst: SearchMethod = (shop) => {
  const ideas = shop.signals(20).with(shop.random.integer(20), shop.idea).map(signOf);
  const ranked = highestFirst(ideas.map((position) => shop.try(position)));
  for (const long of ranked.slice(0, 2))
    for (const short of ranked.slice(-2)) shop.try(plus(ideas[long], ideas[short], -1));
};
