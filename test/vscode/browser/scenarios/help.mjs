// A newcomer's first minutes: one file, no folder, and the help.
import assert from 'node:assert/strict';
import { eventually } from '../../harness/waiting.mjs';
import { example } from '../../harness/workspace.mjs';

export const files = { 'noise.csv': example('noise.csv') };
export const loneFile = 'noise.csv';

/** A picture that failed to load has no width of its own. */
function picturesShow(view) {
  return eventually(async () => {
    const widths = await view.locator('img').evaluateAll((all) => all.map((i) => i.naturalWidth));
    assert.ok(widths.length > 0 && !widths.includes(0), `Widths: ${widths}`);
  });
}

export const tests = {
  async "a lone file gets its verdict, and a rule's link opens the rendered manual"(workbench) {
    const { webview } = workbench;
    const linkTo = (page) => webview.locator(`a[href$="${page}"]`).first();
    await workbench.lens('42 strategies').waitFor();
    await workbench.statusBar.filter({ hasText: /luck/i }).waitFor();
    const warning = workbench.editor.locator('.squiggly-warning').first();
    const hover = await workbench.hover(warning, /selection-bias/);
    await hover.locator('.code-link').first().click();
    await webview.getByRole('heading', { name: 'Why it matters' }).waitFor();

    await linkTo('contents.html').click();
    await linkTo('guides/history.html').click();
    await linkTo('functions.html#monitor').click();
    await eventually(async () => {
      const { top, scrolled } = await webview.locator('#monitor').evaluate((heading) => ({
        top: heading.getBoundingClientRect().top / globalThis.innerHeight,
        scrolled: globalThis.scrollY,
      }));
      assert.ok(scrolled > 0 && top > -0.01 && top < 1, `At ${top} of the view.`);
    });
    await linkTo('contents.html').click();
    await linkTo('guides/editor.html').click();
    await picturesShow(webview);
  },

  async 'the walkthrough has pictures, and leads from an example to its report'(workbench) {
    const { page, webview } = workbench;
    const step = (title) => page.locator('.getting-started-step', { hasText: title });
    await workbench.command('Welcome: Open Walkthrough...');
    await workbench.choose(/walkthrough/i, 'Get Started with Sharpe Lens');
    await step('Count every try').click();
    await picturesShow(webview);
    await step('Open a backtest').click();
    await page.getByText('Open a Sweep on Noise').click();
    await workbench.statusBar.filter({ hasText: /luck/i }).waitFor();
    await step('Read the report').click();
    await step('Read the report').getByText('Open Report', { exact: true }).click();
    await page.locator('.tab', { hasText: 'Report: noise.csv' }).waitFor();
  },

  async "the extension's page is for users, and each of its links leads somewhere"(workbench) {
    const { page, webview } = workbench;
    await workbench.command('View: Show Extensions');
    await page.locator('.extension-list-item', { hasText: 'Sharpe Lens' }).first().click();
    await webview.getByRole('heading', { name: 'Get started' }).waitFor();
    const targets = await webview
      .locator('body a:not(#scroll-to-top), body img')
      .evaluateAll((all) => all.map((each) => each.getAttribute('href')));
    assert.ok(targets.length > 0);
    for (const target of targets) assert.equal(await webview.locator(target).count(), 1, target);
  },
};
