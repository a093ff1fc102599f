import { counted } from '../../../base/format';
import { asking, declined } from '../../build/question';
import { isWhole } from '../../support/profile';
import { TRIALS } from '../../thresholds/records';
import { SHAPES } from '../../thresholds/series';
import { type Name, nameOf, type Tag } from '../../words';
import { holdsYear } from '../../words/spellings';
import { type Field, kindsIn, named, tagged } from '../field';
import { type Candidate, con, pro, silent } from '../score';
import type { Survey } from '../survey';
import { namesWholeTest, PARTS, type Roles, rolesOf, sharpeColumnsOf } from './columns';
import { chosenColumn, readTrials, statedTrials } from './read';
import { windowsOf } from './windows';

/** What an account or a market has at each moment. Beside it, a Sharpe ratio is a running figure. */
function isOfMoment(field: Field): boolean {
  const { name, isNumeric } = field;
  if (isNumeric && name.has('cumulative') && field.shape === 'cumulative') return true;
  const kinds = ['returns', 'pnl', 'equity', 'balance', 'price'] as const;
  const plain = ['own', 'frequency', 'log', 'net', 'cumulative'] as const;
  return isNumeric && !name.has('overall') && kinds.some((kind) => name.is(kind, ...plain));
}

/** Rising or falling throughout, as the column that a table is sorted by does. */
function isSorted({ values }: Field): boolean {
  return [1, -1].some((sign) => values.every((x, row) => !(sign * (x - values[row - 1]) < 0)));
}

/** Rows that each sum up a whole test. A table that `isTurned` had its statistics down the side. */
export function proposeTrials(survey: Survey, isTurned = false): Candidate[] {
  const { table, fields, options, fileName } = survey;
  const chosen = chosenColumn(survey);
  const isTold = options.rows === 'trials' || options.rows === 'windows' || chosen !== undefined;
  const sharpes = sharpeColumnsOf(survey);
  const sharpe = chosen ?? sharpes.at(0);
  const isTelling = ({ name }: Field) =>
    name.has('sharpe', 'setting', 'drawdown') || namesWholeTest(name);
  if (!isTold && !sharpe && !fields.some(isTelling)) return [];

  const roles = rolesOf(survey, sharpes);
  const figures = roles.results.filter((field) => field !== sharpe);
  // Where each row has a name and no date, its drawdown is that of a whole test.
  const summing: Tag[] = survey.namers.length > 0 ? ['sharpe', 'drawdown'] : ['sharpe'];
  const whole = figures.filter(({ name }) => namesWholeTest(name) || name.has(...summing));
  const swept = roles.parameters
    .filter((field) => field.name.has('setting') && field.shape !== 'constant')
    .filter((field) => field.variety < 1 || whole.length > 0);
  const holds = (...tags: Tag[]) => figures.some(({ name }) => name.has(...tags));
  const isOfTrading =
    holds('tradingFigure', 'tradeCount', 'drawdown', 'pnl', 'sharpe') ||
    (holds('winRate') && holds('returns', 'profit', 'growthRate')) ||
    (fileName.has('own') && holds('winRate', 'growthRate', 'returns'));
  const isLone = table.rowCount === 1;
  const isSummary =
    isOfTrading && whole.length > Number(isLone) && (figures.length > 1 || fileName.has('own'));
  const isOfRules = fileName.has('own') || swept.some(tagged('tradingRule'));
  const hasResult =
    holds('returns', 'pnl', 'equity', 'tradingFigure') ||
    (isOfRules && whole.some(named('overall', 'profit', 'balance')));
  const isGrid = swept.length > 0 && hasResult;
  if (!isTold && !sharpe && !isSummary && !isGrid) return [];

  const calendar = survey.calendar;
  const momentary = fields.filter(isOfMoment);
  const windows = chosen ? undefined : windowsOf(survey, roles.part);
  // Strategies may be named after the Sharpe ratio, as "sharpe_parity" is, and so may people.
  const isSmall = sharpe?.shape === 'returns' && sharpe.size < TRIALS.largestPerBar;
  const hasFigure = sharpe && !(isSmall && (calendar || !sharpe.name.is('sharpe')));
  const isScore = sharpe && isWhole(sharpe.values) && sharpe.profile.min > 1;
  // Without a Sharpe ratio for each, a row for each year or month is a period like any other.
  const isYearly = windows?.variety === 1 && windows.sample.some(holdsYear);
  const isRunning = calendar && (momentary.length > 0 || whole.length === 0 || !hasFigure);
  if ((isRunning || (isYearly && !hasFigure)) && !isTold) return [];

  const isAlone = !chosen && figures.every(({ name }) => name.has('sharpe'));
  const isBare = isLone && !chosen && whole.length === 0 && !holds('drawdown');
  const curve = momentary.find((field) => field.shape === 'level' && !isSorted(field));
  const evidence = [
    pro('setting', chosen, '"sharpe_column" names {}'),
    pro('structure', isTurned, 'the names of statistics run down the side'),
    pro('structure', sharpe, '{} is a Sharpe ratio'),
    pro('structure', whole, 'a whole test is summed up in {}'),
    pro('sign', whole.length >= TRIALS.manyFigures, 'it has many such figures'),
    pro('sign', swept, 'a few values take turns in {}'),
    pro('sign', roles.identifying, 'other columns say what was tested'),
    pro('hint', fileName.has('searchFile'), "the file's name is that of a result"),
    con('structure', isBare && statedTrials(survey) === 1, 'a lone row needs other figures'),
    con('arithmetic', table.rowCount >= SHAPES.fewValues && curve, '{} moves as through time'),
    con('arithmetic', isAlone && (!hasFigure || isScore) && sharpe, '{} holds returns or scores'),
  ];
  const lead = isTurned ? 'a statistic, and each column ' : '';
  const format = `${isTurned ? 'List of statistics' : 'Table of trials'} (${table.format})`;
  const parameter = roles.parameters.filter((field) => !roles.labels.includes(field));
  const trials: Candidate = {
    rows: 'trials',
    reading: lead + (isLone ? 'the summary of a run' : 'a trial'),
    evidence,
    columns: { label: roles.labels, parameter, result: [sharpe, ...figures] },
    build: () => readTrials(survey, { format }),
  };
  // It has all the signs of trials, and one more that shows its rows to be something else.
  const other = windows ? asStretches(survey, windows) : !chosen && asList(survey, roles);
  return other ? [trials, { ...other, evidence: [...evidence, ...other.evidence] }] : [trials];
}

