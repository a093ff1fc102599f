import { counted } from '../../../base/format';
import { FILE_START, type Problem, type Range, type ReadOptions } from '../../backtest';
import { tableFromRows, type Cell } from '../grid';
import type { Table } from '../table';
import { withoutSidePanels } from './side-panels';

/** A grid of cells from a workbook or a web page. Rows may be short or have holes. */
export interface Sheet {
  readonly name: string;
  readonly rows: Cell[][];
  /** How many formulas were saved without their results. */
  readonly uncalculated?: number;
  rangeOf(row: number, column: number): Range;
}

export interface Workbook {
  readonly format: string;
  readonly title: string;
  readonly sheets: readonly Sheet[];
}

export function tableOfSheet(sheet: Sheet, format: string, options: ReadOptions): Table {
  const alone = withoutSidePanels(sheet.rows);
  const table = tableFromRows(format, alone ?? sheet.rows, options, { cell: sheet.rangeOf });
  const notes = alone ? ['Left out: the labelled cells that stand apart, beside the table.'] : [];
  const message = uncalculatedIn(sheet);
  const problems: Problem[] = message ? [{ code: 'bad-cell', message, range: FILE_START }] : [];
  return { ...table, notes, problems };
}

/** Libraries write formulas without working them out. */
export function uncalculatedIn({ name, uncalculated }: Sheet): string | null {
  if (!uncalculated) return null;
  return `Left out of "${name}": ${counted(uncalculated, 'formula')} with no saved result. Open the workbook in a spreadsheet and save it.`;
}

export function textOfCell(cell: Cell): string {
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '').trim();
}

export interface LabelledValue {
  readonly text: string;
  readonly range: Range;
}

/** What stands to the right of the first cell that matches, as in "Sharpe Ratio: | 1.2". */
export function valueBeside(
  sheets: readonly Sheet[],
  label: Pick<RegExp, 'test'>,
): LabelledValue | null {
  for (const sheet of sheets) {
    for (const [row, cells] of sheet.rows.entries()) {
      const at = cells.findIndex((cell) => typeof cell === 'string' && label.test(cell.trim()));
      if (at < 0) continue;
      // A merged label is repeated across its cells.
      const column = cells.findIndex((cell, i) => i > at && cell !== cells[at] && textOfCell(cell));
      if (column >= 0)
        return { text: textOfCell(cells[column]), range: sheet.rangeOf(row, column) };
    }
  }
  return null;
}
