// Further searches, which showed faults in the method and were used to mend them.
import { addScaled, indexOfMax } from '../../../server/src/numeric/vectors';
import { bestPointsFirst, ruleSpaceIn } from './designed-on';
import { clamp, filtered, plus, signOf, type SearchMethod } from './workshop';

/** Trades so many assets, and tries leaving out each in turn. */
export function dropAssets(count: number): SearchMethod {
  return (shop) => {
    const assets = shop.assets(count);
    function tryHolding(held: readonly Float64Array[]): number {
      const returns = new Float64Array(shop.days);
      for (const asset of held) addScaled(returns, asset, 1 / held.length);
      const flags = assets.map((asset) => Number(held.includes(asset)));
      return shop.record(returns, Math.sqrt(shop.days / held.length), flags);
    }
    const without = (held: Float64Array[]) =>
      held.filter((asset) => asset !== assets[shop.trials.length - 1]);
    shop.keepIfBetter(count, assets, without, tryHolding);
  };
}

/** Tries each of twelve signals, keeps the best, and does so again with the rest, five times. */
export const forwardSelection: SearchMethod = (shop) => {
  const left = shop.signals(12);
  let state = shop.idea;
  shop.try(signOf(state));
  for (let round = 0; round < 5; round++) {
    const candidates = left.map((signal) => plus(state, signal, 0.6));
    const winner = indexOfMax(candidates.map((candidate) => shop.try(signOf(candidate))));
    state = candidates[winner];
    left.splice(winner, 1);
  }
};

/** Adds signals, and also keeps a change that hurts, less and less often. */
export const annealing: SearchMethod = (shop) => {
  let [state, held] = [shop.idea, shop.try(signOf(shop.idea))];
  for (let run = 1; run < 80; run++) {
    const candidate = plus(state, shop.signal(), 0.5);
    const score = shop.try(signOf(candidate));
    const temperature = 0.4 * 0.96 ** run;
    if (shop.random.uniform() < Math.exp((score - held) / temperature)) {
      [state, held] = [candidate, score];
    }
  }
};

/** Sweeps one parameter at a time, and leaves each at its best value. */
export const oneAtATime: SearchMethod = (shop) => {
  const tryPoint = ruleSpaceIn(shop, 16);
  let point = Array.from({ length: 16 }, (_, j): number => (j < 8 ? 0.5 : 1));
  let best = tryPoint(point);
  for (let j = 0; j < 16; j++) {
    for (const value of [0, 0.25, 0.75, j < 8 ? 1 : 0.5]) {
      const candidate = point.with(j, value);
      const score = tryPoint(candidate);
      if (score > best) [point, best] = [candidate, score];
    }
  }
};

/** Draws each batch from a normal distribution fitted to the best five trials so far. */
export const crossEntropy: SearchMethod = (shop) => {
  const tryPoint = ruleSpaceIn(shop, 12);
  let axes = Array.from({ length: 12 }, () => ({ mean: 0.5, sd: 0.3 }));
  for (let batch = 0; batch < 6; batch++) {
    for (let run = 0; run < 20; run++) {
      tryPoint(axes.map(({ mean, sd }) => clamp(mean + sd * shop.random.normal(), 0, 1)));
    }
    const elite = bestPointsFirst(shop).slice(0, 5);
    axes = axes.map((_, j) => {
      const mean = elite.reduce((sum, point) => sum + point[j] / 5, 0);
      const variance = elite.reduce((sum, point) => sum + (point[j] - mean) ** 2 / 4, 0);
      return { mean, sd: Math.max(0.05, Math.sqrt(variance)) };
    });
  }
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

/** Tries twenty ideas, then equal blends of the best two, three and so on up to eight. */
export const blendWinners: SearchMethod = (shop) => {
  const turn = shop.random.integer(20);
  const ranked = shop
    .signals(20)
    .map((signal, run) => signOf(run === turn ? shop.idea : signal))
    .map((position) => ({ position, score: shop.try(position) }))
    .sort((a, b) => b.score - a.score);
  let blend = ranked[0].position;
  for (const { position } of ranked.slice(1, 8)) shop.try((blend = plus(blend, position, 1)));
};

/** Sits out, halves or reverses some days at each run, and one time in twelve takes up a new idea. */
export const rulesOrNewIdea: SearchMethod = (shop) => {
  let working = { position: signOf(shop.idea), score: shop.try(signOf(shop.idea)) };
  while (shop.trials.length < 40) {
    const [isNew, size] = [shop.random.integer(12) === 0, [0, 0.5, -1][shop.random.integer(3)]];
    const signal = shop.signal();
    const position = isNew
      ? signOf(signal)
      : working.position.map((held, day) => (signal[day] > 0.9 ? size * held : held));
    const score = shop.try(position);
    if (isNew || score > working.score) working = { position, score };
  }
};
