const DELIMITED = /\.(?:csv|tsv|tab|txt)$/i;
/** Without .txt, which a search of folders should not open, though it is read when asked for. */
const RESULT =
  /\.(?:csv|tsv|json|jsonl|ndjson|fthypt|parquet|pq|xlsx|xlsm|xml|html?)(?:\.gz)?$|\.zip$/i;

/** Whether a file of this name may hold a backtest, by its extension in any letter case. */
export function isResultFileName(name: string): boolean {
  return RESULT.test(name);
}

export function isDelimitedFileName(name: string): boolean {
  return DELIMITED.test(name);
}

/** For a run that has no other name than its file's. */
export function withoutExtension(name: string): string {
  return name.replace(/\.[^.]*$/, '');
}

/** An editor cannot show a result file of this name as text. */
export function isBinaryFileName(name: string): boolean {
  return /\.(?:gz|zip|xls[xm]|parquet|pq)$/i.test(name);
}
