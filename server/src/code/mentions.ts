import { pathsFrom, type Directory } from './directory';
import { normalise, UNKNOWN } from './library';
import type { Span } from './tree';
import { union, type Candidate, type Value } from './values';

/** A place in code that names result files. */
export interface Mention {
  readonly span: Span;
  /** What it may be, with forward slashes, and `*` for each unknown part. */
  readonly paths: readonly string[];
  /** The calls that write it. */
  readonly writes: readonly Span[];
}

interface Draft {
  readonly span: Span;
  readonly paths: Set<string>;
  readonly writes: Map<string, Span>;
  /** The working directories in which it is spelt out, and in which it is read or written. */
  readonly spelledIn: Set<string>;
  readonly accessedIn: Set<string>;
  isPartOfAnother: boolean;
}

const LONGEST_PATH = 1024;
/** A sentence, an address or several lines. */
const NO_PATH = /\n|:\/\/|: /;

const keyOf = ({ cell, start, end }: Span) => `${cell} ${start} ${end}`;

/** `*.csv` could be any file at all. */
const saysSomething = (path: string) => /[\p{L}\d]/u.test(path.replace(/\.\w+(\.gz)?$/i, ''));

function pathsOf({ paths, spelledIn, accessedIn }: Draft): string[] {
  const folders = [...(accessedIn.size > 0 ? accessedIn : spelledIn)];
  const whole = folders.flatMap((folder) => [...paths].flatMap((path) => pathsFrom(folder, path)));
  return [...new Set(whole)].filter(saysSomething);
}

/** Collects the paths of result files as expressions build them. */
export class Mentions {
  private readonly drafts = new Map<string, Draft>();

  constructor(
    private readonly isResultName: (path: string) => boolean,
    private readonly directory: Directory,
  ) {}

  /** The value of the expression at `span`, which makes each text out of its `parts`. */
  built(span: Span, results: readonly { text: string; parts: readonly Candidate[] }[]): Value {
    return union(
      results.map(({ text: written, parts }): Value => {
        if (written.length > LONGEST_PATH) return [];
        const text = written.replaceAll('\\', '/').replace(/\*+/g, UNKNOWN);
        const isMessage = parts.some((part) => part.origin && text.includes(` ${part.text}`));
        if (!this.isResultName(text) || NO_PATH.test(text) || isMessage) return [{ text }];
        const path = normalise(text);
        const same = parts.find((part) => part.origin && normalise(part.text) === path);
        if (same && !this.contains(span, same.origin!)) return [same];
        for (const { origin } of parts) if (origin) this.draftAt(origin).isPartOfAnother = true;
        this.draftAt(span).paths.add(path);
        this.noteDirectory(this.draftAt(span).spelledIn);
        return [{ text, origin: span }];
      }),
    );
  }

  /** A path that another module spells out is mentioned where it is used. */
  used(span: Span, value: Value): Value {
    const isForeign = ({ text, origin }: Candidate) => !origin && this.isResultName(text);
    if (!value.some(isForeign)) return value;
    return this.built(
      span,
      value.map((part) => ({ text: part.text, parts: [part] })),
    );
  }

  accessed(value: Value, access: 'read' | 'write', call: Span): void {
    for (const { origin } of value) {
      if (!origin) continue;
      const draft = this.draftAt(origin);
      this.noteDirectory(draft.accessedIn);
      if (access === 'write') draft.writes.set(keyOf(call), call);
    }
  }

  /** In order of place. A bare name that only goes into a longer path is left out. */
  all(): Mention[] {
    return [...this.drafts.values()]
      .filter(({ isPartOfAnother, accessedIn }) => accessedIn.size > 0 || !isPartOfAnother)
      .map((draft) => ({
        span: draft.span,
        paths: pathsOf(draft),
        writes: [...draft.writes.values()],
      }))
      .filter(({ paths }) => paths.length > 0)
      .sort((a, b) => a.span.cell - b.span.cell || a.span.start - b.span.start);
  }

  private noteDirectory(folders: Set<string>): void {
    for (const { text } of this.directory.now) folders.add(text);
  }

  private contains(outer: Span, inner: Span): boolean {
    const isWithin = outer.start <= inner.start && inner.end <= outer.end;
    return outer.cell === inner.cell && isWithin && keyOf(outer) !== keyOf(inner);
  }

  private draftAt(span: Span): Draft {
    const draft = this.drafts.get(keyOf(span)) ?? {
      span,
      paths: new Set(),
      writes: new Map(),
      spelledIn: new Set(),
      accessedIn: new Set(),
      isPartOfAnother: false,
    };
    this.drafts.set(keyOf(span), draft);
    return draft;
  }
}
