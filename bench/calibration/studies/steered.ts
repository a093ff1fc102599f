import { formatCount } from '../../../server/src/base/format';
import { fastRandom } from '../markets';
import { sharesOf } from '../rates';
import * as byHand from '../searches/by-hand';
import * as designedOn from '../searches/designed-on';
import * as heldOut from '../searches/held-out';
import { asReturns, asScores, asTable, outcomeOf } from '../searches/outcomes';
import * as tunedOn from '../searches/tuned-on';
import { Workshop, type SearchMethod, type Trial } from '../searches/workshop';
import { formatShare, markdownTable, type Study } from '../study';

const DAYS = 1000;

/** The true t-statistic of a starting idea that is real. */
const EDGE = 4;

const SAMPLES = { noSkill: 400, real: 200, oracle: 1500, fixedLists: 1000 };

type SearchCase = readonly [label: string, method: SearchMethod];

const CASES: readonly SearchCase[] = [
  ['Fixed grid', designedOn.grid],
  ['Unrelated ideas', designedOn.unrelatedIdeas],
  ['Tune two windows', designedOn.tuneTwoWindows],
  ['Add 30 signals', designedOn.addSignals(30)],
  ['Add 100 signals', designedOn.addSignals(100)],
  ['Add or reverse', designedOn.addOrReverse],
  ['Add filters', designedOn.addFilters],
  ['Mixed changes', designedOn.tinker],
  ['Genetic', designedOn.genetic],
  ['Parzen (Optuna)', designedOn.parzen],
  ['Drop 30 assets', tunedOn.dropAssets(30)],
  ['Drop 100 assets', tunedOn.dropAssets(100)],
  ['Forward selection', tunedOn.forwardSelection],
  ['Annealing', tunedOn.annealing],
  ['Parameter by parameter', tunedOn.oneAtATime],
  ['Cross-entropy', tunedOn.crossEntropy],
  ['Restarts', tunedOn.restarts],
  ['Blend the winners', tunedOn.blendWinners],
  ['Beam', tunedOn.beam],
  ['Differential evolution', tunedOn.differentialEvolution],
  ['Skip calendar periods', tunedOn.skipCalendar],
  ['Reweigh assets', tunedOn.reweighAssets],
  ['Zoom', tunedOn.zoom],
  ['Backward elimination', tunedOn.backwardElimination],
  ['Greedy portfolio', tunedOn.greedyPortfolio],
  ['Rules, or a new idea', tunedOn.rulesOrNewIdea],
  ['Drop 10 assets', tunedOn.dropAssets(10)],
  ['Four ideas in turn', tunedOn.ideasInTurn],
  ['End on a blend', tunedOn.endOnBlend],
  ['Screen, then combine', tunedOn.screenFilters],
  ['Gradient ascent', tunedOn.gradientAscent],
  ['Simplex', tunedOn.simplex],
  ['Response surface', tunedOn.responseSurface],
  ['Fade the loser', tunedOn.fadeTheLoser],
  ['Bandit', tunedOn.bandit],
  ['Halve the universe', tunedOn.halveTheUniverse],
  ['Best against worst', tunedOn.bestAgainstWorst],
  ['Five filters', tunedOn.fewFilters],
  ['Pick at each stage', byHand.pickAtEachStage],
  ['Drill down', byHand.drillDown],
  ['Bundle, then split', byHand.bundleThenSplit],
  ['Roll back', byHand.rollBack],
  ['Coarse grid, then fine', byHand.coarseThenFine],
  ['Best in each regime', byHand.bestInEachRegime],
  ['Grid, then filters', byHand.gridThenFilters],
  ['Keep the best markets†', heldOut.keepTheBestMarkets],
  ['Turn each knob†', heldOut.turnEachKnob],
  ['Shortlist†', heldOut.shortlist],
  ['Give up early', byHand.giveUpEarly],
  ['Parallel agents†', heldOut.parallelAgents],
  ['Pairs, then polish†', heldOut.pairsThenPolish],
  ['Tighten what works†', heldOut.tightenWhatWorks],
  ['Tournament†', heldOut.tournament],
  ['Flip rules†', heldOut.flipRules],
  ['Two desks†', heldOut.twoDesks],
];

/** They never try the starting idea, so they have no power to measure. */
const WITHOUT_IDEA = new Set([designedOn.grid, designedOn.tuneTwoWindows]);

