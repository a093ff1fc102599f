import type { Plain } from '../../analyses/values';
import { formatCount } from '../../base/format';
import { formatCell } from '../fields';
import { Markup, markup, type Content } from './markup';

const MOST_ROWS = 200;
/** In characters. */
const LONGEST_UNBROKEN = 280;
const SHORTEST_LEAD = 70;

export function section(title: string, ...content: Content[]): Markup {
  return markup`<section><h2>${title}</h2>${content}</section>`;
}

export function folded(id: string, title: string, ...content: Content[]): Markup {
  return markup`<details id="${id}"><summary>${title}</summary>${content}</details>`;
}

export function note(text: string): Markup {
  return markup`<p class="note">${message(text)}</p>`;
}

export function bullets(items: readonly Content[]): Content {
  return items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
}

/** One of our messages, in which backticks mark code. */
export function message(text: string): Content {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 === 1 ? markup`<code>${part}</code>` : part));
}

/** Our own Markdown, such as a rule's remedy. Links become their text. */
export function prose(markdown: string): Content {
  return message(markdown.replace(/\[([^\]]*)\]\([^)]*\)|\*\*/g, '$1'));
}

export interface Tile {
  readonly label: string;
  readonly figure: string;
}

export function tiles(figures: readonly Tile[]): Content {
  const entries = figures.map(({ label, figure }) => [label, figure] as const);
  return figures.length > 0 && definitions(entries, 'tiles');
}

export function definitions(
  entries: readonly (readonly [string, Content])[],
  style = 'facts',
): Markup {
  return markup`<dl class="${style}">${entries.map(([term, value]) => markup`<div><dt>${term}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** Text that is already formatted, but lines up as a number does. */
export function numeric(text: string): Markup {
  return markup`${text}`;
}

function cellOf(cell: Plain | Markup, alignment: string, format: (cell: Plain) => string): Markup {
  const isFigure = cell instanceof Markup || typeof cell === 'number';
  return markup`<td class="${alignment}${isFigure ? ' short' : ''}">${cell instanceof Markup ? cell : format(cell)}</td>`;
}

/** A wide table scrolls by itself, and can take the focus so that a keyboard can scroll it. */
export function scrolling(label: string, content: Markup): Markup {
  return markup`<div class="scrolls" tabindex="0" role="group" aria-label="${label}">${content}</div>`;
}

export function table(
  label: string,
  header: readonly string[],
  rows: readonly (readonly (Plain | Markup)[])[],
  format: (cell: Plain, column: number) => string = formatCell,
): Markup {
  const shown = rows.slice(0, MOST_ROWS);
  const alignment = header.map((_, column) =>
    shown.some((row) => typeof row[column] === 'number' || row[column] instanceof Markup)
      ? 'number'
      : 'text',
  );
  const head = header.map(
    (title, column) => markup`<th scope="col" class="${alignment[column]}">${title}</th>`,
  );
  const body = shown.map(
    (row) =>
      markup`<tr>${row.map((cell, column) => cellOf(cell, alignment[column], (plain) => format(plain, column)))}</tr>`,
  );
  return markup`${scrolling(label, markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`)}${
    rows.length > shown.length &&
    note(`The first ${MOST_ROWS} of ${formatCount(rows.length)} rows.`)
  }`;
}

/** A long conclusion opens with its answer, and the reasons follow in smaller type. */
function inParts(conclusion: string): Content {
  const next = conclusion.slice(SHORTEST_LEAD).search(/(?<=\. )[A-Z]/);
  if (conclusion.length <= LONGEST_UNBROKEN || next < 0) return message(conclusion);
  const [lead, rest] = [
    conclusion.slice(0, SHORTEST_LEAD + next),
    conclusion.slice(SHORTEST_LEAD + next),
  ];
  return markup`${message(lead)}<span class="reasons">${message(rest)}</span>`;
}

export type Tone = 'good' | 'doubt' | 'plain';

export function callout(
  tone: Tone,
  heading: string,
  conclusion: string,
  cautions: readonly string[],
): Markup {
  const doubts = cautions.map(
    (caution) => markup`<p class="caution"><strong>Caution.</strong> ${message(caution)}</p>`,
  );
  return markup`<header class="callout ${tone}"><h1>${heading}</h1><p class="conclusion">${inParts(conclusion)}</p>${doubts}</header>`;
}
