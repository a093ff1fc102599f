import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { listFiles, PackageManager } from '@vscode/vsce';
import { parseHTML } from 'linkedom';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { buildManual } from '../../scripts/build/manual.mjs';
import { folderWith } from '../support/folder';

const ROOT = path.resolve(import.meta.dirname, '../..');
const read = (file: string) => readFileSync(path.resolve(ROOT, file), 'utf8');
const manifest = JSON.parse(read('package.json'));

function documentOf(file: string) {
  return parseHTML(file.endsWith('.md') ? new MarkdownIt().render(read(file)) : read(file))
    .document;
}

function addressesIn(file: string): string[] {
  return [...documentOf(file).querySelectorAll('[href], [src]')].map(
    (element) => element.getAttribute('href') ?? element.getAttribute('src')!,
  );
}

/** Each link or image of these pages that leads to none of the files, or to no anchor in one. */
function deadLinks(pages: readonly string[], files: readonly string[]): string[] {
  const anchors = new Map(
    pages.map((page) => [page, [...documentOf(page).querySelectorAll('[id]')].map(({ id }) => id)]),
  );
  return pages.flatMap((page) =>
    addressesIn(page).flatMap((address) => {
      const url = new URL(address, pathToFileURL(page));
      if (url.protocol === 'https:') return [];
      const [target, anchor] = [fileURLToPath(url), decodeURIComponent(url.hash.slice(1))];
      const isThere = files.includes(target) && (!anchor || anchors.get(target)?.includes(anchor));
      return isThere ? [] : [`${path.basename(page)}: ${address}`];
    }),
  );
}

test('the package holds every page of docs/, with no dead link or image', async () => {
  const shipped = await listFiles({ cwd: ROOT, packageManager: PackageManager.None });
  const files = shipped.map((file) => path.join(ROOT, file));
  const sources = readdirSync(path.join(ROOT, 'docs'), { recursive: true }) as string[];
  const pages = [...sources.filter((file) => file.endsWith('.md')), 'contents.md'].map((file) =>
    path.join(ROOT, 'dist/sharpe-lens-manual', file.replace(/md$/, 'html')),
  );
  const steps = manifest.contributes.walkthroughs.flatMap(({ steps }) =>
    steps.map(({ media }) => path.join(ROOT, media.markdown)),
  );
  expect(files).toEqual(expect.arrayContaining([...pages, ...steps]));
  expect(deadLinks([...pages, ...steps], files)).toEqual([]);
});

test.each(['README.md', 'CONTRIBUTING.md', 'examples/README.md'])('%s has no dead link', (page) => {
  const addresses = addressesIn(page);
  const dead = addresses.filter((address) => {
    const url = new URL(address, pathToFileURL(path.join(ROOT, page)));
    const target = fileURLToPath(url);
    if (!url.hash) return !existsSync(target);
    const name = path.relative(path.join(ROOT, 'docs'), target).replace(/md$/, 'html');
    return !documentOf(path.join('dist/sharpe-lens-manual', name)).getElementById(
      url.hash.slice(1),
    );
  });
  expect(addresses.length).toBeGreaterThan(0);
  expect(dead).toEqual([]);
});

test("the extension's page is for users, and has no address that VS Code would not load", () => {
  const page = /--readme-path (\S+)/.exec(manifest.scripts.package)![1];
  expect(addressesIn(page).filter((address) => !/^(https:|#)/.test(address))).toEqual([]);
  expect(read(page)).not.toContain('npm ');
});

test("the extension's page and the walkthrough name only commands that exist", () => {
  const { commands, walkthroughs } = manifest.contributes;
  const named = [...read('client/README.md').matchAll(/\*\*Sharpe Lens: ([^*]+)\*\*/g)];
  expect(commands.map(({ title }) => title)).toEqual(
    expect.arrayContaining(named.map(([, title]) => title)),
  );
  const links = [...JSON.stringify(walkthroughs).matchAll(/\(command:(sharpeLens[\w.]+)/g)];
  expect(commands.map(({ command }) => command)).toEqual(
    expect.arrayContaining(links.map(([, command]) => command)),
  );
});

test('the manual follows any layout of docs/, and a broken link shows', () => {
  const { at } = folderWith({
    LICENSE: '',
    'docs/guides/a.md': '# A\n[b](../reference/b.md#top-k) [c](b.md) [d](#d) [e](../../LICENSE)',
    'docs/reference/b.md': '# B\n## `top`, k\n![x](../images/x.png)',
    'docs/images/x.png': '',
  });
  buildManual(at('docs'), path.join(ROOT, 'media/manual.css'), at('out'));
  const pages = ['contents', 'guides/a', 'reference/b'].map((page) => at(`out/${page}.html`));
  const files = [...pages, at('out/manual.css'), at('out/images/x.png')].filter(existsSync);
  expect(deadLinks(pages, files)).toEqual(['a.html: b.html', 'a.html: #d']);
  expect(addressesIn(pages[0])).toContain('guides/a.html');
});
