// Bundles the extension and the command into dist/, with their help and the notices of the code that they hold.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';
import { buildServer, saveCompiledCode } from './build/server.mjs';
import { buildManual } from './build/manual.mjs';
import { noticesFor } from './notices.mjs';

const ROOT = path.resolve(import.meta.dirname, '..');
const inRoot = (file) => path.join(ROOT, file);

const forDebugging = process.argv.includes('--sourcemap');

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // The UMD build of jsonc-parser cannot be bundled.
  mainFields: ['module', 'main'],
  minify: !forDebugging,
  sourcemap: forDebugging,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

const CLIENT = {
  entryPoints: ['client/src/extension.ts', 'client/src/session.ts'],
  outdir: 'dist',
  format: 'cjs',
  external: ['vscode', './session.js'],
  supported: { 'dynamic-import': false },
};

await buildKernels();
rmSync(inRoot('dist'), { recursive: true, force: true });
const builds = await Promise.all([build({ ...COMMON, ...CLIENT }), buildServer(COMMON)]);
// Otherwise Node reads the extension's long manifest at each start, to learn this.
writeFileSync(inRoot('dist/package.json'), '{ "type": "commonjs" }\n');
if (!forDebugging) saveCompiledCode(ROOT);

const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync(inRoot('dist/THIRD-PARTY-NOTICES.txt'), noticesFor(ROOT, inputs));

buildManual(inRoot('docs'), inRoot('media/manual.css'), inRoot('dist/sharpe-lens-manual'));
