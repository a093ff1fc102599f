// Which files concern Sharpe Lens. They are known by their path, since other extensions change a
// table's language id, and in any case, since tools write `.CSV`.
import { CODE_LANGUAGES, hasResultName, mayBeBacktest } from '../../server/src/lsp/messages';
import { mayBeBacktestTable } from './signs';

/** Analysed as soon as they are opened. */
const TABLES = ['csv', 'tsv'];
/** The same, but most such files have nothing to do with backtests. */
const TOOL_RESULTS = ['json', 'jsonl', 'ndjson', 'fthypt', 'xml', 'htm', 'html'];
const BINARY_TABLES = ['parquet', 'pq', 'xlsx', 'xlsm'];
const ARCHIVES = ['zip', 'gz'];

export const RESULT_EXTENSIONS = [...TABLES, ...TOOL_RESULTS, ...BINARY_TABLES, ...ARCHIVES];
const SETTINGS_FILE = 'sharpe-lens.json';

const CODE_SCHEMES = ['file', 'vscode-notebook-cell'];

export const INSTALLED_PACKAGES = '**/{node_modules,.venv,venv,site-packages}/**';

function globFor(extensions: readonly string[]): string {
  const inAnyCase = (word: string) =>
    [...word].map((letter) => `[${letter}${letter.toUpperCase()}]`).join('');
  const endings = extensions.map(inAnyCase);
  return endings.length === 1 ? `**/*.${endings[0]}` : `**/*.{${endings.join(',')}}`;
}

export const SCRIPT_GLOB = globFor(['sharpe']);
/** What a list of the workspace's result files offers. Web pages and JSON would swamp it. */
export const LIKELY_RESULT_GLOB = globFor([...TABLES, 'parquet', 'xlsx', 'fthypt']);

export const DOCUMENT_SELECTOR = [
  { scheme: 'file', pattern: globFor([...TABLES, ...TOOL_RESULTS, 'sharpe']) },
  ...CODE_SCHEMES.flatMap((scheme) => CODE_LANGUAGES.map((language) => ({ scheme, language }))),
];

interface Location {
  readonly scheme: string;
  readonly path: string;
}

interface Document {
  readonly uri: Location;
  readonly languageId: string;
}

function hasExtension({ scheme, path }: Location, extensions: readonly string[]): boolean {
  const name = path.toLowerCase();
  return scheme === 'file' && extensions.some((extension) => name.endsWith(`.${extension}`));
}

export const isSettings = (uri: Location) => uri.path.endsWith(`/${SETTINGS_FILE}`);

export const isTable = (uri: Location) => hasExtension(uri, TABLES);
export const isScript = (uri: Location) => hasExtension(uri, ['sharpe']);
export const isOurOwn = (uri: Location) =>
  isScript(uri) || (uri.scheme === 'file' && isSettings(uri));
export const isResultFile = (uri: Location) =>
  hasExtension(uri, RESULT_EXTENSIONS) && !isSettings(uri);

export const isCode = ({ uri, languageId }: Document) =>
  CODE_SCHEMES.includes(uri.scheme) && CODE_LANGUAGES.includes(languageId);

const nameOf = ({ path }: Location) => path.slice(path.lastIndexOf('/') + 1);

/** An archive counts only if its name speaks for it, since most hold something else. */
export function mayBeBinaryResult(uri: Location): boolean {
  if (!hasExtension(uri, ARCHIVES)) return hasExtension(uri, BINARY_TABLES);
  return hasResultName(nameOf(uri)) || /\.[ct]sv\.\w+$/i.test(uri.path);
}

/** `head` is read only where it matters. */
export function mayBeTextResult(uri: Location, head: () => string): boolean {
  if (isTable(uri)) return mayBeBacktestTable(nameOf(uri), head());
  return hasExtension(uri, TOOL_RESULTS) && mayBeBacktest(nameOf(uri), head());
}
