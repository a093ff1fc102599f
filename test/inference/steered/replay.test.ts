import { describe, expect, it } from 'vitest';
import {
  independentMaximum,
  maximumInverseSf,
} from '../../../server/src/inference/selection/maximum';
import type { Course } from '../../../server/src/inference/steered/course';
import { leadersOf, roomOfComparisons } from '../../../server/src/inference/steered/leaders';
import { linksOf } from '../../../server/src/inference/steered/lineage';
import { replayedMaximum } from '../../../server/src/inference/steered/maximum';
import { recipesOf } from '../../../server/src/inference/steered/recipes';
import { highestByRecipes, type Recipe } from '../../../server/src/numeric/kernels/ranked';
import { combine, gram, leastSquares } from '../../../server/src/numeric/linear-algebra';
import { normalSf } from '../../../server/src/numeric/normal';
import { createRandom, type Random } from '../../../server/src/numeric/random';
import { dot, highestFirst, scaleToLength, unitVector } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

function mixed(a: number, x: Float64Array, b: number, y: Float64Array): Float64Array {
  return x.map((value, j) => a * value + b * y[j]);
}

function unit(vector: Float64Array): Float64Array {
  scaleToLength(vector, 1);
  return vector;
}

/** A search that adds a new direction to its leader at each run, as unit vectors and scores. */
function addingSearch(random: Random, runs: number, correlationAt: (run: number) => number) {
  const noise = Float64Array.from({ length: runs }, random.normal);
  const trials = [unitVector(runs, 0)];
  for (let run = 1, leader = trials[0]; run < runs; run++) {
    const rho = correlationAt(run);
    trials.push(mixed(rho, leader, Math.sqrt(1 - rho * rho), unitVector(runs, run)));
    if (dot(trials[run], noise) > dot(leader, noise)) leader = trials[run];
  }
  return { trials, scores: Float64Array.from(trials, (trial) => dot(trial, noise)) };
}

type Search = ReturnType<typeof addingSearch>;

function searchOf(trials: Float64Array[], noise: Float64Array): Search {
  return { trials, scores: Float64Array.from(trials, (trial) => dot(trial, noise)) };
}

/** Twelve unrelated ideas, and then a blend of the best four. */
function blendingSearch(random: Random): Search {
  const noise = Float64Array.from({ length: 12 }, random.normal);
  const best = highestFirst(noise).slice(0, 4);
  const blend = unit(noise.map((_, j) => Number(best.includes(j))));
  return searchOf([...Array.from(noise, (_, j) => unitVector(12, j)), blend], noise);
}

/** Three adding searches of ten runs, one after another. */
function restartingSearch(random: Random): Search {
  const parts = [0, 1, 2].map(() => addingSearch(random, 10, () => 0.85));
  const trials = parts.flatMap((part, index) =>
    part.trials.map((trial) => {
      const padded = new Float64Array(30);
      padded.set(trial, 10 * index);
      return padded;
    }),
  );
  return { trials, scores: Float64Array.from(parts.flatMap(({ scores }) => [...scores])) };
}

function courseOf({ trials, scores }: Search): Course {
  const leaders = leadersOf(scores);
  const correlations = gram(trials);
  const steps = Float64Array.from(trials.slice(1), (_, k) => correlations[k + 1][leaders[k + 1]]);
  return { recipes: recipesOf({ correlations, scores, deviates: scores }), steps, lookalikes: [] };
}

/** The scores on a market without the part that lifts every change alike. */
function luckOf({ trials, scores }: Search): Float64Array {
  const changes = trials
    .slice(1)
    .map((trial, k) => leastSquares(trials.slice(0, k + 1), trial).residuals);
  const shared = unit(combine(changes, new Float64Array(changes.length).fill(1)));
  const lift = dot(leastSquares(trials, shared).coefficients, scores);
  return scores.map((score, k) => score - lift * dot(trials[k], shared));
}

/** A recipe as it is described, by regressions on the trials as vectors. */
function literalRecipe({ trials, scores }: Search, luck: Float64Array, k: number): Recipe {
  const [trial, earlier] = [trials[k], trials.slice(0, k)];
  const padding = (j: number) => unitVector(k, j).map((x) => Math.sqrt(0.2) * x);
  const ridge = leastSquares(
    earlier.map((each, j) => [...each, ...padding(j)]),
    [...trial, ...new Float64Array(k)],
  ).coefficients;
  const leftBy = (weights: Float64Array) => mixed(1, trial, -1, combine(earlier, weights));
  const sum = combine(earlier, new Float64Array(k).fill(1));
  const weights = ridge.map((weight) => weight + dot(leftBy(ridge), sum) / dot(sum, sum));
  return {
    weights: Float64Array.from(highestFirst(scores.subarray(0, k)), (j) => weights[j]),
    offset: dot(leastSquares(earlier, trial).coefficients, luck) - dot(weights, luck),
    spread: Math.hypot(...leftBy(weights)),
    top: 0,
  };
}

function literalReplay(recipes: readonly Recipe[], noise: readonly number[]): number {
  const scores: number[] = [];
  recipes.forEach(({ weights, offset, spread, top }, k) => {
    scores.push(dot(weights, scores) + offset + spread * noise[k]);
    scores.push(...scores.splice(top).sort((a, b) => b - a));
  });
  return Math.max(...scores);
}

