import { describe, expect, it } from 'vitest';
import { DAY } from '../../../server/src/base/time';
import { parseDate } from '../../../server/src/readers/decode/dates';
import { parseNumber } from '../../../server/src/readers/decode/numbers';
import {
  codesOf,
  compound,
  csv,
  everyDay,
  expectClose,
  iso,
  namesOf,
  noise,
  read,
  tradingDays,
  valuesOf,
} from './fixtures';

const date = tradingDays(60);
const [a, b] = [noise(60, 1), noise(60, 2)];
const CLEAN = csv({ date, a, b });
const [HEADER, ...ROWS] = CLEAN.trimEnd().split('\n');

const numbers = (spell: (value: number) => string, delimiter = ',') =>
  csv({ date, a: a.map(spell), b: b.map(spell) }, delimiter);
const dates = (spell: (parts: string[], time: number) => string | number) =>
  csv({ date: date.map((text) => spell(text.split('-'), Date.parse(text))), a, b });
const lines = (...all: string[]) => all.join('\n');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const percent = (value: number) => (100 * value).toFixed(2);
const monthName = (time: number) => new Date(time).toUTCString().slice(8, 11);

const SAME: Record<string, string | Uint8Array> = {
  'byte-order mark': `\uFEFF${CLEAN}`,
  'UTF-16': utf16(`\uFEFF${CLEAN}`),
  'UTF-16, big-endian': utf16(`\uFEFF${CLEAN}`).swap16(),
  'UTF-16 without a mark': utf16(CLEAN),
  'UTF-32': new Uint8Array(Uint32Array.from(`\uFEFF${CLEAN}`, (c) => c.charCodeAt(0)).buffer),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'doubled line ends': CLEAN.replaceAll('\n', '\r\r\n'),
  tabs: CLEAN.replaceAll(',', '\t'),
  bars: CLEAN.replaceAll(',', '|'),
  spaces: CLEAN.replaceAll(',', '   '),
  'padded cells': CLEAN.replaceAll(',', ' , '),
  'a declared separator': `sep=;\n${CLEAN.replaceAll(',', ';')}`,
  'quotes everywhere': CLEAN.replace(/[^,\n]+/g, '"$&"'),
  'a separator ending each row': CLEAN.replaceAll('\n', ',\n'),
  'semicolons and decimal commas': numbers((v) => String(v).replace('.', ','), ';'),
  'quoted decimal commas': numbers((v) => `"${String(v).replace('.', ',')}"`),
  'percent signs': numbers((v) => `${percent(v)}%`),
  'percent signs after a space': numbers((v) => `${percent(v).replace('.', ',')}\u00a0%`, ';'),
  'bracketed negatives': numbers((v) => (v < 0 ? `(${-v})` : String(v))),
  'true minus signs': numbers((v) => String(v).replace('-', '−')),
  exponents: numbers((v) => v.toExponential()),
  'title rows': lines('My backtest', 'Run on,2024-05-01', 'Capital,10000', '', HEADER, ...ROWS),
  'padded title rows': lines('My backtest,,', 'Capital,10000,', ',,', HEADER, ...ROWS),
  comments: lines('# seed 1, daily', HEADER, ...ROWS.slice(0, 9), '# new, fold', ...ROWS.slice(9)),
  'a row of units': lines(HEADER, 'yyyy-mm-dd,(ratio),(ratio)', ...ROWS),
  'a row of groups': lines(',Trend,Carry', HEADER, ...ROWS),
  'total rows': lines(HEADER, ...ROWS, 'Total,0.31,0.12', 'Volatility,0.16,0.15'),
  'blank rows': lines(HEADER, '', ...ROWS.slice(0, 9), ',,', '  ', ...ROWS.slice(9), '', ''),
  'a repeated header': lines(HEADER, ...ROWS.slice(0, 30), HEADER, ...ROWS.slice(30)),
  'a second table': lines(HEADER, ...ROWS, '', 'Statistic,a,b', 'Best,0.03,0.02', 'Worst,-1,-1'),
  'newest first': lines(HEADER, ...ROWS.toReversed()),
  'dates last': csv({ a, b, date }),
  'a row counter': csv({ '': date.map((_, i) => i), date, a, b }),
  'dates across': lines(`name,${date}`, `a,${a}`, `b,${b}`),
  'day first': dates(([y, m, d]) => `${d}/${m}/${y}`),
  'month first': dates(([y, m, d]) => `${+m}/${+d}/${y.slice(2)}`),
  'dotted dates': dates(([y, m, d]) => `${d}.${m}.${y}`),
  'month names': dates(([y, , d], time) => `${d}-${monthName(time)}-${y.slice(2)}`),
  'American month names': dates(([y, , d], time) => `"${monthName(time)} ${+d}, ${y}"`),
  'compact dates': dates((parts) => parts.join('')),
  'epoch seconds': dates((_, time) => time / 1000),
  'epoch nanoseconds': dates((_, time) => `${time}000000`),
  'dates of which some lost their format': dates((parts, time) =>
    time > Date.parse(date[40]) ? time / DAY + 25_569 : parts.join('-'),
  ),
  'spreadsheet serial dates': dates((_, time) => time / DAY + 25_569),
  'midnight in Tokyo': dates((parts) => `${parts.join('-')} 00:00:00+09:00`),
  'the close in New York': dates((parts) => `${parts.join('-')}T20:00:00-05:00`),
  'year, month and day apart': CLEAN.replace('date', 'year,month,day').replace(
    /(\d{4})-(\d\d)-/g,
    '$1,$2,',
  ),
};

