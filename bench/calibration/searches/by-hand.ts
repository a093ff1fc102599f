// Ways of searching by hand, many of them short, which were used to mend the signs of steering.
import { combine } from '../../../server/src/numeric/linear-algebra';
import { indexOfMax } from '../../../server/src/numeric/vectors';
import { bestPointsFirst } from './designed-on';
import {
  filtered,
  plus,
  signOf,
  type Position,
  type SearchMethod,
  type Workshop,
} from './workshop';

function bestOf(shop: Workshop, positions: readonly Position[]): Position {
  return positions[indexOfMax(positions.map((position) => shop.try(position)))];
}

/** Eight runs: the best of three entries, of three filters on it, and of two ways to size it. */
export const pickAtEachStage: SearchMethod = (shop) => {
  const entry = bestOf(shop, shop.signals(3).with(shop.random.integer(3), shop.idea).map(signOf));
  const filters = shop.signals(3).map((signal) => filtered(entry, signal, 0.5));
  const held = bestOf(shop, filters);
  for (const signal of shop.signals(2))
    shop.try(held.map((side, day) => side * Math.exp(-0.5 * signal[day])));
};

/** Seven runs: splits the days in two, as into calm and wild, and then the better half, and again. */
export const drillDown: SearchMethod = (shop) => {
  let held = signOf(shop.idea);
  shop.try(held);
  for (const signal of shop.signals(3)) {
    const halves = [signal, signal.map((x) => -x)].map((side) => filtered(held, side, 0));
    held = bestOf(shop, halves);
  }
};

/** Twelve runs: adds two signals at once, and if that fails tries each of them alone. */
export const bundleThenSplit: SearchMethod = (shop) => {
  let [state, best] = [shop.idea, shop.try(signOf(shop.idea))];
  while (shop.trials.length < 12) {
    const [first, second] = shop.signals(2);
    for (const change of [plus(first, second, 1), first, second]) {
      if (shop.trials.length === 12) return;
      const candidate = plus(state, change, 0.6);
      const score = shop.try(signOf(candidate));
      if (score <= best) continue;
      [state, best] = [candidate, score];
      break;
    }
  }
};

/** Piles change on change, and goes back to the best version after three runs that fail to beat it. */
export const rollBack: SearchMethod = (shop) => {
  let best = { signal: shop.idea, score: shop.try(signOf(shop.idea)) };
  for (let { signal } = best, misses = 0; shop.trials.length < 40;) {
    signal = plus(signal, shop.signal(), 0.5);
    const score = shop.try(signOf(signal));
    if (score > best.score) [best, misses] = [{ signal, score }, 0];
    else if (++misses === 3) [signal, misses] = [best.signal, 0];
  }
};

/** Runs a coarse grid of three weights, and then two finer ones, each about the best point so far. */
export const coarseThenFine: SearchMethod = (shop) => {
  const signals = shop.signals(3);
  let centre: readonly number[] = [0, 0, 0];
  for (const step of [1.5, 0.6, 0.25]) {
    const [as, bs, cs] = centre.map((weight) => [weight - step, weight, weight + step]);
    for (const a of as)
      for (const b of bs)
        for (const c of cs)
          shop.try(signOf(plus(shop.idea, combine(signals, [a, b, c]), 1)), [a, b, c]);
    [centre] = bestPointsFirst(shop);
  }
};

/** Tries five ideas in each of three regimes, and then switches between the best of each. */
export const bestInEachRegime: SearchMethod = (shop) => {
  const ideas = shop.signals(5).with(shop.random.integer(5), shop.idea).map(signOf);
  const regimes = shop.signal().map((x) => (Math.abs(x) < 0.43 ? 0 : Math.sign(x)));
  const chosen = [-1, 0, 1].map((regime) =>
    bestOf(
      shop,
      ideas.map((idea) => idea.map((side, day) => (regimes[day] === regime ? side : 0))),
    ),
  );
  shop.try(combine(chosen, [1, 1, 1]));
};

/** Sweeps a grid of two weights, then four limits for each of three filters, each on the best so far. */
export const gridThenFilters: SearchMethod = (shop) => {
  const signals = shop.signals(2);
  const weights = [-1.2, -0.6, 0, 0.6, 1.2];
  const grid = weights.flatMap((a) =>
    weights.map((b) => signOf(plus(shop.idea, combine(signals, [a, b]), 1))),
  );
  let held = bestOf(shop, grid);
  for (const signal of shop.signals(3))
    held = bestOf(
      shop,
      [2, 1.3, 0.7, 0.2].map((limit) => filtered(held, signal, limit)),
    );
};

/** Drops an idea that starts below zero, and works on any other until two changes in a row fail. */
export const giveUpEarly: SearchMethod = (shop) => {
  for (const idea of shop.signals(12).with(shop.random.integer(12), shop.idea)) {
    let [held, best] = [signOf(idea), shop.try(signOf(idea))];
    for (let misses = 0; best > 0 && misses < 2;) {
      const candidate = filtered(held, shop.signal(), 0.9);
      const score = shop.try(candidate);
      if (score > best) [held, best, misses] = [candidate, score, 0];
      else misses++;
    }
  }
};
