// Bundles the command and the language server, in the form that server/src/host/launch.ts loads.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { flatStdlib } from './flat-stdlib.mjs';
import { lazyLibraries, LIBRARY_ENTRIES } from './lazy-libraries.mjs';
import { chunksLoadedBy, nameOf, pack } from './pack.mjs';
import { sharedPath } from './shared-path.mjs';
import { unusedImports } from './unused-imports.mjs';

const ENTRIES = [
  { name: 'command', source: 'server/src/cli/main.ts', launcher: 'dist/cli.js' },
  {
    name: 'lane',
    source: 'server/src/lsp/workers/supervisor.ts',
    launcher: 'dist/server/supervisor.js',
  },
  { name: 'engine', source: 'server/src/lsp/workers/main.ts', launcher: 'dist/server/worker.js' },
];

/** esbuild splits only ES modules, and V8 can save the code only of a plain script. */
async function asScript(text, { minify, sourcemap }) {
  const { code } = await transform(text, {
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta', loadChunk: 'require' },
    minify,
    sourcemap: sourcemap && 'inline',
    banner: '(function (require, module, importMeta) {"use strict";',
    footer: '})',
  });
  // esbuild escapes all but regular expressions, and ASCII loads several times as fast as UTF-8.
  return code.replace(/[^\0-\x7f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function writeChunks(chunks, folder, options) {
  // A source map needs each chunk on its own.
  const packed = options.sourcemap ? [] : chunksLoadedBy('server/src/cli/main.ts', chunks);
  const files = chunks.outputFiles.filter((file) => !packed.includes(nameOf(file.path)));
  files.push({ path: path.join(folder, 'packed.js'), text: await pack(packed, chunks) });
  await Promise.all(
    files.map(async (file) => writeFileSync(file.path, await asScript(file.text, options))),
  );
  return packed;
}

/** Split into chunks, so that a check of a CSV file never reads the code for plots or Parquet. */
export async function buildServer(options) {
  const root = options.absWorkingDir;
  const chunks = await build({
    ...options,
    entryPoints: {
      ...Object.fromEntries(ENTRIES.map(({ name, source }) => [name, source])),
      ...LIBRARY_ENTRIES,
    },
    outdir: 'dist/server',
    format: 'esm',
    splitting: true,
    sourcemap: options.sourcemap && 'inline',
    // Its separate modules, so that the unused ones can be left out.
    alias: { 'lru-cache': 'lru-cache/raw' },
    plugins: [lazyLibraries(root), unusedImports, sharedPath, flatStdlib],
    metafile: true,
    write: false,
  });
  const folder = path.join(root, 'dist/server');
  mkdirSync(folder, { recursive: true });
  const packed = await writeChunks(chunks, folder, options);
  await Promise.all(
    ENTRIES.map(({ name, launcher }) =>
      build({
        ...options,
        entryPoints: ['server/src/host/launch.ts'],
        outfile: launcher,
        define: {
          PACKED: JSON.stringify(packed),
          ENTRY: JSON.stringify(
            path.posix.relative(path.posix.dirname(launcher), `dist/server/${name}.js`),
          ),
        },
        banner: { js: '#!/usr/bin/env node' },
      }),
    ),
  );
  chmodSync(path.join(root, 'dist/cli.js'), 0o755);
  return chunks;
}

/** One passes and one does not, so they run different code. */
const TYPICAL_FILES = ['examples/results/factors.csv', 'examples/results/noise.csv'];

/** Runs a typical check, which leaves its compiled code beside each file that it loaded. */
export function saveCompiledCode(root) {
  const { status, stderr } = spawnSync(
    process.execPath,
    // With an option, so that the code which reads options is saved too.
    ['dist/cli.js', 'check', '--format=text', ...TYPICAL_FILES],
    { cwd: root, env: { ...process.env, SHARPE_LENS_SAVE_CODE: '1' }, encoding: 'utf8' },
  );
  if (status !== 0 && status !== 1) throw new Error(`The built command does not run.\n${stderr}`);
}
