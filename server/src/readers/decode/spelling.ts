import { type DecimalMark, isBlank, readNumber } from './numbers';

/** How one column writes its numbers. */
export interface Spelling {
  /** Null for a column of text, which is not worth parsing. */
  readonly decimal: DecimalMark | null;
  /** A cell that the other decimal mark would read differently, when nothing settles it. */
  readonly doubtfulNumber?: string;
}

// The commonest cells need not be read both ways, and a study has thousands of samples.
const WHOLE = /^-?\d{1,30}$/;
/** But for such as "1.234", whose point may part thousands. */
const POINTED = /^-?(?![1-9]\d{0,2}\.\d{3}$)\d{1,30}\.\d{1,30}$/;
const DATED = /^\d+-\d/;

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
    const isWhole = WHOLE.test(text);
    if (isWhole || POINTED.test(text)) {
      this.numbers++;
      if (!isWhole) this.points++;
    } else if (DATED.test(text)) this.texts++;
    else if (!isBlank(text)) this.addByReading(text);
  }

  private addByReading(text: string): void {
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
