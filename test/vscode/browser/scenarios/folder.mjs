import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '../../harness/waiting.mjs';
import {
  BACKTEST_PY,
  example,
  filePerRun,
  SWEEP_TESTS,
  winnerOf,
} from '../../harness/workspace.mjs';

const noise = example('noise.csv');
const noiseWinner = winnerOf(noise);

export const restricted = true;

export const files = {
  'results/noise.csv': noise,
  'results/sweep.csv': example('sweep.csv'),
  'results/silenced.csv': noise,
  ...filePerRun(noise, 3),
  '../outside.csv': example('assets.csv'),
  'outside.sharpe': 'let outside = load("../outside.csv")\n',
  'sweep.sharpe': SWEEP_TESTS,
  'backtest.py': BACKTEST_PY,
  'sharpe-lens.json': '{\n  // Agreed with the risk desk.\n  "level": 0.95\n}\n',
};

export const tests = {
  // The window opens untrusted, so this comes first.
  async 'a file outside the workspace is read only once that is trusted'(workbench) {
    const { page, editor } = workbench;
    await workbench.openFile('outside.sharpe');
    await workbench.hover(editor.locator('.squiggly-error').first(), /trust/i);
    await workbench.command('Workspaces: Manage Workspace Trust');
    await page
      .getByRole('button', { name: /^Trust\b(?! parent)/i })
      .first()
      .click();
    await page.getByText('You trust this folder').waitFor();
    await workbench.openFile('outside.sharpe');
    await editor.getByText(/5\s(series|strategies)/).waitFor();
    await editor.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  },

  async 'the winner has a warning, a hover, a lens and a verdict in the status bar'(workbench) {
    await workbench.openFile('results/noise.csv');
    await workbench.statusBar.filter({ hasText: /luck/i }).waitFor();
    await workbench.followLens('42 strategies', 'Go to winner');
    const warning = workbench.editor.locator('.squiggly-warning').first();
    const hover = await workbench.hover(warning, `${noiseWinner.name} may be luck`);
    await hover.getByText(/rank/i).first().waitFor();
    await workbench.openFile('backtest.py');
    await workbench.statusBar.waitFor({ state: 'hidden' });
  },

  async 'a Python file that writes the results gets their warning'(workbench) {
    await workbench.openFile('backtest.py');
    await workbench.editor.locator('.squiggly-warning').first().waitFor();
    await workbench.hover(workbench.text('results/noise.csv'), `${noiseWinner.name} may be luck`);
  },

  async 'a quick fix saves the settings and keeps their comments'(workbench, folder) {
    const { editor } = workbench;
    await workbench.openFile('results/silenced.csv');
    await workbench.followLens('42 strategies', 'Go to winner');
    await editor.locator('.squiggly-warning').first().waitFor();
    await workbench.quickFix(/selection-bias.*this file/i);
    await editor.locator('.squiggly-warning').first().waitFor({ state: 'detached' });
    await eventually(() => {
      const settings = readFileSync(path.join(folder, 'sharpe-lens.json'), 'utf8');
      assert.match(
        settings,
        /Agreed with the risk desk[^]*silenced\.csv[^]*"selection-bias": "off"/,
      );
    });
  },

  async 'the Test Explorer runs a closed file, and again after it changes'(workbench, folder) {
    const row = (name) =>
      workbench.page.locator('.test-explorer .monaco-list-row', { hasText: name });
    await workbench.command('Testing: Focus on Test Explorer View');
    await row('sweep.sharpe').locator('.monaco-tl-twistie').click();
    await row('is spectacular').waitFor();
    await workbench.command('Test: Run All Tests');
    await row('survives selection').locator('.codicon-testing-passed-icon').waitFor();
    await row('is spectacular').locator('.codicon-testing-failed-icon').waitFor();
    await workbench.page
      .locator('.panel')
      .getByText(/winner\.sharpe/)
      .first()
      .waitFor();

    const mended = SWEEP_TESTS.replace('spectacular', 'positive').replace('> 5', '> 0');
    writeFileSync(path.join(folder, 'sweep.sharpe'), mended);
    await row('is positive').waitFor();
    await workbench.command('Test: Run All Tests');
    await row('is positive').locator('.codicon-testing-passed-icon').waitFor();
    await workbench.command('View: Toggle Panel Visibility');
  },

  async "the Explorer's menu reads the selected files as one sweep"(workbench) {
    const { page, keyboard } = workbench;
    const file = (name) => page.locator('.explorer-folders-view').getByRole('treeitem', { name });
    await workbench.openFile('runs/run_1.csv');
    await workbench.command('File: Reveal Active File in Explorer View');
    await file('run_1.csv').click();
    await file('run_3.csv').click({ modifiers: ['Shift'] });
    await file('run_3.csv').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Sharpe Lens' }).hover();
    await page.getByRole('menuitem', { name: 'Analyse This File' }).hover();
    await keyboard.press('Enter');
    await workbench.notification('best of 3 ').waitFor();
  },
};
