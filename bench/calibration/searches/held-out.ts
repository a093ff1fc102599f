// Searches that played no part in designing the method. Move one out of here if it leads to a change.
import { combine } from '../../../server/src/numeric/linear-algebra';
import { highestFirst, indexOfMax } from '../../../server/src/numeric/vectors';
import { filtered, plus, signOf, type SearchMethod } from './workshop';

/** Six runs: the idea on four markets, then on the best two together, and that with a filter. */
export const keepTheBestMarkets: SearchMethod = (shop) => {
  const markets = shop.assets(4);
  const spreadOf = (count: number) => Math.sqrt(shop.days * count);
  const [first, second] = highestFirst(markets.map((returns) => shop.record(returns, spreadOf(1))));
  const both = plus(markets[first], markets[second], 1);
  shop.record(both, spreadOf(2));
  shop.record(filtered(both, shop.signal(), 0.84), spreadOf(2 * 0.8));
};

/** Ten runs: turns each of three knobs one way, goes on while that helps, and else tries the other way. */
export const turnEachKnob: SearchMethod = (shop) => {
  const signals = shop.signals(3);
  const scored = (weights: number[]) => ({
    weights,
    score: shop.try(signOf(plus(shop.idea, combine(signals, weights), 1)), weights),
  });
  let best = scored([0, 0, 0]);
  signals.forEach((_, knob) => {
    for (let run = 0, step = 0.8; run < 3; run++) {
      const candidate = scored(best.weights.with(knob, best.weights[knob] + step));
      if (candidate.score > best.score) best = candidate;
      else step *= -0.7;
    }
  });
};

/** Twelve runs: four ideas, two variants of each of the best two, and four filters on the best of all. */
export const shortlist: SearchMethod = (shop) => {
  const tried = shop.signals(4).with(shop.random.integer(4), shop.idea);
  const scores = tried.map((signal) => shop.try(signOf(signal)));
  for (const idea of highestFirst(scores).slice(0, 2))
    for (const extra of shop.signals(2)) {
      tried.push(plus(tried[idea], extra, 0.7));
      scores.push(shop.try(signOf(tried.at(-1)!)));
    }
  const best = signOf(tried[indexOfMax(scores)]);
  for (const signal of shop.signals(4)) shop.try(filtered(best, signal, 0.7));
};

/** Three agents each make four changes to the shared best, keeping their own gains. The best is merged, thrice. */
export const parallelAgents: SearchMethod = (shop) => {
  const scored = (signal: Float64Array) => ({ signal, score: shop.try(signOf(signal)) });
  let shared = scored(shop.idea);
  for (let round = 0; round < 3; round++) {
    const branches = [shared, shared, shared];
    for (let run = 0; run < 12; run++) {
      const candidate = scored(plus(branches[run % 3].signal, shop.signal(), 0.6));
      if (candidate.score > branches[run % 3].score) branches[run % 3] = candidate;
    }
    shared = branches[indexOfMax(branches.map(({ score }) => score))];
  }
};

/** Tries every pair of four entries and four exits, and then three signals on each of the best three. */
export const pairsThenPolish: SearchMethod = (shop) => {
  const exits = shop.signals(4);
  const pairs = shop
    .signals(4)
    .with(shop.random.integer(4), shop.idea)
    .flatMap((entry) => exits.map((exit) => ({ entry, exit })));
  const tryPair = (entry: Float64Array, exit: Float64Array) =>
    shop.try(filtered(signOf(entry), exit, 0.6));
  const ranked = highestFirst(pairs.map(({ entry, exit }) => tryPair(entry, exit)));
  for (const { entry, exit } of ranked.slice(0, 3).map((place) => pairs[place]))
    for (const extra of shop.signals(3)) tryPair(plus(entry, extra, 0.6), exit);
};

/** Nine runs: keeps a filter only for a clear gain, and then tries a stricter limit for it. */
export const tightenWhatWorks: SearchMethod = (shop) => {
  let [held, best] = [signOf(shop.idea), shop.try(signOf(shop.idea))];
  for (let [signal, limit] = [shop.signal(), 1]; shop.trials.length < 9;) {
    const candidate = filtered(held, signal, limit);
    const score = shop.try(candidate);
    if (score > best + 0.15) [held, best, limit] = [candidate, score, limit - 0.5];
    else [signal, limit] = [shop.signal(), 1];
  }
};

/** Sixteen ideas meet in pairs. Each winner takes on a little of its loser, and goes to the next round. */
export const tournament: SearchMethod = (shop) => {
  const scored = (signal: Float64Array) => ({ signal, score: shop.try(signOf(signal)) });
  let field = shop.signals(16).with(shop.random.integer(16), shop.idea).map(scored);
  while (field.length > 1) {
    field = Array.from({ length: field.length / 2 }, (_, match) => {
      const [loser, winner] = field
        .slice(2 * match, 2 * match + 2)
        .sort((a, b) => a.score - b.score);
      return scored(plus(winner.signal, loser.signal, 0.5));
    });
  }
};

/** Starts from the idea with eight lesser rules, and keeps any reversal of one that helps. */
export const flipRules: SearchMethod = (shop) => {
  const rules = shop.signals(8);
  shop.keepIfBetter(
    20,
    rules.map(() => 0.3),
    (weights) => {
      const rule = shop.random.integer(8);
      return weights.with(rule, -weights[rule]);
    },
    (weights) => shop.try(signOf(plus(shop.idea, combine(rules, weights), 1)), weights),
  );
};

/** Two people tune an idea each and save to one folder, in no set turns. Then they pool their best. */
export const twoDesks: SearchMethod = (shop) => {
  const scored = (signal: Float64Array) => ({ signal, score: shop.try(signOf(signal)) });
  const desks = [shop.idea, shop.signal()].map(scored);
  for (let run = 0; run < 22; run++) {
    const desk = shop.random.integer(2);
    const candidate = scored(plus(desks[desk].signal, shop.signal(), 0.6));
    if (candidate.score > desks[desk].score) desks[desk] = candidate;
  }
  shop.try(plus(signOf(desks[0].signal), signOf(desks[1].signal), 1));
};
