import path from 'node:path';
import {
  NotebookDocuments,
  TextDocuments,
  type Connection,
  type Position,
} from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { isInside } from '../engine/file-system';
import { typeOfFile } from '../engine/file-types';
import { isBinaryFileName } from '../readers/file-names';
import { BlockDocument } from './block-document';
import { CODE_LANGUAGES } from './messages';
import { SavedTexts } from './saved-texts';
import type { OpenText } from './workers/lane';

export type DocumentType = 'results' | 'script' | 'settings' | 'code';

/** As in `wsl+Ubuntu` or `localhost:8080`: the machine that this server already runs on. */
const REMOTE_AUTHORITY = /[+:]/;

export function pathOfUri(uri: string): string {
  const parsed = URI.parse(uri);
  if (parsed.scheme === 'file') return parsed.fsPath;
  // Any other authority of a notebook cell is, on Windows, the host of a share.
  const isShare = path.sep === '\\' && !REMOTE_AUTHORITY.test(parsed.authority);
  return parsed.with({ scheme: 'file', authority: isShare ? parsed.authority : '' }).fsPath;
}

export function lineAt(document: TextDocument, { line }: Position): string {
  return document
    .getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } })
    .replace(/\r?\n$/, '');
}

/** The editor's open documents, by URI and by the path that the engine knows them by. */
export class Documents extends TextDocuments<BlockDocument> {
  folders: string[] = [];
  readonly notebooks = new NotebookDocuments(this);
  readonly saved = new SavedTexts();
  /** Versions start again when a document is reopened, so they alone cannot name a text. */
  private readonly openings = new WeakMap<TextDocument, number>();
  private openingCount = 0;

  constructor() {
    super({
      create: (...args) => new BlockDocument(...args),
      update: (document, changes, version) => document.update(changes, version),
    });
    const agree = ({ document: { uri, version } }: { document: TextDocument }) =>
      this.saved.agree(uri, version, this.pathOf(uri));
    this.onDidOpen(agree);
    this.onDidSave(agree);
    this.onDidClose(({ document }) => this.saved.forget(document.uri));
  }

  follow(connection: Connection): void {
    this.listen(connection);
    this.notebooks.listen(connection);
  }

  /** A cell has its notebook's path. A document that was never saved lies in the first folder. */
  pathOf(uri: string): string {
    const whole = this.notebooks.findNotebookDocumentForCell(uri)?.uri ?? uri;
    if (!whole.startsWith('untitled:')) return pathOfUri(whole);
    return path.resolve(this.folders[0] ?? process.cwd(), URI.parse(whole).path);
  }

  uriOf(file: string): string {
    const isFile = ({ uri }: TextDocument) => path.relative(this.pathOf(uri), file) === '';
    return this.readable().find(isFile)?.uri ?? URI.file(file).toString();
  }

  /** The innermost workspace folder that holds a path. */
  folderOf(file: string): string | undefined {
    return this.folders
      .filter((folder) => isInside(folder, file))
      .sort()
      .at(-1);
  }

  typeOf({ uri, languageId }: TextDocument): DocumentType | null {
    if (CODE_LANGUAGES.includes(languageId)) return 'code';
    if (!/^(file|untitled):/.test(uri)) return null;
    return languageId === 'sharpe' ? 'script' : typeOfFile(this.pathOf(uri));
  }

  /** The open document at `uri`, if it is of this type. */
  ofType(uri: string, type: DocumentType): TextDocument | undefined {
    const document = this.get(uri);
    return document && this.typeOf(document) === type ? document : undefined;
  }

  /** The code of each open script or notebook, with a notebook's cells in their order. */
  codeByPath(): Map<string, TextDocument[]> {
    const placeOf = ({ uri }: TextDocument) =>
      this.notebooks
        .findNotebookDocumentForCell(uri)
        ?.cells.findIndex((cell) => cell.document === uri) ?? 0;
    const groups = new Map<string, TextDocument[]>();
    for (const document of this.all().filter((each) => this.typeOf(each) === 'code')) {
      const file = this.pathOf(document.uri);
      groups.set(file, [...(groups.get(file) ?? []), document]);
    }
    for (const cells of groups.values()) cells.sort((a, b) => placeOf(a) - placeOf(b));
    return groups;
  }

  /** What the engine reads in place of the disk. */
  texts(): Map<string, OpenText> {
    return new Map(
      this.readable().flatMap((document) => {
        const { uri, version } = document;
        const file = this.pathOf(uri);
        if (!uri.startsWith('untitled:') && !this.saved.textWins(uri, version, file)) return [];
        if (!this.openings.has(document)) this.openings.set(document, ++this.openingCount);
        const stamp = `text:${this.openings.get(document)}:${version}`;
        return [[file, { stamp, parts: document.parts }]];
      }),
    );
  }

  private readable(): BlockDocument[] {
    return this.all().filter((document) => {
      const type = this.typeOf(document);
      // An editor that opens a binary file as text has mangled it, so the disk is read.
      return type !== null && type !== 'code' && !isBinaryFileName(document.uri);
    });
  }
}
