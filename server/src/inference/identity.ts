// The one rule for when two trials are the same, in a file and across files.
import { checkpoint } from '../base/cancellation';
import { remembered } from '../base/collections';
import { sumRamped } from '../numeric/passes';
import { momentsOf } from './errors/moments';

/** In standard deviations. Levels rounded to cents move a return by less than this. */
const ROUNDING = 1e-3;
/** The same, on average over the rows. Rounding cancels out, and a fee however small does not. */
const DRIFT = 1e-5;

/** With this many digits, the Sharpe ratios of two different runs do not agree by chance. */
const TELLING_DIGITS = 8;

/** Among few rows, fewer do: the most chance that one meets another, if they are spread over 1. */
const RARE_BY_CHANCE = 0.005;

/** A figure is taken to have this many decimals or more, since a coarser one would match by chance. */
const FEWEST_DECIMALS = 2;

/** Profits in money grow with the capital. Returns do not, so there twice the size is leverage. */
export type Units = 'returns' | 'money';

const signatures = new WeakMap<Float64Array, number>();

/** A mean in standard deviations that weights later rows more, so that order matters too. */
function signatureOf(values: Float64Array): number {
  let signature = signatures.get(values);
  if (signature !== undefined) return signature;
  const { count, sd } = momentsOf(values);
  signature = sumRamped(values) / (count * (sd || 1));
  if (!Number.isFinite(signature)) signature = 0;
  signatures.set(values, signature);
  return signature;
}

/** Whether two series on the same rows have the same gaps and returns, whatever the capital. */
export function isSameTrial(a: Float64Array, b: Float64Array, units: Units = 'returns'): boolean {
  if (a.length !== b.length || Math.abs(signatureOf(a) - signatureOf(b)) > DRIFT) return false;
  const [sdOfA, sdOfB] = [momentsOf(a).sd, momentsOf(b).sd];
  const scale = units === 'money' && sdOfA > 0 && sdOfB > 0 ? sdOfA / sdOfB : 1;
  const tolerance = ROUNDING * Math.min(sdOfA, scale * sdOfB);
  return a.every((value, row) =>
    Number.isNaN(value) ? Number.isNaN(b[row]) : Math.abs(value - scale * b[row]) <= tolerance,
  );
}

/** The same, on only the rows where both have a value: one may be the other, cut short. */
export function agreeWhereShared(a: Float64Array, b: Float64Array, units?: Units): boolean {
  const masked = (values: Float64Array, other: Float64Array) =>
    values.map((value, row) => (Number.isNaN(other[row]) ? NaN : value));
  return isSameTrial(masked(a, b), masked(b, a), units);
}

/** For each series, the index of the first that is the same trial: its own, unless it is a repeat. */
export function originalsOf(columns: readonly Float64Array[], units?: Units): number[] {
  const bySignature = new Map<number, number[]>();
  return columns.map((values, index) => {
    checkpoint();
    const cell = Math.floor(signatureOf(values) / DRIFT);
    for (const near of [cell, cell - 1, cell + 1]) {
      const original = bySignature.get(near)?.find((j) => isSameTrial(columns[j], values, units));
      if (original !== undefined) return original;
    }
    if (!bySignature.get(cell)?.push(index)) bySignature.set(cell, [index]);
    return index;
  });
}

/** How far a stated Sharpe ratio may be from the true one. A figure of 1.5 is taken as 1.50. */
export function roundingOf(figure: number): number {
  const decimals = String(Number(figure.toPrecision(12))).split('.')[1]?.length ?? 0;
  return 0.5 / 10 ** Math.max(FEWEST_DECIMALS, decimals);
}

/** A row of a table of trials, or the summary of one run. */
export interface StatedTrial {
  readonly name: string;
  readonly sharpe: number;
  readonly parameters: Readonly<Record<string, number | string>>;
}

