import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { example, recordedIn, toCsv } from '../../harness/workspace.mjs';

const people = { name: 'name', data: ['Ada', 'Grace', 'Edsger'], type: 'STRING' };
const weather = Array.from({ length: 28 }, (_, day) => [
  `2021-02-${String(day + 1).padStart(2, '0')}`,
  (4 + 6 * Math.sin(day)).toFixed(1),
  (70 + 20 * Math.cos(3 * day)).toFixed(1),
]);

export const files = {
  '.vscode/settings.json': '{ "sharpeLens.recordHistory": true }',
  'site.js': 'const days = read("users.csv", "weather.csv");\nwrite("out/table.csv", days);\n',
  'users.csv':
    'name,joined,balance\nAda,2020-01-02,12.50\nGrace,2021-03-04,7.25\nAl,2021-05-06,1.00\n',
  'weather.csv': toCsv([['date', 'temperature', 'humidity'], ...weather]),
  'people.parquet': Buffer.from(parquetWriteBuffer({ columnData: [people] })),
  'out/.keep': '',
};

const SETTLING_MILLISECONDS = 2000;

export const tests = {
  async 'a project with no backtests shows no trace of the extension'(workbench, folder) {
    const { page, quickInput, statusBar } = workbench;
    const before = readdirSync(folder);
    for (const name of ['site.js', 'users.csv', 'weather.csv', 'people.parquet'])
      await workbench.openFile(name);
    await page.waitForTimeout(SETTLING_MILLISECONDS);
    await page.getByText('Open Anyway').waitFor();

    const icons = page.locator('.activitybar [aria-label]');
    const labels = await icons.evaluateAll((all) => all.map((icon) => icon.ariaLabel));
    assert.match(labels.join(), /Explorer/);
    assert.doesNotMatch(labels.join(), /Testing|Sharpe/);
    assert.equal(await statusBar.count(), 0);
    assert.equal(await workbench.notification(/Sharpe/).count(), 0);
    assert.deepEqual(readdirSync(folder), before);

    // The channel is made before the server starts, so without it there is no server.
    await workbench.command('Output: Show Output Channels...');
    await quickInput.getByText('Window', { exact: true }).waitFor();
    await workbench.input.fill('Sharpe');
    assert.equal(await quickInput.getByText('Sharpe Lens').count(), 0);
  },

  async 'the first backtest brings a verdict and a notice, whose Turn Off stops the recording'(
    workbench,
    folder,
  ) {
    const inFolder = (name) => path.join(folder, name);
    await workbench.openFile('site.js');
    writeFileSync(inFolder('out/table.csv'), example('noise.csv'));
    await workbench.lens('may be luck').waitFor();

    const notice = workbench.notification('keeps each result');
    await notice.getByRole('button', { name: 'Turn Off' }).click();
    await workbench.notification('stopped recording').waitFor();
    const settings = JSON.parse(readFileSync(inFolder('.vscode/settings.json'), 'utf8'));
    assert.equal(settings['sharpeLens.recordHistory'], false);

    writeFileSync(inFolder('out/table.csv'), example('sweep.csv'));
    await workbench.lens('Run 2').waitFor();
    await workbench.page.waitForTimeout(SETTLING_MILLISECONDS);
    assert.equal(recordedIn(folder).length, 1);
  },
};
