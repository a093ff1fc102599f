import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '../../harness/waiting.mjs';
import { example, rowsOf, winnerOf } from '../../harness/workspace.mjs';

const MARKUP_NAME = '[x](command:workbench.action.quit) $(bug) <img src=x onerror=alert(1)>';

const noise = example('noise.csv');
const noiseWinner = winnerOf(noise);

// A folder and a name for each, so that none is taken for a rival of another.
export const files = {
  'results/assets.csv': example('assets.csv'),
  'edge/sweep.csv': example('sweep.csv'),
  'latest/rerun.csv': noise,
  'odd/markup.csv': noise.replace(noiseWinner.name, MARKUP_NAME),
};

const scrollOf = (view) => view.locator('html').evaluate((html) => Math.round(html.scrollTop));

export const tests = {
  async 'a comparison from the palette offers real series, options and its test'(workbench) {
    const { page, webview } = workbench;
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await workbench.openFile('results/assets.csv');
    await workbench.command('Sharpe Lens: Compare Two Strategies');
    await workbench.choose(/^a:/, 'stocks');
    await workbench.choose(/^b:/, 'bonds');
    await webview.locator('main', { hasText: /stocks.*bonds/ }).waitFor();

    await webview.getByRole('button', { name: 'Options…' }).click();
    await workbench.choose(/Press Enter to run/, 'b');
    await workbench.choose(/^b:/, 'gold');
    await workbench.choose(/Press Enter to run/, 'Run');
    await webview.locator('main', { hasText: /stocks.*gold/ }).waitFor();

    await webview.getByRole('button', { name: 'Copy as test' }).click();
    await webview.getByText('Copied.').waitFor();
    assert.match(await clipboard(), /load\("assets\.csv"\)[^]*compare\(.*"stocks".*"gold"/);
  },

  async 'monitor asks for the first unseen date, and plots its bounds'(workbench) {
    const { webview, quickInput } = workbench;
    const unseen = rowsOf(example('assets.csv')).slice(-500);
    await workbench.openFile('results/assets.csv');
    await workbench.command('Sharpe Lens: Monitor on Unseen Dates…');
    await workbench.choose(/^data:/, 'carry');
    await quickInput.getByText(`to ${unseen.at(-1)[0]}`).waitFor();
    await workbench.input.fill(unseen[0][0]);
    await workbench.keyboard.press('Enter');
    await webview.locator('main', { hasText: /carry.*500 unseen returns/ }).waitFor();
    const plot = webview.getByRole('img', { name: 'Sharpe ratio over time' });
    await plot.locator('[aria-label="area"] path').waitFor();
  },

  async 'a long analysis shows progress, and Cancel frees the server'(workbench) {
    const { page, quickInput, keyboard, webview } = workbench;
    await workbench.openFile('edge/sweep.csv');
    await workbench.command('Sharpe Lens: Run an Analysis…');
    await workbench.choose(/What do you want/, 'Which strategies could be the best?');
    await workbench.choose(/Press Enter to run/, 'draws');
    await quickInput.getByText(/^draws:/).waitFor();
    await workbench.input.fill('200000');
    await keyboard.press('Enter');
    await workbench.choose(/Press Enter to run/, 'Run');
    const progress = workbench.notification('could be the best');
    await progress.getByRole('button', { name: 'Cancel' }).click();

    await workbench.command('Sharpe Lens: Is the Best One Luck?');
    await webview.locator('main', { hasText: 'best of 42' }).waitFor();
    assert.equal(await page.locator('.tab', { hasText: 'confidence_set' }).count(), 0);
  },

  async 'the report has plots, follows its file and keeps its place'(workbench, folder) {
    const { webview } = workbench;
    const file = path.join(folder, 'latest/rerun.csv');
    await workbench.openFile('latest/rerun.csv');
    await workbench.followLens('42 strategies', 'Open report');
    await webview.locator('main', { hasText: 'may be luck' }).waitFor();
    assert.ok((await webview.locator('main svg').count()) >= 3);

    await webview.locator('html').evaluate((html) => html.scrollTo(0, 600));
    writeFileSync(file, example('noise.csv').replace(noiseWinner.name, 'renamed'));
    await webview.locator('main', { hasText: 'renamed' }).waitFor();
    assert.equal(await scrollOf(webview), 600);

    writeFileSync(file, '');
    await webview.getByRole('alert').getByText('out of date').waitFor();
    writeFileSync(file, example('noise.csv'));
    await webview.locator('main', { hasText: 'renamed' }).waitFor({ state: 'detached' });
    await webview.getByRole('alert').waitFor({ state: 'hidden' });
  },

  async 'a report on a file picked from the list is exported by keyboard'(workbench, folder) {
    const { keyboard, webview } = workbench;
    await workbench.command('Sharpe Lens: Open Report');
    await workbench.choose(/Which result file/, 'assets.csv');
    await webview.getByRole('button', { name: 'Copy as test' }).press('Tab');
    await webview.locator('button:focus', { hasText: 'Export CSV' }).press('Enter');
    await eventually(async () => {
      assert.match(await workbench.input.inputValue(), /assets-ranking\.csv$/);
    });
    await keyboard.press('Enter');
    await webview.getByText('Saved assets-ranking.csv').waitFor();
    const saved = readFileSync(path.join(folder, 'results/assets-ranking.csv'), 'utf8');
    assert.equal(saved.trimEnd().split('\n').length, 1 + 5);
  },

  async 'a name that holds markup stays text'(workbench) {
    const { quickInput, webview } = workbench;
    async function assertShownAsText(place, markup) {
      await eventually(async () => {
        const text = (await place.textContent()).replaceAll('\u200b', '').replaceAll('\u00a0', ' ');
        assert.ok(text.includes(MARKUP_NAME), text);
      });
      assert.equal(await place.locator(markup).count(), 0);
    }
    const markup = 'img, .codicon-bug, a[href*="action.quit"], a[data-href*="action.quit"]';

    await workbench.openFile('odd/markup.csv');
    await workbench.followLens('42 strategies', 'Go to winner');
    const warning = workbench.editor.locator('.squiggly-warning').first();
    await assertShownAsText(await workbench.hover(warning, /rank/i), markup);

    await workbench.command('Sharpe Lens: Compare Two Strategies');
    await assertShownAsText(quickInput, markup);
    await workbench.keyboard.press('Escape');

    await workbench.command('Sharpe Lens: Analyse This File');
    const notification = workbench.notification('may be luck');
    await assertShownAsText(notification, markup);

    await notification.getByRole('button', { name: 'Open Report' }).click();
    await assertShownAsText(webview.locator('main'), markup);
  },
};
