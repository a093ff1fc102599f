// Renders whatever docs/ holds as pages that need no network, for the editor or a browser.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import MarkdownIt from 'markdown-it';

const CONTENTS = 'contents.html';

/** Where a newcomer should start. The rest follow by title. */
const FIRST_PAGE = 'guides/tutorial.html';

const markdown = new MarkdownIt({ html: true });
const { escapeHtml } = markdown.utils;

const htmlName = (page) => page.replace(/\.md(?=$|#)/, '.html');
const textOf = (inline) => inline.children.map(({ content }) => content).join('');

/** Gives headings the anchors that GitHub gives them, which is what the pages link to. */
function anchorHeadings(tokens) {
  const uses = new Map();
  tokens.forEach((token, index) => {
    if (token.type !== 'heading_open') return;
    const slug = textOf(tokens[index + 1])
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    const earlier = uses.get(slug) ?? 0;
    uses.set(slug, earlier + 1);
    token.attrSet('id', earlier === 0 ? slug : `${slug}-${earlier}`);
  });
}

/** A link to a page now leads to its rendering. One to the rest of the repository becomes text. */
function relink(tokens, folder, docs) {
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    const href = token.attrGet('href');
    if (href === null || /^(\w+:|#)/.test(href)) continue;
    const target = path.resolve(folder, decodeURI(href.split('#')[0]));
    const staysBehind = path.relative(docs, target).startsWith('..') && existsSync(target);
    token.attrs = staysBehind ? [] : [['href', htmlName(href)]];
  }
}

function renderPage(docs, page) {
  const file = path.join(docs, page);
  const tokens = markdown.parse(readFileSync(file, 'utf8'), {});
  anchorHeadings(tokens);
  relink(tokens, path.dirname(file), docs);
  const heading = tokens.findIndex(({ tag }) => tag === 'h1');
  return {
    name: htmlName(page),
    title: heading < 0 ? page : textOf(tokens[heading + 1]),
    body: markdown.renderer.render(tokens, markdown.options, {}),
  };
}

function contentsOf(pages) {
  const folderOf = ({ name }) => path.posix.dirname(name);
  const folders = [...new Set(pages.map(folderOf))].sort(
    (a, b) => (a === '.') - (b === '.') || a.localeCompare(b, 'en'),
  );
  const isFirst = ({ name }) => name === FIRST_PAGE;
  const sections = folders.map((folder) => {
    const title = folder === '.' ? 'For contributors' : folder[0].toUpperCase() + folder.slice(1);
    const items = pages
      .filter((page) => folderOf(page) === folder)
      .sort((a, b) => isFirst(b) - isFirst(a) || a.title.localeCompare(b.title, 'en'))
      .map(({ name, title }) => `<li><a href="${encodeURI(name)}">${escapeHtml(title)}</a></li>`);
    return `<h2>${escapeHtml(title)}</h2><ul class="contents">${items.join('')}</ul>`;
  });
  return { name: CONTENTS, title: 'Manual', body: `<h1>Manual</h1>${sections.join('\n')}` };
}

function documentOf({ name, title, body }) {
  const up = '../'.repeat(name.split('/').length - 1);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Sharpe Lens</title>
<link rel="stylesheet" href="${up}manual.css">
</head>
<body>
<nav><a href="${up}${CONTENTS}">Sharpe Lens manual</a></nav>
<main>${body}</main>
</body>
</html>
`;
}

export function buildManual(docs, style, out) {
  cpSync(docs, out, { recursive: true, filter: (file) => !file.endsWith('.md') });
  cpSync(style, path.join(out, 'manual.css'));
  const pages = readdirSync(docs, { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => renderPage(docs, file.replaceAll(path.sep, '/')));
  for (const page of [...pages, contentsOf(pages)]) {
    const file = path.join(out, page.name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, documentOf(page));
  }
}
