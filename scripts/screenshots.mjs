// Takes the screenshots in docs/images/ from the packaged extension, in a real VS Code.
// Usage: npm run screenshots [-- FILE.vsix]. It needs Python 3, to run the tutorial's script.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { launchBrowser, newPage } from '../test/vscode/harness/browser.mjs';
import { startCodeServer } from '../test/vscode/harness/code-server.mjs';
import { RELEASES } from '../test/vscode/harness/install.mjs';
import { packageExtension, ROOT } from '../test/vscode/harness/package.mjs';
import { Workbench } from '../test/vscode/harness/workbench.mjs';
import { example, filePerRun, makeFolder } from '../test/vscode/harness/workspace.mjs';

const TESTS = `# Is the best crossover real?
let sweep = load("results/sweep.csv")
let early = window(sweep, to: 2019-12-31)
let late = window(sweep, from: 2020-01-01)
let winner = best(early["sma_*"])

test "the winner survives selection" {
  expect winner.p_value < 0.05
  expect winner.lower > 0.25
}

test "it holds up out of sample" {
  expect sharpe(late[winner.name]).lower > 0
}
`;

const SCRIPT = `from pathlib import Path

OUT = Path(__file__).parent / "results"

crossover_sweep(prices).to_csv(OUT / "noise.csv")

for window in range(10, 130, 10):
    backtest(prices, window).to_csv(f"runs/run_{window}.csv")
`;

/** The averages that the tutorial tries, in order. */
const TUNING = ['10 50', '20 50', '20 100', '20 150', '10 100', '30 100', '30 120'];

const settings = {
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono, monospace',
  'editor.fontSize': 13,
  'editor.occurrencesHighlight': 'off',
  'editor.lightbulb.enabled': 'off',
  'window.title': 'research',
  'workbench.colorTheme': 'Default Dark Modern',
};

const extensions = [process.argv[2] ?? packageExtension()];
const server = await startCodeServer(RELEASES.oldest, { extensions, settings });
const browser = await launchBrowser();

const resize = ({ page }, width, height) => page.setViewportSize({ width, height });
const save = ({ page }, name) =>
  page.screenshot({ path: path.join(ROOT, 'docs/images', name), animations: 'disabled' });

async function inWindow(folder, takePictures) {
  const page = await newPage(browser, { deviceScaleFactor: 1.5 });
  const workbench = await Workbench.open(page, server, { folder });
  await takePictures(workbench, folder);
  await workbench.close();
}

async function reruns(workbench, folder) {
  const backtest = (averages) =>
    execFileSync('python3', ['backtest.py', ...averages.split(' ')], { cwd: folder });
  const row = (text) => workbench.viewRow(text);

  backtest(TUNING[0]);
  await workbench.openFile('backtest.py');
  await workbench.notification('keeps each result').waitFor();
  await workbench.showView();
  for (let run = 2; run <= TUNING.length; run++) {
    backtest(TUNING[run - 1]);
    await row(`Run ${run} of this file`).first().waitFor();
  }
  if (!(await row('Run 1').isVisible()))
    await row('equity.csv').first().locator('.monaco-tl-twistie').click();
  await row('Run 1').waitFor();
  await workbench.command('Notifications: Clear All Notifications');
  await resize(workbench, 1060, 440);
  await workbench.openFile('backtest.py');
  await workbench.hover(workbench.editor.locator('.squiggly-warning').first(), 'may be luck');
  await save(workbench, 'reruns.png');
}

async function sweeps(workbench) {
  const { page } = workbench;
  await workbench.command('View: Toggle Primary Side Bar Visibility');
  await workbench.openFile('results/noise.csv');
  await workbench.lens('Go to winner').waitFor();
  await resize(workbench, 860, 900);
  await workbench.command('Sharpe Lens: Open Report');
  await workbench.webview.locator('main svg').first().waitFor();
  await page.mouse.move(0, 0);
  await save(workbench, 'report.png');

  await resize(workbench, 800, 340);
  await workbench.closeEverything();
  await workbench.openFile('backtest.py');
  await workbench.lens('Show runs').waitFor();
  await save(workbench, 'code.png');

  await workbench.closeEverything();
  await resize(workbench, 1100, 440);
  await workbench.openFile('sweep.sharpe');
  await workbench.editor.getByText('±').first().waitFor();
  await workbench.command('Testing: Focus on Test Explorer View');
  await page.locator('.test-explorer .monaco-tl-twistie.collapsed').click();
  await page.locator('.test-explorer').getByText('out of sample').waitFor();
  await page.mouse.move(0, 0);
  await save(workbench, 'tests.png');
}

const tutorial = {
  '.vscode/settings.json': '{ "sharpeLens.recordHistory": true }',
  'backtest.py': readFileSync(path.join(ROOT, 'examples/tutorial/backtest.py')),
};
const research = {
  'results/noise.csv': example('noise.csv'),
  'results/sweep.csv': example('sweep.csv'),
  'sweep.sharpe': TESTS,
  'backtest.py': SCRIPT,
  ...filePerRun(example('noise.csv'), 12),
};
try {
  await inWindow(makeFolder(tutorial), reruns);
  await inWindow(makeFolder(research), sweeps);
} finally {
  await browser.close();
  server.stop();
}
