/** Control characters, line separators, marks that reverse the direction of text, and what XML forbids. */
const UNPRINTABLE = /[^ -~\xa0-\ufffd]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Users' text on one line, unable to move a terminal's cursor. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? ' ' : '\ufffd'));
}

/** A line of a log. CI runners take `::` at its start, or `##name[` anywhere, for a command. */
export function logLine(text: string): string {
  return printable(text)
    .replace(/^(\s*:)(?=:)/, '$1 ')
    .replace(/#(?=#\w*\[)/g, '# ');
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** For HTML and XML, in text and in quoted attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export function clip(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}
