// Drives VS Code as a user would, by keys and mouse.
import assert from 'node:assert/strict';
import path from 'node:path';
import { workbenchAddress } from './browser.mjs';
import { ROOT } from './package.mjs';
import { eventually } from './waiting.mjs';

/** For one try of something that is repeated until it works. */
const BRIEFLY = { timeout: 5000 };

export class Workbench {
  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
    this.quickInput = page.locator('.quick-input-widget');
    this.input = this.quickInput.locator('.quick-input-box input');
    this.editor = page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
    this.statusBar = page.locator('[id="sharpe-lens.sharpe-lens.verdict"]');
  }

  static async open(page, server, what) {
    await page.goto(workbenchAddress(server, what));
    await page.locator('.monaco-workbench .statusbar').waitFor();
    return new Workbench(page);
  }

  /** Reloads the window, as a user does by a command or by starting VS Code again. */
  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.page.locator('.monaco-workbench .statusbar').waitFor();
  }

  /** Leaves the page first, which ends its extension host. Merely closed, that would wait for hours. */
  async close() {
    await this.page.goto('about:blank');
    await this.page.close();
  }

  /** Saves a picture of the window under .vscode-test, and gives its path. */
  async screenshot(name) {
    const file = path.join(ROOT, '.vscode-test', `${name}.png`);
    await this.page.screenshot({ path: file, animations: 'disabled' });
    return file;
  }

  /** The content of the webview in view. */
  get webview() {
    return this.page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');
  }

  /** Runs the command with exactly this title in the palette. */
  command(title) {
    return this.#goTo(`>${title}`, title);
  }

  async openFile(relativePath) {
    const name = path.posix.basename(relativePath);
    const tab = this.page.locator('.editor-group-container.active .tab.active');
    // A click is lost if the list is redrawn under it.
    await eventually(async () => {
      await this.#goTo(relativePath, name);
      await tab.getByText(name, { exact: true }).waitFor(BRIEFLY);
    });
  }

  async closeEverything() {
    await this.keyboard.press('Escape');
    await this.command('View: Close All Editor Groups');
    if (await this.notification('').first().isVisible())
      await this.command('Notifications: Clear All Notifications');
    await this.page.locator('.tab').first().waitFor({ state: 'detached' });
  }

  /** Answers the quick pick whose placeholder matches `prompt`. */
  async choose(prompt, label) {
    await this.quickInput.getByPlaceholder(prompt).fill(label);
    await this.#row(label).click();
  }

  /** Rests the mouse on `target` until a hover with `text` shows, and gives that hover. */
  async hover(target, text) {
    const hover = this.page.locator('.monaco-hover:visible', { hasText: text });
    await eventually(async () => {
      const { x, y } = await centreOf(target);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(x, y, { steps: 3 });
      await hover.waitFor(BRIEFLY);
    });
    return hover;
  }

  /** Stands in for a locator of some text in the active editor, which has no element of its own. */
  text(wanted) {
    const lines = this.editor.locator('.view-lines').first();
    return { boundingBox: () => lines.evaluate(boxOfText, wanted, BRIEFLY) };
  }

  async click(target) {
    const { x, y } = await eventually(() => centreOf(target));
    await this.page.mouse.click(x, y);
  }

  /** Picks a quick fix at the cursor. */
  async quickFix(title) {
    const fix = this.page.locator('.action-widget .monaco-list-row', { hasText: title });
    await eventually(async () => {
      await this.keyboard.press('Escape');
      await this.keyboard.press('Control+.');
      await fix.waitFor(BRIEFLY);
    });
    await this.click(fix);
  }

  lens(text) {
    return this.editor.locator('.codelens-decoration', { hasText: text });
  }

  /**
   * Follows a link in the lens that holds `text`. VS Code first draws the lenses that it remembers
   * as plain words, which ignore a click, so this waits for the link itself.
   */
  async followLens(text, link) {
    const target = this.lens(text).getByRole('button', { name: link });
    // A hover may have opened over it.
    await this.page.mouse.move(0, 0);
    await this.page.locator('.monaco-hover:visible').waitFor({ state: 'hidden' });
    await target.click();
  }

  /** A row of the Sharpe Lens view. */
  viewRow(text) {
    return this.page.locator('.sidebar .customview-tree .monaco-list-row', { hasText: text });
  }

  async showView() {
    await this.page.locator('.activitybar').getByRole('tab', { name: 'Sharpe Lens' }).click();
  }

  notification(text) {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  #row(label) {
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    return this.quickInput.locator('.monaco-list-row', { has: name }).first();
  }

  /** The list closes when a starting window or a webview takes the focus, so this tries again. */
  async #goTo(typed, label) {
    await eventually(async () => {
      if (await this.quickInput.isVisible()) await this.keyboard.press('Escape');
      await this.page.locator('.command-center-center').first().click(BRIEFLY);
      await this.input.fill(typed, BRIEFLY);
      await this.#row(label).click({ ...BRIEFLY, noWaitAfter: true });
    });
  }
}

async function centreOf(target) {
  const box = await target.boundingBox(BRIEFLY);
  assert.ok(box, 'It is not on the screen.');
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Runs in the page. */
function boxOfText(root, wanted) {
  const walker = root.ownerDocument.createTreeWalker(root, globalThis.NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const start = walker.currentNode.data.replaceAll('\u00a0', ' ').indexOf(wanted);
    if (start < 0) continue;
    const range = root.ownerDocument.createRange();
    range.setStart(walker.currentNode, start);
    range.setEnd(walker.currentNode, start + wanted.length);
    return range.getBoundingClientRect().toJSON();
  }
  return null;
}
