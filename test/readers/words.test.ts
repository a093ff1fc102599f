import { expect, it } from 'vitest';
import { nameOf, type Tag, TOPICS } from '../../server/src/readers/words';

it.each([
  ['IS_SharpeRatio [%]', 'is sharpe ratio %'],
  ['LSReturn_Net2', 'ls return net 2'],
  ['Daily P&L', 'daily pnl'],
  ['totalreturn', 'total return'],
  ['Rentabilité cumulée', 'rentabilite cumulee'],
  ['策略nav', '策 略 nav'],
])('splits %s into words', (text, words) => expect(nameOf(text).words.join(' ')).toBe(words));

it.each<[string, Tag, boolean]>([
  ['累计收益率', 'returns', true],
  ['累计收益率', 'pnl', false],
  ['日次リターン', 'returns', true],
  ['Patrimônio', 'equity', true],
  ['net_profit', 'profit', true],
  ['take_profit', 'profit', false],
  ['strategies', 'own', true],
  ['retail', 'returns', false],
])('%s has the tag %s: %s', (text, tag, has) => expect(nameOf(text).has(tag)).toBe(has));

it('finds every phrase of the table as it is written there', () => {
  const entries = TOPICS.flatMap((topic) => Object.entries(topic) as [Tag, string][]);
  const lost = entries.flatMap(([tag, list]) =>
    list.split(/,\s*/).filter((phrase) => !nameOf(phrase.replace('*', '')).has(tag)),
  );
  expect(lost).toEqual([]);
});
