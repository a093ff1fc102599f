import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fastRandom } from '../../../bench/calibration/markets';
import { OPTIONS } from '../../../bench/calibration/passes';
import {
  coarseThenFine,
  giveUpEarly,
  gridThenFilters,
  rollBack,
} from '../../../bench/calibration/searches/by-hand';
import {
  addFilters,
  addSignals,
  genetic,
  grid,
  tinker,
  unrelatedIdeas,
} from '../../../bench/calibration/searches/designed-on';
import {
  asReturns,
  asScores,
  asTable,
  outcomeOf,
} from '../../../bench/calibration/searches/outcomes';
import {
  bandit,
  blendWinners,
  dropAssets,
  endOnBlend,
  fadeTheLoser,
  fewFilters,
  ideasInTurn,
  responseSurface,
  restarts,
  rulesOrNewIdea,
  screenFilters,
} from '../../../bench/calibration/searches/tuned-on';
import {
  Workshop,
  type SearchMethod,
  type Trial,
} from '../../../bench/calibration/searches/workshop';
import { pickSeries } from '../../../server/src/analyses/data/names';
import { runWithDefaults } from '../../../server/src/analyses/defaults';
import type { Search } from '../../../server/src/analyses/search';
import { best } from '../../../server/src/analyses/selection/best';
import { contestOf } from '../../../server/src/analyses/selection/contest';
import { bestOfNoise } from '../../../server/src/analyses/selection/noise';
import { top } from '../../../server/src/analyses/selection/top';
import { luckByRun } from '../../../server/src/analyses/steered/luck-by-run';
import { Summary, type Dataset } from '../../../server/src/analyses/values';

type Data = Dataset | Summary;

const FORMS = [
  ['returns', asReturns],
  ['a table', asTable],
] as const;

function trialsOf(method: SearchMethod, seed: number, edge = 0) {
  const shop = new Workshop(fastRandom(seed, 0), 300, edge);
  method(shop);
  return shop.trials;
}

const verdictOn = (data: Data, options = {}) => runWithDefaults(best, { data, ...options });
const told = (data: Data, search: Partial<Search>) =>
  data.with({ search: { ...data.search, ...search } });
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

describe.each(FORMS)('a search given as %s', (_, dataOf) => {
  it('seldom passes when it adds filters to noise, though it often would as a fixed list', () => {
    const outcomes = seeds(30).map((seed) => outcomeOf(dataOf(trialsOf(addFilters, seed))));
    expect(outcomes.filter(({ passesAsFixed }) => passesAsFixed).length).toBeGreaterThan(7);
    expect(outcomes.filter(({ passes }) => passes).length).toBeLessThanOrEqual(3);
  });

  it('passes when its idea is strong, steered or not', () => {
    const verdict = verdictOn(dataOf(trialsOf(addFilters, 1, 8)), { search: 'steered' });
    expect(verdict).toMatchObject({ search: 'steered', significant: true });
  });

  it('is seen to be steered when an optimiser ran it', () => {
    expect(verdictOn(dataOf(trialsOf(genetic, 1))).steering).toMatch(
      /^later trials keep the changes/,
    );
  });

  it('is not called steered when it is a grid', () => {
    const outcomes = seeds(25).map((seed) => outcomeOf(dataOf(trialsOf(grid, seed))));
    expect(outcomes.filter(({ isSteered }) => isSteered)).toEqual([]);
  });

  it.each([1, -1])('is not called steered for being sorted by score (%i)', (direction) => {
    const trials = trialsOf(unrelatedIdeas, 1).toSorted((a, b) => direction * (a.score - b.score));
    expect(verdictOn(dataOf(trials)).search).toBe('fixed');
  });

  it('is no milder for being listed best first', () => {
    const trials = trialsOf(addFilters, 2);
    const sharpes = asTable(trials).sharpes;
    const places = [...sharpes.keys()].sort((a, b) => sharpes[b] - sharpes[a]);
    const luckOf = (each: typeof trials) => verdictOn(dataOf(each), { search: 'steered' }).luck;
    expect(luckOf(places.map((place) => trials[place]))).toBeGreaterThan(0.95 * luckOf(trials));
  });

  it('follows the argument, then the setting, then outside evidence', () => {
    const data = told(dataOf(trialsOf(unrelatedIdeas, 1)), { steering: 'a log says so' });
    expect(verdictOn(data).conclusion).toContain('because a log says so.');
    expect(verdictOn(pickSeries(data, data.names.slice(5))).steering).toBe('a log says so');
    expect(verdictOn(told(data, { kind: 'fixed' })).search).toBe('fixed');
    expect(verdictOn(told(data, { kind: 'fixed' }), { search: 'steered' }).search).toBe('steered');
  });

  it('draws its noise and its line of luck from the replay', () => {
    const data = dataOf(trialsOf(addFilters, 1));
    const [steered, fixed] = [verdictOn(data), verdictOn(data, { search: 'fixed' })];
    expect(steered.luck).toBeGreaterThan(1.2 * fixed.luck);
    expect(bestOfNoise(data, 3)[1]).toBeCloseTo(steered.luck, 8);
    const line = luckByRun(data);
    expect(line.at(-1)).toMatchObject({ run: 30, median: expect.closeTo(steered.luck, 8) });
    expect(line[0]).toMatchObject({ run: 1, median: expect.closeTo(0, 8) });
  });
});

