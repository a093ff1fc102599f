import { formatFixed } from '../../base/format';
import { formatCell } from '../fields';
import type { Grid, GridAxis, GridCell } from './plots/grid';

const MOST_STEPS = 20;
const FEWEST_TRIALS = 4;
/** A hyphen is a minus sign only where it cannot be a separator. */
const NUMBER = /((?:(?<=[=_(,:\s])-)?\d+(?:\.\d+)?)/;
/** A date says when a run was made, and not how it was set. */
const TIME_STAMP = /(?<![\d.])(?:(?:19|20)\d\d[-_.]\d\d[-_.]\d\d|\d{8})/;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

type Setting = number | string;

export interface Trial {
  readonly name: string;
  readonly sharpe: number;
  readonly parameters: Readonly<Record<string, Setting>>;
}

/** Trials named like the first, with the numbers in their names as parameters: sma_20_120, fast=5 slow=60. */
export function trialsFromNames(ranked: readonly { name: string; sharpe: number }[]): Trial[] {
  const wordsOf = (parts: string[]) => parts.filter((_, index) => index % 2 === 0);
  const words = wordsOf(ranked[0].name.split(NUMBER));
  // A lone number is as likely a serial number as a parameter.
  if (words.length < 3 || TIME_STAMP.test(ranked[0].name)) return [];
  const given = words.slice(0, -1).map((before) => /([A-Za-z]\w*?)[=:_ ]*$/.exec(before)?.[1]);
  const areNamed = given.every(Boolean) && new Set(given).size === given.length;
  const titles = given.map((title, index) =>
    areNamed ? title! : `${ORDINALS[index] ?? `${index + 1}th`} number in the name`,
  );
  return ranked.flatMap(({ name, sharpe }) => {
    const parts = name.split(NUMBER);
    if (wordsOf(parts).join('\n') !== words.join('\n')) return [];
    return [
      {
        name,
        sharpe,
        parameters: Object.fromEntries(
          titles.map((title, index) => [title, Number(parts[2 * index + 1])]),
        ),
      },
    ];
  });
}

interface Steps extends GridAxis {
  stepOf(trial: Trial): number | undefined;
}

/** The values that a parameter takes, in ranges where there are too many to show. */
function stepsOf(title: string, trials: readonly Trial[]): Steps | null {
  const values = [...new Set(trials.map(({ parameters }) => parameters[title]))].filter(
    (value) => value !== undefined,
  );
  const areNumbers = values.every((value) => typeof value === 'number');
  if (values.length < 2 || (!areNumbers && values.length > MOST_STEPS)) return null;
  values.sort((a, b) => (areNumbers ? Number(a) - Number(b) : String(a) < String(b) ? -1 : 1));
  const perStep = Math.ceil(
    values.length / (values.length > MOST_STEPS ? MOST_STEPS / 2 : MOST_STEPS),
  );
  const show = (value: Setting) =>
    typeof value === 'number' ? formatCell(value).replace(/(\.\d*[1-9])0+$/, '$1') : value;
  const steps = new Map(values.map((value, index) => [value, Math.floor(index / perStep)]));
  const labels = values
    .filter((_, index) => index % perStep === 0)
    .map((value) => (perStep > 1 ? `from ${show(value)}` : show(value)));
  return { title, labels, stepOf: ({ parameters }) => steps.get(parameters[title]) };
}

/** The best Sharpe ratio at each setting of the two parameters that vary most. `trials` is best first. */
export function parameterGrid(
  trials: readonly Trial[],
): (Grid & { readonly isBestOfSeveral: boolean }) | null {
  if (trials.length < FEWEST_TRIALS) return null;
  const [columns, second] = Object.keys(trials[0].parameters)
    .flatMap((title) => stepsOf(title, trials) ?? [])
    .sort((a, b) => b.labels.length - a.labels.length);
  if (!columns) return null;
  const rows: Steps = second ?? { title: null, labels: [''], stepOf: () => 0 };
  const cells = new Map<string, GridCell>();
  for (const trial of trials) {
    const [column, row] = [columns.stepOf(trial), rows.stepOf(trial)];
    if (column === undefined || row === undefined || cells.has(`${column} ${row}`)) continue;
    const title = `${trial.name}: ${formatFixed(trial.sharpe)}`;
    cells.set(`${column} ${row}`, {
      column,
      row,
      value: trial.sharpe,
      title,
      isPicked: trial === trials[0],
    });
  }
  return { columns, rows, cells: [...cells.values()], isBestOfSeveral: cells.size < trials.length };
}
