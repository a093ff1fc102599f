import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import { pValueOf } from '../../inference/single/sampling';
import { checkpoint } from '../../base/cancellation';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatFixed, listNames } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { annualiser, Summary, type Dataset } from '../values';
import { measure, TEST_OPTIONS } from './measure';
import { FIELDS, NOTES, perPeriod, unitCautions } from '../wording';

const CHECKPOINT_EVERY = 256;

/** Leaves out series that have no Sharpe ratio, unless that would leave none. */
function rankable(data: Dataset | Summary): { usable: Dataset | Summary; cautions: string[] } {
  if (data instanceof Summary) return { usable: data, cautions: [] };
  const obstacles = data.series.map(({ values }) => sharpeObstacle(momentsOf(values)));
  const series = data.series.filter((_, j) => obstacles[j] === null);
  if (series.length === 0 || series.length === obstacles.length) {
    return { usable: data, cautions: [] };
  }
  const left = data.names.filter((_, j) => obstacles[j] !== null);
  return {
    usable: data.with({ series }),
    cautions: [`Left out, as too short or constant for a Sharpe ratio: ${listNames(left)}.`],
  };
}

export const ranking = defineAnalysis({
  name: 'ranking',
  topic: 'single',
  question: 'How do the strategies rank, and how sure is each figure?',
  documentation:
    'Runs `sharpe` on each series. It ignores selection, so the top rows look better than ' +
    'they are: see `best` and `stepdown`.',
  source: NOTES,
  example: 'show ranking(load("results/assets.csv"))',
  parameters: {
    data: { type: ['data', 'summary'], positional: true, doc: 'The strategies.' },
    ...TEST_OPTIONS,
  },
  returns: 'result',
  fields: {
    rows:
      'Best first: `rank`, `name`, `sharpe`, `se`, `lower`, `upper`, `p_value` and ' +
      '`observations`. Ties keep their order.',
    level: FIELDS.level,
    errors: FIELDS.errors,
    periods_per_year: FIELDS.periods_per_year,
  },
  run({ data, level, alternative, null: nullValue, ...options }) {
    const { usable, cautions } = rankable(data);
    const { names } = usable;
    if (names.length === 0) throw new InputError('There is no strategy to rank.', 'data');
    const { sharpes, sampling, observations, errors, method, assumptions } = measure(
      usable,
      options,
    );
    const scale = annualiser(data);

    const order = Array.from(names.keys()).sort((a, b) => sharpes[b] - sharpes[a]);
    const rows = order.map((j, place) => {
      if (place % CHECKPOINT_EVERY === 0) checkpoint();
      const one = sampling(j);
      const ends = one.interval((1 - level) / 2);
      return {
        rank: place + 1,
        name: names[j],
        sharpe: one.estimate * scale,
        se: one.se * scale,
        lower: ends[0] * scale,
        upper: ends[1] * scale,
        p_value: pValueOf(one, nullValue / scale, alternative),
        observations: observations(j),
      };
    });

    const [top] = rows;
    const passing = rows.reduce((count, row) => count + Number(row.p_value < 1 - level), 0);
    return {
      conclusion:
        `${top.name} ranks first of ${counted(rows.length, 'strategy', 'strategies')}, with a Sharpe ratio of ` +
        `${formatFixed(top.sharpe)} ± ${formatFixed(top.se)}${perPeriod(data)}. ` +
        `Before allowing for selection, ${formatCount(passing)} ${passing === 1 ? 'is' : 'are'} significant.`,
      rows,
      level,
      errors,
      periods_per_year: data.periodsPerYear,
      method,
      assumptions: [...assumptions, 'Each row treats its strategy as the only one tried.'],
      cautions: [...unitCautions(data), ...cautions],
    };
  },
  selects: ({ rows }) => (rows.length > 1 ? [rows[0].name] : []),
});