const FIXED_LISTS: readonly SearchCase[] = [
  ['Grid of 7 × 7 towards the idea', designedOn.gridTowardsIdea],
  ['Random parameters', designedOn.randomSearch],
  ['Grid of 3 × 4 × 3 towards it', tunedOn.nestedGrid],
];

function observe<T>(
  method: SearchMethod,
  edge: number,
  count: number,
  stream: number,
  see: (trials: Trial[]) => T,
): T[] {
  const random = fastRandom(1 + edge, stream);
  return Array.from({ length: count }, () => {
    const shop = new Workshop(random, DAYS, edge);
    method(shop);
    return see(shop.trials);
  });
}

const topOf = (trials: readonly Trial[]) => Math.max(...trials.map(({ score }) => score));

function outcomesOf(trials: readonly Trial[]) {
  return {
    top: topOf(trials),
    returns: outcomeOf(asReturns(trials)),
    table: outcomeOf(asTable(trials)),
  };
}

function shareOf<T>(items: readonly T[], holds: (item: T) => boolean): number {
  return items.filter(holds).length / items.length;
}

function rowOf([label, method]: SearchCase, stream: number): string[] {
  const noSkill = observe(method, 0, SAMPLES.noSkill, stream, (trials) => ({
    ...outcomesOf(trials),
    scores: trials[0].parameters.length > 0 ? outcomeOf(asScores(trials)) : null,
  }));
  const falsePasses = [
    shareOf(noSkill, ({ returns }) => returns.passesAsFixed),
    shareOf(noSkill, ({ returns }) => returns.passes),
    shareOf(noSkill, ({ table }) => table.passes),
    shareOf(noSkill, ({ table, scores }) => (scores ?? table).passes),
  ].map(formatShare);
  if (WITHOUT_IDEA.has(method)) return [label, ...falsePasses, '', '', ''];

  const more = observe(method, 0, SAMPLES.oracle - noSkill.length, 100 + stream, topOf);
  const tops = Float64Array.from([...noSkill.map(({ top }) => top), ...more]).sort();
  const limit = tops[Math.round(0.95 * tops.length)];
  const real = observe(method, EDGE, SAMPLES.real, stream, outcomesOf);
  const power = [
    shareOf(real, ({ top }) => top > limit),
    shareOf(real, ({ returns }) => returns.passes),
    shareOf(real, ({ table }) => table.passes),
  ];
  return [label, ...falsePasses, ...power.map(formatShare)];
}

/** The power that a fixed list loses by being mistaken for a steered search. */
function lostBy([label, method]: SearchCase, index: number): string[] {
  const losses = observe(method, EDGE, SAMPLES.fixedLists, 40 + index, (trials) =>
    [asReturns, asTable, asScores].map((dataOf) => {
      const { passesAsFixed, passes } = outcomeOf(dataOf(trials));
      return passesAsFixed && !passes;
    }),
  );
  return [label, ...sharesOf(losses).map(formatShare)];
}

export const study: Study = {
  id: 'steered',
  title: 'Steered searches',
  run: () =>
    [
      `How often the verdict passes the winner of a [steered search](steered.md) on ${formatCount(DAYS)} Gaussian days, with no setting. ` +
        `False passes are of ${SAMPLES.noSkill} searches with no skill, and the target is at most 8% (12% for the genetic one). ` +
        '"As fixed" ignores steering. A table holds Sharpe ratios and any parameters, and "Scores" leaves the parameters out.',
      `Power is of ${SAMPLES.real} searches from an idea that is ${EDGE} standard errors above zero. The oracle knows the algorithm, and passes ` +
        `a winner that beats 95% of ${formatCount(SAMPLES.oracle)} such searches on noise. From returns, the target is within 10 points of it, except for Parzen. ` +
        'Searches marked † played no part in designing the method.',
      markdownTable(
        ['Search', 'As fixed', 'Returns', 'Table', 'Scores', 'Power: oracle', 'Returns', 'Table'],
        CASES.map(rowOf),
      ),
      `Looking for steering fails these shares of ${formatCount(SAMPLES.fixedLists)} real winners of a fixed list. The target is at most 3%.`,
      markdownTable(['Fixed list', 'Returns', 'Table', 'Scores'], FIXED_LISTS.map(lostBy)),
    ].join('\n\n'),
};
