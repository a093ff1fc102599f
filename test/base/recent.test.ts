import { describe, expect, it } from 'vitest';
import { Recent } from '../../server/src/base/recent';

function filled(...texts: string[]) {
  const recent = new Recent<string, string>(6, (text) => text.length);
  for (const text of texts) recent.set(text[0], text);
  return recent;
}
const keysOf = (recent: Recent<string, string>) =>
  [...'abcd'].filter((key) => recent.has(key)).join('');

describe('recent values', () => {
  it('drop the one that was used longest ago', () => {
    const recent = filled('aa', 'bb', 'cc');
    expect(recent.get('a')).toBe('aa');
    recent.set('d', 'dd');
    expect(keysOf(recent)).toBe('acd');
  });

  it('count a replaced value at its new size', () => {
    expect(keysOf(filled('aaaa', 'a', 'bb', 'ccc'))).toBe('abc');
    expect(keysOf(filled('a', 'bb', 'ccc', 'aa'))).toBe('ac');
  });

  it('keep alone one that is larger than the budget', () => {
    expect(keysOf(filled('a', 'bbbbbbb'))).toBe('b');
    expect(keysOf(filled('a', 'bbbbbbb', 'c'))).toBe('c');
  });

  it('have room again after some are deleted', () => {
    const recent = filled('aa', 'bbbb');
    recent.deleteWhere((text) => text.length > 2);
    recent.set('c', 'cccc');
    expect(keysOf(recent)).toBe('ac');
  });
});