const highestOf = ({ scores }: Search) => Math.max(...scores);

describe('the recipes', () => {
  const steps = [0.95, 0.7, 0.2, 0.9, 0.3, 0.6];
  const search = addingSearch(createRandom(1), 25, (run) => steps[run % 6]);

  it('match their literal version', () => {
    const flat = ({ weights, offset, spread, top }: Recipe) => [...weights, offset, spread, top];
    const { recipes } = courseOf(search);
    const luck = luckOf(search);
    for (let k = 1; k < 25; k++)
      expectClose(flat(recipes[k]), flat(literalRecipe(search, luck, k)), 0, 2e-3);
  });

  it('rank each restart apart', () => {
    const tops = courseOf(restartingSearch(createRandom(1))).recipes.map(({ top }) => top);
    expect(tops).toEqual(tops.map((_, k) => k - (k % 10)));
  });

  it('keep the part of a gain that a model cannot explain', () => {
    const correlations = [Float64Array.of(1, 0.8), Float64Array.of(0.8, 1)];
    const offsetAfter = (gain: number) => {
      const scores = Float64Array.of(0, gain);
      return recipesOf({ correlations, isModelled: true, scores, deviates: scores })[1].offset;
    };
    expectClose([-3, 1, 3].map(offsetAfter), [0, 0, 3 - 2 * 0.6], 0, 1e-3);
  });

  it('do not count a strong edge as luck', () => {
    const strong = addingSearch(createRandom(1), 25, () => 0.9);
    const withEdge = strong.scores.map((score, k) => score + 50 * strong.trials[k][0]);
    const maximum = replayedMaximum(() => courseOf({ ...strong, scores: withEdge }), 25, 1);
    expect(maximumInverseSf(maximum, 0.05)).toBeLessThan(5);
  });
});

describe('the replay', () => {
  it('matches its literal version, draw for draw', () => {
    const { recipes } = courseOf(restartingSearch(createRandom(1)));
    const { normal } = createRandom(2);
    const literal = Array.from({ length: 5 }).flatMap(() => {
      const rows = recipes.map(() => Array.from({ length: 4 }, normal).flatMap((x) => [x, -x]));
      const noises = rows[0].map((_, draw) => rows.map((row) => row[draw]));
      return noises.map((noise) => literalReplay(recipes, noise));
    });
    expectClose(highestByRecipes(recipes, 40, createRandom(2).normal), literal, 0, 1e-4);
  });

  it.each([
    ['adds to its leader', (random: Random) => addingSearch(random, 25, () => 0.85)],
    ['blends its best', blendingSearch],
    ['starts again', restartingSearch],
  ])('reaches as far as a search that %s', (_, run) => {
    const random = createRandom(3);
    const ends = Float64Array.from({ length: 2000 }, () => highestOf(run(random))).sort();
    const marks = Float64Array.from({ length: 15 }, () => {
      const search = run(random);
      const maximum = replayedMaximum(() => courseOf(search), search.scores.length, 1);
      return maximumInverseSf(maximum, 0.05);
    }).sort();
    expectClose(marks[7], ends[1900], 0, 0.2);
  });

  it('is the plain maximum for unrelated trials', () => {
    const course = courseOf(addingSearch(createRandom(1), 30, () => 0));
    const maximum = replayedMaximum(() => course, 30, 1).refined!();
    for (const x of [1.5, 2, 2.9, 3.3]) expectClose(maximum(x), independentMaximum(30)(x), 0.12);
  });

  it('follows trials that it lacks as the search itself would have made them', () => {
    const random = createRandom(3);
    const ends = Array.from({ length: 1500 }, () =>
      Math.max(...addingSearch(random, 40, () => 0.8).scores),
    ).sort((a, b) => a - b);
    const start = courseOf(addingSearch(random, 2, () => 0.8));
    const maximum = replayedMaximum(() => start, 40, 1).refined!();
    expectClose([maximum(ends[750]), maximum(ends[1350])], [0.5, 0.1], 0, 0.03);
  });

  it('takes trials that repeat or mirror their leader', () => {
    const trials = [1, 1, -1].map((sign) => Float64Array.of(sign));
    const course = courseOf(searchOf(trials, Float64Array.of(0.3)));
    expectClose(replayedMaximum(() => course, 3, 1).refined!()(2), 2 * normalSf(2), 0.1);
  });
});

it('finds the steps of a search whose order is lost', () => {
  const search = addingSearch(createRandom(1), 25, (run) => 0.7 + run / 100);
  const sorted = highestFirst(search.scores).map((k) => search.trials[k]);
  expectClose(linksOf(gram(sorted)).sort(), courseOf(search).steps);
});

describe('the comparisons with the leader', () => {
  it('stay as they are within their room, and no further', () => {
    const { trials, scores } = addingSearch(createRandom(4), 20, () => 0.8);
    const slopes = Float64Array.from(trials, (trial) => dot(trial, trials[9]));
    const room = roomOfComparisons({ sharpes: scores, slopes });
    const leadersAt = (move: number) => leadersOf([...mixed(1, scores, move, slopes), 0]);
    for (const edge of [-room.below, room.above]) {
      expect(leadersAt(0.999 * edge)).toEqual(leadersAt(0));
      expect(leadersAt(1.001 * edge)).not.toEqual(leadersAt(0));
    }
  });
});