const isTelling = ({ sharpe }: StatedTrial) =>
  Number(sharpe.toPrecision(12)) !== Number(sharpe.toPrecision(TELLING_DIGITS - 1));

function agreeAsStated(a: StatedTrial, b: StatedTrial): boolean {
  const rounding = Math.max(roundingOf(a.sharpe), roundingOf(b.sharpe));
  return (
    Math.abs(a.sharpe - b.sharpe) <= rounding &&
    Object.entries(a.parameters).every(([key, value]) => (b.parameters[key] ?? value) === value)
  );
}

/**
 * As `originalsOf`, for the trials of several tables in turn. One table may round what another
 * gives in full, and a coarse figure tells little, so the name or the parameters must agree too.
 */
export function originalsByFigure(tables: readonly (readonly StatedTrial[])[]): number[] {
  const trials = tables.flat();
  const isAnyRounded = !trials.every(isTelling);
  const byFigure = new Map<string, number>();
  const bySetting = new Map<string, number[]>();
  const figureOf = ({ sharpe }: StatedTrial) => sharpe.toPrecision(12);
  const cellOf = ({ sharpe }: StatedTrial) => Math.round(sharpe * 10 ** FEWEST_DECIMALS);
  const settingsOf = ({ name, parameters }: StatedTrial) => {
    const entries = Object.entries(parameters).sort();
    return entries.length > 0 ? [name, JSON.stringify(entries)] : [name];
  };
  const namesakeOf = (trial: StatedTrial) =>
    settingsOf(trial)
      .flatMap((setting) => [0, -1, 1].map((step) => `${cellOf(trial) + step} ${setting}`))
      .flatMap((key) => bySetting.get(key) ?? [])
      .find((index) => agreeAsStated(trials[index], trial));

  const originals: number[] = [];
  for (const table of tables) {
    checkpoint();
    const start = originals.length;
    for (const trial of table) {
      const repeated =
        byFigure.get(figureOf(trial)) ??
        (isAnyRounded && start > 0 ? namesakeOf(trial) : undefined);
      const original = repeated === undefined ? originals.length : originals[repeated];
      if (isTelling(trial)) byFigure.set(figureOf(trial), original);
      originals.push(original);
    }
    // Only now, since rows of one table that are alike in all this differ in some other result.
    for (const [row, trial] of isAnyRounded ? table.entries() : []) {
      const isRare = 2 * roundingOf(trial.sharpe) * trials.length <= RARE_BY_CHANCE;
      if (isRare) byFigure.set(figureOf(trial), originals[start + row]);
      for (const setting of settingsOf(trial))
        remembered(bySetting, `${cellOf(trial)} ${setting}`, () => []).push(start + row);
    }
  }
  return originals;
}

/**
 * For trials known only by their figures: those of `rows` that no earlier row equals in every
 * column. It uses an open hash table, since a Set of a million strings would take seconds.
 */
export function distinctByFigures(rows: Int32Array, figures: readonly Float64Array[]): Int32Array {
  const number = new Float64Array(1);
  const halves = new Int32Array(number.buffer);
  const mask = 2 ** Math.ceil(Math.log2(2 * rows.length + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const firsts = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (i % 65_536 === 0) checkpoint();
    const row = rows[i];
    let hash = 0;
    for (const column of figures) {
      number[0] = column[row] || 0;
      hash = mixBits(mixBits(hash ^ halves[0]) ^ halves[1]);
    }
    let slot = hash & mask;
    while (slots[slot] >= 0 && !haveSameFigures(figures, slots[slot], row))
      slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = firsts[count++] = row;
  }
  return firsts.subarray(0, count);
}

function haveSameFigures(figures: readonly Float64Array[], a: number, b: number): boolean {
  for (const column of figures)
    if (column[a] !== column[b] && !Object.is(column[a], column[b])) return false;
  return true;
}

/** One step of a 32-bit hash. */
function mixBits(bits: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}