describe('files as people save them', () => {
  it.each(Object.keys(SAME))('reads the same figures with %s', async (name) => {
    const backtest = await read(SAME[name]);
    expect(namesOf(backtest)).toEqual(['a', 'b']);
    expect([valuesOf(backtest, 'a'), valuesOf(backtest, 'b')]).toEqual([a, b]);
    expect(Array.from(backtest.dates!, iso)).toEqual(date);
    expect(backtest.dates![0] % DAY).toBe(0);
    expect(backtest.periodsPerYear).toBe(252);
    expect(backtest.problems).toEqual([]);
  });

  it.each<[string, (text: string) => string, string]>([
    ['dollars', (text) => `"$${text}"`, ','],
    ['euros', (text) => `${text.replace(/[.,]/g, (c) => (c === '.' ? ',' : '.'))} €`, ';'],
    ['spaces', (text) => text.replace(',', '\u202f').replace('.', ','), ';'],
    ['apostrophes', (text) => `CHF ${text.replace(',', "'")}`, ';'],
  ])('reads an equity curve with thousands separators: %s', async (_, spell, delimiter) => {
    const levels = compound(a, 1010).map((level) => Number(level.toFixed(2)));
    const equity = levels.map((level) => spell(level.toFixed(2).replace(/(\d)(\d{3})/, '$1,$2')));
    const backtest = await read(csv({ date, equity }, delimiter));
    expectClose(
      valuesOf(backtest, 'equity'),
      levels.map((level, i) => level / levels[i - 1] - 1),
    );
    expect(backtest.problems).toEqual([]);
  });

  it.each(['', 'NA', 'N/A', '#N/A', 'nan', 'null', 'None', '-', '<NA>'])(
    'takes "%s" for a gap',
    async (gap) => {
      const backtest = await read(csv({ date, a: [...a.slice(0, 5), gap, ...a.slice(6)], b }));
      expect(valuesOf(backtest, 'a')).toEqual(a.with(5, NaN));
      expect(codesOf(backtest)).toEqual(['missing-values']);
    },
  );

  it('reads Windows-1252, with its euro sign', async () => {
    const backtest = await read(Buffer.from(CLEAN.replace('a,b', 'caf\xe9 \x80,b'), 'latin1'));
    expect(namesOf(backtest)).toEqual(['café €', 'b']);
    expect(backtest.problems).toEqual([]);
  });

  it('knows a code page by the words of a header', async () => {
    const header = '\xc8\xd5\xc6\xda,\xb2\xdf\xc2\xd4,\xbb\xf9\xd7\xbc';
    const backtest = await read(Buffer.from(lines(header, ...ROWS), 'latin1'));
    expect(namesOf(backtest)).toEqual(['策略']);
    expect(backtest.others).toMatchObject([{ name: '基准', role: 'benchmark' }]);
  });

  it('leaves out the empty weekends of a padded calendar', async () => {
    const days = everyDay(140);
    const values = noise(140, 3).map((v, i) => (new Date(days[i]).getUTCDay() % 6 === 0 ? '' : v));
    const backtest = await read(csv({ date: days, a: values }));
    expect(backtest).toMatchObject({ periodsPerYear: 252, problems: [] });
  });
});

