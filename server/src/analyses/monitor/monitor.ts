import { ERROR_ASSUMPTIONS } from '../../inference/errors';
import { momentsOf, sharpeObstacle } from '../../inference/errors/moments';
import { InputError } from '../../base/errors';
import { formatDate } from '../../base/format';
import { defineAnalysis } from '../analysis';
import { LEVEL } from '../parameters';
import { annualiser, DateValue, type Dataset, type ResultBase } from '../values';
import { FIELDS } from '../wording';
import {
  describeEvidence,
  FIRST_LOOK,
  unseenEvidence,
  type Evidence,
  type EvidenceOptions,
} from './evidence';

const MOST_POINTS = 40;

/** The bounds as they stood after some of the unseen returns. */
export type MonitorPoint = Pick<Evidence, 'observations' | 'sharpe' | 'lower' | 'upper'> & {
  readonly date: string | null;
};

export type Monitoring = ResultBase &
  Evidence & {
    readonly name: string;
    readonly expected: number | null;
    readonly path: readonly MonitorPoint[];
    readonly level: number;
    readonly errors: 'robust';
    readonly periods_per_year: number | null;
  };

export const monitor = defineAnalysis({
  name: 'monitor',
  topic: 'single',
  question: 'Is it working on dates that it never saw?',
  documentation:
    'Judges returns that played no part in choosing the strategy, such as live trading. Its ' +
    `bounds hold however often you look, and start after ${FIRST_LOOK} returns. A long good ` +
    'record hides a recent failure: move `from:` to ask about that.',
  example: 'show monitor(load("results/assets.csv")["carry"], from: 2020-01-01, expected: 1)',
  parameters: {
    data: { type: 'series', positional: true, doc: 'One strategy.' },
    from: {
      type: ['date', 'number'],
      optional: true,
      above: 0,
      below: 1,
      doc: 'The first unseen date, or the share of rows before it. By default every row is unseen.',
    },
    expected: {
      type: 'number',
      optional: true,
      doc: 'The Sharpe ratio to keep up. By default that of the rows before `from`, if positive.',
    },
    level: LEVEL,
  },
  returns: 'result',
  highlights: {
    state: 'State',
    sharpe: 'Sharpe ratio on unseen dates',
    lower: 'True Sharpe ratio',
    upper: 'Upper bound',
    expected: 'Expected',
  },
  fields: {
    ...FIELDS,
    state:
      '`"broken"` if `upper` is below `expected`, or else `"confirmed"` if `lower` is above zero, or else `"undecided"`.',
    sharpe: 'The annual Sharpe ratio of the unseen rows.',
    lower: 'One-sided bounds that hold at every look at once.',
    upper: 'One-sided bounds that hold at every look at once.',
    p_value: 'Tests that it is above zero, allowing for any number of looks.',
    observations: 'How many unseen returns there are.',
    expected: 'The Sharpe ratio that it was held to, or null.',
    path: `The \`date\`, \`observations\`, \`sharpe\`, \`lower\` and \`upper\` at up to ${MOST_POINTS} looks.`,
  },
  run({ data, from, expected: given, level }): Monitoring {
    const [{ name, values }] = data.series;
    const first = firstUnseenRow(data, from);
    const unseen = values.subarray(first);
    const expected = given ?? shownBy(values.subarray(0, first), data);
    const options = { periodsPerYear: data.periodsPerYear, level, expected };
    const evidence = unseenEvidence(unseen, options);
    if (!evidence) {
      const obstacle = sharpeObstacle(momentsOf(unseen));
      throw new InputError(`The unseen part of ${name} ${obstacle}.`, from ? 'from' : 'data');
    }
    return {
      conclusion: `${name} ${describeEvidence(evidence, options)}`,
      name,
      ...evidence,
      expected,
      path: pathOf(unseen, data.dates?.subarray(first) ?? null, options),
      level,
      errors: 'robust',
      periods_per_year: data.periodsPerYear,
      method: 'Normal-mixture boundary, with robust errors',
      assumptions: [
        ERROR_ASSUMPTIONS.robust,
        'The strategy was chosen, and last changed, before any of these returns was seen.',
        'No other strategy was followed on these dates and dropped.',
      ],
      cautions: [],
    };
  },
});

function firstUnseenRow({ dates, rowCount }: Dataset, from?: DateValue | number): number {
  if (!(from instanceof DateValue)) return Math.round((from ?? 0) * rowCount);
  if (!dates) {
    throw new InputError(
      'The data has no dates. Give `from:` as a share of the rows, such as 70%.',
      'from',
    );
  }
  const row = dates.findIndex((date) => date >= from.epochMilliseconds);
  if (row >= 0) return row;
  throw new InputError(`No row is unseen: the data ends on ${formatDate(dates.at(-1)!)}.`, 'from');
}

/** The backtest's annual Sharpe ratio, where it is one to keep up. */
function shownBy(backtest: Float64Array, data: Dataset): number | null {
  const moments = momentsOf(backtest);
  if (moments.count < FIRST_LOOK || sharpeObstacle(moments) || moments.mean <= 0) return null;
  return (annualiser(data) * moments.mean) / moments.sd;
}

function pathOf(
  unseen: Float64Array,
  dates: Float64Array | null,
  options: EvidenceOptions,
): MonitorPoint[] {
  const rows = [...unseen.keys()].filter((row) => !Number.isNaN(unseen[row])).slice(FIRST_LOOK - 1);
  const count = Math.min(rows.length, MOST_POINTS);
  const looks = Array.from(
    { length: count },
    (_, point) => rows[Math.round((point * (rows.length - 1)) / Math.max(1, count - 1))],
  );
  return looks.flatMap((row) => {
    const evidence = unseenEvidence(unseen.subarray(0, row + 1), options);
    if (!evidence || !Number.isFinite(evidence.lower)) return [];
    const { observations, sharpe, lower, upper } = evidence;
    return [{ date: dates && formatDate(dates[row]), observations, sharpe, lower, upper }];
  });
}
