// Writes the function and rule references. With --check, only fails if they are stale.
// Usage: generate-docs.ts [--check] [ROOT]
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { functionsPage } from './docs/functions-page';
import { NOTICE } from './docs/markdown';
import { rulePages } from './docs/rule-pages';

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { check: { type: 'boolean' } },
    allowPositionals: true,
  });
  const root = path.resolve(positionals[0] ?? '.');
  const read = (page: string) => {
    const file = path.join(root, page);
    return existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : null;
  };
  const style = { ...(await resolveConfig(path.join(root, 'README.md'))), parser: 'markdown' };

  // Null stands for the page of a rule that is gone.
  const wanted = new Map<string, string | null>();
  const rulesFolder = path.join(root, 'docs/rules');
  for (const name of existsSync(rulesFolder) ? readdirSync(rulesFolder) : []) {
    if (read(`docs/rules/${name}`)?.startsWith(NOTICE)) wanted.set(`docs/rules/${name}`, null);
  }
  const pages = new Map([['docs/reference/functions.md', functionsPage()], ...rulePages()]);
  for (const [page, text] of pages) wanted.set(page, await format(text, style));
  const stale = [...wanted].filter(([page, text]) => read(page) !== text);

  if (values.check) {
    for (const [page] of stale) console.error(`${page} is stale. Run \`npm run docs\`.`);
    process.exitCode = stale.length > 0 ? 1 : 0;
    return;
  }
  mkdirSync(rulesFolder, { recursive: true });
  for (const [page, text] of stale) {
    if (text === null) rmSync(path.join(root, page));
    else writeFileSync(path.join(root, page), text);
    console.log(`${text === null ? 'Removed' : 'Wrote'} ${page}`);
  }
}

void main();
