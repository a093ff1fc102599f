import { checkpoint } from '../../base/cancellation';
import { highestByRecipes } from '../../numeric/kernels/ranked';
import { normalQuantile, normalSf } from '../../numeric/normal';
import { createRandom, type Random } from '../../numeric/random';
import type { MaximumSf } from '../selection/maximum';
import { MOST_FOLLOWED, type Course } from './course';

const FIRST_DRAWS = 2048;

/** Near a threshold. Either count keeps p within about 0.01 across seeds. */
const FURTHER_DRAWS = { small: 12_288, large: 6144, mostWhenSmall: 100 };

/** The correlation of a trial with its leader where no step is known: a change of some weight. */
const USUAL_STEP = 0.9;

/** Apart from the streams of the plain maximum. */
const FIRST_STREAM = 101;

/**
 * The chance that a search on this course reaches a score with no skill. `trials` also counts those
 * that the course lacks, which take steps like the rest. It is simulated on first use, and is never
 * less than `floor`. A search that would reverse a loser has two `directions` in which to get lucky.
 */
export function replayedMaximum(
  courseOf: () => Course,
  trials: number,
  seed: number,
  floor: MaximumSf = normalSf,
  directions = 1,
): MaximumSf {
  const course = once(courseOf);
  // Trials past the limit count as so many more searches of that length.
  const searches = directions * Math.max(1, trials / MOST_FOLLOWED);
  function from(draws: () => Float64Array): MaximumSf {
    const sf = once(() => smoothSf(draws().toSorted()));
    return (x) =>
      Math.max(
        floor(x),
        ...course().lookalikes.map((reach) => reach(x)),
        -Math.expm1(searches * Math.log1p(-sf()(x))),
      );
  }
  const first = once(() => simulate(course(), trials, FIRST_DRAWS, seed, 0));
  const refined = from(() => {
    const isSmall = course().recipes.length <= FURTHER_DRAWS.mostWhenSmall;
    const count = isSmall ? FURTHER_DRAWS.small : FURTHER_DRAWS.large;
    return Float64Array.from([...first(), ...simulate(course(), trials, count, seed, 1)]);
  });
  return Object.assign(from(first), { refined: () => refined });
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function simulate(course: Course, trials: number, draws: number, seed: number, round: number) {
  const random = createRandom(seed, FIRST_STREAM + round);
  const reached = highestByRecipes(course.recipes, draws, random.normal);
  const replayed = course.recipes.length;
  const steps = course.steps.length > 0 ? course.steps : [USUAL_STEP];
  const further = Array.from(
    { length: Math.min(trials, MOST_FOLLOWED) - replayed },
    (_, move) => steps[(replayed - 1 + move) % steps.length],
  );
  if (further.length > 0) makeFreshMoves(reached, further, random);
  return reached;
}

const POOL_LENGTH = 2 ** 15;

const normalQuantiles = once(() =>
  new Float64Array(POOL_LENGTH).map((_, place) => normalQuantile((place + 0.5) / POOL_LENGTH)),
);

/** Moves whose noise is all new. Each takes its own window on one shuffle of normal quantiles. */
function makeFreshMoves(reached: Float64Array, steps: readonly number[], random: Random): void {
  const pool = new Float64Array(POOL_LENGTH);
  for (let place = 0; place < POOL_LENGTH; place++) {
    const other = random.integer(place + 1);
    pool[place] = pool[other];
    pool[other] = normalQuantiles()[place];
  }
  for (const correlation of steps) {
    checkpoint();
    const own = Math.sqrt(Math.max(0, 1 - correlation * correlation));
    const start = random.integer(POOL_LENGTH);
    for (let draw = 0; draw < reached.length; draw++) {
      const score = correlation * reached[draw] + own * pool[(start + draw) % POOL_LENGTH];
      if (score > reached[draw]) reached[draw] = score;
    }
  }
}

/** Draws are averaged between these normal deviates of their ranks. */
const BANDS = [-Infinity, -2, -1.2, -0.4, 0.4, 1.2, 2.1, 2.9, Infinity];

/**
 * Straight lines on normal probability paper, through averages of the ascending draws, which is
 * steadier than counting them. Beyond the draws it falls as slowly as a standard normal tail.
 */
function smoothSf(draws: Float64Array): MaximumSf {
  const knots = BANDS.slice(1).map(() => ({ count: 0, draws: 0, deviates: 0 }));
  let band = 0;
  draws.forEach((draw, rank) => {
    const deviate = normalQuantile((rank + 0.5) / draws.length);
    if (deviate > BANDS[band + 1]) band++;
    knots[band].count++;
    knots[band].draws += draw;
    knots[band].deviates += deviate;
  });
  const xs = knots.map((knot) => knot.draws / knot.count);
  const zs = knots.map((knot) => knot.deviates / knot.count);
  return (x) => {
    const above = xs.findIndex((knot) => knot > x);
    if (above <= 0) return normalSf(zs.at(above)! + x - xs.at(above)!);
    const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
    return normalSf(zs[above - 1] + share * (zs[above] - zs[above - 1]));
  };
}