describe('a steered verdict', () => {
  it('is given where weak ideas were dropped and the rest worked on', () => {
    const reasons = seeds(10).map(
      (seed) => verdictOn(asReturns(trialsOf(giveUpEarly, seed))).steering,
    );
    expect(reasons).not.toContain(null);
    expect(reasons).toContain('the ideas that started well got the most variants');
  });

  it('says how steering was seen, and that only unseen dates can settle a close case', () => {
    const data = seeds(20)
      .map((seed) => asReturns(trialsOf(addFilters, seed)))
      .find((each) => outcomeOf(each).passesAsFixed && !outcomeOf(each).passes)!;
    expect(verdictOn(data).conclusion).toMatch(
      /may be luck.* steered.* because trials resemble the best one before them.* would pass as one of a fixed list.* unseen dates/,
    );
  });

  it('is a caution in `top`, which does not allow for steering', () => {
    const cautionsOn = (method: SearchMethod) =>
      runWithDefaults(top, { data: asReturns(trialsOf(method, 1)), k: 2 }).cautions.join();
    expect(cautionsOn(addFilters)).toContain('The search was steered, because trials resemble');
    expect(cautionsOn(grid)).not.toContain('steered');
  });

  it('is not given to a full grid that an optimiser ran', () => {
    const data = told(asTable(trialsOf(grid, 1)), { steering: 'an optimiser wrote it' });
    expect(verdictOn(data).search).toBe('fixed');
  });

  it('is not given to a climbing table whose names make a grid', () => {
    const sharpes = Float64Array.from({ length: 24 }, (_, k) => 0.002 * (k + 3 * Math.sin(k * k)));
    const searchOf = (nameOf: (k: number) => string) =>
      verdictOn(new Summary([...sharpes.keys()].map(nameOf), sharpes, 1000, 252, null)).search;
    expect(searchOf((k) => `v2 run ${100 + k}`)).toBe('steered');
    expect(searchOf((k) => `sma_${5 * (k >> 2)}_${50 * (k % 4)}`)).toBe('fixed');
  });

  it('is not given to a table whose scores climb too little to matter', () => {
    function searchOf(step: number) {
      const sharpes = Float64Array.from({ length: 23 }, (_, k) => step * (k + 3 * Math.sin(k * k)));
      const names = Array.from(sharpes, (_, k) => `run ${k}`);
      return verdictOn(new Summary(names, sharpes, 1000, 252, null)).search;
    }
    expect([searchOf(0.0004), searchOf(0.002)]).toEqual(['fixed', 'steered']);
  });

  it('judges the current run, and allows for a look after each', () => {
    const data = told(asReturns(trialsOf(addFilters, 1, 3)), { kind: 'steered' });
    const winner = verdictOn(data);
    const current = verdictOn(told(data, { current: winner.name }));
    expect(current.p_value).toBeGreaterThan(Math.min(0.9, 3 * winner.p_value));
    expect(current.luck).toBe(winner.luck);
    const first = verdictOn(told(data, { current: 'run 1' }));
    expect(first).toMatchObject({ name: 'run 1', trials: 30 });
    expect(first.p_value).toBeGreaterThanOrEqual(current.p_value);
  });

  it('gives a failing run about the chance that luck gets as far, and not one near certainty', () => {
    const data = told(asReturns(trialsOf(unrelatedIdeas, 1)), { kind: 'steered' });
    const { name, luck, lower } = verdictOn(data);
    const latest = told(data, { current: name });
    const atPassMark = verdictOn(latest, { null: lower });
    expect(atPassMark.p_value).toBeGreaterThan(0.1);
    expect(atPassMark.p_value).toBeLessThan(0.16);
    expect(verdictOn(latest).lower).toBeLessThan(lower - luck / 5);
  });

  it.each([
    ['starts afresh', restarts, asReturns, /^later trials keep/],
    [
      'starts afresh, by its scores',
      restarts,
      asScores,
      /^the scores stay near each one that gained/,
    ],
    ['ends on a blend, by its scores', endOnBlend, asScores, /^the scores jump/],
    ['takes up a new idea at any run', rulesOrNewIdea, asReturns, /^later trials keep/],
    ['tunes ideas in turn', ideasInTurn, asReturns, /^later trials keep/],
    ['gathers the filters that helped', screenFilters, asReturns, /^later trials keep/],
    ['follows a fitted slope', responseSurface, asReturns, /^later trials lie near/],
    ['runs a finer grid about the best', coarseThenFine, asTable, /^later trials lie near/],
    ['rolls back after some misses', rollBack, asReturns, /^trials resemble the best/],
    ['has only six trials', fewFilters, asReturns, /^later trials keep/],
    ['blends its winners', blendWinners, asReturns, /^a trial blends/],
  ])('sees a search that %s', (_, method, dataOf, reason) => {
    const reasons = seeds(12).map(
      (seed) =>
        contestOf(dataOf(trialsOf(method, seed)), { ...OPTIONS, errors: 'normal' }).steering
          ?.reason ?? '',
    );
    expect(reasons.filter((each) => each !== '').length).toBeGreaterThanOrEqual(8);
    expect(reasons).toContainEqual(expect.stringMatching(reason));
  });

  it.each([
    ['varies the ideas that did well', bandit],
    ['filters the best of a grid', gridThenFilters],
  ])('sees a search that %s, where that got it far', (_, method) => {
    const topOf = (trials: readonly Trial[]) => Math.max(...trials.map(({ score }) => score));
    const luckiest = seeds(60)
      .map((seed) => trialsOf(method, seed))
      .sort((a, b) => topOf(b) - topOf(a))
      .slice(0, 12);
    const seen = luckiest.filter((trials) => contestOf(asReturns(trials), OPTIONS).steering);
    expect(seen.length).toBeGreaterThanOrEqual(8);
  });

  it.each(FORMS)('allows for both directions where %s ends by reversing a loser', (_, dataOf) => {
    const reversed = seeds(20)
      .map((seed) => trialsOf(fadeTheLoser, seed))
      .filter((trials) => trials.length === 31)
      .map((trials) => verdictOn(dataOf(trials)))
      .filter(({ steering }) => steering?.startsWith('the winner reverses'));
    expect(reversed.length).toBeGreaterThan(3);
    expect(reversed.filter(({ significant }) => significant).length).toBeLessThanOrEqual(1);
  });

  it('seldom passes the scores of a search that drops many assets', () => {
    const outcomes = seeds(40).map((seed) => outcomeOf(asScores(trialsOf(dropAssets(100), seed))));
    expect(outcomes.filter(({ passes }) => passes).length).toBeLessThanOrEqual(5);
  });

  it('takes a table far longer than it can replay', () => {
    const random = fastRandom(1, 1);
    const sharpes = Float64Array.from({ length: 50_000 }, () => 0.03 * random.normal());
    const names = Array.from(sharpes, (_, k) => `run ${k}`);
    const { luck, assumptions } = verdictOn(new Summary(names, sharpes, 1000, 252, null), {
      search: 'steered',
    });
    expect(luck / Math.sqrt(0.252)).toBeGreaterThan(4);
    expect(assumptions.join()).toContain('after the first 400');
  });
});

