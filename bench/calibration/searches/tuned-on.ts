// Further searches, which showed faults in the method and were used to mend them.
import { combine, leastSquares, transpose } from '../../../server/src/numeric/linear-algebra';
import { addScaled, average, highestFirst, indexOfMax } from '../../../server/src/numeric/vectors';
import { bestPointsFirst, randomPoint, ruleSpaceIn } from './designed-on';
import { clamp, filtered, plus, signOf, type SearchMethod, type Workshop } from './workshop';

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

/** Tries weights for so many assets. */
function portfolioIn(shop: Workshop, count: number): (weights: number[]) => number {
  const assets = shop.assets(count);
  return (weights) =>
    shop.record(combine(assets, weights), Math.sqrt(shop.days) * Math.hypot(...weights), weights);
}

/** Gives one of twenty assets a new weight at each run, long or short. */
export const reweighAssets: SearchMethod = (shop) => {
  const { random } = shop;
  shop.keepIfBetter(
    50,
    Array.from({ length: 20 }, () => 1),
    (weights) => weights.with(random.integer(20), 3 * random.uniform() - 1),
    portfolioIn(shop, 20),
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

/** Adds a filter to each of four ideas, and goes round again, fourteen times. */
export const ideasInTurn: SearchMethod = (shop) => {
  const scored = (position: Float64Array) => ({ position, score: shop.try(position) });
  const ideas = shop.signals(4).with(shop.random.integer(4), shop.idea).map(signOf).map(scored);
  for (let run = 0; run < 56; run++) {
    const candidate = scored(filtered(ideas[run % 4].position, shop.signal(), 1));
    if (candidate.score > ideas[run % 4].score) ideas[run % 4] = candidate;
  }
};

/** Tries thirty ideas, and then one equal blend of the best five. */
export const endOnBlend: SearchMethod = (shop) => {
  const ideas = shop.signals(30).with(shop.random.integer(30), shop.idea).map(signOf);
  const best = highestFirst(ideas.map((position) => shop.try(position))).slice(0, 5);
  shop.try(best.map((idea) => ideas[idea]).reduce((blend, position) => plus(blend, position, 1)));
};

/** Tries each of twenty filters alone, and then all those that helped together. */
export const screenFilters: SearchMethod = (shop) => {
  const base = signOf(shop.idea);
  const score = shop.try(base);
  const helpful = shop.signals(20).filter((each) => shop.try(filtered(base, each, 1.3)) > score);
  shop.try(helpful.reduce((held, filter) => filtered(held, filter, 1.3), base));
};

/** Nudges the weight of each of twelve assets, and then steps up the slope, four times. */
export const gradientAscent: SearchMethod = (shop) => {
  const tryWeights = portfolioIn(shop, 12);
  let weights = Array.from({ length: 12 }, () => 1);
  for (let step = 0; step < 4; step++) {
    const score = tryWeights(weights);
    const slopes = weights.map(
      (weight, j) => (tryWeights(weights.with(j, weight + 0.2)) - score) / 0.2,
    );
    weights = weights.map((weight, j) => weight + 1.5 * slopes[j]);
  }
  tryWeights(weights);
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

/** Tries five strict filters, and keeps those that help. */
export const fewFilters: SearchMethod = (shop) =>
  shop.keepIfBetter(
    6,
    signOf(shop.idea),
    (position) => filtered(position, shop.signal(), 0.8),
    (position) => shop.try(position),
  );

/** A fixed list. Two of its three loops run towards the idea. */
export const nestedGrid: SearchMethod = (shop) => {
  const signals = shop.signals(3);
  for (const a of [1.5, 0.7, 0])
    for (const b of [1.2, 0.8, 0.4, 0])
      for (const c of [-0.6, 0, 0.6])
        shop.try(signOf(plus(shop.idea, combine(signals, [a, b, c]), 1)), [a, b, c]);
};
