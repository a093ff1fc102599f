import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseDate } from '../../../server/src/readers/decode/dates';
import { chooseSpellings, SpellingEvidence } from '../../../server/src/readers/decode/spelling';
import { sampleSpellings } from '../../../server/src/readers/decode/text/parse-body';
import { isoTimesOf } from '../../../server/src/readers/decode/text/iso-times';
import { Records } from '../../../server/src/readers/decode/text/records';
import { TextWindow } from '../../../server/src/readers/decode/text/window';

const recordsOf = (lines: readonly string[]) =>
  new Records(TextWindow.of(Buffer.from(lines.join('\n'))), ';'.charCodeAt(0));

const digits = (most: number, length = 2) =>
  fc.integer({ min: 0, max: most }).map((value) => String(value).padStart(length, '0'));

describe('what is told from bytes agrees with what is told from text', () => {
  it('for ISO dates, possible or not', () => {
    const time = fc.tuple(fc.constantFrom(' ', 'T'), digits(23), digits(61), digits(59));
    const stamp = fc
      .tuple(fc.integer({ min: 1590, max: 2310 }), digits(13), digits(32), fc.option(time))
      .map(([y, m, d, t]) => `${y}-${m}-${d}${t ? t[0] + t.slice(1).join(':') : ''}`);
    fc.assert(
      fc.property(fc.array(stamp, { minLength: 1, maxLength: 3 }), (cells) => {
        const expected = Float64Array.from(cells, (cell) => parseDate(cell));
        const times = isoTimesOf(recordsOf(cells.map((cell) => `"a;b";${cell};1`)), 0, 1);
        expect(times).toEqual(expected.some(Number.isNaN) ? null : expected);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it.each(['2024-01-3x', '20x4-01-31', '2024-01-31 09:30:0Z', '2024-01-31 09:30', ''])(
    'and leaves "%s" to the general reader',
    (cell) => expect(isoTimesOf(recordsOf(['1;2024-01-30', `2;${cell}`]), 0, 1)).toBeNull(),
  );

  it('for the decimal mark', () => {
    const part = fc.stringMatching(/^\d{1,5}$/);
    const cell = fc
      .tuple(fc.constantFrom('', '-'), part, fc.constantFrom('', '.', ',', '-'), part)
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(cell, (text) => {
        const evidence = new SpellingEvidence();
        evidence.add(text);
        expect(sampleSpellings(recordsOf([text]), 0, 1, undefined)).toEqual(
          chooseSpellings([evidence], ';', undefined),
        );
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
