// Runs in the webview: draws what client/src/pages/panel.ts sends, and keeps the reader's place.
/* global acquireVsCodeApi, document, window */
const vscode = acquireVsCodeApi();
const byId = (id) => document.getElementById(id);
const content = byId('frame-content');
const note = byId('frame-note');

/** Saving a file beside the results refreshes the page, which must not wipe the word that it was saved. */
const ANSWER_MILLISECONDS = 10_000;
let answer = { text: '', until: 0 };

const remember = (state) => vscode.setState({ ...vscode.getState(), ...state });

function savePlace() {
  if (!content.hasChildNodes()) return;
  const sections = [...content.querySelectorAll('details[id]')].map(({ id, open }) => [id, open]);
  remember({ scroll: window.scrollY, sections });
}

function drawPage({ style, body }) {
  savePlace();
  const { scroll = 0, sections = [] } = vscode.getState() ?? {};
  const focused = document.activeElement?.closest('details[id]')?.id;

  byId('page-style').textContent = style;
  content.innerHTML = body;
  for (const [id, open] of sections) byId(id)?.toggleAttribute('open', open);
  if (focused && document.hasFocus()) byId(focused)?.querySelector('summary')?.focus();
  window.scrollTo(0, scroll);
}

function drawActions(labels) {
  const bar = byId('frame-actions');
  if (bar.textContent === labels.join('')) return;
  const buttons = labels.map((label) => {
    const button = document.createElement('button');
    button.textContent = label;
    button.addEventListener('click', () => vscode.postMessage({ type: 'action', label }));
    return button;
  });
  bar.replaceChildren(...buttons);
}

function drawState({ busy, problem, recipe }) {
  remember({ recipe });
  const hasFigures = content.hasChildNodes();
  const idle = Date.now() < answer.until ? answer.text : '';
  note.textContent = busy ? (hasFigures ? 'Updating…' : 'Analysing…') : idle;
  byId('frame-problem').hidden = problem === null;
  byId('frame-problem').textContent =
    problem && hasFigures ? `These figures are out of date. ${problem}` : problem;
  content.classList.toggle('out-of-date', busy || problem !== null);
  content.ariaBusy = busy;
}

window.addEventListener('message', ({ data }) => {
  if (data.type === 'page') {
    drawActions(data.actions);
    drawPage(data.page);
  } else if (data.type === 'state') {
    drawState(data);
  } else if (data.type === 'note') {
    answer = { text: data.text, until: Date.now() + ANSWER_MILLISECONDS };
    note.textContent = data.text;
  }
});
window.addEventListener('scroll', savePlace, { passive: true });
content.addEventListener('toggle', savePlace, { capture: true });
vscode.postMessage({ type: 'ready' });
