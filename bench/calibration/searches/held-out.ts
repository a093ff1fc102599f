// Searches that played no part in designing the method. Move one to tuned-on.ts if it leads to a change.
import { combine } from '../../../server/src/numeric/linear-algebra';
import { randomPoint, ruleSpaceIn } from './designed-on';
import { clamp, type SearchMethod } from './workshop';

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
