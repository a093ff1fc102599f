// Where a quant works: in scripts and notebooks, with results that git ignores or that lie elsewhere.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually } from '../../harness/waiting.mjs';
import {
  example,
  filePerRun,
  toCsv,
  toNotebook,
  toParquet,
  winnerOf,
} from '../../harness/workspace.mjs';

const noise = example('noise.csv');
const renamed = (name) => noise.replace(winnerOf(noise).name, name);

const SCRIPT = `import os
from pathlib import Path

from config import EDGE

OUT = Path(__file__).resolve().parent.parent / "results"
NAME = "noise"

sweep.to_csv(OUT / f"{NAME}.csv")

better.to_csv(os.path.join(EDGE, "sweep.csv"))

for window in windows:
    backtest(window).to_csv(f"runs/run_{window}.csv")
`;

const OPTUNA = toCsv([
  ['number', 'value', 'datetime_start', 'params_fast', 'state'],
  ...[0.4, 1.1, -0.2, 0.7, 0.9, 0.1].map((value, trial) => [
    trial,
    value,
    `2024-01-01 10:0${trial}:00`,
    5 + 3 * trial,
    'COMPLETE',
  ]),
]);

export const files = {
  '.git/HEAD': 'ref: refs/heads/main\n',
  '.gitignore': 'results/\nruns/\n',
  'src/backtest.py': SCRIPT,
  'src/config.py': 'EDGE = "edge"\n',
  'src/backtest.R': 'out <- "results"\nwrite.csv(x, file.path(out, paste0("noise", ".csv")))\n',
  'study.ipynb': toNotebook('%matplotlib inline\nOUT = "results"', 'x.to_csv(f"{OUT}/noise.csv")'),
  'results/noise.csv': noise,
  'edge/sweep.csv': example('sweep.csv'),
  'binary/trials.parquet': toParquet(noise),
  ...filePerRun(noise, 5),
  'tuning/optuna.csv': OPTUNA,
  '../elsewhere/linked.csv': noise,
  'strict/sharpe-lens.json': '{ "levle": 0.9 }\n',
  'strict/failing.sharpe': 'test "it fails" {\n  expect 1 > 2\n}\n',
};

export const tests = {
  async 'paths that Python, R and a notebook build get their verdicts'(workbench) {
    await workbench.openFile('src/backtest.py');
    await workbench.lens(/Winner may be luck.*results\/noise\.csv/).waitFor();
    await workbench.lens(/survives.*edge\/sweep\.csv/).waitFor();
    await workbench.lens(/5 runs in runs\/run_\*/).waitFor();
    await workbench.page
      .locator('.activitybar')
      .getByRole('tab', { name: 'Sharpe Lens' })
      .waitFor();
    await workbench.followLens('runs/run_*', 'Show runs');
    await workbench
      .viewRow(/^runs\/run_\*/)
      .and(workbench.page.locator('.selected'))
      .waitFor();
    await workbench.viewRow(/^run_5/).waitFor();
    await workbench.followLens('noise.csv', 'Open report');
    await workbench.webview.locator('main', { hasText: 'may be luck' }).waitFor();

    await workbench.openFile('src/backtest.R');
    await workbench.lens(/Winner may be luck.*results\/noise\.csv/).waitFor();
    await workbench.openFile('study.ipynb');
    await workbench.page
      .locator('.notebookOverlay .codelens-decoration', { hasText: 'luck' })
      .waitFor();
  },

  async 'a Parquet backtest opens as its report, and pages survive a reload'(workbench) {
    const { page, webview } = workbench;
    await workbench.openFile('binary/trials.parquet');
    await webview.locator('main', { hasText: 'may be luck' }).waitFor();
    await eventually(async () => assert.equal(await page.locator('.tab').count(), 1));
    await workbench.command('Sharpe Lens: Check for Overfitting…');
    await workbench.choose(
      /What do you want/,
      'What are the probabilistic and deflated Sharpe ratios?',
    );
    await page.locator('.tab.active', { hasText: 'deflated' }).waitFor();
    await webview.locator('main', { hasText: /deflated/i }).waitFor();

    await workbench.reload();
    await page.locator('.tab.active', { hasText: 'deflated' }).waitFor();
    await webview.locator('main', { hasText: /deflated/i }).waitFor();
    await page.locator('.tab', { hasText: /^trials\.parquet/ }).click();
    await webview.getByRole('button', { name: 'Export CSV…' }).waitFor();
  },

  async 'a report follows a file under a link, though its editor is hidden'(workbench, folder) {
    const { webview } = workbench;
    symlinkSync('../elsewhere', path.join(folder, 'link'));
    await workbench.openFile('link/linked.csv');
    await workbench.command('View: Keep Editor');
    await workbench.followLens('42 strategies', 'Open report');
    await webview.locator('main', { hasText: 'may be luck' }).waitFor();
    writeFileSync(path.join(folder, '../elsewhere/linked.csv'), renamed('rerun_winner'));
    await webview.locator('main', { hasText: 'rerun_winner' }).waitFor();
  },

  async 'generated tests demand an edge, and go where git keeps them'(workbench, folder) {
    const { page, webview, editor } = workbench;
    await workbench.openFile('results/noise.csv');
    await workbench.followLens('42 strategies', 'Open report');
    await webview.getByRole('button', { name: 'Copy as test' }).click();
    await webview.getByText('in the folder research').waitFor();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    assert.match(copied, /load\("results\/noise\.csv"\)[^]*expect result\.p_value < 0\.05/);

    await workbench.openFile('runs/run_2.csv');
    await workbench.command('Sharpe Lens: Create Tests for This File');
    await page.locator('.tab.active', { hasText: 'run_2.sharpe' }).waitFor();
    await editor.locator('.squiggly-error').first().waitFor();
    assert.match(
      readFileSync(path.join(folder, 'run_2.sharpe'), 'utf8'),
      /load\("runs\/run_\*\.csv"\)/,
    );
  },

  async "quick fixes on an optimiser's table ask, and end in a verdict"(workbench) {
    const { quickInput, input, keyboard } = workbench;
    await workbench.openFile('tuning/optuna.csv');
    await workbench.lens('Get a verdict…').waitFor();
    await workbench.click(workbench.editor.locator('.squiggly-info').first());
    await workbench.quickFix('Read value as annual Sharpe ratios');
    await quickInput.getByText('How long was the backtest?').waitFor();
    await input.fill('2019');
    await quickInput.getByText('up to 200 years').waitFor();
    await input.fill('2019-01-01 to 2023-01-01');
    await keyboard.press('Enter');
    await workbench.notification('may be luck').waitFor();
    await workbench.lens('may be luck').waitFor();
  },

  async 'a mistake is listed once, and without backticks'(workbench) {
    const rows = workbench.page.locator('.markers-panel .monaco-list-row');
    await workbench.openFile('strict/failing.sharpe');
    await workbench.command('View: Keep Editor');
    await workbench.openFile('strict/sharpe-lens.json');
    await workbench.command('Problems: Focus on Problems View');
    await rows.getByText('“1 > 2” is false').waitFor();
    await rows.getByText('Property levle is not allowed').waitFor();
    await eventually(async () => assert.equal(await rows.filter({ hasText: 'levle' }).count(), 1));
    await workbench.click(workbench.text('levle'));
    await workbench.quickFix('Change to "level"');
    await rows.filter({ hasText: 'levle' }).waitFor({ state: 'detached' });
    await workbench.command('File: Save');
    await workbench.command('View: Toggle Panel Visibility');
  },
};
