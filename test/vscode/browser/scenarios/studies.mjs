import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../harness/package.mjs';
import { eventually } from '../../harness/waiting.mjs';

const DAYS = 504;

/** An equity curve whose annual Sharpe ratio is exactly `sharpe`. */
function curve(seed, sharpe) {
  let state = 7919 * seed;
  const uniform = () => (state = (48_271 * state) % 2_147_483_647) / 2_147_483_647;
  const noise = Array.from({ length: DAYS }, () => uniform() + uniform() + uniform());
  const mean = noise.reduce((sum, value) => sum + value) / DAYS;
  const sd = Math.sqrt(noise.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (DAYS - 1));
  const lines = ['date,equity'];
  let level = 100_000;
  for (let day = new Date('2021-01-04'); lines.length <= DAYS + 1; day = new Date(+day + 864e5)) {
    if (day.getUTCDay() % 6 === 0) continue;
    lines.push(`${day.toISOString().slice(0, 10)},${level.toFixed(2)}`);
    level *= 1 + 0.01 * ((noise[lines.length - 2] - mean) / sd + sharpe / Math.sqrt(252));
  }
  return `${lines.join('\n')}\n`;
}

const stamp = (run) => `2024-05-${10 + run}_09-30`;
const runFile = (run) => `runs/${stamp(run)}/equity.csv`;
const SHARPES = [0.2, -0.4, 0.7, 0.1, -0.1, 0.5, 1.4, 0.3, -0.6, 0.9, 0, 0.4];

/** Twelve runs in one folder, where the shared material is present. */
const TWELVE = path.join(ROOT, '../shared/faults/one_file_a_run');
const twelve = (existsSync(TWELVE) ? readdirSync(TWELVE) : []).map((name) => [
  `twelve/${name}`,
  readFileSync(path.join(TWELVE, name), 'utf8'),
]);

/** A sweep whose Sharpe ratios are too small to be annual. */
const perBar = (shift) =>
  `lookback,sharpe,max_drawdown\n${[3, -1, 2, 4, 1].map((each, row) => `${10 + 7 * row},${(each + shift) / 1000},-0.2\n`).join('')}`;

export const files = {
  ...Object.fromEntries(twelve),
  '.gitignore': 'runs/\n',
  'sharpe-lens.json': '{ "history": false }\n',
  ...Object.fromEntries(SHARPES.map((sharpe, i) => [runFile(i + 1), curve(i + 1, sharpe)])),
  ...Object.fromEntries([1, 2, 3].map((n) => [`grids/grid_${n}.csv`, perBar(n / 10)])),
  'markets/sma_SPY.csv': curve(21, 1.3),
  'markets/sma_EFA.csv': curve(22, 0.2),
  'markets/sma_GLD.csv': curve(23, 0.4),
  'markets/sma_TLT.csv': curve(24, -0.2),
};

async function chooseFromMenu(workbench, target, ...items) {
  await target.click({ button: 'right' });
  for (const name of items) {
    const item = workbench.page.getByRole('menuitem', { name });
    await item.hover();
    await workbench.page.waitForTimeout(300);
    await workbench.click(item);
  }
}

export const tests = {
  async 'a run shows its place in the study, and follows its siblings'(workbench, folder) {
    await workbench.openFile(runFile(7));
    const place = 'Run 7 of 12 in runs/*/equity.csv · best may be luck';
    await workbench.lens(place).waitFor();
    await workbench.statusBar.getByText(place).waitFor();
    await workbench.hover(workbench.text('100000.00'), place);

    const added = path.join(folder, runFile(13));
    mkdirSync(path.dirname(added));
    writeFileSync(added, curve(13, 3));
    await workbench.lens('Run 7 of 13 in runs/*/equity.csv · this run may be luck').waitFor();
    rmSync(path.dirname(added), { recursive: true });
    await workbench.lens(place).waitFor();
  },

  ...(twelve.length > 0 && {
    async 'the winner of twelve files is one click from any of them'(workbench) {
      await workbench.openFile('twelve/run_03.csv');
      await workbench.followLens(
        'Run 4 of 12 in twelve/run_*.csv · best may be luck',
        'Go to winner',
      );
      await workbench.statusBar.getByText('Run 12 of 12').waitFor();
    },
  }),

  async 'one quick fix says that runs on different markets are not rivals'(workbench, folder) {
    await workbench.openFile('markets/sma_SPY.csv');
    await workbench.lens('of 4 in markets/sma_*.csv · best may be luck').waitFor();
    await workbench.click(workbench.text('equity'));
    await workbench.quickFix('These 4 markets are not rivals');
    await workbench.openFile('markets/sma_SPY.csv');
    await workbench.lens('Significant').waitFor();
    await eventually(() => {
      const settings = JSON.parse(readFileSync(path.join(folder, 'sharpe-lens.json'), 'utf8'));
      assert.deepEqual(settings.files, { 'markets/sma_*.csv': { study: false } });
    });
  },

  async 'one answer holds for all the runs that await a setting'(workbench, folder) {
    await workbench.openFile('grids/grid_2.csv');
    await workbench.lens('Run 2 of 3 in grids/grid_*.csv · no verdict').waitFor();
    await workbench.followLens('Run 2 of 3', 'Get a verdict');
    await workbench.choose('per bar or per trade', 'Set 252 periods a year');
    await eventually(() => {
      const settings = JSON.parse(readFileSync(path.join(folder, 'sharpe-lens.json'), 'utf8'));
      assert.deepEqual(settings.files['grids/grid_*.csv'], { periods_per_year: 252 });
    });
    await workbench.quickInput.getByText('How long was the backtest?').waitFor();
    await workbench.page.keyboard.press('Escape');
  },

  async 'a folder has a report, with its runs in order'(workbench) {
    const folder = workbench.page
      .locator('.explorer-folders-view')
      .getByText('runs', { exact: true });
    await chooseFromMenu(workbench, folder, 'Sharpe Lens', 'Open Report');
    await workbench.webview
      .locator('main', { hasText: /runs\/\*\/equity\.csv[^]*best of 12 trials/ })
      .waitFor();
  },

  async 'the view lists studies that git ignores, compares runs and takes one out'(workbench) {
    await workbench.showView();
    await workbench.viewRow('runs/*/equity.csv').getByText('may be luck').waitFor();
    if (!(await workbench.viewRow(stamp(7)).isVisible()))
      await workbench.viewRow('runs/*/equity.csv').click();
    await workbench
      .viewRow(stamp(7))
      .getByText(/^1\.40 ± 0\.\d\d · best$/)
      .waitFor();

    await chooseFromMenu(workbench, workbench.viewRow(stamp(7)), 'Compare Runs');
    await workbench.choose('With which run?', stamp(3));
    await workbench.webview
      .locator('main', { hasText: new RegExp(`${stamp(7)}[^]*${stamp(3)}`) })
      .waitFor();

    await chooseFromMenu(workbench, workbench.viewRow(stamp(2)), 'Take Out of Study');
    await workbench.notification(`Took ${stamp(2)} out`).waitFor();
    // The rows below it move up as it leaves.
    await workbench.viewRow(new RegExp(`^${stamp(2)}`)).waitFor({ state: 'detached' });
    await workbench.viewRow(stamp(3)).click();
    await workbench.lens('Run 2 of 11').waitFor();
  },
};
