// Change a parameter, rerun and overwrite, until the result looks good.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../harness/package.mjs';
import { eventually } from '../../harness/waiting.mjs';
import { example, recordedIn, rowsOf, toCsv, toParquet } from '../../harness/workspace.mjs';

const FILE = 'results/equity.csv';
const BINARY_FILE = 'binary/daily.parquet';
/** Alone, the runs have p-values near 0.13, 0.16, 0.35, 0.15, 0.20, 0.07 and 0.04. */
const T_STATISTICS = [1.13, 0.99, 0.39, 1.04, 0.84, 1.48, 1.8];

/** An equity curve from one column of the noise example, tilted to have this t-statistic. */
function runOf(tStatistic, index) {
  const rows = rowsOf(example('noise.csv')).slice(1);
  const returns = rows.map((row) => Number(row[1 + 5 * index]));
  const mean = returns.reduce((sum, value) => sum + value) / rows.length;
  const variance = returns.reduce((sum, value) => sum + (value - mean) ** 2, 0) / rows.length;
  const tilt = tStatistic * Math.sqrt(variance / rows.length) - mean;
  let equity = 100_000;
  const curve = rows.map(([date], row) => [date, (equity *= 1 + returns[row] + tilt).toFixed(2)]);
  return toCsv([['date', 'equity'], ...curve]);
}

const RUNS = T_STATISTICS.map(runOf);

export const files = {
  '.vscode/settings.json': '{ "sharpeLens.recordHistory": true }',
  '.gitignore': 'results/\n',
  [BINARY_FILE]: toParquet(RUNS[0]),
  '.git/HEAD': '3f9a1c2e5b7d4f60a8c9e1b2d3f4a5b6c7d8e9f0\n',
  [FILE]: RUNS[0],
};

const check = (folder, ...options) =>
  spawnSync(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'check', FILE, ...options], {
    cwd: folder,
    encoding: 'utf8',
  });

export const tests = {
  async 'seven reruns end in a warning that survives a reload, and that check repeats'(
    workbench,
    folder,
  ) {
    await workbench.openFile(FILE);
    await workbench.notification('keeps each result').waitFor();
    for (let run = 2; run <= 7; run++) {
      writeFileSync(path.join(folder, FILE), RUNS[run - 1]);
      await workbench.lens(`Run ${run} of this file`).waitFor();
      await eventually(() => assert.equal(recordedIn(folder).length, run));
    }
    await workbench.reload();
    await workbench.lens(/Run 7 of this file.*may be luck/).waitFor();
    const hover = await workbench.hover(
      workbench.text('equity'),
      'Run 7 of this file. It may be luck',
    );
    assert.equal(await workbench.notification('keeps each result').count(), 0);

    const { status, stdout } = check(folder);
    const [, message] = /warning \[selection-bias\] (.*)/.exec(stdout);
    assert.equal(status, 1);
    assert.ok((await hover.innerText()).includes(message), message);
    const alone = JSON.parse(check(folder, '--no-history', '--format', 'json').stdout);
    assert.deepEqual([alone.files[0].verdict.significant, alone.studies], [true, []]);
  },

  async 'the view lists the runs, to open, compare and set aside'(workbench) {
    const { page, webview } = workbench;
    const row = (text) => workbench.viewRow(text);
    const act = async (run, action) => {
      await row(run).hover();
      await row(run).getByRole('button', { name: action }).click();
    };
    await workbench.openFile(FILE);
    await workbench.showView();
    await row('equity.csv').locator('.monaco-tl-twistie').click();
    await row(/Run 3.*Sharpe 0\.\d\d.*3f9a1c2/).click();
    await page.locator('.tab.active', { hasText: 'equity (run 3).csv' }).waitFor();
    await eventually(async () =>
      assert.ok(await workbench.text(rowsOf(RUNS[2])[5][1]).boundingBox()),
    );
    await act('Run 6', 'Compare with Current Run');
    await webview.locator('main', { hasText: /run 7.*run 6/i }).waitFor();
    await act('Run 2', 'Set Run Aside');
    await row(/Run 2.*set aside/).waitFor();
    await workbench.openFile(FILE);
    await workbench.hover(workbench.text('equity'), '1 run is set aside');
  },

  async 'a past run of a binary file opens as its figures'(workbench, folder) {
    const row = (text) => workbench.viewRow(text);
    await row('equity.csv').locator('.monaco-tl-twistie').click();
    await eventually(() => assert.equal(recordedIn(folder).length, RUNS.length + 1));
    writeFileSync(path.join(folder, BINARY_FILE), toParquet(RUNS[1]));
    await row(/daily\.parquet.*Run 2/)
      .locator('.monaco-tl-twistie')
      .click();
    const [, sharpe] = /Sharpe (\S+)/.exec(await row(/^Run 1/).innerText());
    await row(/^Run 1/).click();
    await workbench.webview
      .locator('main', { hasText: `with a Sharpe ratio of ${sharpe}` })
      .waitFor();
  },
};
