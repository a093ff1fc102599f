/** Zero-based, with characters in UTF-16 code units, as in the Language Server Protocol. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** Where findings go in a file that has no text to mark, such as Parquet. */
export const FILE_START: Range = {
  start: { line: 0, character: 0 },
  end: { line: 0, character: 0 },
};

export const KINDS = ['returns', 'percent', 'log', 'equity', 'pnl'] as const;

/** What the file's numbers are. Readers turn all but `pnl` into simple returns. */
export type Kind = (typeof KINDS)[number];

export interface Series {
  readonly name: string;
  /** One for each row of the data. NaN marks a gap and nothing else. Never written to. */
  readonly values: Float64Array;
}

export interface LocatedSeries extends Series {
  /** Where the file names the series. */
  readonly range: Range;
}

export type OtherRole = 'benchmark' | 'risk-free' | 'constant' | 'duplicate' | 'auxiliary';

/** A column that is not a trial. */
export interface OtherColumn {
  readonly name: string;
  readonly range: Range;
  readonly role: OtherRole;
  /** Completes "left out because …", for example "it repeats sma_10_50". */
  readonly reason: string;
  /** Returns, or for `auxiliary` the numbers as stored. Null for text. */
  readonly values: Float64Array | null;
}

export interface TrialRow {
  readonly name: string;
  /** As the file states it: see `TrialTable.annual`. */
  readonly sharpe: number;
  readonly range: Range;
  readonly parameters: Readonly<Record<string, number | string>>;
}

/** A file with one row for each trial and no returns. */
export interface TrialTable {
  /** Null when no column is known to hold a Sharpe ratio; `rows` is then empty. */
  readonly sharpeColumn: string | null;
  /** Columns that might hold it, for the message that asks. */
  readonly candidates: readonly string[];
  /** Distinct trials with a finite figure, in the order in which they were run. */
  readonly rows: readonly TrialRow[];
  /** Trials that were stopped early and have no figure. They count, and crashed ones do not. */
  readonly pruned: number;
  /** What in the file shows a steered search. Completes "because …". */
  readonly steering: string | null;
  /** Rows in the file, repeats and failures too. */
  readonly rowCount: number;
  /** Length of the backtest in years, where the file or a setting gives it. */
  readonly years: number | null;
  /** True when the figures are known to be annual, false when that is only the custom. */
  readonly annual: boolean;
  readonly range: Range;
}

/** A Sharpe ratio that the backtesting tool wrote into the file. */
export interface ReportedSharpe {
  readonly series: string;
  readonly value: number;
  readonly tool: string;
  /** A sentence on how that tool computes it. */
  readonly convention: string;
  readonly range: Range;
}

export type ProblemCode =
  | 'bad-cell'
  | 'missing-values'
  | 'duplicate-dates'
  | 'constant-series'
  | 'duplicate-series'
  | 'ambiguous-reading';

/** Readers report a few of each code, then one that gives the count of the rest. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  readonly range: Range;
  /** Settings that would each settle it. They become quick fixes. */
  readonly settings?: readonly ReadOptions[];
  /** How many problems it stands for, if it is the one that counts the rest. */
  readonly count?: number;
}

/** How to find the series under a cursor in delimited text. Plain data, so threads can share it. */
export interface TextLayout {
  readonly delimiter: string;
  readonly firstLine: number;
  readonly lastLine: number;
  /** Wide tables: the name of the series or other column in each field, or null. */
  readonly fields: readonly (string | null)[];
  /** Long tables: the fields whose text, joined with `separator`, names the row's series. */
  readonly key?: {
    readonly fields: readonly number[];
    readonly separator: string;
    /** What stands before each field's text: "fold " gives "fold 3". */
    readonly prefixes?: readonly string[];
    /** With several columns of values, a series' name starts with its entry in `fields`. */
    readonly qualified?: boolean;
  };
}

export const ROW_KINDS = ['periods', 'trades', 'trials', 'windows', 'holdings', 'log'] as const;

/** What one row of a table is. Fills are `trades`, folds are `windows`, and `log` is any other record. */
export type RowKind = (typeof ROW_KINDS)[number];

export interface Evidence {
  /** Negative when it speaks against the reading. */
  readonly weight: number;
  /** A clause without a full stop: "ret rebuilds equity". */
  readonly text: string;
}

/** One reading of a table, and how it fared. */
export interface Weighed {
  readonly rows: RowKind;
  /** Completes "Each row is …". */
  readonly reading: string;
  readonly score: number;
  readonly evidence: readonly Evidence[];
}

export interface ColumnRole {
  readonly name: string;
  readonly role: OtherRole | 'trial' | 'date' | 'label' | 'parameter' | 'result';
  /** Completes "because …". */
  readonly reason?: string;
}

