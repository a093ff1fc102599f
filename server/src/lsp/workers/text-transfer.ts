// Piping a whole table to a worker takes longer than analysing an edit to it. So both sides keep the
// last large text that passed between them, and only the parts that differ from it are sent.

const LARGE_FROM = 1 << 16;

export interface TextPatch {
  readonly file: string;
  /** How many bytes of the kept text come before and after `bytes`. */
  readonly head: number;
  readonly tail: number;
  readonly bytes: Uint8Array;
  /** The result becomes the kept text. */
  readonly isLarge: boolean;
}

type Parts = readonly string[];

const byteLengthOf = (parts: Parts) =>
  parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0);

/** Joining the parts first would copy a large text once more. */
function encode(parts: Parts): Buffer {
  const bytes = Buffer.allocUnsafe(byteLengthOf(parts));
  let length = 0;
  for (const part of parts) length += bytes.write(part, length);
  return bytes;
}

/** The run of `parts` outside which they are the same as `before`. */
function changedSpan(before: Parts, parts: Parts): [start: number, end: number] {
  const most = Math.min(before.length, parts.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === parts[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === parts.at(-1 - tail)) tail++;
  return [head, parts.length - tail];
}

/** The text that one side keeps. Both sides drop it at the same task, once its document is closed. */
class Keeper<Text> {
  protected kept: { readonly file: string; readonly text: Text } | null = null;

  keepOnly(open: ReadonlyMap<string, unknown>): void {
    if (this.kept && !open.has(this.kept.file)) this.kept = null;
  }
}

export class TextSender extends Keeper<Parts> {
  /** No character may lie across two parts. */
  patchFor(file: string, parts: Parts): TextPatch {
    const [start, end] = changedSpan(this.kept?.file === file ? this.kept.text : [], parts);
    const [head, tail] = [parts.slice(0, start), parts.slice(end)].map(byteLengthOf);
    const bytes = encode(parts.slice(start, end));
    const isLarge = head + bytes.length + tail >= LARGE_FROM;
    if (isLarge) this.kept = { file, text: parts };
    return { file, head, tail, bytes, isLarge };
  }
}

export class TextReceiver extends Keeper<Uint8Array> {
  apply({ file, head, tail, bytes, isLarge }: TextPatch): Uint8Array {
    const before = head + tail > 0 ? this.kept?.text : undefined;
    const text = before
      ? Buffer.concat([before.subarray(0, head), bytes, before.subarray(before.length - tail)])
      : bytes;
    if (isLarge) this.kept = { file, text };
    return text;
  }
}
