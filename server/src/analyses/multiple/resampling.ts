import { momentsOf, usableMoments } from '../../inference/errors/moments';
import { blockForSpells, type Subject } from '../../inference/multiple/spells';
import { defaultBlock, type BootstrapPlan } from '../../inference/multiple/stationary-bootstrap';
import { InputError } from '../../base/errors';
import { counted, formatCount, formatPercent } from '../../base/format';
import { completeRows } from '../align';
import { SEED } from '../parameters';
import { isSameSeries } from '../same-series';
import { distinctTrials } from '../selection/trials';
import { completeTrials } from '../usable-trials';
import { annualiser, type Dataset, type Summary } from '../values';
import { FIELDS } from '../wording';

const FEWEST_ROWS = 12;

/** With fewer blocks than this in a resample, it is little more than the sample turned round. */
const FEWEST_BLOCKS = 4;

const SHORT_BELOW = 100;

export const RESAMPLING = {
  draws: {
    type: 'integer',
    default: 1000,
    atLeast: 100,
    atMost: 1_000_000,
    doc: 'How many resamples to draw.',
  },
  block: {
    type: 'number',
    optional: true,
    atLeast: 1,
    doc:
      'The mean length of a resampled block. By default the cube root of the number of rows, ' +
      'or up to four times that under longer dependence.',
  },
  seed: SEED,
} as const;

export const RESAMPLING_FIELDS = {
  trials: 'How many series were compared.',
  observations: FIELDS.observations,
  draws: 'The value that the resampling used.',
  block: 'The value that the resampling used.',
  seed: 'The value that the resampling used.',
  periods_per_year: FIELDS.periods_per_year,
} as const;

const BENCHMARK = {
  type: 'series',
  optional: true,
  doc: 'Returns to take off every series, so that Sharpe ratios become information ratios.',
} as const;

/** The leading parameters of a test against a benchmark. */
export const CONTENDERS = {
  data: { type: 'data', positional: true, doc: 'Every trial.' },
  benchmark: BENCHMARK,
} as const;

export const SCORE_NAMES = {
  sharpe: 'Sharpe ratios',
  t: 'studentised means',
  mean: 'mean returns',
} as const;

interface Request {
  readonly data: Dataset;
  readonly benchmark?: Dataset;
  readonly draws: number;
  readonly block?: number;
  readonly seed: number;
  readonly level: number;
}

/** For the published forms that divide by a bootstrap error and take it as known. */
const NOISY_ERRORS =
  'This form takes noisy errors as known, and finds too much in short or skewed samples. by: "sharpe" holds its error rate better.';

/** The complete rows, net of any benchmark, with the plan and the fields that results share. */
export function prepareResampling(
  request: Request,
  trustsErrors: boolean,
  subject: Subject = 'series',
) {
  const { data, cautions } = request.benchmark
    ? trialsNetOf(request.data, request.benchmark)
    : completeTrials(request.data);
  const { names, columns, rowCount } = data;
  checkPlan(rowCount, request);
  const longer = blockForSpells(columns, names, subject, request.block);
  // Longer blocks give noisier errors, which harms a form that trusts them more than it helps.
  const block = request.block ?? (trustsErrors ? null : longer) ?? defaultBlock(rowCount);
  const plan: BootstrapPlan = { draws: request.draws, block, seed: request.seed };
  const sharpes = columns.map(momentsOf).map(({ mean, sd }) => (mean / sd) * annualiser(data));
  if (longer) cautions.push(describeSpells(block, longer, trustsErrors));
  if (trustsErrors) cautions.push(NOISY_ERRORS);
  if (rowCount < SHORT_BELOW) {
    cautions.push(`With only ${rowCount} rows to resample, the p-values are rough.`);
  }
  return {
    names,
    columns,
    sharpes,
    plan,
    shared: {
      trials: names.length,
      observations: rowCount,
      ...plan,
      periods_per_year: data.periodsPerYear,
      assumptions: [
        'Returns are stationary, and their dependence fades within a block.',
        'The data holds every trial that was run.',
      ],
      cautions: [...cautions, ...unseenTrials(request.data)],
    },
  };
}

function describeSpells(block: number, longer: number, trustsErrors: boolean): string {
  if (block === longer) {
    return `The trials have long good and bad spells, so blocks were lengthened to ${block}. The p-values may still be too small.`;
  }
  const remedy = trustsErrors ? 'by: "sharpe"' : `block: ${longer}`;
  return `The trials have good and bad spells that outlast a block of ${block}, so the p-values are too small. Try ${remedy}.`;
}

/** For methods that can allow only for the trials that they see. */
export function unseenTrials({ declaredTrials, names }: Dataset | Summary): string[] {
  if (declaredTrials === null || declaredTrials <= names.length) return [];
  return [
    `The settings declare ${formatCount(declaredTrials)} trials, but this allows only for the ${formatCount(names.length)} in the data.`,
  ];
}

function trialsNetOf(data: Dataset, benchmark: Dataset) {
  const complete = completeRows(data, benchmark);
  const net = netOf(complete.parts[0], complete.parts[1]);
  // Leaving out a series that gains a fixed amount on the benchmark would hide the surest winner.
  for (const { name, values } of net.series)
    usableMoments(values, `${name} less ${benchmark.names[0]}`);
  const distinct = distinctTrials(net);
  return { data: distinct.data, cautions: [...complete.cautions, ...distinct.cautions] };
}

/** A benchmark that is one of the series is no rival to itself, and is left out. */
function netOf(data: Dataset, benchmark: Dataset): Dataset {
  const [{ name: own, values: base }] = benchmark.series;
  if ((data.kind === 'pnl') !== (benchmark.kind === 'pnl')) {
    throw new InputError(
      'Profits in money and returns cannot be taken off one another.',
      'benchmark',
    );
  }
  const series = data.series
    .filter((each) => !isSameSeries(each, benchmark.series[0]))
    .map(({ name, values }) => ({ name, values: values.map((value, row) => value - base[row]) }));
  if (series.length === 0) throw new InputError(`There is no series but ${own} itself.`, 'data');
  return data.with({ series });
}

function checkPlan(rows: number, { draws, block, level }: Request): void {
  if (rows < FEWEST_ROWS) {
    throw new InputError(
      `Resampling needs at least ${FEWEST_ROWS} complete rows, and the data has ${rows}.`,
      'data',
    );
  }
  if (block !== undefined && block * FEWEST_BLOCKS > rows) {
    throw new InputError(
      `A block of ${block} is too long for ${counted(rows, 'row')}. The most is ${Math.floor(rows / FEWEST_BLOCKS)}.`,
      'block',
    );
  }
  if (1 / (draws + 1) >= 1 - level) {
    throw new InputError(
      `${counted(draws, 'draw')} cannot give a p-value small enough for a level of ${formatPercent(level)}. Use more.`,
      'draws',
    );
  }
}
