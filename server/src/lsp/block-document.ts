import type { Position, Range, TextDocumentContentChangeEvent } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const BLOCK_LENGTH = 1 << 16;

const blockOf = (text: string) => TextDocument.create('', '', 0, text);
const movedDown = ({ line, character }: Position, lines: number) => ({
  line: line + lines,
  character,
});

/**
 * A document in blocks of whole lines, so that an edit copies one block and not the whole text.
 * For a table of 10 MB, that copy was a third of the time from a keystroke to its diagnostics.
 */
export class BlockDocument implements TextDocument {
  /** All but the last end with a line feed. */
  private blocks: readonly TextDocument[];

  constructor(
    readonly uri: string,
    readonly languageId: string,
    public version: number,
    text: string,
    private readonly blockLength = BLOCK_LENGTH,
  ) {
    this.blocks = this.split(text);
  }

  /** The text of each block. An edit leaves most of them as they were. */
  get parts(): string[] {
    return this.blocks.map((block) => block.getText());
  }

  get lineCount(): number {
    const { block, firstLine } = this.blockAt(Infinity);
    return firstLine + block.lineCount;
  }

  update(changes: readonly TextDocumentContentChangeEvent[], version: number): this {
    for (const change of changes) {
      if ('range' in change) {
        const { first, count, joined, range } = this.spanOf(change.range);
        const edited = TextDocument.update(joined, [{ range, text: change.text }], 0).getText();
        this.blocks = this.blocks.toSpliced(first, count, ...this.split(edited));
      } else this.blocks = this.split(change.text);
    }
    this.version = version;
    return this;
  }

  getText(range?: Range): string {
    if (!range) return this.parts.join('');
    const span = this.spanOf(range);
    return span.joined.getText(span.range);
  }

  offsetAt(position: Position): number {
    const { block, firstLine, offset } = this.blockAt(position.line);
    return offset + block.offsetAt(movedDown(position, -firstLine));
  }

  positionAt(offset: number): Position {
    const { block, firstLine, offset: start } = this.blockAt(Infinity, offset);
    return movedDown(block.positionAt(offset - start), firstLine);
  }

  getLineRange(line: number): Range {
    const { block, firstLine } = this.blockAt(line);
    const { start, end } = block.getLineRange(line - firstLine);
    return { start: movedDown(start, firstLine), end: movedDown(end, firstLine) };
  }

  getEOLCharacters(line: number): string {
    const { block, firstLine } = this.blockAt(line);
    return block.getEOLCharacters(line - firstLine);
  }

  private split(text: string): TextDocument[] {
    const blocks: TextDocument[] = [];
    let start = 0;
    do {
      const end = text.indexOf('\n', start + this.blockLength) + 1 || text.length;
      blocks.push(blockOf(text.slice(start, end)));
      start = end;
    } while (start < text.length);
    return blocks;
  }

  /** The first block that holds the line or the character, or else the last, and where it starts. */
  private blockAt(line: number, character = Infinity) {
    let [index, firstLine, offset] = [0, 0, 0];
    for (; index < this.blocks.length - 1; index++) {
      const [lines, length] = [
        this.blocks[index].lineCount - 1,
        this.blocks[index].getText().length,
      ];
      if (line < firstLine + lines || character < offset + length) break;
      firstLine += lines;
      offset += length;
    }
    return { block: this.blocks[index], index, firstLine, offset };
  }

  /** The blocks that a range touches, as one document, and the range within that. */
  private spanOf({ start, end }: Range) {
    const { index: first, firstLine, block } = this.blockAt(Math.min(start.line, end.line));
    const count = this.blockAt(Math.max(start.line, end.line)).index - first + 1;
    const joined = count === 1 ? block : blockOf(this.parts.slice(first, first + count).join(''));
    const range = { start: movedDown(start, -firstLine), end: movedDown(end, -firstLine) };
    return { first, count, joined, range };
  }
}
