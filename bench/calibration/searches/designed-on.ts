// The searches that the method was designed on.
import { addScaled, indexOfMax } from '../../../server/src/numeric/vectors';
import { clamp, filtered, plus, signOf, type SearchMethod, type Workshop } from './workshop';

const WARM_UP = 300;

/** Tries the crossover of two moving averages of a random walk. */
function crossoverIn(shop: Workshop): (windows: readonly number[]) => number {
  const sums = new Float64Array(WARM_UP + shop.days + 1);
  for (let day = 1, price = 0; day < sums.length; day++) {
    sums[day] = sums[day - 1] + (price += shop.random.normal());
  }
  const average = (day: number, span: number) => (sums[day] - sums[day - span]) / span;
  return ([fast, slow]) => {
    const position = new Float64Array(shop.days);
    for (let day = 0; day < shop.days; day++) {
      const end = WARM_UP + 1 + day;
      position[day] = average(end, fast) >= average(end, slow) ? 1 : -1;
    }
    return shop.try(position, [fast, slow]);
  };
}

export const grid: SearchMethod = (shop) => {
  const crossover = crossoverIn(shop);
  for (const fast of [5, 10, 15, 20, 30]) {
    for (const slow of [40, 50, 60, 80, 100, 120, 150, 180, 220, 260]) crossover([fast, slow]);
  }
};

export const unrelatedIdeas: SearchMethod = (shop) => {
  const turn = shop.random.integer(30);
  for (let run = 0; run < 30; run++) shop.try(signOf(run === turn ? shop.idea : shop.signal()));
};

export const tuneTwoWindows: SearchMethod = (shop) => {
  const nudge = (window: number, low: number, high: number) =>
    clamp(Math.round(window * Math.exp(0.35 * shop.random.normal())), low, high);
  const propose = ([fast, slow]: number[]) => [nudge(fast, 2, 35), nudge(slow, 40, 290)];
  shop.keepIfBetter(30, [15, 100], propose, crossoverIn(shop));
};

export function addSignals(runs: number): SearchMethod {
  return (shop) =>
    shop.keepIfBetter(
      runs,
      shop.idea,
      (signal) => plus(signal, shop.signal(), 0.5),
      (signal) => shop.try(signOf(signal)),
    );
}

/** A signal that hurts is tried again with its sign reversed. */
export const addOrReverse: SearchMethod = (shop) => {
  let [state, best] = [shop.idea, shop.try(signOf(shop.idea))];
  while (shop.trials.length < 30) {
    const signal = shop.signal();
    for (const weight of [0.5, -0.5]) {
      if (shop.trials.length === 30) return;
      const candidate = plus(state, signal, weight);
      const score = shop.try(signOf(candidate));
      if (score <= best) continue;
      [state, best] = [candidate, score];
      break;
    }
  }
};

export const addFilters: SearchMethod = (shop) =>
  shop.keepIfBetter(
    30,
    signOf(shop.idea),
    (position) => filtered(position, shop.signal(), 1.2),
    (position) => shop.try(position),
  );

/** Signals, filters, new weights and now and then a fresh start. */
export const tinker: SearchMethod = (shop) => {
  const { random } = shop;
  const afresh = (signal: Float64Array) => ({
    signals: [signal],
    weights: [1],
    open: new Float64Array(shop.days).fill(1) as Float64Array,
  });
  type State = ReturnType<typeof afresh>;
  function propose({ signals, weights, open }: State): State {
    const move = random.uniform();
    if (move < 0.3) {
      return { signals: [...signals, shop.signal()], weights: [...weights, 0.5], open };
    }
    if (move < 0.55) return { signals, weights, open: filtered(open, shop.signal(), 1.3) };
    if (move >= 0.9) return afresh(shop.signal());
    return { signals, weights: weights.map((w) => w * Math.exp(0.4 * random.normal())), open };
  }
  shop.keepIfBetter(60, afresh(shop.idea), propose, ({ signals, weights, open }) => {
    const sum = new Float64Array(shop.days);
    signals.forEach((signal, j) => addScaled(sum, signal, weights[j]));
    for (let day = 0; day < shop.days; day++) sum[day] = Math.sign(sum[day]) * open[day];
    return shop.try(sum);
  });
};

/** Tries a point of the unit cube: half of it weighs signals, and half sets limits of filters. */
export function ruleSpaceIn(shop: Workshop, size: number): (point: readonly number[]) => number {
  const half = size / 2;
  const [signals, filters] = [shop.signals(half), shop.signals(half)];
  return (point) => {
    const sum = shop.idea.slice();
    signals.forEach((signal, j) => addScaled(sum, signal, 2 * point[j] - 1));
    const position = filters.reduce(
      (held, filter, j) => filtered(held, filter, 0.3 + 2.5 * point[half + j]),
      signOf(sum),
    );
    return shop.try(position, point);
  };
}

export function randomPoint({ random }: Workshop, size: number): number[] {
  return Array.from({ length: size }, () => random.uniform());
}

export function bestPointsFirst({ trials }: Workshop): (readonly number[])[] {
  return trials.toSorted((a, b) => b.score - a.score).map(({ parameters }) => parameters);
}

export const genetic: SearchMethod = (shop) => {
  const { random } = shop;
  const tryPoint = ruleSpaceIn(shop, 16);
  for (let child = 0; child < 20; child++) tryPoint(randomPoint(shop, 16));
  for (let generation = 1; generation < 10; generation++) {
    const elite = bestPointsFirst(shop).slice(0, 6);
    for (let child = 0; child < 20; child++) {
      const parents = [elite[random.integer(6)], elite[random.integer(6)]];
      const gene = (j: number) =>
        random.uniform() < 0.15 ? random.uniform() : parents[random.integer(2)][j];
      tryPoint(Array.from({ length: 16 }, (_, j) => gene(j)));
    }
  }
};

/** Samples each parameter where the best tenth of the trials are dense and the rest are not. */
export const parzen: SearchMethod = (shop) => {
  const { random } = shop;
  const tryPoint = ruleSpaceIn(shop, 10);
  for (let run = 0; run < 15; run++) tryPoint(randomPoint(shop, 10));
  for (let run = 15; run < 200; run++) {
    const bad = bestPointsFirst(shop);
    const good = bad.splice(0, Math.max(3, Math.floor(run / 10)));
    function sample(j: number): number {
      const near = () => clamp(good[random.integer(good.length)][j] + 0.15 * random.normal(), 0, 1);
      const density = (points: typeof good, x: number) =>
        0.05 +
        points.reduce((sum, at) => sum + Math.exp(-0.5 * ((x - at[j]) / 0.15) ** 2), 0) /
          points.length;
      const draws = Array.from({ length: 8 }, near);
      return draws[indexOfMax(draws.map((x) => density(good, x) / density(bad, x)))];
    }
    tryPoint(Array.from({ length: 10 }, (_, j) => sample(j)));
  }
};

/** Its later rows are truly better when the idea is real, so its scores climb. */
export const gridTowardsIdea: SearchMethod = (shop) => {
  const [first, second] = shop.signals(2);
  for (const a of [2.4, 2, 1.6, 1.2, 0.8, 0.4, 0]) {
    for (const b of [-1.5, -1, -0.5, 0, 0.5, 1, 1.5]) {
      shop.try(signOf(plus(plus(shop.idea, first, a), second, b)), [a, b]);
    }
  }
};

export const randomSearch: SearchMethod = (shop) => {
  const tryPoint = ruleSpaceIn(shop, 6);
  for (let run = 0; run < 60; run++) tryPoint(randomPoint(shop, 6));
};
