import { expect, it } from 'vitest';
import {
  fitAsGrid,
  fitAsKeeping,
  fitAsScatter,
  fitAsTrend,
  leadOfRows,
} from '../../../server/src/inference/steered/score-models';
import { normalPdf } from '../../../server/src/numeric/normal';
import { createRandom } from '../../../server/src/numeric/random';
import { indexOfMax } from '../../../server/src/numeric/vectors';
import { expectClose } from '../../support/assertions';

/** Student's t with five degrees of freedom. */
const student = (x: number, scale: number) => (0.379607 * (1 + (x / scale) ** 2 / 5) ** -3) / scale;

/** The likelihood of the scores to come, summed over every way in which each could have been made. */
function overAllPaths(
  held: number,
  [score, ...rest]: number[],
  step: number,
  restarts: number,
): number {
  if (score === undefined) return 1;
  const asNew = normalPdf(score / 1.3) / 1.3;
  const asStep = student(score - Math.sqrt(1 - step ** 2 / 2) * held, 0.85 * step);
  const ifBetter = (0.98 - restarts) * asStep + 0.02 * asNew;
  return (
    restarts * asNew * overAllPaths(score, rest, step, restarts) +
    ifBetter * overAllPaths(Math.max(held, score), rest, step, restarts)
  );
}

it('fits a search that keeps its gains as a sum over all its paths does', () => {
  const [first, ...rest] = [0.4, 0.9, 0.6, 1.3, -0.8, -0.5, -0.9, 0.1, -0.2];
  const literal = [0.03, 0.05, 0.08, 0.12, 0.18, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75].flatMap(
    (step) => [0.01, 0.08].map((restarts) => Math.log(overAllPaths(first, rest, step, restarts))),
  );
  expectClose(fitAsKeeping(Float64Array.of(first, ...rest)), Math.max(...literal), 0, 1e-3);
});

it('fits the size of the errors as trying every size does', () => {
  const scores = Float64Array.from({ length: 30 }, createRandom(1).normal);
  const mean = scores.reduce((a, b) => a + b) / 30;
  const literal = Array.from({ length: 200 }, (_, size) =>
    scores.slice(1).reduce((sum, x) => sum + Math.log(student(x - mean, (size + 1) / 100)), 0),
  );
  expectClose(fitAsScatter(scores), Math.max(...literal) - 1, 0, 0.01);
});

it('finds rough rows on a slope, and in a slope alone no more often than it claims', () => {
  const { normal } = createRandom(1);
  function shareWithRows(curve: (place: number) => number): number {
    const leads = Array.from({ length: 1000 }, () =>
      leadOfRows(Float64Array.from({ length: 48 }, (_, k) => k / 9 + curve(k % 8) + normal())),
    );
    return leads.filter((lead) => lead >= 3).length / leads.length;
  }
  expect(shareWithRows((place) => (place - 5) ** 2 / 8)).toBeGreaterThan(0.95);
  // Three standard errors of the simulation are allowed.
  expect(shareWithRows(() => 0)).toBeLessThan(Math.exp(-3) + 0.02);
});

const FITS = [fitAsScatter, fitAsTrend, fitAsGrid, fitAsKeeping];

type Next = (before: number[], noise: number) => number;

const keeping =
  (ideas: number): Next =>
  (before, noise) => {
    const own = before.filter((_, k) => (before.length - k) % ideas === 0);
    return own.length === 0 ? noise : 0.9 * Math.max(...own) + 0.44 * noise;
  };

it.each<[string, (typeof FITS)[number], Next]>([
  ['scatter', fitAsScatter, (_, noise) => noise],
  ['rise', fitAsTrend, ({ length }, noise) => length / 15 + noise],
  [
    'make rows',
    fitAsGrid,
    ({ length: k }, noise) => Math.sin(k % 6) + Math.floor(k / 6) / 3 + noise / 20,
  ],
  ['keep their gains', fitAsKeeping, keeping(1)],
  ['keep the gains of three ideas in turn', fitAsKeeping, keeping(3)],
])('most often gives the best account of scores that %s', (_, fit, next) => {
  const { normal } = createRandom(1);
  const chosen = Array.from({ length: 20 }, () => {
    const scores: number[] = [];
    while (scores.length < 60) scores.push(next(scores, normal()));
    return FITS[indexOfMax(FITS.map((each) => each(Float64Array.from(scores))))];
  });
  expect(chosen.filter((each) => each === fit).length).toBeGreaterThan(10);
});
