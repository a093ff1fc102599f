import { MarkupKind, type CodeLens, type Hover, type Position } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Outcome } from '../../engine';
import type { ResultsView } from '../../engine/views';
import { FILE_START, type Range } from '../../readers/backtest';
import { HEAD_LENGTH, mayBeBacktest } from '../../readers/open/sniff';
import { seriesAt } from '../../readers/decode/text/series-at';
import { checkedFile, unreadable } from '../../report/checked-file';
import { seriesHover, type SeriesIndex } from '../../report/hover';
import { headline } from '../../report/reading';
import { lineAt } from '../documents';
import { CLIENT_COMMANDS, type FileStatus } from '../messages';
import type { Session } from '../session';
import type { DocumentFeature } from './feature';
import { lensMaker, questionLenses } from './lenses';
import type { ReadingHere } from './settings-fixes';
import { analysingStatus, statusOf } from './status';

interface Shown {
  /** The user asked for it, so it stays in Problems while it is closed. */
  isPinned: boolean;
  isStale: boolean;
  view: ResultsView | null;
  readonly waiting: ((status: FileStatus) => void)[];
}

const keyOf = (uri: string) => `results ${uri}`;

function contains({ start, end }: Range, { line, character }: Position): boolean {
  return (
    (line > start.line || (line === start.line && character >= start.character)) &&
    (line < end.line || (line === end.line && character <= end.character))
  );
}

function seriesUnder({ layout, places }: SeriesIndex, document: TextDocument, position: Position) {
  return layout
    ? seriesAt(layout, lineAt(document, position), position)
    : places.find(({ range }) => contains(range, position));
}

/** Diagnostics, hovers, the code lens and the status of backtest result files. */
export class ResultFiles implements DocumentFeature {
  private readonly shown = new Map<string, Shown>();

  constructor(private readonly session: Session) {}

  open(document: TextDocument): void {
    if (!this.shown.has(document.uri)) this.follow(document.uri);
  }

  close({ uri }: TextDocument): void {
    if (!this.shown.get(uri)?.isPinned) this.drop(uri);
  }

  /** Analyses a file on demand, whether it is open or not. */
  pin(uri: string): Promise<FileStatus> {
    const shown = this.follow(uri);
    shown.isPinned = true;
    return new Promise((resolve) => shown.waiting.push(resolve));
  }

  unpin(uri: string): void {
    if (!this.shown.get(uri)?.isPinned) return;
    this.drop(uri);
    if (!this.session.documents.ofType(uri, 'results')) return;
    this.follow(uri);
    this.session.refresh('codeLens');
  }

  hover(document: TextDocument, position: Position): Hover | null {
    const { view, isStale } = this.shown.get(document.uri) ?? {};
    const found = view?.index && seriesUnder(view.index, document, position);
    const text = view?.index && found && seriesHover(view.checked, view.index, found.name);
    if (!found || !text) return null;
    const value = isStale ? `${text}  \n_From before the last change. Analysing…_` : text;
    return { contents: { kind: MarkupKind.Markdown, value }, range: found.range };
  }

  readingAt(document: TextDocument, position: Position): ReadingHere | null {
    const view = this.shown.get(document.uri)?.view;
    if (!view?.checked.data || !view.index) return null;
    const series = seriesUnder(view.index, document, position)?.name ?? null;
    const { data, study } = view.checked;
    return { data, study, kinds: view.kinds ?? [], series };
  }

