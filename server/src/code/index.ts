// Finds the result files that a script or a notebook names. Nothing is run.
import { parseBracketed } from './bracketed';
import { Directory } from './directory';
import { fileOfModule, settingsImports } from './imports';
import { normalise } from './library';
import { Mentions, type Mention } from './mentions';
import { memberKey, Trace, type Facts } from './trace';
import type { Node } from './tree';
import type { Value } from './values';

export { isAbsolute, UNKNOWN } from './library';
export type { Mention } from './mentions';
export type { Span } from './tree';

export interface Code {
  /** Absolute. */
  readonly path: string;
  /** In order. A script is one cell. */
  readonly cells: readonly { readonly languageId: string; readonly text: string }[];
}

export interface Surroundings {
  isResultName(path: string): boolean;
  /** The project's own file that `importer` reaches by a relative path, if there is one. */
  imported(importer: string, relativePath: string): Promise<Code | null>;
}

/** What code starts with, or what it leaves for code that imports it. */
interface Context {
  readonly variables: Map<string, Value>;
  readonly facts: Facts;
}

/** Each pass carries a value through one more call or member. */
const PASSES = 5;
/** A longer cell is generated, or holds data. */
const LONGEST_CELL = 1_000_000;
const MOST_MODULES = 8;

async function parse({ languageId, text }: Code['cells'][number], cell: number): Promise<Node> {
  const source = text.length > LONGEST_CELL ? '' : text;
  if (languageId === 'python') return (await import('./python')).parsePython(source, cell);
  return parseBracketed(source, cell, languageId === 'r' ? 'r' : 'javascript');
}

class Resolver {
  /** By path. Null while a module is being traced, so that imports can go round in a circle. */
  private readonly modules = new Map<string, Context | null>();

  constructor(private readonly surroundings: Surroundings) {}

  async trace(code: Code, isResultName: Surroundings['isResultName']) {
    const cells = await Promise.all(code.cells.map(parse));
    const start = await this.contextOf(code);
    let facts: Facts = new Map();
    for (let pass = 1; ; pass++) {
      const directory = new Directory();
      const mentions = new Mentions(isResultName, directory);
      const variables = new Map(start.variables);
      const trace = new Trace(mentions, directory, new Map([...start.facts, ...facts]));
      trace.run(cells, variables);
      facts = trace.learnt;
      if (pass === PASSES) return { mentions, variables, facts };
    }
  }

  private async contextOf({ path, cells }: Code): Promise<Context> {
    const variables = new Map<string, Value>();
    const facts: Facts = new Map();
    const python = cells.filter(({ languageId }) => languageId === 'python');
    for (const { module, name, alias } of python.flatMap(({ text }) => settingsImports(text))) {
      const given = await this.module(path, module);
      for (const [key, value] of given?.facts ?? []) facts.set(key, value);
      for (const [variable, value] of given?.variables ?? []) {
        if (name === null) facts.set(memberKey(alias, variable), value);
        else if (name === '*') variables.set(variable, value);
        else if (name === variable) variables.set(alias, value);
      }
    }
    const file = path.replaceAll('\\', '/');
    const builtIn = { __file__: file, __filename: file, __dirname: normalise(`${file}/..`) };
    for (const [name, text] of Object.entries(builtIn)) variables.set(name, [{ text }]);
    return { variables, facts };
  }

  private async module(importer: string, module: string): Promise<Context | null> {
    const code = await this.surroundings.imported(importer, fileOfModule(module));
    if (code && !this.modules.has(code.path) && this.modules.size < MOST_MODULES) {
      this.modules.set(code.path, null);
      // Its own mentions are not wanted.
      this.modules.set(code.path, await this.trace(code, () => false));
    }
    return (code && this.modules.get(code.path)) ?? null;
  }
}

export async function mentionsIn(code: Code, surroundings: Surroundings): Promise<Mention[]> {
  try {
    const { mentions } = await new Resolver(surroundings).trace(code, surroundings.isResultName);
    return mentions.all();
  } catch (error) {
    // Code that is nested too deeply for the stack.
    if (error instanceof RangeError) return [];
    throw error;
  }
}
