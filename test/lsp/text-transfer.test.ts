import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockDocument } from '../../server/src/lsp/block-document';
import { TextReceiver, TextSender } from '../../server/src/lsp/workers/text-transfer';

const lines = (width: number) => `${'é😀0,'.repeat(width)}\n`.repeat(Math.ceil(20_000 / width));

const partsOf = (text: string) => new BlockDocument('', '', 0, text, 1 << 14).parts;

test('after any edits, the worker has the bytes of the text', () => {
  const edit = fc.record({
    file: fc.constantFrom('a', 'a', 'a', 'b'),
    at: fc.oneof(fc.nat(100_000), fc.constantFrom(0, 16_383, 16_384, 32_768, Infinity)),
    cut: fc.constantFrom(0, 1, 16_384, 90_000),
    text: fc.constantFrom('', '\n', '7', '😀', lines(3)),
    isClosed: fc.constantFrom(false, false, false, true),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(1, 3, 3277, 20_000),
      fc.array(edit, { maxLength: 8 }),
      (width, edits) => {
        const [sender, receiver] = [new TextSender(), new TextReceiver()];
        const texts = { a: lines(width), b: lines(width) };
        return edits.every(({ file, at, cut, text, isClosed }) => {
          if (isClosed) for (const side of [sender, receiver]) side.keepOnly(new Map());
          texts[file] = texts[file].slice(0, at) + text + texts[file].slice(at + cut);
          return Buffer.from(texts[file]).equals(
            receiver.apply(sender.patchFor(file, partsOf(texts[file]))),
          );
        });
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

test('a small edit sends a small part', () => {
  const sender = new TextSender();
  const document = new BlockDocument('', '', 0, lines(3).repeat(10));
  const whole = sender.patchFor('a', document.parts).bytes;
  const start = { line: 30_000, character: 3 };
  document.update([{ range: { start, end: start }, text: '7' }], 1);
  expect(sender.patchFor('a', document.parts).bytes.length).toBeLessThan(whole.length / 10);
});
