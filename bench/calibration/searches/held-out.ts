// Searches that played no part in designing the method. Move one to tuned-on.ts if it leads to a change.
import { combine, leastSquares, transpose } from '../../../server/src/numeric/linear-algebra';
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

/** Tries thirty random weights for ten signals, regresses the scores on them, and follows the fit. */
export const responseSurface: SearchMethod = (shop) => {
  const signals = shop.signals(10);
  const tryWeights = (weights: number[]) =>
    shop.try(signOf(plus(shop.idea, combine(signals, weights), 1)), weights);
  while (shop.trials.length < 30) tryWeights(randomPoint(shop, 10).map((x) => x - 0.5));
  for (const reach of [0.2, 0.35, 0.5, 0.65, 0.8]) {
    const { coefficients } = leastSquares(
      transpose(shop.trials.map(({ parameters }) => [...parameters, 1])),
      shop.trials.map(({ score }) => score),
    );
    const slopes = [...coefficients.subarray(0, 10)];
    const steepest = Math.max(...slopes.map(Math.abs));
    tryWeights(slopes.map((slope) => (reach * slope) / steepest));
  }
};

/** Adds signals that take the score further from zero, and in the end trades against a loser. */
export const fadeTheLoser: SearchMethod = (shop) => {
  const start = shop.random.integer(2) === 0 ? shop.idea : shop.idea.map((x) => -x);
  let held = { signal: start, score: shop.try(signOf(start)) };
  while (shop.trials.length < 30) {
    const signal = plus(held.signal, shop.signal(), 0.5);
    const score = shop.try(signOf(signal));
    if (Math.abs(score) > Math.abs(held.score)) held = { signal, score };
  }
  if (held.score < 0) shop.try(signOf(held.signal.map((x) => -x)));
};