describe('ambiguous files', () => {
  it('asks whether the day or the month comes first, and takes the answer', async () => {
    const months = Array.from(
      { length: 24 },
      (_, i) => `01/${(i % 12) + 1}/${2020 + Math.floor(i / 12)}`,
    );
    const text = csv({ date: months, a: a.slice(0, 24) });
    const unsure = await read(text);
    expect(unsure.periodsPerYear).toBe(12);
    expect(unsure.problems).toMatchObject([
      {
        code: 'ambiguous-reading',
        settings: [{ date_order: 'day-first' }, { date_order: 'month-first' }],
        range: { start: { line: 2, character: 0 } },
      },
    ]);
    expect((await read(text, { date_order: 'day-first' })).problems).toEqual([]);
    expect(iso((await read(text, { date_order: 'month-first' })).dates![1])).toBe('2020-01-02');
  });

  it('asks what 1.234 is where nothing else shows the decimal mark', async () => {
    const equity = compound(a, 5).map((level) => level.toFixed(3));
    const text = csv({ date, equity }, ';');
    expect((await read(text)).problems).toMatchObject([
      { message: expect.stringContaining('"decimal"') },
    ]);
    expect((await read(text, { decimal: '.' })).problems).toEqual([]);
    expect((await read(csv({ date, equity }))).problems).toEqual([]);
  });

  it('asks whether values are percent or fractions where both could be', async () => {
    const text = csv({ date, returns: a.map((value) => (25 * value).toFixed(4)) });
    expect(codesOf(await read(text))).toEqual(['ambiguous-reading']);
    const settled = await read(text, { kind: 'percent' });
    expect(settled.problems).toEqual([]);
    expectClose(
      valuesOf(settled, 'returns'),
      a.map((value) => value / 4),
    );
  });

  it('asks about a column that may be a strategy in percent among fractions', async () => {
    const text = csv({ date, a, b: b.map(percent) });
    expect(codesOf(await read(text))).toEqual(['ambiguous-reading']);
    const settled = await read(text, { strategies: ['a', 'b'] });
    expect(settled.problems).toEqual([]);
    expect(valuesOf(settled, 'a')).toEqual(a);
    expectClose(valuesOf(settled, 'b'), b);
  });

  it('asks for the code page of a garbled name', async () => {
    const bytes = Buffer.from(CLEAN.replace('a,b', '\xf2\xf0\xe5\xed\xe4,b'), 'latin1');
    expect(codesOf(await read(bytes))).toEqual(['ambiguous-reading']);
    const settled = await read(bytes, { encoding: 'windows-1251' });
    expect([namesOf(settled), settled.problems]).toEqual([['тренд', 'b'], []]);
    // An editor hands over the same file as UTF-8.
    const edited = await read(CLEAN.replace('a,b', 'тренд,b'), { encoding: 'windows-1251' });
    expect(namesOf(edited)).toEqual(['тренд', 'b']);
  });

  it('says so when it cannot read the dates', async () => {
    const backtest = await read(csv({ date: date.map((_, i) => `day no. ${i}`), returns: a }));
    expect([backtest.periodsPerYear, codesOf(backtest)]).toEqual([null, ['ambiguous-reading']]);
  });
});

describe('single cells', () => {
  it.each<[string, number]>([
    ['1,234,567.5', 1_234_567.5],
    ['12,34,567', 1_234_567],
    ['-$1,200', -1200],
    ['$(12.50)', -12.5],
    ['12.5-', -12.5],
    ['.5', 0.5],
    ['+3E2', 300],
    ['１２．５', 12.5],
    ['1.1%', 0.011],
    ['1,23', NaN],
    ['0,123', NaN],
    ['1.2.3', NaN],
    ['0x10', NaN],
    ['12 apples', NaN],
    ['--5', NaN],
    ['$', NaN],
    ['1e999', NaN],
  ])('reads the number %s as %d', (text, value) => expect(parseNumber(text)).toBe(value));

  it.each([
    ['2020-02-29', '2020-02-29T00:00Z'],
    ['2020.03.01 14:30', '2020-03-01T14:30Z'],
    ['2020-03-01T14:30:15.250-05:00', '2020-03-01T19:30:15.250Z'],
    ['3/1/2020 12:05 AM', '2020-03-01T00:05Z'],
    ['Mon, 02 Mar 2020 09:00:00 GMT', '2020-03-02T09:00Z'],
    ['2. März 2020', '2020-03-02T00:00Z'],
    ['2020年3月2日', '2020-03-02T00:00Z'],
    ['2020-02', '2020-02-29T00:00Z'],
    ['Feb-20', '2020-02-29T00:00Z'],
    ['2020Q3', '2020-09-30T00:00Z'],
    ['2020-W01', '2020-01-03T00:00Z'],
    ['2020-01-06/2020-01-12', '2020-01-12T00:00Z'],
  ])('reads the date %s', (text, expected) => expect(parseDate(text)).toBe(Date.parse(expected)));

  it.each(['2021-02-29', '2020-13-01', '2020-01-01 25:00', 'market 20', '12.5', 'sma_10_50'])(
    'takes %s for no date',
    (text) => expect(parseDate(text)).toBeNaN(),
  );
});
