import { remembered } from '../../base/collections';
import { tokenise } from './tokenise';

/**
 * For each tag, the phrases that carry it, between commas. Latin ones are written as the
 * tokeniser gives them, and a word that ends in `*` is a stem.
 * Within a topic the longest phrase wins, so "take profit" can keep "profit" from meaning a result.
 * Topics do not hide each other's phrases.
 */
export type Topic<Tag extends string> = Readonly<Record<Tag, string>>;

interface Phrase<Tag> {
  readonly words: readonly string[];
  readonly tag: Tag;
  readonly topic: number;
}

const BEYOND_ASCII = '\x80';
const SHORTEST_PART = 3;
const LONGEST_COMPOUND = 24;

/** Topics merged into one table, indexed by each phrase's first word. */
export class Lexicon<Tag extends string> {
  private readonly phrases = new Map<string, Phrase<Tag>[]>();
  /** By their first letter. */
  private readonly stems = new Map<string, string[]>();
  private readonly known = new Set<string>();
  /** Phrases in other scripts are slow to split, and most files have no word that needs them. */
  private readonly deferred: [text: string, tag: Tag, topic: number][] = [];

  constructor(topics: readonly Partial<Topic<Tag>>[]) {
    topics.forEach((entries, topic) => {
      for (const [tag, list] of Object.entries(entries) as [Tag, string][]) {
        for (const text of list.split(/,\s*/)) {
          if (text.endsWith('*')) remembered(this.stems, text[0], () => []).push(text.slice(0, -1));
          if (text < BEYOND_ASCII || text.endsWith('*')) this.add(text.split(' '), tag, topic);
          else this.deferred.push([text, tag, topic]);
        }
      }
    });
  }

  private add(words: readonly string[], tag: Tag, topic: number): void {
    for (const word of words) this.known.add(word);
    const phrase = { words, tag, topic };
    if (!this.phrases.get(words[0])?.push(phrase)) this.phrases.set(words[0], [phrase]);
  }

  /** "dailyreturn" as "daily" and "return". Any other word stays whole. */
  split(word: string): string[] {
    if (word >= BEYOND_ASCII)
      for (const [text, tag, topic] of this.deferred.splice(0))
        this.add(tokenise(text), tag, topic);
    if (this.known.has(word) || word.length > LONGEST_COMPOUND) return [word];
    for (let at = word.length - SHORTEST_PART; at >= SHORTEST_PART; at--) {
      const parts = [word.slice(0, at), word.slice(at)];
      if (parts.every((part) => this.known.has(part))) return parts;
    }
    return [word];
  }

  /** The tags of each word. All the words of a phrase carry its tags. */
  tag(words: readonly string[]): Tag[][] {
    const tags = words.map((): Tag[] => []);
    const taken: { start: number; end: number }[] = [];
    words.forEach((word, start) => {
      const stems = this.stems.get(word[0])?.filter((stem) => word.startsWith(stem)) ?? [];
      for (const key of [word, ...stems.map((stem) => `${stem}*`)]) {
        const longestFirst = this.phrases.get(key)?.sort((a, b) => b.words.length - a.words.length);
        for (const phrase of longestFirst ?? []) {
          const end = start + phrase.words.length;
          const last = taken[phrase.topic];
          if (last && start < last.end && (start !== last.start || end !== last.end)) continue;
          if (!phrase.words.every((part, i) => i === 0 || part === words[start + i])) continue;
          taken[phrase.topic] = { start, end };
          for (let i = start; i < end; i++) tags[i].push(phrase.tag);
        }
      }
    });
    return tags;
  }
}
