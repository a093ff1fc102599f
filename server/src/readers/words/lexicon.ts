import { groupBy, remembered } from '../../base/collections';
import { tokenise } from './tokenise';

/**
 * For each tag, the phrases that carry it, between commas. Latin ones are written as the
 * tokeniser gives them, and a word that ends in `*` is a stem.
 * Within a topic the longest phrase wins, so "take profit" can keep "profit" from meaning a result.
 * Topics do not hide each other's phrases.
 */
export type Topic<Tag extends string> = Readonly<Record<Tag, string>>;

interface Meaning<Tag> {
  readonly tag: Tag;
  readonly topic: number;
}

interface Phrase<Tag> extends Meaning<Tag> {
  readonly words: readonly string[];
}

const BEYOND_ASCII = '\x80';
const SHORTEST_PART = 3;
const LONGEST_COMPOUND = 24;

/**
 * Topics merged into one text, in which a word's phrases are found when it is first met. To index
 * them all would take longer than to read a small file.
 */
export class Lexicon<Tag extends string> {
  /** For each meaning: a bar, its index, and then its phrases, each between commas. */
  private text = '';
  private readonly meanings: Meaning<Tag>[] = [];
  /** By their first letter. */
  private readonly stems: ReadonlyMap<string, readonly string[]>;
  private known = new Set<string>();
  /** Phrases in other scripts are slow to split, and most files have no word that needs them. */
  private areAllSplit = false;
  /** By their first word, the longest first. */
  private readonly phrases = new Map<string, Phrase<Tag>[]>();

  constructor(topics: readonly Partial<Topic<Tag>>[]) {
    const lists = topics.flatMap((entries, topic) =>
      (Object.keys(entries) as Tag[]).map(
        (tag) => `|${this.meanings.push({ tag, topic }) - 1},${entries[tag]},`,
      ),
    );
    this.setText(lists.join('').replace(/,\s+/g, ','));
    const beforeStars = this.text.split('*').slice(0, -1);
    const stems = beforeStars.map((part) => part.slice(part.lastIndexOf(',') + 1));
    this.stems = groupBy(new Set(stems), (stem) => stem[0]);
  }

  private setText(text: string): void {
    this.text = text;
    this.known = new Set(text.replaceAll(' ', ',').split(','));
    this.phrases.clear();
  }

  private phrasesFrom(word: string): Phrase<Tag>[] {
    if (!this.known.has(word)) return [];
    return remembered(this.phrases, word, () => {
      const { text } = this;
      const found: Phrase<Tag>[] = [];
      for (let at = 0; (at = text.indexOf(`,${word}`, at) + 1) > 0;) {
        if (!', '.includes(text[at + word.length])) continue;
        const meaning = this.meanings[parseInt(text.slice(text.lastIndexOf('|', at) + 1))];
        found.push({ ...meaning, words: text.slice(at, text.indexOf(',', at)).split(' ') });
      }
      return found.sort((a, b) => b.words.length - a.words.length);
    });
  }

  /** "dailyreturn" as "daily" and "return". Any other word stays whole. */
  split(word: string): string[] {
    if (word >= BEYOND_ASCII && !this.areAllSplit) {
      const asWords = (phrase: string) =>
        phrase < BEYOND_ASCII || phrase.endsWith('*') ? phrase : tokenise(phrase).join(' ');
      this.setText(this.text.split(',').map(asWords).join());
      this.areAllSplit = true;
    }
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
        for (const phrase of this.phrasesFrom(key)) {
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
