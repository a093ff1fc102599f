// Starts one of the bundle's entry points. Node 20 keeps no compiled code between runs, and
// compiling takes longer than checking a small file, so the build saves it beside each chunk.
import { closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Set by the build: the entry chunk, from this file's folder. */
declare const ENTRY: string;
/** The chunks that lie together in `packed.js`. */
declare const PACKED: readonly string[];

type Chunk = (require: typeof load, module: object, importMeta: object) => void;
type Pack = { exportsOf: Record<string, () => object> };

const entry = join(__dirname, ENTRY);
const loaded = new Map<string, object>();

const sizeOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

function readInto(buffer: Buffer, file: string, size: number): Buffer {
  const descriptor = openSync(file, 'r');
  let filled = 0;
  for (let count = 1; count > 0 && filled < size; filled += count)
    count = readSync(descriptor, buffer, filled, size - filled, filled);
  closeSync(descriptor);
  return buffer.subarray(0, filled);
}

/** V8 ignores code that another version compiled, and compiles the source as usual. */
function compile(file: string): Script {
  const saved = `${file}.code`;
  const [sourceSize, savedSize] = [sizeOf(file), sizeOf(saved)];
  // One for both, since fresh memory costs more than the reading does.
  const buffer = Buffer.allocUnsafeSlow(Math.max(sourceSize, savedSize));
  const script = new Script(readInto(buffer, file, sourceSize).toString('latin1'), {
    filename: file,
    cachedData: savedSize > 0 ? readInto(buffer, saved, savedSize) : undefined,
  });
  // At exit it also holds the functions that were compiled on their first call.
  if (process.env.SHARPE_LENS_SAVE_CODE) {
    process.on('exit', () => writeFileSync(saved, script.createCachedData()));
  }
  return script;
}

function run(name: string): object {
  const file = join(dirname(entry), name);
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

(load(`./${basename(entry)}`) as { main?(): void }).main?.();
