// Compiles kernels/ to WebAssembly, inside a TypeScript module so that bundles need no extra file.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const ROOT = path.resolve(import.meta.dirname, '..');
const SOURCES = path.join(ROOT, 'kernels');
const PORTABLE = path.join(ROOT, 'server/src/numeric/kernels/portable.ts');
const TARGET = path.join(ROOT, 'server/src/numeric/kernels/binary.generated.ts');
const FLAGS =
  '-O3 --enable simd --runtime stub --noAssert --uncheckedBehavior always --importMemory'.split(
    ' ',
  );

/**
 * Picks the library's `exp` and `log` that have no tables, which would lie in the callers' memory. The
 * flag for this also stops inlining, and to import V8's own would treble the time that loading takes.
 */
class WithoutTables {
  afterParse() {
    this.program.options.shrinkLevelHint = 1;
  }
}

function stamp() {
  const { version } = createRequire(import.meta.url)('assemblyscript/package.json');
  const hash = createHash('sha256')
    .update(version)
    .update(readFileSync(import.meta.filename))
    .update(readFileSync(PORTABLE));
  for (const file of readdirSync(SOURCES).sort())
    hash.update(readFileSync(path.join(SOURCES, file)));
  return `// Built from kernels/ by scripts/build-kernels.mjs: ${hash.digest('hex').slice(0, 16)}\n`;
}

export async function buildKernels() {
  const header = stamp();
  if (existsSync(TARGET) && readFileSync(TARGET, 'utf8').startsWith(header)) return;

  const { main } = await import('assemblyscript/asc');
  const written = {};
  const { error, stderr } = await main(
    [
      'index.ts',
      '--baseDir',
      SOURCES,
      '--outFile',
      'binary.wasm',
      '--textFile',
      'text.wat',
      ...FLAGS,
    ],
    { writeFile: (name, contents) => (written[name] = contents), transforms: [WithoutTables] },
  );
  if (error) throw new Error(`The kernels did not compile.\n${stderr.toString()}`);
  if (written['text.wat'].includes('(data '))
    throw new Error('The kernels hold static data, which their callers would overwrite.');
  // Renamed into place, so that a test running meanwhile never reads half a file.
  const draft = TARGET.replace('binary', `draft-${process.pid}`);
  const text = Buffer.from(written['binary.wasm']).toString('base64');
  writeFileSync(draft, `${header}export const BINARY: string = '${text}';\n`);
  renameSync(draft, TARGET);
}

if (process.argv[1] && path.resolve(process.argv[1]) === import.meta.filename) await buildKernels();
