import { InputError } from '../../base/errors';
import { formatCount } from '../../base/format';
import type { Problem, Reading, ReadOptions, TableRequest } from '../backtest';
import type { JsonDocument } from '../decode/containers/json-document';
import { isRecord, type JsonNode } from '../decode/containers/json-values';
import { parseDate } from '../decode/dates';
import { readDailyProfits, readPerTrade, type Account, type Trade } from '../build/trades';
import { readTrials } from '../infer/trials/read';
import type { Survey } from '../infer/survey';
import { type Format, headed, reporter } from './format';

const report = reporter(
  'freqtrade',
  'freqtrade divides profit per day by the spread of profit per trade, so its figure grows with the number of trades.',
);

/** What it writes when the profits do not vary. */
const NO_FIGURE = -100;

/** As milliseconds, a smaller time would be in 1970. */
const LATEST_SECONDS = 1e10;

/** One strategy of a backtest, or one epoch of a hyperopt. */
interface Run {
  readonly name: string;
  readonly label: JsonNode;
  readonly statistics: JsonNode;
}

export const freqtrade: Format = {
  signs: [
    /"strategy"\s*:\s*\{\s*"[^"]{1,200}"\s*:\s*\{\s*"trades"\s*:/,
    /^\s*\{\s*"loss"\s*:[^,]{1,40},\s*"params_dict"/,
    /^\s*\[\s*\[\s*"\w{1,20}\/[\w:]{1,40}"\s*,\s*-?[\d.e-]{1,30}\s*,\s*\d{10}/,
  ],
  member: /^backtest-result-[\d_-]+\.json$/,
  json: readResult,
  table: readHyperoptList,
};

/** From `hyperopt-list --export-csv`. It has no Sharpe ratio, and may list only some epochs. */
function readHyperoptList(survey: Survey): Reading | null {
  const [counter, loss] = [headed(survey, /^epoch$/), headed(survey, /^objective$/)];
  if (!counter || !loss || !headed(survey, /^avg profit$/)) return null;
  const notes = [
    'Objective is a loss: lower is better, and the file does not name the function. The .fthypt file of the same run has the trades, and gives a verdict.',
  ];
  const last = counter.profile.max;
  if (last > survey.table.rowCount)
    notes.push(`The file lists only some epochs: at least ${formatCount(last)} were run.`);
  const steering = 'hyperopt chooses each epoch after seeing the earlier ones';
  return readTrials(survey, { format: 'freqtrade hyperopt list', counter, loss, notes, steering });
}

/** A backtest result of any age, or the epochs of a hyperopt (.fthypt). */
function readResult(
  root: JsonNode,
  document: JsonDocument,
  { options }: TableRequest,
): Reading | null {
  const strategies = root.get('strategy').children;
  if (strategies.length > 0 && strategies.every(hasTrades)) {
    const runs = strategies.map((node) => ({ name: node.key, label: node, statistics: node }));
    return readRuns('freqtrade backtest', runs, [], document, options);
  }
  const first = Array.isArray(root.value) ? root.get(0) : root;
  if (first.get('loss').exists && hasTrades(first.get('results_metrics'))) {
    const runs = (first === root ? [root] : root.children).map((epoch, i) => ({
      name: `epoch ${epoch.get('current_epoch').text || i + 1}`,
      label: epoch.get('loss'),
      statistics: epoch.get('results_metrics'),
    }));
    const note =
      'Each epoch is read from its trades. Its loss is not used: it need not be a Sharpe ratio.';
    return readRuns('freqtrade hyperopt', runs, [note], document, options);
  }
  return isOldestTrade(first.value) ? readOldest(root, document, options) : null;
}

function hasTrades(statistics: JsonNode): boolean {
  return Array.isArray(statistics.get('trades').value) && statistics.get('backtest_start').exists;
}

function readRuns(
  format: string,
  runs: readonly Run[],
  notes: readonly string[],
  document: JsonDocument,
  options: ReadOptions,
): Reading {
  const problems: Problem[] = [];
  const accounts = runs.map(({ name, label, statistics }): Account => {
    const moment = (key: string) => timeOf(statistics.get(key).value);
    return {
      name,
      range: document.keyRangeOf(label.path),
      trades: tradesOf(statistics.get('trades'), document, problems),
      capital: statistics.get('starting_balance').number || null,
      span: [moment('backtest_start'), moment('backtest_end')],
    };
  });
  const reported = runs.flatMap(({ name, statistics }) => {
    const { number, path } = statistics.get('sharpe');
    return number === NO_FIGURE ? [] : report(name, number, () => document.rangeOf(path));
  });
  return readDailyProfits({ format, notes, problems, reported, everyDay: true }, accounts, options);
}

function timeOf(value: unknown): number {
  if (typeof value !== 'number') return typeof value === 'string' ? parseDate(value) : NaN;
  return value < LATEST_SECONDS ? 1000 * value : value;
}

function tradesOf(list: JsonNode, document: JsonDocument, problems: Problem[]): Trade[] {
  if (!Array.isArray(list.value))
    throw new InputError(`${list.path.join('.')} is not a list of trades.`);
  return list.value.flatMap((trade: unknown, i) => {
    const {
      close_timestamp,
      close_date,
      profit_abs: profit,
    } = isRecord(trade) ? trade : ({} as never);
    const time = timeOf(close_timestamp ?? close_date);
    if (Number.isFinite(time) && Number.isFinite(profit))
      return [{ time, profit: profit as number }];
    const message = 'This trade is left out: it has no readable close_date or profit_abs.';
    problems.push({ code: 'bad-cell', message, range: document.rangeOf([...list.path, i]) });
    return [];
  });
}

/** Pair, profit ratio, opening and closing times in seconds, and then more. */
function isOldestTrade(value: unknown): value is [string, number, number, number] {
  if (!Array.isArray(value) || value.length < 6) return false;
  const [pair, ratio, opened, closed] = value;
  const named = typeof pair === 'string' && /^\w+[/_]\w+$/.test(pair);
  return (
    named &&
    [ratio, opened, closed].every(Number.isFinite) &&
    opened > 1e9 &&
    closed >= opened &&
    closed < LATEST_SECONDS
  );
}

function readOldest(root: JsonNode, document: JsonDocument, options: ReadOptions): Reading {
  const items = root.value as readonly unknown[];
  const problems = items.flatMap((item, i): Problem[] => {
    const message = 'This trade is left out: its profit ratio or its times cannot be read.';
    return isOldestTrade(item) ? [] : [{ code: 'bad-cell', message, range: document.rangeOf([i]) }];
  });
  const trades = items.filter(isOldestTrade).sort((a, b) => a[3] - b[3]);
  return readPerTrade(
    {
      format: 'freqtrade list of trades',
      problems,
      notes: ['The file gives no stakes, so account returns cannot be worked out.'],
    },
    {
      kind: 'returns',
      dates: Float64Array.from(trades, (trade) => 1000 * trade[3]),
      columns: [
        {
          name: 'profit ratio',
          range: document.rangeOf([0, 1]),
          values: Float64Array.from(trades, (trade) => trade[1]),
        },
      ],
    },
    options,
  );
}
