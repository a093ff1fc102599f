// What the VS Code client and the server say to each other beyond the standard protocol.
// The client bundles this file, so it imports little but types.
import type { WorkspaceEdit } from 'vscode-languageserver-types';
import type { Topic } from '../analyses/analysis';
import type { Parameter } from '../analyses/parameters';
import type { ListedRun } from '../engine/history/listing';
import type { Answer, FileOutline } from '../engine/questions';
import type { FileEntry } from '../engine/settings/fields';
import type { RunOverview, StudyOverview } from '../engine/studies/overview';
import type { TestOutcome } from '../language';
import type { Range } from '../readers/backtest';
import type { Page } from '../report/page';

export { formatFixed } from '../base/format';
export { decodeSource } from '../engine/file-system';
export { isBinaryFileName } from '../readers/file-names';
export { hasResultName, HEAD_LENGTH, mayBeBacktest } from '../readers/open/sniff';
export type {
  ListedRun,
  Answer,
  FileEntry,
  FileOutline,
  Page,
  Parameter,
  RunOverview,
  StudyOverview,
  TestOutcome,
};

/** The language ids of code whose result files are followed. */
export const CODE_LANGUAGES: readonly string[] = ['python', 'r', 'javascript', 'typescript'];

/** The end of a string in code that may name a result file. */
export const RESULT_ENDING =
  /\.(csv|tsv|jsonl?|ndjson|fthypt|parquet|pq|xls[xm]|xml|html?|zip|gz)["'`]/i;

/** Commands that code lenses call, and that the client implements. */
export const CLIENT_COMMANDS = {
  /** Each of these three takes a file's URI. */
  goToWinner: 'sharpeLens.goToWinner',
  openReport: 'sharpeLens.openReport',
  showRuns: 'sharpeLens.showRuns',
  /** Arguments: the file's URI, and an `AskedSetting`. Without one, asks for what a verdict needs. */
  askSetting: 'sharpeLens.askSetting',
  /** Arguments: the file's URI, and a `FileEntry` to write. Then asks for what else a verdict needs. */
  giveSetting: 'sharpeLens.giveSetting',
  /** Follows a quick fix, so that the command sees it too. Argument: the settings file's URI. */
  saveSettings: 'sharpeLens.saveSettings',
} as const;

/** The `sharpeLens` section of `workspace/didChangeConfiguration`. */
export interface EditorSettings {
  /** Show a result file's verdict where code names it. */
  readonly warnInCode?: boolean;
  /** Keep each new result of the workspace's backtests. */
  readonly recordHistory?: boolean;
  readonly codeLens?: boolean;
  /** How long typing must pause before a result file is analysed again. */
  readonly debounceMilliseconds?: number;
  /** The most memory that files and results kept for reuse may take. */
  readonly cacheMegabytes?: number;
}

export interface InitializationOptions {
  /** When false, files outside the workspace folders are not read on a document's behalf. */
  readonly trusted?: boolean;
  /** The client implements `CLIENT_COMMANDS`. */
  readonly clientCommands?: boolean;
  readonly settings?: EditorSettings;
}

/** One file or folder, or several files that are read as one sweep. Only unsaved text wins over the disk. */
export interface Files {
  readonly uris: readonly string[];
}

export interface FileStatus {
  readonly uri: string;
  /** `silent` is a file that is no backtest, or is ignored. */
  readonly state: 'analysing' | 'ready' | 'silent' | 'failed';
  /** A few words for a status bar. It may name a study, so it is plain text too. */
  readonly label: string;
  /** Plain text: the verdict, or why there is none. */
  readonly detail: string;
  /** Null when there is no verdict. */
  readonly significant: boolean | null;
  readonly winner: { readonly name: string; readonly uri: string; readonly range: Range } | null;
}

/** Whether one version of an open document has unsaved changes. */
export interface SaveState {
  readonly uri: string;
  readonly version: number;
  readonly isDirty: boolean;
}

/** Numbers that no quick fix can guess. */
export type AskedSetting = 'years' | 'trials' | 'periods_per_year';

export type SettingQuestion = { readonly prompt: string } & (
  | { readonly setting: AskedSetting }
  | { readonly choices: readonly { readonly label: string; readonly change: FileEntry }[] }
);

/** Lines of the language that reproduce and test a page, and the folder that they are written for. */
export interface CopiedTest {
  readonly test: string;
  readonly testFolder: string;
}

export interface AnalysisInfo {
  readonly name: string;
  readonly topic: Topic;
  readonly question: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
}

/** Each can be cancelled. A fault in the input is a RequestFailed error with a message for the user. */
export interface Requests {
  /** Analyses files on demand, open or not, and keeps their findings in Problems up to date. */
  'sharpeLens/check': { params: Files; result: FileStatus };
  /** Looks at a file without the benefit of the doubt, and puts nothing in Problems. */
  'sharpeLens/isBacktest': { params: { uri: string }; result: boolean };
  /** The analyses that give a result. */
  'sharpeLens/catalogue': { params: null; result: AnalysisInfo[] };
  'sharpeLens/outline': { params: Files; result: FileOutline };
  'sharpeLens/analyse': {
    params: Files & { analysis: string; answers: Readonly<Record<string, Answer>> };
    result: CopiedTest & { conclusion: string; page: Page };
  };
  /**
   * `csv` is the ranking, safe to open in a spreadsheet. `html` is the self-contained page. With
   * `hasQuestion`, the user can supply what a verdict on `files` needs.
   */
  'sharpeLens/report': {
    params: Files;
    result: CopiedTest & {
      page: Page;
      html: string;
      csv: string;
      hasQuestion: boolean;
      files: readonly string[];
    };
  };
  /** The path of the folder where a starter `.sharpe` file belongs. */
  'sharpeLens/starterFolder': { params: Files; result: string };
  /** The text of a starter `.sharpe` file that will be saved as `scriptUri`. */
  'sharpeLens/starter': { params: Files & { scriptUri: string }; result: string };
  /** Without `setting`, the next thing that the file's verdict needs, or null. */
  'sharpeLens/settingQuestion': {
    params: { uri: string; setting?: AskedSetting };
    result: SettingQuestion | null;
  };
  /** The edit that gives a file or its study this change, and the URI of the settings that it edits. */
  'sharpeLens/settingsEdit': {
    params: { uri: string; change: FileEntry };
    result: { uri: string; edit: WorkspaceEdit };
  };
  /** A file's recorded runs, oldest first. */
  'sharpeLens/runs': { params: { uri: string }; result: ListedRun[] };
  /** The file as it was in a run, in base 64. */
  'sharpeLens/runContent': { params: { uri: string; id: string }; result: string };
  'sharpeLens/setAside': { params: { uri: string; id: string; isAside: boolean }; result: null };
  /** Takes a run out of its study, by an edit to the settings that the client then saves. */
  'sharpeLens/takeOut': { params: { uri: string }; result: { settingsUri: string } };
  'sharpeLens/findTests': { params: { uri: string }; result: { name: string; range: Range }[] };
  'sharpeLens/runTests': { params: { uri: string }; result: readonly TestOutcome[] };
}

export interface ServerNotifications {
  /** Sent once, when the first backtest within the workspace's folders is met. */
  'sharpeLens/foundBacktests': null;
  /** The workspace's studies, whenever they change while they are followed. */
  'sharpeLens/studies': { studies: readonly StudyOverview[]; refusal: string | null };
  /** For each open or checked result file, whenever its state changes. */
  'sharpeLens/status': FileStatus;
  /** A watched file, its unsaved text or its settings changed. */
  'sharpeLens/changed': { uri: string };
  /** A new run of the file was recorded. `notice` is for the user, when that began a history. */
  'sharpeLens/recorded': { uri: string; notice: string | null };
  /** An open `.sharpe` file was evaluated. */
  'sharpeLens/tested': { uri: string; tests: readonly TestOutcome[] };
}

export interface ClientNotifications {
  /** The workspace is scanned for studies only while a list of them is shown. */
  'sharpeLens/followStudies': { isShown: boolean };
  /** The whole set of files that open pages show, to be told of with `sharpeLens/changed`. */
  'sharpeLens/watch': Files;
  /** Takes the findings of files checked on demand out of Problems. */
  'sharpeLens/forget': Files;
  /** Sent before a document is opened, and after each edit, save and reload. */
  'sharpeLens/saveState': SaveState;
  'sharpeLens/trust': { trusted: boolean };
}
