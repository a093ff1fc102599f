import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BlockDocument } from '../../server/src/lsp/block-document';

const text = fc.string({ unit: fc.constantFrom('a', 'bc', '\n', '\r\n', '\r'), size: 'medium' });
const position = fc.record({ line: fc.nat(40), character: fc.nat(4) });
const range = fc.record({ start: position, end: position });
const change = fc.oneof({ weight: 9, arbitrary: fc.record({ range, text }) }, fc.record({ text }));

test('after any edits, it answers as a plain document does', () => {
  const step = fc.record({ change, asked: range, offset: fc.nat(150) });
  fc.assert(
    fc.property(text, fc.nat(12), fc.array(step), (first, blockLength, steps) => {
      let plain = TextDocument.create('', '', 0, first);
      const inBlocks = new BlockDocument('', '', 0, first, blockLength);
      steps.forEach(({ change, asked, offset }, version) => {
        const answersOf = (document: TextDocument) => [
          document.version,
          document.lineCount,
          document.getText(),
          document.getText(asked),
          document.offsetAt(asked.start),
          document.positionAt(offset),
          document.getLineRange(asked.end.line),
          document.getEOLCharacters(asked.end.line),
        ];
        // Made anew, since an edit past its last line leaves a plain document with wrong lines.
        const edited = TextDocument.update(plain, [change], version).getText();
        plain = TextDocument.create('', '', version, edited);
        expect(answersOf(inBlocks.update([change], version))).toEqual(answersOf(plain));
      });
    }),
    { seed: 1, numRuns: 300 },
  );
});
