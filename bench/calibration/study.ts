/** One section of docs/methods/accuracy.md. Each file in studies/ exports one as `study`. */
export interface Study {
  /** The name of its file, which `npm run calibrate -- ID` picks it by. */
  readonly id: string;
  /** The section's heading. */
  readonly title: string;
  /** A file that it needs and that is absent. Its section then stays as it is. */
  readonly lacks?: string;
  /** Seeded. Gives the section's Markdown, with any headings of its own from the third level. */
  run(): string | Promise<string>;
}

/** A Markdown table with its first `labels` columns to the left and the figures to the right. */
export function markdownTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  labels = 1,
): string {
  const rule = header.map((_, column) => (column < labels ? '---' : '--:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** "4.9%". */
export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function formatRate(hits: number, draws: number): string {
  return formatShare(hits / draws);
}
