import { counted } from '../../../base/format';
import { looksNumeric } from '../../decode/numbers';
import { LAYOUT, SHAPES } from '../../thresholds/series';
import { isWanted } from '../../wanted';
import { type Field, listFields, tagged } from '../field';
import { type Candidate, pro, silent } from '../score';
import type { Survey } from '../survey';
import { sumOf } from '../tally';
import { linkUp } from './arithmetic';
import { buildInputs, buildSeries } from './draft';
import { doubtsOn, groundsFor } from './evidence';
import type { Frame } from './frame';
import { isMarketData } from './market-data';
import { offersOf } from './offers';
import { planOf } from './plan';
import { uprightFrame } from './reshape';
import { COMPANION_RULES } from './roles/companions';
import { MARKET_RULES } from './roles/market';
import { RESTATEMENT_RULES } from './roles/restatements';
import { LABEL_COLUMNS } from './rows';
import { type Series, type SeriesList, seriesOf } from './series';

const HOW_TO_INSIST = 'To read it all the same, set "kind".';
const GRID = 'It is a grid of Sharpe ratios. Save one row for each trial, as melt() does.';

const nothing = (reason: string) => silent('periods', 'a period', null, reason);

/** Rows that each bear a name, or the name of an asset and no date, are a list of things. */
function signOfList({ dates, key, survey: { fields } }: Frame) {
  const namesRows = (field: Field) => {
    if (!field.isText || field.name.has('time') || key.includes(field)) return false;
    if (!dates && field.name.has('assetKey')) return new Set(field.sample).size > 1;
    return (!dates || field.name.endsWith('properName')) && field.variety > LAYOUT.distinctLabels;
  };
  // A shock takes a few values in turn, and the response to one is smooth. Returns are neither.
  const isSupposed = (field: Field) =>
    field.name.has('whatIf') && (2 * field.variety < 1 || field.profile.roughness < SHAPES.rough);
  return (
    pro('structure', fields.slice(0, LABEL_COLUMNS).find(namesRows), '{} names each row') ??
    pro('structure', !dates && fields.find(isSupposed), '{} sets a scenario for each row')
  );
}

function signOfHoldings({ dates, key, fields, groups, survey }: Frame, all: SeriesList) {
  const isResult = (one: Series) =>
    one.holds('equity', 'price') || (one.name.has('own') && one.measure);
  const areStrategies = key.some(tagged('seriesKey', 'own')) && !key.some(tagged('assetKey'));
  if (!dates || key.length === 0 || all.some(isResult) || areStrategies) return null;
  const areAssets = [...key, ...fields].some(tagged('assetKey'));
  const stake = all.find(tagged('weight', 'signal'));
  const filled = sumOf(groups, ({ rows }) => rows.filter((row) => row >= 0).length);
  const isSparse = filled < LAYOUT.filledGrid * groups.length * dates.length;
  return (
    pro('structure', survey.fileName.has('position', 'weight'), 'the name of the file says so') ??
    pro('structure', areAssets && stake, 'each asset has its {}') ??
    pro('structure', isSparse && (areAssets || stake), 'the names come and go from date to date')
  );
}

/** Sets aside the columns that cannot be trials. Each rule sees those still open, and the rest. */
function assignRoles(all: SeriesList, survey: Survey): void {
  for (const rule of [...COMPANION_RULES, ...MARKET_RULES, ...RESTATEMENT_RULES]) {
    const [open, aside] = [all.filter((one) => !one.aside), all.filter((one) => one.aside)];
    rule(open, aside, survey);
  }
}

/** The readings of a table as series, wide or long and dated or not, and as the lists that resemble them. */
export function proposePeriods(whole: Survey, known?: string): Candidate[] {
  const { request, options } = whole;
  if (whole.table.rowCount === 0) return [nothing('The table has no rows of data.')];
  if (whole.numeric.length === 0) return [nothing('The table has no column of numbers.')];
  const frame = uprightFrame(whole);
  const { survey } = frame;
  const areNumbers = survey.fields.slice(1).filter(({ title }) => looksNumeric(title)).length > 1;
  if (!frame.dates && survey.fileName.has('sharpe') && areNumbers) return [nothing(GRID)];
  const count = frame.groups[0]?.rows.length ?? 0;
  const tooFew = `The table has ${counted(count, 'period')}, and a Sharpe ratio needs at least two.`;
  if (count < 2) return [nothing(tooFew)];

  const all = seriesOf(frame);
  linkUp(all);
  assignRoles(all, survey);
  const isTold = Boolean(options.kind ?? options.strategies ?? known);
  const told = pro('structure', isTold, 'the settings describe its series');
  const lists = [
    ['log', 'an entry in a list', told ? null : signOfList(frame)],
    ['holdings', 'a holding', told ? null : signOfHoldings(frame, all)],
  ] as const;
  const listed = lists.flatMap(([rows, reading, sign]) => {
    const reason = `Each row is ${reading}, and not a period. ${HOW_TO_INSIST}`;
    return sign || options.rows === rows ? silent(rows, reading, sign, reason) : [];
  });
  const against = lists.map(([, , sign]) => sign && { ...sign, weight: -sign.weight });
  const series = offersOf(all, options, known).map((offer): Candidate => {
    const plan = planOf(frame, all, offer);
    const isMarket = Boolean(offer.isMarket) || (!told && isMarketData(plan));
    return {
      rows: 'periods',
      reading: `one period of ${isMarket ? 'the market data in ' : ''}${listFields(offer.fields)}`,
      evidence: [...groundsFor(plan), ...(told ? [told] : doubtsOn(plan, isMarket)), ...against],
      columns: { date: frame.stamps, label: frame.key },
      isSilent: isMarket,
      build: () => buildSeries(plan, isMarket, known),
    };
  });
  if (series.length > 0) return [...listed, ...series];
  const none = nothing(`No column looks like returns or an equity curve. ${HOW_TO_INSIST}`);
  const build = () => (isWanted(request) && buildInputs(frame, all)) || none.build();
  return [...listed, { ...none, build }];
}

/** Reads a table of periods that a known tool wrote, with its result in the column named. */
export function readSeries(survey: Survey, tool: string, result: string) {
  const format = `${tool} (${survey.table.format})`;
  return proposePeriods(survey.with({ format }), result).at(-1)!.build();
}
