import { type DecimalMark, isBlank, readNumber } from './numbers';

/** How one column writes its numbers. */
export interface Spelling {
  /** Null for a column of text, which is not worth parsing. */
  readonly decimal: DecimalMark | null;
  /** A cell that the other decimal mark would read differently, when nothing settles it. */
  readonly doubtfulNumber?: string;
}

/** What a sample of a column's cells shows. */
export class SpellingEvidence {
  cells = 0;
  texts = 0;
  numbers = 0;
  points = 0;
  commas = 0;
  eitherWay: string | undefined;

  add(text: string): void {
    this.cells++;
    if (isBlank(text)) return;
    const withPoint = readNumber(text, '.').value;
    const withComma = readNumber(text, ',').value;
    if (Number.isNaN(withPoint) && Number.isNaN(withComma)) {
      this.texts++;
      return;
    }
    this.numbers++;
    if (Number.isNaN(withComma)) this.points++;
    else if (Number.isNaN(withPoint)) this.commas++;
    else if (withPoint !== withComma) this.eitherWay ??= text;
  }

  /** For a cell such as "12" or "0.01", known without making a string of it. */
  addNumber(showsPoint: boolean): void {
    this.cells++;
    this.numbers++;
    if (showsPoint) this.points++;
  }

  /** Likewise for a cell such as "2024-01-31". */
  addText(): void {
    this.cells++;
    this.texts++;
  }
}

function markShownBy(points: number, commas: number): DecimalMark | undefined {
  if (points + commas === 0) return undefined;
  return commas > points ? ',' : '.';
}

/** A column's own cells decide its decimal mark, then the other columns', then the delimiter. */
export function chooseSpellings(
  columns: readonly SpellingEvidence[],
  delimiter: string | null,
  setting: DecimalMark | undefined,
): Spelling[] {
  const ofTable = markShownBy(
    columns.reduce((sum, { points }) => sum + points, 0),
    columns.reduce((sum, { commas }) => sum + commas, 0),
  );
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  const customary = delimiter === ';' ? ',' : '.';
  return columns.map(({ cells, texts, numbers, points, commas, eitherWay }) => {
    if (numbers === 0 && texts > 0.8 * cells) return { decimal: null };
    const shown = setting ?? markShownBy(points, commas) ?? ofTable;
    if (shown) return { decimal: shown };
    const doubtful = eitherWay?.includes(',') || (eitherWay !== undefined && customary === ',');
    return doubtful ? { decimal: customary, doubtfulNumber: eitherWay } : { decimal: customary };
  });
}
