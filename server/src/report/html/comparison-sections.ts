import { completeRows } from '../../analyses/align';
import { posthoc } from '../../analyses/comparison/posthoc';
import { pickSeries } from '../../analyses/data/names';
import { runWithDefaults } from '../../analyses/defaults';
import { markowitz } from '../../analyses/portfolio/markowitz';
import { Account } from '../../analyses/tear-sheet/account';
import { Dataset } from '../../analyses/values';
import { distinctCorrelations } from '../../inference/comparison/correlation';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatPercent } from '../../base/format';
import { standingOf } from '../../inference/single/performance';
import type { Series } from '../../readers/backtest';
import type { Content } from './markup';
import { markup } from './markup';
import { judgedSeries } from './judged';
import { parameterGrid, trialsFromNames, type Trial } from './parameter-grid';
import { note, section } from './parts';
import { growthPlot, type Point } from './plots/equity';
import { key } from './plots/figure';
import { correlationGrid, gridPlot, MOST_CORRELATED } from './plots/grid';
import { groupsPlot, MOST_GROUPED } from './plots/groups';
import { intervalPlot, MOST_INTERVALS } from './plots/intervals';
import { attempt, type Subject } from './subject';

const MOST_OTHER_CURVES = 40;
const MOST_POINTS = 200;
const MOST_TRIALS_ON_GRID = 100_000;

function pointsOf(series: Series, data: Dataset): Point[] {
  const account = new Account(series, data);
  const { totals } = standingOf(account.gains);
  const step = Math.ceil(account.rows.length / MOST_POINTS);
  return account.rows
    .filter((_, index) => index % step === 0 || index === account.rows.length - 1)
    .map((row) => ({
      x: data.dates ? new Date(data.dates[row]) : row + 1,
      y: account.amountOf(totals[row]),
    }));
}

/** The others are drawn evenly from the ranking, so their spread is honest. */
function equityCurves(subject: Subject): Content {
  const { data, backtest } = subject.analysed;
  const judged = judgedSeries(subject);
  const rivals = subject.ranked.filter(({ name }) => name !== judged?.names[0]);
  if (!(data instanceof Dataset) || judged === null || rivals.length === 0) return null;
  const count = Math.min(rivals.length, MOST_OTHER_CURVES);
  const names = Array.from(
    { length: count },
    (_, i) => rivals[Math.round((i * (rivals.length - 1)) / Math.max(1, count - 1))].name,
  );
  const curves = {
    picked: pointsOf(judged.series[0], data),
    others: (pickSeries(data, names) as Dataset).series.map((series) => pointsOf(series, data)),
    inMoney: data.kind === 'pnl',
    unit: backtest.unit,
  };
  const rest =
    count < rivals.length
      ? `${count} others from across the ranking of ${formatCount(rivals.length + 1)}`
      : counted(count, 'other');
  return section(
    'Equity curves',
    growthPlot(curves, [` In grey: ${rest}.`, key('pick', judged.names[0])]),
  );
}

/** Best first. A table of unknown length has no ranking, but still has its figures. */
function trialsOf({ analysed: { data, backtest }, ranked }: Subject): readonly Trial[] {
  if (ranked.length === 0)
    return backtest.trialTable?.rows.toSorted((a, b) => b.sharpe - a.sharpe) ?? [];
  const given = data?.search.parameters;
  return given
    ? ranked.map(({ name, sharpe }) => ({ name, sharpe, parameters: given.get(name) ?? {} }))
    : trialsFromNames(ranked);
}

function parameters(subject: Subject): Content {
  const count = subject.checked.data?.names.length ?? 0;
  const grid = count > MOST_TRIALS_ON_GRID ? null : parameterGrid(trialsOf(subject));
  if (grid === null) return null;
  const caption = `${grid.isBestOfSeveral ? 'The best Sharpe ratio' : 'The Sharpe ratio'} at each setting, with the best outlined: blue above zero, and orange below. Neighbours share their luck, so a smooth hill is no proof of an edge.`;
  return section('Parameters', gridPlot(grid, 'Sharpe ratio by parameter', caption));
}

function correlations({ analysed: { data }, ranked }: Subject): Content {
  if (!(data instanceof Dataset) || ranked.length < 2) return null;
  const names = ranked.slice(0, MOST_CORRELATED).map(({ name }) => name);
  const matrix = attempt(() => {
    const [complete] = completeRows(pickSeries(data, names) as Dataset).parts;
    return distinctCorrelations(complete.columns, names);
  });
  if (matrix instanceof InputError) return null;
  const grid = correlationGrid(names, (row, column) => matrix[row][column]);
  const whose = ranked.length > names.length ? `the best ${names.length}` : 'the series';
  return section(
    'How alike they are',
    gridPlot(
      grid,
      'Correlations',
      `Correlations between the returns of ${whose}, on the rows that all have.`,
    ),
  );
}

function groups({ analysed: { data, level }, ranked }: Subject): Content {
  if (!(data instanceof Dataset) || ranked.length < 2 || ranked.length > MOST_GROUPED) return null;
  const result = attempt(() => runWithDefaults(posthoc, { data, level }));
  if (result instanceof InputError) return null;
  // One bar down the whole list says nothing that the sentence does not.
  return section(
    'Which differ',
    markup`<p>${result.conclusion}</p>`,
    result.cautions.map(note),
    result.significant && groupsPlot(result),
  );
}

/** Nobody holds the earlier versions of a file beside the present one. */
function weights({ analysed: { data, level }, checked, ranked }: Subject): Content {
  if (
    checked.study?.isOneFile ||
    !(data instanceof Dataset) ||
    data.kind === 'pnl' ||
    ranked.length < 2 ||
    ranked.length > MOST_INTERVALS
  )
    return null;
  const result = attempt(() => runWithDefaults(markowitz, { data, level }));
  if (result instanceof InputError) return null;
  const caption = `Markowitz weights with ${formatPercent(level)} intervals. A bar that crosses zero does not settle whether to hold it long or short. Read only their proportions: their size is the growth-optimal leverage, far more than anyone should hold.`;
  const intervals = result.rows.map((row) => ({ ...row, value: row.weight }));
  return section(
    'Held together',
    markup`<p>${result.conclusion}</p>`,
    result.cautions.map(note),
    intervalPlot(intervals, { axis: 'Weight', caption }),
  );
}

/** How the trials compare with each other. */
export function comparisonSections(subject: Subject): Content {
  return [equityCurves, parameters, correlations, groups, weights].map((draw) => draw(subject));
}
