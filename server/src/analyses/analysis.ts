import type { ReadOptions } from '../readers/backtest';
import type { OpenedFile } from './opened-file';
import type { Arguments, Parameter } from './parameters';
import type { Study } from './study/study';
import type { Dataset, Result, ResultBase, Summary } from './values';

export type Topic = 'data' | 'single' | 'selection' | 'multiple' | 'comparison' | 'portfolio';

export interface AnalysisContext {
  /**
   * Reads a path or glob, relative to the script, with `options` laid over each file's settings.
   * Gives at least one file, sorted by path, or throws an `InputError`.
   */
  open(pattern: string, options: ReadOptions): Promise<readonly OpenedFile[]>;
  /** A file with its recorded runs, or just the run with this number. */
  openHistory?(file: string, run?: number): Promise<Study>;
}

type Parameters = Readonly<Record<string, Parameter>>;
type Output = Result | Dataset | Summary;

/** A field's plain label. An `amount` is a percentage, or money where the result is `in_money`. */
export type Highlight = string | { readonly label: string; readonly as: 'percent' | 'amount' };

/** One entry of the catalogue. The language, the palette and the reference page derive from it. */
export interface Analysis<P extends Parameters = Parameters, R extends Output = Output> {
  readonly name: string;
  readonly topic: Topic;
  /** One line, in a user's words: "Is the best one luck?". */
  readonly question: string;
  /** Markdown: what it does, when to use it, and its limits. */
  readonly documentation: string;
  /** The author and title of the method's source. */
  readonly source?: string;
  /** Lines of the language that run in `examples/`. */
  readonly example: string;
  readonly parameters: P;
  readonly returns: 'data' | 'result';
  /** A sentence for each field of the result, beyond those that all results have. */
  readonly fields: Readonly<Record<string, string>>;
  /**
   * The few fields that lead the result's page. `lower` stands for the whole interval. By default
   * they are the Sharpe ratio or difference, its bounds and the p-value.
   */
  readonly highlights?: Readonly<Partial<Record<string, Highlight>>>;
  /** The series that the result picked by looking at the data. */
  selects?(result: R): readonly string[];
  /** How many of that series' first observations the pick looked at, if not all. */
  selectsOn?(result: R): number;
  /** Arguments arrive checked against `parameters`. Faults in them are thrown as `InputError`. */
  run(args: Arguments<P>, context: AnalysisContext): R | Promise<R>;
}

type Documented<R> = R extends Result
  ? { readonly fields: Readonly<Record<Exclude<keyof R, keyof ResultBase>, string>> }
  : unknown;

/** Infers the types of the arguments, and makes the compiler insist that each field is documented. */
export function defineAnalysis<const P extends Parameters, R extends Output>(
  analysis: Analysis<P, R> & NoInfer<Documented<R>>,
): Analysis<P, R> {
  return analysis;
}