/** What stands between a file and a verdict when the reader cannot tell what it holds. */
export interface Question {
  readonly message: string;
  /** Each is an answer. */
  readonly settings: readonly ReadOptions[];
}

/** Why a table was read as it was. A known tool's format needs none. */
export interface Explanation {
  /** Null when no reading won. */
  readonly chosen: Weighed | null;
  /** The best first. */
  readonly rejected: readonly Weighed[];
  /** Columns that are neither among the backtest's `series` nor its `others`: see `columnRolesOf`. */
  readonly columns: readonly ColumnRole[];
}

export interface Backtest {
  /** For people: "CSV", "QuantConnect LEAN result". */
  readonly format: string;
  /** Market data gets hovers and no warnings. */
  readonly purpose: 'backtest' | 'market';
  readonly kind: Kind;
  /** What one observation is, in the singular: "day", "month", "bar", "trade", "period". */
  readonly unit: string;
  /** Epoch milliseconds, ascending, one for each row. Plain dates are midnight UTC. */
  readonly dates: Float64Array | null;
  readonly periodsPerYear: number | null;
  /** The trials: distinct, not constant, with unique names, net of any risk-free rate that was set. */
  readonly series: readonly LocatedSeries[];
  readonly others: readonly OtherColumn[];
  /** Present in place of `series` for one-row-per-trial files. */
  readonly trialTable: TrialTable | null;
  readonly reported: readonly ReportedSharpe[];
  /** Sentences on how the file was read, beyond the fields above. */
  readonly notes: readonly string[];
  readonly problems: readonly Problem[];
  readonly layout: TextLayout | null;
  readonly explanation?: Explanation;
  /** When there is one, there are no trials until it is answered. */
  readonly question?: Question;
  /** What was assumed of the trials' unit, where that matters too little for a note. */
  readonly assumption?: string;
  /** The values of the `kind` setting that the data does not contradict, the likeliest first. */
  readonly kinds?: readonly Kind[];
}

/** The user's settings for a file. The names are those of `sharpe-lens.json` and of `load`. */
export interface ReadOptions {
  readonly rows?: RowKind;
  readonly kind?: Kind;
  readonly periods_per_year?: number;
  /** An annual rate, or the name of a column that holds the rate for each period. */
  readonly risk_free?: number | string;
  /** Names or `*` patterns of columns that are benchmarks. */
  readonly benchmarks?: readonly string[];
  /** Names or `*` patterns of the only columns that are trials, whatever they look like. */
  readonly strategies?: readonly string[];
  readonly date_order?: 'day-first' | 'month-first';
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
  /** Trade lists and profit columns: the account's starting value. */
  readonly capital?: number;
  /** Tables of trials: the column that holds annual Sharpe ratios. */
  readonly sharpe_column?: string;
  /** Tables of trials: the length of the backtest. */
  readonly years?: number;
  /** Workbooks: the sheet to read. */
  readonly sheet?: string;
}

export interface ReadRequest {
  readonly bytes: Uint8Array;
  /** The file's name, without folders. */
  readonly name: string;
  readonly options: ReadOptions;
  /** The user asked for this very file, so weak signs that it is a backtest are enough. */
  readonly insist: boolean;
  /** The `memo` of an earlier reading of the file, so that unchanged rows are not parsed again. */
  readonly memo?: ReadMemo;
}

/** All that is left to know once the bytes have become a table. */
export type TableRequest = Pick<ReadRequest, 'name' | 'options' | 'insist'>;

/** A file that is read a piece at a time. It must stay open while its reading is in use. */
export interface ByteSource {
  readonly size: number;
  /** Fills `buffer` from `position` as far as it can, and gives the count of bytes read. */
  read(buffer: Uint8Array, position: number): number;
}

/** Large delimited text is then never held whole. Any other file is loaded. */
export interface SourceRequest extends TableRequest {
  readonly source: ByteSource;
}

export interface ReadMemo {
  /** The memory that it keeps alive. */
  readonly byteLength: number;
}

/** Readers throw only `LimitError` and `Cancelled`. */
export type Reading =
  | { readonly status: 'read'; readonly backtest: Backtest; readonly memo?: ReadMemo }
  /** Nothing to analyse: an empty file, or one that is no backtest. The editor stays silent. */
  | { readonly status: 'declined'; readonly reason: string; readonly explanation?: Explanation }
  /** Meant as a backtest, but broken, cut short, or at odds with its settings. */
  | { readonly status: 'failed'; readonly reason: string; readonly range: Range };

export function trialCountOf({ trialTable, series }: Backtest): number {
  return (trialTable?.rows ?? series).length;
}