  codeLenses(uri: string): CodeLens[] {
    const { view, isStale } = this.shown.get(uri) ?? {};
    if (!view?.checked.data || !this.session.settings.codeLens) return [];
    const lens = lensMaker(FILE_START);
    const { checked } = view;
    const { verdict, provisional, winner } = checked.study ?? checked;
    const answer = verdict ?? provisional;
    const hasRivalsOnDisk =
      Math.max(view.checked.data.names.length, checked.study?.files.length ?? 0) > 1;
    const hasWinner = winner !== null && (answer?.trials ?? 0) > 1 && hasRivalsOnDisk;
    const actions = [
      ...questionLenses(lens, checked, uri),
      ...(hasWinner ? [lens('Go to winner', CLIENT_COMMANDS.goToWinner, uri)] : []),
      lens('Open report', CLIENT_COMMANDS.openReport, uri),
    ];
    const links = this.session.hasClientCommands ? actions : [];
    const { label } = isStale ? analysingStatus(uri) : statusOf(this.session, uri, checked);
    return [
      ...(answer || checked.study ? [lens(label)] : []),
      ...links,
      // A narrow editor cuts off the end of the line, and the reading can best be spared.
      lens(headline(view.checked.data)),
    ];
  }

  private follow(uri: string): Shown {
    const { session } = this;
    const file = session.documents.pathOf(uri);
    const shown = this.shown.get(uri) ?? {
      isPinned: false,
      isStale: true,
      view: null,
      waiting: [],
    };
    this.shown.set(uri, shown);
    session.jobs.start(keyOf(uri), {
      files: [file],
      delay: () => session.settings.debounceMilliseconds,
      run: async (signal) =>
        shown.isPinned || this.mayHoldBacktest(uri)
          ? session.lanes.files.run('viewResults', [file, shown.isPinned], signal)
          : unlikely(file),
      show: (outcome) => this.show(uri, shown, outcome),
      // A report on the file covers its whole study.
      onInputChanged: () => {
        if (shown.view?.checked.study) session.notify('sharpeLens/changed', { uri });
      },
      onStale: () => {
        shown.isStale = true;
        if (shown.view?.checked.state !== 'skipped')
          session.notify('sharpeLens/status', analysingStatus(uri));
        if (shown.view?.checked.verdict) session.refresh('codeLens');
      },
    });
    return shown;
  }

  /** Spares the engine every package.json and web page that is opened. */
  private mayHoldBacktest(uri: string): boolean {
    if (!/\.(json|jsonl|ndjson|xml|html?)$/i.test(uri)) return true;
    return mayBeBacktest(
      uri.slice(uri.lastIndexOf('/') + 1),
      this.session.documents.get(uri)?.getText().slice(0, HEAD_LENGTH) ?? '',
    );
  }

  private show(uri: string, shown: Shown, outcome: Outcome<ResultsView>): void {
    const { session } = this;
    const view =
      'value' in outcome
        ? outcome.value
        : { checked: unreadable(uri, 'results', outcome.refusal), index: null };
    const hadLens = Boolean(shown.view?.checked.data);
    Object.assign(shown, { view, isStale: false });
    session.backtests.addChecked(view.checked);
    session.mark(keyOf(uri), [[uri, view.checked.diagnostics]], outcome);
    const status = statusOf(session, uri, view.checked);
    session.notify('sharpeLens/status', status);
    for (const resolve of shown.waiting.splice(0)) resolve(status);
    if (hadLens || view.checked.data) session.refresh('codeLens');
  }

  private drop(uri: string): void {
    const { session } = this;
    const forgotten = checkedFile(uri, 'results', {
      state: 'skipped',
      reason: 'The analysis was called off.',
    });
    for (const resolve of this.shown.get(uri)?.waiting ?? [])
      resolve(statusOf(session, uri, forgotten));
    this.shown.delete(uri);
    session.retire(keyOf(uri));
    for (const lane of Object.values(session.lanes)) {
      // A lane that fails loses its caches, which is all that was asked.
      if (lane.isStarted) lane.run('forget', [session.documents.pathOf(uri)]).catch(() => {});
    }
  }
}

function unlikely(file: string): Outcome<ResultsView> {
  const checked = checkedFile(file, 'results', {
    state: 'skipped',
    reason: 'It does not look like a backtest.',
  });
  return {
    value: { checked, index: null },
    dependencies: new Map(),
    settingsFiles: [],
  };
}
