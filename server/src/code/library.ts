// What the usual functions of Python, R and JavaScript do to paths and text.
// Paths have forward slashes here, and `*` stands for a part that only running the code would tell.

export const UNKNOWN = '*';
/** Two roots of our own: the folder that a script starts in, and one that it changed to unseen. */
export const START = '<start>/';
export const LOST = '<lost>/';

export interface Inputs {
  /** What a method is called on. Unknown for a plain function, or for one from a module. */
  readonly self: string;
  readonly args: readonly string[];
  readonly named: ReadonlyMap<string, string>;
  /** The working directory. */
  readonly folder: string;
  /** The value of a variable where the call is made. */
  variable(name: string): string;
}

/** Whether a text could be a number, on which `+` and `/` are arithmetic. */
export const isNumeric = (text: string) => /^(\*|[\d.]*\d)$/.test(text);

const ROOT = /^([a-z]:|<start>|<lost>)?\/+/i;

export const isAbsolute = (path: string) => ROOT.test(path);

/** The folder above an unknown one is unknown too. */
export function normalise(path: string): string {
  const root = ROOT.exec(path)?.[0] ?? '';
  const kept: string[] = [];
  for (const segment of path.slice(root.length).split('/')) {
    const goesUp = segment === '..' && kept.length > 0 && kept.at(-1) !== '..';
    if (!goesUp && segment !== '' && segment !== '.') kept.push(segment);
    else if (goesUp && root + kept.join('/') !== UNKNOWN) kept.pop();
  }
  return root + kept.join('/') || '.';
}

const join = (...parts: readonly string[]) =>
  parts.filter(Boolean).reduce((path, part) => (isAbsolute(part) ? part : `${path}/${part}`), '.');

/** A path that starts at home, or with an unknown part, may be absolute already. */
export const within = (folder: string, path: string) =>
  /^[*~]/.test(normalise(path)) ? path : join(folder, path);

const parentOf = (path: string) => normalise(`${path}/..`);
const baseOf = (path: string) => path.slice(path.lastIndexOf('/') + 1);
const withoutSuffix = (path: string) => path.replace(/(?<=[^/.])\.[^./]*$/, '');

function percentFormat([format = UNKNOWN, ...values]: readonly string[]): string {
  const FIELD = /%(\(\w+\))?[-+ 0#\d.]*[a-z]/gi;
  if (!FIELD.test(format)) return UNKNOWN;
  let next = 0;
  return format.replace(FIELD, (field) => {
    const value = values[next++];
    return field === '%s' || field === '%d' ? (value ?? UNKNOWN) : UNKNOWN;
  });
}

function braceFormat({ self, args, named }: Inputs): string {
  let next = 0;
  return self.replace(/\{(\w*)([^{}]*)\}/g, (_, key: string, format: string) => {
    const value = named.get(key) ?? args[key === '' ? next++ : Number(key)];
    return format === '' ? (value ?? UNKNOWN) : UNKNOWN;
  });
}

function replace({ self, args: [old = UNKNOWN, by = UNKNOWN] }: Inputs): string {
  if (old.includes(UNKNOWN)) return UNKNOWN;
  // As in f"{source}".replace(".csv", "_trades.csv"), where the unknown part held the extension.
  if (self.endsWith(UNKNOWN) && /^\.\w+$/.test(old)) return self + by;
  return self.replaceAll(old, () => by);
}

/** For what can be a method or a function, as `resolve` is. */
const subject = ({ self, args }: Inputs) => args[0] ?? self;
const joinArguments = ({ args }: Inputs) => join(...args);
const absolute = (inputs: Inputs) => within(inputs.folder, subject(inputs));
const glue = ({ args, variable }: Inputs) =>
  args.join('').replace(/\{([^{}]*)\}/g, (_, name: string) => variable(name));

const FUNCTIONS: Readonly<Record<string, (inputs: Inputs) => string>> = {
  '/': ({ args }) => (args.every(isNumeric) ? UNKNOWN : join(...args)),
  'Path PurePath PosixPath WindowsPath file.path': joinArguments,
  here: ({ args }) => join(START, ...args),
  // The items that "_".join(…) joins are not followed.
  join: (inputs) => (inputs.self === UNKNOWN ? joinArguments(inputs) : UNKNOWN),
  resolve: (inputs) =>
    inputs.args.length > 0 ? join(absolute(inputs), ...inputs.args.slice(1)) : absolute(inputs),
  'joinpath glob': ({ self, args }) =>
    self === UNKNOWN && args[0]?.includes('/') ? join(...args) : join(self, ...args),
  'abspath realpath absolute normalizePath': absolute,
  'str fspath normpath as_posix expanduser path.expand': subject,
  'String toString as.character': subject,
  // It stands for its workbook, which `to_excel` then writes.
  ExcelWriter: subject,
  dirname: (inputs) => parentOf(subject(inputs)),
  basename: (inputs) => baseOf(subject(inputs)),
  'cwd getcwd getwd': ({ folder }) => folder,
  // RStudio's way to a script's own `$path`.
  'getActiveDocumentContext getSourceEditorContext': ({ variable }) => variable('__file__'),
  'home homedir': () => '~',
  with_name: ({ self, args }) => join(parentOf(self), ...args),
  with_suffix: ({ self, args }) => withoutSuffix(self) + args.join(''),
  'lower tolower toLowerCase': (inputs) => subject(inputs).toLowerCase(),
  'upper toupper toUpperCase': (inputs) => subject(inputs).toUpperCase(),
  replace,
  '% sprintf': ({ args }) => percentFormat(args),
  format: braceFormat,
  strftime: ({ args }) => percentFormat(args.slice(-1).map((text) => text.replaceAll('%d', '%e'))),
  'paste0 str_c': ({ args, named }) => args.join(named.get('sep') ?? ''),
  paste: ({ args, named }) => args.join(named.get('sep') ?? ' '),
  'glue str_glue': glue,
  'getenv Sys.getenv field': ({ args, named }) =>
    args[1] ?? named.get('default') ?? named.get('unset') ?? UNKNOWN,
};

const BY_NAME = new Map(
  Object.entries(FUNCTIONS).flatMap(([names, run]) =>
    names.split(' ').map((name) => [name, run] as const),
  ),
);

export const libraryFunction = (name: string) => BY_NAME.get(name);

/** A property of a pathlib path, such as `.parent`. `.parents[2]` is `parents` and then `2`. */
export function pathProperty(name: string, owner: string): ((path: string) => string) | undefined {
  if (name === 'parent' || name === 'parents') return parentOf;
  if (name === 'stem') return (path) => withoutSuffix(baseOf(path));
  if (name === 'name') return baseOf;
  if (name === 'path' && owner === '') return (path) => path;
  if (owner === 'parents' && /^\d$/.test(name))
    return (path) => normalise(path + '/..'.repeat(Number(name)));
  return undefined;
}

export const changesDirectory = (name: string) => name === 'chdir' || name === 'setwd';

const WRITER = /^(to_|write|save|dump|export|fwrite$|sink_)|_(write|save|export)/i;
const READER = /^(read|load|scan_|fread$|open$)/i;

/** What a call does with a path that it is given. `modes` are its other arguments. */
export function accessBy(name: string, modes: readonly string[]): 'write' | 'read' | null {
  if (name === 'open' && modes.some((mode) => /^[wax][bt+]*$/.test(mode))) return 'write';
  if (WRITER.test(name)) return 'write';
  return READER.test(name) ? 'read' : null;
}