describe('any steered search', () => {
  const searches = fc
    .record({
      method: fc.constantFrom(addFilters, addSignals(12), tinker, unrelatedIdeas, grid),
      seed: fc.nat(),
      edge: fc.integer({ min: -2, max: 7 }),
      runs: fc.integer({ min: 2, max: 30 }),
      form: fc.constantFrom('returns', 'table', 'unequal spans'),
    })
    .map(({ method, seed, edge, runs, form }): Data => {
      const trials = trialsOf(method, seed, edge).slice(0, runs);
      if (form !== 'unequal spans') return (form === 'table' ? asTable : asReturns)(trials);
      const late = trials.map((trial, run) => ({
        ...trial,
        returns: trial.returns.slice().fill(NaN, 0, (37 * run) % 200),
      }));
      return asReturns(late);
    });

  it('has figures in order, and never gains from owning up to steering or to more trials', () => {
    const extras = fc.constantFrom(1, 7, 100, 5000, 1e9);
    const property = fc.property(searches, extras, (data, extra) => {
      const fixed = verdictOn(data, { search: 'fixed' });
      const steered = verdictOn(data, { search: 'steered' });
      const more = verdictOn(data, { search: 'steered', trials: steered.trials + extra });
      expect(steered.p_value).toBeGreaterThanOrEqual(fixed.p_value);
      expect(more.p_value).toBeGreaterThanOrEqual(steered.p_value);
      expect(more.luck).toBeGreaterThanOrEqual(steered.luck);
      for (const { lower, adjusted, sharpe, p_value, significant } of [steered, more]) {
        expect(lower).toBeLessThanOrEqual(adjusted);
        expect(adjusted).toBeLessThanOrEqual(sharpe + 1e-9);
        expect(p_value).toBeGreaterThan(0);
        expect(significant).toBe(lower > 0);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it('gets the same verdict whatever the size of each position', () => {
    const property = fc.property(fc.nat(), fc.constantFrom(addFilters, tinker), (seed, method) => {
      const trials = trialsOf(method, seed);
      const levered = trials.map((trial, run) => ({
        ...trial,
        returns: trial.returns.map((x) => x * 2 ** (run % 5)),
      }));
      const [a, b] = [trials, levered].map((each) => verdictOn(asReturns(each)));
      expect(b).toMatchObject({ steering: a.steering, p_value: expect.closeTo(a.p_value, 6) });
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });
});