/** mean, std, 50% and p95, as pandas' describe() and simulations write them. */
function areStatistics({ sample }: Field): boolean {
  const labels = sample.map(nameOf);
  const tags = ['summaryRow', 'aboutFigure', 'percent'] as const;
  const isStatistic = (one: Name) => one.has(...tags) && one.isOnlyNumbersAnd(...tags);
  return labels.some((one) => one.is('average')) && labels.every(isStatistic);
}

/** Rows with the figures of a test, among which nobody chooses. */
function asList(survey: Survey, { labels, parameters }: Roles): Candidate | undefined {
  const varying = [...labels, ...parameters].filter(({ sample }) => new Set(sample).size > 1);
  const epoch = survey.named('epoch', 'serial');
  const isTraining =
    epoch?.variety === 1 &&
    survey.table.rowCount > 1 &&
    varying.every(tagged('epoch', 'learning', ...PARTS));
  const ofEpisode = sharpeColumnsOf(survey).find(
    ({ name }) => name.has('epoch') && name.has('foreign'),
  );
  const quote = survey.named('fundamental', 'percent') ?? survey.named('closing', 'latest');
  const isScreen = labels.length > 0 && survey.tagged('tradeCount', 'variant').length === 0;
  const isResampled =
    survey.fileName.has('resampled') &&
    survey.table.rowCount > 1 &&
    varying.every(tagged('serial', 'attempt', 'resampled'));
  const isOfFolds = survey.table.rowCount > 1 && survey.fields.every(tagged('segment'));
  const lists = {
    'a statistic of other runs': pro(
      'sign',
      areStatistics(survey.fields[0]),
      'the first column names them',
    ),
    'a fold': pro('sign', isOfFolds && survey.fields, '{} lists them'),
    'a resample of one run': pro('sign', isResampled, "the file's name says so"),
    'an epoch of training':
      pro('sign', isTraining && epoch, '{} counts them') ??
      pro('sign', ofEpisode, '{} is that of one'),
    'an asset in a screen': pro('sign', isScreen && quote, '{} describes an asset'),
    'one run at other costs': pro(
      'sign',
      varying.every(tagged('cost')) && varying,
      'only {} varies',
    ),
  };
  const [reading, sign] = Object.entries(lists).find(([, sign]) => sign) ?? [];
  const reason = `Each row is ${reading}. If you chose among the rows, set "rows" to "trials".`;
  return sign ? silent('log', reading!, sign, reason) : undefined;
}

function asStretches({ table, rows }: Survey, field: Field): Candidate {
  const [name, count] = [field.title ? ` (${field.title})` : '', kindsIn([field], rows)];
  const reason = `Its rows are stretches of one backtest${name}, not trials to choose among.`;
  const message =
    `The rows are results on ${counted(count, 'stretch', 'stretches')} of time${name}, and the best of them is only the kindest stretch. ` +
    'Save the returns of each strategy, or its figures for the whole test. If you did choose among the rows, set "rows".';
  const evidence = [pro('sign', field, '{} tells stretches of time apart')];
  const build = () =>
    count === rows.length ? declined(reason) : asking(table.format, message, { rows: 'trials' });
  return { rows: 'windows', reading: 'a stretch of a backtest', evidence, build };
}
