// Rival accounts of how a table's scores came about, each as the log-likelihood of all but the first.
// Scores are in run order and in standard errors. Accounts with more to fit give up a little for it.
import { normalPdf } from '../../numeric/normal';
import { average, centred, dot } from '../../numeric/vectors';

/** Errors follow Student's t with this many degrees of freedom, since steps differ in size. */
const FREEDOM = 5;
const PEAK = 8 / (3 * Math.PI * Math.sqrt(FREEDOM));

function densityOf(error: number, scale: number): number {
  const base = 1 + (error / scale) ** 2 / FREEDOM;
  return PEAK / (scale * base * base * base);
}

const SCALE_REFINEMENTS = 4;
const LEAST_VARIANCE = 1e-9;

/** With the size of the errors fitted to them. */
function fitOfForecast(scores: Float64Array, forecast: (k: number) => number): number {
  const errors = scores.subarray(1).map((score, before) => score - forecast(before + 1));
  let variance = dot(errors, errors) / errors.length + LEAST_VARIANCE;
  for (let round = 0; round < SCALE_REFINEMENTS; round++) {
    const weighted = errors.map((error) => error ** 2 / (FREEDOM + error ** 2 / variance));
    variance = (FREEDOM + 1) * average(weighted) + LEAST_VARIANCE;
  }
  return errors.reduce((sum, error) => sum + Math.log(densityOf(error, Math.sqrt(variance))), 0);
}

/** Scattered about one level, in no order. */
export function fitAsScatter(scores: Float64Array): number {
  const mean = average(scores);
  return fitOfForecast(scores, () => mean) - 1;
}

/** Scattered about a straight line, as an optimiser's are. */
export function fitAsTrend(scores: Float64Array): number {
  const line = trendOf(scores);
  return fitOfForecast(scores, (k) => line[k]) - 2;
}

function trendOf(scores: Float64Array): Float64Array {
  const mean = average(scores);
  const places = centred(scores.map((_, k) => k));
  const slope = dot(places, scores) / dot(places, places);
  return places.map((place) => mean + slope * place);
}

const LONGEST_ROW = 40;

/** Three points fix a parabola, and it takes three rows to show that it repeats. */
const FEWEST_IN_GRID = 3;

/**
 * How much better than a straight line the scores are explained by one that also has the same
 * parabola in each of some equal rows. This finds a grid whose scores are too rough for `fitAsGrid`.
 * Scatter about a line reaches a lead of x with a chance of at most e⁻ˣ.
 */
export function leadOfRows(scores: Float64Array): number {
  const count = scores.length;
  const rows = Array.from({ length: LONGEST_ROW + 1 }, (_, row) => row).filter(
    (row) => count % row === 0 && Math.min(row, count / row) >= FEWEST_IN_GRID,
  );
  if (rows.length === 0) return 0;
  const line = trendOf(scores);
  const errors = scores.map((score, k) => score - line[k]);
  const shareOf = (shape: Float64Array) =>
    dot(shape, errors) ** 2 / dot(shape, shape) / (dot(errors, errors) + LEAST_VARIANCE);
  const explained = rows.map((row) => {
    const slope = centred(scores.map((_, k) => k % row));
    return shareOf(slope) + shareOf(centred(slope.map((place) => place * place)));
  });
  // The line and the parabola each take two degrees of freedom.
  return (-(count - 4) / 2) * Math.log1p(-Math.max(...explained)) - Math.log(rows.length);
}

/** Each near the last, along a smooth curve, or in rows that each follow the row before. */
export function fitAsGrid(scores: Float64Array): number {
  const fits = [
    fitOfForecast(scores, (k) => scores[k - 1]),
    fitOfForecast(scores, (k) => 2 * scores[k - 1] - scores[Math.max(0, k - 2)]),
  ];
  for (let row = 2; row <= Math.min(LONGEST_ROW, scores.length / 2); row++) {
    for (const carried of [0.5, 1]) {
      const inRows = (k: number) => {
        if (k < row) return scores[k - 1];
        const gap = k % row === 0 ? 0 : scores[k - 1] - scores[k - 1 - row];
        return scores[k - row] + carried * gap;
      };
      fits.push(fitOfForecast(scores, inRows) - 1);
    }
  }
  return Math.max(...fits);
}

/** Standard deviations of a step's own noise. */
const STEPS = [0.03, 0.05, 0.08, 0.12, 0.18, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75];

/** A step's scale in Student's t, which is less than its standard deviation. */
const SCALE_OF_STEP = 0.85;

/** The chances that a trial is a new idea, which is taken up whatever it scores or only if it leads. */
const NEW_IDEA = { seldom: 0.01, often: 0.08, ifBetter: 0.02 };

const IN_TURN = { mostIdeas: 8, fewestTrialsEach: 5 };

/** Each a step from a strategy that gives way to any that beats it. Several may be tuned in turn. */
export function fitAsKeeping(scores: Float64Array): number {
  const fits = STEPS.flatMap((step) => [
    fitOfLine(scores, step, NEW_IDEA.seldom),
    fitOfLine(scores, step, NEW_IDEA.often),
  ]);
  const mostIdeas = Math.min(IN_TURN.mostIdeas, scores.length / IN_TURN.fewestTrialsEach);
  for (let ideas = 2; ideas <= mostIdeas; ideas++) {
    const lines = Array.from({ length: ideas }, (_, idea) =>
      scores.filter((_, k) => k % ideas === idea),
    );
    const starts = scores.subarray(1, ideas).reduce((sum, x) => sum + Math.log(asNewIdea(x)), 0);
    for (const step of STEPS)
      fits.push(
        lines.reduce((sum, line) => sum + fitOfLine(line, step, NEW_IDEA.seldom), starts - 2),
      );
  }
  return Math.max(...fits);
}

const SPREAD_OF_IDEAS = 1.3;

function asNewIdea(score: number): number {
  return normalPdf(score / SPREAD_OF_IDEAS) / SPREAD_OF_IDEAS + Number.MIN_VALUE;
}

const NEGLIGIBLE_CHANCE = 1e-4;

/** Which strategy is being worked on is hidden, so each that it could be carries its chance along. */
function fitOfLine(scores: Float64Array, step: number, restarts: number): number {
  // Adding a part dilutes a score and dropping one does not, so this is halfway.
  const kept = Math.sqrt(1 - (step * step) / 2);
  let working = [{ score: scores[0], chance: 1 }];
  let fit = 0;
  for (const score of scores.subarray(1)) {
    const asNew = asNewIdea(score);
    const latest = { score, chance: restarts * asNew };
    let total = latest.chance;
    for (const held of working) {
      const asStep = densityOf(score - kept * held.score, SCALE_OF_STEP * step);
      held.chance *= (1 - restarts - NEW_IDEA.ifBetter) * asStep + NEW_IDEA.ifBetter * asNew;
      total += held.chance;
      if (score <= held.score) continue;
      latest.chance += held.chance;
      held.chance = 0;
    }
    working.push(latest);
    for (const held of working) held.chance /= total;
    working = working.filter(({ chance }) => chance > NEGLIGIBLE_CHANCE);
    fit += Math.log(total);
  }
  return fit;
}
