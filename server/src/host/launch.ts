// Starts one of the bundle's entry points. Node 20 keeps no compiled code between runs, and
// compiling takes longer than checking a small file, so the build saves it beside each chunk.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Set by the build: the entry chunk, from this file's folder. */
declare const ENTRY: string;
/** The chunks that lie together in `packed.js`. */
declare const PACKED: readonly string[];

type Chunk = (require: typeof load, module: object, importMeta: object) => void;
type Pack = { exportsOf: Record<string, () => object> };

const entry = path.join(__dirname, ENTRY);
const loaded = new Map<string, object>();

/** V8 ignores code that another version compiled, and compiles the source as usual. */
function compile(file: string): Script {
  const saved = `${file}.code`;
  const script = new Script(readFileSync(file, 'latin1'), {
    filename: file,
    cachedData: existsSync(saved) ? readFileSync(saved) : undefined,
  });
  // At exit it also holds the functions that were compiled on their first call.
  if (process.env.SHARPE_LENS_SAVE_CODE) {
    process.on('exit', () => writeFileSync(saved, script.createCachedData()));
  }
  return script;
}

function run(name: string): object {
  const file = path.join(path.dirname(entry), name);
  const chunk = { exports: {} };
  const meta = {
    get url() {
      return pathToFileURL(file).href;
    },
  };
  (compile(file).runInThisContext() as Chunk)(load, chunk, meta);
  // A plain copy, so that a call into another chunk does not go through a getter.
  return { ...chunk.exports };
}

const unpack = (name: string) => (load('./packed.js') as Pack).exportsOf[name]();

function load(name: string): object {
  if (!name.startsWith('./')) return module.require(name);
  if (!loaded.has(name)) loaded.set(name, PACKED.includes(name) ? unpack(name) : run(name));
  return loaded.get(name)!;
}

load(`./${path.basename(entry)}`);
