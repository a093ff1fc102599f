import { readSeries } from '../infer/periods';
import type { Format } from './format';

/** qlib's `report_normal`, whose `return` is before costs. */
export const qlib: Format = {
  table(survey) {
    const { table } = survey;
    const [gross, cost, benchmark, turnover] = ['return', 'cost', 'bench', 'turnover'].map((name) =>
      table.columns.find((column) => column.name === name),
    );
    if (!gross || !cost || !benchmark || !turnover) return null;
    const numbers = gross.numbers.map((value, row) => value - (cost.numbers[row] || 0));
    const net = survey.with({
      columns: table.columns.with(gross.index, { ...gross, numbers }),
      notes: [...table.notes, 'qlib gives return before costs, so cost was subtracted from it.'],
    });
    return readSeries(net, 'qlib report', gross.name);
  },
};
