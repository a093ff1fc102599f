// Runs the studies in studies/, or those named, and rewrites their sections of docs/methods/accuracy.md.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { buildKernels } from '../../scripts/build-kernels.mjs';

const ROOT = path.resolve(import.meta.dirname, '../..');
const STUDIES = path.join(import.meta.dirname, 'studies');
const PAGE = path.join(ROOT, 'docs/methods/accuracy.md');

/** These lead the page, and the rest follow in alphabetical order. */
const FIRST = [
  'verdict',
  'power',
  'steered',
  'watch',
  'files',
  'monitor',
  'market',
  'seeds',
  'selection',
  'rules',
];

const INTRODUCTION = `# Accuracy

How often each method is wrong on simulated returns whose truth is known. Tests are at a nominal 5%
and intervals at 95%. Chance moves a rate of 5% by up to 1 point in 2,000 samples, and 2 points in 400.

\`npm run calibrate\` writes this page in about an hour, and \`npm run calibrate -- NAME\` one section,
from the seeded simulation \`bench/calibration/studies/NAME.ts\`. Where a table gives only the median
and the worst case, with its number of returns in brackets, the command prints every case.`;

const known = readdirSync(STUDIES)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => path.basename(file, '.ts'))
  .sort();
const order = [...new Set([...FIRST, ...known])].filter((id) => known.includes(id));
const asked = process.argv.slice(2);
const unknown = asked.filter((id) => !known.includes(id));
if (unknown.length > 0) {
  console.error(`No study is called ${unknown.join(' or ')}. There are: ${known.join(', ')}.`);
  process.exit(2);
}

/** Bundled, since calls across modules are much slower under a TypeScript loader. */
async function loadStudy(id) {
  const outfile = path.join(ROOT, '.cache/calibration', `${id}.cjs`);
  const entryPoints = [path.join(STUDIES, `${id}.ts`)];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  });
  const { study } = (await import(pathToFileURL(outfile).href)).default;
  if (study?.id !== id)
    throw new Error(`studies/${id}.ts must export a study with the id "${id}".`);
  return study;
}

async function writeSection(id, text) {
  const page = existsSync(PAGE) ? readFileSync(PAGE, 'utf8') : '';
  const sections = new Map(
    page
      .split('<!-- study: ')
      .slice(1)
      .map((section) => section.split(/ -->\n/)),
  ).set(id, text);
  const body = order
    .filter((each) => sections.has(each))
    .map((each) => `<!-- study: ${each} -->\n\n${sections.get(each).trim()}`);
  const options = { ...(await resolveConfig(PAGE)), filepath: PAGE };
  mkdirSync(path.dirname(PAGE), { recursive: true });
  writeFileSync(PAGE, await format([INTRODUCTION, ...body].join('\n\n'), options));
}

await buildKernels();
for (const id of asked.length > 0 ? asked : order) {
  const before = process.cpuUsage();
  const study = await loadStudy(id);
  if (study.lacks) {
    console.log(`${id}: skipped, since ${study.lacks} is absent`);
    continue;
  }
  await writeSection(id, `## ${study.title}\n\n${await study.run()}`);
  console.log(`${id}: ${Math.round(process.cpuUsage(before).user / 1e6)} s of CPU`);
}
