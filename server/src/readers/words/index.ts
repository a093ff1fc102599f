import { memoised } from '../../base/collections';
import { ARRANGEMENT } from './arrangement';
import { COMPANIONS } from './companions';
import { FIGURES } from './figures';
import { Lexicon } from './lexicon';
import { PARTICULARS } from './particulars';
import { RESULTS } from './results';
import { SEARCH, SPANS, STATES } from './search';
import { isNumeral } from './spellings';
import { SUBJECTS } from './subjects';
import { TIME } from './time';
import { tokenise } from './tokenise';
import { TRADES } from './trades';

export const TOPICS = [
  TIME,
  RESULTS,
  COMPANIONS,
  SUBJECTS,
  FIGURES,
  SEARCH,
  STATES,
  SPANS,
  TRADES,
  ARRANGEMENT,
  PARTICULARS,
] as const;

type TagsOf<T> = T extends unknown ? keyof T : never;

export type Tag = TagsOf<(typeof TOPICS)[number]>;

/** Enough for the widest table, whose names are asked for several times. */
const MOST_REMEMBERED = 2 ** 17;

let lexicon: Lexicon<Tag> | undefined;

/** A plain loop, since a wide table asks this of every name many times. */
function overlap(some: readonly Tag[], others: readonly Tag[]): boolean {
  for (let at = 0; at < some.length; at++) if (others.includes(some[at])) return true;
  return false;
}

/** What the words of a column's name, a row's label, a key or a file's name say. */
export class Name {
  readonly words: readonly string[];
  /** For each word. */
  readonly tags: readonly (readonly Tag[])[];
  private readonly all: readonly Tag[];

  constructor(readonly text: string) {
    const table = (lexicon ??= new Lexicon<Tag>(TOPICS));
    this.words = tokenise(text).flatMap((word) => table.split(word));
    this.tags = table.tag(this.words);
    this.all = this.tags.flat();
  }

  /** Whether some word has one of the tags. */
  has(...tags: readonly Tag[]): boolean {
    return overlap(tags, this.all);
  }

  /** The words that have none of the tags. */
  without(...tags: readonly Tag[]): string[] {
    return this.words.filter((_, i) => !overlap(this.tags[i], tags));
  }

  /** Whether every word has one of the tags. */
  isOnly(...tags: readonly Tag[]): boolean {
    return this.tags.every((own) => overlap(own, tags));
  }

  /** Whether every word has one of the tags, or is a number. */
  isOnlyNumbersAnd(...tags: readonly Tag[]): boolean {
    return this.without(...tags).every(isNumeral);
  }

  /** Whether the name has `tag`, and says nothing else but what `besides` allows. */
  is(tag: Tag, ...besides: readonly Tag[]): boolean {
    return this.all.includes(tag) && this.isOnly(tag, ...besides);
  }

  startsWith(...tags: readonly Tag[]): boolean {
    return overlap(this.tags[0] ?? [], tags);
  }

  endsWith(...tags: readonly Tag[]): boolean {
    return overlap(this.tags.at(-1) ?? [], tags);
  }
}

/** The files of one folder share their names, so these are remembered. */
export const nameOf = memoised(MOST_REMEMBERED, (text) => new Name(text));
